"""Moving square roots out of the entries and into the scales of rows and columns.

Entry (i,j) of the paper's matrices, and of its matrix polynomials, is a root that belongs to row i,
times one that belongs to column j, times a value of the ground field. Stacking and taking
coefficients lose that form. It is found again here, so that FLINT does the products. The search is
only a guess: the values are the same whatever it finds.
"""

from __future__ import annotations

from typing import NamedTuple

from exactop.linalg.matrix import Matrix, Shape
from exactop.scalars.scalar import ONE, Scalar


class Separated(NamedTuple):
    """`core[i][j]` lists the coefficients of entry (i,j), without left[i] and right[j]."""

    left: list[Scalar]
    right: list[Scalar]
    core: list[list[list[Scalar]]]


def rescaled(matrix: Matrix) -> Matrix:
    if all(entry.is_ground for entry in matrix.core):
        return matrix
    left, right, core = separated(matrix.shape, Matrix((len(matrix.core), 1), matrix.entries()))
    return Matrix(matrix.shape, [value for row in core for (value,) in row], left, right)


def separated(shape: Shape, stacked: Matrix) -> Separated:
    """`stacked` has a row of coefficients for each entry of a matrix of this shape."""
    rows, columns = shape
    entries = Matrix(stacked.shape, stacked.core, None, stacked.right).rows()
    scales = {
        divmod(k, columns): scale * _first_roots(value)
        for k, (scale, entry) in enumerate(zip(stacked.left, entries, strict=True))
        if (value := next((value for value in entry if value.terms), None)) is not None
    }
    left, right = _shared_out(scales, rows, columns)

    def core(i: int, j: int) -> list[Scalar]:
        k = i * columns + j
        if (i, j) not in scales:
            return entries[k]
        ratio = _over(stacked.left[k], left[i] * right[j])
        return entries[k] if ratio is ONE else [value * ratio for value in entries[k]]

    return Separated(left, right, [[core(i, j) for j in range(columns)] for i in range(rows)])


def _first_roots(value: Scalar) -> Scalar:
    roots = next(iter(value.terms))
    return Scalar.of_roots(roots) if roots else ONE


def _over(above: Scalar, below: Scalar) -> Scalar:
    if above is below or below is ONE:
        return ONE if above is below else above
    ratio = above / below
    return ONE if ratio.as_rational() == 1 else ratio


def _shared_out(
    scales: dict[tuple[int, int], Scalar], rows: int, columns: int
) -> tuple[list[Scalar], list[Scalar]]:
    """Scales for the rows and the columns whose products fit a spanning tree of the entries."""
    left: dict[int, Scalar] = {}
    right: dict[int, Scalar] = {}
    pending = list(scales)
    while pending:
        i, j = next((at for at in pending if at[0] in left or at[1] in right), pending[0])
        if i in left:
            right[j] = _over(scales[i, j], left[i])
        else:
            if j not in right:
                # A scale that a whole column shares belongs to it, and not to each of the rows.
                column = [x for (_, l), x in scales.items() if l == j]
                shared = len(column) > 1 and all(_over(x, column[0]) is ONE for x in column)
                right[j] = column[0] if shared or rows == 1 else ONE
            left[i] = _over(scales[i, j], right[j])
        pending = [at for at in pending if at[0] not in left or at[1] not in right]
    return [left.get(i, ONE) for i in range(rows)], [right.get(j, ONE) for j in range(columns)]
