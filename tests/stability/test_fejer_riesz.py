import pickle

import pytest
import sympy
from hypothesis import given, settings
from hypothesis import strategies as st

import exactop as xo
from exactop.stability.fejer_riesz import factorisation
from exactop.stability.reading import trigonometric
from tests.stability.cases import circle, evaluate, published, random_polynomial


def assert_fits(result):
    z, w = circle(7)[:, None], circle(5)
    assert abs(evaluate(result.p, z, w)) ** 2 == pytest.approx(evaluate(result.f, z, w))


@settings(max_examples=12, deadline=None, derandomize=True, database=None)
@given(st.sampled_from([(1, 2), (3, 1), (2, 3), (0, 3), (4, 0)]), st.integers(0, 10**6))
def test_a_stable_complex_polynomial_comes_back_from_its_square(degree, seed):
    p = random_polynomial(degree, seed)
    result = xo.factor(p * p.conj())
    assert (result.factorable, result.known, result.status) == (True, "exact", 0)
    assert result.p == p


def test_degree_4_4():
    p = random_polynomial((4, 4), 5)
    assert xo.factor(p * p.conj()).p == p


@pytest.mark.parametrize(
    ("f", "p"),
    [
        ("4", "2"),
        ("3 + z + 1/z", "(1 + sqrt(5))/2 + (sqrt(5) - 1)/2*z"),
        ("2*Abs(3 + z + w)^2", "sqrt(2)*(3 + z + w)"),
        ("Abs(3 + z + w)^4", "(3 + z + w)^2"),
        ("Abs(2 + 10^-12 + z + I*w)^2", "2 + 10^-12 + z + I*w"),
        ("Abs(1 + 2*z)^2*Abs(3 + z + I*w)^2", "(2 + z)*(3 + z + I*w)"),
        ("Abs(3*I + sqrt(2)*z + w)^2", "3 - I*sqrt(2)*z - I*w"),
        ("Abs(3 + 2^(1/3)*z + w)^2", "3 + 2^(1/3)*z + w"),
        ("5 + 4*cos(1000*theta)", "2 + z^1000"),
        ("Abs(3 + I*z^12 + z^24*w^5)^2", "3 + I*z^12 + z^24*w^5"),
        ("5 + 4*sin(theta + 2*phi)", "2 - I*z*w^2"),
        ("5 + 4*cos(phi - pi/3)", "2 + exp(-I*pi/3)*w"),
    ],
)
def test_exact_factors(f, p):
    assert xo.factor(f).p == xo.polynomial(p)


def test_a_long_algebraic_number_is_printed_once():
    result = xo.factor("9 + cos(theta) + 2*cos(2*theta) + cos(3*theta)")
    p, alpha = (sympy.sympify(line.split(" = ")[1]) for line in repr(result).splitlines()[1:])
    assert repr(result).count("CRootOf") == 1
    at_one = p.subs({"alpha": alpha.evalf(40), "z": 1})
    assert float(at_one) ** 2 == pytest.approx(13)


def test_the_published_factor_in_one_variable():
    case = published("slicot-sb08nd")
    b0, b1, b2 = case["expected"]["B"]
    result = xo.factor(f"{b0} + {b1}*(z + 1/z) + {b2}*(z^2 + z^-2)")
    assert result.p == xo.polynomial(case["recomputed"]["exact"]["outer_factor"])


@pytest.mark.parametrize(
    "f",
    [
        "7 + 2*cos(theta) + 2*cos(2*theta)",
        "9 + cos(theta) + 2*cos(2*theta) + cos(3*theta)",
        "(3 + 2*cos(theta))*(4 + 2*sin(phi))",
    ],
)
def test_factors_in_larger_fields(f):
    result = xo.factor(f)
    assert result.known == "exact"
    assert result.p * result.p.conj() == result.f
    assert xo.stable(result.p).stable


@pytest.mark.parametrize(
    "f",
    [
        published("nearest-neighbour-no-factor")["input"]["f"],
        "Abs(1 + 3*w + z*w)^2",
        "Abs(3 + z + w)^2 + 10^-30",
        "Abs(3 + z + w)^2 + sqrt(2)*10^-1500",
        "3 + 2*cos(theta - phi)",
        "(5 + 2*cos(theta) + 2*cos(phi))^2",
    ],
)
def test_a_no_rests_on_a_ball_without_zero(f):
    result = pickle.loads(pickle.dumps(xo.factor(f)))
    assert (result.factorable, result.known, result.status) == (False, "certified", 1)
    assert not result.refutation.value.may_be_zero()


