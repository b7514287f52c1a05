"""A polynomial Scalar as one FLINT polynomial, with a variable for each root and for I."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from typing import Any

from flint import fmpq, fmpq_mpoly, fmpq_mpoly_ctx

from exactop.fields.rational_functions import RationalFunctions, rational_functions
from exactop.printing.formula_text import text
from exactop.scalars.scalar import ZERO, I, Scalar
from exactop.scalars.square_roots import NO_ROOTS, Root

ExponentVector = tuple[int, ...]


class FlintPolynomial:
    """The variables are the symbols and their conjugates, then the roots, and last I."""

    def __init__(self, value: Scalar, order: Callable[[Root], Any] | None = None) -> None:
        value = value.narrowed()
        self.field = rational_functions(value.field.symbols)
        self.roots = sorted(value.roots, key=order or _root_order)
        self.first_root = len(self.field.generators)
        self.unit = self.first_root + len(self.roots)
        self.ring = fmpq_mpoly_ctx.get(("x", self.unit + 1), "lex")
        place = {generator: k for k, generator in enumerate(self.field.generators)}
        self.mirror = [place.get((s, not barred), k) for (s, barred), k in place.items()]
        self.mirror += range(self.first_root, self.unit + 1)
        self.polynomial = self.ring.from_dict(dict(self._terms(value)))

    def _terms(self, value: Scalar) -> Iterator[tuple[ExponentVector, fmpq]]:
        for monomial, coefficient in value.terms.items():
            tail = tuple(int(root in monomial) for root in self.roots)
            for unit, part in enumerate(_parts(value, coefficient)):
                terms = part.numerator.terms() if self.first_root else [((), part)]
                yield from (((*head, *tail, unit), c) for head, c in terms)

    def scalar(self, polynomial: fmpq_mpoly) -> Scalar:
        """Back from a polynomial of degree at most one in each root and in I."""
        groups: dict[ExponentVector, dict[ExponentVector, fmpq]] = {}
        for exponents, c in polynomial.terms():
            groups.setdefault(exponents[self.first_root :], {})[exponents[: self.first_root]] = c
        total = ZERO
        for (*present, unit), terms in groups.items():
            if self.first_root:
                element = self.field.from_polynomial(self.field.ring.from_dict(terms))
                part = Scalar.of(self.field, element)
            else:
                part = Scalar.rational(terms[()])
            part *= Scalar.of_roots(r for r, e in zip(self.roots, present, strict=True) if e)
            total += part * I if unit else part
        return total.narrowed()

    def conjugate(self, polynomial: fmpq_mpoly) -> fmpq_mpoly:
        images = [self.ring.gen(k) for k in self.mirror]
        return polynomial.compose(*images[:-1], -images[-1])

    def is_plainly_positive(self) -> bool:
        """Whether it is a positive number plus squared moduli, as 3 + t² + 2|a|² is."""
        mirror, terms = self.mirror, list(self.polynomial.terms())

        def is_modulus(exponents: ExponentVector) -> bool:
            return all(
                e % 2 == 0 if mirror[k] == k else e == exponents[mirror[k]]
                for k, e in enumerate(exponents)
            )

        return not any(terms[-1][0]) and all(c > 0 and is_modulus(e) for e, c in terms)


def _root_order(root: Root) -> tuple[int, str]:
    return root.depth, text(root.radicand.expression())


def _parts(value: Scalar, coefficient: Any) -> list[Any]:
    """The coefficient, or its parts without and with I."""
    complexified = value.field.without_i is not value.field
    return [coefficient.re, coefficient.im] if complexified else [coefficient]


def _quotients(value: Scalar) -> list[Any]:
    if not isinstance(value.field.without_i, RationalFunctions):
        return []
    return [part for coefficient in value.terms.values() for part in _parts(value, coefficient)]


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
