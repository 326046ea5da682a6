"""Exact arithmetic: FLINT where it can, SymPy for the rest."""

from .generators import Dummy, Generator, Symbol
from .scalar import ONE, ZERO, Ring, Scalar, as_scalar, number, product, symbol, total, variable
from .substitution import Substitution

__all__ = [
    "ONE",
    "ZERO",
    "Dummy",
    "Generator",
    "Ring",
    "Scalar",
    "Substitution",
    "Symbol",
    "as_scalar",
    "number",
    "product",
    "symbol",
    "total",
    "variable",
]
