"""Toeplitz and doubly Toeplitz structure, told by centro-transpose symmetry."""

from __future__ import annotations

from collections.abc import Sequence

from exactop.linalg.matrix import Matrix, block_count, square_matrix
from exactop.linalg.reading import MatrixLike


def is_centro_transpose_symmetric(matrix: MatrixLike) -> bool:
    """Whether J A J is the transpose of A, for all values of any symbols."""
    square = square_matrix(matrix)
    return square[::-1, ::-1] == square.T


def is_toeplitz(matrix: MatrixLike) -> bool:
    """Lemma 2.1: the matrix and its leading corner are both centro-transpose symmetric.

    With symbols it asks whether that is so for all their values. False leaves open that it is so
    for some.

    >>> is_toeplitz([[1, 2], [3, 1]]), is_toeplitz([[1, 2, 3], [4, 0, 2], [5, 4, 1]])
    (True, False)
    """
    square = square_matrix(matrix)
    return all(map(is_centro_transpose_symmetric, (square, square[:-1, :-1])))


def is_doubly_toeplitz(matrix: MatrixLike, block_size: int) -> bool:
    """Lemma 2.2: so are the matrix, the one without its last blocks, and that of their corners.

    With symbols it asks whether that is so for all their values.
    """
    square = square_matrix(matrix)
    order = block_count(square, block_size) * block_size
    inner = [k for k in range(order) if (k + 1) % block_size]
    parts = square, square[:-block_size, :-block_size], square[inner, inner]
    return all(map(is_centro_transpose_symmetric, parts))


def block_toeplitz(blocks: Sequence[Matrix]) -> Matrix:
    """The Hermitian matrix (2.1), from C_0, …, C_n."""
    n, band = len(blocks) - 1, [*blocks[::-1], *(block.H for block in blocks[1:])]
    return Matrix.blocks([band[n - a : 2 * n + 1 - a] for a in range(n + 1)])
