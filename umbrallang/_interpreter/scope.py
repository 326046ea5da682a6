"""Local scopes, and the two kinds of function."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from typing import NamedTuple

from .._syntax import tree
from .._terms.values import Function, Value


class Scope(NamedTuple):
    """The local names. Code of the prelude sees the library behind them, and never a program's names."""

    names: Mapping[str, Value]
    in_prelude: bool = False

    def bind(self, names: Mapping[str, Value]) -> Scope:
        return Scope({**self.names, **names}, self.in_prelude)


TOP, PRELUDE = Scope({}), Scope({}, True)


class Closure(Function):
    """A function written in the language."""

    def __init__(self, node: tree.Lambda, scope: Scope, name: str | None = None) -> None:
        self.node, self.scope, self.name = node, scope, name
        self.parameters = node.parameters

    def spelling(self) -> tuple[str, Mapping[str, Value]]:
        from .._syntax.unparse import Unparser

        if self.name:
            return self.name, {}
        used = [name for name in tree.names_in(self.node.body) if name not in self.parameters]
        captured = {name: self.scope.names[name] for name in sorted(used) if name in self.scope.names}
        return Unparser(None).text(self.node), captured


class Builtin(Function):
    """A function written in Python. `run` takes the evaluator, then the arguments."""

    def __init__(self, name: str, parameters: Sequence[str], run: Callable[..., Value]) -> None:
        self.name, self.parameters, self.run = name, parameters, run
