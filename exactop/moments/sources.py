"""Moments from a doubly Toeplitz matrix, from data, and from a measure."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any

from exactop.errors import InputError
from exactop.fields.reading import RealSymbols, scalar
from exactop.fields.scalar import ONE, ZERO, Scalar
from exactop.linalg.polynomial import monomials
from exactop.linalg.polynomial_reading import polynomial
from exactop.moments.given import differ, level_of, read_moments, with_real_origin
from exactop.moments.table import Index, Moments, indices_up_to
from exactop.runtime.limits import check_level


def rows_of(array: Any, what: str) -> list[list[Any]]:
    """A list of rows from nested lists or a NumPy or SymPy array. A flat list is a column."""
    if not isinstance(array, Iterable) or isinstance(array, str):
        array = array.tolist() if hasattr(array, "tolist") else None
    elif hasattr(array, "is_Matrix"):
        array = array.tolist()
    if not isinstance(array, Iterable):
        raise InputError(f"Give {what} as an array, or as a list of rows.")
    rows = [
        list(row) if isinstance(row, Iterable) and not isinstance(row, str) else [row]
        for row in array
    ]
    if not rows or not rows[0]:
        raise InputError(f"There are no entries in {what}.")
    for k, row in enumerate(rows):
        if len(row) != len(rows[0]):
            raise InputError(f"Row {k} of {what} has {len(row)} entries, not {len(rows[0])}.")
    return rows


def entry_of(value: object, place: str, real: RealSymbols) -> Scalar:
    try:
        return scalar(value, real)
    except InputError as error:
        raise type(error)(f"{place}: {error}") from None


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
    for a, (i, j) in enumerate(basis):
        for b, (k, l) in enumerate(basis):
            place = f"entry [{a},{b}]"
            value = entry_of(rows[a][b], place, real)
            index, opposite = (k - i, l - j), (i - k, j - l)
            earlier, expected = first_seen.setdefault(index, (place, value))
            first_seen.setdefault(opposite, (f"the conjugate of {place}", value.conjugate()))
            if differ(value, expected):
                raise InputError(
                    f"The matrix is not Hermitian and doubly Toeplitz: {place} is {value}, but "
                    f"{earlier} is {expected}, and both are c[{index[0]},{index[1]}]."
                )
    return read_moments({index: value for index, (_, value) in first_seen.items()}, level)


def from_measure(
    masses: Iterable[tuple[object, object, object]],
    weight: object,
    level: Index | None,
    real: RealSymbols = False,
) -> Moments:
    """Point masses (z, w, mass) on the torus, and a real weight against dθ dφ/(2π)²."""
    density = polynomial(weight, real)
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
    if not isinstance(point, tuple | list) or len(point) != 3:
        raise InputError(f"{place} must be a triple (z, w, mass).")
    z, w, mass = (entry_of(part, place, real) for part in point)
    if differ(z.abs2(), ONE) or differ(w.abs2(), ONE):
        raise InputError(f"{place} is at ({z}, {w}), which is not on the torus.")
    if differ(mass, mass.conjugate()):
        raise InputError(f"{place} has the mass {mass}, which is not real.")
    return z, w, mass
