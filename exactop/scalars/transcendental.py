"""Scalars that only a ball can hold: π, values of exp, sin and cos, and mpmath's numbers."""

from __future__ import annotations

from collections.abc import Callable
from operator import methodcaller, pow
from typing import Any

from flint import acb, arb

from exactop.errors import InputError
from exactop.fields.balls import Balls, fall_back
from exactop.fields.lazy_balls import LazyBall
from exactop.fields.rationals import RATIONALS
from exactop.runtime import limits
from exactop.scalars.scalar import Scalar

# Past 2^this, an exponential is too large or too small to round.
_LARGEST_ARGUMENT_BITS = 40


def ball(value: acb | arb) -> Scalar:
    """A number known only to lie in this ball."""
    return Scalar.of(Balls("a value is known only as a ball"), LazyBall.of_ball(acb(value)))


def as_ball(value: Scalar) -> Scalar:
    """The same number, to try a question on balls first. This is no fallback, and none is told."""
    field = Balls("exact numbers were enclosed")
    return Scalar.of(field, value.element_of(field))


def computed(enclose: Callable[[], acb], reason: str) -> Scalar:
    """The number that `enclose` surrounds at the working precision, called as often as needed."""
    return Scalar.of(fall_back(reason), LazyBall(enclose))


def ball_root(positive: Scalar, reason: str) -> Scalar:
    """The square root of a positive number as a ball, unless it is rational."""
    rational = positive.as_rational()
    if rational is not None and (root := RATIONALS.square_root(rational)) is not None:
        return Scalar.rational(root)
    field = fall_back(reason)
    return Scalar.of(field, field.square_root(positive.element_of(field)))


def pi() -> Scalar:
    """
    >>> pi() ** 2 / 6
    1.64493406684822643647241516665
    """
    return computed(_pi, "pi is transcendental")


def elementary(function: str, argument: Scalar, reason: str) -> Scalar:
    """`exp`, `sin` or `cos` of a number."""
    field = fall_back(reason)
    element = argument.element_of(field)
    growing = argument.real if function == "exp" else argument.imag
    if abs(growing.enclose(256)) > 2**_LARGEST_ARGUMENT_BITS:
        raise InputError(f"The argument of {function} is too large.")
    return Scalar.of(field, LazyBall(methodcaller(function), element))


def general_power(base: Scalar, exponent: Scalar, reason: str) -> Scalar:
    """The principal value of a power of a number other than zero."""
    field = fall_back(reason)
    operands = base.element_of(field), exponent.element_of(field)
    if abs(exponent.enclose(256)) > 2**_LARGEST_ARGUMENT_BITS:
        raise InputError("An exponent is too large.")
    return Scalar.of(field, LazyBall(pow, *operands))


def inexact_number(value: Any) -> Scalar:
    """A user's ball, whose radius is kept, or exactly the binary number in an mpf or mpc."""
    if isinstance(value, Scalar):
        return value
    if isinstance(value, arb | acb):
        if not value.is_finite():
            raise InputError(f"{value} is not a finite number.")
        return Scalar.of(fall_back("the input holds Arb balls"), LazyBall.of_ball(acb(value)))
    re, im = value._mpc_ if hasattr(value, "_mpc_") else (value._mpf_, (0, 0, 0, 0))
    number = acb(_binary(*re), _binary(*im))
    return Scalar.of(fall_back("the input holds mpmath numbers"), LazyBall.of_ball(number))


def _binary(negative: int, mantissa: int, exponent: int, _length: int) -> arb:
    # mpmath marks its infinities and nan by a zero mantissa with an exponent.
    if not mantissa and exponent:
        raise InputError("An mpmath number is not finite.")
    limits.check("number_length", 3 * abs(int(exponent)) // 10, "The exponent of an mpmath number")
    return arb((-int(mantissa) if negative else int(mantissa), int(exponent)))


def _pi() -> acb:
    return acb.pi()
