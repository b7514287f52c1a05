"""The rectangle of values in a table, without its titles, its header and its row index."""

from __future__ import annotations

from dataclasses import replace

from exactop.errors import InputError, located
from exactop.formats import table_checks as checks
from exactop.formats.cell_arrays import Sheet, sheet_of_rows, warned_of_index
from exactop.formats.cell_text import Numerals
from exactop.formats.delimited_text import CELLS, TextRow, TextTable
from exactop.formats.headers import Header, find_header
from exactop.formats.indexed_rows import complex_text, role
from exactop.formats.options import Reading
from exactop.formats.table_checks import by_number
from exactop.runtime.wording import option
from exactop.tables.cells import is_date, is_name
from exactop.tables.value_columns import (
    chosen_columns,
    could_be_index,
    counts_from,
)


def sheet_of_table(table: TextTable, reading: Reading) -> Sheet:
    header, rows = find_header(table, reading)
    if not rows:
        raise InputError(f"{table.name} is empty below its header.")
    if len(rows[-1].cells) - header.index == 1 or reading.layout in ("data", "list", None):
        checks.require_no_gap(table, rows)
    if len(rows[-1].cells) == 1:
        checks.require_no_stated_gap(table)
    whole = _rectangle(table, header, rows, reading)
    # From here on, columns have the numbers that they have in the file.
    whole = replace(whole, columns=[number + table.margin for number in whole.columns])
    if reading.chosen:
        sheet = _chosen(whole, header, reading)
    else:
        checks.require_values_only(table, whole, header)
        checks.require_no_empty_column(table, rows, header, reading)
        if not header.headings:
            checks.require_commas_to_delimit(table, rows, reading)
        sheet = _without_index(whole, header)
    if reading.columns not in (None, sheet.width, whole.width):
        raise InputError(
            f"{table.name} has {sheet.width} columns of values, not {reading.columns}."
        )
    if sheet.width < whole.width:
        checks.require_no_units_or_total(whole, sheet)
    if reading.layout == "list" and whole.columns[0] not in sheet.columns:
        checks.require_no_negative_lag(whole)
    if roles := _complex_parts(sheet, by_number(header.headings, whole), reading):
        sheet = _joined(sheet, roles)
    elif not reading.chosen:
        headings, of_first = by_number(header.headings, whole) if header.sure else [], ""
        if header.short_row and whole.height > 1 and could_be_index(whole.column(0)):
            of_first = f"has no heading in row {header.short_row}, as an index has none"
        sheet = warned_of_index(sheet, headings, of_first)
    if header.as_text and not header.index and not set(reading.chosen) & set(header.headings):
        row = table.rows[table.rows.index(rows[0]) - 1].number
        sheet = sheet.warned(
            f"The numbers in row {row} are marked as text, and were taken for headings. If they "
            f"are values, say {option('skip_rows', row - 1)}."
        )
    if reading.layout in ("data", None):
        sheet = sheet.warned(*checks.empty_end(table, whole.width))
    return replace(sheet, tidy=Numerals(table, reading.decimal).plain)


def _rectangle(table: TextTable, header: Header, rows: list[TextRow], reading: Reading) -> Sheet:
    """All columns, the index too. A column that is not chosen may have gaps."""
    width = len(header.headings) if header.sure else 0
    if header.doubted and len(header.headings) != len(rows[0].cells):
        checks.refuse_doubted(table, header.doubted, "")
    if width or reading.chosen:
        width = width or max(len(row.cells) for row in rows)
        rows = [
            row._replace(cells=row.cells + [""] * (width - len(row.cells)))
            if len(row.cells) < width
            and (table.delimiter == CELLS or len(row.cells) + row.padding >= width)
            else row
            for row in rows
        ]
    advice = f" If a title stands above the table, use {option('skip_rows')}."
    if table.delimiter == ",":
        advice += f" If the commas are decimal marks, say {option('decimal', 'comma')}."
    if width and len(rows[0].cells) != width:
        raise table.place(rows[0]).error(f"It has {len(rows[0].cells)} cells, not {width}.{advice}")
    return sheet_of_rows(table.name, rows, advice)


def _chosen(whole: Sheet, header: Header, reading: Reading) -> Sheet:
    if header.doubted:
        raise checks.doubt(whole.name, header.doubted)
    with located(whole.name):
        headings = by_number(header.headings, whole)
        positions, two_ways = chosen_columns(reading.chosen, headings, whole.columns[-1])
        if (empty := min(positions) + 1) not in whole.columns:
            raise InputError(f"Column {empty} is empty.")
    sheet = whole.only([k + 1 - whole.columns[0] for k in positions])
    if not two_ways:
        return sheet
    taken = ", ".join(str(k + 1) for k in positions)
    warning = (
        f"The digits after {option('column')} were read as headings, which stand in column {taken}."
    )
    return sheet.warned(warning)


def _without_index(whole: Sheet, header: Header) -> Sheet:
    if not header.index:
        return whole
    sheet, labels = whole.only(range(header.index, whole.width)), whole.column(0)
    worded = any(map(is_name, header.headings)) or header.headings[header.index] == "0"
    in_order = counts_from(labels) is not None or all(map(is_date, labels))
    if (worded or header.as_text) and in_order and header.index == 1:
        return sheet
    left_out = "first column was" if header.index == 1 else f"first {header.index} columns were"
    warning = (
        f"The {left_out} left out as an index, under a header with an empty corner. The rows were "
        "read in the order in which they stand, with no gaps."
    )
    return sheet.warned(warning)


def _complex_parts(sheet: Sheet, headings: list[str], reading: Reading) -> list[str | None] | None:
    if sheet.width != 2 or not headings or reading.layout not in ("list", "data"):
        return None
    roles = [role(headings[number - 1]) for number in sheet.columns]
    return roles if set(roles) == {"re", "im"} else None


def _joined(sheet: Sheet, roles: list[str | None]) -> Sheet:
    def text(row: int, _: int) -> str:
        with located(sheet.place(row)):
            return complex_text(*(sheet.text(row, roles.index(part)) for part in ("re", "im")))

    return replace(sheet, columns=sheet.columns[:1], text=text)
