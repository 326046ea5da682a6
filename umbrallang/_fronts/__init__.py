"""The command line, the REPL, Python and notebooks: thin fronts on one interpreter."""
