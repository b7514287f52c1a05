"""Each step that turns a guess into a proof is given a wrong guess, and must refuse it."""

from dataclasses import replace
from itertools import chain, repeat

import numpy
import pytest
from flint import acb, acb_mat, acb_poly, arb, fmpq, fmpq_poly

import exactop as xo
from exactop.fields.working_precision import working_precision
from exactop.regions.root_isolation import IsolatedRoots
from exactop.spectral import maximum_entropy as entropy
from exactop.stability import graeffe as reciprocal
from exactop.stability import schur_cohn as schur
from exactop.stability.fejer_riesz import factorisation
from exactop.stability.matrix_fejer_riesz import enclosures as outer_balls
from exactop.stability.matrix_fejer_riesz import outer_factor as outer
from exactop.stability.reading import trigonometric
from exactop.stability.reciprocal_moments import quadrature
from exactop.stability.stability_test import witness_points as points
from exactop.stability.stability_test import zero_search as zeros
from exactop.stability.stability_test.positivity_margin import MarginTest, margin_test
from exactop.stability.stability_test.subdivision import Subdivision

# |2 + z|². The coefficients of its reciprocal are (-1/2)^|k|/3, and its mean logarithm is log 4.
SQUARE = [acb(2), acb(5), acb(2)]
PRODUCT = [[a * b for a in SQUARE] for b in SQUARE]


def moment(k):
    return fmpq(-1, 2) ** abs(k) / 3


def scalars(*typed):
    return [xo.scalar(value) for value in typed]


def guessing(monkeypatch, module, *columns):
    guess = [(xo.scalar(weight), scalars(*column)) for weight, column in columns]
    monkeypatch.setattr(module, "scaled_columns", lambda *_: guess)


# A rational polynomial near one whose coefficients are balls


def test_a_stable_neighbour_does_not_make_a_polynomial_stable():
    # p(0,0) > 0 > p(1,1), but to 12 bits the coefficient 1.0472 is under a third of pi.
    assert xo.stable("pi - 1.0472*(z + w + z*w)").stable is False


def test_an_unstable_neighbour_does_not_make_a_polynomial_unstable():
    # To 12 bits it is a multiple of 2 - z - w.
    assert xo.stable("pi - 1.57079*(z + w)").stable is True


# Zeros


def test_a_simple_fraction_near_a_zero_is_not_called_the_zero():
    zero = xo.scalar("1/2 + 10^-200")
    found = points.zero_inside([-zero, xo.scalar(1)], 10, 128)
    assert not found.value.field.exact
    assert found.value.enclose(1000).contains(zero.enclose(1000))


@pytest.mark.parametrize("zero", ["1 + 10^-100", "(3 + 4*I)/5"])
def test_a_zero_that_rounds_to_inside_is_not_inside(zero):
    assert points.zero_inside(scalars(f"-({zero})", 1), 10, 128) is None


def test_the_ball_around_a_bad_starting_point_still_holds_a_zero(monkeypatch):
    monkeypatch.setattr(numpy, "roots", lambda _: [100.0])
    with working_precision(128):
        (ball,) = points._newton_enclosure(acb_poly([-1, *[0] * 19, 1]), 128)
    assert ball.contains(acb(1))


@pytest.mark.parametrize("q", [(1, "(3 + 4*I)/5"), (0,)])
def test_balls_that_touch_the_circle_decide_nothing(q):
    assert schur.is_stable_by_balls(scalars(*q)) is None


@pytest.mark.parametrize("middle", ["(1 + sqrt(2))/2", "(1 - sqrt(2))/2"])
def test_the_zeros_of_an_algebraic_conjugate_are_not_taken(middle):
    zero = points.zero_on_circle(scalars(1, middle, 1)).value
    assert 1 + xo.scalar(middle) * zero + zero**2 == 0


def test_false_slopes_and_false_critical_values_are_no_zeros(monkeypatch):
    # With -sqrt(2) for sqrt(2) it has zeros on the torus, which the resultant cannot tell apart.
    monkeypatch.setattr(zeros, "margin_test", lambda *_, **__: MarginTest(False, (fmpq(1, 3),)))
    assert xo.stable("1 + sqrt(2) + z + w").stable is True


