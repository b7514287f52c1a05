"""A point in every piece into which some curves cut the plane.

The pieces are the open cells, the smooth arcs between them, and the points at which two curves meet
or one is singular. Parallel lines, in a direction in which no curve runs or escapes, meet every
cell and arc if there is one between each two roots of the discriminants and resultants (Collins).
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import combinations_with_replacement, count, product

from flint import fmpq, fmpq_mpoly, fmpq_poly

from exactop.errors import UndecidedError
from exactop.fields.algebraic.root_balls import IntegerCoefficients, irreducible_factors
from exactop.fields.rational_functions import primitive
from exactop.regions.boundaries import in_one_variable
from exactop.regions.real_points import (
    QUICK_BITS,
    BracketedRoot,
    PlanePoint,
    RationalPoint,
    in_order,
)
from exactop.regions.root_isolation import isolating_intervals
from exactop.runtime.progress import track

# The sum of the degrees of the curves in one decomposition, and the lines in all of them.
_MOST_DEGREE = 90
_MOST_LINES = 4000


@dataclass(frozen=True)
class CrossSection:
    """One line. Root k of the `crossings`, with its curve's place, parts cells k and k + 1."""

    offset: fmpq
    slope: int
    cells: list[RationalPoint]
    crossings: list[tuple[BracketedRoot, int]]

    def arc(self, k: int, curve: fmpq_mpoly) -> PlanePoint:
        root, _ = self.crossings[k]
        return PlanePoint(root.image(self.offset, self.slope), root, [curve])


class PlaneCells:
    """For any few of these `curves`, which are irreducible and distinct, and are given by place.

    Only the `window` is cut up, where some linear forms are > 0. Their lines must be among the few.
    """

    def __init__(self, curves: Sequence[fmpq_mpoly], window: Sequence[fmpq_mpoly]) -> None:
        self._curves, self._window = curves, window
        self._edges = [primitive(sign * form)[1] for form in window for sign in (1, -1)]
        u, v = curves[0].context().gens()
        self._slope = next(k for k in count(1) if all(_top_form(f, k) for f in curves))
        self._sheared = [f.compose(u + self._slope * v, v) for f in curves]
        self._shadows: dict[tuple[int, int], list[IntegerCoefficients]] = {}
        self._meetings: dict[tuple[int, int], list[PlanePoint]] = {}
        self._roots: dict[IntegerCoefficients, list[BracketedRoot]] = {}
        self._lines = 0

    def cross_sections(self, places: Sequence[int]) -> Iterator[CrossSection]:
        if sum(self._curves[k].total_degree() for k in places) > _MOST_DEGREE:
            raise UndecidedError("The curves that may bound the region have too high a degree.")
        pairs = combinations_with_replacement(sorted(places), 2)
        factors = dict.fromkeys(factor for pair in pairs for factor in self._shadow(*pair))
        _, offsets = in_order(root for factor in factors for root in self._roots_of(factor))
        spans = {offset: span for offset in offsets if (span := self._span(offset))}
        self._lines += len(spans)
        if self._lines > _MOST_LINES:
            raise UndecidedError("The curves that may bound the region make too many cells.")
        for offset, span in track(spans.items(), "lines through the plane"):
            owners = {}
            for k in places:
                f = in_one_variable(self._sheared[k].subs({0: offset}))
                # The window's own lines meet this one at its ends or beyond.
                if all(end is None or f(end) for end in span):
                    for pair in isolating_intervals(f, *span):
                        owners[BracketedRoot(f, *pair)] = k
            roots, samples = in_order(owners, *span)
            cells = [RationalPoint((offset + self._slope * v, v)) for v in samples]
            yield CrossSection(offset, self._slope, cells, [(x, owners[x]) for x in roots])

    def _span(self, offset: fmpq) -> tuple[fmpq | None, fmpq | None] | None:
        """The ends of the part of a line that lies in the window, if any does."""
        lows: list[fmpq] = []
        highs: list[fmpq] = []
        for form in self._window:
            start = form(offset, fmpq(0))
            rise = form(offset + self._slope, fmpq(1)) - start
            (lows if rise > 0 else highs).append(-start / rise)
        low, high = max(lows, default=None), min(highs, default=None)
        return (low, high) if low is None or high is None or low < high else None

    def _shadow(self, j: int, k: int) -> list[IntegerCoefficients]:
        if (j, k) not in self._shadows:
            f, g = self._sheared[j], self._sheared[k]
            self._shadows[j, k] = _factors(f.resultant(f.derivative(1) if j == k else g, 1))
        return self._shadows[j, k]

    def _roots_of(self, factor: IntegerCoefficients) -> list[BracketedRoot]:
        if factor not in self._roots:
            self._roots[factor] = BracketedRoot.all_of(fmpq_poly(list(factor)))
        return self._roots[factor]

    def singular_points(self, places: Sequence[int]) -> Iterator[PlanePoint]:
        """All of them, and any other that balls cannot tell from one."""
        for j, k in combinations_with_replacement(sorted(places), 2):
            if any(self._curves[x] in self._edges for x in (j, k)):
                continue
            if (j, k) not in self._meetings:
                f, g = self._curves[j], self._curves[k]
                system = [f, *filter(None, map(f.derivative, (0, 1)))] if j == k else [f, g]
                self._meetings[j, k] = list(self._solutions(system))
            yield from self._meetings[j, k]

    def _solutions(self, system: Sequence[fmpq_mpoly]) -> Iterator[PlanePoint]:
        """The first polynomial shares no factor with any other."""
        first, *others = system
        axes = []
        for eliminated in (1, 0):
            shared = first * 0
            for other in others:
                shared = shared.gcd(first.resultant(other, eliminated))
            axes.append([root for factor in _factors(shared) for root in self._roots_of(factor)])
        for x, y in product(*axes):
            near = PlanePoint(x, y)
            if any(near.bounds(form, QUICK_BITS[0])[1] <= 0 for form in self._window):
                continue
            bounds = (near.bounds(f, bits) for bits in QUICK_BITS for f in system)
            if all(low <= 0 <= high for low, high in bounds):
                yield PlanePoint(x, y, system)


def _factors(polynomial: fmpq_mpoly) -> list[IntegerCoefficients]:
    return irreducible_factors(in_one_variable(polynomial))


def _top_form(curve: fmpq_mpoly, slope: int) -> fmpq:
    """The terms of highest degree, at (slope, 1)."""
    top = curve.total_degree()
    return sum((c * slope ** int(i) for (i, j), c in curve.terms() if i + j == top), fmpq(0))
