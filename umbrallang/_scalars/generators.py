"""Generators: the variables of the polynomials that scalars are made of."""

from __future__ import annotations

import itertools
import threading
import weakref
from collections.abc import Hashable
from enum import IntEnum
from typing import TYPE_CHECKING, Any, ClassVar

from .. import _limits

if TYPE_CHECKING:
    from .scalar import Scalar
    from .substitution import Substitution


class Place(IntEnum):
    """Where a factor stands in a printed product, from left to right."""

    CONSTANT = 0
    SIGN = 1
    SYMBOL = 2
    FUNCTION = 3
    MOMENT = 4
    POWER = 5
    EXPECTATION = 6
    DCOEFF = 7
    FOLD = 8


class _Interned(type):
    """Makes equal generators one object, so that they compare and hash by identity."""

    _made: ClassVar[weakref.WeakValueDictionary[Hashable, Any]] = weakref.WeakValueDictionary()
    _lock = threading.RLock()
    _serials = itertools.count()

    def __call__(cls, *fields: Hashable) -> Any:
        key = (cls, *fields)
        with _Interned._lock:
            made = _Interned._made.get(key)
            if made is None:
                made = _Interned._made[key] = super().__call__(*fields)
                made.rank = (*made.rank, next(_Interned._serials))
        return made


class Generator(metaclass=_Interned):
    """A symbol, or an expression that polynomial arithmetic treats as one."""

    #: Terms are sorted lexicographically; a generator with a lower rank is more significant.
    rank: tuple[Any, ...]
    #: Factors are printed in ascending order of place.
    place: tuple[Any, ...]
    #: The symbols, stems and dummies that occur in it.
    leaves: frozenset[Generator]
    #: False if a polynomial in such generators can be zero without looking so, as log(4) - 2 log(2) is.
    independent = True
    #: Roots of one quantity share a family; this one is the `degree`-th root.
    family: Hashable = None
    degree = 1
    #: How many generators lie inside one another in it.
    depth = 0
    #: Its `degree`-th power, when that is a scalar without this generator.
    radicand: Scalar | None = None

    def _describe(self, place: Place, name: str, *parts: Scalar) -> None:
        """Fill in the rank, place and leaves of a generator that is built from `parts`."""
        self.depth = 1 + max([inner.depth for part in parts for inner in part.generators], default=0)
        _limits.check_depth(self.depth)
        text = name + ",".join(part.signature for part in parts)
        self.rank = (3 + Place.FOLD - place, text, 0)
        self.place = (place, name, 0, text)
        self.leaves = frozenset().union(*(part.leaves for part in parts))

    def with_degree(self, degree: int) -> Generator:
        raise NotImplementedError

    def substituted(self, substitution: Substitution) -> Scalar:
        raise NotImplementedError


class Stem(Generator):
    """The `a` of `a_1, a_2, …`. It is never a variable; as a leaf it says that some of them occur."""

    def __init__(self, name: str) -> None:
        self.name = name
        self.rank = ()


#: A leaf of whatever may depend on any symbol, such as moments that a user's function gives.
ANY_SYMBOL = Stem("")


class Symbol(Generator):
    """An indeterminate, such as `x` or `a_3`. `twin` tells apart two foreign symbols of one name."""

    def __init__(self, name: str, index: int | None, twin: Hashable) -> None:
        self.name, self.index, self.twin = name, index, twin
        if index is None:
            # The usual variables come first, so that a polynomial in x prints by its powers of x.
            self.rank = (0, {"x": "1", "y": "2", "z": "3", "t": "4"}.get(name, name), 0)
            self.place = (Place.SYMBOL, name, 0, "")
            self.leaves = frozenset([self])
        else:
            # The moments of alpha, gamma and delta rank in the order of the Greek alphabet.
            self.rank = (2, "c~" if name == "g" else name, -index)
            self.place = (Place.MOMENT, name, index, "")
            self.leaves = frozenset([self, Stem(name)])

    @property
    def spelling(self) -> str:
        return self.name if self.index is None else f"{self.name}_{self.index}"

    def substituted(self, substitution: Substitution) -> Scalar:
        return substitution.of_leaf(self)


class Dummy(Generator):
    """The index of a sum or product whose range is symbolic.

    `role` is "rule" while a rule holds it, "open" while the sum is being built and "bound" afterwards.
    `least` is 1 or 0 if the index is known to be at least that, and -1 otherwise.
    """

    _numbers = itertools.count(1)

    def __init__(self, role: str, number: int, least: int) -> None:
        self.role, self.number, self.least = role, number, least
        self.rank = (1, role, number)
        self.place = (Place.SYMBOL, "~", number, role)
        self.leaves = frozenset([self])

    @classmethod
    def open(cls, least: int) -> Dummy:
        return cls("open", next(cls._numbers), least)

    def substituted(self, substitution: Substitution) -> Scalar:
        return substitution.of_leaf(self)


def free_dummies(leaves: frozenset[Generator]) -> frozenset[Dummy]:
    return frozenset(leaf for leaf in leaves if isinstance(leaf, Dummy) and leaf.role != "bound")
