"""Sets of real numbers as exact intervals."""

from __future__ import annotations

from dataclasses import dataclass
from functools import total_ordering
from math import inf
from typing import Any

from flint import fmpq, fmpq_poly

from exactop.expressions.tree import INFINITY, Expression, Number, multiply
from exactop.pickling import Storable
from exactop.regions.root_isolation import IsolatedRoots
from exactop.results import Displayable
from exactop.scalars.algebraic_numbers import principal_root, real_roots
from exactop.scalars.scalar import Scalar

DIGITS_OF_AN_END = 15


@total_ordering
@dataclass(frozen=True, repr=False, eq=False)
class Infinity(Displayable):
    """The end of an unbounded interval. It prints as `oo` or `-oo`, and compares with numbers."""

    sign: int = 1

    def expression(self) -> Expression:
        return multiply(Number(fmpq(self.sign)), INFINITY)

    def __float__(self) -> float:
        return self.sign * inf

    def __neg__(self) -> Infinity:
        return Infinity(-self.sign)

    def __eq__(self, other: Any) -> bool:
        if isinstance(other, Infinity):
            return self.sign == other.sign
        return not isinstance(other, Scalar) and bool(other == float(self))

    def __lt__(self, other: object) -> bool:
        return self.sign < 0 and self != other

    def __hash__(self) -> int:
        return hash(float(self))


IntervalEnd = Scalar | Infinity
OpenInterval = tuple[IntervalEnd, IntervalEnd]


@dataclass(frozen=True, eq=False)
class RealSet(Storable):
    """The values of `variable` in the open `intervals`, and the points `closed_ends` too.

    A closed end is the very object that ends its interval, or else a point on its own. If the set
    is `symmetric`, it is its own mirror image about 0.
    """

    variable: Expression
    intervals: tuple[OpenInterval, ...]
    closed_ends: tuple[Scalar, ...] = ()
    symmetric: bool = False

    def is_closed_at(self, end: IntervalEnd) -> bool:
        return any(end is point for point in self.closed_ends)

    def facts(self) -> dict[str, object]:
        decimals = [[end.rounded(DIGITS_OF_AN_END) for end in pair] for pair in self.intervals]
        return {
            "variable": self.variable,
            "intervals": self.intervals,
            "decimal_intervals": decimals,
            **({"closed_ends": self.closed_ends} if self.closed_ends else {}),
        }


def exact_root(polynomial: fmpq_poly, from_top: int) -> Scalar:
    """The real root with so many others above it, in radicals if they are short.

    >>> exact_root(fmpq_poly([-2, 0, 0, 1]), 0), exact_root(fmpq_poly([2, 0, -4, 0, 1]), 1)
    (2**(1/3), sqrt(2 - sqrt(2)))
    """
    roots = IsolatedRoots.of(polynomial)
    minimal, index = roots.minimal(len(roots) - 1 - from_top)
    inner, order = minimal.numer().deflation()
    if minimal.degree() <= 2 or inner.degree() > 2 or (inner.degree() == 2 and order > 2):
        return real_roots(minimal)[index]
    if order % 2:
        (power,) = real_roots(inner)
        return power.sign() * principal_root(abs(power), order)
    upper = [principal_root(power, order) for power in real_roots(inner) if power.sign() > 0]
    return [*(-root for root in reversed(upper)), *upper][index]
