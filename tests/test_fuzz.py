"""Seeded fuzz: any text ends in values or in the language's own error, and a value's text reads back.

EXAMPLES=20000 makes it a long run.
"""

import os
import random
import re

import pytest
from support import ROOT, values

from umbrallang import UmbralError
from umbrallang._interpreter import library
from umbrallang._limits import Limits, applied
from umbrallang._render import rendered
from umbrallang._scalars import Scalar
from umbrallang._syntax.parser import KEYWORDS

ROUNDS = 10 * int(os.environ.get("EXAMPLES", "120"))
SMALL = Limits(order=12, terms=400, digits=300, size=20_000, length=60, nesting=30, recursion=20)
SIGNS = [
    *re.findall(r"\S+", '( ) [ ] { } , ; . .. + - * / ^ ^. ^<-1> ! _ = == != < ~= === -> => : # "'),
    *"'\n²₃χᾱ−·√\\",
]
ATOMS = "0 1 2 3 0.5 x n i k a_1 a_i c_2 alpha gamma beta chi u epsilon iota free monotone true pi".split()  # noqa: SIM905
ATOMS += ['"t"', "[]", "[1, x]", "(k -> k)", "(-1)", "(1/2)", "sqrt(2)", "(1..n)", "partitions(i)", "Poisson(x)"]
FUNCTIONS = [name for name in library.public_names() if "(" in library.entries()[name].usage]
FUNCTIONS = [name for name in FUNCTIONS if name not in ("plot", "read_sequence")]
TOKENS = [*SIGNS, *ATOMS, *FUNCTIONS, *(word for word in KEYWORDS if word != "use")]
FORMS = """({} + {})|({} - {})|({} {})|({} / {})|({} . {})|(-{} . {})|{}^{}|({})^.{}|({})^<-1>|({})'|({})!|({})_({})
|a_({})|E[{}]|E[({})^i]|E[({})^2]|[{}, {}]|({})[{}]|({} == {})|({} < {})|({} === {})|({} ~= {})|({} where x = {})
|({} where i = {})|({} where a_1 = {})|({} where alpha = {})|sum({} for k in {})|prod({} for k in 1..{})|(k -> {})
|sum({} len(k) for k in partitions({}))|(if {} == 1 then {} else {})|simplify({})|({}..{})""".replace("\n", "").split(
    "|"
)


def soup(rng):
    return rng.choice([" ", ""]).join(rng.choices(TOKENS, k=rng.randint(1, 9)))


def expression(rng, depth):
    if depth == 0 or rng.random() < 0.25:
        return rng.choice(ATOMS)
    form = rng.choice(FORMS)
    if rng.random() < 0.35:
        name = rng.choice(FUNCTIONS)
        count = library.entries()[name].usage.count(",") + 1
        form = f"{name}({', '.join(['{}'] * rng.choice([count, count, count - 1]))})"
    return form.format(*(expression(rng, rng.randrange(depth)) for _ in range(form.count("{}"))))


def well_formed(rng):
    start = rng.choice(["", "", "", "explain ", "assert ", f"rule r(n, scalar k): {expression(rng, 2)} => "])
    return start + expression(rng, 4) + (f"; simplify({expression(rng, 2)})" if start.startswith("rule") else "")


PROGRAMS = [
    re.findall(r"\w+|\S|\s", re.sub(r"(?m)^(#|plot|.*read_sequence).*\n", "", path.read_text("utf-8")))
    for path in sorted((ROOT / "examples").rglob("*.umb"))
]


def mutated(rng):
    tokens = list(rng.choice(PROGRAMS))
    for _ in range(rng.randint(1, 3)):
        at = rng.randrange(len(tokens))
        tokens[at : at + rng.randint(0, 2)] = rng.choices(rng.choice([TOKENS, tokens]), k=rng.randint(0, 2))
    return "".join(tokens)


def survive(source):
    """Whether it gave values."""
    try:
        found = values(source, limits=SMALL)
        with applied(Limits()):
            texts = [[rendered(value, format) for format in ("text", "unicode", "latex", "json")] for value in found]
    except UmbralError as error:
        assert str(error).startswith("error: ")
        return False
    for value, (text, unicode, *_) in zip(found, texts):
        if isinstance(value, Scalar) and not re.search("sum|prod|where|E\\[", text) and "\n" not in source:
            assert values(text) == values(unicode) == [value]
    return True


@pytest.mark.parametrize(("make", "rounds"), [(soup, ROUNDS), (well_formed, 2 * ROUNDS), (mutated, ROUNDS // 10)])
def test_fuzz(make, rounds):
    outcomes = set()
    for seed in range(rounds):
        source = make(random.Random(seed))
        try:
            outcomes.add(survive(source))
        except Exception as error:
            error.add_note(f"seed {seed}: {source!r}")
            raise
    assert outcomes == {True, False}
