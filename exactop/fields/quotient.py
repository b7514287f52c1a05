"""A quotient of two multivariate polynomials, in lowest terms with a monic denominator."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from flint import fmpq_mpoly, fmpq_mpoly_ctx

from exactop.fields.bounded_products import bounded_product


class Quotient:
    __slots__ = ("denominator", "numerator")

    def __init__(self, numerator: fmpq_mpoly, denominator: fmpq_mpoly) -> None:
        self.numerator = numerator
        self.denominator = denominator

    @staticmethod
    def of_coprime(numerator: fmpq_mpoly, denominator: fmpq_mpoly) -> Quotient:
        lead = denominator.leading_coefficient()
        if lead == 1:
            return Quotient(numerator, denominator)
        return Quotient(numerator / lead, denominator / lead)

    @staticmethod
    def reduced(numerator: fmpq_mpoly, denominator: fmpq_mpoly) -> Quotient:
        return Quotient.of_coprime(*_cancel(numerator, denominator))

    def __add__(self, other: Quotient) -> Quotient:
        if self.denominator == other.denominator:
            return Quotient(*_cancel(self.numerator + other.numerator, self.denominator))
        # Only the common part of the denominators can cancel.
        shared = self.denominator.gcd(other.denominator)
        mine, theirs = self.denominator / shared, other.denominator / shared
        total = bounded_product(self.numerator, theirs) + bounded_product(other.numerator, mine)
        total, shared = _cancel(total, shared)
        return Quotient(total, bounded_product(bounded_product(mine, theirs), shared))

    def __neg__(self) -> Quotient:
        return Quotient(-self.numerator, self.denominator)

    def __sub__(self, other: Quotient) -> Quotient:
        return self + -other

    def __mul__(self, other: Quotient) -> Quotient:
        a, d = _cancel(self.numerator, other.denominator)
        c, b = _cancel(other.numerator, self.denominator)
        return Quotient(bounded_product(a, c), bounded_product(b, d))

    def __truediv__(self, other: Quotient) -> Quotient:
        if other.numerator.is_zero():
            raise ZeroDivisionError("division by zero")
        return self * Quotient.of_coprime(other.denominator, other.numerator)

    def __eq__(self, other: object) -> bool:
        return (
            isinstance(other, Quotient)
            and self.numerator == other.numerator
            and self.denominator == other.denominator
        )

    def __hash__(self) -> int:
        return hash((len(self.numerator), len(self.denominator), self.numerator.degrees()))

    def __reduce__(self) -> tuple[Any, ...]:
        names = self.numerator.context().names()
        return _rebuild, (names, self.numerator.to_dict(), self.denominator.to_dict())


def common_denominator(
    quotients: Sequence[Quotient], one: fmpq_mpoly
) -> tuple[list[fmpq_mpoly], fmpq_mpoly]:
    """The numerators over the least common denominator, and that denominator."""
    common = one
    for quotient in quotients:
        if quotient.denominator != common:
            common = bounded_product(common, _cancel(quotient.denominator, common)[0])
    return [bounded_product(q.numerator, common / q.denominator) for q in quotients], common


def _cancel(numerator: fmpq_mpoly, denominator: fmpq_mpoly) -> tuple[fmpq_mpoly, fmpq_mpoly]:
    if denominator.is_one():
        return numerator, denominator
    shared = numerator.gcd(denominator)
    if shared.is_one():
        return numerator, denominator
    return numerator / shared, denominator / shared


def _rebuild(names: tuple[str, ...], numerator: Any, denominator: Any) -> Quotient:
    ring = fmpq_mpoly_ctx.get(names, "lex")
    return Quotient(ring.from_dict(numerator), ring.from_dict(denominator))
