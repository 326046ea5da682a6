"""Computes the folded sums and unevaluated expectations of a formula, once their orders have values."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from typing import TYPE_CHECKING, Any

from .. import _limits
from .._errors import UmbralError
from .._kernels.bell import bell_value
from .._kernels.partitions import partition_count, partitions
from .._scalars import ONE, ZERO, Dummy, Generator, Scalar, Substitution, number, product, total, variable
from .._scalars.folds import Domain, Fold, folded
from .._scalars.functions import Call, is_symbolic, natural
from .._terms.atoms import Generic
from .._terms.umbral import Atom, Umbral

if TYPE_CHECKING:
    from .engine import Engine


class Evaluating(Substitution):
    def __init__(self, engine: Engine, values: Mapping[Generator, Scalar], umbrae: Mapping[Atom, Umbral]) -> None:
        def moments_of(umbra: Umbral) -> Callable[[Scalar], Scalar]:
            numbers = {symbol: value for symbol, value in values.items() if not value.leaves}
            return lambda order: engine.substitution(numbers)(engine.expectation(umbra**order))

        super().__init__(values, {a.stem: moments_of(b) for a, b in umbrae.items() if isinstance(a, Generic)})
        self.engine, self.umbrae = engine, umbrae

    def with_values(self, values: Mapping[Generator, Scalar]) -> Substitution:
        return self.engine.substitution(values)

    def expectation(self, term: Any) -> Scalar:
        return self.engine.expectation(term)

    def fold(self, operation: str, index: Dummy, domain: Domain, body: Scalar) -> Scalar:
        if any(map(is_symbolic, domain.bounds)):
            return folded(operation, index, domain, body)
        plain = self.with_values({})
        if domain.kind == "range":
            if domain.is_moment:
                natural(domain.bounds[1], "an order")
            values = [plain.extended(index, number(n))(body) for n in integer_range(*domain.bounds)]
        else:
            order = natural(domain.bounds[0], "the number to partition")
            if domain.is_moment and order == 0:
                return ONE
            if operation == "sum" and (value := partition_sum(self.engine, index, order, body)) is not None:
                return value
            check_partitions(order)
            values = [plain.extended(index, parts)(body) for parts in partitions(order)]
        return total(values) if operation == "sum" else product(values)


def integer_range(first: Scalar, last: Scalar) -> range:
    if first.integer is None or last.integer is None:
        raise UmbralError("the ends of a range must be integers")
    _limits.check_length(last.integer - first.integer + 1)
    return range(first.integer, last.integer + 1)


def check_partitions(order: int) -> None:
    _limits.check_order(order)
    _limits.check_length(partition_count(order))


def partition_sum(engine: Engine, mu: Dummy, order: int, body: Scalar) -> Scalar | None:
    """The sum by the kernels, if `body` is w(len(mu)) dcoeff(mu) prod(p(k) for k in mu)."""
    products = [
        generator
        for generator in body.generators
        if isinstance(generator, Fold) and generator.operation == "prod" and generator.domain.bounds[0].generator is mu
    ][:1]
    nu = Dummy.open(1)
    weight = body / product([variable(Call("dcoeff", variable(mu))), *map(variable, products)])
    weight = Substitution({Call("len", variable(mu)): variable(nu)})(weight)
    if order == 0 or mu in weight.leaves or any(mu in fold.body.leaves for fold in products):
        return None
    _limits.check_order(order)
    orders = range(1, order + 1)
    parts = [engine.at(products[0].index, k)(products[0].body) if products else ONE for k in orders]
    return bell_value(order, [ZERO, *[engine.at(nu, k)(weight) for k in orders]], [ZERO, *parts])
