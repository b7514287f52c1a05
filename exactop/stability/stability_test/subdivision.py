"""Arcs of the circle in z, each short for the size of a real f(z, w) on the slice through it.

With M = Σ k²|f[k,l]|, the second derivative of f in θ is at most M. So within d of a point where f
is least, f exceeds that least value by at most M d²/2. If every arc reaches d to either side of a
slice where f > M d²/2, then f > 0 on the whole torus.
"""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property
from itertools import repeat, takewhile

from flint import acb, acb_poly, arb, ctx, fmpq

from exactop.runtime.progress import track
from exactop.stability.ball_polynomials import BallTable, circle_point
from exactop.stability.graeffe import is_positive

_SAMPLES = 32


@dataclass(frozen=True)
class Arc:
    """Measured in turns."""

    centre: fmpq
    half_width: fmpq

    @property
    def radius(self) -> arb:
        """d, in radians."""
        return 2 * arb.pi() * self.half_width

    def half(self, side: int) -> Arc:
        return Arc(self.centre + side * self.half_width / 2, self.half_width / 2)


_CIRCLE = Arc(fmpq(1, 2), fmpq(1, 2))


@dataclass(frozen=True)
class Subdivision:
    """An arc is short if f > safety_factor·M·d² on its slice, and n·d < 1/2. One precision."""

    f: BallTable
    safety_factor: fmpq

    @property
    def degree(self) -> int:
        return len(self.f[0]) // 2

    @cached_property
    def curvature(self) -> arb:
        """M."""
        terms = (k * k * c.abs_upper() for part in self.f for k, c in enumerate(part, -self.degree))
        return sum(terms, arb(0)).upper()

    def slice(self, z: acb) -> list[acb]:
        unshift = z.conjugate() ** self.degree
        return [column(z) * unshift for column in self._columns]

    def lower_bound(self, arc: Arc) -> arb:
        return (self.safety_factor * self.curvature * arc.radius**2).upper()

    def exceeds(self, arc: Arc, lower_bound: arb) -> bool:
        """True only if f > lower_bound on the slice through the centre."""
        g = self.slice(circle_point(arc.centre))
        g[len(g) // 2] -= lower_bound
        return is_positive(g)

    def arcs(self, most: int, finest: int | None = None) -> tuple[list[Arc], Arc | None]:
        """Short arcs that cover the circle, or those found so far and the one that was left.

        One is left after `most` arcs, or as soon as f cannot be shown positive on its slice, or
        when a half would be shorter than the circle divided by `finest`.
        """
        short: list[Arc] = []
        pending = [_CIRCLE]
        for _ in track(takewhile(bool, repeat(pending)), "arcs of the circle"):
            arc = pending.pop()
            is_finest = finest is not None and arc.half_width * finest < 1
            if self._is_short(arc):
                short.append(arc)
            elif len(short) >= most or is_finest or not self._may_be_halved(arc):
                return short, arc
            else:
                pending += [arc.half(1), arc.half(-1)]
        return short, None

    def estimate(self, most: int) -> int:
        """About how many arcs are needed, from those at a few places. It is sure of nothing.

        No place counts for more than a quarter of `most`: a narrow dip in f costs only a few arcs.
        """
        total = fmpq(0)
        for k in range(_SAMPLES):
            place, arc = fmpq(3 * k + 1, 3 * _SAMPLES), _CIRCLE
            while arc.half_width * most * _SAMPLES > 4 and not self._is_short(arc):
                arc = arc.half(1 if place > arc.centre else -1)
            total += 1 / (2 * arc.half_width)
        return int((total / _SAMPLES).ceil())

    def _is_short(self, arc: Arc) -> bool:
        return 2 * self.degree * arc.radius < 1 and self.exceeds(arc, self.lower_bound(arc))

    def _may_be_halved(self, arc: Arc) -> bool:
        """Halving must end, even where f touches zero between the slices."""
        return self.exceeds(arc, self.curvature * arb(2) ** (16 - ctx.prec))

    @cached_property
    def _columns(self) -> list[acb_poly]:
        return [acb_poly(list(column)) for column in self.f]
