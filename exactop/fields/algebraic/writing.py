"""An element of a number field, written in the numbers that the field was made from."""

from __future__ import annotations

from functools import lru_cache

from flint import fmpq, fmpq_mat, fmpq_poly

from exactop.expressions.tree import ONE, Expression, Number, add, multiply
from exactop.fields.algebraic.generators import Cosine, cosine_expression
from exactop.fields.algebraic.number_field import NumberField
from exactop.fields.algebraic.root_balls import coefficients_of


def element_expression(field: NumberField, element: fmpq_poly) -> Expression:
    if element.degree() < 1:
        return Number(element[0])
    names, from_powers = _basis(field)
    coordinates = (from_powers * field.extension.columns([element])).entries()
    terms = [multiply(Number(c), name) for c, name in zip(coordinates, names, strict=True) if c]
    if len(terms) > 1 and (cosine := _cosines(field).get(_direction(element))):
        name, value = cosine
        scale = element.leading_coefficient() / value.leading_coefficient()
        return add(Number(element[0] - scale * value[0]), multiply(Number(scale), name))
    return add(*terms)


@lru_cache(maxsize=128)
def _basis(field: NumberField) -> tuple[list[Expression], fmpq_mat]:
    """Independent products of the generators' own bases, and the change to that basis."""
    extension = field.extension
    basis: list[tuple[Expression, fmpq_poly]] = [(ONE, fmpq_poly([1]))]
    for generator in sorted(field.generators, key=lambda generator: generator.degree):
        image = field.image(generator)
        own = [(name, extension.compose(value, image)) for name, value in generator.basis()]
        products = [(multiply(a, b), x * y % extension.minimal) for b, y in own for a, x in basis]
        echelon, rank = extension.columns([value for _, value in products]).rref()
        pivots = [next(k for k, c in enumerate(row) if c) for row in echelon.tolist()[:rank]]
        basis = [products[k] for k in pivots]
    return [name for name, _ in basis], extension.columns([value for _, value in basis]).inv()


@lru_cache(maxsize=128)
def _cosines(field: NumberField) -> dict[tuple[int, ...], tuple[Expression, fmpq_poly]]:
    """The cosines outside the basis, so that a + b·cos(x) prints as that for every angle."""
    generator = field.generators[0]
    if not isinstance(generator, Cosine):
        return {}
    order, image = generator.order, field.image(generator)
    found: dict[tuple[int, ...], tuple[Expression, fmpq_poly]] = {}
    previous, current = fmpq_poly([2]), image
    for k in range(1, order // 2 + 1):
        if current.degree() > 0:
            name = cosine_expression(fmpq(2 * k, order))
            found.setdefault(_direction(current), (name, current / 2))
        previous, current = current, (current * image - previous) % field.extension.minimal
    return found


def _direction(element: fmpq_poly) -> tuple[int, ...]:
    """The same for x and for a + b·x."""
    return coefficients_of(element.right_shift(1))
