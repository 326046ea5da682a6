"""The values of the language, beside scalars, umbrae, kinds, truth values, text and lists (tuples)."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any, NamedTuple, TypeAlias

Value: TypeAlias = Any


class Function:
    name: str | None

    def spelling(self) -> tuple[str, Mapping[str, Value]]:
        """Source text for it, and the values of the local names that the text uses."""
        return self.name or "", {}


class Printed(NamedTuple):
    """The line that a `print` statement writes."""

    items: tuple[Value, ...]


class Line(NamedTuple):
    """`term` stands in `relation` ("=" or "===") to the line before, by `rule`. A first line has neither.

    With the relation "is", the line shows a value, and `rule` says which: "left" or "right".
    """

    relation: str
    rule: str
    term: Value


class Derivation(NamedTuple):
    """What `explain` shows: the input, chains of lines with remarks between them, and the value.

    `is_one_chain` says that the input is a lone E[…], so that the first line says the same.
    """

    source: str
    parts: list[Line | str]
    value: Value
    is_one_chain: bool


class Picture(NamedTuple):
    """What `plot` made: an SVG document, the file that it was saved to, if any, and what it shows."""

    svg: str
    path: str | None
    caption: str
