"""The table of evaluation rules. They are tried in the order of their definition."""

from __future__ import annotations

from collections.abc import Callable
from typing import NamedTuple

from .._terms.formulas import Formula
from .._terms.umbral import Umbral

Rewrite = Callable[[Umbral], Formula | None]


class Rule(NamedTuple):
    """`rewrite(term)` is a formula for E[term], or None where the rule does not apply."""

    name: str
    rewrite: Rewrite

    @property
    def description(self) -> str:
        """The first paragraph of the docstring, which the manual and `:rules` show."""
        return " ".join((self.rewrite.__doc__ or "").split("\n\n")[0].split())


RULES: list[Rule] = []


def rule(name: str) -> Callable[[Rewrite], Rewrite]:
    def register(rewrite: Rewrite) -> Rewrite:
        RULES.append(Rule(name, rewrite))
        return rewrite

    return register
