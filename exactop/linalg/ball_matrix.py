"""A matrix of balls at the working precision, which Arb multiplies and solves as a whole."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import chain
from typing import Any

from flint import acb, acb_mat

from exactop.fields.balls import Balls
from exactop.fields.lazy_balls import FixedBall
from exactop.scalars.scalar import Scalar
from exactop.scalars.square_roots import enclosed

_FIELD = Balls("a value is known only as a ball")
_ZERO = acb(0)


class BallMatrix:
    """Those operations of `Matrix` that Section 5 uses. Its balls never narrow.

    Where the precision is too low to divide, the result holds balls that are not finite.
    """

    __slots__ = ("balls", "shape")

    def __init__(self, balls: acb_mat) -> None:
        self.balls = balls
        self.shape = balls.nrows(), balls.ncols()

    @staticmethod
    def _of_rows(rows: Sequence[Sequence[acb]], width: int) -> BallMatrix:
        return BallMatrix(acb_mat(len(rows), width, [*chain(*rows)]))

    @staticmethod
    def zeros(rows: int, columns: int) -> BallMatrix:
        return BallMatrix(acb_mat(rows, columns))

    @staticmethod
    def identity(size: int) -> BallMatrix:
        return BallMatrix(_diagonal([acb(1)] * size))

    @staticmethod
    def diagonal(entries: Sequence[Scalar]) -> BallMatrix:
        return BallMatrix(_diagonal([enclosed(entry) for entry in entries]))

    @staticmethod
    def blocks(grid: Sequence[Sequence[BallMatrix]]) -> BallMatrix:
        bands = (zip(*(block.balls.tolist() for block in band), strict=True) for band in grid)
        rows = [[*chain(*parts)] for band in bands for parts in band]
        return BallMatrix._of_rows(rows, sum(block.shape[1] for block in grid[0]))

    def padded(self, before: int, after: int) -> BallMatrix:
        rows = [[_ZERO] * before + row + [_ZERO] * after for row in self.balls.tolist()]
        return BallMatrix._of_rows(rows, before + self.shape[1] + after)

    def scaled(self, left: Sequence[Scalar], right: Sequence[Scalar]) -> BallMatrix:
        return BallMatrix.diagonal(left) @ self @ BallMatrix.diagonal(right)

    def entries(self) -> list[Scalar]:
        return [_scalar(ball) for ball in self.balls.entries()]

    def __getitem__(self, key: tuple[Any, Any]) -> Any:
        rows, columns = (_picked(pick, size) for pick, size in zip(key, self.shape, strict=True))
        entries = [self.balls[i, j] for i in rows for j in columns]
        if all(isinstance(pick, int) for pick in key):
            return _scalar(entries[0])
        return BallMatrix(acb_mat(len(rows), len(columns), entries))

    @property
    def T(self) -> BallMatrix:
        return BallMatrix(self.balls.transpose())

    @property
    def H(self) -> BallMatrix:
        return self.conj().T

    def conj(self) -> BallMatrix:
        return BallMatrix(self.balls.conjugate())

    def __neg__(self) -> BallMatrix:
        return BallMatrix(-self.balls)

    def __add__(self, other: BallMatrix) -> BallMatrix:
        return BallMatrix(self.balls + other.balls)

    def __sub__(self, other: BallMatrix) -> BallMatrix:
        return BallMatrix(self.balls - other.balls)

    def __mul__(self, factor: Scalar) -> BallMatrix:
        return BallMatrix(self.balls * enclosed(factor))

    def __matmul__(self, other: BallMatrix) -> BallMatrix:
        return BallMatrix(self.balls * other.balls)

    def solve(self, right: BallMatrix) -> BallMatrix:
        if 0 in right.shape:
            return right
        # Elimination keeps exact zeros, and so real numbers real. A preconditioner blurs them.
        return BallMatrix(self.balls.solve(right.balls, nonstop=True, algorithm="lu"))

    def inv(self) -> BallMatrix:
        return self.solve(BallMatrix.identity(self.shape[0]))

    def udu(self) -> tuple[BallMatrix, tuple[Scalar, ...]]:
        """The unit upper triangular U and the pivots D with U D U† = self, which is Hermitian."""
        rows, pivots = self.balls.tolist(), []
        for k in reversed(range(len(rows))):
            pivots.append(pivot := acb(rows[k][k].real))
            conjugates = [row[k].conjugate() for row in rows[:k]]
            for i, row in enumerate(rows[:k]):
                ratio = row[k] = row[k] / pivot
                row[i:k] = [a - ratio * b for a, b in zip(row[i:k], conjugates[i:], strict=True)]
            rows[k][: k + 1] = [*[_ZERO] * k, acb(1)]
        return BallMatrix._of_rows(rows, len(rows)), tuple(map(_scalar, reversed(pivots)))


def _scalar(ball: acb) -> Scalar:
    return Scalar.of(_FIELD, FixedBall(ball))


def _diagonal(entries: Sequence[acb]) -> acb_mat:
    matrix = acb_mat(len(entries), len(entries))
    for k, entry in enumerate(entries):
        matrix[k, k] = entry
    return matrix


def _picked(pick: int | slice | list[int], size: int) -> Sequence[int]:
    places = range(size)
    if isinstance(pick, slice):
        return places[pick]
    return [places[k] for k in (pick if isinstance(pick, list) else [pick])]
