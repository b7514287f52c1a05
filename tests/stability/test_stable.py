import pickle
from itertools import product

import numpy
import pytest
import sympy
from flint import fmpq

import exactop as xo
from exactop.fields.working_precision import working_precision
from exactop.stability import schur_cohn as schur
from exactop.stability.slices import Grid
from exactop.stability.stability_test import torus_resultants
from exactop.stability.stability_test import zero_search as zeros
from exactop.stability.stability_test.positivity_margin import MarginTest, margin_test
from tests.stability.cases import circle, evaluate, published, random_polynomial


@working_precision(1000)
def assert_is_zero_in_bidisk(result):
    z, w = (coordinate.enclose(1000) for coordinate in result.zero)
    terms = result.p.terms().items()
    value = sum(c[0, 0].enclose(1000) * z**i * w**j for (i, j), c in terms)
    assert abs(value) < 1e-9 or not terms
    for exact, ball in zip(result.zero, (z, w), strict=True):
        assert (1 - exact.abs2()).sign() >= 0 if exact.field.exact else abs(ball) < 1


def test_published_instances_of_degree_1_1():
    for case in published("shklyar-degree-1-1")["recomputed"]["instances_chosen_here"]:
        result = xo.stable(case["p"])
        assert result.stable is case["stable"]
        if not result:
            assert_is_zero_in_bidisk(result)


def test_agrees_with_shklyars_criterion_on_its_boundary_too():
    steps = [fmpq(k, 4) for k in (-3, -1, 0, 2, 3)]
    for a, b, c in product(steps, repeat=3):
        expected = min(1 - a - b - c, 1 - a + b + c, 1 + a - b + c, 1 + a + b - c) > 0
        assert xo.stable({(0, 0): 1, (1, 0): -a, (0, 1): -b, (1, 1): -c}).stable is expected


@pytest.mark.parametrize("p", published("single-torus-zero")["input"]["p"])
def test_a_single_touching_zero_is_found_wherever_it_is_turned_to(p):
    assert xo.stable(p).zero == (1, 1)
    for a, b in [("(3+4*I)/5", "(5-12*I)/13"), ("exp(I*pi/3)", "exp(2*I*pi/7)")]:
        turned = p.replace("z", f"(z/({a}))").replace("w", f"(w/({b}))")
        assert xo.stable(turned).zero == (xo.scalar(a), xo.scalar(b))
        assert xo.stable(turned.replace("z", "(0.999*z)").replace("w", "(0.999*w)")).stable


@pytest.mark.parametrize("margin", ["10^-12", "10^-100"])
def test_a_narrow_margin_decides_away_from_the_real_slices(margin):
    p = "2 - z*(3+4*I)/5 - w^2*(5+12*I)/13"
    assert xo.stable(f"{p} + {margin}").stable
    result = xo.stable(f"{p} - {margin}")
    assert result.stable is False
    assert_is_zero_in_bidisk(result)


def test_a_touching_zero_of_high_degree_is_exact():
    result = xo.stable("2 - z^3*(3+4*I)/5 - I*z*w^2")
    z, w = result.zero
    assert z**3 == xo.scalar("(3-4*I)/5")
    assert result.p(z, w).is_zero()
    printed = [complex(sympy.N(coordinate.to_sympy(), 20)) for coordinate in result.witness]
    assert printed == pytest.approx([complex(z), complex(w)])


@pytest.mark.parametrize(
    "p",
    [
        "0",
        "z*w",
        "(1 - z*w)*(3 + z)",
        "(z - w)*(3 + z + w)",
        "(2 + z)*(1 + 2*z)*(5 + w)",
        "(1 + z + z^2)^2*(3 + w)",
        "1 + w + w^2 + w^3 + w^4",
        "(1 + z + 3*z^2 + z^3)^2",
        "1 + sqrt(2) - z - sqrt(2)*I*w",
        "1 + 2^(1/3) + I*z + 2^(1/3)*w*(3 + 4*I)/5",
        "4.1 + pi*z + w",
        "1 + z + 3*I*z^40",
    ],
)
def test_degenerate_and_irrational_cases_come_with_a_zero(p):
    result = xo.stable(p)
    assert (result.stable, result.status) == (False, 1)
    assert_is_zero_in_bidisk(result)


@pytest.mark.parametrize(
    "p", ["5", "2 + z^3", "I + w/2", "(3 + z + w)^3", "2.415 - z - sqrt(2)*I*w", "(2+z)*(2+w)"]
)
def test_stable_cases(p):
    assert xo.stable(p).facts() == {"stable": True, "known": "exact"}


def test_agrees_with_roots_on_a_grid_wherever_the_grid_is_clear():
    verdicts = set()
    for seed in range(14):
        p = random_polynomial((2, 3), seed, constant=14 + seed % 8)
        table = numpy.array(
            [[complex(p.coefficient(i, j)[0, 0]) for j in range(4)] for i in range(3)]
        )
        slices = [table[:, 0], *(z ** numpy.arange(3) @ table for z in circle(200))]
        least = min(abs(numpy.roots(q[::-1])).min() for q in slices)
        if abs(least - 1) > 0.005:
            result = xo.stable(p)
            assert result.stable == (least > 1)
            verdicts.add(result.stable)
            if not result:
                assert_is_zero_in_bidisk(result)
    assert verdicts == {True, False}


def test_degree_8_8():
    assert xo.stable(random_polynomial((8, 8), 1, real=True)).stable
    assert_is_zero_in_bidisk(xo.stable(random_polynomial((8, 8), 1, constant=35, real=True)))


