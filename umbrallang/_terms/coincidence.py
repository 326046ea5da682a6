"""Whether two atoms, distinct while an order is symbolic, could be one term once it has a value."""

from __future__ import annotations

from itertools import combinations

from .._scalars import Generator
from .._scalars.generators import free_dummies
from .atoms import Fresh, Generated, Listed, Operation, Specialised
from .umbral import Atom, Umbral


def may_coincide(term: Umbral) -> bool:
    """True for E[(i . alpha)^i (2 . alpha)]: no rule may take its factors as uncorrelated, as i may be 2."""
    if len(term.atoms) < 2 or not term.leaves:
        return False
    orders = frozenset().union(free_dummies(term.leaves), *(e.leaves for e in term.exponents()))
    if orders.isdisjoint(leaf for atom in term.atoms for leaf in atom.leaves):
        return False
    return any(_atoms_meet(a, b, orders) for a, b in combinations(term.atoms, 2))


def _atoms_meet(a: Atom, b: Atom, orders: frozenset[Generator]) -> bool:
    if a == b or type(a) is not type(b) or orders.isdisjoint(a.leaves | b.leaves):
        return a == b
    if isinstance(a, Fresh | Listed | Generated) and isinstance(b, Fresh | Listed | Generated):
        return a.serial == b.serial
    if isinstance(a, Specialised) and isinstance(b, Specialised):
        return _atoms_meet(a.atom, b.atom, orders)
    if not (isinstance(a, Operation) and isinstance(b, Operation)) or a.name != b.name:
        return False
    operands = a.operands + b.operands
    if any(p.scalar is None and p.atom is None and not orders.isdisjoint(p.leaves) for p in operands):
        return a.name != "dot" or _heads_meet(a, b, orders)  # a polynomial operand may lose terms
    same_shape = a.parameter == b.parameter and len(a.operands) == len(b.operands)
    return same_shape and all(_operands_meet(p, q, orders) for p, q in zip(a.operands, b.operands))


def _heads_meet(a: Operation, b: Operation, orders: frozenset[Generator]) -> bool:
    first, second = a.operands[0], b.operands[0]
    return first.scalar is None or second.scalar is None or _operands_meet(first, second, orders)


def _operands_meet(p: Umbral, q: Umbral, orders: frozenset[Generator]) -> bool:
    if p.atom is not None and q.atom is not None:
        return _atoms_meet(p.atom, q.atom, orders)
    if p.scalar is not None and q.scalar is not None:
        difference = p.scalar - q.scalar
        return not difference or not orders.isdisjoint(difference.leaves)
    return p.expanded == q.expanded
