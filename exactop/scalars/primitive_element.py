"""One primitive element for given numbers, with their square roots folded in."""

from __future__ import annotations

from collections.abc import Sequence
from functools import partial

from flint import fmpq_mat, fmpq_poly

from exactop.fields.algebraic.number_field import NumberField
from exactop.fields.algebraic.simple_extension import SimpleExtension
from exactop.fields.rationals import RATIONALS
from exactop.runtime import limits
from exactop.scalars.square_roots import (
    Root,
    RootSum,
    S,
    all_roots,
    common_field,
    enclosed,
)


def primitive_element(values: Sequence[S]) -> tuple[S, fmpq_poly, list[fmpq_poly]]:
    """θ, its minimal polynomial, and each of one or more real numbers as a polynomial in θ.

    >>> import exactop as xo
    >>> primitive_element([xo.scalar("sqrt(2)"), xo.scalar("sqrt(3)")])[:2]
    (sqrt(2) + sqrt(3), x^4 + (-10)*x^2 + 1)
    """
    values = [value.narrowed() for value in values]
    roots = sorted(all_roots(values), key=lambda root: (root.depth, hash(root)))
    kind = type(values[0])
    ground = common_field(value.field for value in (*values, *(root.radicand for root in roots)))
    if isinstance(ground, NumberField):
        extension = ground.extension
        generator = kind.of(ground, ground.element(extension.generator))
    elif ground == RATIONALS:
        extension, generator = SimpleExtension.trivial(), kind.rational(0)
    elif ground.exact:
        raise ValueError("Only real algebraic numbers have a primitive element here.")
    else:
        raise limits.refusal("field_degree", "These numbers need a field of too high a degree")
    ground_image = extension.generator
    images: dict[Root, fmpq_poly] = {}

    def flattened(value: S) -> fmpq_poly:
        total = fmpq_poly()
        for monomial, coefficient in value.terms.items():
            own = value.of(value.field, coefficient).element_of(ground)
            term = fmpq_poly([own] if ground == RATIONALS else own.polynomial)
            term = extension.compose(term, ground_image)
            for root in monomial:
                term = term * images[root] % extension.minimal
            total += term
        return total

    for root in roots:
        limits.check("field_degree", 2 * extension.degree, "The degree of a number field")
        number = kind.of_roots([root])
        relation = [-flattened(root.radicand), fmpq_poly(), fmpq_poly([1])]
        step = extension.adjoin(relation, partial(enclosed, number))
        extension, generator = step.field, generator + step.weight * number
        ground_image = step.moved(ground_image)
        images = {known: step.moved(image) for known, image in images.items()} | {root: step.added}
    return generator, extension.minimal, [flattened(value) for value in values]


def annihilator(value: RootSum) -> fmpq_poly:
    """A rational polynomial that vanishes at a real or complex algebraic number."""
    generator, minimal, parts = primitive_element([value.real, value.imag])
    extension = SimpleExtension(minimal, partial(enclosed, generator))
    re, im = (extension.multiplication(part).tolist() for part in parts)
    upper = [a + [-entry for entry in b] for a, b in zip(re, im, strict=True)]
    lower = [b + a for a, b in zip(re, im, strict=True)]
    return fmpq_mat(upper + lower).minpoly()
