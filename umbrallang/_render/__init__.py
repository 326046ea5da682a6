"""Values as text, Unicode, LaTeX or JSON."""

from __future__ import annotations

from collections.abc import Iterator

from .._terms.values import Value


def chunks(value: Value, format: str) -> Iterator[str]:
    """The value's output in pieces, without the last line end. A huge polynomial is never held whole."""
    if format == "json":
        from .json_lines import json_line

        return iter([json_line(value)])
    from .notation import Notation
    from .value_printer import ValuePrinter

    notation = Notation()
    if format == "unicode":
        from .unicode import UnicodeNotation

        notation = UnicodeNotation()
    elif format == "latex":
        from .latex import LatexNotation

        notation = LatexNotation()
    return ValuePrinter(notation).output(value)


def rendered(value: Value, format: str = "text") -> str:
    return "".join(chunks(value, format))


def brief(value: Value, width: int = 300) -> str:
    """The start of its text, for a message."""
    text = ""
    for chunk in chunks(value, "text"):
        text += chunk
        if len(text) > width:
            return text[: width - 4] + " ..."
    return text
