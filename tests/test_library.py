"""Laws, polynomial families and sequences, against SymPy and the OEIS."""

import pytest
import sympy
from support import fractions, run, same, symbolic
from sympy import Rational, oo, pi, sqrt, stats
from sympy.functions.combinatorial.numbers import stirling

x = sympy.Symbol("x")
HALF, THIRD = Rational(1, 2), Rational(1, 3)
ORDERS = range(1, 5)

DENSITIES = {
    "Exponential(3)": (stats.Exponential("X", 3), 0, oo),
    "Uniform(-1, 3)": (stats.Uniform("X", -1, 3), -1, 3),
    "Normal(1, 2)": (stats.Normal("X", 1, 2), -oo, oo),
    "Semicircle(3/2)": (stats.WignerSemicircle("X", 3), -3, 3),
    "Gamma(5/2, 3)": (stats.Gamma("X", Rational(5, 2), 3), 0, oo),
    "Beta(2, 7/2)": (stats.Beta("X", 2, Rational(7, 2)), 0, 1),
    "ChiSquared(3)": (stats.ChiSquared("X", 3), 0, oo),
    "Laplace(1, 2)": (stats.Laplace("X", 1, 2), -oo, 1, oo),
    "LogNormal(1, 1/2)": (stats.LogNormal("X", 1, HALF), 0, 10, oo),
    "Arcsine(-1, 3)": (stats.Arcsin("X", -1, 3), -1, 3),
    "MarchenkoPastur(4)": (sqrt((9 - x) * (x - 1)) / (2 * pi * x), 1, 9),
}


@pytest.mark.parametrize("law", DENSITIES)
def test_a_continuous_law_has_the_moments_of_its_density(law):
    import mpmath

    variable, *ends = DENSITIES[law]
    density = stats.density(variable)(x) if isinstance(variable, stats.rv.RandomSymbol) else variable
    function = sympy.lambdify(x, density, "mpmath")
    with mpmath.workdps(30):
        wanted = [float(mpmath.quad(lambda v, k=k: v**k * function(v), list(map(float, ends)))) for k in ORDERS]
    assert [float(m) for m in symbolic(f"moments({law}, 4)")] == pytest.approx(wanted, rel=1e-10, abs=1e-12)


MASSES = {
    "Poisson(3/2)": (lambda k: stats.density(stats.Poisson("X", Rational(3, 2)))(k), range(60)),
    "Bernoulli(1/3)": (stats.density(stats.Bernoulli("X", THIRD)), range(2)),
    "Binomial(5, 1/3)": (stats.density(stats.Binomial("X", 5, THIRD)), range(6)),
    "Geometric(1/3)": (stats.density(stats.Geometric("X", THIRD)), range(1, 200)),
    "NegativeBinomial(3, 1/3)": (lambda k: sympy.binomial(k + 2, k) * THIRD**3 * (1 - THIRD) ** k, range(200)),
    "Discrete([-1, 0, 5], [0.5, 1/3, 1/6])": ({-1: HALF, 0: THIRD, 5: Rational(1, 6)}.get, [-1, 0, 5]),
    "CompoundPoisson(3, Bernoulli(1/2))": (stats.density(stats.Poisson("X", Rational(3, 2))), range(60)),
}


@pytest.mark.parametrize("law", MASSES)
def test_a_discrete_law_has_the_moments_of_its_masses(law):
    mass, support = MASSES[law]
    masses = {k: float(mass(k)) for k in support}
    wanted = [sum(k**order * p for k, p in masses.items()) for order in ORDERS]
    assert fractions(f"moments({law}, 4)") == pytest.approx(wanted, rel=1e-12)


def monic(polynomial):
    return sympy.Poly(polynomial, x).monic().as_expr()


