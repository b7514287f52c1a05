"""Q(θ) as polynomials in θ, and a primitive element for what one more number adds to it."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from functools import partial
from itertools import count

from flint import acb, fmpq, fmpq_mat, fmpq_poly

from exactop.fields.algebraic.root_balls import Encloser, vanishing_factor


@dataclass(frozen=True)
class SimpleExtension:
    """Q(θ), given by the minimal polynomial of θ and by balls around θ."""

    minimal: fmpq_poly
    enclose: Encloser

    @staticmethod
    def trivial() -> SimpleExtension:
        return SimpleExtension(fmpq_poly([0, 1]), acb)

    @property
    def degree(self) -> int:
        return self.minimal.degree()

    @property
    def generator(self) -> fmpq_poly:
        return fmpq_poly([0, 1]) % self.minimal

    def powers(self, element: fmpq_poly, length: int) -> list[fmpq_poly]:
        found = [fmpq_poly([1])]
        while len(found) < length:
            found.append(found[-1] * element % self.minimal)
        return found

    def compose(self, polynomial: fmpq_poly, element: fmpq_poly) -> fmpq_poly:
        """The value of a polynomial at an element."""
        total = fmpq_poly()
        for coefficient in reversed(polynomial.coeffs()):
            total = (total * element + coefficient) % self.minimal
        return total

    def columns(self, elements: Sequence[fmpq_poly]) -> fmpq_mat:
        """The matrix whose columns are the coordinates of the elements."""
        entries = [element[k] for k in range(self.degree) for element in elements]
        return fmpq_mat(self.degree, len(elements), entries)

    def multiplication(self, element: fmpq_poly) -> fmpq_mat:
        """The matrix of multiplication by an element."""
        return self.columns([element.left_shift(k) % self.minimal for k in range(self.degree)])

    def adjoin(self, relation: Sequence[fmpq_poly], enclose: Encloser) -> Adjunction:
        """Add β, a simple root of Σ relation[k]·y^k, which is monic and over this field.

        In the algebra Q(θ)[y]/relation, the powers of θ + k·y are a basis for all but finitely
        many k. Their first dependence is a polynomial for θ + k·β, and y is a combination of them.
        """
        if self.degree == 1:
            minimal = vanishing_factor(fmpq_poly([c[0] for c in relation]), enclose)
            larger = SimpleExtension(fmpq_poly(list(minimal)), enclose)
            if larger.degree == 1:
                return Adjunction(self, 0, self.generator, larger.generator)
            return Adjunction(larger, 1, self.generator, larger.generator)
        weight, polynomial, y = next(
            (k, *found) for k in count(1) if (found := self._in_powers(relation, k))
        )
        primitive = partial(_combination, self.enclose, weight, enclose)
        larger = SimpleExtension(
            fmpq_poly(list(vanishing_factor(polynomial, primitive))), primitive
        )
        added = y % larger.minimal
        old = larger.generator - weight * added
        if larger.degree > self.degree:
            return Adjunction(larger, weight, old, added)
        basis = larger.columns(larger.powers(old, self.degree))
        inside = fmpq_poly(basis.solve(larger.columns([added])).entries())
        return Adjunction(self, 0, self.generator, inside)

    def _in_powers(
        self, relation: Sequence[fmpq_poly], weight: int
    ) -> tuple[fmpq_poly, fmpq_poly] | None:
        """The polynomial of θ + weight·y, and y in its powers. None if those are no basis."""
        order, zero = len(relation) - 1, fmpq_poly()
        size = order * self.degree
        power = [fmpq_poly([1])] + [zero] * (order - 1)
        rows: list[list[fmpq]] = []
        for _ in range(size + 1):
            rows.append([part[k] for part in power for k in range(self.degree)])
            times_y = [
                low - power[-1] * c for low, c in zip([zero, *power], relation[:-1], strict=False)
            ]
            power = [
                (part.left_shift(1) + weight * raised) % self.minimal
                for part, raised in zip(power, times_y, strict=True)
            ]
        targets = fmpq_mat([rows.pop(), [fmpq(k == self.degree) for k in range(size)]])
        try:
            top, y = fmpq_mat(rows).transpose().solve(targets.transpose()).transpose().tolist()
        except ZeroDivisionError:
            return None
        return fmpq_poly([*(-c for c in top), 1]), fmpq_poly(y)


@dataclass(frozen=True)
class Adjunction:
    """Q(θ, β) = Q(θ + weight·β), with θ and β as its elements. The weight is 0 if β is not new."""

    field: SimpleExtension
    weight: int
    old: fmpq_poly
    added: fmpq_poly

    def moved(self, element: fmpq_poly) -> fmpq_poly:
        """An element of Q(θ), as one of the larger field."""
        return self.field.compose(element, self.old) if self.weight else element


def _combination(first: Encloser, weight: int, second: Encloser) -> acb:
    return first() + weight * second()
