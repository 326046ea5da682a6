"""The calculus by brute force, from its definitions. It shares no code with the package.

A polynomial is a frozenset of (monomial, coefficient); a monomial is a frozenset of (atom, power);
an atom is a tuple. Generic umbrae have the fixed rational moments of `generic_moment`.
"""

from collections import Counter
from fractions import Fraction
from functools import cache, reduce
from itertools import combinations
from math import comb, factorial, prod


def generic_moment(stem, order):
    return Fraction((order * order * 7 + ord(stem) * 3) % 11 + 1, order % 3 + 1) * (-1) ** (order // 2)


def polynomial(terms):
    collected = Counter()
    for monomial, coefficient in terms:
        collected[monomial] += coefficient
    return frozenset((monomial, c) for monomial, c in collected.items() if c)


def number(value):
    return polynomial([(frozenset(), Fraction(value))])


def atom(*term):
    return polynomial([(frozenset([(term, 1)]), Fraction(1))])


def add(*summands):
    return polynomial(term for summand in summands for term in summand)


def multiply(p, q):
    return polynomial((frozenset((Counter(dict(a)) + Counter(dict(b))).items()), c * d) for a, c in p for b, d in q)


@cache
def power(p, n):
    return multiply(power(p, n - 1), p) if n else number(1)


def falling(p, n):
    return reduce(multiply, (add(p, number(-k)) for k in range(n)), number(1))


def lone_atom(p):
    match [(list(monomial), c) for monomial, c in p]:
        case [([(term, 1)], 1)]:
            return term
    return (None,)


def dot(p, q):
    return atom("dot", *(link for r in (p, q) for link in (lone_atom(r)[1:] if lone_atom(r)[0] == "dot" else [r])))


def prime(p):
    term = lone_atom(p)
    return atom("prime", term[1], term[2] + 1) if term[0] == "prime" else atom("prime", p, 1)


def expectation(p):
    return sum((c * prod(atom_moment(a, k) for a, k in monomial) for monomial, c in p), Fraction(0))


@cache
def moment(p, n):
    return expectation(power(p, n))


@cache
def set_partitions(n):
    if n == 0:
        return [()]
    return [
        (*blocks[:k], (*block, n), *blocks[k + 1 :])
        for blocks in set_partitions(n - 1)
        for k, block in enumerate((*blocks, ()))
    ]


@cache
def block_sizes(n):
    """How many set partitions there are of each shape."""
    return Counter(tuple(sorted(map(len, blocks))) for blocks in set_partitions(n))


def is_interval(blocks):
    return all(block[-1] - block[0] == len(block) - 1 for block in blocks)


def is_non_crossing(blocks):
    pairs = [(k, pair) for k, block in enumerate(blocks) for pair in combinations(block, 2)]
    return not any(j != k and a < c < b < d for j, (a, b) in pairs for k, (c, d) in pairs)


@cache
def weighted_partitions(n, kind):
    """A monotone weight is the share of the orderings of the blocks in which inner blocks come later."""
    allowed = {"classical": lambda _: True, "boolean": is_interval}.get(kind, is_non_crossing)

    def weight(blocks):
        nested = (sum(outer[0] <= inner[0] and inner[-1] <= outer[-1] for inner in blocks) for outer in blocks)
        return Fraction(1, prod(nested)) if kind == "monotone" else 1

    return [(weight(blocks), list(map(len, blocks))) for blocks in set_partitions(n) if allowed(blocks)]


def moments_from(cumulants, kind):
    return [
        sum(w * prod(cumulants[size - 1] for size in sizes) for w, sizes in weighted_partitions(n, kind))
        for n in range(1, len(cumulants) + 1)
    ]


def cumulants_from(moments, kind):
    cumulants = []
    for value in moments:
        cumulants.append(value - moments_from([*cumulants, 0], kind)[-1])
    return cumulants


def free_product_moments(first, second):
    """Σ κ_π(X) m_K(π)(Y) over non-crossing π, with the Kreweras complement K(π) from π⁻¹ ∘ (1 2 … n)."""
    cumulants, result = cumulants_from(first, "free"), []
    for n in range(1, len(first) + 1):
        result.append(0)
        for blocks in filter(is_non_crossing, set_partitions(n)):
            before = {x: block[k - 1] for block in blocks for k, x in enumerate(block)}
            left, term = set(range(1, n + 1)), prod(cumulants[len(block) - 1] for block in blocks)
            while left:
                x, size = min(left), 0
                while x in left:
                    left.remove(x)
                    x, size = before[x % n + 1], size + 1
                term *= second[size - 1]
            result[-1] += term
    return result


@cache
def atom_moment(term, n):
    if n == 0:
        return Fraction(1)
    match term:
        case ("generic", stem):
            return generic_moment(stem, n)
        case ("u" | "epsilon" | "chi" | "delta2" as name,):
            return Fraction({"u": True, "epsilon": False, "chi": n == 1, "delta2": n == 2}[name])
        case ("beta",):
            return Fraction(len(set_partitions(n)))
        case ("varsigma",):
            return Fraction(sum(map(is_non_crossing, set_partitions(n))))
        case ("iota",):
            return -sum(comb(n + 1, k) * atom_moment(term, k) for k in range(n)) / (n + 1)
        case ("prime", p, _):
            return moment(p, n)
        case ("bar", p):
            return moment(p, n) * factorial(n)
        case ("unbar", p):
            return moment(p, n) / factorial(n)
        case ("D", p):
            return n * moment(p, n - 1)
        case ("dot-power", p, count):
            return moment(reduce(multiply, copies(p, count), number(1)), n)
        case ("cumulants", p, kind):
            return cumulants_from([moment(p, k) for k in range(1, n + 1)], kind)[-1]
        case ("inverse", p):  # solves Σ b_ν a_π = [n = 1] over set partitions π for b_n
            others = [(sizes, count) for sizes, count in block_sizes(n).items() if len(sizes) < n]
            known = sum(c * atom_moment(term, len(s)) * prod(moment(p, k) for k in s) for s, c in others)
            return ((n == 1) - known) / moment(p, 1) ** n
        case ("dot", first, *rest):
            inner = reduce(dot, rest)
            for count in range(4):
                if first == number(count):
                    return moment(add(*copies(inner, count)), n)
            return sum(
                count * expectation(falling(first, len(sizes))) * prod(moment(inner, k) for k in sizes)
                for sizes, count in block_sizes(n).items()
            )
    raise ValueError(term)


def copies(p, count):
    return [atom("prime", p, f"copy {k}") for k in range(count)]
