"""Delimited text, split into rows of cells."""

from __future__ import annotations

import csv
import re
from collections.abc import Iterable
from contextlib import suppress
from dataclasses import dataclass
from typing import NamedTuple

from exactop.errors import InputError
from exactop.formats.options import DELIMITERS, Reading
from exactop.formats.places import FilePlace
from exactop.runtime import limits

# A spreadsheet's #N/A or #DIV/0! is a value gone wrong, not a comment.
_COMMENT = re.compile(r'\s*"?(#(?!N/A|[A-Z/0]+[!?])|%|//|```)[#%/]*')
_TRAILING_COMMENT = re.compile(r'\s+#(?!N/A|[A-Z/0]+[!?])[^"]*$')
_DECLARATION = re.compile(r'"?sep=(.)"?', re.IGNORECASE)
_QUOTED = re.compile(r'"[^"]*"')
_ENCLOSED = re.compile(r'"[^"]*"|\[[^][]*\]|\([^()]*\)')
# A lone no-break space between digits may group thousands, so it ends no cell.
_BLANKS = re.compile(r"(?!(?<=\d)[\xa0\u202f]\d)\s+")
# In place of a delimiter, for a table that comes in cells.
CELLS = ""
_SAMPLE_ROWS = 40
_SAMPLE_LENGTH = 2_000


class TextRow(NamedTuple):
    """`number` counts from 1, as an editor does. The `padding`, empty cells at the end, is cut.

    `labelled` is whether it starts with a quote and ends with none, as R writes a named row.
    `as_text` is whether every cell is marked as text, by quotes or by its type in a workbook.
    `indented` is whether it starts with one blank, which pandas puts over an index.
    """

    number: int
    cells: list[str]
    padding: int = 0
    labelled: bool = False
    as_text: bool = False
    indented: bool = False


@dataclass(frozen=True)
class TextTable:
    """The rows that hold something, and the comments above them, which may name the columns.

    `commented` has the numbers of all comment rows. `skipped` is the last row that --skip-rows
    passed over, which may name the columns too. `margin` counts the empty columns on the left.
    `stated_gap` is the first row that is just "". `empty_end` has the empty rows below the last,
    each with whether it has cells.
    """

    name: str
    rows: list[TextRow]
    comments: list[TextRow]
    commented: frozenset[int]
    delimiter: str
    skipped: TextRow | None = None
    margin: int = 0
    stated_gap: int | None = None
    empty_end: tuple[tuple[int, bool], ...] = ()

    def place(self, row: TextRow) -> FilePlace:
        return FilePlace(self.name, row.number)


def read_table(name: str, text: str, reading: Reading) -> TextTable:
    limits.check("rows", text.count("\n"), f"The number of rows in {name}")
    delimiter = DELIMITERS.get(reading.delimiter or "")
    lines: list[tuple[int, str]] = []
    comments: list[tuple[int, str]] = []
    commented = set()
    numbered = list(enumerate(text.split("\n"), 1))
    for number, line in numbered[reading.skip_rows :]:
        if not lines and (declared := _DECLARATION.fullmatch(line)):
            delimiter = delimiter or declared[1]
        elif comment := _COMMENT.match(line):
            commented.add(number)
            if not lines:
                comments.append((number, line[comment.end() :][:_SAMPLE_LENGTH].replace('"', "")))
        elif line.strip():
            lines.append((number, _without_trailing_comment(line)))
    delimiter = delimiter or _find_delimiter([line for _, line in lines[-_SAMPLE_ROWS:]], reading)
    _check_size(name, (line for _, line in lines), delimiter)
    rows = _split_all(name, lines, delimiter)
    if not rows:
        raise InputError(f"{name} is empty, but for comments and blank rows.")
    above = _split_all(name, comments[-_SAMPLE_ROWS:], delimiter)
    skipped = None
    for number, line in numbered[: reading.skip_rows or 0][-1:]:
        # What is skipped need not be a row of the table at all.
        with suppress(InputError):
            skipped = next(iter(_split_all(name, [(number, line)], delimiter)), None)
    gap = next((number for number, line in lines if line.strip() == '""'), None)
    # What follows the last line end is no row.
    below = numbered[rows[-1].number : -1 if text.endswith("\n") else None]
    end = tuple((k, bool(line.strip())) for k, line in below if k not in commented)
    return TextTable(name, rows, above, frozenset(commented), delimiter, skipped, 0, gap, end)


