import numpy
import pytest

import exactop as xo
from exactop.stability.reading import trigonometric
from tests.stability.cases import circle, floats, published


def value(P, z):
    return sum(floats(block) * z**i for (i, _), block in P.terms().items())


def test_the_published_singular_case_is_exact():
    case = published("singular-2x2-spectral-factor")
    result, expected = (
        xo.outer_factor(case["input"]["S"]),
        trigonometric(case["expected"]["S_plus"]),
    )
    assert (result.known, result.definite, result.residual) == ("exact", False, 0)
    unitary = expected(0, 0).inv() @ result.P(0, 0)
    assert unitary @ unitary.H == xo.Matrix.identity(2)
    assert expected @ unitary == result.P


@pytest.mark.parametrize(
    ("P", "definite"),
    [
        ([["4 + I*z", "z^2"], ["1 - I + z", "3 - z"]], True),
        ([["sqrt(2) + z", 0, "z"], [1, 3, "z/2"], ["I*z", "z", 4]], True),
        ([["(1 - z)^3"]], False),
        ([["1 + z + z^2", 0], ["I + z", "1 + I*z"]], False),
        ([["1 - z", 0], [0, "1 - z"]], False),
        ([["1 + z + z^2 + z^3 + z^4 + z^5 + z^6"]], False),
        ([["1 + 2*z", 0], ["3 + I*z", 0]], False),
        ([[0, "z"], [0, 1]], False),
        ([[0, 0], [0, 0]], False),
    ],
)
def test_an_outer_polynomial_comes_back_from_its_square(P, definite):
    P = trigonometric(P)
    result = xo.outer_factor(P @ P.H)
    assert (result.known, result.definite) == ("exact", definite)
    assert result.P == P


def test_a_factor_that_is_not_outer_does_not_come_back():
    P = trigonometric([["1 + 2*z", 0], ["z*(1 + 2*z)", 0]])
    assert trigonometric([["2 + z", 0], ["z*(2 + z)", 0]]) == xo.outer_factor(P @ P.H).P


_GENERAL = trigonometric([["1 + 3*z + I*z^2", "2*z - z^2"], ["1 - z + 2*z^2", "I + 4*z"]])


@pytest.mark.parametrize(
    ("Q", "known"),
    [
        (_GENERAL @ _GENERAL.H, "certified"),
        (_GENERAL @ _GENERAL.H * xo.polynomial("2 - z - 1/z"), "certified"),
        ([["9 + cos(theta) + sin(theta) + 2*sin(2*theta) + cos(3*theta)", 0], [0, 0]], "numeric"),
    ],
)
def test_without_an_exact_form_the_factor_has_its_digits_and_its_residual(Q, known):
    result = xo.outer_factor(Q, digits=40)
    assert result.known == known
    assert (xo.scalar("10^-38") - result.residual).sign() > 0
    for z in circle(5):
        P = value(result.P, z)
        assert pytest.approx(value(result.Q, z), abs=1e-10) == P @ P.conj().T
    used = 1 if known == "numeric" else 2
    minors = [numpy.linalg.det(value(result.P, 0.99 * z)[:used, :used]) for z in circle(8)]
    coefficients = numpy.fft.fft(minors)[:7]
    assert abs(numpy.roots(coefficients[::-1])).min() > 1


def test_zeros_at_fifth_roots_of_unity_are_divided_out_exactly():
    rest = "9 + cos(theta) + sin(2*theta) + cos(3*theta)"
    result = xo.outer_factor(f"Abs(1 + z + z^2 + z^3 + z^4)^2*({rest})")
    assert result.known == "certified"
    p = xo.factor(rest).p
    for z in circle(7):
        expected = sum(z**k for k in range(5)) * value(p, z)
        assert value(result.P, z) == pytest.approx(expected)


def test_an_indefinite_matrix_is_refused_with_a_witness():
    with pytest.raises(xo.NotPositiveError, match=r"x Q x† = -"):
        xo.outer_factor([[1, "1 + I*z"], ["1 - I/z", "4 - 10^-20"]])
    with pytest.raises(xo.NotPositiveError):
        xo.outer_factor([["1 + z + 1/z", 0], [0, 0]])


@pytest.mark.parametrize(
    ("Q", "message"), [([[1, "z"], ["z", 1]], "Hermitian"), ("3 + cos(phi)", "z or theta")]
)
def test_bad_input(Q, message):
    with pytest.raises(xo.InputError, match=message):
        xo.outer_factor(Q)
