"""Whether a trigonometric polynomial is real and strictly positive on the torus."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import product

from flint import fmpq

from exactop.errors import NotPositiveError
from exactop.polynomials.laurent import Polynomial
from exactop.printing.formula_text import text
from exactop.scalars.scalar import ZERO, Scalar
from exactop.stability.coefficient_checks import require_algebraic
from exactop.stability.stability_test.witness_points import PointPair, circle_points
from exactop.stability.stability_test.zero_search import nonpositive_point


@dataclass(frozen=True)
class NonpositiveValue:
    """A value of f on the torus that is not real, or not strictly positive.

    Attributes
    ----------
    point
        The (z, w) where it is taken, in the form in which they are printed.
    value
        f(z, w), exactly.
    """

    point: PointPair
    value: Scalar

    @property
    def finding(self) -> str:
        """Either "not real" or "not strictly positive"."""
        return "not strictly positive" if self.value.imag.is_zero() else "not real"

    def error(self, name: str) -> NotPositiveError:
        """The error for work that needs the function called `name` to be positive."""
        z, w = (text(coordinate.expression()) for coordinate in self.point)
        return NotPositiveError(
            f"{name} is {self.finding} on the torus: at z = {z}, w = {w} it is {self.value}."
        )


def nonpositive_value(f: Polynomial) -> NonpositiveValue | None:
    """None exactly when f > 0 on the whole torus."""
    require_algebraic(f)
    if f != f.conj():
        return next(found for found in _grid_of_values(f) if not found.value.imag.is_zero())
    found = nonpositive_point(f)
    if found is None:
        return None
    if any(coordinate.number.as_rational() is None for coordinate in found):
        # The search turns to an irrational point only for a zero.
        return NonpositiveValue(found, ZERO)
    return NonpositiveValue(found, f(found[0].value, found[1].value)[0, 0])


def _grid_of_values(f: Polynomial) -> Iterator[NonpositiveValue]:
    """On so many points that a polynomial of this degree cannot vanish at all of them."""
    zs, ws = (circle_points([fmpq(t) for t in range(-d, d + 1)]) for d in f.degree)
    return (NonpositiveValue((z, w), f(z.value, w.value)[0, 0]) for z, w in product(zs, ws))
