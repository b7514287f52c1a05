"""Real number fields, on FLINT's fmpq_poly. The complex ones are their `Complexified`."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property, lru_cache
from itertools import count, islice
from typing import Any

from flint import acb, fmpq, fmpq_poly, fmpz, nmod_poly

from exactop.expressions.tree import Expression
from exactop.fields.algebraic.generators import Cosine, Generator, merged
from exactop.fields.algebraic.root_balls import value_at
from exactop.fields.algebraic.simple_extension import SimpleExtension
from exactop.fields.balls import fall_back
from exactop.fields.base import AnyField, Field, Shape3
from exactop.fields.rationals import RATIONALS
from exactop.runtime import limits

# A number that is no square is a square modulo about half of all primes.
_RESIDUE_TESTS = 24


class Residue:
    """A polynomial in the primitive element, reduced by its minimal polynomial."""

    __slots__ = ("modulus", "polynomial")

    def __init__(self, polynomial: fmpq_poly, modulus: fmpq_poly) -> None:
        self.polynomial = polynomial
        self.modulus = modulus

    def __add__(self, other: Residue) -> Residue:
        return Residue(self.polynomial + other.polynomial, self.modulus)

    def __sub__(self, other: Residue) -> Residue:
        return Residue(self.polynomial - other.polynomial, self.modulus)

    def __neg__(self) -> Residue:
        return Residue(-self.polynomial, self.modulus)

    def __mul__(self, other: Residue) -> Residue:
        return Residue(self.polynomial * other.polynomial % self.modulus, self.modulus)

    def __truediv__(self, other: Residue) -> Residue:
        if other.polynomial.is_zero():
            raise ZeroDivisionError("division by zero")
        _, inverse, _ = other.polynomial.xgcd(self.modulus)
        return self * Residue(inverse, self.modulus)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Residue) and self.polynomial == other.polynomial

    def __hash__(self) -> int:
        return hash((self.polynomial.denom(), *self.polynomial.numer().coeffs()))

    def __reduce__(self) -> tuple[Any, ...]:
        return _residue, (self.polynomial.coeffs(), self.modulus.coeffs())


def _residue(coefficients: list[fmpq], modulus: list[fmpq]) -> Residue:
    return Residue(fmpq_poly(coefficients), fmpq_poly(modulus))


def number_field(generators: Iterable[Generator]) -> NumberField:
    return _shared_field(merged(generators))


@lru_cache(maxsize=512)
def _shared_field(generators: tuple[Generator, ...]) -> NumberField:
    return NumberField(generators)


def too_large(degree: int) -> str | None:
    """The reason to fall back, if working at this degree passes the limit."""
    limit = limits.current().field_degree
    if degree <= limit:
        return None
    return f"the algebraic numbers need degree {degree}, past the limit field_degree={limit}"


@dataclass(frozen=True)
class NumberField(Field[Residue]):
    """Build it with `number_field`, which orders the generators."""

    generators: tuple[Generator, ...]

    rank = 10

    def __reduce__(self) -> tuple[Any, ...]:
        return number_field, (self.generators,)

    @cached_property
    def _presentation(self) -> tuple[SimpleExtension, list[int], list[fmpq_poly]]:
        """Q(θ), the weight of each generator in θ, and each generator as a polynomial in θ."""
        *earlier, last = self.generators
        minimal = fmpq_poly(list(last.minimal))
        if not earlier:
            extension = SimpleExtension(minimal, last.enclose)
            return extension, [1], [extension.generator]
        smaller, weights, images = number_field(earlier)._presentation
        monic = minimal / minimal.leading_coefficient()
        step = smaller.adjoin([fmpq_poly([c]) for c in monic.coeffs()], last.enclose)
        return step.field, [*weights, step.weight], [*map(step.moved, images), step.added]

    @cached_property
    def extension(self) -> SimpleExtension:
        return self._presentation[0]

    def element(self, polynomial: fmpq_poly) -> Residue:
        """A polynomial of lower degree than the field's, at the primitive element."""
        return Residue(polynomial, self.extension.minimal)

    def image(self, generator: Generator) -> fmpq_poly:
        """A generator of this field or of a subfield, as a polynomial in the primitive element."""
        images, first = self._presentation[2], self.generators[0]
        if isinstance(generator, Cosine) and isinstance(first, Cosine):
            return self.extension.compose(first.multiple(first.order // generator.order), images[0])
        return images[self.generators.index(generator)]

    def from_rational(self, value: fmpq) -> Residue:
        return self.element(fmpq_poly([value]))

    def absorb(self, other: AnyField) -> AnyField:
        if not isinstance(other, NumberField):
            return self
        generators = merged(self.generators + other.generators)
        if generators not in (self.generators, other.generators):
            for k, generator in enumerate(generators):
                below = number_field(generators[:k]).extension.degree if k else 1
                if reason := too_large(below * generator.degree):
                    return fall_back(reason)
        return number_field(generators)

    def lift(self, element: Any, source: AnyField) -> Residue:
        if not isinstance(source, NumberField):
            return self.from_rational(element)
        terms = zip(element.polynomial.coeffs(), _embedding(source, self), strict=False)
        return self.element(sum((c * image for c, image in terms), fmpq_poly()))

    def narrow(self, element: Residue) -> tuple[AnyField, Any]:
        polynomial = element.polynomial
        return (RATIONALS, polynomial[0]) if polynomial.degree() < 1 else (self, element)

    def conjugate(self, element: Residue) -> Residue:
        return element

    def is_zero(self, element: Residue) -> bool:
        return element.polynomial.is_zero()

    def enclose(self, element: Residue) -> acb:
        return value_at(element.polynomial, self.extension.enclose())

    def expression(self, element: Residue) -> Expression:
        from exactop.fields.algebraic.writing import element_expression

        return element_expression(self, element.polynomial)

    def denominator(self, element: Residue) -> fmpz:
        return element.polynomial.denom()

    @property
    def finds_roots(self) -> bool:
        return True

    def square_root(self, element: Residue) -> Residue | None:
        if not self._may_be_square(element.polynomial):
            return None
        relation = [-element.polynomial, fmpq_poly(), fmpq_poly([1])]
        step = self.extension.adjoin(
            relation, lambda: acb(self.enclose(element).real.nonnegative_part().sqrt())
        )
        return None if step.weight else self.element(step.added)

    def _may_be_square(self, polynomial: fmpq_poly) -> bool:
        integral = polynomial.numer() * polynomial.denom()
        return all(
            int(nmod_poly(integral, prime)(root) ** (prime // 2)) != prime - 1
            for prime, root in self._places
        )

    @cached_property
    def _places(self) -> list[tuple[int, int]]:
        """Primes, each with a simple root of the minimal polynomial: maps that keep squares."""
        minimal = self.extension.minimal.numer()
        places = (
            (prime, int(root))
            for prime in count(1009, 2)
            if fmpz(prime).is_prime() and minimal.leading_coefficient() % prime
            for root, multiplicity in nmod_poly(minimal, prime).roots()[:1]
            if multiplicity == 1
        )
        return list(islice(places, _RESIDUE_TESTS))

    def product(
        self, left: Sequence[Residue], right: Sequence[Residue], shape: Shape3
    ) -> list[Residue]:
        """Each entry is reduced once."""
        rows, inner, columns = shape
        entries = []
        for i in range(rows):
            row = left[i * inner : (i + 1) * inner]
            for j in range(columns):
                pairs = zip(row, right[j::columns], strict=True)
                total = sum((a.polynomial * b.polynomial for a, b in pairs), fmpq_poly())
                entries.append(self.element(total % self.extension.minimal))
        return entries


@lru_cache(maxsize=256)
def _embedding(source: NumberField, target: NumberField) -> list[fmpq_poly]:
    """The powers of the subfield's primitive element."""
    weighted = zip(source._presentation[1], source.generators, strict=True)
    primitive = sum((weight * target.image(g) for weight, g in weighted), fmpq_poly())
    return target.extension.powers(primitive, source.extension.degree)
