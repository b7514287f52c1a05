"""What follows, for the signs of their factors, from some rational functions being positive.

A product of real factors is a vector of exponents mod 2, with one more place for a minus sign.
It is positive if it lies in the span of the vectors of the known ones.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from math import prod
from typing import Any

from flint import fmpq

from exactop.fields.rational_functions import RationalFunctions, primitive
from exactop.fields.rationals import RATIONALS
from exactop.scalars.square_roots import (
    NO_ROOTS,
    Root,
    RootSum,
    S,
)
from exactop.scalars.symbol_signs import ANY_SIGN, possible_signs

# A Root serves as the hashable name of a factor, whatever the factor's sign.
RealFactor = Root
FactorSet = frozenset[RealFactor]
_MINUS = RealFactor(RootSum(RATIONALS, {NO_ROOTS: fmpq(-1)}))


@dataclass(frozen=True)
class RealProduct:
    """content · Π factor^exponent, over real factors. `moduli` are those of the form f·conj f."""

    content: fmpq
    exponents: dict[RealFactor, int]
    moduli: FactorSet


def as_real_product(value: RootSum) -> RealProduct | None:
    """None unless the value is a real rational function over Q that splits into real factors."""
    field = value.field
    if not value.is_ground or not isinstance(field, RationalFunctions):
        return None
    quotient = value.terms[NO_ROOTS]
    content = quotient.numerator.leading_coefficient()
    exponents: dict[RealFactor, int] = {}
    moduli = set()
    for polynomial, side in ((quotient.numerator, 1), (quotient.denominator, -1)):
        factors = [(primitive(factor)[1], int(e)) for factor, e in polynomial.factor()[1]]
        while factors:
            factor, exponent = factors.pop(0)
            conjugate = field.conjugate_polynomial(factor)
            is_modulus = conjugate != factor
            if is_modulus:
                partner = (primitive(conjugate)[1], exponent)
                if partner not in factors:
                    return None
                factors.remove(partner)
                factor *= conjugate
            name = RealFactor(value.of(field, field.from_polynomial(factor)))
            exponents[name] = side * exponent
            content /= factor.leading_coefficient() ** (side * exponent)
            if is_modulus:
                moduli.add(name)
    return RealProduct(content, exponents, frozenset(moduli))


# The sign of a value wherever some others are positive, or None.
SignProver = Callable[[Any, Sequence[Any]], int | None]


class Positives:
    """A growing list of independent positive products. `prover` gets the signs they leave open."""

    prover: SignProver | None = None

    def __init__(self, prover: SignProver | None = None) -> None:
        self.prover = prover
        self._proved: dict[RealFactor, int | None] = {}
        self._known: list[FactorSet] = []
        # Rows in echelon form: a pivot, the reduced vector, and the known ones that sum to it.
        self._echelon: list[tuple[RealFactor, FactorSet, frozenset[FactorSet]]] = []

    def copy(self) -> Positives:
        twin = Positives(self.prover)
        twin._proved = self._proved.copy() if self.prover else {}
        twin._known, twin._echelon = self._known.copy(), self._echelon.copy()
        return twin

    def root(self, value: S) -> tuple[fmpq, S] | None:
        """Learn that the value is positive, and give c and r with √value = √c · r."""
        found = as_real_product(value)
        if found is None:
            return None
        for modulus in found.moduli:
            self._learn(frozenset([modulus]))
        exponents = dict(found.exponents)
        for factor in exponents:
            # Only a lone symbol gets a root of its own, so that √(1 - r²) stays whole for r > 0.
            if len(factor.radicand.terms[NO_ROOTS].numerator) == 1 and (sign := _assumed(factor)):
                self._learn(frozenset([factor] if sign > 0 else [factor, _MINUS]))
        odd = frozenset(factor for factor, exponent in exponents.items() if exponent % 2)
        if found.content < 0:
            odd |= {_MINUS}
        self._learn(odd)
        rest, parts = self._reduce(odd)
        if rest:
            return None
        one = value.rational(1)
        root = value.of_roots(Root(_product(part, one)) for part in parts)
        for part in parts:
            for factor in part - {_MINUS}:
                exponents[factor] = exponents.get(factor, 0) - 1
        for factor, exponent in exponents.items():
            root *= factor.radicand ** (exponent // 2)
        signed = frozenset(factor for factor, exponent in exponents.items() if exponent // 2 % 2)
        return abs(found.content), root * self._sign(signed, one)

    def sign(self, product: FactorSet) -> int | None:
        """The sign of a product of factors, if the known ones fix it."""
        rest, _ = self._reduce(product)
        return 1 if not rest else -1 if rest == {_MINUS} else None

    def _sign(self, product: FactorSet, one: S) -> S:
        """The sign as a value: |f|/f for each factor f whose sign is open."""
        if (whole := self.sign(product)) is not None:
            return one.rational(whole)
        for known in self._known:
            if known - {_MINUS} <= product:
                return self._sign(product - known, one) * (-1 if _MINUS in known else 1)
        sign = one
        for factor in product:
            value = factor.radicand
            fixed = self.sign(frozenset([factor])) or _assumed(factor) or self._proved_sign(factor)
            sign *= fixed or value.of_roots([Root(value * value)]) / value
        return sign

    def _proved_sign(self, factor: RealFactor) -> int | None:
        """The first answer stands, so that one factor is not written both with and without bars."""
        if self.prover is None:
            return None
        if factor not in self._proved:
            one = factor.radicand.rational(1)
            facts = [_product(known, one) for known in self._known]
            self._proved[factor] = self.prover(factor.radicand, facts)
        return self._proved[factor]

    def _learn(self, product: FactorSet) -> None:
        for known in self._known:
            if known - {_MINUS} <= product:
                product ^= known
        rest, parts = self._reduce(product)
        if pivots := rest - {_MINUS}:
            self._known.append(product)
            self._echelon.append((min(pivots, key=hash), rest, parts | {product}))

    def _reduce(self, product: FactorSet) -> tuple[FactorSet, frozenset[FactorSet]]:
        used: frozenset[FactorSet] = frozenset()
        for pivot, row, parts in self._echelon:
            if pivot in product:
                product, used = product ^ row, used ^ parts
        return product, used


def _assumed(factor: RealFactor) -> int | None:
    """The sign that the signs of its symbols give it wherever it is not zero."""
    if not any(symbol.sign for symbol in factor.radicand.symbols):
        return None
    signs = (possible_signs(factor.radicand) or ANY_SIGN) - {0}
    return min(signs) if len(signs) == 1 else None


def _product(factors: FactorSet, one: S) -> S:
    product: S = prod((factor.radicand for factor in factors - {_MINUS}), start=one)
    return -product if _MINUS in factors else product
