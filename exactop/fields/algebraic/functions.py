"""Rational functions whose coefficients lie in a real number field.

The primitive element is one more variable, of which only numerators hold powers, and those below
the degree of the field. So each value has one form.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property, lru_cache, reduce
from typing import Any

from flint import acb, fmpq, fmpq_mpoly, fmpq_poly

from exactop.expressions.tree import Expression, Symbol, add, multiply, power
from exactop.fields.algebraic.residues import ResidueField
from exactop.fields.base import AnyField, Embedding, Field, join
from exactop.fields.bounded_products import bounded_product
from exactop.fields.quotient import Quotient
from exactop.fields.rational_functions import (
    RationalFunctions,
    depends_on,
    primitive,
    rational_functions,
)
from exactop.fields.rationals import RATIONALS

# No user can type the empty name, and it sorts first, so it leads in FLINT's division.
_PRIMITIVE = Symbol("", real=True)


@dataclass(frozen=True, slots=True)
class AlgebraicQuotient:
    field: AlgebraicFunctions
    quotient: Quotient

    def __add__(self, other: AlgebraicQuotient) -> AlgebraicQuotient:
        return AlgebraicQuotient(self.field, self.quotient + other.quotient)

    def __sub__(self, other: AlgebraicQuotient) -> AlgebraicQuotient:
        return AlgebraicQuotient(self.field, self.quotient - other.quotient)

    def __neg__(self) -> AlgebraicQuotient:
        return AlgebraicQuotient(self.field, -self.quotient)

    def __mul__(self, other: AlgebraicQuotient) -> AlgebraicQuotient:
        product = self.quotient * other.quotient
        return self.field.reduced(product.numerator, product.denominator)

    def __truediv__(self, other: AlgebraicQuotient) -> AlgebraicQuotient:
        if other.quotient.numerator.is_zero():
            raise ZeroDivisionError("division by zero")
        cofactor, norm = self.field.rationalised(other.quotient.numerator)
        return self * self.field.reduced(cofactor * other.quotient.denominator, norm)


def algebraic_functions(numbers: ResidueField, symbols: tuple[Symbol, ...]) -> AlgebraicFunctions:
    return _shared_field(numbers, rational_functions(symbols))


@lru_cache(maxsize=256)
def _shared_field(numbers: ResidueField, over_q: RationalFunctions) -> AlgebraicFunctions:
    return AlgebraicFunctions(numbers, over_q)


@dataclass(frozen=True)
class AlgebraicFunctions(Field[AlgebraicQuotient]):
    numbers: ResidueField
    over_q: RationalFunctions

    rank = 25

    def __reduce__(self) -> tuple[Any, ...]:
        return algebraic_functions, (self.numbers, self.symbols)

    @property
    def symbols(self) -> tuple[Symbol, ...]:
        return self.over_q.symbols

    @cached_property
    def _cover(self) -> RationalFunctions:
        return rational_functions((_PRIMITIVE, *self.symbols))

    @cached_property
    def _modulus(self) -> fmpq_mpoly:
        return self._in_primitive(self.numbers.extension.minimal)

    @cached_property
    def _traces(self) -> list[fmpq]:
        """Of the powers of the primitive element."""
        minimal = self.numbers.extension.minimal
        degree = minimal.degree()
        return (minimal.derivative().left_shift(degree) // minimal).coeffs()[::-1]

    def _in_primitive(self, polynomial: fmpq_poly) -> fmpq_mpoly:
        ring = self._cover.ring
        rest = (0,) * (ring.nvars() - 1)
        return ring.from_dict({(k, *rest): c for k, c in enumerate(polynomial.coeffs()) if c})

    def _coefficients(self, polynomial: fmpq_mpoly) -> dict[tuple[int, ...], fmpq_poly]:
        """The algebraic number beside each product of symbols."""
        found: dict[tuple[int, ...], fmpq_poly] = defaultdict(fmpq_poly)
        for (k, *rest), coefficient in polynomial.terms():
            found[0, *rest] += fmpq_poly([coefficient]).left_shift(int(k))
        return found

    def reduced(self, numerator: fmpq_mpoly, denominator: fmpq_mpoly) -> AlgebraicQuotient:
        return AlgebraicQuotient(self, Quotient.reduced(numerator % self._modulus, denominator))

    def rationalised(self, polynomial: fmpq_mpoly) -> tuple[fmpq_mpoly, fmpq_mpoly]:
        """A cofactor, and its product with the polynomial, which is over Q (Faddeev–LeVerrier)."""
        ring = self._cover.ring
        cofactor, product, step = ring.constant(1), polynomial, 1
        while product.degrees()[0] > 0:
            trace = {
                exponents: sum((c * t for c, t in zip(n.coeffs(), self._traces, strict=False)), 0)
                for exponents, n in self._coefficients(product).items()
            }
            cofactor = product - ring.from_dict(trace) / step
            product, step = bounded_product(polynomial, cofactor) % self._modulus, step + 1
        return cofactor, product

    def from_rational(self, value: fmpq) -> AlgebraicQuotient:
        return AlgebraicQuotient(self, self._cover.from_rational(value))

    def absorb(self, other: AnyField) -> AnyField:
        numbers = join(self.numbers, _numbers_of(other))
        if not isinstance(numbers, ResidueField):
            return numbers
        return algebraic_functions(numbers, self.symbols + other.symbols)

    def lift(self, element: Any, source: AnyField) -> AlgebraicQuotient:
        cover = self._cover
        if isinstance(source, AlgebraicFunctions):
            quotient = cover.lift(element.quotient, source._cover)
            old = source.numbers.element(source.numbers.extension.generator)
            image = self._in_primitive(self.numbers.lift(old, source.numbers).polynomial)
            numerator = quotient.numerator.compose(image, *cover.ring.gens()[1:])
            return self.reduced(numerator, quotient.denominator)
        if isinstance(source, ResidueField):
            polynomial = self._in_primitive(self.numbers.lift(element, source).polynomial)
            return AlgebraicQuotient(self, cover.from_polynomial(polynomial))
        return AlgebraicQuotient(self, cover.lift(element, source))

    def narrow(self, element: AlgebraicQuotient) -> tuple[AnyField, Any]:
        cover, quotient = self._cover.narrow(element.quotient)
        if _PRIMITIVE not in cover.symbols:
            return cover, quotient
        if len(cover.symbols) == 1:
            (number,) = self._coefficients(quotient.numerator).values()
            return self.numbers, self.numbers.element(number)
        field = algebraic_functions(self.numbers, cover.symbols[1:])
        return field, AlgebraicQuotient(field, quotient)

    def conjugate(self, element: AlgebraicQuotient) -> AlgebraicQuotient:
        return AlgebraicQuotient(self, self._cover.conjugate(element.quotient))

    def is_zero(self, element: AlgebraicQuotient) -> bool:
        return element.quotient.numerator.is_zero()

    def enclose(self, element: AlgebraicQuotient) -> acb:
        field, value = self.narrow(element)
        if isinstance(field, AlgebraicFunctions):
            raise depends_on(field.symbols)
        return field.enclose(value)

    def evaluate(
        self, element: AlgebraicQuotient, embed: Embedding, values: Callable[[Symbol], Any]
    ) -> Any:
        number = embed(self.numbers, self.numbers.element(self.numbers.extension.generator))
        return self._cover.evaluate(
            element.quotient, embed, lambda s: number if s == _PRIMITIVE else values(s)
        )

    def split_rational(self, element: AlgebraicQuotient) -> tuple[Quotient, AlgebraicQuotient]:
        """The largest factor over Q of a nonzero element, and the polynomial that is left."""
        ring = self.over_q.ring
        coordinates: dict[int, dict[tuple[int, ...], fmpq]] = defaultdict(dict)
        for (k, *rest), coefficient in element.quotient.numerator.terms():
            coordinates[k][tuple(rest)] = coefficient
        common = reduce(fmpq_mpoly.gcd, map(ring.from_dict, coordinates.values()))
        factor = Quotient(common, element.quotient.denominator.project_to_context(ring))
        return factor, element / self.lift(factor, self.over_q)

    def expression(self, element: AlgebraicQuotient) -> Expression:
        cover = self._cover
        content, denominator = primitive(element.quotient.denominator)
        coefficients = self._coefficients(element.quotient.numerator / content)
        terms = [
            multiply(
                self.numbers.expression(self.numbers.element(coefficients[exponents])),
                cover.polynomial_expression(cover.ring.from_dict({exponents: 1})),
            )
            for exponents in sorted(coefficients, key=sum)
        ]
        return multiply(add(*terms), power(cover.polynomial_expression(denominator), -1))


def _numbers_of(field: AnyField) -> AnyField:
    if isinstance(field, AlgebraicFunctions):
        return field.numbers
    return RATIONALS if field.symbols else field
