"""Arithmetic in Q(θ), as residues modulo the minimal polynomial of θ, on FLINT's fmpq_poly."""

from __future__ import annotations

from abc import abstractmethod
from collections.abc import Sequence
from functools import cached_property
from itertools import count, islice
from typing import Any

from flint import acb, fmpq, fmpq_poly, fmpz, nmod_poly

from exactop.fields.algebraic.root_balls import value_at
from exactop.fields.algebraic.simple_extension import SimpleExtension
from exactop.fields.base import AnyField, Field, Shape3, schoolbook_product
from exactop.fields.rationals import RATIONALS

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


class ResidueField(Field[Residue]):
    """What a real number field can do with its primitive element alone."""

    @cached_property
    @abstractmethod
    def extension(self) -> SimpleExtension: ...

    def element(self, polynomial: fmpq_poly) -> Residue:
        """A polynomial of lower degree than the field's, at the primitive element."""
        return Residue(polynomial, self.extension.minimal)

    def from_rational(self, value: fmpq) -> Residue:
        return self.element(fmpq_poly([value]))

    def narrow(self, element: Residue) -> tuple[AnyField, Any]:
        polynomial = element.polynomial
        return (RATIONALS, polynomial[0]) if polynomial.degree() < 1 else (self, element)

    def conjugate(self, element: Residue) -> Residue:
        return element

    def is_zero(self, element: Residue) -> bool:
        return element.polynomial.is_zero()

    def enclose(self, element: Residue) -> acb:
        return value_at(element.polynomial, self.extension.enclose())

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
        first, second = ([x.polynomial for x in entries] for entries in (left, right))
        totals = schoolbook_product(first, second, shape, fmpq_poly())
        return [self.element(total % self.extension.minimal) for total in totals]
