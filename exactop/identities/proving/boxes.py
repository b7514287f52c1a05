"""Sets of monomials whose corners depend on n and m, compared for all levels at once.

A box is the set of z^i w^j with (i,j) in a rectangle, and a region is a union of boxes. A box may
be empty at some levels. Every comparison here answers True only if it holds at all levels of a
`LevelRange`, so False means "not known".
"""

from __future__ import annotations

from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace
from itertools import permutations, product
from typing import NamedTuple

from exactop.errors import ExactopError
from exactop.moments.table import Index


class OutsideCalculus(ExactopError):
    """The calculus has no meaning for a statement. The message is a clause that says why."""


class BelowLeastLevel(Exception):
    """A name or a size exists only from the level `least` on."""

    def __init__(self, least: Index) -> None:
        self.least = least


class Affine(NamedTuple):
    """An integer combination of n, m, the variables k and l of two nested ranges, and 1."""

    n: int = 0
    m: int = 0
    k: int = 0
    l: int = 0
    constant: int = 0

    def __add__(self, other: Affine | int) -> Affine:  # type: ignore[override]
        if isinstance(other, int):
            return Affine(*self[:4], self.constant + other)
        a, b = self, other
        return Affine(a[0] + b[0], a[1] + b[1], a[2] + b[2], a[3] + b[3], a[4] + b[4])

    def __sub__(self, other: Affine | int) -> Affine:
        if isinstance(other, int):
            return self + -other
        return Affine(*map(int.__sub__, self, other))

    def __neg__(self) -> Affine:
        return NOUGHT - self

    def times(self, factor: int) -> Affine:
        return Affine(*(factor * x for x in self))

    @property
    def is_constant(self) -> bool:
        return not any(self[:4])

    def substituted(self, slot: int, value: Affine) -> Affine:
        """With `value` for the variable in this slot."""
        return self + (value - VARIABLES[slot]).times(self[slot])

    def __str__(self) -> str:
        terms = (
            f"{'+' if x > 0 else '-'}{'' if abs(x) == 1 and name else abs(x)}{name}"
            for x, name in zip(self, ("n", "m", "k", "l", ""), strict=True)
            if x
        )
        return "".join(terms).removeprefix("+") or "0"


NOUGHT, UNIT = Affine(), Affine(constant=1)
VARIABLES = (Affine(n=1), Affine(m=1), Affine(k=1), Affine(l=1))

# The exponents of z and of w. An axis is 0 for z and 1 for w.
BoxCorner = tuple[Affine, Affine]
ORIGIN: BoxCorner = (NOUGHT, NOUGHT)


def with_coordinate(corner: BoxCorner, axis: int, value: Affine) -> BoxCorner:
    return (corner[0], value) if axis else (value, corner[1])


def moved(corner: BoxCorner, by: BoxCorner) -> BoxCorner:
    return corner[0] + by[0], corner[1] + by[1]


def opposite(corner: BoxCorner) -> BoxCorner:
    return -corner[0], -corner[1]


class Box(NamedTuple):
    low: BoxCorner
    high: BoxCorner

    def shifted(self, by: BoxCorner) -> Box:
        return Box(moved(self.low, by), moved(self.high, by))

    def reflected(self) -> Box:
        return Box(opposite(self.high), opposite(self.low))

    def with_side(self, axis: int, low: Affine, high: Affine) -> Box:
        return Box(with_coordinate(self.low, axis, low), with_coordinate(self.high, axis, high))

    def side(self, axis: int) -> tuple[Affine, Affine]:
        return self.low[axis], self.high[axis]

    def __str__(self) -> str:
        return "x".join("[{},{}]".format(*self.side(axis)) for axis in (0, 1))


# The boxes are sorted, and the empty region has none.
BoxUnion = tuple[Box, ...]
BoxMap = Callable[[Box], Box]


def image(region: BoxUnion, function: BoxMap) -> BoxUnion:
    return tuple(sorted(map(function, region)))


def region_text(region: BoxUnion) -> str:
    return " + ".join(map(str, region)) or "0"


