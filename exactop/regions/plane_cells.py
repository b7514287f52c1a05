"""A point in every piece into which some curves cut the plane.

The pieces are the open cells, the smooth arcs between them, and the points at which two curves meet
or one is singular. Parallel lines, in a direction in which no curve runs or escapes, meet every
cell and arc if there is one between each two roots of the discriminants and resultants (Collins).
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cache, partial, reduce
from itertools import accumulate, combinations_with_replacement, count
from operator import xor

from flint import fmpq, fmpq_mpoly, fmpq_poly

from exactop.errors import UndecidedError
from exactop.fields.algebraic.root_balls import IntegerCoefficients, irreducible_factors
from exactop.fields.rational_functions import primitive
from exactop.fields.working_precision import working_precision
from exactop.regions.boundaries import in_one_variable
from exactop.regions.real_points import (
    QUICK_BITS,
    BracketedRoot,
    PlanePoint,
    RationalPoint,
    above,
    columns,
    in_order,
)
from exactop.regions.root_isolation import isolating_intervals
from exactop.runtime.progress import track

# The sum of the degrees of the curves in one decomposition, and the lines in all of them.
_MOST_DEGREE = 90
_MOST_LINES = 4000

# One bit for each curve that is positive, by its place.
Signs = int
_Segment = tuple[fmpq | None, fmpq | None]


@dataclass(frozen=True)
class CrossSection:
    """One line. Root k of the `crossings`, with its curve's place, parts cells k and k + 1."""

    offset: fmpq
    slope: int
    cells: list[RationalPoint]
    signs: list[Signs]
    crossings: list[tuple[BracketedRoot, int]]

    def arc(self, k: int, curve: fmpq_mpoly) -> PlanePoint:
        root, _ = self.crossings[k]
        return PlanePoint(root.image(self.offset, self.slope), root, [curve])


