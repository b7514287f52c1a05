import pytest
from flint import acb, arb, fmpq

import exactop as xo
from exactop.fields.working_precision import working_precision
from exactop.stability.reciprocal_moments import quadrature
from exactop.stability.slices import Grid
from tests.stability.cases import fft_moments, holds, random_polynomial


@pytest.mark.parametrize(("constant", "digits"), [(fmpq(5), 60), (4 + fmpq(1, 10**5), 8)])
def test_the_lattice_green_function_is_an_elliptic_integral(constant, digits):
    result = xo.spectral_moments((0, 0), f=f"{constant} + z + 1/z + w + 1/w", digits=digits)
    ball = result.moments[0, 0].enclose(400)
    with working_precision(400):
        assert ball.overlaps(2 * acb(arb(16 / constant**2)).elliptic_k() / arb.pi() / constant)
    assert ball.rad() < 10.0**-digits


@pytest.mark.parametrize("a", ["3", "2 + 10^-12"])
def test_degree_1_1_has_a_closed_form(a):
    ball = xo.spectral_moments((0, 0), p=f"{a} + z + I*w", digits=100).moments[0, 0]
    assert holds(ball, xo.scalar(f"1/sqrt(({a})^4 - 4*({a})^2)"))
    assert ball.enclose(600).rad() < 1e-100


@pytest.mark.parametrize(
    "given",
    [
        {"p": random_polynomial((2, 1), 3)},
        {"p": random_polynomial((1, 4), 4)},
        {"p": "1 + 4*I*w + z*w"},
        {"p": "4 + pi*z/2"},
        {"f": "6 + sin(2*theta - phi) + cos(theta) + sin(phi)"},
        {"f": "3 + sin(theta)"},
        {"f": "4 + sin(theta - 2*phi) + cos(2*theta - 4*phi)"},
        {"f": "6 + sin(theta) + cos(theta + 3*phi) + sin(3*theta + phi)"},
        {"f": "9 + cos(phi) + sin(phi) + 2*sin(2*phi) + 3*cos(3*phi) + cos(4*phi)"},
    ],
)
@pytest.mark.parametrize("level", [(2, 3), (3, 0)])
def test_agrees_with_the_fast_fourier_transform(given, level):
    result = xo.spectral_moments(level, digits=10, **given)
    expected = fft_moments(result.f, 256)
    assert len(result.moments) == (2 * level[0] + 1) * (2 * level[1] + 1)
    for index, c in result.moments.items():
        assert complex(c.enclose(64)) == pytest.approx(expected[index], abs=1e-10)


@pytest.mark.parametrize("real", [True, False])
def test_an_exact_autoregressive_model_has_long_coefficients_and_the_right_moments(real):
    monic = xo.random_functional((4, 3), seed=2, real=real).level(4, 3).monic[0]
    result = xo.spectral_moments((5, 2), p=monic.reversed((4, 3)), digits=10)
    expected = fft_moments(result.f, 128)
    for index, c in result.moments.items():
        assert complex(c.enclose(64)) == pytest.approx(expected[index], abs=1e-10)


@pytest.mark.parametrize("margin", ["1", "1/8"])
@pytest.mark.parametrize("tolerance", [1e-1, 1e-4])
def test_a_coarse_quadrature_still_encloses_the_moments(margin, tolerance):
    p = xo.polynomial(f"2 + {margin} + I*z + w")
    sharp = xo.spectral_moments((2, 1), p=p).moments
    with working_precision(128):
        columns = Grid.centred(p * p.conj()).columns(128)
        coarse = quadrature.reciprocal_moments(columns, (2, 1), arb(tolerance))
    for index, ball in coarse.items():
        assert ball.contains(sharp[index].enclose(200))
        assert ball.rad() < 2 * tolerance


def test_a_coarse_gauss_rule_still_encloses_the_moments():
    f = xo.polynomial("4 + 10^-6 + z + 1/z + w + 1/w")
    with working_precision(128):
        ball = quadrature.reciprocal_moments(Grid.centred(f).columns(128), (0, 0), arb(1))[0, 0]
        constant = 4 + arb(10) ** -6
        assert ball.contains(2 * acb(16 / constant**2).elliptic_k() / arb.pi() / constant)
    assert ball.rad() < 2


def test_a_weight_that_is_not_integrable_is_refused_with_a_point():
    with pytest.raises(xo.NotPositiveError, match="z = -1, w = -1"):
        xo.spectral_moments((1, 1), p="2 + z + w")


def test_a_ridge_past_the_limit_is_refused():
    with pytest.raises(xo.TooLargeError, match="arcs"):
        xo.spectral_moments((1, 1), f="(1 + cos(theta - phi))*(3 + cos(theta)) + 10^-9")


def test_a_ridge_in_one_monomial_is_poissons_kernel():
    r = xo.scalar("(1 - 10^-9)*I")
    moments = xo.spectral_moments((4, 2), f="Abs(1 - (1 - 10^-9)*I*z^2/w)^2").moments
    assert holds(moments[4, -2], r**2 / (1 - r.abs2()))
    assert holds(moments[-2, 1], r.conjugate() / (1 - r.abs2()))
    assert moments[2, 1] == moments[1, 0] == 0


def test_a_narrow_margin_costs_little_if_reversing_w_makes_p_stable():
    a = "(2 + 10^-12)"
    ball = xo.spectral_moments((0, 0), p=f"1 + {a}*w + z*w", digits=100).moments[0, 0]
    assert holds(ball, xo.scalar(f"1/sqrt({a}^4 - 4*{a}^2)"))


@pytest.mark.parametrize(
    "given", [{}, {"p": 2, "f": 2}, {"p": 2, "digits": 0}, {"p": [[1, 0], [0, 1]]}]
)
def test_bad_input(given):
    with pytest.raises(xo.InputError):
        xo.spectral_moments((1, 1), **given)
