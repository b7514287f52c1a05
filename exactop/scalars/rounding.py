"""Numbers as decimals, right to one unit in the last place."""

from __future__ import annotations

from flint import acb, arb, fmpq

from exactop.expressions.tree import (
    IMAGINARY_UNIT,
    ZERO,
    Decimal,
    Enclosure,
    Expression,
    add,
    multiply,
)
from exactop.fields.fallback import bits_for, capped_precisions, undecided
from exactop.fields.working_precision import rising_precisions, working_precision
from exactop.printing.values import check_digits
from exactop.scalars.reading import scalar
from exactop.scalars.scalar import Scalar


def accurate_ball(value: Scalar, digits: int) -> acb:
    """A ball whose real and imaginary parts are each zero or right to these digits.

    For a value that is itself a ball, it is the best that the precision cap allows.
    """
    if value.field.exact:
        return acb(_accurate_real(value.real, digits), _accurate_real(value.imag, digits))
    for bits in capped_precisions(digits):
        ball = value.enclose(bits)
        if _is_accurate(ball.real, digits) and _is_accurate(ball.imag, digits):
            break
    if not ball.is_finite():
        raise undecided("A value has no finite bound")
    return ball


def rounded_expression(value: Scalar, digits: int) -> Expression:
    """Decimals. A ball that falls short of the digits is shown with its radius."""
    check_digits(digits)
    ball = accurate_ball(value, digits)
    with working_precision(bits_for(digits) + 32):
        last_place = abs(ball).lower() / arb(10) ** digits
        if all(
            _is_accurate(part, digits) or (part.contains(0) and abs(part) < last_place)
            for part in (ball.real, ball.imag)
        ):
            return _centre(ball, digits)
    return _enclosure(ball, digits)


def enclosure(value: Scalar, digits: int) -> Enclosure:
    """A decimal centre, and a radius that also covers its rounding."""
    return _enclosure(accurate_ball(value, digits), digits)


def nearby_decimal(value: Scalar, digits: int) -> Scalar:
    """The exact number that the value prints as."""
    return scalar(_centre(accurate_ball(value, digits), digits))


def _is_accurate(part: arb, digits: int) -> bool:
    return part.is_finite() and (part.is_zero() or part.rel_accuracy_bits() >= bits_for(digits))


def _accurate_real(value: Scalar, digits: int) -> arb:
    if value.is_zero():
        return arb(0)
    balls = (value.enclose(bits).real for bits in rising_precisions(bits_for(digits) + 32))
    return next(ball for ball in balls if _is_accurate(ball, digits))


def _enclosure(ball: acb, digits: int) -> Enclosure:
    with working_precision(bits_for(digits) + 64):
        shown = acb(*(arb(_digits_of(part, digits) or 0) for part in (ball.real, ball.imag)))
        # Rounding to two digits takes off at most 5%, and the bound must not shrink.
        radius = (abs(ball - shown).upper() * fmpq(17, 16)).mid().str(2, radius=False)
    return Enclosure(_centre(ball, digits), Decimal(radius))


def _centre(ball: acb, digits: int) -> Expression:
    re, im = (
        Decimal(shown) if (shown := _digits_of(part, digits)) else ZERO
        for part in (ball.real, ball.imag)
    )
    return add(re, multiply(im, IMAGINARY_UNIT))


def _digits_of(part: arb, digits: int) -> str | None:
    """The midpoint, without digits far below the radius. None for a ball around zero."""
    if part.contains(0):
        return None
    meaningful = max(3 * part.rel_accuracy_bits() // 10, 0) + 3
    return part.mid().str(min(digits, meaningful), radius=False)
