"""The quick way for rational and Gaussian rational moments. None means: take the general way."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass
from functools import reduce
from itertools import pairwise

from flint import fmpq, fmpz

from exactop.linalg.matrix import Matrix
from exactop.moments import Moments
from exactop.moments.table import Index, levels_up_to
from exactop.scalars.scalar import Scalar
from exactop.toeplitz import solver
from exactop.toeplitz.integer_moments import IntegerMoments, Parts, ZeroMinorError
from exactop.toeplitz.orthogonal_rows import OrthogonalRows

# Denominators that outgrow the first moments by fewer bits than this are always cleared.
_DENOMINATOR_GROWTH = 128


@dataclass(frozen=True)
class _Cleared:
    """The moments times their common denominator."""

    table: IntegerMoments
    denominator: fmpz
    growth: int
    """By how many bits the longest denominator passes the first three moments."""


def is_definite(moments: Moments, level: Index) -> bool | None:
    """Either answer is exact."""
    cleared = _cleared(moments, level)
    if cleared is None:
        return None
    if _swells(moments, cleared):
        return solver.certified_verdict(cleared.table)
    return solver.is_positive_definite(cleared.table)


def negative_row(moments: Moments, level: Index) -> Matrix | None:
    """A row x of small integers with x C x† < 0. Small levels are left to exact elimination."""
    cleared = _cleared(moments, level)
    vector = solver.negative_vector(cleared.table) if cleared else None
    return None if vector is None else _matrix([vector])


def determinant(moments: Moments) -> Scalar | None:
    cleared = _cleared(moments, moments.level)
    if cleared is None or _swells(moments, cleared):
        return None
    try:
        minors = solver.leading_minors(cleared.table)
    except ZeroMinorError:
        return None
    return Scalar.rational(fmpq(minors[-1], cleared.denominator ** len(minors)))


def orthogonal_rows(moments: Moments, level: Index) -> OrthogonalRows | None:
    """The rows of a positive definite level."""
    cleared = _cleared(moments, level)
    if cleared is None or _swells(moments, cleared):
        return None
    found = solver.orthogonal_rows(cleared.table)
    pivots = (fmpq(above, below) / cleared.denominator for above, below in pairwise(found.scales))
    return OrthogonalRows(
        _matrix(found.rows),
        tuple(map(Scalar.rational, found.scales[1:])),
        tuple(map(Scalar.rational, pivots)),
    )


def parameters(moments: Moments) -> tuple[dict[Index, Scalar], dict[Index, Scalar]] | None:
    """Every u and every û of positive definite moments."""
    cleared = _cleared(moments, moments.level)
    if cleared is None or _swells(moments, cleared) or not solver.has_quick_corners(cleared.table):
        return None
    from exactop.toeplitz.parameters_modular import corners

    found = corners(cleared.table)
    inverse_roots = {key: Scalar.rational(1 / corner.norm).sqrt() for key, corner in found.items()}
    values, uhat = {(0, 0): moments[0, 0]}, {}
    for n, m in levels_up_to(moments.level)[1:]:
        corner = found[n, m]
        reflection = -Scalar.gaussian(*corner.constant)
        if not (n and m):
            values[n, m] = reflection
            continue
        # The common denominator cancels between an inner product and these two roots.
        scale = inverse_roots[n, m - 1] * inverse_roots[n - 1, m]
        cross = Scalar.gaussian(*corner.cross)
        values[-n, m] = cross * scale if (n, m) == (1, 1) else cross / cleared.denominator
        values[n, m] = Scalar.gaussian(*corner.overlap).conjugate() * scale
        uhat[n, m] = reflection.conjugate()
    return values, uhat


def _cleared(moments: Moments, level: Index) -> _Cleared | None:
    n, m = level
    half = {(i, j): moments.get((i, j)) for i in range(n + 1) for j in range(-m if i else 0, m + 1)}
    values: dict[Index, tuple[fmpq, fmpq]] = {}
    for key, moment in half.items():
        if moment is None or (parts := moment.as_gaussian()) is None:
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

    return _Cleared(IntegerMoments.build(level, whole), common, growth)


def _swells(moments: Moments, cleared: _Cleared) -> bool:
    """Whether the minors would be far longer than the answer, judging by a low level.

    That is so for moments made from parameters or from a filter. Only the general way, which keeps
    its fractions in lowest terms, gains from the cancellation.
    """
    if cleared.growth <= _DENOMINATOR_GROWTH:
        return False
    n, m = cleared.table.n, cleared.table.m
    low = _cleared(moments, (min(n, 2 if m else 8), min(m, 2 if n else 8)))
    try:
        *_, before, last = 1, *solver.leading_minors((low or cleared).table)
        return 2 * fmpq(last, before).height_bits() < last.bit_length()
    except (ZeroMinorError, ZeroDivisionError):
        return True


def _matrix(rows: Iterable[Parts]) -> Matrix:
    table = [list(map(Scalar.gaussian if row[1:] else Scalar.rational, *row)) for row in rows]
    return Matrix((len(table), len(table[0])), [entry for row in table for entry in row])
