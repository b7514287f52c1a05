"""Numbers as decimals, right to one unit in the last place."""

from __future__ import annotations

from flint import acb, arb

from exactop.expressions.tree import (
    Enclosure,
    Expression,
)
from exactop.fields.decimals import (
    ball_enclosure,
    decimal_centre,
    decimal_expression,
    is_accurate,
    narrowest_ball,
)
from exactop.fields.fallback import bits_for
from exactop.fields.working_precision import rising_precisions
from exactop.printing.values import check_digits
from exactop.scalars.reading import scalar
from exactop.scalars.scalar import Scalar


def accurate_ball(value: Scalar, digits: int) -> acb:
    """A ball whose real and imaginary parts are each zero or right to these digits.

    For a value that is itself a ball, it is the best that the precision cap allows.
    """
    if value.field.exact:
        return acb(_accurate_real(value.real, digits), _accurate_real(value.imag, digits))
    return narrowest_ball(value.enclose, digits)


def rounded_expression(value: Scalar, digits: int) -> Expression:
    """Decimals. A ball that falls short of the digits is shown with its radius."""
    check_digits(digits)
    ball = accurate_ball(value, digits)
    return decimal_expression(ball, digits)


def enclosure(value: Scalar, digits: int) -> Enclosure:
    """A decimal centre, and a radius that also covers its rounding."""
    return ball_enclosure(accurate_ball(value, digits), digits)


def nearby_decimal(value: Scalar, digits: int) -> Scalar:
    """The exact number that the value prints as."""
    return scalar(decimal_centre(accurate_ball(value, digits), digits))


def _accurate_real(value: Scalar, digits: int) -> arb:
    if value.is_zero():
        return arb(0)
    balls = (value.enclose(bits).real for bits in rising_precisions(bits_for(digits) + 32))
    return next(ball for ball in balls if is_accurate(ball, digits))
