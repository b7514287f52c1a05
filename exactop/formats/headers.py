"""The values of a table, told apart from its titles, its header and its row index."""

from __future__ import annotations

import re
from dataclasses import dataclass, replace
from itertools import pairwise

from exactop.errors import InputError
from exactop.formats import value_columns
from exactop.formats.cell_arrays import Sheet, sheet_of_rows, warned_of_index
from exactop.formats.cell_text import Numerals, is_date, is_name, is_numeric, require_value
from exactop.formats.delimited_text import CELLS, TextRow, TextTable
from exactop.formats.indexed_rows import complex_text, role
from exactop.formats.options import Reading
from exactop.formats.source import brief, located
from exactop.runtime.wording import either, option

# A name, as against the e of 1e-3, the imaginary unit, a constant or a function.
_WORD = re.compile(r"(?<![\w.\\])(?!(?:[ijI]|pi|Pi)\b)[^\W\d]\w*\b(?![(\[{])")
_ONE_DECIMAL = re.compile(r"[-+−]?[0-9]+,[0-9]+([eE][-+]?[0-9]+)?")
_PROSE = re.compile(r"[^\W\d]{2}[:,.]? +[^\W\d]{2}|[^\W\d]:")
_SUMMARY = re.compile(r"(grand )?totals?:?|sum|summe|all|mean|average", re.IGNORECASE)


@dataclass(frozen=True)
class _Header:
    """The headings, if any. The first `index` columns label the rows.

    `doubted` is the row of the headings if it may hold values instead. A title or a comment gives
    headings that are not `sure` to be any.
    """

    headings: list[str]
    index: int = 0
    doubted: TextRow | None = None
    sure: bool = True


def sheet_of_table(table: TextTable, reading: Reading) -> Sheet:
    header, rows = _find_header(table, reading)
    if not rows:
        raise InputError(f"{table.name} is empty below its header.")
    if len(rows[-1].cells) - header.index == 1 or reading.layout in ("data", "list", None):
        _require_no_gap(table, rows)
    whole = _rectangle(table, header, rows, reading)
    # From here on, columns have the numbers that they have in the file.
    whole = replace(whole, columns=[number + table.margin for number in whole.columns])
    if reading.chosen:
        sheet = _chosen(table.name, whole, header, reading)
    else:
        _require_values_only(table, whole, header, reading)
        _require_no_empty_column(table, rows, header, reading)
        if not header.headings:
            _require_commas_to_delimit(table, rows, reading)
        sheet = _without_index(whole, header)
    if reading.columns not in (None, sheet.width, whole.width):
        raise InputError(
            f"{table.name} has {sheet.width} columns of values, not {reading.columns}."
        )
    if sheet.width < whole.width:
        _require_no_units_or_total(table.name, whole, sheet)
    if reading.layout == "list" and whole.columns[0] not in sheet.columns:
        _require_no_negative_lag(table.name, whole)
    if roles := _complex_parts(sheet, _by_number(header.headings, whole), reading):
        sheet = _joined(table.name, sheet, roles)
    elif not reading.chosen:
        sheet = warned_of_index(sheet, _by_number(header.headings, whole) if header.sure else ())
    return replace(sheet, tidy=Numerals(table, reading.decimal).plain)


# Finding the header


def _find_header(table: TextTable, reading: Reading) -> tuple[_Header, list[TextRow]]:
    """The header, and the rows below it."""
    rows, above = table.rows, table.skipped
    if reading.skip_rows is None:
        start = next(k for k, row in enumerate(rows) if not _is_title(row, rows[-1]))
        rows, above = rows[start:], rows[start - 1] if start else None
    first, rest = rows[0], rows[1:]
    if header := _indexed_header(first, rest) or _plain_header(first, rest, reading):
        return header, rest
    if above and (header := _indexed_header(above, rows)):
        return header, rows
    if above and len(above.cells) == len(first.cells) and _are_from_pandas(above.cells):
        return _Header(above.cells), rows
    for row in filter(None, (above, *table.comments[-1:])):
        if len(row.cells) == len(first.cells) and all(map(is_name, filter(None, row.cells))):
            # Blanks split any sentence into words.
            sure = table.delimiter != " " or row is table.skipped
            return _Header(row.cells, sure=sure), rows
    return _Header([]), rows


