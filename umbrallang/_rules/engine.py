"""The evaluator. Rules turn each expectation into a formula, and kernels compute the formula."""

from __future__ import annotations

from collections.abc import Callable, Collection, Iterator, Mapping, Sequence
from contextlib import contextmanager, suppress
from typing import NamedTuple

from .. import _limits
from .._errors import UmbralError
from .._kernels.partition_sum import FoldedSum
from .._scalars import ONE, Dummy, Generator, Scalar, Substitution, variable
from .._scalars.generators import ANY_SYMBOL, free_dummies
from .._terms.atoms import has_generic_moments
from .._terms.coincidence import may_coincide
from .._terms.formulas import Expectation, Formula, StirlingSum, new_dummies, unevaluated
from .._terms.umbral import Atom, Falling, Umbral
from . import moment_rules, polynomial_rules
from .compute import Computation, foresee
from .patterns import Similarity
from .refold import Evaluating
from .registry import rules_in
from .simplify import Simplifier

RULES = rules_in(polynomial_rules, moment_rules)  # the first that applies is used

_FEW_GENERATORS = 3
_WORTH_A_SERIES = 8
_HIGH_ORDER = 30
SIMILARITY = (
    f"E[A^k] = E[B^k] when A simplifies to a B that is no longer. It is used for generic umbrae "
    f"from order {_HIGH_ORDER} on, where the long way would be slow or too large."
)


class Step(NamedTuple):
    rule: str
    result: Formula


class Family(NamedTuple):
    """The powers of `base`, or its lower factorials: one sequence of expectations."""

    base: Umbral
    falling: bool = False

    def member(self, order: Scalar) -> Umbral:
        return self.base.falling(order) if self.falling else self.base**order

    @property
    def dummy(self) -> Dummy:
        return new_dummies(self.base, 1)[0]

    def generic_member(self) -> Umbral:
        return self.member(variable(self.dummy))


