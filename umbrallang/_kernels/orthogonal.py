"""Hankel determinants and the three-term recurrence of a moment sequence."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from flint import fmpq_mat

from .. import _limits
from .._scalars import ZERO, Ring, Scalar, number, total
from .._scalars.decide import is_zero
from .bell import are_generic
from .partition_sum import over_one_denominator


class Recurrence(NamedTuple):
    """P_(k+1) = (x - diagonal[k]) P_k - products[k-1] P_(k-1).

    If `atoms` is set, the Hankel determinant of that order vanishes and the recurrence ends there;
    `is_consistent` then says whether the later moments are those of a law with that many atoms.
    """

    diagonal: list[Scalar]
    products: list[Scalar]
    atoms: int | None
    is_consistent: bool = True


def recurrence(moments: Sequence[Scalar]) -> Recurrence:
    """As much of the recurrence as the moments determine, by Chebyshev's algorithm."""
    _check_generic(moments, (len(moments) - 1) // 2)
    diagonal: list[Scalar] = []
    products: list[Scalar] = []
    before, row = [ZERO] * (len(moments) + 2), list(moments)  # row[j] = E[P_k x^(k+j)]
    while row:
        if is_zero(row[0]):
            return Recurrence(diagonal, products, len(diagonal), not any(row))
        if diagonal:
            products.append(row[0] / before[0])
        if len(row) == 1:
            break
        b = row[1] / row[0] - (before[1] / before[0] if diagonal else ZERO)
        product = products[-1] if products else ZERO
        diagonal.append(b)
        before, row = (
            row,
            [total([row[j + 2], -b * row[j + 1], -product * before[j + 2]]) for j in range(len(row) - 2)],
        )
    return Recurrence(diagonal, products, None)


def hankel(moments: Sequence[Scalar]) -> Scalar:
    """det (a_(i+j)) for 0 <= i, j <= n, given the moments 0 to 2n."""
    size = len(moments) // 2 + 1
    _check_generic(moments, size - 1)
    ring = Ring(moments)
    if not ring.generators:
        return number(fmpq_mat([[m.leading for m in moments[i : i + size]] for i in range(size)]).det())
    tops, below = over_one_denominator(ring, moments)
    rows = [tops[i : i + size] for i in range(size)]
    sign, pivot = 1, ring.context.constant(1)
    while rows:  # Bareiss's elimination: every division is exact
        k = next((k for k, row in enumerate(rows) if row[0]), None)
        if k is None:
            return ZERO
        first, sign = rows.pop(k), sign * (-1) ** k
        rows = [[(first[0] * c - row[0] * f) / pivot for c, f in zip(row[1:], first[1:])] for row in rows]
        pivot = first[0]
    return ring.scalar(sign * pivot, below**size)


def _check_generic(moments: Sequence[Scalar], order: int) -> None:
    """A generic Hankel determinant of order n has more than 4^(n-1) terms."""
    if all(moments) and are_generic(moments):
        _limits.check("terms", 4 ** max(order - 1, 0), "this would have over {} terms")