def _is_title(row: TextRow, last: TextRow) -> bool:
    first = row.cells[0][:200]
    if row is last or is_numeric(first) or not _WORD.match(first):
        return False
    wordy = re.search(r"[^\W\d]{3}", first)
    if len(row.cells) == len(last.cells) > 1 and all(map(is_numeric, row.cells[1:])):
        # A row of values behind its name.
        return bool(_PROSE.search(first)) and not is_name(last.cells[0])
    return bool(_PROSE.search(first) or (wordy and len(row.cells) != len(last.cells)))


def _indexed_header(row: TextRow, below: list[TextRow]) -> _Header | None:
    """A header with nothing over the index: an empty cell from pandas, or no cell from R."""
    if not below:
        return None
    cells, first = row.cells, below[0]
    if len(cells) + 1 == len(first.cells) and row.padding == first.padding and cells[0]:
        quoted = all(x.labelled and not _ONE_DECIMAL.fullmatch(x.cells[0]) for x in below)
        if (quoted and all(map(is_name, cells))) or _are_from_r(cells):
            return _Header(["", *cells], index=1)
    index = next(k for k, cell in enumerate(cells) if cell)
    if not index or len(cells) < len(first.cells) or not all(x.cells[0] for x in below):
        return None
    # An empty corner over other numbers may as well be a missing value.
    start = value_columns.counts_from(cells[index:])
    labels = [x.cells[0] for x in below]
    if (
        any(map(is_name, cells))
        or start == 0
        or all(map(is_date, labels))
        or (start is not None and len(cells) > 2 and value_columns.counts_from(labels) is not None)
    ):
        return _Header(cells, index)
    return None


def _are_from_pandas(headings: list[str]) -> bool:
    return all(heading == str(k) for k, heading in enumerate(headings))


def _are_from_r(headings: list[str]) -> bool:
    return all(heading == f"V{k}" for k, heading in enumerate(headings, 1))


def _plain_header(row: TextRow, below: list[TextRow], reading: Reading) -> _Header | None:
    """Headings are words, but so are symbols; and pandas numbers its columns 0, 1, 2."""
    cells = row.cells
    roles = [role(cell) for cell in cells[:3]]
    if reading.layout in ("list", "data") and roles in (["re", "im"], ["im", "re"]):
        return _Header(cells)
    if reading.layout == "list" and roles in (["value"], ["moments"]) and len(cells[0]) > 1:
        return _Header(cells)
    if any(x in cells and not str(x).isdecimal() for x in reading.chosen):
        return _Header(cells)
    if reading.skip_rows is not None or not below:
        return None
    if len(cells) > 1 and _are_from_r(cells):
        return _Header(cells)
    samples = reading.layout in ("list", "data", None)
    if samples and _are_from_pandas(cells):
        return _Header(cells, doubted=row, sure=False)
    named = all(is_name(x) or x in ("i", "j") for x in cells) and any(map(is_name, cells))
    over_numbers = named and any(
        all(is_numeric("".join(x.cells[k : k + 1])) for x in below) for k in range(len(cells))
    )
    if over_numbers and (samples or reading.chosen):
        return _Header(cells, doubted=None if reading.chosen and len(cells) > 1 else row)
    if (named or _WORD.search(cells[0])) and not any(
        _WORD.search(cell) for x in below for cell in x.cells
    ):
        return _Header(cells, doubted=row)
    return None


# Choosing the columns


