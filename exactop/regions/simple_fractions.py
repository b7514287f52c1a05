"""Simple fractions inside intervals and balls."""

from __future__ import annotations

from flint import acb, arb, fmpq

from exactop.scalars.scalar import Scalar


def ends(ball: arb) -> tuple[fmpq, fmpq]:
    centre, radius = (
        mantissa * fmpq(2) ** int(exponent)
        for mantissa, exponent in (ball.mid().man_exp(), ball.rad().man_exp())
    )
    return centre - radius, centre + radius


def rounded_up(bound: arb) -> Scalar:
    """A decimal of two significant digits above a ball that is not negative."""
    if bound.is_zero():
        return Scalar.rational(0)
    unit = fmpq(10) ** (int(bound.upper().log_base(10).mid().floor().fmpz()) - 1)
    return Scalar.rational(unit * (ends(bound)[1] / unit).ceil())


def simplest_between(low: fmpq, high: fmpq) -> fmpq:
    """The fraction of least denominator in a closed interval.

    >>> simplest_between(fmpq(314, 100), fmpq(315, 100))
    22/7
    """
    if high < 0:
        return -simplest_between(-high, -low)
    if low <= 0:
        return fmpq(0)
    shared = []
    while low.ceil() > high:
        shared.append(whole := low.floor())
        low, high = 1 / (high - whole), 1 / (low - whole)
    value = fmpq(low.ceil())
    for whole in reversed(shared):
        value = whole + 1 / value
    return value


def simplest_in(ball: acb) -> Scalar:
    return Scalar.gaussian(simplest_between(*ends(ball.real)), simplest_between(*ends(ball.imag)))
