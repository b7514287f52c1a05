"""The moments of point masses and of a weight on the torus."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import Any

from exactop.errors import InputError, located
from exactop.expressions.tree import Expression
from exactop.linalg.reading import is_ordered
from exactop.moments.angles import Angles
from exactop.moments.reading import differ, level_of
from exactop.moments.sources import entry_of
from exactop.moments.table import Index
from exactop.notes import note
from exactop.polynomials.trigonometric import ANGLES, TrigonometricEvaluator
from exactop.regions.assumptions import made_real
from exactop.scalars.reading import RealSymbols, sized_value, table_value
from exactop.scalars.scalar import ONE, ZERO, Scalar
from exactop.scalars.square_roots import symbol_names

PointMass = tuple[Scalar, Scalar, Scalar]


@dataclass(frozen=True)
class TorusMeasure:
    """Masses (z, w, mass), and the coefficients of a real weight against dθ dφ/(2π)²."""

    masses: list[PointMass]
    weight: Mapping[Index, Scalar]

    @staticmethod
    def read(masses: object, weight: object, real: RealSymbols = False) -> TorusMeasure:
        if not isinstance(masses, Iterable):
            raise InputError("Give the point masses as a list of triples (z, w, mass).")
        angles = Angles()
        with located("In the weight"):
            density = TrigonometricEvaluator(real).read(angles.rewritten(weight, kept=ANGLES))
        if density.shape != (1, 1):
            raise InputError("The weight must be one polynomial, not a list or a matrix.")
        terms = {exponents: c[0, 0] for exponents, c in density.terms().items()}
        points = [
            _point_mass(point, f"Point mass {number}", real, angles)
            for number, point in enumerate(masses, 1)
        ]
        measure = TorusMeasure(points, terms)._in_real_symbols()
        measure._require_real()
        return measure

    @property
    def degree(self) -> Index:
        return level_of(self.weight, None)

    def moments(self, indices: Iterable[Index]) -> dict[Index, Scalar]:
        """c[i,j] at indices with j ≥ 0."""
        values = {index: self.weight.get(index, ZERO) for index in indices}
        for z, w, mass in self.masses:
            for i, j in values:
                values[i, j] += (
                    mass * (z if i < 0 else z.conjugate()) ** abs(i) * w.conjugate() ** j
                )
        return {index: value.narrowed() for index, value in values.items()}

    def _mirrored(self, i: int, j: int) -> Scalar:
        return self.weight.get((-i, -j), ZERO).conjugate()

    def _in_real_symbols(self) -> TorusMeasure:
        """With the symbols real that keep the weight or a mass from being so."""
        flaws = [c - self._mirrored(*key) for key, c in self.weight.items()]
        flaws += [mass - mass.conjugate() for _, _, mass in self.masses]
        free = [symbol for x in flaws for symbol in x.narrowed().symbols if not symbol.real]
        if not (real := sorted({symbol.name for symbol in free})):
            return self
        note(f"So that the measure is real, these symbols are taken as real: {', '.join(real)}.")
        masses = [
            (made_real(z, real), made_real(w, real), made_real(x, real)) for z, w, x in self.masses
        ]
        return TorusMeasure(masses, {key: made_real(c, real) for key, c in self.weight.items()})

    def _require_real(self) -> None:
        for (i, j), value in self.weight.items():
            if differ(value, self._mirrored(i, j)):
                raise InputError(
                    f"The weight is not real on the torus: its coefficients of z^{i} w^{j} and "
                    f"z^{-i} w^{-j} are not conjugates."
                )
        for number, (_, _, mass) in enumerate(self.masses, 1):
            if differ(mass, mass.conjugate()):
                raise InputError(f"Point mass {number} has the mass {mass}, which is not real.")


def _point_mass(point: Any, place: str, real: RealSymbols, angles: Angles) -> PointMass:
    if not is_ordered(point) or len(point := list(point)) != 3:
        raise InputError(f"{place} must be a triple (z, w, mass).")

    def read(part: object, real: RealSymbols) -> Scalar:
        value = angles.rewritten(part)
        return (
            sized_value(value, real) if isinstance(value, Expression) else table_value(value, real)
        )

    z, w, mass = (entry_of(part, place, real, read) for part in point)
    if differ(z.abs2(), ONE) or differ(w.abs2(), ONE):
        advice = " For any point of the circle, write exp(I*alpha)." * bool(symbol_names([z, w]))
        raise InputError(f"{place} is at ({z}, {w}), which is not on the torus.{advice}")
    return z, w, mass
