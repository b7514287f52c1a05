"""Moments from a doubly Toeplitz matrix, from data, and from a measure."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from typing import Any

from exactop.errors import InputError
from exactop.linalg.matrix import Matrix, block_count, square_matrix
from exactop.linalg.reading import MatrixLike, is_ordered, rows_of
from exactop.moments.from_floats import averaged, given_value, rounding_advice
from exactop.moments.reading import differ, level_of, read_moments, with_real_origin
from exactop.moments.table import Index, Moments, indices_up_to
from exactop.polynomials.laurent import monomials
from exactop.polynomials.reading import polynomial
from exactop.runtime.limits import check_level
from exactop.scalars.reading import RealSymbols, table_value
from exactop.scalars.scalar import ONE, ZERO, Scalar


def entry_of(
    value: object,
    place: str,
    real: RealSymbols,
    read: Callable[[object, RealSymbols], Scalar] = table_value,
) -> Scalar:
    try:
        return read(value, real)
    except InputError as error:
        raise type(error)(f"{place}: {error}") from None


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


def from_measure(
    masses: Iterable[tuple[object, object, object]],
    weight: object,
    level: Index | None,
    real: RealSymbols = False,
) -> Moments:
    """Point masses (z, w, mass) on the torus, and a real weight against dθ dφ/(2π)²."""
    if not isinstance(masses, Iterable):
        raise InputError("Give the point masses as a list of triples (z, w, mass).")
    density = polynomial(weight, real)
    if density.shape != (1, 1):
        raise InputError("The weight must be one polynomial, not a list or a matrix.")
    terms = {exponents: c[0, 0] for exponents, c in density.terms().items()}
    for (i, j), value in terms.items():
        if differ(value, terms.get((-i, -j), ZERO).conjugate()):
            raise InputError(
                f"The weight is not real on the torus: its coefficients of z^{i} w^{j} and "
                f"z^{-i} w^{-j} are not conjugates."
            )
    level = level_of(terms, level)
    values = {index: terms.get(index, ZERO) for index in indices_up_to(level)}
    for number, point in enumerate(masses, 1):
        z, w, mass = _point_mass(point, f"Point mass {number}", real)
        for i, j in values:
            values[i, j] += mass * (z if i < 0 else z.conjugate()) ** abs(i) * w.conjugate() ** j
    return Moments(level, {index: value.narrowed() for index, value in values.items()})


def _point_mass(point: Any, place: str, real: RealSymbols) -> tuple[Scalar, Scalar, Scalar]:
    if not is_ordered(point) or len(point := list(point)) != 3:
        raise InputError(f"{place} must be a triple (z, w, mass).")
    z, w, mass = (entry_of(part, place, real) for part in point)
    if differ(z.abs2(), ONE) or differ(w.abs2(), ONE):
        raise InputError(f"{place} is at ({z}, {w}), which is not on the torus.")
    if differ(mass, mass.conjugate()):
        raise InputError(f"{place} has the mass {mass}, which is not real.")
    return z, w, mass
