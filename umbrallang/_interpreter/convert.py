"""What kind of value a place needs, and the message when it gets another."""

from __future__ import annotations

from collections.abc import Callable
from typing import NamedTuple, TypeVar

from .. import _limits
from .._errors import UmbralError
from .._scalars import Scalar, Symbol
from .._scalars.folds import Domain
from .._scalars.functions import is_symbolic, natural
from .._terms.atoms import Kind
from .._terms.umbral import Umbral, constant
from .._terms.values import Function, Picture, Value

_T = TypeVar("_T")


class SymbolicPartition(NamedTuple):
    """The index of a sum over the partitions of a symbolic order."""

    dummy: Scalar


_NOUNS = (
    (Scalar, "a scalar"),
    (Umbral, "an umbra"),
    (bool, "a truth value"),
    (str, "text"),
    (Kind, "a kind of cumulant"),
    (Function, "a function"),
    (Domain, "a list whose length is symbolic"),
    (SymbolicPartition, "a partition of a symbolic order"),
    (Picture, "a picture"),
    (tuple, "a list"),
)


def noun(value: Value) -> str:
    return next(name for kind, name in _NOUNS if isinstance(value, kind))


def mismatch(wanted: str, value: Value, *hints: str) -> UmbralError:
    if isinstance(value, Domain | SymbolicPartition):
        hints = ("give the order a value with `where`; without one, only sum and prod can run over it",)
    elif isinstance(value, Function) and value.name:
        hints = (f"call it, as in {value.name}(…)",)
    return UmbralError(f"expected {wanted}, but this is {noun(value)}", *hints)


def scalar(value: Value) -> Scalar:
    if isinstance(value, Scalar):
        return value
    hints = ["the kind is the last argument, after the order"] if isinstance(value, Kind) else []
    if isinstance(value, Umbral):
        name = getattr(value.atom, "name", "") if value.atom and not hasattr(value.atom, "operands") else ""
        hints = ["E[…] takes polynomials in umbrae to scalars; E[exp(t X)] is egf(X, t, n)"]
        hints += [f"to use {name} as a parameter, declare it first: scalar {name}"] if name else []
    raise mismatch("a scalar", value, *hints)


def umbra(value: Value) -> Umbral:
    if isinstance(value, Scalar):
        return constant(value)
    if isinstance(value, Umbral):
        return value
    raise mismatch("an umbra", value, *["from_moments(list) makes an umbra of it"] * (type(value) is tuple))


def arithmetic(value: Value) -> Scalar | Umbral:
    if isinstance(value, Scalar | Umbral):
        return value
    hint = "work on the items, as in [2 x for x in list]"
    raise mismatch("a scalar or an umbra", value, *[hint] * (type(value) is tuple))


def storable(value: Value) -> Value:
    if isinstance(value, SymbolicPartition):
        raise mismatch("a value", value)
    return value


def settled(value: Value) -> Value:
    """A polynomial in which no umbra is left is a scalar."""
    if type(value) is tuple:
        return tuple([settled(item) for item in value])
    return value.scalar if isinstance(value, Umbral) and value.scalar is not None else value


def count(value: Value) -> int:
    if is_symbolic(scalar(value)):
        raise UmbralError("this must be a number, but it has a symbol in it", "give the symbol a value with `where`")
    return natural(value, "this")


def order(value: Value) -> int:
    _limits.check_order(result := count(value))
    return result


def indeterminate(value: Value) -> Symbol:
    if isinstance(generator := scalar(value).generator, Symbol):
        return generator
    raise UmbralError("expected an indeterminate, such as t", "a name with a value is freed by `scalar t`")


def kind(value: Value) -> Kind:
    if isinstance(value, Kind):
        return value
    raise mismatch("a kind of cumulant", value, "write classical, boolean, free or monotone, without quotes")


def truth(value: Value) -> bool:
    if isinstance(value, bool):
        return value
    raise mismatch("a claim, such as x == y", value)


def text(value: Value) -> str:
    if isinstance(value, str):
        return value
    raise mismatch("text in quotes", value)


def items(value: Value) -> tuple[Value, ...]:
    if type(value) is tuple:
        return value
    raise mismatch("a list", value)


def each(convert: Callable[[Value], _T]) -> Callable[[Value], tuple[_T, ...]]:
    return lambda value: tuple([convert(item) for item in items(value)])
