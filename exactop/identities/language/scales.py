"""Moving square roots out of the entries and into the scales of rows and columns.

Entry (i,j) of the paper's matrices, and of its matrix polynomials, is a root that belongs to row i,
times one that belongs to column j, times a value of the ground field. Stacking and taking
coefficients lose that form. It is found again here, so that FLINT does the products. The search is
only a guess: the values are the same whatever it finds.
"""

from __future__ import annotations

from dataclasses import dataclass

from exactop.linalg.matrix import Matrix
from exactop.polynomials.laurent import Polynomial
from exactop.scalars.scalar import ONE, ZERO, Scalar


@dataclass(frozen=True)
class _Scaled:
    """`core[i][j]` lists the coefficients of entry (i,j), without left[i] and right[j]."""

    left: list[Scalar]
    right: list[Scalar]
    core: list[list[list[Scalar]]]


def rescaled(matrix: Matrix) -> Matrix:
    if all(entry.is_ground for entry in matrix.core):
        return matrix
    parts = _scaled(Polynomial.of(matrix))
    core = [value for row in parts.core for (value,) in row]
    return Matrix(matrix.shape, core, parts.left, parts.right)


def polynomial_product(first: Polynomial, second: Polynomial) -> Polynomial:
    """All the coefficients of one above each other, times all those of the other side by side."""
    x, y = _scaled(first), _scaled(second)
    (rows, inner), columns = first.shape, second.shape[1]
    mine, theirs = range(len(first.support)), range(len(second.support))
    tall = [entry[s] for row in x.core for s in mine for entry in row]
    wide = [value for row in y.core for entry in row for value in entry]
    width = columns * len(theirs)
    pairs = (
        Matrix((rows * len(mine), inner), tall, None, x.right)
        @ Matrix((inner, width), wide, y.left)
    ).core
    sums = [[(a + c, b + d) for c, d in second.support] for a, b in first.support]
    support = tuple(dict.fromkeys(exponents for row in sums for exponents in row))
    core: list[Scalar] = []
    for i in range(rows):
        for j in range(columns):
            entry = dict.fromkeys(support, ZERO)
            for s in mine:
                start = (i * len(mine) + s) * width + j * len(theirs)
                for t in theirs:
                    entry[sums[s][t]] += pairs[start + t]
            core += entry.values()
    scales = [a * b for a in x.left for b in y.right]
    return Polynomial((rows, columns), support, Matrix((len(scales), len(support)), core, scales))


def _scaled(polynomial: Polynomial) -> _Scaled:
    stacked, (rows, columns) = polynomial.stacked, polynomial.shape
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

    return _Scaled(left, right, [[core(i, j) for j in range(columns)] for i in range(rows)])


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
