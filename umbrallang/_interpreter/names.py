"""What a name means when nobody has defined it, and what to suggest when it means nothing."""

from __future__ import annotations

from collections.abc import Iterable

from .._alphabet import GREEK
from .._errors import UmbralError, nearest, shortened
from .._scalars import Symbol
from .._terms.atoms import SPECIAL, Generic

GENERIC = {
    name: Generic(name, stem)
    for name, stem in (("alpha", "a"), ("gamma", "g"), ("delta", "d"), ("kappa", "k"), ("eta", "h"))
}
STEMS = frozenset(atom.stem for atom in GENERIC.values())
_UMBRAE = {*GENERIC, *(atom.name for atom in SPECIAL)}
_LONGEST_INDEX = 18
#: What to write for names that other systems have.
_ELSEWHERE = {
    "mean expectation": "the mean is E[X]",
    "var variance std skewness kurtosis": "use cumulant(X, n): the variance is cumulant(X, 2)",
    "cov covariance": "the covariance is E[X Y] - E[X] E[Y]",
    "gaussian": "the normal law is Normal(mu, sigma)",
    "ln": "the natural logarithm is log(x)",
    "factorial": "the factorial is n!",
    "range": "a range is 1..n",
    "expand": "scalars are always expanded",
    "subs substitute": "write EXPR where x = 1",
    "mgf series": "egf(X, t, n) is the moment generating function, to degree n",
    "help quit exit": "the REPL's commands start with a colon: :help and :quit",
}


def is_scalar_letter(name: str) -> bool:
    return (name in GREEK or (len(name) == 1 and "a" <= name <= "z")) and name not in _UMBRAE


def numbered(name: str) -> tuple[str, int] | None:
    """("a", 3) for a_3."""
    stem, _, index = name.rpartition("_")
    return (stem, int(index)) if stem and index.isascii() and index.isdigit() and len(index) <= _LONGEST_INDEX else None


def symbol_named(name: str) -> Symbol:
    stem, index = numbered(name) or (name, None)
    return Symbol(stem, index, None)


def unknown(name: str, known: Iterable[str]) -> UmbralError:
    stem, _, index = name.rpartition("_")
    shown = shortened(name, 60)
    declare = f"to make it a new name, write `umbra {shown}` or `scalar {shown}`"
    hints = [declare]
    if advice := next((text for words, text in _ELSEWHERE.items() if name.lower() in words.split()), None):
        hints = [advice]
    elif stem in _UMBRAE:
        moment = f"{GENERIC[stem].stem}_{index}" if stem in GENERIC else f"E[{stem}^{index}]"
        hints = [f"write {moment} for the moment, or ({stem})_{index} for the lower factorial", declare]
        if stem in ("kappa", "eta") and not is_scalar_letter(index) and not index.isdigit():
            kind = ", boolean" if stem == "eta" else ""
            hints = [f"the paper's {name} is cumulant_umbra({index}{kind})"]
        if index == "D":
            hints = [f"the derivative umbra is D({stem})"]
    elif is_scalar_letter(stem) and is_scalar_letter(index):
        hints = [f"give {index} a value, or write {stem}_({index})"]
    elif len(name) > 2 and (near := nearest(name, [*known, *GREEK])):
        hints = [f"did you mean {near}?", declare]
    elif len(name) == 2 and is_scalar_letter(name[0]) and name[1].isdigit():
        hints = [f"write {name[0]}_{name[1]} for a subscript, or {name[0]}^{name[1]} for a power", declare]
    elif len(name) == 2 and all(map(is_scalar_letter, name)):
        hints = [f"a product needs a space: {name[0]} {name[1]}", declare]
    return UmbralError(f"unknown name {shown}", *hints)
