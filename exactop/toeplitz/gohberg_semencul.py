"""The Gohberg-Semencul formula: the inverse of C from the predictors of its last degree alone.

With T(x) the upper triangular block Toeplitz matrix whose first block row is x, (2.24) reads
C⁻¹ = T(f)† F⁻¹ T(f) - T(s)† B⁻¹ T(s). Here f and F are the forward predictor and its error, B is
the backward error, and s is the backward predictor moved one block to the right.
"""

from __future__ import annotations

from exactop.linalg.matrix import Matrix
from exactop.toeplitz.levinson import Predictors


def inverse(predictors: Predictors) -> Matrix:
    """Each block row is the one above it, moved right, plus a row of the generator."""
    size, order = predictors.forward.shape
    first, second = (row.H @ error.solve(row) for row, error in _generators(predictors))
    generator = first - second
    bands = [generator[:size, :]]
    for start in range(size, order, size):
        bands.append(generator[start : start + size, :] + _moved_right(bands[-1]))
    return Matrix.blocks([[band] for band in bands])


def solve(predictors: Predictors, right: Matrix) -> Matrix:
    """C⁻¹ · right, by four triangular Toeplitz products. No matrix of the size of C is formed."""
    first, second = (_applied(row, error, right) for row, error in _generators(predictors))
    return first - second


def _generators(predictors: Predictors) -> list[tuple[Matrix, Matrix]]:
    return [
        (predictors.forward, predictors.forward_error),
        (_moved_right(predictors.backward), predictors.backward_error),
    ]


def _moved_right(band: Matrix) -> Matrix:
    size = band.shape[0]
    return Matrix.blocks([[Matrix.zeros(size, size), band[:, :-size]]])


def _applied(row: Matrix, error: Matrix, right: Matrix) -> Matrix:
    """T(row)† error⁻¹ T(row) · right."""
    size, order = row.shape
    starts = range(0, order, size)
    weighted, adjoint = error.solve(row), row.H
    middle = Matrix.blocks([[weighted[:, : order - k] @ right[k:, :]] for k in starts])
    backwards = Matrix.blocks([[adjoint[k : k + size, :] for k in reversed(starts)]])
    return Matrix.blocks(
        [[backwards[:, order - k - size :] @ middle[: k + size, :]] for k in starts]
    )
