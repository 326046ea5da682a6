"""Builds the syntax tree as the parser reduces. Each function is named after a rule of the grammar.

It gets all the rule's tokens and subtrees. A token's `value` is its span.
"""

from __future__ import annotations

from itertools import pairwise
from typing import Any

from lark import Token

from .._errors import Span, error_at, shortened
from . import tree

Children = list[Any]


def _span(children: Children) -> Span:
    first, last = (c.value if isinstance(c, Token) else c[0] for c in (children[0], children[-1]))
    return Span(first.source, first.start, last.end)


def _name(token: Token) -> tree.Name:
    return tree.Name(token.value, str(token))


def _parameters(items: list[tree.Node]) -> list[str]:
    names: list[str] = []
    for item in items:
        if not isinstance(item, tree.Name):
            raise error_at(item.span, "a parameter must be a name", "for cases, write f(n) = if n == 0 then … else …")
        if item.name in names:
            raise error_at(item.span, f"the parameter {item.name} is named twice")
        names.append(item.name)
    return names


def _signed(sign: str, node: tree.Node) -> tuple[str, tree.Node]:
    """Folds a term's own sign into the one before it."""
    if isinstance(node, tree.Sum) and len(node.terms) == 1:
        own, node = node.terms[0]
        return "+" if own == sign else "-", node
    return sign, node


