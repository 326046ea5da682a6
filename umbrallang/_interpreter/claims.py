"""Claims: comparisons of scalars and lists, umbral equivalence and similarity."""

from __future__ import annotations

import operator
from contextlib import suppress
from typing import TYPE_CHECKING, NamedTuple

from .._errors import UmbralError
from .._limits import LimitError
from .._render import brief
from .._rules.simplify import Simplifier
from .._scalars import Scalar
from .._scalars.decide import is_zero, sign
from .._scalars.generators import free_dummies
from .._syntax import tree
from .._terms.atoms import Kind
from .._terms.umbral import Umbral
from .._terms.values import Line, Value
from . import convert, library
from .scope import Scope

if TYPE_CHECKING:
    from .evaluator import Evaluator

CHECKED_ORDER = 12
_ORDERINGS = {"<": operator.lt, "<=": operator.le, ">": operator.gt, ">=": operator.ge}


class Verdict(NamedTuple):
    """Whether a claim holds, why, and the two values that show it."""

    holds: bool
    reason: str
    sides: tuple[Value, ...] = ()
    proof: tuple[list[Line], ...] = ()

    def shown_sides(self) -> list[str]:
        return [f"{side} {brief(value)}" for side, value in zip(("left: ", "right:"), self.sides)]


def logic(evaluator: Evaluator, node: tree.Logic, scope: Scope) -> bool:
    for operand in node.operands:
        holds: bool = evaluator.converted(operand, scope, convert.truth)
        if node.operator == "not":
            return not holds
        if holds == (node.operator == "or"):
            return holds
    return holds


def comparison(evaluator: Evaluator, node: tree.Comparison, scope: Scope) -> bool:
    left = evaluator.evaluate(node.operands[0], scope)
    for relation, operand in zip(node.relations, node.operands[1:]):
        right = evaluator.evaluate(operand, scope)
        evaluator.verdict = verdict = _decide(evaluator, relation, left, right)
        if not verdict.holds:
            return False
        left = right
    return True


def _decide(evaluator: Evaluator, relation: str, left: Value, right: Value) -> Verdict:
    if relation in ("===", "~="):
        left, right = evaluator.as_if_typed((left, right))
    if relation == "===":
        return similarity(evaluator, convert.umbra(left), convert.umbra(right), CHECKED_ORDER)
    if relation == "~=":
        verdict = _equality(evaluator, *[evaluator.expectation(convert.umbra(side)) for side in (left, right)])
        return verdict._replace(reason=verdict.reason.replace("two sides", "expectations"))
    if relation in _ORDERINGS:
        a, b = [evaluator.specialised(convert.scalar(side)) for side in (left, right)]
        holds = _ORDERINGS[relation](sign(a - b), 0)
        return Verdict(holds, f"left {relation} right is {str(holds).lower()}", (a, b))
    verdict = _equality(evaluator, left, right)
    return verdict._replace(holds=verdict.holds == (relation == "=="))


def _equality(evaluator: Evaluator, left: Value, right: Value) -> Verdict:
    if isinstance(left, Umbral) or isinstance(right, Umbral):
        raise UmbralError(
            "== compares scalars, and one side is an umbra",
            "write p ~= q for equal expectations, or A === B for equal moments",
        )
    if type(left) is type(right) is tuple:
        for k, pair in enumerate(zip(left, right), 1):
            if not (verdict := _equality(evaluator, *pair)).holds:
                return verdict._replace(reason=f"the lists differ at item {k}")
        same = len(left) == len(right)
        return Verdict(same, "the lists are equal" if same else f"the lists have {len(left)} and {len(right)} items")
    if isinstance(left, Scalar) and isinstance(right, Scalar):
        left, right = evaluator.specialised(left), evaluator.specialised(right)
        same = left == right or _vanishes(evaluator, left - right)
    elif type(left) is type(right) and isinstance(left, bool | str | Kind):
        same = left == right
    else:
        raise UmbralError(f"cannot compare {convert.noun(left)} with {convert.noun(right)}")
    return Verdict(same, f"the two sides {'are equal' if same else 'differ'}", (left, right))


def _vanishes(evaluator: Evaluator, difference: Scalar) -> bool:
    if free_dummies(difference.leaves):
        raise UmbralError(
            "this depends on the index of a sum whose range is symbolic",
            "give the range a value with `where`",
        )
    return is_zero(difference, evaluator.engine.substitution({}))


def simplifier(evaluator: Evaluator, with_users_rules: bool) -> Simplifier:
    users = evaluator.state.rules if with_users_rules else ()
    return Simplifier(library.similarities(), users, evaluator.disabled, evaluator.engine.substitution)


def similarity(evaluator: Evaluator, left: Umbral, right: Umbral, order: int) -> Verdict:
    """Proved by the built-in rules if they can, and otherwise checked moment by moment."""
    proof: tuple[list[Line], ...] = ()
    with suppress(LimitError):  # too large to multiply out, which says nothing of its moments
        rules = simplifier(evaluator, with_users_rules=False)
        proof = rules.steps(left), rules.steps(right)
    if proof and not evaluator.used_own_rule and proof[0][-1].term == proof[1][-1].term:
        verdict = Verdict(True, "proved: both sides have the same normal form", proof=proof)
    else:
        verdict = checked(evaluator, left, right, order)._replace(proof=proof)
    evaluator.record(verdict)
    return verdict


def checked(evaluator: Evaluator, left: Umbral, right: Umbral, order: int) -> Verdict:
    engine = evaluator.engine
    with engine.heading_for(order):
        for k in range(1, order + 1):
            verdict = _equality(evaluator, engine.expectation(left**k), engine.expectation(right**k))
            if not verdict.holds:
                return verdict._replace(reason=f"the moments differ at order {k}")
    return Verdict(True, f"checked to order {order}: the moments agree that far, which is no proof")
