"""Tables with one moment or parameter to a row."""

from __future__ import annotations

import re
from dataclasses import dataclass, replace

from exactop.errors import InputError, located
from exactop.formats.cell_text import Numerals, require_value
from exactop.formats.delimited_text import TextRow, TextTable
from exactop.formats.file_contents import Contents
from exactop.formats.located_values import LocatedValue, Values, integer
from exactop.formats.options import ROW_LAYOUTS, Reading, layout_advice
from exactop.formats.places import FilePlace
from exactop.formats.source import require_decoded
from exactop.moments.table import Index
from exactop.runtime.wording import option
from exactop.scalars.reading import RealSymbols
from exactop.tables.cells import brief, is_numeric
from exactop.tables.value_columns import chosen_columns, counts_from

_ROLES = {
    "i": "i",
    "j": "j",
    "value": "values?|val",
    "moments": r"moments?|c|c_?ij",
    "parameters": r"parameters?|u|u_?ij",
    "uhat": "u_?hat",
    "re": "re|real|realpart",
    "im": "im|imag|imaginary|imagpart|imaginarypart",
}
_IMAGINARY_UNIT = re.compile(r"(?<![^\W\d])[ijI]\b|\dim\b")
_LONGEST_TITLE = 200
_HEADER_ADVICE = "Name the columns i, j and value, or i, j, re and im."


def role(cell: str) -> str | None:
    """What a column with this heading holds."""
    word = re.sub(r"[\s{}\[\](),]", "", cell[:40].casefold())
    return next((name for name, form in _ROLES.items() if re.fullmatch(form, word)), None)


def complex_text(real: str, imag: str) -> str:
    for part in (real, imag):
        require_value(part)
        if _IMAGINARY_UNIT.search(part):
            raise InputError(f"{brief(part)} holds i, but the columns re and im are real.")
    return f"({real}) + ({imag})*I"


@dataclass(frozen=True)
class _ColumnRoles:
    """Where the indices and the value stand. A table without j is in one variable."""

    i: int = 0
    j: int | None = 1
    value: tuple[int, ...] = (2,)
    width: int = 3
    kind: str | None = None
    headed: bool = False


def read_rows(
    table: TextTable, level: Index | None, real: RealSymbols, reading: Reading
) -> Contents:
    columns, rows = _find_columns(table, reading)
    if columns.kind and reading.layout not in (None, columns.kind):
        raise FilePlace(table.name).error(f"The header says {columns.kind}, not {reading.layout}.")
    entries = (_entry(table, row, columns) for row in rows)
    values = Values(table.name, real, Numerals(table, reading.decimal).plain)
    contents = Contents.of({columns.kind or reading.layout or "moments": entries}, values, level)
    numbered = len(rows) > 2 and counts_from(row.cells[0] for row in rows) in (0, 1)
    # Parameters may be left out, so an index read as i leaves no gap to be refused.
    if not columns.headed and reading.layout == "parameters" and numbered:
        warning = (
            f"{table.name}: Column 1 counts the rows, and was read as i. If it is an index, "
            "name the columns in a header, with an empty heading over it."
        )
        return replace(contents, warnings=(warning,))
    return contents


def _find_columns(table: TextTable, reading: Reading) -> tuple[_ColumnRoles, list[TextRow]]:
    """The columns, and the rows below the title and the header."""
    for position, row in enumerate(table.rows[:_LONGEST_TITLE]):
        below = table.rows[position + 1 :][:1]
        if below and below[0].labelled and len(below[0].cells) == len(row.cells) + 1:
            # R's write.table puts no heading over the names of the rows.
            header = row._replace(cells=["", *row.cells])
        else:
            header = row
        if columns := _named_columns(table, header, reading):
            if position + 1 == len(table.rows):
                raise InputError(f"{table.name} is empty below its header.")
            return columns, table.rows[position + 1 :]
        # One integer is enough: a mistyped row must be refused, not taken for a title.
        if len(row.cells) > 1 and any(integer(cell) is not None for cell in row.cells[:2]):
            if len(row.cells) > 2 or is_numeric(row.cells[0]):
                break
        elif is_numeric(row.cells[0]):
            break
    else:
        raise InputError(f"{table.name} has no rows i,j,value. {layout_advice()}")
    rows = table.rows[position:]
    for comment in reversed(table.comments):
        if columns := _named_columns(table, comment, reading):
            return columns, rows
    if reading.chosen:
        raise InputError(f"{table.name} has no column headed i. Is it an array? {layout_advice()}")
    above = table.rows[position - 1] if position else table.skipped
    if above and len(above.cells) == 3 and not above.cells[0] and above.cells[1]:
        raise table.place(above).error(
            f"Column 1 has no heading, so it is an index and not i. "
            f"{_HEADER_ADVICE} Or is it an array? {layout_advice()}"
        )
    if reading.layout is None:
        _require_plain_rows(table, table.rows[:position], rows)
    return _ColumnRoles(), rows