def table_of_cells(
    name: str, lines: list[list[str]], as_text: list[bool], reading: Reading
) -> TextTable:
    """The table on a spreadsheet, which need not start in the first column."""
    filled = [(number, cells) for number, cells in enumerate(lines, 1) if any(cells)]
    commented = frozenset(number for number, cells in filled if _COMMENT.match(cells[0]))
    filled = [(number, cells) for number, cells in filled if number not in commented]
    skip = reading.skip_rows or 0
    below = [cells for number, cells in filled if number > skip]
    if not below:
        raise InputError(f"{name} is empty.")
    margin = min(next(k for k, cell in enumerate(cells) if cell) for cells in below)
    rows = [
        _row(k, cells[margin:])._replace(padding=0, as_text=as_text[k - 1]) for k, cells in filled
    ]
    skipped = next((row for row in rows if row.number == skip and row.cells), None)
    end = tuple((k + 1, False) for k in range(rows[-1].number, len(lines)) if not any(lines[k]))
    rows = [row for row in rows if row.number > skip]
    return TextTable(name, rows, [], commented, CELLS, skipped, margin, None, end)


def _without_trailing_comment(line: str) -> str:
    start = max(line.rfind("#") - 1, 0)
    return line[:start] if "#" in line and _TRAILING_COMMENT.match(line, start) else line


def _find_delimiter(lines: list[str], reading: Reading) -> str:
    """The first delimiter that splits the rows cleanly. The comma comes late: it may be decimal."""
    bare = [_ENCLOSED.sub('"', line[:_SAMPLE_LENGTH]).strip(" ") for line in lines]
    for delimiter in "\t;|,":
        if delimiter == "," and reading.decimal == "comma" and not any('"' in x for x in bare):
            continue
        splits = [line.strip(delimiter).split(delimiter) for line in bare]
        splits = [cells for cells in splits if any(cells)]
        # In "1,<tab>2" the tab is only padding.
        clean = [
            len(cells) > 1 and not any(cell.rstrip().endswith((",", ";")) for cell in cells[:-1])
            for cells in splits
        ]
        if any(clean) and (clean[-1] or 2 * sum(clean) > len(clean)):
            return delimiter
    if reading.decimal != "comma" and any(re.search(r"\d,\d", line) for line in bare):
        # A short row must be refused, not turn the commas of the others into decimal marks.
        return ","
    for delimiter in ";,":
        # A spreadsheet pads a single column to the width of its title.
        if bare and all(line.endswith(delimiter) for line in bare[-2:]):
            return delimiter
    return " "


def _check_size(name: str, lines: Iterable[str], delimiter: str) -> None:
    widest = limits.current().rows
    # Splitting no further than the limit keeps the count itself cheap.
    widths = [
        len(line.split(None, widest)) if delimiter == " " else line.count(delimiter) + 1
        for line in lines
    ]
    limits.check("rows", max(widths, default=0), f"The number of columns read from {name}")
    limits.check("cells", sum(widths), f"The number of cells in {name}")


def _split_all(name: str, lines: list[tuple[int, str]], delimiter: str) -> list[TextRow]:
    rows = []
    for number, line in lines:
        try:
            cells = _split(line, delimiter)
        except csv.Error as error:
            raise FilePlace(name, number).error(f"its quotes are wrong ({error}).") from None
        if any(cells):
            quoted = line.startswith('"')
            as_text = '"' in line and not _QUOTED.sub("", line).strip(f"{delimiter} ")
            indented = delimiter == " " and line[0] == " " and not line[1].isspace()
            rows.append(_row(number, cells, quoted and not line.endswith('"'), as_text, indented))
    return rows


def _row(number: int, cells: list[str], *marks: bool) -> TextRow:
    width = len(cells)
    while cells and not cells[-1]:
        cells.pop()
    return TextRow(number, cells, width - len(cells), *marks)


def _split(line: str, delimiter: str) -> list[str]:
    if delimiter == " ":
        # As in MATLAB, "1 - 2i" is one value and "1 -2i" is two.
        line = re.sub(r" ([-+−*/^]) ", r"\1", _BLANKS.sub(" ", line).strip())
    if '"' in line:
        return list(map(str.strip, _split_quoted(line, delimiter)))
    return split_outside_brackets(line, delimiter)


def split_outside_brackets(line: str, delimiter: str) -> list[str]:
    cells = line.split(delimiter)
    if "(" in line or "[" in line or "{" in line:
        cells = _rejoin_brackets(cells, delimiter)
    return list(map(str.strip, cells))


def _split_quoted(line: str, delimiter: str) -> list[str]:
    if line.count('"') % 2:
        raise csv.Error("one is not closed")
    # The module's cap on a cell is global, and far below our longest numbers.
    cap = csv.field_size_limit(len(line))
    try:
        return next(csv.reader([line], delimiter=delimiter, skipinitialspace=True))
    finally:
        csv.field_size_limit(cap)


def _rejoin_brackets(pieces: list[str], delimiter: str) -> list[str]:
    """Keep u[-1,1] in one cell even where nobody put it in quotes."""
    cells: list[list[str]] = []
    depth = 0
    for piece in pieces:
        if depth <= 0:
            cells.append([])
            depth = 0
        cells[-1].append(piece)
        depth += sum(map(piece.count, "([{")) - sum(map(piece.count, ")]}"))
    return [delimiter.join(cell) for cell in cells]
