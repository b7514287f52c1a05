"""Gaussian rational moments times their common denominator, and the way back to Scalars."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from functools import reduce
from itertools import pairwise
from typing import TYPE_CHECKING

from flint import fmpq, fmpz

from exactop.linalg.matrix import Matrix
from exactop.moments.table import Index, Moments, levels_up_to
from exactop.scalars.scalar import Scalar
from exactop.toeplitz.integer_moments import IntegerMoments, IntegerRows, Parts
from exactop.toeplitz.orthogonal_rows import OrthogonalRows

if TYPE_CHECKING:
    from exactop.toeplitz.parameters_modular import Corner

# Every u, and every û.
ParameterTables = tuple[dict[Index, Scalar], dict[Index, Scalar]]


@dataclass(frozen=True)
class ClearedMoments:
    """`growth` is by how many bits the longest denominator passes the first three moments."""

    table: IntegerMoments
    denominator: fmpz
    growth: int

    @staticmethod
    def of(moments: Moments, level: Index) -> ClearedMoments | None:
        """None unless the moments of this level are Gaussian rationals."""
        n, m = level
        values: dict[Index, tuple[fmpq, fmpq]] = {}
        for key in ((i, j) for i in range(n + 1) for j in range(-m if i else 0, m + 1)):
            if (moment := moments.get(key)) is None or (parts := moment.as_gaussian()) is None:
                return None
            values[key] = parts
        denominators = [part.q for parts in values.values() for part in parts if part]
        common = reduce(fmpz.lcm, denominators, fmpz(1))
        first = [part for key in ((0, 0), (0, 1), (1, 0)) for part in values.get(key, ())]
        longest = max(map(fmpz.bit_length, denominators), default=0)
        growth = longest - max(part.height_bits() for part in first)

        def whole(i: int, j: int) -> tuple[int, int]:
            real, imaginary = values[i, j]
            return int((real * common).p), int((imaginary * common).p) if imaginary else 0

        return ClearedMoments(IntegerMoments.build(level, whole), common, growth)

    def determinant(self, whole: fmpz) -> Scalar:
        return Scalar.rational(fmpq(whole, self.denominator**self.table.size))

    def rows(self, whole: IntegerRows) -> OrthogonalRows:
        pivots = (fmpq(above, below) / self.denominator for above, below in pairwise(whole.scales))
        return OrthogonalRows(
            matrix_of_parts(whole.rows),
            tuple(map(Scalar.rational, whole.scales[1:])),
            tuple(map(Scalar.rational, pivots)),
        )

    def parameters(self, corners: Mapping[Index, Corner]) -> ParameterTables:
        inverse_roots = {key: Scalar.rational(1 / x.norm).sqrt() for key, x in corners.items()}
        values = {(0, 0): Scalar.rational(fmpq(self.table.moment(0, 0)[0], self.denominator))}
        uhat = {}
        for n, m in levels_up_to((self.table.n, self.table.m))[1:]:
            corner = corners[n, m]
            reflection = -Scalar.gaussian(*corner.constant)
            if not (n and m):
                values[n, m] = reflection
                continue
            # The common denominator cancels between an inner product and these two roots.
            scale = inverse_roots[n, m - 1] * inverse_roots[n - 1, m]
            cross = Scalar.gaussian(*corner.cross)
            values[-n, m] = cross * scale if (n, m) == (1, 1) else cross / self.denominator
            values[n, m] = Scalar.gaussian(*corner.overlap).conjugate() * scale
            uhat[n, m] = reflection.conjugate()
        return values, uhat


def matrix_of_parts(rows: Iterable[Parts]) -> Matrix:
    table = [list(map(Scalar.gaussian if row[1:] else Scalar.rational, *row)) for row in rows]
    return Matrix((len(table), len(table[0])), [entry for row in table for entry in row])
