"""What a user gives as a matrix."""

from __future__ import annotations

from typing import Any

from exactop.errors import InputError
from exactop.fields.reading import RealSymbols, scalar
from exactop.linalg.matrix import Matrix

# A Matrix, a list of rows, a NumPy array or a SymPy matrix. A single value is 1×1.
MatrixLike = Any


def matrix_of(value: MatrixLike, real: RealSymbols = False) -> Matrix:
    """A flat list is a column."""
    if isinstance(value, Matrix):
        return value
    rows = value.tolist() if hasattr(value, "tolist") else value
    return Matrix.from_rows([scalar(x, real) for x in _listed(row)] for row in _listed(rows))


def square_matrix(value: MatrixLike, real: RealSymbols = False) -> Matrix:
    matrix = matrix_of(value, real)
    if matrix.shape[0] != matrix.shape[1]:
        raise InputError("The matrix must be square, not {}×{}.".format(*matrix.shape))
    return matrix


def block_count(square: Matrix, block_size: int) -> int:
    order = square.shape[0]
    if not isinstance(block_size, int) or block_size < 1 or order % block_size:
        raise InputError(f"A matrix of order {order} has no blocks of size {block_size!r}.")
    return order // block_size


def _listed(value: Any) -> list[Any]:
    is_array = getattr(value, "ndim", 0) > 0
    return list(value) if is_array or isinstance(value, list | tuple) else [value]
