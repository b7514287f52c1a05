"""Tables by (i, j) as users give them: moments and parameters, read and checked."""

from __future__ import annotations

import operator
from collections.abc import Collection, Iterable, Mapping
from typing import Any

from exactop.errors import InputError, located
from exactop.expressions.reading import as_expression
from exactop.expressions.tree import Symbol
from exactop.moments.from_floats import averaged, given_value, rounding_advice
from exactop.moments.table import (
    Index,
    Moments,
    indices_up_to,
    levels_below,
    levels_up_to,
    new_indices,
)
from exactop.runtime.limits import check_level
from exactop.scalars.reading import RealSymbols, real_names
from exactop.scalars.scalar import Scalar
from exactop.scalars.substitution import in_common_symbols


def read_index(key: Any, letter: str) -> Index:
    try:
        i, j = map(int, key.split(",")) if isinstance(key, str) else map(operator.index, key)
    except (TypeError, ValueError):
        raise InputError(f"The key {key!r} of {letter} is not a pair of integers i, j.") from None
    return i, j


def with_real_origin(table: Mapping[Any, object], letter: str, real: RealSymbols) -> RealSymbols:
    """A symbol that stands alone at (0,0) is real."""
    _require_mapping(table, letter)
    real = real_names(real)
    for key, value in table.items():
        if real is not True and read_index(key, letter) == (0, 0) and not isinstance(value, Scalar):
            try:
                origin = as_expression(value)
            except InputError:
                break
            if isinstance(origin, Symbol):
                return real_names([origin, *(real or ())])
    return real


def read_table(table: Mapping[Any, object], letter: str, real: RealSymbols) -> dict[Index, Scalar]:
    """The values, with both of each conjugate pair."""
    _require_mapping(table, letter)
    values: dict[Index, Scalar] = {}
    seen: set[Index] = set()
    entries = []
    for key, given in table.items():
        i, j = read_index(key, letter)
        with located(f"{letter}[{i},{j}]"):
            entries.append(((i, j), given_value(given, real)))
    read = averaged(entries) if letter == "c" else [value for _, value in entries]
    for ((i, j), _), value in zip(entries, read, strict=True):
        conjugate = value.conjugate()
        if (i, j) == (0, 0) and differ(value, conjugate):
            raise InputError(f"{letter}[0,0] = {value} must be real.")
        if (i, j) in values and differ(value, values[i, j]):
            if (i, j) in seen:
                raise InputError(f"{letter}[{i},{j}] is given as {values[i, j]} and as {value}.")
            raise InputError(
                f"{letter}[{i},{j}] = {value} conflicts with "
                f"{letter}[{-i},{-j}] = {values[-i, -j]}. They must be conjugates."
                + (rounding_advice(value, values[i, j]) if letter == "c" else "")
            )
        values[-i, -j], values[i, j] = conjugate, value
        seen.add((i, j))
    return in_common_symbols(values)


def _require_mapping(table: object, letter: str) -> None:
    if not isinstance(table, Mapping):
        raise InputError(f"Give {letter} as a mapping from (i, j) to values.")


def differ(first: Scalar, second: Scalar) -> bool:
    """Whether two values are known to differ. Overlapping balls are not."""
    return not (first - second).may_be_zero()


def level_of(indices: Iterable[Index], level: Index | None) -> Index:
    if level is None:
        found = [(0, 0), *indices]
        level = max(abs(i) for i, _ in found), max(abs(j) for _, j in found)
    return check_level(level)


def read_moments(
    table: Mapping[Any, object],
    level: Index | None = None,
    real: RealSymbols = False,
    *,
    open_corners: bool = False,
) -> Moments:
    """With `open_corners`, c[-n,m] and c[n,m] are left out, whether given or not."""
    values = read_table(table, "c", with_real_origin(table, "c", real))
    level = level_of(values, level)
    left_out = new_indices(level) if open_corners else []
    needed = [index for index in indices_up_to(level) if index not in left_out]
    for index in needed:
        if index not in values:
            raise InputError(_missing(index, level, values))
    return Moments(level, {index: values[index] for index in needed})


def _missing(index: Index, level: Index, present: Collection[Index]) -> str:
    complete: set[Index] = set()
    for n, m in levels_up_to(level):
        below = set(levels_below((n, m)))
        if below <= complete and all(index in present for index in new_indices((n, m))):
            complete.add((n, m))
    largest = sorted((n, m) for n, m in complete if not {(n + 1, m), (n, m + 1)} & complete)
    levels = " and ".join(f"({n},{m})" for n, m in largest)
    advice = f"The moments are complete up to {levels}." if levels else "No level is complete."
    return "c[{},{}] is missing, and level ({},{}) needs it. {}".format(*index, *level, advice)
