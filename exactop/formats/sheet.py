"""A rectangle of cells, from a text table, a JSON array or a binary array alike."""

from __future__ import annotations

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import TYPE_CHECKING, Any

from exactop.errors import InputError
from exactop.formats.cells import is_numeric, require_value
from exactop.formats.entries import Shown
from exactop.formats.json_file import value_text
from exactop.formats.options import Reading
from exactop.formats.rows import complex_text, role
from exactop.formats.source import brief, located
from exactop.formats.table import Row, Table

if TYPE_CHECKING:
    from numpy.typing import NDArray

# A name, as against the e of 1e-3, the imaginary unit, a constant or a function.
_WORD = re.compile(r"(?<![\w.\\])(?!(?:[ijI]|pi|Pi)\b)[^\W\d]\w*\b(?![(\[{])")
_ONE_DECIMAL = re.compile(r"[-+−]?[0-9]+,[0-9]+([eE][-+]?[0-9]+)?")
_PROSE = re.compile(r"[^\W\d]{2}[:,.]? +[^\W\d]{2}|[^\W\d]:")


@dataclass(frozen=True)
class Sheet:
    """`text(row, column)` counts from 0, and `numbers` are the rows as the user counts them."""

    numbers: Sequence[int]
    width: int
    text: Callable[[int, int], str]

    @property
    def height(self) -> int:
        return len(self.numbers)

    def place(self, row: int, column: int) -> str:
        return f"row {self.numbers[row]}, column {column + 1}"


def sheet_of_array(array: NDArray[Any]) -> Sheet:
    """A vector is a column. A float keeps its type, and so its precision."""
    flat = array.reshape(-1, array.shape[-1] if array.ndim > 1 else 1)
    return Sheet(range(1, len(flat) + 1), flat.shape[1], lambda r, c: Shown(flat[r, c]))


def sheet_of_json(name: str, document: list[object]) -> Sheet:
    rows = [
        Row(
            k,
            [value_text(x, f"{name}, row {k}") for x in (row if isinstance(row, list) else [row])],
        )
        for k, row in enumerate(document, 1)
    ]
    return _sheet_of_rows(name, rows)


def sheet_of_table(table: Table, reading: Reading) -> Sheet:
    rows = table.rows
    if reading.skip_rows is None:
        start = next(k for k, row in enumerate(rows) if not _is_title(row, rows[-1]))
        rows = rows[start:]
    headings = [role(cell) for cell in rows[0].cells[:3]]
    if len(rows[-1].cells) == 1 or reading.layout == "data":
        _require_no_gap(table, rows)
    if reading.layout == "list":
        if headings in (["re", "im"], ["im", "re"]):
            return _sheet_of_rows(table.name, [_joined(table, x, headings) for x in rows[1:]])
        if headings in (["value"], ["moments"]) and len(rows[0].cells[0]) > 1:
            return _sheet_of_rows(table.name, rows[1:])
    if reading.skip_rows is None and _may_be_header(rows, reading):
        with located(table.place(rows[0])):
            require_value(rows[0].cells[0])
        first = rows[0].number
        raise InputError(
            f'{table.place(rows[0])}: "{brief(", ".join(rows[0].cells[:30]))}" could be a header '
            f"or values. Say which: --skip-rows {first} or --skip-rows {first - 1}."
        )
    sheet = _sheet_of_rows(table.name, rows)
    _require_no_empty_column(table, rows, reading)
    _require_commas_to_delimit(table, rows, reading)
    return sheet


def _is_title(row: Row, last: Row) -> bool:
    first = row.cells[0][:200]
    if row is last or is_numeric(first) or not _WORD.match(first):
        return False
    wordy = re.search(r"[^\W\d]{3}", first)
    return bool(_PROSE.search(first) or (wordy and len(row.cells) != len(last.cells)))


def _require_no_gap(table: Table, rows: list[Row]) -> None:
    """In data, or in a single column, an empty row may lack values and shift what follows."""
    gaps = [
        [k for k in range(above.number + 1, below.number) if k not in table.commented]
        for above, below in pairwise(rows)
    ]
    double_spaced = len(gaps) > 1 and all(len(gap) == 1 for gap in gaps)
    if any(gaps) and not double_spaced:
        raise InputError(
            f"{table.name}, row {next(filter(None, gaps))[0]}: A value may be missing. "
            "Fill in this empty row, or delete it."
        )


def _require_no_empty_column(table: Table, rows: list[Row], reading: Reading) -> None:
    """Data and blocks may have any width, so nothing else shows that a last column is lost."""
    width = len(rows[0].cells)
    if reading.columns not in (None, width):
        raise InputError(f"{table.name} has {width} columns of values, not {reading.columns}.")
    padded = all(row.padding for row in rows)
    if padded and reading.columns is None and reading.layout in ("data", "blocks"):
        raise InputError(
            f"{table.name}: Column {width + 1} is empty, so its values may be missing. "
            f"If it is only padding, say --columns {width}."
        )


def _require_commas_to_delimit(table: Table, rows: list[Row], reading: Reading) -> None:
    """A signal with decimal commas looks just like two columns of integers."""
    settled = reading.delimiter or reading.decimal or reading.columns
    if reading.layout != "data" or table.delimiter != "," or settled:
        return
    if all(_ONE_DECIMAL.fullmatch(",".join(row.cells[:3])) for row in rows):
        raise InputError(
            f"{table.name} could be two columns, or one with decimal commas. "
            "Say which: --delimiter comma or --decimal comma."
        )


def _may_be_header(rows: list[Row], reading: Reading) -> bool:
    """Headings are words, but so are symbols; and pandas numbers its columns 0, 1, 2."""
    first, rest = rows[0].cells, rows[1:]
    if not rest:
        return False
    if reading.layout in ("list", "data") and all(x == str(k) for k, x in enumerate(first)):
        return True
    return bool(_WORD.search(first[0])) and not any(
        _WORD.search(cell) for row in rest for cell in row.cells
    )


def _joined(table: Table, row: Row, headings: list[str | None]) -> Row:
    with located(table.place(row)):
        if len(row.cells) != 2:
            raise InputError(f"It has {len(row.cells)} cells, not 2.")
        parts = row.cells if headings[0] == "re" else row.cells[::-1]
        return Row(row.number, [complex_text(*parts)])


def _sheet_of_rows(name: str, rows: list[Row]) -> Sheet:
    if not rows or not rows[0].cells:
        raise InputError(f"{name} is empty.")
    width = len(rows[0].cells)
    for row in rows:
        if len(row.cells) != width:
            raise InputError(
                f"{name}, row {row.number}: It has {len(row.cells)} cells, but row "
                f"{rows[0].number} has {width}. A title needs --skip-rows, and "
                "decimal commas in one column need --decimal comma."
            )
    return Sheet([row.number for row in rows], width, lambda r, c: rows[r].cells[c])
