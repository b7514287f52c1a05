"""An element of a number field, written in the numbers that the field was made from."""

from __future__ import annotations

from functools import cached_property

from flint import fmpq, fmpq_mat, fmpq_poly

from exactop.expressions.tree import ONE, Expression, Number, add, multiply
from exactop.fields.algebraic.generators import Cosine, Generator, cosine_expression
from exactop.fields.algebraic.root_balls import coefficients_of
from exactop.fields.algebraic.simple_extension import SimpleExtension


class GeneratorBasis:
    """`images` has each generator as a polynomial in the primitive element, a cosine first."""

    def __init__(self, extension: SimpleExtension, images: dict[Generator, fmpq_poly]) -> None:
        self._extension, self._images = extension, images

    def expression(self, element: fmpq_poly) -> Expression:
        if element.degree() < 1:
            return Number(element[0])
        names, from_powers = self._basis
        coordinates = (from_powers * self._extension.columns([element])).entries()
        terms = [multiply(Number(c), name) for c, name in zip(coordinates, names, strict=True) if c]
        if len(terms) > 1 and (cosine := self._cosines.get(_direction(element))):
            name, value = cosine
            scale = element.leading_coefficient() / value.leading_coefficient()
            return add(Number(element[0] - scale * value[0]), multiply(Number(scale), name))
        return add(*terms)

    @cached_property
    def _basis(self) -> tuple[list[Expression], fmpq_mat]:
        """Independent products of the generators' own bases, and the change to that basis."""
        extension = self._extension
        basis: list[tuple[Expression, fmpq_poly]] = [(ONE, fmpq_poly([1]))]
        for generator in sorted(self._images, key=lambda generator: generator.degree):
            image = self._images[generator]
            own = [(name, extension.compose(value, image)) for name, value in generator.basis()]
            products = [
                (multiply(a, b), x * y % extension.minimal) for b, y in own for a, x in basis
            ]
            echelon, rank = extension.columns([value for _, value in products]).rref()
            pivots = [next(k for k, c in enumerate(row) if c) for row in echelon.tolist()[:rank]]
            basis = [products[k] for k in pivots]
        return [name for name, _ in basis], extension.columns([value for _, value in basis]).inv()

    @cached_property
    def _cosines(self) -> dict[tuple[int, ...], tuple[Expression, fmpq_poly]]:
        """The cosines outside the basis, so that a + b·cos(x) prints as that for every angle."""
        generator = next(iter(self._images))
        if not isinstance(generator, Cosine):
            return {}
        order, image = generator.order, self._images[generator]
        found: dict[tuple[int, ...], tuple[Expression, fmpq_poly]] = {}
        previous, current = fmpq_poly([2]), image
        for k in range(1, order // 2 + 1):
            if current.degree() > 0:
                name = cosine_expression(fmpq(2 * k, order))
                found.setdefault(_direction(current), (name, current / 2))
            previous, current = current, (current * image - previous) % self._extension.minimal
        return found


def _direction(element: fmpq_poly) -> tuple[int, ...]:
    """The same for x and for a + b·x."""
    return coefficients_of(element.right_shift(1))
