"""Numbers as decimals, right to one unit in the last place."""

from __future__ import annotations

import re
from collections.abc import Callable
from fractions import Fraction
from functools import partial
from typing import TypeVar

from flint import acb, arb, fmpq

from exactop.errors import InputError, WrongTypeError
from exactop.expressions.tree import (
    Enclosure,
    Expression,
)
from exactop.fields.decimals import (
    ball_enclosure,
    decimal_expression,
    digits_of,
    is_accurate,
    narrowest_ball,
)
from exactop.fields.fallback import bits_for, capped_precisions, undecided
from exactop.fields.lazy_balls import FixedBall
from exactop.fields.rational_functions import depends_on
from exactop.fields.working_precision import rising_precisions
from exactop.printing.values import check_digits
from exactop.runtime import limits
from exactop.scalars.square_roots import NO_ROOTS, RootSum, S

Step = TypeVar("Step")
_SPECIFICATION = re.compile(
    r"(?:(?P<fill>.)?(?P<align>[<>^]))?(?P<sign>[-+ ]?)(?P<zeros>0)?(?P<width>[0-9]{0,6})"
    r"(?P<group>[,_]?)(?:\.(?P<precision>[0-9]{1,9}))?(?P<kind>[eEfFgG%]?)"
)


def accurate_ball(value: RootSum, digits: int) -> acb:
    """A ball whose real and imaginary parts are each zero or right to these digits.

    For a value that is itself a ball, it is the best that the precision cap allows.
    """
    if value.field.exact:
        return acb(_accurate_real(value.real, digits), _accurate_real(value.imag, digits))
    if len(value.terms) == 1 and isinstance(element := value.terms.get(NO_ROOTS), FixedBall):
        return element.evaluate()
    return narrowest_ball(value.enclose, digits)


def rounded_expression(value: RootSum, digits: int) -> Expression:
    """Decimals. A ball that falls short of the digits is shown with its radius."""
    digits = check_digits(0 if digits is None else digits)
    ball = accurate_ball(value, digits)
    return decimal_expression(ball, digits)


def enclosure(value: RootSum, digits: int) -> Enclosure:
    """A decimal centre, and a radius that also covers its rounding."""
    return ball_enclosure(accurate_ball(value, digits), digits)


def nearby_decimal(value: S, digits: int) -> S:
    """The exact number that the value prints as."""
    ball = accurate_ball(value, digits)
    parts = (Fraction(digits_of(part, digits) or 0) for part in (ball.real, ball.imag))
    return value.gaussian(*(fmpq(*part.as_integer_ratio()) for part in parts))


def stepped(value: RootSum, step: Callable[[fmpq], Step]) -> Step:
    """`step` at a real number. It must be constant on intervals that end at finite decimals."""
    if value.symbols:
        raise depends_on(sorted(value.symbols, key=lambda symbol: symbol.name))
    if not value.imag.may_be_zero():
        raise WrongTypeError(f"{value} is not real.")
    if (rational := value.as_rational()) is not None:
        return step(rational)
    value = value.real
    for bits in rising_precisions() if value.field.exact else capped_precisions():
        if not (ball := value.enclose(bits).real).is_finite():
            continue
        middle, radius = _binary_fraction(ball.mid()), _binary_fraction(ball.rad())
        if (found := step(middle - radius)) == step(middle + radius):
            return found
        # No ball leaves the end of an interval, so the value is compared with the likely one.
        unit = fmpq(10) ** (_magnitude(radius) + 2)
        end = round(middle / unit) * unit
        if value.field.exact and (value - end).is_zero():
            return step(fmpq(end))
    raise undecided("A ball still holds numbers that round differently")


def formatted(value: RootSum, specification: str) -> str:
    """By Python's rules for a float or a complex. Without a precision or a type, it is the text."""
    form = _SPECIFICATION.fullmatch(specification)
    if form is None:
        raise InputError(f"{specification!r} is not a format for a number. Try .3f or .6e.")
    fill, align, width = form["fill"] or " ", form["align"] or ">", int(form["width"] or 0)
    if not (form["kind"] or form["precision"]):
        return format(str(value), f"{fill}{align}{width or ''}")
    if value.symbols:
        raise depends_on(sorted(value.symbols, key=lambda symbol: symbol.name))
    precision = int(form["precision"] or 6)
    check_digits(precision or 1)
    write = partial(_decimal, kind=form["kind"] or "g", precision=precision, group=form["group"])
    written = stepped(value.real, partial(write, plus=form["sign"].strip("-")))
    if not value.imag.may_be_zero():
        written += stepped(value.imag, partial(write, plus="+")) + "j"
    if form["zeros"] and not form["align"]:
        return written.zfill(width)
    return format(written, f"{fill}{align}{width or ''}")


def _decimal(number: fmpq, kind: str, precision: int, group: str, plus: str) -> str:
    """Rounded to the nearest, and a tie to the even digit."""
    size, suffix, style = abs(number), "", kind.lower()
    if style == "%":
        size, suffix = size * 100, "%"
    elif style != "f":
        precision = max(precision - 1, 0) if style == "g" else precision
        exponent = _magnitude(size) if size else 0
        if round(size * fmpq(10) ** (precision - exponent)) == 10 ** (precision + 1):
            exponent += 1
        if style == "g" and -4 <= exponent <= precision:
            precision -= exponent
        else:
            size, suffix = size / fmpq(10) ** exponent, f"e{exponent:+03}"
    digits = str(round(size * 10**precision)).zfill(precision + 1)
    whole, decimals = digits[: len(digits) - precision], digits[len(digits) - precision :]
    whole = re.sub(r"\B(?=(...)+$)", group, whole) if group else whole
    decimals = decimals.rstrip("0") if style == "g" else decimals
    written = ("-" if number < 0 else plus) + f"{whole}.{decimals}".rstrip(".") + suffix
    return written.upper() if kind.isupper() else written


def _magnitude(positive: fmpq) -> int:
    """The floor of the decimal logarithm."""
    estimate = len(str(positive.p)) - len(str(positive.q))
    return estimate - (positive < fmpq(10) ** estimate)


def _binary_fraction(point: arb) -> fmpq:
    mantissa, exponent = point.man_exp()
    limits.check(
        "number_length",
        3 * abs(int(exponent + mantissa.bit_length())) // 10,
        "The exponent of a number",
    )
    return mantissa * fmpq(2) ** int(exponent)


def _accurate_real(value: RootSum, digits: int) -> arb:
    if value.is_zero():
        return arb(0)
    balls = (value.enclose(bits).real for bits in rising_precisions(bits_for(digits) + 32))
    return next(ball for ball in balls if is_accurate(ball, digits))
