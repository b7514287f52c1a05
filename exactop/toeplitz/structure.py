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
    """Whether a matrix is constant along each diagonal.

    By Lemma 2.1, that is when it and its leading corner are centro-transpose symmetric.

    Parameters
    ----------
    matrix : Matrix, array or list of rows
        A square matrix.

    Returns
    -------
    bool
        With symbols, whether it is so for all their values. False leaves open that it is for some.

    Raises
    ------
    InputError
        If the matrix is not square.

    Examples
    --------
    >>> import exactop as xo
    >>> xo.is_toeplitz([[1, 2], [3, 1]]), xo.is_toeplitz([[1, 2, 3], [4, 0, 2], [5, 4, 1]])
    (True, False)
    """
    square = square_matrix(matrix)
    return all(map(is_centro_transpose_symmetric, (square, square[:-1, :-1])))


def is_doubly_toeplitz(matrix: MatrixLike, block_size: int) -> bool:
    """Whether a matrix is block Toeplitz, with blocks that are Toeplitz.

    By Lemma 2.2, that is when three matrices are centro-transpose symmetric: this one, the one
    without its last blocks, and that of the leading corners of its blocks.

    Parameters
    ----------
    matrix : Matrix, array or list of rows
        A square matrix.
    block_size : int
        The order of a block: m+1 for the moment matrix of level (n,m).

    Returns
    -------
    bool
        With symbols, whether it is so for all their values. False leaves open that it is for some.

    Raises
    ------
    InputError
        If the matrix is not square, or has no blocks of this size.

    Examples
    --------
    >>> import exactop as xo
    >>> C = xo.random_functional((1, 2)).C
    >>> xo.is_doubly_toeplitz(C, 3), xo.is_doubly_toeplitz(C, 2)
    (True, False)
    """
    square = square_matrix(matrix)
    count, size = block_count(square, block_size), int(block_size)
    inner = [k for k in range(count * size) if (k + 1) % size]
    parts = square, square[:-size, :-size], square[inner, inner]
    return all(map(is_centro_transpose_symmetric, parts))


def block_toeplitz(blocks: Sequence[Matrix]) -> Matrix:
    """The Hermitian matrix (2.1), from C_0, …, C_n."""
    n, band = len(blocks) - 1, [*blocks[::-1], *(block.H for block in blocks[1:])]
    return Matrix.blocks([band[n - a : 2 * n + 1 - a] for a in range(n + 1)])
