"""Frames: the columns of polynomials that stand at the two ends of an operator.

A matrix is written ⟨X·operator, Y⟩ with frames X and Y. A frame is a column of monomials, the
dual of one (⟨p, dual⟩ is a coefficient of p), or a Gram-Schmidt column such as Φ[n,m]. An
evaluation is an end too: ⟨p, evaluation⟩ is the value of p at (z,w) or at (z1,w1).

Two frames are equal only if all their fields are. An equal span is not enough.
"""

from __future__ import annotations

from dataclasses import dataclass, replace
from typing import Literal, NamedTuple

from exactop.identities.proving.boxes import (
    NOUGHT,
    ORIGIN,
    UNIT,
    Affine,
    Box,
    BoxCorner,
    BoxUnion,
    LevelRange,
    OutsideCalculus,
    moved,
    opposite,
    with_coordinate,
)
from exactop.identities.proving.operators import Complement, Operator, single

# A number of rows or columns, as a product of two factors.
Dimension = tuple[Affine, Affine]
_NO_BOX = Box(ORIGIN, ORIGIN)


def dimension(first: Affine, second: Affine = UNIT) -> Dimension:
    small, large = sorted((first, second), key=lambda x: (not x.is_constant, x))
    return (UNIT, large.times(small.constant)) if small.is_constant else (small, large)


@dataclass(frozen=True)
class Frame:
    """The leading monomials of the rows start at `corner`, and go `length` times by `step` along
    `axis`. Monomials and their duals may have `depth` such runs, each a `stride` across.

    An orthonormal frame comes from Gram-Schmidt in `box`: it is a shift of Φ or Φ~, or of the
    conjugate if `conjugated`. A row whose leading monomial is not in the box is 0.
    """

    kind: Literal["orthonormal", "monomials", "dual"]
    axis: int
    corner: BoxCorner
    length: Affine
    step: int = -1
    depth: Affine = UNIT
    stride: int = 0
    box: Box = _NO_BOX
    conjugated: bool = False

    @staticmethod
    def orthonormal(level: BoxCorner, axis: int) -> Frame:
        """Φ at this level for axis 1, and Φ~ for axis 0."""
        return Frame("orthonormal", axis, level, level[axis] + 1, box=Box(ORIGIN, level))

    @staticmethod
    def monomials(level: BoxCorner, axis: int) -> Frame:
        """Z at this level for axis 1, and Z~ for axis 0."""
        depth = level[1 - axis] + 1
        return Frame("monomials", axis, level, level[axis] + 1, -1, depth, -1)._plainest()

    def _plainest(self) -> Frame:
        frame = self._transposed() if self.length == UNIT != self.depth else self
        return replace(frame, stride=0) if frame.depth == UNIT else frame

    def _transposed(self) -> Frame:
        turned = replace(self, axis=1 - self.axis, length=self.depth, depth=self.length)
        return replace(turned, step=self.stride, stride=self.step)

    @property
    def size(self) -> Dimension:
        return dimension(self.length, self.depth)

    @property
    def dual(self) -> Frame:
        if self.kind == "orthonormal":
            return self
        return replace(self, kind="dual" if self.kind == "monomials" else "monomials")

    @property
    def last(self) -> BoxCorner:
        """The leading monomial of the last row."""
        along, across = (self.length - 1).times(self.step), (self.depth - 1).times(self.stride)
        return moved(self.corner, (across, along) if self.axis else (along, across))

    @property
    def leading(self) -> Box:
        """The leading monomials of all rows."""
        box = Box(self.corner, self.last)
        for axis, direction in ((self.axis, self.step), (1 - self.axis, self.stride)):
            if direction < 0:
                box = box.with_side(axis, box.high[axis], box.low[axis])
        return box

    def shifted(self, by: BoxCorner) -> Frame:
        box = self.box.shifted(by) if self.kind == "orthonormal" else self.box
        return replace(self, corner=moved(self.corner, by), box=box)

    def reflected(self) -> Frame:
        frame = replace(self, corner=opposite(self.corner), step=-self.step, stride=-self.stride)
        if self.kind != "orthonormal":
            return frame
        return replace(frame, box=self.box.reflected(), conjugated=not self.conjugated)

    def has_no_zero_row(self, levels: LevelRange) -> bool:
        return self.kind != "orthonormal" or levels.inside((self.leading,), (self.box,))

    def is_independent_of(self, levels: LevelRange, region: BoxUnion) -> bool:
        """Whether no combination of the rows lies in a region, as it lacks their leading terms."""
        whole = self.kind == "orthonormal" and self.has_no_zero_row(levels)
        return whole and levels.intersection((self.leading,), region) == ()

    def span(self, levels: LevelRange) -> Complement:
        """What an orthonormal frame spans."""
        if self.conjugated:
            return self.reflected().span(levels).mapped(Box.reflected)
        (first, last), (bottom, top) = self.leading.side(self.axis), self.box.side(self.axis)
        low, high = levels.sorted(first, bottom), levels.sorted(last, top)
        if not (low and high and levels.ordered(low[1], high[0] + 1)):
            raise OutsideCalculus("the rows that it picks depend on the level in several ways")
        across = 1 - self.axis
        earlier = self.box.with_side(across, self.box.low[across], self.box.high[across] - 1)

        def up_to(degree: Affine) -> BoxUnion:
            return levels.union([earlier, self.box.with_side(self.axis, bottom, degree)])

        return Complement(up_to(high[0]), up_to(low[1] - 1))

    def projection(self, levels: LevelRange) -> Operator:
        """The operator p ↦ ⟨p, dual⟩·frame. It leaves the frame as it is."""
        if self.kind == "orthonormal":
            return self.span(levels).projection
        return single("N" if self.kind == "monomials" else "N*", levels.union([self.leading]))

    def rearranged(self, move: Rearrangement) -> Frame:
        """The frame whose rows, where they are not 0, are those of `move` times this one."""
        kind, a, b, offset = move
        across = 1 - self.axis
        if kind == "reverse":
            return replace(self, corner=self.last, step=-self.step, stride=-self.stride)
        if kind == "window" and self.depth == UNIT:
            return replace(self._advanced(self.axis, offset.times(self.step)), length=a)
        if kind == "place" and self.depth == UNIT and self.kind != "orthonormal":
            block = self._advanced(across, offset.times(-self.step))
            return replace(block, depth=a, stride=self.step)._plainest()
        if (self.depth, self.length) == (a, b) and self.stride:
            if kind == "pick":
                run = self._advanced(across, offset.times(self.stride))
                return replace(run, depth=UNIT, stride=0)
            if kind == "transpose":
                return self._transposed()
        raise OutsideCalculus("it rearranges rows across the blocks of a column")

    def _advanced(self, axis: int, by: Affine) -> Frame:
        return replace(self, corner=with_coordinate(self.corner, axis, self.corner[axis] + by))

    def part_like(self, levels: LevelRange, other: Frame) -> Complement | None:
        """The span of the rows that stand where `other` has rows, if both have the same leading
        monomials there, and take them in the same order.

        If that is the span of `other`, then those rows are its rows: each frame is Gram-Schmidt on
        the projections of these monomials.
        """
        if {self.kind, other.kind} != {"orthonormal"} or self.corner != other.corner:
            return None
        rows = levels.intersection((other.leading,), (other.box,))
        if not rows or not levels.inside(rows, (self.box,)):
            return None
        if self.length == other.length == UNIT:
            return self.span(levels)
        if replace(other, box=self.box) != self:
            return None
        first, last = rows[0].side(self.axis)
        corner = with_coordinate(self.corner, self.axis, first)
        return replace(self, corner=corner, step=1, length=last - first + 1).span(levels)


