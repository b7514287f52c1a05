"""Zero tests and signs of sums of square roots, which need not be independent."""

from __future__ import annotations

from flint import acb, fmpq

from exactop.errors import InputError, UndecidedError
from exactop.fields.fallback import decided, is_surely_zero, sure_sign
from exactop.fields.working_precision import rising_precisions
from exactop.scalars.root_extraction import unified
from exactop.scalars.square_roots import (
    RootSum,
    square_class_of,
)
from exactop.scalars.symbol_signs import possible_signs


def is_zero(value: RootSum) -> bool:
    if not value.terms:
        return True
    if not value.field.exact:
        return decided(value.enclose, is_surely_zero)
    if len(value.terms) == 1 or _roots_are_unlike(value):
        return False
    numeric = not value.symbols
    if numeric and not value.enclose(128).contains(acb(0)):
        return False
    # a + b√d is zero only if a² - b²d is. Then one of a ± b√d is zero, and a ball tells which.
    plain, rooted = value.split()
    if not (plain * plain - rooted * rooted).is_zero():
        return False
    if plain.is_zero():
        return True
    if not numeric:
        if (same := unified(value)) is not value:
            return is_zero(same)
        raise UndecidedError(f"Whether {value} is zero depends on a sign that is not known.")
    for bits in rising_precisions():
        if not value.enclose(bits).contains(acb(0)):
            return False
        if not (plain - rooted).enclose(bits).contains(acb(0)):
            break
    return True


def sign(value: RootSum) -> int:
    if not value.field.exact:
        return decided(value.enclose, sure_sign)
    if value.is_zero():
        return 0
    symbols = value.symbols
    if value.field is not value.field.without_i and not symbols and not value.imag.is_zero():
        raise InputError(f"{value} is not real, so it has no sign.")
    if any(symbol.sign for symbol in symbols):
        signs = possible_signs(value)
        if signs and len(signs) == 1:
            return min(signs)
    balls = (value.enclose(bits).real for bits in rising_precisions())
    return next(1 if ball > 0 else -1 for ball in balls if not ball.contains(0))


def _roots_are_unlike(value: RootSum) -> bool:
    classes = {square_class_of(monomial) for monomial in value.terms}
    over_q = value.field.sample(value.field.from_rational(fmpq(1))) is not None
    return over_q and None not in classes and len(classes) == len(value.terms)
