"""Whatever a user gives as a matrix or an array, as a list of rows."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Set
from typing import Any

from exactop.errors import InputError, WrongTypeError

# A Matrix, a list of rows, or an array of NumPy, pandas, SymPy, mpmath or FLINT.
MatrixLike = Any


def rows_of(
    array: MatrixLike, what: str = "the matrix", *, lone: bool = False, empty: bool = False
) -> list[list[Any]]:
    """A flat list is a column. `lone` admits a single value as 1×1, and `empty` no entries."""
    if hasattr(array, "iloc") and array.ndim == 2:
        # One type for all columns would widen a float32 and round a long integer.
        columns = (column.to_numpy() for _, column in array.items())
        array = list(
            zip(*(x.tolist() if x.dtype.kind in "iub" else x for x in columns), strict=True)
        )
    elif hasattr(array, "to_numpy"):
        # To iterate over a pandas table gives its headings.
        array = array.to_numpy()
    if hasattr(array, "__array_interface__"):
        if getattr(array, "ndim", 0) > 2:
            raise InputError(f"There are {array.ndim} axes in {what}, not one or two.")
        # tolist() would make doubles of float32, and a row of a numpy.matrix is a matrix again.
        array = array.getA() if hasattr(array, "getA") else array[()]
    elif hasattr(array, "tolist"):
        # The matrices of SymPy, mpmath and FLINT iterate over their entries, not their rows.
        array = array.tolist()
    if not is_ordered(array):
        if lone:
            return [[array]]
        raise WrongTypeError(f"Give {what} as an array, or as a list of rows.")
    rows = [list(row) if is_ordered(row) else [row] for row in array]
    if not (empty or (rows and rows[0])):
        raise InputError(f"There are no entries in {what}.")
    for k, row in enumerate(rows):
        if len(row) != len(rows[0]):
            raise InputError(f"Row {k} of {what} has {len(row)} entries, not {len(rows[0])}.")
    return rows


def is_ordered(items: object) -> bool:
    if isinstance(items, list | tuple):
        return True
    is_lone = getattr(items, "ndim", None) == 0 or isinstance(items, str | bytes)
    return isinstance(items, Iterable) and not is_lone and not isinstance(items, Mapping | Set)