class Builder:
    def show(self, c: Children) -> tree.Show:
        return tree.Show(_span(c), c[0], False)

    def explain(self, c: Children) -> tree.Show:
        return tree.Show(_span(c), c[1], True)

    def define(self, c: Children) -> tree.Define:
        target, _, value = c
        if isinstance(target, tree.Call):
            function = tree.Lambda(_span(c), _parameters(target.group.items), value)
            return tree.Define(_span(c), target.name.name, function)
        if isinstance(target, tree.Where):
            raise error_at(c[1].value, "`=` is not expected here", "values after `where` are separated by commas")
        if not isinstance(target, tree.Name):
            raise error_at(target.span, "only a name can be defined", "to compare, write ==, ~= or ===")
        return tree.Define(_span(c), target.name, value)

    def umbrae(self, c: Children) -> tree.Declare:
        return tree.Declare(_span(c), [(name, stem) for _, name, stem in c[1::2]])

    def new_umbra(self, c: Children) -> tuple[Span, tree.Name, str]:
        return _span(c), _name(c[0]), str(c[-1])

    def scalars(self, c: Children) -> tree.Declare:
        return tree.Declare(_span(c), [(_name(token), None) for token in c[1::2]])

    def assertion(self, c: Children) -> tree.Assert:
        return tree.Assert(_span(c), c[1], c[2][1] if len(c) > 2 else [])

    def use(self, c: Children) -> tree.Use:
        return tree.Use(_span(c), self.string(c[1:]))

    def rule(self, c: Children) -> tree.Rule:
        variables = [] if isinstance(c[3], Token) else c[3]
        names = _parameters([name for name, _ in variables])
        return tree.Rule(_span(c), str(c[1]), [(n, v[1]) for n, v in zip(names, variables)], c[-3], c[-1])

    def variables(self, c: Children) -> Children:
        return c[::2]

    def variable(self, c: Children) -> tuple[tree.Name, bool]:
        return _name(c[-1]), len(c) == 2

    def where(self, c: Children) -> tree.Where:
        _parameters([name for _, name, _ in c[2::2]])
        return tree.Where(_span(c), c[0], [(name, value) for _, name, value in c[2::2]])

    def binding(self, c: Children) -> tuple[Span, tree.Name, tree.Node]:
        return _span(c), _name(c[0]), c[2]

    def choice(self, c: Children) -> tree.Choice:
        return tree.Choice(_span(c), c[1], c[3], c[5])

    def function(self, c: Children) -> tree.Lambda:
        return tree.Lambda(_span(c), _parameters(c[0].items if isinstance(c[0], tree.Group) else c[:1]), c[2])

    def logic(self, c: Children) -> tree.Logic:
        return tree.Logic(_span(c), str(c[1]), c[::2])

    def denial_of(self, c: Children) -> tree.Logic:
        return tree.Logic(_span(c), "not", c[1:])

    def comparison(self, c: Children) -> tree.Comparison:
        return tree.Comparison(_span(c), c[::2], list(map(str, c[1::2])))

    def interval(self, c: Children) -> tree.Range:
        return tree.Range(_span(c), c[0], c[2])

    def addition(self, c: Children) -> tree.Sum:
        return tree.Sum(_span(c), list(map(_signed, ["+", *map(str, c[1::2])], c[::2])))

    def sign(self, c: Children) -> tree.Sum:
        return tree.Sum(_span(c), [_signed(str(c[0]), c[1])])

    def dot(self, c: Children) -> tree.DotProduct:
        return tree.DotProduct(_span(c), c[::2])

    def negation(self, c: Children) -> tree.Negation:
        return tree.Negation(_span(c), c[1])

    def multiplication(self, c: Children) -> tree.Product:
        before = [str(item) if isinstance(item, Token) else "" for item in [None, *c]]
        factors = [(operator, item) for operator, item in zip(before, c) if not isinstance(item, Token)]
        for a, b in pairwise(c):
            if isinstance(a, tree.Number) and isinstance(b, tree.Number):
                first, second = shortened(a.digits, 30), shortened(b.digits, 30)
                hint = f"write {first}*{second}  or  {first}{second}  or, in a list, {first}, {second}"
                raise error_at(a.span.to(b.span), "two numbers stand side by side", hint)
        return tree.Product(_span(c), factors)

    def raised(self, c: Children) -> tree.Power:
        return tree.Power(_span(c), c[0], c[2])

    def dot_power(self, c: Children) -> tree.DotPower:
        return tree.DotPower(_span(c), c[0], c[2])

    def suffix(self, c: Children) -> tree.Suffix:
        if c[1] == "!" and isinstance(c[0], tree.Suffix) and c[0].operator == "!":
            raise error_at(
                _span(c),
                "there is no double factorial",
                "write (n!)!  or  prod(n - 2 k for k in 0..floor((n - 1)/2))",
            )
        return tree.Suffix(_span(c), c[0], "^<-1>" if c[1].type == "INVERSE" else str(c[1]))

    def subscript(self, c: Children) -> tree.Subscript:
        if not isinstance(c[0], tree.Name | tree.Group | tree.Call):
            raise error_at(_span(c), "a lower factorial needs brackets", f"write ({c[0].span.text})_…")
        return tree.Subscript(_span(c), c[0], c[2])

    def index(self, c: Children) -> tree.Index:
        return tree.Index(_span(c), c[0], c[2])

    def name(self, c: Children) -> tree.Name:
        return _name(c[0])

    def number(self, c: Children) -> tree.Number:
        mantissa, e, exponent = str(c[0]).lower().partition("e")
        if e:
            power = exponent.removeprefix("+")
            other = f"  or  {mantissa}*e {exponent[0]} {exponent[1:]}" if exponent[0] in "+-" else ""
            raise error_at(c[0].value, "numbers have no e notation", f"write {mantissa}*10^{power}{other}")
        return tree.Number(c[0].value, mantissa)

    def string(self, c: Children) -> tree.String:
        return tree.String(c[0].value, str(c[0])[1:-1])

    def call(self, c: Children) -> tree.Call:
        return tree.Call(_span(c), _name(c[0]), c[1])

    def list_of(self, c: Children) -> tree.List:
        return tree.List(_span(c), c[1] if len(c) == 3 else [])

    def comprehension(self, c: Children) -> tree.Comprehension:
        return tree.Comprehension(_span(c), c[1], c[2][1])

    def braces(self, c: Children) -> tree.Group:
        return tree.Group(_span(c), [c[1]])

    def group(self, c: Children) -> tree.Group:
        return tree.Group(_span(c), c[1] if len(c) == 3 else [])

    def generator(self, c: Children) -> tree.Group:
        return tree.Group(_span(c), [self.comprehension(c)])

    def items(self, c: Children) -> Children:
        return c[::2]

    def clauses(self, c: Children) -> tuple[Span, Children]:
        return _span(c), c

    def loop(self, c: Children) -> tree.Clause:
        return tree.Clause(_span(c), str(c[1]), c[3])

    def condition(self, c: Children) -> tree.Clause:
        return tree.Clause(_span(c), None, c[1])
