"""The signs that a value can have, as far as the signs of its symbols plainly show."""

from __future__ import annotations

from flint import fmpq_mpoly

from exactop.expressions.tree import Symbol
from exactop.fields.rational_functions import RationalFunctions
from exactop.fields.rationals import RATIONALS
from exactop.scalars.square_roots import RootSum

PossibleSigns = frozenset[int]
ANY_SIGN: PossibleSigns = frozenset({-1, 0, 1})
_SIGNS = {">": (1,), ">=": (0, 1), "<": (-1,), "<=": (-1, 0), "!=": (-1, 1)}


def signs_of_symbol(symbol: Symbol) -> PossibleSigns:
    return frozenset(_SIGNS[symbol.sign]) if symbol.sign else ANY_SIGN


def possible_signs(value: RootSum) -> PossibleSigns | None:
    """Those it can have wherever it is defined, and perhaps more. None unless plainly real."""
    value = value.narrowed()
    if not value.symbols:
        return frozenset({value.sign()}) if value.imag.is_zero() else None
    total: PossibleSigns = frozenset({0})
    for monomial, coefficient in value.terms.items():
        if value.field is RATIONALS:
            factors: list[PossibleSigns | None] = [frozenset({1 if coefficient > 0 else -1})]
        elif type(value.field) is RationalFunctions:
            below = _of_polynomial(value.field, coefficient.denominator)
            factors = [_of_polynomial(value.field, coefficient.numerator), below and below - {0}]
        else:
            return None
        for root in monomial:
            under = possible_signs(root.radicand)
            factors.append(under if under and -1 not in under else None)
        term: PossibleSigns = frozenset({1})
        for factor in factors:
            if factor is None:
                return None
            term = _times(term, factor)
        total = _plus(total, term)
    return total


def _of_polynomial(field: RationalFunctions, polynomial: fmpq_mpoly) -> PossibleSigns | None:
    total: PossibleSigns = frozenset({0})
    for exponents, coefficient in polynomial.terms():
        powers = dict(zip(field.generators, exponents, strict=True))
        term: PossibleSigns = frozenset({1 if coefficient > 0 else -1})
        for symbol in field.symbols:
            exponent, signs = powers[symbol, False], signs_of_symbol(symbol)
            if not symbol.real and powers[symbol, True] != exponent:
                return None
            if exponent:
                is_odd = symbol.real and exponent % 2
                term = _times(term, signs if is_odd else frozenset(map(abs, signs)))
        total = _plus(total, term)
    return total


def _times(first: PossibleSigns, second: PossibleSigns) -> PossibleSigns:
    return frozenset(a * b for a in first for b in second)


def _plus(first: PossibleSigns, second: PossibleSigns) -> PossibleSigns:
    if any(a * b < 0 for a in first for b in second):
        return ANY_SIGN
    return frozenset(a or b for a in first for b in second)
