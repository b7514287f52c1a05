"""Refusals of a table in which a value could be lost, misplaced, or taken from a label."""

from __future__ import annotations

import re
from itertools import pairwise

from exactop.errors import InputError, located
from exactop.formats.cell_arrays import Sheet
from exactop.formats.cell_text import require_value
from exactop.formats.delimited_text import TextRow, TextTable
from exactop.formats.headers import ONE_DECIMAL, Header
from exactop.formats.options import Reading
from exactop.formats.places import FilePlace
from exactop.runtime.wording import either, option
from exactop.tables.cells import brief, is_date, is_name, is_numeric, mishap
from exactop.tables.value_columns import (
    counts_from,
    holds_labels,
    looks_like_labels,
    refusal_of,
)

_SUMMARY = re.compile(r"(grand )?totals?:?|sum|summe|all|mean|average", re.IGNORECASE)


def by_number(headings: list[str], whole: Sheet) -> list[str]:
    """The headings, after an empty one for each column to the left of the table."""
    return [""] * (whole.columns[0] - 1) + headings if headings else []


def require_values_only(table: TextTable, whole: Sheet, header: Header) -> None:
    """Refuse a column that is known to hold labels, and a first row that may be a header."""
    headings = header.headings or [""] * whole.width
    others = range(header.index, whole.width)
    among_numbers = any(map(is_numeric, headings[1:]))
    if header.doubted and among_numbers and mishap(headings[0]):
        refuse_doubted(table, header.doubted, "")
    found = {}
    for k in others if whole.width > 1 else ():
        # Nearly every column of a wide table starts with a plain number, under no heading.
        if headings[k] or is_date(whole.text(0, k)):
            found[k] = holds_labels(headings[k], whole.column(k), header.sure)
    worded = not among_numbers or headings[1] == "0"
    if header.doubted and header.sure and worded and whole.width > 1 and not found.get(0):
        found[0] = looks_like_labels(whole.column(0))
    found = {k: finding for k, finding in found.items() if finding}
    if found and any(k not in found for k in others):
        named = all(map(is_name, header.headings[1:])) or bool(header.index) or header.as_text
        skip = ""
        if header.doubted and not named:
            skip = option("skip_rows", header.doubted.number) + either(" ", ", ")
        refusal = refusal_of(
            {k + table.margin: why for k, why in found.items() if why},
            whole.only(others).suspects(),
            [k + table.margin for k in others],
            by_number(header.headings, whole),
            named,
            skip,
        )
        raise FilePlace(table.name).error(refusal)
    if header.doubted:
        some = f" If only some columns hold values, choose them with {option('column')}."
        refuse_doubted(table, header.doubted, some if header.sure and whole.width > 1 else "")


def refuse_doubted(table: TextTable, row: TextRow, advice: str) -> None:
    with located(table.place(row)):
        require_value(row.cells[0])
    raise doubt(table.name, row, advice)


def doubt(name: str, row: TextRow, advice: str = "") -> InputError:
    return FilePlace(name, row.number).error(
        f'"{brief(", ".join(row.cells[:30]))}" could be a header or values. '
        f"Say which: {option('skip_rows', row.number)} or {option('skip_rows', row.number - 1)}."
        + advice
    )


def require_no_gap(table: TextTable, rows: list[TextRow]) -> None:
    """In data, or in a single column, an empty row may lack values and shift what follows."""
    gaps = [
        [k for k in range(above.number + 1, below.number) if k not in table.commented]
        for above, below in pairwise(rows)
    ]
    double_spaced = len(gaps) > 1 and all(len(gap) == 1 for gap in gaps)
    if any(gaps) and not double_spaced:
        raise FilePlace(table.name, next(filter(None, gaps))[0]).error(
            "A value may be missing. "
            "Fill in this empty row. Delete it only if no value belongs there."
        )


def require_no_stated_gap(table: TextTable) -> None:
    """pandas writes "" for a missing value in a single column, be it the first or the last."""
    if table.stated_gap:
        raise FilePlace(table.name, table.stated_gap).error("The value is missing.")


def empty_end(table: TextTable, width: int) -> list[str]:
    """A warning if data end in an empty row. A blank line counts in a single column only."""
    for number, has_cells in table.empty_end:
        if has_cells or width == 1:
            return [
                f"Row {number} is empty, and was taken for the end of the data. If a value is "
                "missing there, fill it in, and otherwise delete the row."
            ]
    return []


def require_no_empty_column(
    table: TextTable, rows: list[TextRow], header: Header, reading: Reading
) -> None:
    """Data and blocks may have any width, so nothing else shows that a last column is lost."""
    width = len(rows[0].cells)
    padded = all(row.padding for row in rows) and len(header.headings) <= width
    if padded and reading.columns is None and reading.layout in ("data", "blocks", None):
        raise FilePlace(table.name).error(
            f"Column {width + 1} is empty, so its values may be missing. "
            f"If it is only padding, say {option('columns', width - header.index)}."
        )


def require_commas_to_delimit(table: TextTable, rows: list[TextRow], reading: Reading) -> None:
    """A signal with decimal commas looks just like two columns of integers."""
    settled = reading.delimiter or reading.decimal or reading.columns
    if reading.layout not in ("data", None) or table.delimiter != "," or settled:
        return
    if all(ONE_DECIMAL.fullmatch(",".join(row.cells[:3])) for row in rows):
        indexed = looks_like_labels([row.cells[0] for row in rows])
        raise InputError(
            f"{table.name} could be two columns, or one with decimal commas. "
            f"Say which: {option('delimiter', 'comma')} or {option('decimal', 'comma')}."
            + f" If the first of two columns is an index, say {option('column', 2)}."
            * bool(indexed)
        )


def require_no_units_or_total(whole: Sheet, sheet: Sheet) -> None:
    """The columns that are left out may show that the first or last row is not one of values."""
    last = whole.height - 1
    for k, number in enumerate(whole.columns):
        if number in sheet.columns or not last:
            continue
        if _SUMMARY.fullmatch(label := whole.text(last, k)):
            raise whole.place(last, k).error(
                f'"{label}" marks a summary of the rows above. Delete this row.'
            )
        if is_name(whole.text(0, k)) and is_numeric(whole.text(1, k)) and is_name(sheet.text(0, 0)):
            raise whole.place(0).error(
                "These look like units, or more headings. Keep one row of headings."
            )


def require_no_negative_lag(whole: Sheet) -> None:
    start = counts_from(whole.column(0))
    if start is not None and start < 0:
        raise FilePlace(whole.name).error(
            f"Column {whole.columns[0]} counts from {start}, but a list starts at "
            "c[0,0]. If these are lags, head them i and the values c, "
            f"and leave out {option('layout')}."
        )
