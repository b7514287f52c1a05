"""Fingerprints, sample points and balls only suggest an answer. Here they suggest a wrong one."""

from fractions import Fraction
from math import isqrt, prod

import mpmath
import pytest
import sympy
from flint import acb, arb, fmpq, fmpq_mpoly_ctx, fmpq_poly, fmpz

import exactop as xo
from exactop.expressions.tree import Enclosure
from exactop.fields import gaussian_fractions
from exactop.fields.algebraic import root_balls
from exactop.fields.algebraic.number_field import NumberField
from exactop.fields.algebraic.simple_extension import SimpleExtension
from exactop.fields.factor_table import FactorTable
from exactop.scalars import rounding, squarefree
from exactop.scalars.algebraic_numbers import real_roots
from exactop.scalars.scalar import Scalar
from exactop.scalars.square_roots import NO_ROOTS, Root
from exactop.scalars.transcendental import ball

# It is no square, but it is 1 modulo every prime of the fingerprint.
FALSE_SQUARE = 1 + prod(sympy.primerange(2, 1400))
# Just under √2, by less than 10⁻¹⁰⁰.
NEAR_ROOT = fmpq(isqrt(2 * 10**200), 10**100)
TINY = xo.scalar("sqrt(2)") - NEAR_ROOT


def formal_root(radicand):
    """A root that is left as it is, although it could be simplified."""
    return Scalar.of_roots([Root(radicand)])


# Fingerprints


def test_a_number_with_the_fingerprint_of_a_square_is_not_one():
    assert squarefree.square_class(fmpq(FALSE_SQUARE)) == squarefree.square_class(fmpq(1))
    root = xo.scalar(FALSE_SQUARE).sqrt()
    assert root * root == FALSE_SQUARE
    assert (root + 1) * (root - 1) == FALSE_SQUARE - 1
    assert (root - isqrt(FALSE_SQUARE)).sign() == 1


def test_a_nested_root_has_no_fingerprint():
    assert (formal_root(TINY * TINY) - TINY).is_zero()


def test_unlike_roots_may_cancel_over_a_number_field():
    five = xo.scalar("8*cos(pi/10)^2") - 5
    field, (root,) = five.field, xo.scalar("sqrt(5)").terms
    terms = {NO_ROOTS: five.terms[NO_ROOTS], root: field.from_rational(fmpq(-1))}
    assert Scalar(field, terms).is_zero()


def test_an_element_that_is_a_square_modulo_the_primes_need_not_be_one(monkeypatch):
    monkeypatch.setattr(NumberField, "_may_be_square", lambda *_: True)
    value = xo.scalar("2^(1/3)") + 5
    assert value.field.square_root(value.terms[NO_ROOTS]) is None


def test_a_rounded_root_is_no_root():
    assert xo.scalar("9^(1/3)") ** 3 == 9


# Zero tests and signs


def test_a_ball_around_zero_is_not_zero():
    assert TINY.enclose(128).contains(acb(0))
    assert not (formal_root(TINY * TINY * (1 + TINY)) - TINY).is_zero()


def test_a_zero_norm_may_be_that_of_the_conjugate():
    assert not (formal_root(TINY * TINY) + TINY).is_zero()


def test_over_symbols_a_zero_norm_decides_nothing():
    with pytest.raises(xo.UndecidedError):
        xo.scalar("sqrt(t^2) - t", ["t"]).is_zero()


def test_the_sign_is_not_that_of_a_midpoint():
    assert (TINY.sign(), (TINY - fmpq(1, 10**100)).sign()) == (1, -1)


@pytest.mark.parametrize("question", [Scalar.is_zero, Scalar.sign])
def test_a_given_ball_around_zero_decides_nothing(question):
    with pytest.raises(xo.UndecidedError):
        question(ball(arb(1, 2)))


# Isolation and primitive elements


def test_a_factor_that_nearly_vanishes_is_not_the_minimal_polynomial():
    product = fmpq_poly([-2, 0, 1]) * fmpq_poly([-NEAR_ROOT, 1])
    assert root_balls.vanishing_factor(product, lambda: acb(2).sqrt()) == (-2, 0, 1)
    assert len(root_balls.vanishing_factor(product, lambda: acb(NEAR_ROOT))) == 2


def test_a_ball_around_two_roots_is_not_refined_to_one():
    assert root_balls.refined((-2, 0, 1), acb(arb(0, 2))).contains(acb(2).sqrt())


@pytest.mark.parametrize("offset", [0, fmpq(1, 10**100)])
def test_roots_that_balls_confuse_are_still_put_in_order(offset):
    _, low, high = real_roots(fmpq_poly([-2, 0, 1]) * fmpq_poly([-NEAR_ROOT - offset, 1]))
    assert low < high


@pytest.mark.parametrize("sign", [1, -1])
def test_a_sum_that_is_not_primitive_is_passed_over(sign):
    # The first sum tried is √2 ± √2, and two of its four conjugates are equal.
    field = SimpleExtension(fmpq_poly([-2, 0, 1]), lambda: acb(2).sqrt())
    relation = [fmpq_poly([-2]), fmpq_poly(), fmpq_poly([1])]
    step = field.adjoin(relation, lambda: sign * acb(2).sqrt())
    assert (step.weight, step.added) == (0, fmpq_poly([0, sign]))


# Rational functions


def test_a_wrong_modular_gcd_is_not_cancelled(monkeypatch):
    (x,) = fmpq_mpoly_ctx.get(("x",), "lex").gens()
    fraction = (x, -(x**0)), x * x + 1
    assert gaussian_fractions.lowest_terms(*fraction) is not None
    monkeypatch.setattr(gaussian_fractions, "_guess_gcd", lambda *_: (x + 1, -(x**0)))
    assert gaussian_fractions.lowest_terms(*fraction) is None


@pytest.fixture
def table():
    return FactorTable(fmpq_mpoly_ctx.get(("x",), "lex"), [fmpz(3)])


def test_a_factor_that_divides_at_the_sample_point_need_not_divide(table):
    (x,), (y,) = table.ring.gens(), table.rational_ring.gens()
    table.factored(x + 1)
    assert table.factored(x * x + 3).numerator == y * y + 3


def test_values_that_agree_at_the_sample_point_need_not_be_equal(table):
    (x,) = table.ring.gens()
    first, second = table.factored(x + 1), table.factored(x * x - 5)
    with pytest.raises(xo.UndecidedError):
        assert first != second


def test_a_polynomial_that_vanishes_at_the_sample_point_is_not_zero(table):
    (x,) = table.ring.gens()
    with pytest.raises(xo.UndecidedError):
        table.factored(x - 3)


# Rounding


def test_digits_lost_to_cancellation_are_made_up():
    context = mpmath.mp.clone()
    context.dps = 150
    expected = context.sqrt(2) - context.mpf(int(NEAR_ROOT.p)) / int(NEAR_ROOT.q)
    assert TINY.rounded(10).text == context.nstr(expected, 10, strip_zeros=False)


def test_a_wide_ball_does_not_print_as_a_plain_decimal():
    assert isinstance(ball(arb(1, 0.001)).rounded(10), Enclosure)


@pytest.mark.parametrize("value", ["1/3", "0.1231049"])
def test_a_printed_radius_covers_the_rounding_of_the_centre_and_its_own(value):
    printed = rounding.enclosure(xo.scalar(value), 3)
    assert abs(Fraction(printed.centre.text) - Fraction(value)) <= Fraction(printed.radius.text)
