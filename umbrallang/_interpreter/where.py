"""`EXPR where name = value, …` binds the names while EXPR is evaluated, then substitutes them in its value."""

from __future__ import annotations

from collections.abc import Mapping
from typing import TYPE_CHECKING, NamedTuple

from .._errors import UmbralError, error_at
from .._scalars import Generator, Scalar, Substitution, Symbol, variable
from .._syntax import tree
from .._terms.atoms import Generic, leaves_of, substituted
from .._terms.umbral import Atom, Umbral
from .._terms.values import Value
from . import convert, names
from .scope import Closure, Scope

if TYPE_CHECKING:
    from .evaluator import Evaluator


class Pending(NamedTuple):
    """A `where` whose body is being evaluated.

    `final` is for its value and for the sides of claims. `early` gives a stored term the form that it would
    have if it were typed in the body, so that the two are one umbra; it may be applied any number of times.
    """

    final: Substitution
    early: Substitution | None


def where(evaluator: Evaluator, node: tree.Where, scope: Scope) -> Value:
    bound = _bound_values(evaluator, node, scope)
    values: dict[Generator, Scalar] = {names.symbol_named(n): v for n, v in bound.items() if isinstance(v, Scalar)}
    umbrae: dict[Atom, Umbral] = {
        old.atom: convert.umbra(value)
        for name, value in bound.items()
        if isinstance(old := evaluator.defined(name, scope), Umbral)
        and isinstance(old.atom, Generic)
        and old.atom.name == name
        and isinstance(value, Scalar | Umbral)
    }
    substitution, bound = _once_only(evaluator, values, umbrae, bound)
    early = evaluator.engine.substitution(
        {symbol: bound[name] for name in bound if (symbol := names.symbol_named(name)) in values},
        {atom: convert.umbra(bound[atom.name]) for atom in umbrae if isinstance(atom, Generic)},
    )
    early.reaches_moments = False
    outer = evaluator.pending
    evaluator.pending = (Pending(substitution, early), *[_inside(pending, substitution) for pending in outer])
    try:
        value = evaluator.evaluate(node.body, scope.bind(bound))
    finally:
        evaluator.pending = outer
    used = tree.names_in(node)
    for target, _ in node.bindings:
        if target.name not in used and names.symbol_named(target.name) not in leaves_of([value]):
            evaluator.evaluate(target, scope)  # a misspelt name would change nothing, so it is an error
    _check_functions(value, bound, substitution)
    value = convert.settled(substituted(value, substitution))
    for name, item in bound.items():
        if not isinstance(item, Scalar) and names.symbol_named(name) in leaves_of([value]) - leaves_of([item]):
            raise UmbralError(f"the value has the scalar {name} in it, which cannot become {convert.noun(item)}")
    return value


def _inside(outer: Pending, inner: Substitution) -> Pending:
    """An outer `where` waits its turn if the inner one would substitute in what it puts in."""
    if outer.early and inner.touches(leaves_of([*outer.early.values.values(), *outer.early.umbrae.values()])):
        return outer._replace(early=None)
    return outer


def _check_functions(value: Value, bound: Mapping[str, Value], substitution: Substitution) -> None:
    """Binding reaches a function that is written in the body, but substitution reaches none."""
    if type(value) is tuple:
        for item in value:
            _check_functions(item, bound, substitution)
    elif isinstance(value, Closure) and substitution.targets:
        is_bound = all(value.scope.names.get(name) is item for name, item in bound.items())
        is_plain = all(isinstance(s, Symbol) and s.twin is None and s.index is None for s in substitution.values)
        if not (is_bound and is_plain) or substitution.umbrae:
            raise UmbralError("`where` cannot change a function", "put it after the call, as in f(3) where x = 2")


def _bound_values(evaluator: Evaluator, node: tree.Where, scope: Scope) -> dict[str, Value]:
    """Each value sees the others that it names, unless they name it too: `x = y, y = x` swaps."""
    nodes = {name.name: value for name, value in node.bindings}
    needs = {name: tree.names_in(value) & nodes.keys() for name, value in nodes.items()}
    for target, _ in node.bindings:
        stem, _mark, index = target.name.rpartition("_")
        if evaluator.is_stem(stem, scope) and names.is_scalar_letter(index):
            raise error_at(target.span, "a subscript in `where` must be a number", f"write {stem}_1 = …, {stem}_2 = …")
    for middle in nodes:
        for name in nodes:
            needs[name] |= needs[middle] if middle in needs[name] else set()
    bound: dict[str, Value] = {}
    for name in sorted(nodes, key=lambda name: len(needs[name] | {name})):
        earlier = {other: bound[other] for other in nodes if other in needs[name] and name not in needs[other]}
        for other, value in earlier.items():
            if isinstance(value, Scalar) and value.leaves:
                raise error_at(
                    nodes[name].span,
                    f"this could mean the old {other} or the new one",
                    f"for the new one, write  … where {name} = … where {other} = …",
                    f"for the old one, name the result first:  F = … where {other} = …;  F where {name} = …",
                )
        bound[name] = evaluator.converted(nodes[name], scope.bind(earlier), convert.storable)
    numbers = {names.symbol_named(n): v for n, v in bound.items() if isinstance(v, Scalar) and not v.leaves}
    known = evaluator.engine.substitution(dict(numbers.items()))
    return {name: known(value) if isinstance(value, Scalar) else value for name, value in bound.items()}


def _once_only(
    evaluator: Evaluator,
    values: dict[Generator, Scalar],
    umbrae: dict[Atom, Umbral],
    bound: Mapping[str, Value],
) -> tuple[Substitution, dict[str, Value]]:
    """The substitution, and bound values that it will leave alone: in `x where x = x + 1`, x is replaced once.

    What a bound value has of the names being replaced is renamed, and the substitution renames it back.
    """
    inside = leaves_of(bound.values())
    clashing = {
        s: Symbol(s.name, s.index, object())
        for s, v in values.items()
        if isinstance(s, Symbol) and s in inside and v.leaves
    }
    twins = {a: Generic(a.name, a.stem + "'") for a in umbrae if isinstance(a, Generic) and a.leaves <= inside}
    if clashing or twins:
        renaming = evaluator.engine.substitution(
            {symbol: variable(twin) for symbol, twin in clashing.items()},
            {a: b.umbral for a, b in twins.items()},
        )
        bound = {name: substituted(value, renaming) for name, value in bound.items()}
        values = values | {twin: variable(symbol) for symbol, twin in clashing.items()}
        umbrae = umbrae | {twin: atom.umbral for atom, twin in twins.items()}
    return evaluator.engine.substitution(values, umbrae), dict(bound)
