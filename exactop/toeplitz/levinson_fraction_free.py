"""The block Levinson recursion in whole integers, for small levels and very long moments.

It is the recursion of `levinson`, with everything at step k held times the determinant of level
(k-1, m). Each entry is then a minor of the Gram matrix, and each division is exact.
"""

from collections import deque
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import lru_cache, reduce
from operator import add

from flint import fmpz, fmpz_mat

from exactop.toeplitz.integer_moments import IntegerMoments, IntegerRows, Parts, ZeroMinorError
from exactop.toeplitz.whole_matrix import WholeMatrix


@dataclass(frozen=True)
class _IntegerStep:
    blocks: list[WholeMatrix]
    """The coefficients of 1, z, …, z^k, by (polynomial, power of w)."""
    minors: list[fmpz]
    """The determinant of the level before, then the m+1 leading minors that follow it."""
    triangle: WholeMatrix | None = None
    """At the last step, what combines the polynomials into orthogonal ones."""


def leading_minors(moments: IntegerMoments) -> list[fmpz]:
    """The leading principal minors of every order from 1 up."""
    return [minor for step in _steps(moments) for minor in step.minors[1:]]


def orthogonal_rows(moments: IntegerMoments) -> IntegerRows:
    """Φ[n,m], with the true minors for scales."""
    if moments.n == 0:
        return _rows_in_w(moments)
    (last,) = deque(_steps(moments), maxlen=1)
    assert last.triangle is not None
    blocks = [(last.triangle @ block / last.minors[0]).entries() for block in last.blocks]
    width = moments.block
    rows = (
        _descending([part[start : start + width] for part in block] for block in blocks)
        for start in range(moments.m * width, -1, -width)
    )
    return IntegerRows(tuple(rows), tuple(reversed(last.minors)))


def _rows_in_w(moments: IntegerMoments) -> IntegerRows:
    """Φ[0,m] lists the polynomials in w of every degree: the steps of one scalar recursion."""
    rows: list[Parts] = []
    scales = [fmpz(1)]
    for degree, step in enumerate(_steps(moments.swapped())):
        zeros = [fmpz(0)] * (moments.m - degree)
        row = _descending(block.entries() for block in step.blocks)
        rows.append(tuple([*zeros, *part] for part in row))
        scales.append(step.minors[1])
    return IntegerRows(tuple(reversed(rows)), tuple(reversed(scales)))


def _descending(pieces: Iterable[Sequence[Sequence[fmpz]]]) -> Parts:
    parts = zip(*pieces, strict=True)
    return tuple([x for piece in part for x in piece][::-1] for part in parts)


def _steps(moments: IntegerMoments) -> Iterator[_IntegerStep]:
    error, *lags = (_lag(moments, i) for i in range(moments.n + 1))
    shapes = _constants(moments.block)
    identity, flip = shapes.identity, shapes.flip
    if error.imag is not None:
        identity = WholeMatrix(identity.real, identity.real * 0)
    blocks, scale = [identity], fmpz(1)
    for _ in lags:
        overlap = reduce(add, map(WholeMatrix.__matmul__, blocks, lags))
        minors, _, solution = _eliminate(error, flip @ overlap.T @ flip, scale)
        yield _IntegerStep(blocks, minors)
        reflection, next_scale = flip @ solution.T * fmpz(-1), minors[-1]
        error = (error * next_scale + reflection @ flip @ overlap.conj().T) / scale
        lowest, *reflected = (reflection @ (block.conj() @ flip) for block in reversed(blocks))
        middle = (block * next_scale + term for block, term in zip(blocks, reflected, strict=False))
        blocks = [*(block / scale for block in (lowest, *middle)), identity * next_scale]
        scale = next_scale
    minors, rows, _ = _eliminate(error, identity * scale, scale)
    stacked = reduce(add, (unit[1] @ row for unit, row in zip(shapes.units, rows, strict=True)))
    yield _IntegerStep(blocks, minors, stacked @ shapes.second_half.T)


def _eliminate(
    left: WholeMatrix, right: WholeMatrix, scale: fmpz
) -> tuple[list[fmpz], list[WholeMatrix], WholeMatrix]:
    """Bareiss's elimination on [left | right], carried on from an earlier pivot `scale`.

    It gives the pivots from `scale` on, each row as it was when its pivot was used, and
    left⁻¹·right times the last pivot.
    """
    shapes = _constants(left.real.nrows())
    both = left @ shapes.first_half + right @ shapes.second_half
    pivots, rows = [scale], []
    for k, (row, column, minus_column) in enumerate(shapes.units):
        previous, pivot = pivots[-1], both.real[k, k]
        if pivot == 0:
            raise ZeroMinorError
        rows.append(row @ both)
        # With `previous` added in place k, row k comes out unchanged.
        multipliers = both @ minus_column + column * previous
        both = (both * pivot + multipliers @ rows[-1]) / previous
        pivots.append(pivot)
    return pivots, rows, both @ shapes.second_half.T


def _lag(moments: IntegerMoments, i: int) -> WholeMatrix:
    """The inner products of z^i w^l with w^j, by (l, j)."""
    order, centre = moments.block, moments.centre - i * (2 * moments.m + 1)
    places = [centre + j - l for l in range(order) for j in range(order)]
    return WholeMatrix(
        *(fmpz_mat(order, order, [part[t] for t in places]) for part in moments.parts)
    )


@dataclass(frozen=True)
class _Constants:
    """FLINT's matrices have no slices, so rows, columns and halves are picked by products."""

    identity: WholeMatrix
    flip: WholeMatrix
    first_half: WholeMatrix
    second_half: WholeMatrix
    units: list[tuple[WholeMatrix, WholeMatrix, WholeMatrix]]
    """Each unit row, its column, and minus that column at twice the length."""


@lru_cache(maxsize=16)
def _constants(order: int) -> _Constants:
    def matrix(rows: Iterable[list[int]]) -> WholeMatrix:
        return WholeMatrix(fmpz_mat(list(rows)))

    rows, zeros = [[int(i == j) for j in range(order)] for i in range(order)], [0] * order
    return _Constants(
        matrix(rows),
        matrix(reversed(rows)),
        matrix(row + zeros for row in rows),
        matrix(zeros + row for row in rows),
        [(matrix([row]), matrix([row]).T, matrix([row + zeros]).T * fmpz(-1)) for row in rows],
    )