@dataclass(frozen=True)
class LevelRange:
    """All levels from `least` on, with k, and then l, anywhere between the ends in `ranges`."""

    least: Index
    ranges: tuple[tuple[Affine, Affine], ...] = ()

    def with_range(self, first: Affine, last: Affine) -> tuple[LevelRange, Affine]:
        """One more variable, and that variable."""
        if len(self.ranges) == 2:
            raise OutsideCalculus("it nests more than two ranges")
        return replace(self, ranges=(*self.ranges, (first, last))), VARIABLES[2 + len(self.ranges)]

    def _lower_bound(self, value: Affine) -> Affine:
        for slot in reversed(range(2, 2 + len(self.ranges))):
            value = value.substituted(slot, self.ranges[slot - 2][value[slot] < 0])
        return value

    def ordered(self, small: Affine, large: Affine) -> bool:
        """Whether small ≤ large throughout."""
        if small == large:
            return True
        n, m, k, l, constant = self._lower_bound(large - small)
        at_least = n * self.least[0] + m * self.least[1] + constant
        return min(n, m, at_least) >= 0 and not (k or l)

    def require(self, small: Affine, large: Affine) -> None:
        """Have small ≤ large, if need be by starting at a higher level."""
        if self.ordered(small, large):
            return
        n, m, _, _, constant = self._lower_bound(large - small)
        if min(n, m) < 0 or bool(n) == bool(m):
            raise OutsideCalculus(f"it needs {large} ≥ {small}, which no least level expresses")
        needed = -(constant // (n or m))
        raise BelowLeastLevel((needed, self.least[1]) if n else (self.least[0], needed))

    def sorted(self, a: Affine, b: Affine) -> tuple[Affine, Affine] | None:
        return (a, b) if self.ordered(a, b) else (b, a) if self.ordered(b, a) else None

    def is_empty(self, box: Box) -> bool:
        return any(self.ordered(box.high[axis] + 1, box.low[axis]) for axis in (0, 1))

    def _within(self, inner: Box, outer: Box) -> bool:
        return all(map(self.ordered, (*outer.low, *inner.high), (*inner.low, *outer.high)))

    def inside(self, inner: BoxUnion, outer: BoxUnion) -> bool:
        return all(any(self._within(a, b) for b in outer) for a in inner)

    def union(self, boxes: Iterable[Box]) -> BoxUnion:
        """The region, by its largest boxes, so that a box in it is in one of them."""
        kept = sorted({box for box in boxes if not self.is_empty(box)})
        for a, b in permutations(kept, 2):
            if self._within(a, b):
                return self.union(box for box in kept if box != a)
        for (a, b), axis in product(permutations(kept, 2), (0, 1)):
            across = self._bridge(a, b, axis)
            if across and not self.is_empty(across) and not self.inside((across,), tuple(kept)):
                return self.union([*kept, across])
        return tuple(kept)

    def _bridge(self, a: Box, b: Box, axis: int) -> Box | None:
        """The box that runs through both along this axis, if they touch."""
        (p, q), (r, s) = a.side(axis), b.side(axis)
        low, high = map(self.sorted, a.side(1 - axis), b.side(1 - axis))
        if low and high and all(map(self.ordered, (p, r, q), (r, q + 1, s))):
            return a.with_side(axis, p, s).with_side(1 - axis, low[1], high[0])
        return None

    def hull(self, region: BoxUnion) -> Box | None:
        """The least box around a region, if its corners are corners of the region throughout."""
        extremes = []
        for axis in (0, 1):
            lows, highs = zip(*(box.side(axis) for box in region), strict=True)
            extremes.append((min(lows), max(highs)))
        hull = Box(*zip(*extremes, strict=True))
        return hull if self.inside(region, (hull,)) else None

    def intersection(self, first: BoxUnion, second: BoxUnion) -> BoxUnion | None:
        """None if its corners depend on the level in another way."""
        parts = []
        for a in first:
            for b in second:
                if self.is_empty(Box(a.low, b.high)) or self.is_empty(Box(b.low, a.high)):
                    continue
                x, y, u, v = map(self.sorted, (*a.low, *a.high), (*b.low, *b.high))
                if not (x and y and u and v):
                    return None
                parts.append(Box((x[1], y[1]), (u[0], v[0])))
        return self.union(parts)
