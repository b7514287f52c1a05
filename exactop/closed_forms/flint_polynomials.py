"""The size and the kind of a polynomial Scalar, read off its FLINT polynomials."""

from __future__ import annotations

from typing import Any

from exactop.fields.rational_functions import RationalFunctions
from exactop.scalars.flint_polynomial import complex_parts
from exactop.scalars.scalar import Scalar
from exactop.scalars.square_roots import NO_ROOTS


def _quotients(value: Scalar) -> list[Any]:
    if not isinstance(value.field.without_i, RationalFunctions):
        return []
    return [
        part for coefficient in value.terms.values() for part in complex_parts(value, coefficient)
    ]


def is_polynomial(value: Scalar) -> bool:
    return all(quotient.denominator.is_one() for quotient in _quotients(value))


def is_over_rationals(value: Scalar) -> bool:
    """Whether it has neither roots nor I, so that it factors in one way only."""
    return set(value.terms) == {NO_ROOTS} and value.field.without_i is value.field


def length(value: Scalar) -> int:
    """The number of terms of a polynomial."""
    return sum(len(quotient.numerator) for quotient in _quotients(value)) or len(value.terms)


def degrees(value: Scalar) -> dict[object, int]:
    """The degree of a polynomial in each symbol and each conjugate."""
    found: dict[object, int] = {}
    for quotient in _quotients(value):
        ring = quotient.numerator.context()
        for name, degree in zip(ring.names(), quotient.numerator.degrees(), strict=True):
            found[name] = max(found.get(name, 0), int(degree))
    return found


def is_plain(polynomial: Scalar) -> bool:
    """Whether it is in one real symbol alone. Then it is best as it is, however long."""
    symbols = polynomial.symbols
    return len(symbols) == 1 and not polynomial.roots and all(s.real for s in symbols)
