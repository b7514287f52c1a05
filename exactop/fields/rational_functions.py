"""Rational functions over Q in real and complex symbols, on FLINT's fmpq_mpoly.

A complex symbol and its conjugate are two independent generators, which conjugation swaps.
"""

from __future__ import annotations

import zlib
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property, lru_cache, reduce
from typing import Any

from flint import acb, fmpq, fmpq_mpoly, fmpq_mpoly_ctx

from exactop.errors import UndecidedError
from exactop.expressions.symbols import distinct
from exactop.expressions.tree import (
    Call,
    Expression,
    Number,
    Symbol,
    add,
    multiply,
    power,
    real_and_complex,
)
from exactop.fields.base import AnyField, Embedding, Field, Shape3
from exactop.fields.bounded_products import bounded_product, check_written
from exactop.fields.gaussian_fractions import lowest_terms
from exactop.fields.quotient import Quotient, common_denominator
from exactop.fields.rationals import RATIONALS


def rational_functions(symbols: Iterable[Symbol]) -> RationalFunctions:
    return _shared_field(RationalFunctions(distinct(symbols)))


@lru_cache(maxsize=1024)
def _shared_field(field: RationalFunctions) -> RationalFunctions:
    return field


@dataclass(frozen=True)
class RationalFunctions(Field[Quotient]):
    """Build it with `rational_functions`, which orders the symbols."""

    variables: tuple[Symbol, ...]

    rank = 20

    @cached_property
    def _identity(self) -> tuple[object, ...]:
        return tuple(symbol.identity for symbol in self.variables)

    def __eq__(self, other: object) -> bool:
        return type(other) is type(self) and self._identity == other._identity

    def __hash__(self) -> int:
        return hash(self.variables)

    def __reduce__(self) -> tuple[Any, ...]:
        return rational_functions, (self.variables,)

    @property
    def symbols(self) -> tuple[Symbol, ...]:
        return self.variables

    @cached_property
    def generators(self) -> tuple[tuple[Symbol, bool], ...]:
        """Each generator of the ring, as a symbol and whether it is conjugated."""
        return tuple(
            (symbol, barred)
            for symbol in self.variables
            for barred in ((False,) if symbol.real else (False, True))
        )

    @cached_property
    def ring(self) -> fmpq_mpoly_ctx:
        # FLINT takes ASCII names only.
        names = [f"x{s.name.encode().hex()}{'_' * barred}" for s, barred in self.generators]
        return fmpq_mpoly_ctx.get(tuple(names), "lex")

    @cached_property
    def _mirror(self) -> fmpq_mpoly_ctx:
        """The ring in which each complex symbol has changed places with its conjugate."""
        name = dict(zip(self.generators, self.ring.names(), strict=True))
        swapped = [name.get((symbol, not barred), own) for (symbol, barred), own in name.items()]
        return fmpq_mpoly_ctx.get(tuple(swapped), "lex")

    @cached_property
    def _sample_point(self) -> list[fmpq]:
        return [fmpq(zlib.crc32(name.encode()) + 2) for name in self.ring.names()]

    def generator(self, symbol: Symbol) -> Quotient:
        return self.from_polynomial(self.ring.gen(self.generators.index((symbol, False))))

    def from_polynomial(self, polynomial: fmpq_mpoly) -> Quotient:
        return Quotient(polynomial, self.ring.constant(1))

    def from_rational(self, value: fmpq) -> Quotient:
        return self.from_polynomial(self.ring.constant(value))

    def absorb(self, other: AnyField) -> AnyField:
        if other.rank == self.rank or other == RATIONALS:
            return rational_functions(self.variables + other.symbols)
        return other.with_symbols(self.variables)

    def lift(self, element: Any, source: AnyField) -> Quotient:
        if source == RATIONALS:
            return self.from_rational(element)
        if self._real and isinstance(source, RationalFunctions):
            self._check_conjugates(element, source)
        # The symbols keep their order, so the denominator stays monic.
        return Quotient(
            element.numerator.project_to_context(self.ring),
            element.denominator.project_to_context(self.ring),
        )

    @cached_property
    def _real(self) -> frozenset[str]:
        return frozenset(symbol.name for symbol in self.variables if symbol.real)

    def _check_conjugates(self, element: Quotient, source: RationalFunctions) -> None:
        """A complex symbol may turn out to be real only where its conjugate does not occur."""
        for k, (symbol, barred) in enumerate(source.generators):
            parts = element.numerator, element.denominator
            if barred and symbol.name in self._real and any(p.degrees()[k] > 0 for p in parts):
                raise real_and_complex(symbol)

    def narrow(self, element: Quotient) -> tuple[AnyField, Any]:
        numerator, denominator = element.numerator, element.denominator
        if numerator.is_constant() and denominator.is_one():
            return RATIONALS, numerator.leading_coefficient() if numerator else fmpq(0)
        degrees = zip(self.generators, numerator.degrees(), denominator.degrees(), strict=True)
        field = rational_functions(symbol for (symbol, _), a, b in degrees if a > 0 or b > 0)
        return (self, element) if field == self else (field, field.lift(element, self))

    def conjugate_polynomial(self, polynomial: fmpq_mpoly) -> fmpq_mpoly:
        if len(self.generators) == len(self.variables) or polynomial.is_constant():
            return polynomial
        # FLINT ignores a mapping within one ring, so the way leads through a second one.
        mirrored = polynomial.project_to_context(self._mirror)
        return mirrored.project_to_context(self.ring, {k: k for k in range(self.ring.nvars())})

    def conjugate(self, element: Quotient) -> Quotient:
        return Quotient.of_coprime(
            self.conjugate_polynomial(element.numerator),
            self.conjugate_polynomial(element.denominator),
        )

    def is_zero(self, element: Quotient) -> bool:
        return element.numerator.is_zero()

    def enclose(self, element: Quotient) -> acb:
        field, value = self.narrow(element)
        if field.symbols:
            raise depends_on(field.symbols)
        return acb(value)

    def sample(self, element: Quotient) -> fmpq | None:
        denominator = element.denominator(*self._sample_point)
        return element.numerator(*self._sample_point) / denominator if denominator else None

    def complex_fraction(
        self, re: Quotient, im: Quotient
    ) -> tuple[tuple[Quotient, Quotient], tuple[Quotient, Quotient]] | None:
        (a, b), denominator = common_denominator([re, im], self.ring.constant(1))
        if not b or denominator.is_one() or not (found := lowest_terms((a, b), denominator)):
            return None
        (a, b), (c, d) = found
        # Turn the denominator so that its lowest term is positive, then clear the fractions.
        lowest = min([*c.monoms(), *d.monoms()], key=sum)
        x, y = c[lowest], -d[lowest]
        parts = [a * x - b * y, a * y + b * x, c * x - d * y, c * y + d * x]
        content = reduce(fmpq.gcd, (abs(primitive(part)[0]) for part in parts if part))
        above_re, above_im, below_re, below_im = (self.from_polynomial(p / content) for p in parts)
        return (above_re, above_im), (below_re, below_im)

    def evaluate(self, element: Quotient, embed: Embedding, values: Callable[[Symbol], Any]) -> Any:
        powers: dict[tuple[int, int], Any] = {}

        def at_the_point(polynomial: fmpq_mpoly) -> Any:
            total = embed(RATIONALS, fmpq(0))
            for exponents, coefficient in polynomial.terms():
                term = embed(RATIONALS, coefficient)
                for k, exponent in enumerate(map(int, exponents)):
                    if exponent:
                        if (k, exponent) not in powers:
                            symbol, barred = self.generators[k]
                            value = values(symbol).conjugate() if barred else values(symbol)
                            powers[k, exponent] = value**exponent
                        term = term * powers[k, exponent]
                total = total + term
            return total

        return at_the_point(element.numerator) / at_the_point(element.denominator)

    def polynomial_expression(self, polynomial: fmpq_mpoly) -> Expression:
        """The terms by rising degree, so that 1 - a·ā reads as it is written."""
        check_written(polynomial)
        bases = [Call("conjugate", (s,)) if barred else s for s, barred in self.generators]
        terms = sorted(polynomial.terms(), key=lambda term: sum(term[0]))
        return add(
            *(
                multiply(
                    Number(coefficient),
                    *(power(base, int(e)) for base, e in zip(bases, exponents, strict=True) if e),
                )
                for exponents, coefficient in terms
            )
        )

    def expression(self, element: Quotient) -> Expression:
        if element.denominator.is_one():
            return self.polynomial_expression(element.numerator)
        above, numerator = primitive(element.numerator)
        below, denominator = primitive(element.denominator)
        return multiply(
            Number(above / below),
            self.polynomial_expression(numerator),
            power(self.polynomial_expression(denominator), -1),
        )

    def product(
        self, left: Sequence[Quotient], right: Sequence[Quotient], shape: Shape3
    ) -> list[Quotient]:
        """Clear the denominators of each row and column, so that an entry costs one gcd."""
        rows, inner, columns = shape
        one = self.ring.constant(1)
        cleared_columns = [common_denominator(right[j::columns], one) for j in range(columns)]
        entries = []
        for i in range(rows):
            row, row_denominator = common_denominator(left[i * inner : (i + 1) * inner], one)
            for column, column_denominator in cleared_columns:
                total = sum(map(bounded_product, row, column), one - one)
                entries.append(
                    Quotient.reduced(total, row_denominator) * Quotient(one, column_denominator)
                )
        return entries


def depends_on(symbols: Iterable[Symbol]) -> UndecidedError:
    names = ", ".join(symbol.name for symbol in symbols)
    return UndecidedError(f"The answer depends on the value of {names}.")


def primitive(polynomial: fmpq_mpoly) -> tuple[fmpq, fmpq_mpoly]:
    """Split off the rational content. What is left has a positive term of lowest degree."""
    content = fmpq(0)
    for coefficient in polynomial.coeffs():
        content = content.gcd(coefficient)
    if min(polynomial.terms(), key=lambda term: sum(term[0]))[1] < 0:
        content = -content
    return content, polynomial / content
