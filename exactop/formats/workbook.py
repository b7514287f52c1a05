"""One sheet of an .xlsx workbook, as a table. No formula is evaluated."""

from __future__ import annotations

import datetime
import re
from collections.abc import Iterator
from typing import Any

from exactop.errors import InputError, located
from exactop.formats import archive
from exactop.formats.delimited_text import TextTable, table_of_cells
from exactop.formats.options import Reading
from exactop.formats.source import choose, damaged_if_raising, require_library
from exactop.runtime import limits

MAIN_PART = "xl/workbook.xml"

_NEVER_CALCULATED = re.compile(rb'fullCalcOnLoad="(1|true)"')


def read_workbook(name: str, data: bytes, reading: Reading) -> TextTable:
    with located(name):
        require_library("openpyxl", "Reading .xlsx files needs openpyxl", "files")
        parts = archive.unpack(data, archive.member_names(data))
        if any(b"<!ENTITY" in part.replace(b"\0", b"") for part in parts.values()):
            raise InputError("It defines XML entities, which can unpack to any size.")
        with damaged_if_raising("workbook"):
            rows = list(_rows(parts, reading))
    return table_of_cells(name, [x for x, _ in rows], [x for _, x in rows], reading)


def _rows(parts: dict[str, bytes], reading: Reading) -> Iterator[tuple[list[str], bool]]:
    """The cells of each row, and whether all of them are stored as text."""
    results = _sheets(parts, data_only=True)
    names = [name for name, sheet in results.items() if reading.variable or _is_filled(sheet)]
    name = choose(names or list(results)[:1], reading.variable, "sheets")
    # Some libraries store 0 for every formula, and ask the spreadsheet to calculate.
    no_result = (None, 0) if _NEVER_CALCULATED.search(parts[MAIN_PART]) else (None,)
    typed = _sheets(parts, data_only=False)[name]
    for row, typed_row in zip(_within_limits(results[name]), _within_limits(typed), strict=True):
        cells = [
            f"={str(getattr(entry, 'text', entry)).lstrip('=')}"
            if value in no_result and entry != value
            else _text(value, reading)
            for value, entry in zip(row, typed_row, strict=True)
        ]
        yield cells, all(isinstance(value, str | None) for value in row)


def _sheets(parts: dict[str, bytes], data_only: bool) -> dict[str, Any]:
    from openpyxl import load_workbook

    stream = archive.repack(parts)
    book = load_workbook(stream, read_only=True, data_only=data_only, keep_links=False)
    return {sheet.title: sheet for sheet in book.worksheets}


def _is_filled(sheet: Any) -> bool:
    return any(value is not None for row in _within_limits(sheet) for value in row)


def _within_limits(sheet: Any) -> Iterator[tuple[object, ...]]:
    # The size that a sheet declares is often wrong.
    sheet.reset_dimensions()
    cells = 0
    for count, row in enumerate(sheet.iter_rows(values_only=True), 1):
        cells += len(row)
        limits.check("rows", count, "The number of rows read")
        limits.check("cells", cells, "The number of cells read")
        yield row


def _text(value: object, reading: Reading) -> str:
    if isinstance(value, int | float) and not isinstance(value, bool):
        # --decimal is about the cells that hold text, and must not change a stored number.
        return repr(value).replace(".", "," if reading.decimal == "comma" else ".")
    if isinstance(value, datetime.timedelta):
        return f"{value.days * 24 + value.seconds // 3600}:{value.seconds // 60 % 60:02}"
    return "" if value is None else str(value).strip()