@pytest.mark.parametrize("roots", [(-1, 0, 1), (1000, 1001), (fmpq(1, 3), fmpq(1001, 3000))])
def test_sample_points_miss_the_roots_and_part_them(roots):
    polynomial = fmpq_poly([1])
    for root in roots:
        polynomial *= fmpq_poly([-root, 1])
    sample_points = IsolatedRoots.of(polynomial).sample_points
    assert all(
        a < root < b
        for a, root, b in zip(sample_points[:-1], roots, sample_points[1:], strict=True)
    )


# Positivity from slices


def test_a_dip_between_the_slices_is_not_missed():
    dip = "sqrt(2)*(2 + {} - re(z*(3 + 4*I)/5) - cos(phi))"
    assert margin_test(trigonometric(dip.format("1/1000"))).is_positive
    assert not margin_test(trigonometric(dip.format("-1/10^8"))).is_positive


@pytest.mark.parametrize("g", [(1, 1, 1), (1, 2, 1), (-2, -5, -2)])
def test_a_function_of_one_sign_on_average_need_not_be_positive(g):
    with working_precision(128):
        assert not reciprocal.is_positive([acb(c) for c in g])


def test_an_arc_is_short_for_the_degree_however_large_the_function():
    with working_precision(128):
        arcs, left = Subdivision([[acb(c) for c in (1, 0, 0, 10**6, 0, 0, 1)]], fmpq(16)).arcs(1000)
        assert left is None
        assert all(3 * arc.radius < 0.5 for arc in arcs)


def test_a_circle_that_is_not_covered_gives_no_moments(monkeypatch):
    arcs = Subdivision.arcs
    monkeypatch.setattr(Subdivision, "arcs", lambda self, _: arcs(self, 3))
    with working_precision(128):
        assert quadrature.reciprocal_moments(PRODUCT, (0, 0), arb(0.01)) is None


# Error bounds, where the approximation is stopped so early that its error shows


@pytest.fixture
def few_steps(monkeypatch):
    graeffe = reciprocal._graeffe
    monkeypatch.setattr(reciprocal, "_graeffe", lambda g, flatness: graeffe(g, 4))


def test_a_truncated_reciprocal_holds_the_true_one(few_steps):
    with working_precision(128):
        balls = reciprocal.reciprocal(SQUARE, 9)
        assert all(ball.contains(acb(moment(k))) for k, ball in enumerate(balls, -9))
        assert balls[9].rad() < 0.1


def test_a_truncated_mean_logarithm_holds_the_true_one(few_steps):
    with working_precision(128):
        mean = reciprocal.log_determinant_mean([acb_mat([[c]]) for c in SQUARE])
        assert mean.contains(arb(4).log())


@pytest.mark.parametrize("unused", ["_gauss", "_trapezoid"])
def test_a_coarse_quadrature_holds_the_true_moments(monkeypatch, unused):
    monkeypatch.setattr(quadrature, unused, lambda *_: quadrature.QuadratureRule(10**9, (), arb(0)))
    with working_precision(256):
        balls = quadrature.reciprocal_moments(PRODUCT, (2, 1), arb(0.01))
        for (i, j), ball in balls.items():
            assert ball.contains(acb(moment(i) * moment(j)))
            assert ball.rad() < 0.02


def test_moments_from_too_low_a_precision_are_not_given(monkeypatch):
    convolve, radii = reciprocal.convolve, chain([1e-5], repeat(0))

    def blurred_at_first(left, right):
        blur = arb(0, next(radii))
        return [c + blur for c in convolve(left, right)]

    monkeypatch.setattr(reciprocal, "convolve", blurred_at_first)
    ball = xo.spectral_moments((0, 0), p="2 + z", digits=20).moments[0, 0].enclose(256)
    assert ball.overlaps(acb(moment(0)))
    assert ball.rad() < 1e-20


def test_an_entropy_from_too_low_a_precision_is_not_given():
    balls = iter([[arb(1, 0.1)], [arb(1)]])
    assert entropy._to_digits(lambda: next(balls), 100)[0].enclose(64).is_exact()


