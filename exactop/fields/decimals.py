"""Balls as decimals, right to one unit in the last place or shown with their radius."""

from __future__ import annotations

from collections.abc import Callable

from flint import acb, arb, fmpq

from exactop.expressions.tree import (
    IMAGINARY_UNIT,
    ZERO,
    Decimal,
    Enclosure,
    Expression,
    Product,
    Sum,
)
from exactop.fields.fallback import bits_for, capped_precisions, undecided
from exactop.fields.working_precision import working_precision


class UnsettledError(ArithmeticError):
    """Balls fall short of the digits that are wanted. Another precision or route must be tried."""


def narrowest_ball(enclose: Callable[[int], acb], digits: int) -> acb:
    """A ball that is right to these digits, or else the best that the precision cap allows."""
    for bits in capped_precisions(digits):
        ball = enclose(bits)
        if has_digits(ball, digits):
            break
    if not ball.is_finite():
        raise undecided("A value has no finite bound")
    return ball


def decimal_expression(ball: acb, digits: int) -> Expression:
    """Decimals. A ball that falls short of the digits is shown with its radius."""
    if has_digits(ball, digits):
        return decimal_centre(ball, digits)
    with working_precision(bits_for(digits) + 32):
        last_place = abs(ball).lower() / arb(10) ** digits
        if all(
            is_accurate(part, digits) or (part.contains(0) and abs(part) < last_place)
            for part in (ball.real, ball.imag)
        ):
            return decimal_centre(ball, digits)
    return ball_enclosure(ball, digits)


def is_accurate(part: arb, digits: int) -> bool:
    return part.is_zero() or (part.is_finite() and part.rel_accuracy_bits() >= bits_for(digits))


def has_digits(ball: acb, digits: int) -> bool:
    """Whether each part is exactly zero, or right to these digits."""
    return is_accurate(ball.real, digits) and is_accurate(ball.imag, digits)


def ball_enclosure(ball: acb, digits: int) -> Enclosure:
    """A decimal centre, and a radius that also covers its rounding."""
    with working_precision(bits_for(digits) + 64):
        shown = acb(*(arb(digits_of(part, digits) or 0) for part in (ball.real, ball.imag)))
        # Rounding to two digits takes off at most 5%, and the bound must not shrink.
        radius = (abs(ball - shown).upper() * fmpq(17, 16)).mid().str(2, radius=False)
    return Enclosure(decimal_centre(ball, digits), Decimal(radius))


def decimal_centre(ball: acb, digits: int) -> Expression:
    re, im = digits_of(ball.real, digits), digits_of(ball.imag, digits)
    if not im:
        return Decimal(re) if re else ZERO
    imaginary = Product((Decimal(im), IMAGINARY_UNIT))
    return Sum((Decimal(re), imaginary)) if re else imaginary


def digits_of(part: arb, digits: int) -> str | None:
    """The midpoint, without digits far below the radius. None for a ball around zero."""
    if part.is_zero() or ((bits := part.rel_accuracy_bits()) < 2 and part.contains(0)):
        return None
    meaningful = max(3 * bits // 10, 0) + 3
    return part.mid().str(min(digits, meaningful), radius=False)