def _rectangle(table: TextTable, header: _Header, rows: list[TextRow], reading: Reading) -> Sheet:
    """All columns, the index too. A column that is not chosen may have gaps."""
    width = len(header.headings) if header.sure else 0
    if header.doubted and len(header.headings) != len(rows[0].cells):
        _refuse_doubted(table, header.doubted, "")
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
        raise InputError(
            f"{table.place(rows[0])}: It has {len(rows[0].cells)} cells, not {width}.{advice}"
        )
    return sheet_of_rows(table.name, rows, advice)


def _by_number(headings: list[str], whole: Sheet) -> list[str]:
    """The headings, after an empty one for each column to the left of the table."""
    return [""] * (whole.columns[0] - 1) + headings if headings else []


def _chosen(name: str, whole: Sheet, header: _Header, reading: Reading) -> Sheet:
    if header.doubted:
        raise InputError(f"{name}, {_doubt(header.doubted)}")
    with located(name):
        headings = _by_number(header.headings, whole)
        positions, two_ways = value_columns.chosen_columns(
            reading.chosen, headings, whole.columns[-1]
        )
        if (empty := min(positions) + 1) not in whole.columns:
            raise InputError(f"Column {empty} is empty.")
    sheet = whole.only([k + 1 - whole.columns[0] for k in positions])
    if not two_ways:
        return sheet
    taken = ", ".join(str(k + 1) for k in positions)
    warning = (
        f"The digits after {option('column')} were read as headings, which stand in column {taken}."
    )
    return replace(sheet, warnings=(warning,))


def _require_values_only(table: TextTable, whole: Sheet, header: _Header, reading: Reading) -> None:
    """Refuse a column that is known to hold labels, and a first row that may be a header."""
    headings = header.headings or [""] * whole.width
    others = range(header.index, whole.width)
    found = {}
    for k in others if whole.width > 1 else ():
        # Nearly every column of a wide table starts with a plain number, under no heading.
        if headings[k] or is_date(whole.text(0, k)):
            found[k] = value_columns.holds_labels(headings[k], whole.column(k), header.sure)
    if header.doubted and header.sure and whole.width > 1 and not found.get(0):
        found[0] = value_columns.looks_like_labels(whole.column(0))
    found = {k: finding for k, finding in found.items() if finding}
    if found and (rest := [k for k in others if k not in found]):
        k = min(found)
        named = header.headings if all(map(is_name, header.headings[1:])) or header.index else []
        skip = ""
        if header.doubted and not named:
            skip = option("skip_rows", header.doubted.number) + either(" ", ", ")
        listing = value_columns.listing(_by_number(headings, whole), whole.columns[-1])
        options = value_columns.options_for(
            [x + table.margin for x in rest], _by_number(named, whole)
        )
        raise InputError(
            f"{table.name}: Column {whole.columns[k]} {found[k]}. {listing} "
            f"Choose those that hold values, such as {skip}{options}."
        )
    if header.doubted:
        some = f" If only some columns hold values, choose them with {option('column')}."
        _refuse_doubted(table, header.doubted, some if header.sure and whole.width > 1 else "")


def _refuse_doubted(table: TextTable, row: TextRow, advice: str) -> None:
    with located(table.place(row)):
        require_value(row.cells[0])
    raise InputError(f"{table.name}, {_doubt(row)}{advice}")


def _doubt(row: TextRow) -> str:
    return (
        f'row {row.number}: "{brief(", ".join(row.cells[:30]))}" could be a header or values. '
        f"Say which: {option('skip_rows', row.number)} or {option('skip_rows', row.number - 1)}."
    )


def _without_index(whole: Sheet, header: _Header) -> Sheet:
    if not header.index:
        return whole
    sheet, labels = whole.only(range(header.index, whole.width)), whole.column(0)
    worded = any(map(is_name, header.headings)) or header.headings[header.index] == "0"
    in_order = value_columns.counts_from(labels) is not None or all(map(is_date, labels))
    if worded and in_order and header.index == 1:
        return sheet
    left_out = "first column was" if header.index == 1 else f"first {header.index} columns were"
    warning = (
        f"The {left_out} left out as an index, under a header with an empty corner. The rows were "
        "read in the order in which they stand, with no gaps."
    )
    return replace(sheet, warnings=(warning,))


