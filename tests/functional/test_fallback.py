"""Algebraic and transcendental input, and long towers, through the API and the command line."""

import pickle
import random

import pytest
import sympy
from flint import fmpq

import exactop as xo
from exactop.printing.formula_text import text
from tests.cli.running import answer, run
from tests.oracle import Oracle, close, matrix_close, mp, number, vector_close
from tests.reference import example, index, published, toeplitz

TRANSCENDENTAL = {
    (0, 0): "pi",
    (1, 0): "sin(1)/2 + I/5",
    (2, 0): "exp(-2)",
    (0, 1): "1/3",
    (-1, 1): "exp(I)/7",
    (1, 1): "0",
    (-2, 1): "sqrt(2)*I/9",
    (2, 1): "cos(pi/7)/8",
}


def as_file(kind, table):
    return {kind: {f"{i},{j}": value for (i, j), value in table.items()}}


def generic_parameters(n, m):
    chance = random.Random(0)
    return {
        (i, j): f"({chance.randint(1, 3)} - {chance.randint(1, 3)}*I)/{chance.randint(20, 29)}"
        for i in range(-n, n + 1)
        for j in range(m + 1)
        if j or i > 0
    }


def test_the_polynomials_of_an_arc_are_the_published_ones():
    case = published("eos-arc")
    length = case["input"]["L"]
    functional = toeplitz(length, *(f"2*sin({k}*{length}/2)/{k}" for k in range(1, 6)))
    assert functional.known == "certified"
    for point in ("0", "1/10"):
        values = [float(functional.level(n, 0).Phi(point, 1)[0, 0]) for n in range(6)]
        expected = map(float, case["expected"][f"phi_n({point}), n=0..5"])
        assert values == pytest.approx(list(expected), rel=1e-5)


def test_transcendental_moments_agree_with_the_definitions():
    level, oracle = xo.Functional.from_moments(TRANSCENDENTAL).level(2, 1), Oracle(TRANSCENDENTAL)
    phi, tilde, below = oracle.Phi(2, 1), oracle.Phit(2, 1), oracle.Phi(2, 0)
    assert vector_close(level.Phi, phi)
    assert matrix_close(level.I, oracle.inner(phi, tilde))
    assert matrix_close(level.Gamma, oracle.inner(below, phi))
    assert "+/-" not in repr(level)


def test_the_zeros_told_to_balls_are_those_of_exact_numbers():
    moments = {index(key): c for key, c in example("complex_2x3")["moments"].items()}
    exact = xo.Functional.from_moments(moments).level(2, 3)
    scaled = {key: f"pi*({c})" for key, c in moments.items()}
    for name, matrix in xo.Functional.from_moments(scaled).level(2, 3).coefficients().items():
        for ours, theirs in zip(matrix.entries(), getattr(exact, name).entries(), strict=True):
            assert ours.is_zero() == theirs.is_zero()
            assert abs((ours - theirs).enclose(256)) < 1e-50


def test_every_result_says_that_it_fell_back():
    functional = xo.Functional.from_moments(TRANSCENDENTAL)
    for result in (
        functional,
        functional.positivity(),
        functional.level(1, 1),
        functional.parameters(),
        functional.extend((2, 1)),
        pickle.loads(pickle.dumps(functional)),
    ):
        assert result.known == "certified"
        assert result.fallback in repr(result)
        assert "transcendental" in result.fallback
    assert toeplitz(1, "cos(pi/7)").fallback is None


@pytest.mark.parametrize(
    ("shift", "verdict"),
    [("-1e-150", "positive_definite"), ("0", "positive_semidefinite"), ("1e-150", "indefinite")],
)
@pytest.mark.parametrize(("degree", "edge"), [(2, "sqrt(2)/2"), (5, "1/(2*cos(pi/7))")])
def test_algebraic_verdicts_at_the_edge_are_exact(degree, edge, shift, verdict):
    found = toeplitz(1, f"{edge} + {shift}", *[0] * (degree - 1)).positivity()
    assert (found.verdict, found.known) == (verdict, "exact")


def test_definiteness_needs_no_large_number_field():
    with xo.exactly():
        found = toeplitz(1, *(f"{p}^(1/5)/20" for p in (2, 3, 5, 7, 11))).positivity()
    assert (found.verdict, found.known) == ("positive_definite", "exact")


def test_point_masses_at_roots_of_unity_are_semidefinite():
    turns = [("1/7", "0"), ("2/7", "1/3"), ("1/2", "3/7"), ("2/3", "1/21")]
    masses = [(f"exp(2*pi*I*{s})", f"exp(2*pi*I*{t})", k + 1) for k, (s, t) in enumerate(turns)]
    found = xo.Functional.from_measure(masses, level=(2, 1)).positivity()
    assert (found.verdict, found.known, found.rank) == ("positive_semidefinite", "exact", 4)
    assert all(found.witness(z, w).is_zero() for z, w, _ in masses)