class Engine:
    """Evaluates expectations. `steps` records every rewrite that it made.

    `similarities` supplies the rules by which a generic umbra is simplified before a high moment is found.
    """

    def __init__(
        self, disabled: Collection[str] = (), similarities: Callable[[], Sequence[Similarity]] = tuple
    ) -> None:
        self.disabled, self.similarities = frozenset(disabled), similarities
        self.steps: dict[Umbral, Step | None] = {}
        self._values: dict[Umbral, Scalar] = {}
        self._sequences: dict[Family, list[Scalar]] = {}
        self._last_asked: dict[Family, tuple[int, Scalar]] = {}
        self._shorter: dict[Umbral, Umbral | None] = {}
        self._horizon = 0
        self._computation = Computation(self)

    def step(self, term: Umbral) -> Step | None:
        """The first rule that applies to E[term], with what it leaves."""
        if term not in self.steps:
            self.steps[term] = next(self._steps(term, lambda name: name not in self.disabled), None)
        return self.steps[term]

    def written_step(self, term: Umbral) -> Step | None:
        """`step`, for a formula that is to be read. Inside a sum, E[(A)_ν] stays as the paper writes it."""
        match step := self.step(term):
            case Step(result=StirlingSum(kind=1, order=order)) if free_dummies(order.leaves):
                return None
        return step

    def _steps(self, term: Umbral, allowed: Callable[[str], bool]) -> Iterator[Step]:
        if term.scalar is not None:
            return
        unsettled = may_coincide(term)
        for name, rewrite in RULES:
            if allowed(name) and not (unsettled and name != "linearity"):
                result = rewrite(term)
                if result is not None:
                    yield Step(name, result)

    def expectation(self, term: Umbral) -> Scalar:
        """E[term]. With a symbolic order it is a formula, in which what no rule reaches stays as it is."""
        if term.scalar is not None:
            return term.scalar
        if term not in self._values:
            family, order = self.family_of(term) or (None, ONE)
            if family is None or order.integer is None:
                self._values[term] = self._by_rules(term)
            else:
                self._values[term] = self._member(family, order.integer, term)
        return self._values[term]

    def _by_rules(self, term: Umbral) -> Scalar:
        if term.scalar is not None:
            return term.scalar
        for exponent in term.exponents():
            _limits.check_order(exponent.integer or 0)
        if found := self.family_of(term):
            self._take_short_cut(found[0], found[1], found[1].integer or 0)
        foresee(term)
        if step := self.written_step(term):
            return self._computation.value(step.result)
        if term.is_symbolic or may_coincide(term):
            return unevaluated(term)
        names = [step.rule for step in self._steps(term, self.disabled.__contains__)]
        raise UmbralError(
            f"no rule is left to evaluate this: it needs {' or '.join(names)}, which is disabled",
            f"run it without --disable-rule {names[0]}",
        )

    def _take_short_cut(self, family: Family, index: Scalar, order: int) -> None:
        """The `similarity` rule. It depends on how far a sequence is wanted, so it is not in the table."""
        if order >= _HIGH_ORDER and has_generic_moments(family.base) and "similarity" not in self.disabled:
            if family.base not in self._shorter:
                simplifier = Simplifier(self.similarities(), (), self.disabled, self.substitution)
                self._shorter[family.base] = simplifier.shorter(family.base)
            if (shorter := self._shorter[family.base]) is not None:
                result = Expectation(family._replace(base=shorter).member(index))
                self.steps[family.member(index)] = Step("similarity", result)

    @staticmethod
    def family_of(term: Umbral) -> tuple[Family, Scalar] | None:
        base, exponent = term.single_power or (None, ONE)
        if isinstance(base, Falling):
            return (Family(base.operand, True), base.count) if exponent == 1 else None
        return None if base is None else (Family(base.umbral if isinstance(base, Atom) else base), exponent)

    def _member(self, family: Family, order: int, term: Umbral) -> Scalar:
        """One member of a sequence. When neighbours are asked for one by one, all are found together."""
        known = self._sequences.get(family, ())
        if order < len(known):
            return known[order]
        before, value = self._last_asked.get(family, (0, ONE))
        if before >= _WORTH_A_SERIES and 0 < abs(order - before) <= 2 and _is_compact(value):
            with suppress(UmbralError):  # a member that was not asked for may be undefined
                value = self.sequence(family, order)[order]
                self._last_asked[family] = order, value
                return value
        value = self._by_rules(term)
        self._last_asked[family] = order, value
        return value

    def moments(self, base: Umbral, order: int) -> list[Scalar]:
        """E[base^k] for k from 0 to `order`."""
        return self.sequence(Family(base), order)

    def sequence(self, family: Family, order: int) -> list[Scalar]:
        known = self._sequences.get(family, [ONE])
        if order >= len(known):
            _limits.check_order(order)
            if (ahead := self._look_ahead(family, known, order)) > order:
                with suppress(UmbralError):  # the moments may end before that
                    known = self._whole_sequence(family, ahead)
            if order >= len(known):
                known = self._whole_sequence(family, order)
            self._sequences[family] = known
        return known[: order + 1]

    def _look_ahead(self, family: Family, known: list[Scalar], order: int) -> int:
        """How far to extend a sequence that keeps growing, so that it is recomputed only a few times."""
        if len(known) <= _WORTH_A_SERIES or order > len(known) + 2 or not all(map(_is_compact, known[-2:])):
            return order
        if self._horizon >= order:
            return self._horizon >> (self._horizon // order).bit_length() - 1
        return order if ANY_SYMBOL in family.base.leaves else order + order // 2

    def _whole_sequence(self, family: Family, order: int) -> list[Scalar]:
        self._take_short_cut(family, variable(family.dummy), order)
        foresee(family.member(ONE * order))
        step = self.step(family.generic_member())
        values = self._computation.values(step.result, family.dummy, range(1, order + 1)) if step else None
        if values is None:
            with self.heading_for(order):
                last = self._by_rules(family.member(ONE * order))  # first, as it is the one to be refused
                values = [*[self._by_rules(family.member(ONE * n)) for n in range(1, order)], last]
        return [ONE, *values]

    @contextmanager
    def heading_for(self, order: int) -> Iterator[None]:
        """Says that orders up to this one are likely to be asked for."""
        before, self._horizon = self._horizon, max(self._horizon, order)
        try:
            yield
        finally:
            self._horizon = before

    def substitution(
        self, values: Mapping[Generator, Scalar], umbrae: Mapping[Atom, Umbral] | None = None
    ) -> Substitution:
        """A substitution that computes the sums and expectations that it makes definite."""
        return Evaluating(self, values, umbrae or {})

    def at(self, dummy: Dummy, index: int) -> Substitution:
        return self.substitution({dummy: ONE * index})


def _is_compact(value: Scalar) -> bool:
    """Whether it looks like one of a sequence whose members grow slowly, unlike generic cumulants."""
    return not isinstance(value, FoldedSum) and len(value.generators) <= _FEW_GENERATORS