def _complex_parts(sheet: Sheet, headings: list[str], reading: Reading) -> list[str | None] | None:
    if sheet.width != 2 or not headings or reading.layout not in ("list", "data"):
        return None
    roles = [role(headings[number - 1]) for number in sheet.columns]
    return roles if set(roles) == {"re", "im"} else None


def _joined(name: str, sheet: Sheet, roles: list[str | None]) -> Sheet:
    def text(row: int, _: int) -> str:
        with located(f"{name}, row {sheet.numbers[row]}"):
            return complex_text(*(sheet.text(row, roles.index(part)) for part in ("re", "im")))

    return replace(sheet, columns=sheet.columns[:1], text=text)


# Values that could be lost or misplaced


def _require_no_gap(table: TextTable, rows: list[TextRow]) -> None:
    """In data, or in a single column, an empty row may lack values and shift what follows."""
    gaps = [
        [k for k in range(above.number + 1, below.number) if k not in table.commented]
        for above, below in pairwise(rows)
    ]
    double_spaced = len(gaps) > 1 and all(len(gap) == 1 for gap in gaps)
    if any(gaps) and not double_spaced:
        raise InputError(
            f"{table.name}, row {next(filter(None, gaps))[0]}: A value may be missing. "
            "Fill in this empty row. Delete it only if no value belongs there."
        )


def _require_no_empty_column(
    table: TextTable, rows: list[TextRow], header: _Header, reading: Reading
) -> None:
    """Data and blocks may have any width, so nothing else shows that a last column is lost."""
    width = len(rows[0].cells)
    padded = all(row.padding for row in rows) and len(header.headings) <= width
    if padded and reading.columns is None and reading.layout in ("data", "blocks", None):
        raise InputError(
            f"{table.name}: Column {width + 1} is empty, so its values may be missing. "
            f"If it is only padding, say {option('columns', width - header.index)}."
        )


def _require_commas_to_delimit(table: TextTable, rows: list[TextRow], reading: Reading) -> None:
    """A signal with decimal commas looks just like two columns of integers."""
    settled = reading.delimiter or reading.decimal or reading.columns
    if reading.layout not in ("data", None) or table.delimiter != "," or settled:
        return
    if all(_ONE_DECIMAL.fullmatch(",".join(row.cells[:3])) for row in rows):
        indexed = value_columns.looks_like_labels([row.cells[0] for row in rows])
        raise InputError(
            f"{table.name} could be two columns, or one with decimal commas. "
            f"Say which: {option('delimiter', 'comma')} or {option('decimal', 'comma')}."
            + f" If the first of two columns is an index, say {option('column', 2)}."
            * bool(indexed)
        )


def _require_no_units_or_total(name: str, whole: Sheet, sheet: Sheet) -> None:
    """The columns that are left out may show that the first or last row is not one of values."""
    last = whole.height - 1
    for k, number in enumerate(whole.columns):
        if number in sheet.columns or not last:
            continue
        if _SUMMARY.fullmatch(label := whole.text(last, k)):
            raise InputError(
                f'{name}, {whole.place(last, k)}: "{label}" marks a summary of the rows above. '
                "Delete this row."
            )
        if is_name(whole.text(0, k)) and is_numeric(whole.text(1, k)) and is_name(sheet.text(0, 0)):
            raise InputError(
                f"{name}, row {whole.numbers[0]}: These look like units, or more headings. "
                "Keep one row of headings."
            )


def _require_no_negative_lag(name: str, whole: Sheet) -> None:
    start = value_columns.counts_from(whole.column(0))
    if start is not None and start < 0:
        raise InputError(
            f"{name}: Column {whole.columns[0]} counts from {start}, but a list starts at "
            "c[0,0]. If these are lags, head them i and the values c, "
            f"and leave out {option('layout')}."
        )
