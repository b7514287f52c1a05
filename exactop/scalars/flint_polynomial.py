"""A polynomial Scalar as one FLINT polynomial, with a variable for each root and for I."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from typing import Any, Generic

from flint import fmpq, fmpq_mpoly, fmpq_mpoly_ctx

from exactop.fields.rational_functions import rational_functions
from exactop.scalars.square_roots import Root, RootSum, S

ExponentVector = tuple[int, ...]


class FlintPolynomial(Generic[S]):
    """The variables are the symbols and their conjugates, then the roots, and last I."""

    def __init__(self, value: S, order: Callable[[Root], Any] | None = None) -> None:
        value = value.narrowed()
        self._kind = type(value)
        self.field = rational_functions(value.field.symbols)
        self.roots = sorted(value.roots, key=order or _root_order)
        self.first_root = len(self.field.generators)
        self.unit = self.first_root + len(self.roots)
        self.ring = fmpq_mpoly_ctx.get(("x", self.unit + 1), "lex")
        place = {generator: k for k, generator in enumerate(self.field.generators)}
        self.mirror = [place.get((s, not barred), k) for (s, barred), k in place.items()]
        self.mirror += range(self.first_root, self.unit + 1)
        self.polynomial = self.ring.from_dict(dict(self._terms(value)))

    def _terms(self, value: RootSum) -> Iterator[tuple[ExponentVector, fmpq]]:
        for monomial, coefficient in value.terms.items():
            tail = tuple(int(root in monomial) for root in self.roots)
            for unit, part in enumerate(complex_parts(value, coefficient)):
                terms = part.numerator.terms() if self.first_root else [((), part)]
                yield from (((*head, *tail, unit), c) for head, c in terms)

    def scalar(self, polynomial: fmpq_mpoly) -> S:
        """Back from a polynomial of degree at most one in each root and in I."""
        groups: dict[ExponentVector, dict[ExponentVector, fmpq]] = {}
        for exponents, c in polynomial.terms():
            groups.setdefault(exponents[self.first_root :], {})[exponents[: self.first_root]] = c
        kind = self._kind
        total = kind.rational(0)
        for (*present, unit), terms in groups.items():
            if self.first_root:
                element = self.field.from_polynomial(self.field.ring.from_dict(terms))
                part = kind.of(self.field, element)
            else:
                part = kind.rational(terms[()])
            part *= kind.of_roots(r for r, e in zip(self.roots, present, strict=True) if e)
            total += part * kind.gaussian(0, 1) if unit else part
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
    return root.depth, repr(root.radicand)


def complex_parts(value: RootSum, coefficient: Any) -> list[Any]:
    """The coefficient, or its parts without and with I."""
    complexified = value.field.without_i is not value.field
    return [coefficient.re, coefficient.im] if complexified else [coefficient]
