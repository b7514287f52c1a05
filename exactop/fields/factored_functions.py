"""Rational functions as products of known factors, for long proofs: see factor_table."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from functools import reduce
from typing import Any

from flint import fmpq, fmpq_mpoly, fmpz_mpoly, fmpz_mpoly_ctx

from exactop.errors import UndecidedError
from exactop.expressions.tree import Expression, Symbol
from exactop.fields.base import AnyField, Embedding, Shape3
from exactop.fields.factor_table import FactoredFraction, FactorTable
from exactop.fields.quotient import Quotient
from exactop.fields.rational_functions import RationalFunctions, rational_functions
from exactop.fields.rationals import RATIONALS


class FactoredFunctions(RationalFunctions):
    """Each instance is a field of its own, whose table of factors ends with it."""

    rank = RationalFunctions.rank + 1

    def __init__(self, symbols: Iterable[Symbol]) -> None:
        self.plain = rational_functions(symbols)
        super().__init__(self.plain.variables)
        self.table = FactorTable(self.ring, [value.p for value in self._sample_point])

    __eq__ = object.__eq__
    __hash__ = object.__hash__

    def __reduce__(self) -> tuple[Any, ...]:
        raise TypeError("Factored rational functions do not leave the proof that they belong to.")

    def from_rational(self, value: fmpq) -> Any:
        return self.table.constant(value)

    def from_polynomial(self, polynomial: fmpq_mpoly) -> Any:
        content = reduce(fmpq.gcd, polynomial.coeffs(), fmpq(0))
        terms = {exponents: (c / content).p for exponents, c in polynomial.terms()}
        return self.table.factored(self.table.ring.from_dict(terms)) * self.from_rational(content)

    def absorb(self, other: AnyField) -> AnyField:
        if other != RATIONALS and self.plain.absorb(other) != self.plain:
            raise UndecidedError("A value lies outside the field of the proof.")
        return self

    def lift(self, element: Any, source: AnyField) -> Any:
        if source == RATIONALS:
            return self.from_rational(element)
        quotient = self.plain.lift(element, source)
        return self.from_polynomial(quotient.numerator) / self.from_polynomial(quotient.denominator)

    def narrow(self, element: Any) -> tuple[AnyField, Any]:
        return (self, element) if element.exponents else (RATIONALS, element.content)

    def conjugate(self, element: Any) -> Any:
        return self.table.conjugate(element, self._conjugate_over_z)

    def _conjugate_over_z(self, polynomial: fmpz_mpoly) -> fmpz_mpoly:
        if len(self.generators) == len(self.variables):
            return polynomial
        mirrored = polynomial.project_to_context(fmpz_mpoly_ctx.get(self._mirror.names(), "lex"))
        return mirrored.project_to_context(
            self.table.ring, {k: k for k in range(self.ring.nvars())}
        )

    def is_zero(self, element: Any) -> bool:
        return not element.content

    def sample(self, element: Any) -> fmpq | None:
        value: fmpq = element.sample
        return value

    def evaluate(self, element: Any, embed: Embedding, values: Callable[[Symbol], Any]) -> Any:
        return self.plain.evaluate(_reduced(element), embed, values)

    def expression(self, element: Any) -> Expression:
        return self.plain.expression(_reduced(element))

    def product(self, left: Sequence[Any], right: Sequence[Any], shape: Shape3) -> list[Any]:
        rows, inner, columns = shape
        return [
            self.table.sum(left[i * inner + k] * right[k * columns + j] for k in range(inner))
            for i in range(rows)
            for j in range(columns)
        ]


def _reduced(element: FactoredFraction) -> Quotient:
    return Quotient.reduced(element.numerator, element.denominator)
