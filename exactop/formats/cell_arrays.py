"""A rectangle of cells, from a text table, a JSON array or a binary array alike."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, Any

from exactop.errors import InputError, located
from exactop.formats.delimited_text import TextRow
from exactop.formats.json_file import value_text
from exactop.formats.located_values import Shown
from exactop.formats.options import Reading
from exactop.formats.places import FilePlace
from exactop.runtime.wording import option
from exactop.tables.value_columns import chosen_columns, suspects, warning_of

if TYPE_CHECKING:
    from numpy.typing import NDArray


@dataclass(frozen=True)
class Sheet:
    """`text(row, column)` counts from 0; `numbers` and `columns` count as the user does.

    `array` has the same cells in their own type, if the file has one. `tidy` rewrites a cell's
    numerals with a decimal point. `warnings` must reach the user with any answer.
    """

    name: str
    numbers: Sequence[int]
    columns: Sequence[int]
    text: Callable[[int, int], str]
    array: NDArray[Any] | None = None
    tidy: Callable[[str], str] = str
    warnings: tuple[str, ...] = ()

    @property
    def height(self) -> int:
        return len(self.numbers)

    @property
    def width(self) -> int:
        return len(self.columns)

    def place(self, row: int, column: int | None = None) -> FilePlace:
        return FilePlace(
            self.name, self.numbers[row], None if column is None else self.columns[column]
        )

    def column(self, position: int) -> list[str]:
        return [self.text(row, position) for row in range(self.height)]

    def suspects(self) -> dict[int, str]:
        """The columns that look like labels, by their place in the file counted from 0."""
        found = suspects(self.text, self.height, self.width)
        return {self.columns[k] - 1: finding for k, finding in found.items()}

    def warned(self, *warnings: str) -> Sheet:
        return replace(self, warnings=(*self.warnings, *warnings))

    def only(self, positions: Sequence[int]) -> Sheet:
        """These columns, in this order."""
        return replace(
            self,
            columns=[self.columns[k] for k in positions],
            text=lambda row, column: self.text(row, positions[column]),
            array=None if self.array is None else self.array[:, list(positions)],
        )


def sheet_of_array(name: str, array: NDArray[Any], reading: Reading) -> Sheet:
    """A vector is a column. A float keeps its type, and so its precision."""
    if array.ndim == 3 and not (reading.layout == "blocks" and array.shape[1] == array.shape[2]):
        raise InputError(
            f"{name} has shape {array.shape}. Only {option('layout', 'blocks')} has three axes, "
            "and each of its blocks is square."
        )
    if not array.size:
        raise InputError(f"{name} is empty.")
    flat = array.reshape(-1, array.shape[-1] if array.ndim > 1 else 1)
    rows, columns = (range(1, length + 1) for length in flat.shape)
    return Sheet(name, rows, columns, lambda r, c: Shown(str(flat[r, c]), flat[r, c]), flat)


def sheet_of_json(name: str, document: list[object]) -> Sheet:
    rows = [
        TextRow(
            k,
            [value_text(x, FilePlace(name, k)) for x in (row if isinstance(row, list) else [row])],
        )
        for k, row in enumerate(document, 1)
    ]
    return sheet_of_rows(name, rows)


def sheet_of_rows(name: str, rows: list[TextRow], advice: str = "") -> Sheet:
    """`advice` ends the refusal of rows that differ in length."""
    if not rows or not rows[0].cells:
        raise InputError(f"{name} is empty.")
    width = len(rows[0].cells)
    for row in rows:
        if len(row.cells) != width:
            raise FilePlace(name, row.number).error(
                f"It has {len(row.cells)} cells, but row {rows[0].number} has {width}.{advice}"
            )
    return Sheet(
        name, [row.number for row in rows], range(1, width + 1), lambda r, c: rows[r].cells[c]
    )


def narrowed(sheet: Sheet, reading: Reading, wary: bool) -> Sheet:
    """The chosen columns of an array that has no headings, or else all of them."""
    if not reading.chosen:
        return warned_of_index(sheet) if wary else sheet
    with located(sheet.name):
        return sheet.only(chosen_columns(reading.chosen, (), sheet.width)[0])


def warned_of_index(sheet: Sheet, headings: Sequence[str] = (), of_first: str = "") -> Sheet:
    """With a warning if a column may be an index or a time. `of_first` says why the first may."""
    if sheet.width == 1:
        return sheet
    found = sheet.suspects()
    if of_first and len(found) + 1 < sheet.width:
        found.setdefault(sheet.columns[0] - 1, of_first)
    elif of_first:
        found = {sheet.columns[0] - 1: of_first}
    if not found:
        return sheet
    return sheet.warned(warning_of(found, (number - 1 for number in sheet.columns), headings))
