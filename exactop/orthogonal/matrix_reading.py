"""What a user gives as a matrix."""

from __future__ import annotations

from typing import Any

from exactop.errors import InputError
from exactop.linalg.matrix import Matrix
from exactop.moments.from_floats import averaged
from exactop.moments.sources import entries_of
from exactop.scalars.reading import RealSymbols, scalar

# A Matrix, a list of rows, a NumPy array or a SymPy matrix. A single value is 1×1.
MatrixLike = Any


def matrix_of(value: MatrixLike, real: RealSymbols = False) -> Matrix:
    """A flat list is a column."""
    if isinstance(value, Matrix):
        return value
    return Matrix.from_rows([scalar(x, real) for x in row] for row in _rows(value))


def moment_matrix(
    value: MatrixLike, real: RealSymbols = False, block_size: int | None = None
) -> Matrix:
    """A matrix that should be Hermitian, and block Toeplitz, with its floats averaged to be so."""
    rows = [] if isinstance(value, Matrix) else _rows(value)
    order = len(rows)
    if not order or any(len(row) != order for row in rows):
        return square_matrix(value, real)
    square = Matrix((order, order), entries := entries_of(rows, real))
    size = order if block_size is None else order // block_count(square, block_size)
    keys = [(a // size - b // size, a % size, b % size) for a in range(order) for b in range(order)]
    means = averaged(list(zip(keys, entries, strict=True)), lambda key: (-key[0], key[2], key[1]))
    return Matrix(square.shape, means)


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


def _rows(value: MatrixLike) -> list[list[Any]]:
    if hasattr(value, "__array_interface__"):
        # tolist() would make doubles of float32, and a row of a numpy.matrix is a matrix again.
        value = value.getA() if hasattr(value, "getA") else value[()]
    elif hasattr(value, "tolist"):
        value = value.tolist()
    return [_listed(row) for row in _listed(value)]


def _listed(value: Any) -> list[Any]:
    is_array = getattr(value, "ndim", 0) > 0
    return list(value) if is_array or isinstance(value, list | tuple) else [value]
