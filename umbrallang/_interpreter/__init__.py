"""Names, statements and the built-in library."""