class PlaneCells:
    """For any few of these `curves`, which are irreducible and distinct, and are given by place.

    Only the `window` is cut up, where some linear forms are > 0. Their lines must be among the few.
    """

    def __init__(self, curves: list[fmpq_mpoly], window: Sequence[fmpq_mpoly]) -> None:
        self._curves, self._window = curves, window
        self._edges = [primitive(sign * form)[1] for form in window for sign in (1, -1)]
        self._slope = next(k for k in count(1) if all(_top_form(f, k) for f in curves))
        # Each guess cuts the plane anew, along many of the same lines.
        self._trace, self._point = cache(self._new_trace), cache(self._new_point)
        self._columns = cache(lambda k: columns(self._sheared(k)))
        self._shadows: dict[tuple[int, int], list[BracketedRoot]] = {}
        self._meetings: dict[tuple[int, int], list[PlanePoint]] = {}
        self._roots: dict[IntegerCoefficients, list[BracketedRoot]] = {}
        self._lines = 0

    def add(self, line: fmpq_mpoly) -> int:
        """The place of one more curve. It is parallel to an axis, as our own lines never are."""
        if line not in self._curves:
            self._curves.append(line)
        return self._curves.index(line)

    def cross_sections(self, places: Sequence[int]) -> Iterator[CrossSection]:
        if sum(self._curves[k].total_degree() for k in places) > _MOST_DEGREE:
            raise UndecidedError("The curves that may bound the region have too high a degree.")
        pairs = combinations_with_replacement(sorted(places), 2)
        _, offsets = in_order(dict.fromkeys(x for pair in pairs for x in self._shadow(*pair)))
        spans = {offset: span for offset in offsets if (span := self._span(offset))}
        self._lines += len(spans)
        if self._lines > _MOST_LINES:
            raise UndecidedError("The curves that may bound the region make too many cells.")
        for offset, span in track(spans.items(), "lines through the plane"):
            traces = {k: self._trace(k, offset, span) for k in places}
            owners = {root: k for k, (_, roots) in traces.items() for root in roots}
            roots, samples = in_order(owners, *span)
            cells = [self._point(offset, v) for v in samples]
            first = sum((f(samples[0]) > 0) << k for k, (f, _) in traces.items())
            signs = list(accumulate((1 << owners[x] for x in roots), xor, initial=first))
            yield CrossSection(offset, self._slope, cells, signs, [(x, owners[x]) for x in roots])

    def _new_trace(
        self, k: int, offset: fmpq, span: _Segment
    ) -> tuple[fmpq_poly, list[BracketedRoot]]:
        """A curve's polynomial along a line, and its roots in the window."""
        f = fmpq_poly([column(offset) for column in self._columns(k)])
        # The window's own lines meet this one at its ends or beyond.
        if self._curves[k] in self._edges:
            return f, []
        return f, [BracketedRoot(f, *pair) for pair in isolating_intervals(f, *span)]

    def _new_point(self, offset: fmpq, v: fmpq) -> RationalPoint:
        return RationalPoint((offset + self._slope * v, v))

    def _sheared(self, k: int) -> fmpq_mpoly:
        u, v = self._curves[k].context().gens()
        return self._curves[k].compose(u + self._slope * v, v)

    def _span(self, offset: fmpq) -> _Segment | None:
        """The ends of the part of a line that lies in the window, if any does."""
        lows: list[fmpq] = []
        highs: list[fmpq] = []
        for form in self._window:
            start = form(offset, fmpq(0))
            rise = form(offset + self._slope, fmpq(1)) - start
            (lows if rise > 0 else highs).append(-start / rise)
        low, high = max(lows, default=None), min(highs, default=None)
        return (low, high) if low is None or high is None or low < high else None

    def _shadow(self, j: int, k: int) -> list[BracketedRoot]:
        """The offsets at which two curves may meet in the window, or one may touch the line."""
        if (j, k) not in self._shadows:
            f, g = self._sheared(j), self._sheared(k)
            if j == k:
                roots = self._roots_in(f.resultant(f.derivative(1), 1))
            elif points := self._meeting(j, k):
                x, y = f.context().gens()
                near = [point.bounds(x - self._slope * y, QUICK_BITS[0]) for point in points]
                roots = [x for x in self._roots_in(f.resultant(g, 1)) if x.may_lie_in(near)]
            else:
                roots = []
            self._shadows[j, k] = roots
        return self._shadows[j, k]

    def _roots_in(self, polynomial: fmpq_mpoly) -> list[BracketedRoot]:
        factors = irreducible_factors(in_one_variable(polynomial))
        return [root for factor in factors for root in self._roots_of(factor)]

    def _roots_of(self, factor: IntegerCoefficients) -> list[BracketedRoot]:
        if factor not in self._roots:
            self._roots[factor] = BracketedRoot.all_of(fmpq_poly(list(factor)))
        return self._roots[factor]

    def singular_points(self, places: Sequence[int]) -> Iterator[PlanePoint]:
        """All of them, and any other that balls cannot tell from one."""
        for j, k in combinations_with_replacement(sorted(places), 2):
            if not any(self._curves[x] in self._edges for x in (j, k)):
                yield from self._meeting(j, k)

    def _meeting(self, j: int, k: int) -> list[PlanePoint]:
        if (j, k) not in self._meetings:
            f, g = self._curves[j], self._curves[k]
            system = [f, *filter(None, map(f.derivative, (0, 1)))] if j == k else [f, g]
            self._meetings[j, k] = self._solutions(system)
        return self._meetings[j, k]

    def _solutions(self, system: Sequence[fmpq_mpoly]) -> list[PlanePoint]:
        """Those in the closed window. The first polynomial shares no factor with any other."""
        first, *others = system

        def axis(eliminated: int) -> list[BracketedRoot]:
            resultants = (first.resultant(other, eliminated) for other in others)
            return self._roots_in(reduce(fmpq_mpoly.gcd, resultants))

        xs = axis(1)
        ys = axis(0) if xs else []
        return [
            PlanePoint(x, y, system)
            for x in xs
            for y in reduce(partial(self._sifted, system, x), QUICK_BITS, ys)
        ]

    def _sifted(
        self, system: Sequence[fmpq_mpoly], x: BracketedRoot, ys: list[BracketedRoot], bits: int
    ) -> list[BracketedRoot]:
        """Without those that balls show to be outside the window, or no solution."""
        with working_precision(2 * bits):
            for form in self._window:
                if ys:
                    line = above(form, x.ball(bits))
                    ys = [y for y in ys if not line(y.ball(bits)) < 0]
            for f in system:
                if ys:
                    curve = above(f, x.ball(bits))
                    ys = [y for y in ys if curve(y.ball(bits)).contains(0)]
        return ys


def _top_form(curve: fmpq_mpoly, slope: int) -> fmpq:
    """The terms of highest degree, at (slope, 1)."""
    top = curve.total_degree()
    return sum((c * slope ** int(i) for (i, j), c in curve.terms() if i + j == top), fmpq(0))
