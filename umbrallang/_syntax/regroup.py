"""Turns `name(…)` back into a product where the name is not a function's.

The brackets then take whatever followed them: `alpha(alpha + 1)^2` is `alpha` times `(alpha + 1)^2`.
"""

from __future__ import annotations

from collections.abc import Callable

from .. import _limits
from . import tree
from .tree import Node

IsFunction = Callable[[tree.Name], bool]
TIGHT = (tree.Call, tree.Index, tree.Suffix, tree.Subscript, tree.Power, tree.DotPower, tree.Negation)


def factors(node: Node, is_function: IsFunction) -> list[tuple[str, Node]]:
    """The factors of a product, or of anything tighter, each with the operator before it."""
    written = node.factors if isinstance(node, tree.Product) else [("", node)]
    return [
        ("" if k else operator, piece)
        for operator, factor in written
        for k, piece in enumerate(_pieces(factor, is_function))
    ]


def _pieces(node: Node, is_function: IsFunction, depth: int = 1) -> list[Node]:
    if not isinstance(node, TIGHT):
        return [node]
    _limits.check("nesting", depth, "these powers and suffixes are at least {} deep")
    if isinstance(node, tree.Call):
        return [node] if is_function(node.name) else [node.name, node.group]
    before = _pieces(node.operand, is_function, depth + 1)
    if isinstance(node, tree.Negation):
        return [node] if len(before) == 1 else [tree.Negation(node.span.to(before[0].span), before[0]), *before[1:]]
    if isinstance(node, tree.Power | tree.DotPower):
        after = _pieces(node.exponent, is_function, depth + 1)
        if len(before) == len(after) == 1:
            return [node]
        return [*before[:-1], type(node)(before[-1].span.to(after[0].span), before[-1], after[0]), *after[1:]]
    if len(before) == 1:
        return [node]
    return [*before[:-1], node._replace(span=before[-1].span.to(node.span), operand=before[-1])]
