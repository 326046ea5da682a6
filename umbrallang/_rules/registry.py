"""What an evaluation rule is."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from types import ModuleType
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


def rule(name: str) -> Callable[[Rewrite], Rule]:
    return partial(Rule, name)


def rules_in(*modules: ModuleType) -> tuple[Rule, ...]:
    """Their rules, in the order of their definition."""
    return tuple(value for module in modules for value in vars(module).values() if isinstance(value, Rule))
