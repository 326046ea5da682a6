"""`for`: comprehensions, sums and products. Over a symbolic range, a sum or product stays folded."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from contextlib import suppress
from typing import TYPE_CHECKING

from .. import _limits
from .._errors import UmbralError
from .._rules.refold import partition_sum
from .._scalars import Dummy, Scalar, variable
from .._scalars.folds import Domain, folded
from .._scalars.functions import least_value
from .._syntax import tree
from .._terms.values import Value
from . import arithmetic, convert, library
from .convert import SymbolicPartition
from .scope import Scope

if TYPE_CHECKING:
    from .evaluator import Evaluator

_MANY_PARTITIONS = 15  # from this order on, the kernels are tried before the partitions are listed
Visit = Callable[[Scope], None]


def run(
    evaluator: Evaluator,
    clauses: Sequence[tree.Clause],
    scope: Scope,
    visit: Visit,
    folding: _Folding | None = None,
    rounds: int = 1,
) -> None:
    """Calls `visit` with the scope of each round. `folding` takes over a loop that cannot be run."""
    if not clauses:
        return visit(scope)
    clause, rest = clauses[0], clauses[1:]
    if clause.name is None:
        if evaluator.converted(clause.expression, scope, convert.truth):
            run(evaluator, rest, scope, visit, folding, rounds)
        return None
    if folding and folding.by_kernels(clauses, scope):
        return None
    items = evaluator.converted(clause.expression, scope, _iterable if folding else convert.items)
    if folding and isinstance(items, Domain):
        return folding.symbolically(clauses, scope, items)
    _limits.check_length(rounds * len(items))
    last = items[-1].integer if items and isinstance(items[-1], Scalar) else None
    with evaluator.engine.heading_for(last or 0):
        for item in items:
            run(evaluator, rest, scope.bind({clause.name: item}), visit, folding, rounds * len(items))
    return None


def _iterable(value: Value) -> tuple[Value, ...] | Domain:
    if isinstance(value, SymbolicPartition):
        return Domain("parts", (value.dummy,))
    return value if isinstance(value, Domain) else convert.items(value)


def comprehension(evaluator: Evaluator, node: tree.Comprehension, scope: Scope) -> tuple[Value, ...]:
    items: list[Value] = []
    run(
        evaluator,
        node.clauses,
        scope,
        lambda s: items.append(evaluator.converted(node.body, s, convert.storable)),
    )
    return tuple(items)


def fold(evaluator: Evaluator, operation: str, node: tree.Comprehension, scope: Scope) -> Value:
    return _Folding(evaluator, operation, node.body).value(node.clauses, scope)


class _Folding:
    def __init__(self, evaluator: Evaluator, operation: str, body: tree.Node) -> None:
        self.evaluator, self.operation, self.body = evaluator, operation, body
        self.values: list[Value] = []

    def value(self, clauses: Sequence[tree.Clause], scope: Scope) -> Value:
        def visit(inner: Scope) -> None:
            self.values.append(self.evaluator.converted(self.body, inner, convert.arithmetic))

        run(self.evaluator, clauses, scope, visit, self)
        return (arithmetic.summed if self.operation == "sum" else arithmetic.multiplied_out)(self.values)

    def summand(self, clauses: Sequence[tree.Clause], scope: Scope, index: Dummy, kind: str) -> Scalar:
        item = SymbolicPartition(variable(index)) if kind == "partitions" else variable(index)
        inner = _Folding(self.evaluator, self.operation, self.body)
        body = inner.value(clauses[1:], scope.bind({clauses[0].name or "": item}))
        if not isinstance(body, Scalar):
            raise UmbralError(
                f"a {self.operation} of umbrae needs a range with numbers at both ends",
                "put E[…] inside it, or give the range a value with `where`",
            )
        return body

    def symbolically(self, clauses: Sequence[tree.Clause], scope: Scope, domain: Domain) -> None:
        index = Dummy.open(least_value(domain.bounds[0], -1) if domain.kind == "range" else int(domain.kind == "parts"))
        self.values.append(folded(self.operation, index, domain, self.summand(clauses, scope, index, domain.kind)))

    def by_kernels(self, clauses: Sequence[tree.Clause], scope: Scope) -> bool:
        """Computes a large sum of the paper's form over `partitions(n)`, if this is one."""
        match clauses[0].expression:
            case tree.Call(_, name, tree.Group(_, [argument])) if self.operation == "sum":
                if self.evaluator.defined(name.name, scope) is library.lookup("partitions"):
                    order = self.evaluator.converted(argument, scope, convert.scalar).integer or 0
                    index, body = Dummy.open(0), None
                    with suppress(UmbralError):  # the summand may need the parts themselves
                        body = order >= _MANY_PARTITIONS and self.summand(clauses, scope, index, "partitions")
                    if body and (value := partition_sum(self.evaluator.engine, index, order, body)) is not None:
                        self.values.append(value)
                        return True
        return False
