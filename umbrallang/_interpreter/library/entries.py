"""The table of built-in names. `:help` and the manual's page of functions are both made from it.

An entry's documentation is a description, then examples: a line after `> `, and what it prints.
An entry without documentation is private to the prelude.
"""

from __future__ import annotations

from collections.abc import Callable
from typing import NamedTuple, TypeVar

from ..._terms.values import Value
from ..scope import Builtin

_Run = TypeVar("_Run", bound=Callable[..., Value])


class Entry(NamedTuple):
    name: str
    usage: str
    section: str
    documentation: str
    value: Callable[[], Value]
    definition: str = ""  # its source, if it is in the prelude


ENTRIES: dict[str, Entry] = {}


def constant(name: str, section: str, value: Value, documentation: str) -> None:
    ENTRIES[name] = Entry(name, name, section, documentation, lambda: value)


def builtin(usage: str, section: str = "") -> Callable[[_Run], _Run]:
    """Registers a function. Its docstring is its documentation, unless it has no `section`."""

    def register(run: _Run) -> _Run:
        name, _, parameters = usage.rstrip(")").partition("(")
        function = Builtin(name, parameters.split(", "), run)
        documentation = (run.__doc__ or usage).replace("\n    ", "\n").strip() if section else ""
        ENTRIES[name] = Entry(name, usage, section, documentation, lambda: function)
        return run

    return register
