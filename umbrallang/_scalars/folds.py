"""Sums and products over a symbolic range, kept folded as one generator."""

from __future__ import annotations

from typing import TYPE_CHECKING, NamedTuple

from .generators import Dummy, Generator, Place
from .scalar import ONE, ZERO, Scalar, variable

if TYPE_CHECKING:
    from .substitution import Substitution


class Domain(NamedTuple):
    """What an index runs over: a "range" (first, last), the "partitions" of (order), or the "parts" of (mu).

    `is_moment` marks a sum that a rule wrote for a moment. Its closed forms are meant for orders from 1,
    so at order 0 it is 1, like every moment, and a negative order is an error, not an empty sum.
    """

    kind: str
    bounds: tuple[Scalar, ...]
    is_moment: bool = False


class Fold(Generator):
    """The "sum" or "prod" of `body` as `index` runs over `domain`."""

    independent = False

    def __init__(self, operation: str, index: Dummy, domain: Domain, body: Scalar) -> None:
        self.operation, self.index, self.domain, self.body = operation, index, domain, body
        self._describe(Place.FOLD, operation, *domain.bounds, body)
        self.leaves |= {index}

    def substituted(self, substitution: Substitution) -> Scalar:
        index = Dummy.open(self.index.least)
        inner = substitution.extended(self.index, variable(index))
        if self.domain.kind == "parts" and self.domain.bounds[0].generator in substitution.partitions:
            parts = substitution.partitions[self.domain.bounds[0].generator]
            return substitution.over_parts(self.operation, self.index, parts, self.body)
        domain = self.domain._replace(bounds=tuple([substitution(bound) for bound in self.domain.bounds]))
        return substitution.fold(self.operation, index, domain, inner(self.body))


def folded(operation: str, index: Dummy, domain: Domain, body: Scalar) -> Scalar:
    """The fold as a scalar. Its index is numbered by its depth, so that equal folds are one generator."""
    from .functions import Call
    from .powers import power
    from .substitution import Substitution

    neutral = ZERO if operation == "sum" else ONE
    if body == neutral and not domain.is_moment:
        return neutral
    if domain.kind == "parts" and index not in body.leaves:
        length = variable(Call("len", domain.bounds[0]))
        return body * length if operation == "sum" else power(body, length)
    inside = [leaf.number for leaf in body.leaves if isinstance(leaf, Dummy) and leaf.role == "bound"]
    bound = Dummy("bound", max(inside, default=0) + 1, -1)
    return variable(Fold(operation, bound, domain, Substitution({index: variable(bound)})(body)))