def _named_columns(table: TextTable, header: TextRow, reading: Reading) -> _ColumnRoles | None:
    roles = [role(cell) for cell in header.cells[:100]]
    if "i" not in roles or len(roles) < 2 or any(map(is_numeric, header.cells[:100])):
        return None
    named = [name for name in roles if name]
    others = [k for k, name in enumerate(roles) if name is None and header.cells[k]]
    value = [name for name in named if name not in ("i", "j")]
    if len(named) < 2:
        return None
    j = roles.index("j") if "j" in roles else None
    if reading.chosen:
        with located(table.name):
            chosen, _ = chosen_columns(reading.chosen, header.cells, len(header.cells))
        parts = [role(header.cells[k]) for k in chosen]
        if parts != ["re", "im"] and (len(parts) > 1 or parts[0] in ("i", "j", "im", "uhat")):
            raise FilePlace(table.name).error("Choose one column of values, or re and then im.")
        kind = parts[0] if parts[0] in ROW_LAYOUTS else None
        return _ColumnRoles(roles.index("i"), j, tuple(chosen), len(header.cells), kind, True)
    if len(set(named)) < len(named) or "uhat" in value or ("j" not in named and others):
        positions = None
    elif sorted(value) == ["im", "re"]:
        positions = [roles.index("re"), roles.index("im")]
    elif value:
        positions = [roles.index(value[0])] if value[0] not in ("re", "im") else None
    else:
        positions = others
    if not positions or (len(value) != len(positions) and (value or len(positions) > 1)):
        raise table.place(header).error(f"This header is not clear. {_HEADER_ADVICE}")
    kind = value[0] if value in (["moments"], ["parameters"]) else None
    return _ColumnRoles(roles.index("i"), j, tuple(positions), len(header.cells), kind, True)


def _require_plain_rows(table: TextTable, above: list[TextRow], rows: list[TextRow]) -> None:
    """With no header to say so, the table must be rows i,j,value and nothing else."""
    widths = {len(row.cells) for row in rows}
    if above and {len(above[-1].cells)} == widths == {3} and table.delimiter != " ":
        raise table.place(above[-1]).error(
            f"These headings are unknown. {_HEADER_ADVICE} "
            f"If they are i, j and a moment in that order, use {option('layout', 'moments')}. "
            f"Or is it an array? {layout_advice()}"
        )
    has_origin = any(list(map(integer, row.cells[:2])) == [0, 0] for row in rows)
    if 3 not in widths or not has_origin:
        raise InputError(
            f"{table.name} has no header, and is not rows i,j,value with one for 0,0. "
            f"{_HEADER_ADVICE} Or is it an array? {layout_advice()}"
        )
    cells = [cell for row in rows for cell in row.cells]
    if len(rows) % 2 and len(rows) > 1 and cells == cells[::-1]:
        raise InputError(
            f"{table.name} could be rows i,j,value or a centred grid. "
            f"Say which: {option('layout', 'moments')} or {option('layout', 'grid')}."
        )


def _entry(table: TextTable, row: TextRow, columns: _ColumnRoles) -> LocatedValue:
    with located(table.place(row)):
        if len(row.cells) > columns.width:
            raise InputError(
                f"It has {len(row.cells)} cells, not {columns.width}. "
                "Put a value that holds the delimiter in quotes."
            )
        cells = row.cells + [""] * (columns.width - len(row.cells))
        key = _index(cells[columns.i]), 0 if columns.j is None else _index(cells[columns.j])
        parts = [cells[column] for column in columns.value]
        text = parts[0] if len(parts) == 1 else complex_text(*parts)
    return LocatedValue(key, text, table.place(row))


def _index(cell: str) -> int:
    require_decoded(cell)
    index = integer(cell)
    if index is None:
        raise InputError(f'The indices i and j are integers, and "{brief(cell)}" is not one.')
    return index
