"""Which rows of a table are its titles and its header, and which columns its row index."""

from __future__ import annotations

import re
from dataclasses import dataclass

from exactop.formats.delimited_text import TextRow, TextTable
from exactop.formats.indexed_rows import role
from exactop.formats.options import Reading
from exactop.tables.cells import is_date, is_name, is_numeric
from exactop.tables.value_columns import (
    could_be_index,
    counts_from,
)

# A name, as against the e of 1e-3, the imaginary unit, a constant or a function.
_WORD = re.compile(r"(?<![\w.\\])(?!(?:[ijI]|pi|Pi)\b)[^\W\d]\w*\b(?![(\[{])")
ONE_DECIMAL = re.compile(r"[-+−]?[0-9]+,[0-9]+([eE][-+]?[0-9]+)?")
_NUMBERED = re.compile(r"[-+]?[0-9]+(\.[0-9]+)?( ?[^\W\d]{2,}|%)?")
_PROSE = re.compile(r"[^\W\d]{2}[:,.]? +[^\W\d]{2}|[^\W\d]:")


@dataclass(frozen=True)
class Header:
    """The headings, if any. The first `index` columns label the rows.

    `doubted` is the row of the headings if it may hold values instead. A title or a comment gives
    headings that are not `sure` to be any. Headings `as_text` are numbers that the file marks as
    text. `short_row` is the number of a row above the values with nothing over their first column.
    """

    headings: list[str]
    index: int = 0
    doubted: TextRow | None = None
    sure: bool = True
    as_text: bool = False
    short_row: int | None = None


def find_header(table: TextTable, reading: Reading) -> tuple[Header, list[TextRow]]:
    """The header, and the rows below it."""
    rows, above = table.rows, table.skipped
    if reading.skip_rows is None:
        start = next(k for k, row in enumerate(rows) if not _is_title(row, rows[-1]))
        rows, above = rows[start:], rows[start - 1] if start else None
    first, rest, short_row = rows[0], rows[1:], None
    if header := _indexed_header(first, rest) or _plain_header(first, rest, reading):
        return header, rest
    if above and (header := _indexed_header(above, rows)):
        return header, rows
    as_wide = above is not None and len(above.cells) == len(first.cells)
    if above and as_wide and (_are_from_pandas(above.cells) or _is_marked_as_text(above, rows)):
        return Header(above.cells), rows
    if above and (not above.cells[0] if as_wide else len(above.cells) + 1 == len(first.cells)):
        short_row = above.number
    for row in filter(None, (above, *table.comments[-1:])):
        if len(row.cells) == len(first.cells) and all(map(is_name, filter(None, row.cells))):
            # Blanks split any sentence into words.
            sure = table.delimiter != " " or row is table.skipped
            return Header(row.cells, sure=sure, short_row=short_row), rows
    return Header([], short_row=short_row), rows


def _is_title(row: TextRow, last: TextRow) -> bool:
    first = row.cells[0][:200]
    if row is last or is_numeric(first) or not _WORD.match(first):
        return False
    wordy = re.search(r"[^\W\d]{3}", first)
    if len(row.cells) == len(last.cells) > 1 and all(map(is_numeric, row.cells[1:])):
        # A row of values behind its name.
        return bool(_PROSE.search(first)) and not is_name(last.cells[0])
    return bool(_PROSE.search(first) or (wordy and len(row.cells) != len(last.cells)))


def _is_marked_as_text(row: TextRow, below: list[TextRow]) -> bool:
    """Whether a row has numbers that are marked as text, above rows that are not."""
    numbers = [cell for cell in row.cells if cell and not is_name(cell)]
    return (
        row.as_text
        and bool(numbers and below)
        and all(map(_NUMBERED.fullmatch, numbers))
        and not any(x.as_text for x in below)
    )


def _indexed_header(row: TextRow, below: list[TextRow]) -> Header | None:
    """A header with nothing over the index: an empty cell from pandas, or no cell from R."""
    if not below:
        return None
    cells, first, as_text = row.cells, below[0], _is_marked_as_text(row, below)
    if len(cells) + 1 == len(first.cells) and row.padding == first.padding and cells[0]:
        quoted = all(x.labelled and not ONE_DECIMAL.fullmatch(x.cells[0]) for x in below)
        if (quoted and all(map(is_name, cells))) or _are_from_r(cells) or as_text:
            return Header(["", *cells], index=1, as_text=as_text)
        if row.indented and not any(x.indented for x in below):
            # With blanks for delimiters, this is all that is left of an empty corner.
            pandas = _are_from_pandas(cells) or could_be_index([x.cells[0] for x in below])
            cells = ["", *cells] if pandas else cells
    index = next(k for k, cell in enumerate(cells) if cell)
    if not index or len(cells) < len(first.cells) or not all(x.cells[0] for x in below):
        return None
    # An empty corner over other numbers may as well be a missing value.
    start = counts_from(cells[index:])
    labels = [x.cells[0] for x in below]
    if (
        any(map(is_name, cells))
        or as_text
        or start == 0
        or (len(labels) > 2 and counts_from(labels) == 0)
        or all(map(is_date, labels))
        or (start is not None and len(cells) > 2 and counts_from(labels) is not None)
    ):
        return Header(cells, index, as_text=as_text)
    return None


def _are_from_pandas(headings: list[str]) -> bool:
    return all(heading == str(k) for k, heading in enumerate(headings))


def _are_from_r(headings: list[str]) -> bool:
    return all(heading == f"V{k}" for k, heading in enumerate(headings, 1))


def _plain_header(row: TextRow, below: list[TextRow], reading: Reading) -> Header | None:
    """Headings are words, but so are symbols; and pandas numbers its columns 0, 1, 2."""
    cells = row.cells
    roles = [role(cell) for cell in cells[:3]]
    if reading.layout in ("list", "data") and roles in (["re", "im"], ["im", "re"]):
        return Header(cells)
    if reading.layout == "list" and roles in (["value"], ["moments"]) and len(cells[0]) > 1:
        return Header(cells)
    if any(x in cells and not str(x).isdecimal() for x in reading.chosen):
        return Header(cells)
    if reading.skip_rows is not None or not below:
        return None
    if _is_marked_as_text(row, below):
        return Header(cells, as_text=True)
    if len(cells) > 1 and _are_from_r(cells):
        return Header(cells)
    samples = reading.layout in ("list", "data", None)
    if samples and _are_from_pandas(cells):
        return Header(cells, doubted=row, sure=False)
    named = all(is_name(x) or x in ("i", "j") for x in cells) and any(map(is_name, cells))
    over_numbers = named and any(
        all(is_numeric("".join(x.cells[k : k + 1])) for x in below) for k in range(len(cells))
    )
    if over_numbers and (samples or reading.chosen):
        return Header(cells, doubted=None if reading.chosen and len(cells) > 1 else row)
    if (named or _WORD.search(cells[0])) and not any(
        _WORD.search(cell) for x in below for cell in x.cells
    ):
        return Header(cells, doubted=row)
    return None