# The stable factor in two variables. A guess lists the coefficients of 1, w, z and zw.


@pytest.mark.parametrize(
    ("weight", "q", "right"),
    [
        (36, (1, "1/3", "1/2", "1/6"), True),
        (36, (1, "1/3", "1/2", "1/6 + 10^-100"), False),
        (35, (1, "1/3", "1/2", "1/6"), False),
        pytest.param(9, (1, "1/3", 2, "2/3"), False, id="unstable in z"),
        pytest.param(4, (1, 3, "1/2", "3/2"), False, id="unstable in w"),
    ],
)
def test_a_guessed_factor_must_give_f_and_be_stable(monkeypatch, weight, q, right):
    guessing(monkeypatch, factorisation, (weight, q))
    found = factorisation._exact_factor(trigonometric("Abs((2 + z)*(3 + w))^2"), 256, 2)
    assert (found is not None) is right


def test_a_candidate_that_only_fits_proves_nothing(monkeypatch):
    guessing(monkeypatch, factorisation, (1, (1, 0, 0, 0)))
    answer = xo.factor("Abs(3 + z + w)^2")
    assert (answer.factorable, answer.known) == (None, "numeric")


def test_a_near_miss_is_not_factorable():
    assert xo.factor("Abs(3 + z + w)^2 + 10^-40").factorable is False


# The outer factor. A guess lists the coefficients of 1 and z.


@pytest.mark.parametrize(
    ("weight", "column", "known"),
    [
        (4, (1, "1/2"), "exact"),
        (4, (1, "1/2 + 10^-100"), "certified"),
        pytest.param(1, (1, 2), "certified", id="not outer"),
    ],
)
def test_a_guessed_outer_factor_must_give_q_and_be_outer(monkeypatch, weight, column, known):
    guessing(monkeypatch, outer, (weight, column))
    answer = xo.outer_factor("5 + 2*z + 2/z")
    assert answer.known == known
    assert complex(answer.P.coefficient(1, 0)[0, 0]) == 1


def test_a_guess_with_a_negative_weight_is_no_factor(monkeypatch):
    guessing(monkeypatch, outer, (-4, (1, "1/2")))
    assert outer._exact_factor(trigonometric("-5 - 2*z - 2/z"), [], 128, 2) is None


def test_a_limit_with_an_estimated_error_is_not_certified(monkeypatch):
    monkeypatch.setattr(outer, "scaled_columns", lambda *_: None)
    answer = xo.outer_factor([[1, "1/z"], ["z", 1]], digits=5)
    assert (answer.known, answer.status) == ("numeric", 3)


def test_the_residual_of_a_wrong_factor_shows():
    # |2 + 2z|² - |2 + z|² is 7 at z = 1.
    with working_precision(64):
        assert outer_balls.residual_bound(trigonometric("5 + 2*z + 2/z"), [[acb(2), acb(2)]]) >= 7


# Answers that check themselves


def test_a_wrong_predictor_does_not_match_the_moments():
    right = xo.maximum_entropy([[[1]], [["1/2"]]])
    assert right.matches is True
    assert replace(right, D=right.D * 2).matches is False
    assert replace(right, M=xo.maximum_entropy([[[1]], [["1/3"]]]).M).matches is False


def test_an_unstable_solution_of_the_equations_does_not_match_the_moments():
    right = xo.maximum_entropy([[[1]], [["1/2"]]])
    given = xo.Matrix([1]), xo.Matrix([2])
    wrong = replace(right, given=given, M=xo.polynomial(["1 - 2*z"]), D=xo.Matrix([-3]))
    assert wrong.matches is False


def test_a_wrong_sum_of_squares_is_no_certificate():
    L = xo.Functional.from_parameters({(1, 0): "3*I/5", (0, 1): "4/5"}, level=(1, 2))
    right = xo.bernstein_szego(L).certificate()
    assert right.holds is True
    wrong = replace(right, a=(right.a[0] * xo.scalar("1 + 10^-50"), *right.a[1:]))
    assert (wrong.holds, wrong.status) == (False, 1)
