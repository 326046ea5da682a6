"""Properties of random umbral expressions. Expected values come from the brute-force reference."""

import reference as ref
from expressions import add, at_reference_point, dot, multiply, powers, umbrae
from hypothesis import assume, given
from hypothesis import strategies as st
from support import run, values

from umbrallang import UmbralError
from umbrallang._render import rendered
from umbrallang._terms.values import Line


def source_and_value(case):
    front, base, n = case
    wanted = ref.expectation(ref.multiply(front.meaning, ref.power(base.meaning, n)))
    return f"E[{front.text} * {base.text}^{n}]", wanted


def moments_of(p):
    return [ref.moment(p.meaning, k) for k in range(1, 6 // p.degree + 1)]


@given(powers())
def test_evaluation_agrees_with_brute_force(case):
    source, wanted = source_and_value(case)
    assert at_reference_point(*values(source)) == wanted


@given(umbrae)
def test_whole_sequences_agree_with_brute_force(p):
    wanted = moments_of(p)
    [found] = values(f"moments({p.text}, {len(wanted)})")
    assert list(map(at_reference_point, found)) == wanted


@given(powers())
def test_numeric_umbrae_agree_with_brute_force(case):
    """Numbers take the series kernel where generic moments take the partition kernel."""
    source, wanted = source_and_value(case)
    lists = [[str(ref.generic_moment(stem, k)) for k in range(1, 9)] for stem in "ag"]
    given_ = "alpha = from_moments([{}]); gamma = from_moments([{}]); x = 5/3".format(*map(", ".join, lists))
    assert run(f"{given_}; {source}") == str(wanted)


@given(powers())
def test_values_are_the_same_without_the_short_cuts(case):
    source, _ = source_and_value(case)
    assert run(source, disabled=["abel", "composition"]) == run(source)


@given(powers(), st.sampled_from(["text", "unicode"]))
def test_scalars_read_back(case, format):
    source, _ = source_and_value(case)
    assert values(run(source, format)) == values(source)


@given(umbrae, st.sampled_from(["text", "unicode"]))
def test_umbrae_read_back(p, format):
    assert values(run(p.text, format)) == values(p.text)


@given(powers(), st.sampled_from([(), ("abel",), ("abel", "composition")]), st.sampled_from(["text", "unicode"]))
def test_every_step_of_a_derivation_keeps_the_value(case, disabled, format):
    source, wanted = source_and_value(case)
    [derivation] = values(f"explain {source}", disabled)
    assert at_reference_point(*values(derivation.source)) == wanted
    for line in (part for part in derivation.parts if isinstance(part, Line)):
        assert at_reference_point(*values(rendered(line.term, format))) == wanted, line.rule


@given(powers(), st.sampled_from([(), ("abel",)]))
def test_a_symbolic_formula_gives_the_value_at_each_order(case, disabled):
    front, base, _ = case
    source = f"E[{front.text} * {base.text}^(i - 1)]"
    printed = run(source, disabled=disabled)
    for i in range(1, 5 // base.degree + 2):
        _, wanted = source_and_value((front, base, i - 1))
        found = values(f"F = {source}; F where i = {i}; ({printed}) where i = {i}", disabled)
        assert list(map(at_reference_point, found)) == [wanted, wanted]


@given(umbrae)
def test_a_symbolic_moment_is_right_from_order_1_and_never_wrong_at_0(p):
    for i, wanted in enumerate(moments_of(p), 1):
        assert at_reference_point(*values(f"F = E[{p.text}^i]; F where i = {i}")) == wanted
    try:
        assert run(f"F = E[{p.text}^i]; F where i = 0") == "1"
    except UmbralError as error:
        assert "non-negative" in error.message or error.message == "division by zero"


repeated = st.builds(lambda join, p, q: join(p, dot(q, p)), st.sampled_from([add, multiply]), umbrae, umbrae).filter(
    lambda p: p.degree <= 3
)


@given(umbrae | repeated)
def test_every_step_of_simplify_keeps_the_moments(p):
    wanted = moments_of(p)[:4]
    [derivation] = values(f"explain simplify({p.text})")
    for term in [*(part.term for part in derivation.parts if isinstance(part, Line)), derivation.value]:
        [found] = values(f"moments({rendered(term)}, {len(wanted)})")
        assert list(map(at_reference_point, found)) == wanted, rendered(term)


@given(umbrae | repeated)
def test_simplify_is_idempotent(p):
    once, twice = values(f"simplify({p.text}); simplify(simplify({p.text}))")
    assert once == twice


@given(umbrae, umbrae)
def test_umbrae_that_differ_are_never_similar(p, q):
    assume(moments_of(p)[:3] != moments_of(q)[:3])
    assert run(f"{p.text} === {q.text}") == "false"