@dataclass(frozen=True)
class Evaluation:
    """The value at (z,w) if `point` is 0, and at (z1,w1) if it is 1.

    With an `axis`, that variable is not evaluated. The result is then a row of `length`
    coefficients, of the powers `start`, `start + step`, and so on, as L[n,m] is of Φ[n,m]. An
    operator that ends in such a row yields no other powers.
    """

    point: int = 0
    axis: int | None = None
    start: Affine = NOUGHT
    length: Affine = UNIT
    step: int = 0

    @property
    def size(self) -> Dimension:
        return dimension(self.length)

    def shifted(self, by: BoxCorner) -> Evaluation:
        return self if self.axis is None else replace(self, start=self.start + by[self.axis])

    def reflected(self) -> Evaluation:
        return replace(self, start=-self.start, step=-self.step)

    def rearranged(self, move: Rearrangement) -> Evaluation:
        if move.kind != "reverse":
            raise OutsideCalculus("it cuts or pads a matrix of polynomials")
        return replace(self, start=self.start + (self.length - 1).times(self.step), step=-self.step)


End = Frame | Evaluation


class Rearrangement(NamedTuple):
    """A matrix of zeros and ones, by what it does to the rows of a column.

    window     of a rows and b columns: row i is the old row i + offset, or 0 if there is none
    reverse    J
    pick       of a blocks of b rows, the block with the number `offset`
    place      the transpose of that
    transpose  from a blocks of b rows to b blocks of a rows, as in (3.37)
    """

    kind: Literal["window", "reverse", "pick", "place", "transpose"]
    a: Affine = NOUGHT
    b: Affine = NOUGHT
    offset: Affine = NOUGHT

    @property
    def T(self) -> Rearrangement:
        if self.kind in ("pick", "place"):
            return self._replace(kind="place" if self.kind == "pick" else "pick")
        return Rearrangement(self.kind, self.b, self.a, -self.offset)