@pytest.mark.parametrize(
    "moments", [["1", "cos(1)", "cos(2) - 1e-150"], ["1", "cos(1)", "cos(2)", "1/2"]]
)
def test_a_printed_witness_against_balls_can_be_checked_alone(moments):
    source = as_file("moments", {(k, 0): c for k, c in enumerate(moments)})
    found = answer("check", source, status=1)
    assert (found["verdict"], found["known"]) == ("indefinite", "certified")
    p = sympy.Poly(sympy.sympify(found["witness"]), sympy.Symbol("z")).all_coeffs()
    c = [sympy.sympify(moment, rational=True) for moment in moments]
    form = sum(a * b * c[abs(i - j)] for i, a in enumerate(p) for j, b in enumerate(p))
    assert form.evalf(5, maxn=500) < 0


def test_a_singular_transcendental_matrix_is_undecided():
    source = as_file("moments", {(k, 0): f"cos({k})" for k in range(3)})
    assert answer("check", source, status=3)["verdict"] is None
    assert run("parameters", source).exit_code == 3


def test_digits_are_met_on_ill_conditioned_moments():
    """A mass at 1 and ε times Lebesgue measure give u[n,0] = 1/(n + ε)."""
    source = as_file("moments", {(0, 0): "pi*(1 + 1e-400)"} | {(k, 0): "pi" for k in (1, 2, 3)})
    found = answer("parameters", source, "--digits", "450")["parameters"]["3,0"]
    expected = xo.scalar("1/(3 + 1e-400)")
    assert abs((xo.scalar(found) - expected).as_rational()) <= fmpq(1, 10**450)


def test_mpmath_numbers_go_in_and_come_out():
    c = mp.mpc(1, 2) / 7
    assert close(toeplitz(1, c).level(1, 0).A[0, 0], mp.sqrt(1 - abs(c) ** 2))
    assert abs(xo.to_mpmath(toeplitz(1, c).parameters()[1, 0], 50) - mp.conj(c)) < 1e-49


def test_a_tower_within_the_limit_is_exact_and_one_past_it_agrees():
    parameters = generic_parameters(2, 1)
    exact = xo.Functional.from_parameters(parameters)
    with xo.limits(tower=2):
        balls = xo.Functional.from_parameters(parameters)
        assert "tower=2" in balls.fallback
    assert exact.known == "exact"
    assert all(close(balls.moments[key], number(c)) for key, c in exact.moments.items())


def test_a_long_tower_falls_back_and_gives_its_parameters_back():
    parameters = generic_parameters(3, 2)
    source = as_file("parameters", parameters)
    found = answer("moments", source, "--digits", "50")
    assert (found["known"], found["digits"]) == ("certified", 50)
    assert "tower=16" in found["fallback"]
    back = xo.Functional.from_moments(found["moments"]).parameters()
    assert all(close(back[key], number(u)) for key, u in parameters.items())


def test_numbers_that_outgrow_the_limit_fall_back():
    parameters = generic_parameters(2, 2)
    uhat = {key: parameters.pop(key) for key in list(parameters) if min(key) > 0}
    exact = xo.Functional.from_parameters(parameters, uhat)
    with xo.limits(growth=10):
        balls = xo.Functional.from_parameters(parameters, uhat)
        assert "growth=10" in balls.fallback
    assert exact.known == "exact"
    assert text(balls.moments[2, 2].rounded(40)) == text(exact.moments[2, 2].rounded(40))


def test_roots_that_cancel_do_not_count():
    functional = xo.random_functional((3, 2), seed=1)
    with xo.limits(tower=2, growth=1), xo.exactly():
        back = xo.Functional.from_parameters(dict(functional.parameters()))
        assert back.moments == functional.moments


@pytest.mark.parametrize(
    "source",
    [as_file("moments", TRANSCENDENTAL), as_file("parameters", generic_parameters(2, 1))],
)
def test_the_exact_option_refuses(source):
    result = run("moments", source, "--exact", "--limit", "tower=2")
    assert result.exit_code == 2
    assert "An exact answer was asked for" in result.output
    assert run("moments", source, "--limit", "tower=2").output.count("fell back") == 1


@pytest.mark.parametrize(("moment", "notices"), [("pi", 1), ("sqrt(10)", 0)])
def test_a_report_and_matrix_moments_tell_of_a_fallback_once(moment, notices):
    report = xo.report(xo.Functional.from_moments({(0, 0): moment, (1, 0): 1}), relations=False)
    for result in (report, xo.MatrixPolynomials([[[moment]], [[1]]])):
        assert str(result).count("fell back") == notices