@pytest.mark.parametrize(("constant", "stable"), [(45, False), (55, True)])
def test_degree_8_8_over_two_square_roots(constant, stable):
    p = random_polynomial((8, 8), 1, constant) + xo.polynomial("sqrt(2)*z + sqrt(3)*w")
    result = xo.stable(p)
    assert (result.stable, result.known) == (stable, "exact")
    if stable:
        assert abs(evaluate(p, circle(300)[:, None], circle(300))).min() > 1
    else:
        assert_is_zero_in_bidisk(result)


def test_a_field_of_degree_64():
    rest = "sqrt(2)*z + sqrt(3)*w + sqrt(5)*z*w + sqrt(7)*z^2 + sqrt(11)*w^2 + sqrt(13)*z^2*w"
    assert xo.stable(f"16 + {rest}").stable


@pytest.mark.parametrize("turn", ["1", "(3 + 4*I)/5", "exp(2*I*pi/7)"])
def test_the_quick_proof_passes_a_narrow_dip_but_no_zero(turn):
    p = xo.polynomial(f"1 + sqrt(2) - {turn}*z - sqrt(2)*I*z*w^2")
    margin = xo.scalar("10^-6")
    assert margin_test(p + xo.scalar("1/10"), squared=True).is_positive
    assert not margin_test(p, squared=True).is_positive
    assert not margin_test(p - margin, squared=True).is_positive
    f = xo.polynomial(f"2*sqrt(2) + sqrt(2)/2*({turn}*z + 1/({turn}*z) + z*w + 1/(z*w))")
    assert margin_test(f + margin).is_positive
    assert not margin_test(f).is_positive
    assert not margin_test(f - margin).is_positive


@pytest.mark.parametrize(("margin", "stable"), [("1", True), ("0", False), ("-10^-9", False)])
def test_the_resultants_alone_decide_over_a_number_field(monkeypatch, margin, stable):
    monkeypatch.setattr(zeros, "margin_test", lambda *_, **__: MarginTest(False))
    p = f"1 + sqrt(2) + {margin} - z*(20 + 21*I)/29 - sqrt(2)*w*(3 + 4*I)/5"
    assert xo.stable(p).stable is stable


def test_schurs_steps_on_enclosures_agree_with_the_roots():
    verdicts = set()
    for seed in range(40):
        p = random_polynomial((5, 0), seed, constant=complex(seed % 5, 6))
        q = [p.coefficient(k, 0)[0, 0] for k in range(6)]
        least = abs(numpy.roots([complex(c) for c in reversed(q)])).min()
        if abs(least - 1) > 1e-6:
            assert schur.is_stable_by_balls(q) == (least > 1)
            verdicts.add(least > 1)
    assert verdicts == {True, False}


def test_high_degrees():
    assert xo.stable("(3 + z)^100").stable
    assert xo.stable("3 - z^60 - I*w^60").stable
    assert xo.stable("(1 + z)^300").zero == (-1, 0)


def test_a_matrix_is_stable_when_its_determinant_is():
    assert xo.stable([[2, "z"], ["z*w", 1]]).stable
    z, _ = xo.stable([["1 + z", 2], ["z", 1]]).zero
    assert z == 1
    assert xo.stable(sympy.Matrix([[1, sympy.Symbol("z")], [1, sympy.Symbol("z")]])).zero == (0, 0)


def test_transcendental_coefficients_are_certified_or_left_open():
    assert xo.stable("4.2 + pi*z + w").facts() == {"stable": True, "known": "certified"}
    assert xo.stable("1 + pi + pi*z + w").status == 3


def test_symbols_are_never_folded_into_yes_or_no():
    result = xo.stable("1 + a*z")
    assert (result.stable, result.status, result.facts()["known"]) == (None, 3, "proved")
    with pytest.raises(xo.UndecidedError, match="region of a"):
        bool(result)


@pytest.mark.parametrize(
    ("p", "message"),
    [("1 + z + 1/z", r"z\^-1"), ([[1, "z"]], "square"), ("sqrt(z)", "not a polynomial")],
)
def test_bad_input(p, message):
    with pytest.raises(xo.InputError, match=message):
        xo.stable(p)


def test_an_enclosure_has_the_digits_asked_for_and_pickles():
    result = pickle.loads(pickle.dumps(xo.stable("1 + z + 3*z^2 + z^3", digits=60)))
    assert result.zero[0].enclose(400).rad() < 1e-60
    assert abs(evaluate(result.p, complex(result.zero[0]), 0)) < 1e-14


@pytest.mark.parametrize(
    ("roots", "outer"),
    [
        ([1, 1, 1], True),
        ([1, "I", 2], True),
        ([2, "1/2"], False),
        ([1, 2, "1/2"], False),
        ([2, "I/2"], False),
    ],
)
def test_zeros_on_the_circle_leave_a_polynomial_outer(roots, outer):
    p = xo.polynomial("*".join(f"(z - {root})" for root in roots))
    q = [p.coefficient(k, 0)[0, 0] for k in range(len(roots) + 1)]
    assert schur.is_outer(q) is outer
    assert not schur.is_stable(q)


@pytest.mark.parametrize("variable", [0, 1])
@pytest.mark.parametrize(
    "p",
    [
        "3 + z - 2*w + 5*z^2*w^3",
        "1 + z + w - z*w^2 + 4*z^3",
        "2 + I*z - w^2 + (1 + 2*I)*z^3*w",
        "2 + sqrt(2)*z - w^2 + z*w",
        "1 + z*w",
        "z + w",
    ],
)
def test_the_interpolated_resultant_is_the_one_that_flint_expands(p, variable):
    curves = torus_resultants.PlaneCurves.of(Grid.of(xo.polynomial(p)))
    for pair in (curves, curves.with_vertical_tangents()):
        expected = pair.first.resultant(pair.second, variable) % pair.minimal
        found = torus_resultants._resultant(pair.first, pair.second, variable, pair.minimal)
        assert found == expected
