"""Points with real algebraic coordinates, and the exact sign of a rational polynomial at one."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from functools import cached_property
from itertools import pairwise
from math import prod
from typing import Any

from flint import acb_poly, arb, arb_poly, fmpq, fmpq_mpoly, fmpq_poly

from exactop.errors import UndecidedError
from exactop.fields.algebraic.root_balls import coefficients_of, root_balls
from exactop.fields.working_precision import working_precision
from exactop.regions.root_isolation import IsolatedRoots
from exactop.regions.simple_fractions import ends, simplest_between
from exactop.scalars.scalar import ZERO, Scalar

QUICK_BITS = (64, 512)
_MOST_BITS = 1 << 19
_BISECTIONS = 8


class BracketedRoot:
    """The one root of a squarefree polynomial between `low` and `high`, which close in on it."""

    def __init__(self, polynomial: fmpq_poly, low: fmpq, high: fmpq) -> None:
        self.polynomial, self.low, self.high = fmpq_poly(polynomial.numer()), low, high
        if polynomial.degree() == 1:
            self.low = self.high = -polynomial[0] / polynomial[1]
        self._balls: dict[int, arb] = {}
        self._rises = self.polynomial(self.high) > 0

    @staticmethod
    def all_of(polynomial: fmpq_poly) -> list[BracketedRoot]:
        found = IsolatedRoots.of(polynomial)
        return [BracketedRoot(found.squarefree, *pair) for pair in pairwise(found.sample_points)]

    def image(self, shift: fmpq, scale: int) -> BracketedRoot:
        """shift + scale·root, for a positive scale."""
        moved = self.polynomial(fmpq_poly([-shift, 1]) / scale)
        return BracketedRoot(moved, shift + scale * self.low, shift + scale * self.high)

    def bisect(self) -> None:
        middle = (self.low + self.high) / 2
        if (value := self.polynomial(middle)) == 0:
            self.low = self.high = middle
        elif (value > 0) == self._rises:
            self.high = middle
        else:
            self.low = middle

    def may_lie_in(self, intervals: Sequence[tuple[fmpq, fmpq]]) -> bool:
        """False is certain."""
        for _ in range(4 * _BISECTIONS):
            if not any(low <= self.high and self.low <= high for low, high in intervals):
                return False
            self.bisect()
        return True

    def ball(self, bits: int) -> arb:
        if bits in self._balls:
            return self._balls[bits]
        while (width := self.high - self.low) * 2**bits > 1:
            self._newton_step(2 * int(width.q.bit_length()) + self.height_bits + 64)
            if 4 * (self.high - self.low) > width:
                for _ in range(_BISECTIONS):
                    self.bisect()
        with working_precision(2 * bits):
            return self._balls.setdefault(bits, arb(self.low).union(arb(self.high)))

    def _newton_step(self, bits: int) -> None:
        """By the mean value theorem the root stays inside."""
        with working_precision(bits):
            p, whole = arb_poly(self.polynomial), arb(self.low).union(arb(self.high))
            step = whole.mid() - p(whole.mid()) / p.derivative()(whole)
            if step.is_finite() and step.rad() > 0:
                low, high = ends(step)
                # Rounding outwards keeps the fractions as short as their accuracy.
                unit = fmpq(2) ** int((high - low).p.bit_length() - (high - low).q.bit_length() - 2)
                self.low = max(self.low, unit * (low / unit).floor())
                self.high = min(self.high, unit * (high / unit).ceil())

    @property
    def height_bits(self) -> int:
        """A bound on the logarithm of the Mahler measure."""
        return int(self.polynomial.numer().height_bits()) + len(self.polynomial).bit_length()


def in_order(
    roots: Iterable[BracketedRoot], low: fmpq | None = None, high: fmpq | None = None
) -> tuple[list[BracketedRoot], list[fmpq]]:
    """Distinct roots, ascending, and a simple fraction in each gap from `low` to `high`."""
    ordered, is_apart = list(roots), False
    while not is_apart:
        ordered.sort(key=lambda root: root.low)
        is_apart = True
        for first, second in pairwise(ordered):
            if first.high >= second.low:
                is_apart = False
                first.bisect()
                second.bisect()
    while ordered and low is not None and ordered[0].low <= low:
        ordered[0].bisect()
    while ordered and high is not None and ordered[-1].high >= high:
        ordered[-1].bisect()
    marks = [x for root in ordered for x in (root.low, root.high)]
    known = [x for x in (low, *marks, high) if x is not None] or [fmpq(0)]
    marks = [known[0] - 2 if low is None else low, *marks, known[-1] + 2 if high is None else high]
    gaps = zip(marks[::2], marks[1::2], strict=True)
    return ordered, [simplest_between((7 * x + y) / 8, (x + 7 * y) / 8) for x, y in gaps]


def evaluated(polynomial: fmpq_mpoly, point: Sequence[Any], zero: Any) -> Any:
    """The value at a point whose coordinates are balls or Scalars."""
    powers = []
    for x, degree in zip(point, polynomial.degrees(), strict=True):
        powers.append(row := [zero + 1])
        for _ in range(degree):
            row.append(row[-1] * x)
    total = zero
    for exponents, coefficient in polynomial.terms():
        total += prod(row[e] for row, e in zip(powers, exponents, strict=True)) * coefficient
    return total


def columns(polynomial: fmpq_mpoly) -> list[fmpq_poly]:
    """For one in x and y, the polynomials in x that multiply 1, y, y², …"""
    width, height = (int(degree) + 1 for degree in polynomial.degrees())
    table: list[list[fmpq | int]] = [[0] * width for _ in range(height)]
    for (i, j), coefficient in zip(polynomial.monoms(), polynomial.coeffs(), strict=True):
        table[j][i] = coefficient
    return list(map(fmpq_poly, table))


def above(polynomial: fmpq_mpoly, x: arb) -> arb_poly:
    """The polynomial in y that is left at this x."""
    return arb_poly([arb_poly(column)(x) for column in columns(polynomial)])


class RealPoint:
    """A point whose coordinates are the generators of a ring of polynomials."""

    def __init__(self) -> None:
        # FLINT's polynomials have no hash. Each is kept beside its sign, so that its id stays.
        self._signs: dict[int, tuple[fmpq_mpoly, int]] = {}

    def bounds(self, polynomial: fmpq_mpoly, bits: int) -> tuple[fmpq, fmpq]:
        with working_precision(2 * bits):
            return ends(self._enclosure(polynomial, bits))

    def sign(self, polynomial: fmpq_mpoly) -> int:
        """Exactly, or else UndecidedError."""
        if id(polynomial) not in self._signs:
            self._signs[id(polynomial)] = polynomial, self._sign(polynomial)
        return self._signs[id(polynomial)][1]

    def shares_signs(self, other: RealPoint, polynomials: Iterable[fmpq_mpoly]) -> None:
        """For polynomials that are known to have no zero on the way to the other point."""
        self._signs |= {id(f): (f, other.sign(f)) for f in polynomials}

    def _sign(self, polynomial: fmpq_mpoly) -> int:
        for bits in QUICK_BITS:
            low, high = self.bounds(polynomial, bits)
            if low > 0 or high < 0 or low == high:
                return (high > 0) - (high < 0)
        return self._sign_near_zero(polynomial)

    def _enclosure(self, polynomial: fmpq_mpoly, bits: int) -> arb:
        raise NotImplementedError

    def _sign_near_zero(self, polynomial: fmpq_mpoly) -> int:
        raise NotImplementedError


class RationalPoint(RealPoint):
    def __init__(self, coordinates: Sequence[fmpq]) -> None:
        super().__init__()
        self._coordinates = coordinates

    def _sign(self, polynomial: fmpq_mpoly) -> int:
        top = polynomial(*self._coordinates).p
        return (top > 0) - (top < 0)

    def bounds(self, polynomial: fmpq_mpoly, bits: int) -> tuple[fmpq, fmpq]:
        value = polynomial(*self._coordinates)
        return value, value


class ScalarPoint(RealPoint):
    def __init__(self, coordinates: Sequence[Scalar]) -> None:
        super().__init__()
        self._coordinates = coordinates

    def _enclosure(self, polynomial: fmpq_mpoly, bits: int) -> arb:
        value: arb = evaluated(
            polynomial, [x.enclose(bits).real for x in self._coordinates], arb(0)
        )
        return value

    def _sign_near_zero(self, polynomial: fmpq_mpoly) -> int:
        value: Scalar = evaluated(polynomial, self._coordinates, ZERO)
        return value.real.sign()


class PlanePoint(RealPoint):
    """A point of two roots, at which the `zeros` are known to vanish.

    >>> from flint import fmpq_mpoly_ctx
    >>> x, y = fmpq_mpoly_ctx.get(("x", "y")).gens()
    >>> point = PlanePoint(*(BracketedRoot.all_of(fmpq_poly([-n, 0, 1]))[1] for n in (2, 8)))
    >>> point.sign(x*y - 4), point.sign(x*y - 4 - fmpq(1, 10**200))
    (0, -1)
    """

    def __init__(
        self, first: BracketedRoot, second: BracketedRoot, zeros: Sequence[fmpq_mpoly] = ()
    ) -> None:
        super().__init__()
        self._roots, self._zeros = (first, second), zeros

    def _enclosure(self, polynomial: fmpq_mpoly, bits: int) -> arb:
        x, y = (root.ball(bits) for root in self._roots)
        return above(polynomial, x)(y)

    def _sign(self, polynomial: fmpq_mpoly) -> int:
        if any((polynomial % zero).is_zero() for zero in self._zeros):
            return 0
        return super()._sign(polynomial)

    @cached_property
    def _degree_over_first(self) -> int:
        """At least that of y over Q(x), as the `zeros` vanish at all its conjugates over it."""
        (x, y), bits = self._roots, QUICK_BITS[0]
        with working_precision(2 * bits):
            slices = [acb_poly(above(f, x.ball(bits))) for f in self._zeros]
            conjugates = root_balls(coefficients_of(y.polynomial))
            return max(sum(all(f(root).contains(0) for f in slices) for root in conjugates), 1)

    def _sign_near_zero(self, polynomial: fmpq_mpoly) -> int:
        """By Liouville's inequality, the heights give a bound below every value but 0."""
        below = fmpq(0)
        for coefficient in polynomial.coeffs():
            below = below.gcd(coefficient)
        integral = polynomial / below
        (x, y), (i, j) = self._roots, map(int, integral.degrees())
        m, n = x.polynomial.degree(), y.polynomial.degree()
        length = sum(abs(int(c.p)) for c in integral.coeffs()).bit_length()
        degree = m * self._degree_over_first
        gap = (
            degree * length
            + degree * (i * n * x.height_bits + j * m * y.height_bits) // (m * n)
            + 1
        )
        bits = gap + length + QUICK_BITS[0]
        while bits <= _MOST_BITS:
            low, high = self.bounds(integral, bits)
            if low > 0 or high < 0:
                return 1 if low > 0 else -1
            if (high - low) * 2**gap < 1:
                return 0
            bits *= 2
        raise UndecidedError("A point of the boundary lies in too large a number field.")
