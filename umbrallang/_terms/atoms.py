"""The kinds of atom, and the constructors that keep equal terms equal."""

from __future__ import annotations

import itertools
from collections.abc import Callable, Hashable, Iterable, Sequence
from enum import Enum
from typing import Any, NamedTuple

from .._errors import UmbralError
from .._scalars import Dummy, Generator, Scalar, Substitution, Symbol, variable
from .._scalars.decide import vanishes_as_divisor
from .._scalars.generators import ANY_SYMBOL, Stem
from .umbral import Atom, Umbral, constant
from .values import Function

_serials = itertools.count(1)


class Kind(Enum):
    """A notion of independence, with its cumulants."""

    CLASSICAL = "classical"
    BOOLEAN = "boolean"
    FREE = "free"
    MONOTONE = "monotone"


class Named(Atom):
    """One of the special umbrae."""

    __match_args__ = ("name",)

    def __init__(self, name: str) -> None:
        super().__init__(name)
        self.name, self.leaves = name, frozenset()


U, EPSILON, CHI, BETA, IOTA, VARSIGMA, DELTA2 = SPECIAL = tuple(
    map(Named, ("u", "epsilon", "chi", "beta", "iota", "varsigma", "delta2"))
)


class Generic(Atom):
    """An umbra whose moments are the indeterminates `stem_1`, `stem_2`, …"""

    def __init__(self, name: str, stem: str) -> None:
        super().__init__(next(_serials))
        self.name, self.stem, self.leaves = name, stem, frozenset([Stem(stem)])

    def substituted(self, substitution: Substitution) -> Umbral:
        replaced: Umbral | None = substitution.umbrae.get(self)
        return Specialised.of(self, substitution) if replaced is None else replaced


class Operation(Atom):
    """An auxiliary umbra, such as a dot product. It is known by its operands' normal forms.

    The names are "dot", "dot-power", "inverse", "bar", "unbar", "D", "prime" (with a count),
    "cumulant_umbra" and "from_cumulants" (with a kind), "monotone_sum" and "free_multiply".
    """

    __match_args__ = ("name", "operands", "parameter")

    def __init__(self, name: str, operands: Sequence[Umbral], parameter: Any = None) -> None:
        super().__init__((name, tuple([operand.expanded for operand in operands]), parameter))
        self.name, self.parameter = name, parameter
        self.operands = tuple([p if len(p.expanded.terms) > 1 else p.expanded for p in operands])
        self.leaves = frozenset().union(*[operand.leaves for operand in self.operands])
        self.depth = max([operand.depth for operand in self.operands], default=0)

    def with_operands(self, operands: Sequence[Umbral]) -> Umbral:
        if self.name == "dot":
            return dot(*operands)
        if self.name == "prime":
            return primed(operands[0], self.parameter)
        return Operation(self.name, operands, self.parameter).umbral

    def substituted(self, substitution: Substitution) -> Umbral:
        operands = [operand.substituted(substitution) for operand in self.operands]
        if self.name == "inverse" and (mean := substitution.expectation(operands[0])) is not None:
            check_invertible(mean)
        return self.with_operands(operands)


class Label(NamedTuple):
    """The call that made a new umbra; it prints as that call."""

    function: str
    arguments: tuple[Any, ...]


class Fresh(Atom):
    """A new umbra with the moments of `operand`."""

    def __init__(self, operand: Umbral, label: Label, serial: int | None = None) -> None:
        self.operand, self.label, self.serial = operand, label, serial or next(_serials)
        super().__init__((self.serial, operand))
        self.depth = operand.depth
        self.leaves = operand.leaves | leaves_of(label.arguments)

    def substituted(self, substitution: Substitution) -> Umbral:
        label = Label(self.label.function, substituted(self.label.arguments, substitution))
        return Fresh(self.operand.substituted(substitution), label, self.serial).umbral


class Listed(Atom):
    """A new umbra whose first moments are given, and whose others are unknown."""

    def __init__(self, moments: tuple[Scalar, ...], serial: int | None = None) -> None:
        self.moments, self.serial, self.leaves = moments, serial or next(_serials), leaves_of(moments)
        super().__init__((self.serial, moments if self.leaves else None))

    def substituted(self, substitution: Substitution) -> Umbral:
        return Listed(substituted(self.moments, substitution), self.serial).umbral


class Computed(Atom):
    """A new umbra whose moments come from a user's `function`, which `moment` calls."""

    def __init__(self, moment: Callable[[Scalar], Scalar], function: Function) -> None:
        super().__init__(next(_serials))
        self.moment, self.function = moment, function
        self.leaves = leaves_of(function.spelling()[1].values()) | {ANY_SYMBOL}

    def substituted(self, substitution: Substitution) -> Umbral:
        return Specialised.of(self, substitution)


