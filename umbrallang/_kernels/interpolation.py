"""Runs a series algorithm on polynomials by running it at integer points, one variable at a time."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import lru_cache

from flint import fmpq, fmpq_mat, fmpq_poly

from .series import Series

_Table = dict[tuple[int, ...], fmpq]  # (order, exponent, exponent, …) -> coefficient


def interpolated(algorithm: Callable[..., Series], arguments: list[Series], bounds: Sequence[int]) -> Series:
    """`algorithm(*arguments)`, given that no result has a degree above `bounds` in any variable."""
    ring = arguments[0][0].context()
    by_order: list[_Table] = [{} for _ in arguments[0]]
    for (order, *exponents), coefficient in _table(algorithm, arguments, bounds).items():
        by_order[order][tuple(exponents)] = coefficient
    return [ring.from_dict(terms) for terms in by_order]


def _table(algorithm: Callable[..., Series], arguments: list[Series], bounds: Sequence[int]) -> _Table:
    if not bounds:
        numbers = [[c.leading_coefficient() for c in argument] for argument in arguments]
        return {(order,): c for order, c in enumerate(algorithm(*numbers)) if c}
    variable, count = len(bounds) - 1, bounds[-1] + 1
    samples = [
        _table(algorithm, [[c.subs({variable: x}) for c in row] for row in arguments], bounds[:-1])
        for x in _points(count)
    ]
    keys = list({key: None for sample in samples for key in sample})
    values = fmpq_mat(count, len(keys), [sample.get(key, 0) for sample in samples for key in keys])
    rows = (_inverse_vandermonde(count) * values).tolist()
    return {(*key, power): c for power, row in enumerate(rows) for key, c in zip(keys, row) if c}


def _points(count: int) -> range:
    return range(-(count // 2), count - count // 2)


@lru_cache(maxsize=4)
def _inverse_vandermonde(count: int) -> fmpq_mat:
    """Its columns are the coefficients of the Lagrange polynomials."""
    whole = fmpq_poly([1])
    for x in _points(count):
        whole *= fmpq_poly([-x, 1])
    quotients = [(whole // fmpq_poly([-x, 1]), x) for x in _points(count)]
    return fmpq_mat([(q / q(x)).coeffs() for q, x in quotients]).transpose()
