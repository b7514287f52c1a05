"""Real number fields, given by generators. The complex ones are their `Complexified`."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property, lru_cache
from typing import Any

from flint import fmpq_poly

from exactop.expressions.tree import Expression, Symbol
from exactop.fields.algebraic.functions import algebraic_functions
from exactop.fields.algebraic.generator_basis import GeneratorBasis
from exactop.fields.algebraic.generators import Cosine, Generator, merged
from exactop.fields.algebraic.residues import Residue, ResidueField
from exactop.fields.algebraic.simple_extension import SimpleExtension
from exactop.fields.balls import fall_back
from exactop.fields.base import AnyField
from exactop.runtime import limits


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
class NumberField(ResidueField):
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

    def image(self, generator: Generator) -> fmpq_poly:
        """A generator of this field or of a subfield, as a polynomial in the primitive element."""
        images, first = self._presentation[2], self.generators[0]
        if isinstance(generator, Cosine) and isinstance(first, Cosine):
            return self.extension.compose(first.multiple(first.order // generator.order), images[0])
        return images[self.generators.index(generator)]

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

    def with_symbols(self, symbols: tuple[Symbol, ...]) -> AnyField:
        return algebraic_functions(self, symbols)

    def expression(self, element: Residue) -> Expression:
        return self._basis.expression(element.polynomial)

    @cached_property
    def _basis(self) -> GeneratorBasis:
        return GeneratorBasis(self.extension, {g: self.image(g) for g in self.generators})


@lru_cache(maxsize=256)
def _embedding(source: NumberField, target: NumberField) -> list[fmpq_poly]:
    """The powers of the subfield's primitive element."""
    weighted = zip(source._presentation[1], source.generators, strict=True)
    primitive = sum((weight * target.image(g) for weight, g in weighted), fmpq_poly())
    return target.extension.powers(primitive, source.extension.degree)
