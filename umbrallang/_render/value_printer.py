"""Umbrae, lists, derivations and the other values, in any notation."""

from __future__ import annotations

import itertools
from collections import Counter
from collections.abc import Iterator

from .._kernels.partition_sum import FoldedSum
from .._scalars import ONE, Generator, Scalar, Symbol, variable
from .._scalars.folds import Domain
from .._scalars.generators import Stem
from .._terms import atoms
from .._terms.atoms import Kind, Operation, leaves_of
from .._terms.umbral import Atom, Base, Factors, Falling, Umbral
from .._terms.values import Derivation, Function, Picture, Printed, Value
from .notation import Level, Notation, Piece, Row
from .scalar_printer import ScalarPrinter

_MAKE_NEW_UMBRAE = ("from_cumulants", "monotone_sum", "free_multiply")


class ValuePrinter(ScalarPrinter):
    def __init__(self, notation: Notation) -> None:
        super().__init__(notation)
        self.met: Counter[Atom] = Counter()  # the new umbrae printed so far, innermost first
        self.names: dict[Atom, str] = {}

    def output(self, value: Value) -> Iterator[str]:
        """A statement's output."""
        notation = self.notation
        if isinstance(value, Printed):
            yield notation.spaced([notation.label(v) if isinstance(v, str) else self.whole(v) for v in value.items])
        elif isinstance(value, Derivation):
            rows: list[Row] = [
                part if isinstance(part, str) else (part.relation, part.rule, self.whole(part.term))
                for part in value.parts
            ]
            yield from notation.derivation(value.source, rows, value.is_one_chain, self.output(value.value))
        elif isinstance(value, Picture):
            yield notation.label(value.caption)
        elif _is_plain(value):
            yield from self.value(value)
        else:
            yield self.whole(value)

    def whole(self, value: Value) -> str:
        """The value by itself. `Normal(0, 1)` twice would be two umbrae, so one that recurs gets a name."""
        leaves = leaves_of([value])
        self.taken = {leaf.name for leaf in leaves if isinstance(leaf, Symbol | Stem)}
        self.met, self.names = Counter(), {}
        text = "".join(self.value(value))
        if max(self.met.values(), default=0) < 2:
            return text
        free = (name for n in itertools.count(1) if (name := f"X{n}") not in self.taken and name not in text)
        repeated = [atom for atom, count in self.met.items() if count > 1]
        self.names = dict(zip(repeated, free))
        text = "".join(self.value(value))
        for atom in reversed(repeated):
            text = self.notation.where(text, [(self.notation.name(self.names[atom]), self.new(atom).text)]).text
        return text

    def value(self, value: Value) -> Iterator[str]:
        notation = self.notation
        if isinstance(value, Scalar):
            yield from self.chunks(value)
        elif isinstance(value, Domain):
            yield notation.domain(value.kind, [self.scalar(bound) for bound in value.bounds])
        elif isinstance(value, tuple):
            yield notation.list_brackets[0]
            for k, item in enumerate(value):
                yield ", " * (k > 0)
                yield from self.value(item)
            yield notation.list_brackets[1]
        elif isinstance(value, Umbral):
            yield self.umbral(value).text
        elif isinstance(value, bool):
            yield notation.word("true" if value else "false")
        elif isinstance(value, Kind):
            yield notation.word(value.value)
        elif isinstance(value, Function):
            text, captured = value.spelling()
            given = {name: self.argument(item) for name, item in captured.items() if not _is_named(item, name)}
            if given:  # a call binds these names and no others, which `where` would not
                text = f"(({', '.join(given)}) -> {text})"
            yield notation.source(text) + (notation.bracket(", ".join(given.values())) if given else "")
        else:
            yield notation.string(value.caption if isinstance(value, Picture) else value)

    def argument(self, value: Value) -> str:
        text = "".join(self.value(value))
        return self.notation.bracket(text) if isinstance(value, Function) and not value.name else text

    def umbral(self, polynomial: Umbral) -> Piece:
        if polynomial.scalar is not None:
            return self.scalar(polynomial.scalar)
        if polynomial.single_power:
            return self.power(*polynomial.single_power)
        text = self.unary("".join([self.summand(*term) for term in polynomial.terms.items()]))
        is_sum = len(polynomial.terms) > 1 or text.startswith(self.notation.minus)
        return Piece(text, Level.SUM if is_sum else Level.PRODUCT)

    def summand(self, factors: Factors, coefficient: Scalar) -> str:
        """The term, after its sign."""
        notation = self.notation
        pieces = [self.power(*pair) for pair in factors.powers.items()] or [self.scalar(coefficient)]
        if not factors.powers or (coefficient == 1 and len(pieces) == 1):
            negative = pieces[0].text.startswith(notation.minus)
            return self.sign(negative) + pieces[0].text.removeprefix(notation.minus)
        texts = [notation.at_least(Level.PRODUCT, piece) for piece in pieces]
        if coefficient.term_count > 1 or len(coefficient.bottom or ()) > 1:
            return self.sign(False) + notation.product([notation.bracket(self.scalar(coefficient).text), *texts])
        [(rational, powers)] = coefficient.terms()
        above, below = self.factors(powers, next(coefficient.denominator.terms())[1])
        return self.term(rational, above + texts, below)

    def power(self, base: Base, exponent: Scalar) -> Piece:
        if isinstance(base, Falling):
            piece = self.notation.falling(self.umbral(base.operand), self.scalar(base.count))
        else:
            piece = self.umbral(base) if isinstance(base, Umbral) else self.atom(base)
        return piece if exponent == 1 else self.notation.power(piece, self.scalar(exponent))

    def atom(self, atom: Atom) -> Piece:
        notation = self.notation
        match atom:
            case atoms.Named(name=name) | atoms.Generic(name=name):
                return Piece(notation.name(name))
            case Operation("dot", operands):
                links = [notation.at_least(Level.POWER, self.umbral(operand)) for operand in operands[1:]]
                count = operands[0].scalar
                negative = count is not None and count.term_count == 1 and count.leading < 0
                first = notation.at_least(
                    Level.POWER, self.umbral(operands[0].scaled(-ONE) if negative else operands[0])
                )
                return Piece(notation.minus * negative + notation.dot([first, *links]), Level.DOT)
            case Operation("dot-power", operands):
                base = self.umbral(operands[0])
                base = base if operands[0].atoms else base._replace(level=Level.SUM)  # x^.5 is refused
                return notation.dot_power(base, self.umbral(operands[1]))
            case Operation("inverse", (operand,)):
                return notation.inverse(self.umbral(operand))
            case Operation("prime", (operand,), count):
                return notation.primed(self.umbral(operand), count)
            case Operation(name, operands, kind) if name not in _MAKE_NEW_UMBRAE:
                return notation.operation(name, [self.umbral(operand) for operand in operands], kind and kind.value)
            case atoms.Specialised():
                bindings = [(self.key(key), self.argument(value)) for key, value in atom.bindings.items()]
                return Piece(notation.bracket(notation.where(self.atom(atom.atom).text, bindings).text))
        if atom in self.names:
            return Piece(notation.name(self.names[atom]))
        repeated = atom in self.met and not self.names  # this text will be thrown away
        piece = Piece("X") if repeated else self.new(atom)
        self.met[atom] += 1
        return piece

    def key(self, key: Generator | Atom) -> str:
        return (self.atom(key) if isinstance(key, Atom) else self.scalar(variable(key))).text

    def new(self, atom: Atom) -> Piece:
        """The call that makes an umbra like this one."""
        arguments: tuple[Value, ...]
        match atom:
            case atoms.Fresh(label=(name, arguments)):
                pass
            case atoms.Listed():
                name, arguments = "from_moments", (atom.moments,)
            case atoms.Computed():
                name, arguments = "from_moments", (atom.function,)
            case atoms.Generated():
                name, arguments = (
                    "from_egf" if atom.exponential else "from_ogf",
                    (atom.form, variable(atom.t)),
                )
            case Operation("monotone_sum", operands):
                name, arguments = "convolve", (*operands, Kind.MONOTONE)
            case Operation(name, operands, kind):
                arguments = (*operands, kind) if kind else operands
        return self.notation.call(name, *["".join(self.value(argument)) for argument in arguments])


def _is_named(value: Value, name: str) -> bool:
    """Whether the value prints as that name."""
    if isinstance(value, Scalar):
        return isinstance(value.generator, Symbol) and value.generator.spelling == name
    return getattr(value.atom if isinstance(value, Umbral) else value, "name", None) == name


def _is_plain(value: Value) -> bool:
    """Whether it has no index to name and no umbra in it, so that it can be printed as it comes."""
    if type(value) is tuple:
        return all(map(_is_plain, value))
    return isinstance(value, Scalar) and (
        isinstance(value, FoldedSum) or all(isinstance(generator, Symbol) for generator in value.generators)
    )