class Generated(Atom):
    """A new umbra with a closed form in `t` for its exponential or ordinary generating function."""

    def __init__(self, form: Scalar, t: Symbol, exponential: bool, serial: int | None = None) -> None:
        self.form, self.t, self.exponential, self.serial = form, t, exponential, serial or next(_serials)
        super().__init__((self.serial, form, t))
        self.leaves = form.leaves - {t}

    def substituted(self, substitution: Substitution) -> Umbral:
        bound = Dummy.open(-1)  # t is the series' own: it is neither replaced, nor confused with a t that comes in
        form = substitution(Substitution({self.t: variable(bound)})(self.form))
        others = (Symbol(self.t.name, k, None) for k in itertools.count(1))
        t = next(symbol for symbol in itertools.chain([self.t], others) if symbol not in form.leaves)
        return Generated(Substitution({bound: variable(t)})(form), t, self.exponential, self.serial).umbral


class Specialised(Atom):
    """`atom where …`: the substitution is applied to each of its moments."""

    def __init__(self, atom: Atom, substitution: Substitution, bindings: dict[Any, Scalar | Umbral]) -> None:
        super().__init__((atom, frozenset(bindings.items())))
        self.atom, self.substitution, self.bindings = atom, substitution, bindings
        gone = {key for key in bindings if isinstance(key, Generator)}
        self.leaves = (atom.leaves - gone) | leaves_of(bindings.values())

    @staticmethod
    def of(atom: Atom, substitution: Substitution) -> Umbral:
        if not substitution.reaches_moments:
            return atom.umbral
        bindings: dict[Hashable, Scalar | Umbral] = {**substitution.values, **substitution.umbrae}  # type: ignore[dict-item]
        relevant = {
            key: value
            for key, value in bindings.items()
            if (ANY_SYMBOL in atom.leaves and not isinstance(key, Dummy))
            or not atom.leaves.isdisjoint(leaves_of([key]))
        }
        return Specialised(atom, substitution, relevant).umbral if relevant else atom.umbral

    def substituted(self, substitution: Substitution) -> Umbral:
        return Specialised.of(self, substitution)


def leaves_of(values: Iterable[Any]) -> frozenset[Generator]:
    def of(value: Any) -> Iterable[Generator]:
        if isinstance(value, Function):
            return leaves_of(value.spelling()[1].values())
        return leaves_of(value) if isinstance(value, tuple) else getattr(value, "leaves", ())

    return frozenset().union(*[of(value) for value in values])


def substituted(value: Any, substitution: Substitution) -> Any:
    """A scalar, an umbral polynomial or a list of values, after the substitution. Others are unchanged."""
    if isinstance(value, Scalar):
        return substitution(value)
    if isinstance(value, Umbral):
        return value.substituted(substitution)
    if type(value) is tuple:
        return tuple([substituted(item, substitution) for item in value])
    return value


def check_invertible(mean: Scalar) -> None:
    if vanishes_as_divisor(mean):
        raise UmbralError("this umbra has no compositional inverse, because its first moment is 0")


def chain(polynomial: Umbral) -> tuple[Umbral, ...]:
    """The operands of a dot product; anything else is a chain of one."""
    atom = polynomial.atom
    return atom.operands if isinstance(atom, Operation) and atom.name == "dot" else (polynomial,)


def dot(*operands: Umbral | Scalar) -> Umbral:
    umbrae = [constant(operand) if isinstance(operand, Scalar) else operand for operand in operands]
    if len(umbrae) == 1:
        return umbrae[0]
    links = [link for p in umbrae for link in chain(p.expanded if p.expanded.atom else p)]
    return Operation("dot", links).umbral


def unprimed(atom: Atom) -> tuple[Atom, int]:
    """The atom that this is a copy of, and the number of its primes."""
    if isinstance(atom, Operation) and atom.name == "prime" and (original := atom.operands[0].atom):
        return original, atom.parameter
    return atom, 0


def primed(operand: Umbral, count: int) -> Umbral:
    atom = operand.expanded.atom
    if isinstance(atom, Operation) and atom.name == "prime":
        operand, count = atom.operands[0], count + atom.parameter
    return Operation("prime", [operand], count).umbral if count else operand


def bar(operand: Umbral) -> Umbral:
    return Operation("bar", [operand]).umbral


def has_generic_moments(polynomial: Umbral) -> bool:
    return any(isinstance(leaf, Stem) and leaf is not ANY_SYMBOL for leaf in polynomial.leaves)