FAMILIES = {
    "appell(iota, x, n)": lambda n: sympy.bernoulli(n, x),
    "appell(from_egf(2/(exp(t) + 1), t), x, n)": lambda n: sympy.euler(n, x),
    "sheffer(epsilon, u, x, n)": lambda n: sympy.bell(n, x),
    "sheffer(-1 . beta . delta2, chi, x, n)": lambda n: sympy.hermite_prob(n, x),
    "sheffer(bar(u), bar(u), -x, n) / n!": lambda n: sympy.laguerre(n, x),
    "orthogonal(Normal(0, 1), x, n)": lambda n: sympy.hermite_prob(n, x),
    "orthogonal(Uniform(-1, 1), x, n)": lambda n: monic(sympy.legendre(n, x)),
    "orthogonal(Arcsine(-1, 1), x, n)": lambda n: monic(sympy.chebyshevt(n, x)),
    "orthogonal(Semicircle(1/2), x, n)": lambda n: monic(sympy.chebyshevu(n, x)),
    "orthogonal(Gamma(a + 1, 1), x, n)": lambda n: monic(sympy.assoc_laguerre(n, sympy.Symbol("a"), x)),
    "orthogonal(2 Beta(3, 2) - 1, x, n)": lambda n: monic(sympy.jacobi(n, 1, 2, x)),
}


@pytest.mark.parametrize("family", FAMILIES)
def test_polynomial_family(family):
    assert same(symbolic(f"[{family} for n in 0..6]"), [FAMILIES[family](n) for n in range(7)])


@pytest.mark.parametrize(
    "law", ["alpha", "Poisson(x)", "Bernoulli(x)", "Exponential(x)", "from_moments([0, 0, x, 0, 1, 2])"]
)
def test_hankel_is_the_determinant(law):
    moments = [1, *symbolic(f"moments({law}, 6)")]
    wanted = [sympy.Matrix(n + 1, n + 1, lambda i, j: moments[i + j]).det(method="berkowitz") for n in range(4)]
    assert same(symbolic(f"[hankel({law}, n) for n in 0..3]"), wanted)


def test_generic_orthogonal_polynomials_are_orthogonal():
    source = "P = orthogonal(alpha, x, 3); [sum(coeff(P, x, k) a_(k + j) for k in 0..3) for j in 0..2]"
    assert run(source) == "[0, 0, 0]"


def test_a_law_with_two_atoms_has_polynomials_up_to_degree_2():
    assert run("orthogonal(Bernoulli(p), x, 2)") == "x^2 - x"


# Terms from the OEIS.
SEQUENCES = {
    "A099947": ("cumulants(Poisson(1), 10, free)", [1, 1, 1, 2, 6, 21, 85, 385, 1907, 10205]),
    "A074664": ("cumulants(beta, 9, boolean)", [1, 1, 2, 6, 22, 92, 426, 2146, 11624]),
    "A003319": ("cumulants(bar(u), 8, boolean)", [1, 1, 3, 13, 71, 461, 3447, 29093]),
    "A075834": ("cumulants(Exponential(1), 8, free)", [1, 1, 2, 7, 34, 206, 1476, 12123]),
    "A000699": ("[cumulant(Normal(0, 1), 2 n, free) for n in 1..7]", [1, 1, 4, 27, 248, 2830, 38232]),
    "A001187": ("cumulants(from_moments(n -> 2^binomial(n, 2)), 7)", [1, 1, 4, 38, 728, 26704, 1866256]),
    "A000670": ("moments(bar(u) . beta, 7)", [1, 3, 13, 75, 541, 4683, 47293]),
    "A000296": ("central_moments(Poisson(1), 8)", [0, 1, 1, 4, 11, 41, 162, 715]),
    "A000169": ("moments(D(-1)^<-1>, 6)", [1, 2, 9, 64, 625, 7776]),
    "A001006": ("moments(1 + Semicircle(1), 8)", [1, 2, 4, 9, 21, 51, 127, 323]),
}


@pytest.mark.parametrize("name", SEQUENCES)
def test_published_sequence(name):
    source, terms = SEQUENCES[name]
    assert fractions(source) == terms


def test_long_sequences_are_not_cut_short():
    assert fractions("moments(beta, 150)") == [sympy.bell(n) for n in range(1, 151)]
    assert fractions("moments(MarchenkoPastur(1), 300)") == [sympy.catalan(n) for n in range(1, 301)]
    fuss = [sympy.binomial(3 * n, n) / (2 * n + 1) for n in range(1, 61)]
    assert fractions("moments(free_multiply(varsigma, varsigma), 60)") == fuss


def test_stirling_numbers():
    for kind in (1, 2):
        wanted = [stirling(9, k, kind=kind, signed=kind == 1) for k in range(11)]
        assert fractions(f"[stirling{kind}(9, k) for k in 0..10]") == wanted