@pytest.mark.parametrize("f", ["5 + z + 1/z + w + 1/w", "Abs(3 + z + w)^2 + 10^-30"])
def test_a_no_agrees_with_theorem_7_3(f):
    functional = xo.spectral_moments((1, 1), f=f, digits=40).functional()
    assert xo.bernstein_szego(functional).holds is False


def test_the_witness_has_the_powers_of_the_given_variables():
    plain = xo.factor("5 + cos(theta) + cos(phi)").refutation
    sparse = xo.factor("5 + cos(30*theta) + cos(7*phi)").refutation
    assert sparse.exponents == (30 * plain.exponents[0], 7 * plain.exponents[1])


_DEGREE_4 = "9 + cos(T) + sin(T) + 2*sin(2*T) + 3*cos(3*T) + cos(4*T)"


def test_in_one_variable_a_factor_exists_even_without_an_exact_form():
    result = xo.factor(_DEGREE_4.replace("T", "theta"), digits=50)
    assert (result.factorable, result.known) == (True, "certified")
    assert result.p.coefficient(4, 0)[0, 0].enclose(300).rad() < 1e-50
    assert_fits(result)


def test_what_is_neither_proved_nor_refuted_is_numeric(monkeypatch):
    # The later stages fail too, and take seconds to do so.
    monkeypatch.setattr(factorisation, "STAGES", factorisation.STAGES[:1])
    result = xo.factor(f"({_DEGREE_4.replace('T', '(theta + phi)')})*Abs(3 + z + I*w)^2")
    assert (result.factorable, result.known, result.status) == (None, "numeric", 3)
    assert 0 < float(result.residual) < 1e-30
    assert_fits(result)


@pytest.mark.parametrize(
    "f",
    [
        "0",
        "-1",
        "4 + 2*cos(theta) + 2*cos(phi)",
        "Abs(1 + z + w)^2",
        "Abs(1 + z + w)^4",
        "Abs(1 + sqrt(2)*z + w)^4",
        "Abs(1 + z + w)^2 - 10^-40",
        "Abs(1 + I*z + w + z^2*w)^2",
        "(1 + 2*cos(theta))^2*(3 + cos(phi))",
        "(1/2 + cos(theta) + cos(phi))^2",
    ],
)
def test_a_point_shows_that_f_is_not_positive(f):
    result = xo.factor(f)
    z, w = result.point
    assert result.factorable is False
    assert "not strictly positive" in result.reason
    assert z.abs2() == w.abs2() == 1
    assert result.f(z, w)[0, 0] == result.flaw.value
    assert result.flaw.value.sign() <= 0


def test_just_above_a_touching_zero_f_is_positive():
    assert xo.factor("Abs(1 + z + w)^2 + 10^-40").flaw is None


def test_a_point_shows_that_f_is_not_real():
    result = xo.factor("9 + (z - 1)*(z + 1)*(w - 1)")
    assert "not real" in result.reason
    assert not result.f(*result.point)[0, 0].imag.is_zero()


@pytest.mark.parametrize("f", ["a + cos(theta)", "pi + cos(theta)"])
def test_symbols_and_balls_are_undecided(f):
    result = xo.factor(f)
    assert (result.factorable, result.status, result.facts()["known"]) == (None, 3, "numeric")


def test_angles_and_variables_mix():
    f = "sin(theta)^2 + re(I*z*w) + im(exp(I*phi))*cos(2*(theta - phi))"
    expected = "1/2 - (z^2 + z^-2)/4 + I*(z*w - 1/(z*w))/2 + (w - 1/w)*(z^2/w^2 + w^2/z^2)/(4*I)"
    assert trigonometric(f) == xo.polynomial(expected)


@pytest.mark.parametrize(
    "f",
    ["theta", "cos(theta/2)", "cos(theta*phi)", "cos(z)", "exp(theta)", "1/cos(phi)", "Abs(z + 2)"],
)
def test_what_is_no_trigonometric_polynomial_is_refused(f):
    with pytest.raises(xo.InputError):
        xo.factor(f)
