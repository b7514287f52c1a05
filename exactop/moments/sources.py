"""Moments from a doubly Toeplitz matrix."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

from exactop.errors import InputError, located
from exactop.linalg.matrix import Matrix, block_count, square_matrix
from exactop.linalg.reading import MatrixLike, rows_of
from exactop.moments.from_floats import averaged, given_value, rounding_advice
from exactop.moments.reading import differ, read_moments, with_real_origin
from exactop.moments.table import Index, Moments
from exactop.polynomials.laurent import monomials
from exactop.runtime.limits import check_level
from exactop.scalars.reading import RealSymbols, table_value
from exactop.scalars.scalar import Scalar


def entry_of(
    value: object,
    place: str,
    real: RealSymbols,
    read: Callable[[object, RealSymbols], Scalar] = table_value,
) -> Scalar:
    with located(place):
        return read(value, real)


def entries_of(rows: list[list[Any]], real: RealSymbols) -> list[Scalar]:
    """The entries of a matrix of moments, row by row. A float that is repeated is read once."""
    read: dict[object, Scalar] = {}
    entries = []
    for a, row in enumerate(rows):
        for b, given in enumerate(row):
            key = (type(given), given) if isinstance(given, float | complex) else (a, b)
            if key not in read:
                read[key] = entry_of(given, f"entry [{a},{b}]", real, given_value)
            entries.append(read[key])
    return entries


def moment_matrix(
    value: MatrixLike, real: RealSymbols = False, block_size: int | None = None
) -> Matrix:
    """A matrix that should be Hermitian, and block Toeplitz, with its floats averaged to be so."""
    rows = [] if isinstance(value, Matrix) else rows_of(value, lone=True, empty=True)
    order = len(rows)
    if not order or len(rows[0]) != order:
        return square_matrix(value, real)
    square = Matrix((order, order), entries := entries_of(rows, real))
    size = order if block_size is None else order // block_count(square, block_size)
    keys = [(a // size - b // size, a % size, b % size) for a in range(order) for b in range(order)]
    means = averaged(list(zip(keys, entries, strict=True)), lambda key: (-key[0], key[2], key[1]))
    return Matrix(square.shape, means)


def from_matrix(matrix: Any, level: Index, real: RealSymbols = False) -> Moments:
    """The moments of C[n,m], after a check of its structure."""
    rows, basis = rows_of(matrix, "the matrix"), monomials(check_level(level))
    if len(rows) != len(basis) or len(rows[0]) != len(basis):
        raise InputError(
            "C[{},{}] is {size}×{size}, but the matrix is {}×{}.".format(
                *level, len(rows), len(rows[0]), size=len(basis)
            )
        )
    real = with_real_origin({(0, 0): rows[0][0]}, "c", real)
    first_seen: dict[Index, tuple[str, Scalar]] = {}
    indices = [(k - i, l - j) for i, j in basis for k, l in basis]
    values = averaged(list(zip(indices, entries_of(rows, real), strict=True)))
    for position, ((i, j), value) in enumerate(zip(indices, values, strict=True)):
        place = "entry [{},{}]".format(*divmod(position, len(basis)))
        if (i, j) not in first_seen:
            first_seen[i, j] = place, value
            first_seen[-i, -j] = f"the conjugate of {place}", value.conjugate()
        earlier, expected = first_seen[i, j]
        if value is not expected and differ(value, expected):
            raise InputError(
                f"The matrix is not Hermitian and doubly Toeplitz: {place} is {value}, but "
                f"{earlier} is {expected}, and both are c[{i},{j}]."
                + rounding_advice(value, expected)
            )
    return read_moments({index: value for index, (_, value) in first_seen.items()}, level)
