"""Polynomials from tables of their coefficients: from a corner, or centred on the constant term."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from itertools import pairwise
from typing import Any

from exactop.errors import InputError, WrongTypeError
from exactop.linalg.matrix import Matrix
from exactop.linalg.reading import rows_of
from exactop.moments.from_floats import averaged, given_value
from exactop.moments.sources import entry_of
from exactop.notes import note
from exactop.pickling import Storable
from exactop.polynomials.laurent import Polynomial, scalar_sum
from exactop.regions.assumptions import made_real
from exactop.runtime.limits import check
from exactop.scalars.reading import RealSymbols
from exactop.scalars.scalar import Scalar
from exactop.tables.data_frames import values_of


@dataclass(frozen=True)
class CoefficientTable(Storable):
    """A table from `xo.read_coefficients`. It may stand wherever a NumPy array of them may.

    Attributes
    ----------
    name
        The file that it came from.
    rows
        Its entries, as texts or as numbers of the file's own type.
    warnings
        Doubts about the file. They become notes of every answer that rests on it.

    Examples
    --------
    >>> import exactop as xo
    >>> xo.stable(xo.CoefficientTable("filter.csv", [["3", "1"], ["1", "0"]])).p
    z + w + 3
    """

    name: str
    rows: Any
    warnings: tuple[str, ...] = ()


def holds_coefficients(value: object) -> bool:
    """Whether it is a table from a file or from pandas, or a NumPy array of numbers."""
    kind = getattr(getattr(value, "dtype", None), "kind", None)
    is_array = kind in ("i", "u", "f", "c", "O") and getattr(value, "ndim", 0) > 0
    return is_array or isinstance(value, CoefficientTable) or hasattr(value, "iloc")


def from_coefficients(table: object, real: RealSymbols = False) -> Polynomial:
    """Entry [i][j] goes with z^i w^j, and entry [i] of a flat list with z^i."""
    with _opened(table) as rows:
        check("degree", max(len(rows), len(rows[0])) - 1, "The degree of the polynomial")
        if isinstance(table, CoefficientTable):
            note(
                f"{table.name} was read as a {_shape(rows)} table. Entry [i][j], counted from 0, "
                "goes with z^i w^j."
            )
        return scalar_sum(
            ((i, j), made_real(entry_of(c, f"Coefficient [{i}][{j}]", real), real))
            for i, row in enumerate(rows)
            for j, c in enumerate(row)
        )


def from_centred(table: object) -> Polynomial:
    """Entry [n+i][m+j] of a (2n+1)×(2m+1) table goes with z^i w^j."""
    with _opened(table) as rows:
        (n, odd_height), (m, odd_width) = divmod(len(rows), 2), divmod(len(rows[0]), 2)
        if not (odd_height and odd_width):
            raise InputError(
                f"The table is {_shape(rows)}, and has no centre. Give the coefficients of z^-n "
                "to z^n down its rows, and those of w^-m to w^m along them."
            )
        check("degree", max(n, m), "The degree of the polynomial")
        across = f", and its columns with w^-{m} to w^{m}" if m else ""
        meaning = f"rows go with z^{-n} to z^{n}{across}"
        if m and not n:
            meaning = f"one row goes with w^-{m} to w^{m}"
        note(f"The table was read as centred: its {meaning}.")
        terms = [((i - n, j - m), c) for i, j, c in _entries(rows)]
        return scalar_sum(zip((key for key, _ in terms), averaged(terms), strict=True))


def from_centred_blocks(table: object) -> Polynomial:
    """The square coefficients of z^-n, …, z^n, along a first axis or one below the other."""
    array: Any = table
    is_stack = getattr(table, "ndim", 0) == 3
    if is_stack and not 0 < array.shape[1] == array.shape[2]:
        raise InputError(f"The array has shape {array.shape}, so its blocks are not square.")
    with _opened(array.reshape(-1, array.shape[2]) if is_stack else table) as rows:
        if len(rows) == 1 and not is_stack:
            rows = [[c] for c in rows[0]]
        size = len(rows[0])
        n, rest = divmod(len(rows) - size, 2 * size)
        if rest or (size > 1 and not n and not is_stack):
            raise InputError(
                f"The table is {_shape(rows)}. Give the square coefficients of z^-n to z^n, one "
                "below the other, with n ≥ 1. Write a constant matrix as a formula."
            )
        check("degree", n, "The degree of the polynomial")
        parts = "entries" if size == 1 else f"{size}×{size} blocks"
        note(f"The table was read as centred: its {parts} go with z^{-n} to z^{n}.")
        terms = [((i // size - n, i % size, j), c) for i, j, c in _entries(rows)]
        means = averaged(terms, lambda key: (-key[0], key[2], key[1]))
        stacked = Matrix.build(len(rows), size, lambda i, j: means[i * size + j])
        blocks = {(k - n, 0): stacked[k * size : (k + 1) * size, :] for k in range(2 * n + 1)}
        Q = Polynomial.from_terms(blocks)
        return Q[0] if size == 1 else Q


@contextmanager
def _opened(table: object) -> Iterator[list[list[Any]]]:
    """Its rows. The doubts about a file go with the answer, and with a refusal too."""
    if hasattr(table, "coef") and not hasattr(table, "iloc"):
        # poly1d descends, and the other classes have bases and domains of their own.
        raise WrongTypeError(
            f"A {type(table).__name__} of NumPy has its own order and basis. Give the coefficients "
            "of 1, z, z^2, … as an array."
        )
    if not isinstance(table, CoefficientTable):
        note(*values_of(table, None)[1], *_unread_labels(table))
        yield rows_of(table, "the coefficients")
        return
    try:
        yield rows_of(table.rows, "the coefficients")
    except InputError as error:
        raise type(error)(" ".join((f"{table.name}: {error}", *table.warnings))) from None
    note(*(f"{table.name}: {warning}" for warning in table.warnings))


def _unread_labels(table: Any) -> Iterator[str]:
    """The integers beside a pandas table look like powers, but only places count."""
    axes = table.axes if hasattr(table, "iloc") else ()
    for name, axis in zip(("rows", "columns"), axes, strict=False):
        if axis.dtype.kind in "iu" and any(b != a + 1 for a, b in pairwise(axis)):
            yield (
                f"The labels of the {name} were not read as powers. The {name} were taken in the "
                "order in which they stand, with no gaps."
            )


def _entries(rows: list[list[Any]]) -> Iterator[tuple[int, int, Scalar]]:
    for i, row in enumerate(rows):
        for j, c in enumerate(row):
            yield i, j, entry_of(c, f"Coefficient [{i}][{j}]", False, given_value)


def _shape(rows: list[list[Any]]) -> str:
    return f"{len(rows)}×{len(rows[0])}"
