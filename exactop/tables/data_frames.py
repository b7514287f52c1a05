"""The columns of an array or a pandas table that hold values, chosen as they are in a file."""

from __future__ import annotations

from collections.abc import Sequence
from numbers import Integral
from typing import Any

from exactop.errors import InputError
from exactop.linalg.reading import is_ordered, rows_of
from exactop.tables.value_columns import (
    chosen_columns,
    holds_labels,
    refusal_of,
    suspects,
    warning_of,
)


def values_of(data: Any, column: Any) -> tuple[Any, list[str]]:
    """The data, or their chosen columns, and the warnings that must reach the user."""
    is_frame = hasattr(data, "iloc") and hasattr(data, "columns")
    if column is None and not is_frame:
        return data, []
    rows = rows_of(data, "the data")
    headings = [str(label) for label in data.columns] if is_frame else []
    choices = [] if column is None else list(column) if is_ordered(column) else [column]
    if not choices:
        return data, _warnings(rows, headings) if len(headings) > 1 else []
    if not all(isinstance(x, str | Integral) and not isinstance(x, bool) for x in choices):
        raise InputError("A column is given by its heading, or by its number counted from 1.")
    choices = [x if isinstance(x, str) else int(x) for x in choices]
    positions, two_ways = chosen_columns(choices, headings, len(rows[0]))
    # pandas heads its columns 0, 1, 2, and its users mean those.
    two_ways |= any(
        str(x) in headings and headings[k] != str(x)
        for x, k in zip(choices, positions, strict=True)
    )
    warnings = []
    if two_ways:
        taken = ", ".join(headings[k] for k in positions)
        warnings.append(
            f"The columns that were read are headed {taken}. In column=, an integer counts from "
            "1, and a text is a heading."
        )
    return [[row[k] for k in positions] for row in rows], warnings


def _warnings(rows: list[list[Any]], headings: Sequence[str]) -> list[str]:
    """Refuse a column that is known to hold labels, and warn of one that may."""
    columns = range(len(headings))
    suspected = suspects(lambda row, k: _text(rows[row][k]), len(rows), len(headings))
    found = {}
    for k in columns:
        cells = [_text(row[k]) for row in rows]
        # Text in a cell may be a label, but a symbol is a value.
        sure = all(not hasattr(row[k], "free_symbols") for row in rows)
        if finding := holds_labels(headings[k], cells, sure):
            found[k] = finding
    if 0 < len(found) < len(headings):
        raise InputError(refusal_of(found, suspected, columns, headings))
    if sorted(map(str.casefold, headings)) == ["im", "re"]:
        return ["re and im were read as two columns. For one complex signal, give re + 1j*im."]
    return [warning_of(suspected, columns, headings)] if suspected else []


def _text(value: object) -> str:
    # Python refuses to print a very long integer, and no label is one.
    return "0.5" if isinstance(value, int) and value.bit_length() > 64 else str(value)
