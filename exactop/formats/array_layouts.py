"""The ways in which a rectangle of numbers can stand for moments."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import cache
from itertools import islice, product
from typing import TYPE_CHECKING, Any

from exactop.errors import InputError, located
from exactop.formats.cell_arrays import Sheet
from exactop.formats.file_contents import Contents
from exactop.formats.located_values import LocatedValue, Shown, Values
from exactop.formats.options import Reading
from exactop.formats.places import FilePlace
from exactop.functional import Functional
from exactop.moments.from_floats import FloatValue, Rounding, averaged, rounding_advice
from exactop.moments.reading import differ
from exactop.moments.table import Index, order_of
from exactop.runtime import limits
from exactop.runtime.wording import either, option
from exactop.scalars.scalar import Scalar
from exactop.tables.cells import brief

if TYPE_CHECKING:
    from numpy.typing import NDArray

Position = tuple[int, int]

# Three places after the point are left out: 1.234 may be 1234.
_PLAIN_DECIMAL = re.compile(r"-?[0-9]{1,30}\.([0-9]{1,2}|[0-9]{4,30})([eE][-+]?[0-9]{1,2})?")


def read_sheet(sheet: Sheet, values: Values, level: Index | None, reading: Reading) -> Contents:
    if reading.layout == "data":
        if level is None:
            raise FilePlace(values.name).error(
                f"Data has moments at every level. Choose one with "
                f"{either('--level n,m', 'level=(n, m)')}."
            )
        samples = entries_of(sheet, values)
        with located(values.name):
            return Contents(values.name, level, Functional.from_data(samples, level).moments)
    if reading.layout == "grid":
        cells = _grid(sheet, level)
    elif reading.layout == "list":
        cells = _list(sheet, level)
    else:
        values.take_as_real(sheet.text(0, 0))
        if reading.layout == "matrix":
            size = _block_size(sheet, values, level, reading.block_size)
        else:
            size = _stacked_size(sheet)
        sheet = _with_means(sheet, values, size)
        cells = _toeplitz_blocks(sheet, values, size)
    entries = [
        LocatedValue(key, sheet.text(*cell), sheet.place(*cell)) for key, cell in cells.items()
    ]
    return Contents.of({"moments": entries}, values, level)


def entries_of(sheet: Sheet, values: Values) -> NDArray[Any] | list[list[Any]]:
    """Every cell, as something that `xo.scalar` takes. Binary numbers keep their type."""
    if sheet.array is not None:
        return sheet.array

    def sample(row: int, column: int) -> object:
        text = sheet.text(row, column)
        # Samples are many, and nearly all are numerals that can be read in one way only.
        if len(text) < 19 and text.removeprefix("-").isdecimal():
            return int(text)
        if _PLAIN_DECIMAL.fullmatch(text):
            return text
        return values.read(text, sheet.place(row, column))

    return [[sample(r, c) for c in range(sheet.width)] for r in range(sheet.height)]


def _reach(name: str, held: Index, level: Index | None) -> Index:
    """The part of an array that is worth reading."""
    with located(name):
        return limits.check_level(map(min, held, level or held))


def _grid(sheet: Sheet, level: Index | None) -> dict[Index, Position]:
    if sheet.height % 2 == 0 or sheet.width % 2 == 0:
        raise _wrong_shape(sheet, ", but a centred grid is (2n+1) by (2m+1).")
    row, column = centre = sheet.height // 2, sheet.width // 2
    n, m = _reach(sheet.name, centre, level)
    return {(i, j): (row + i, column + j) for i in range(-n, n + 1) for j in range(-m, m + 1)}


def _list(sheet: Sheet, level: Index | None) -> dict[Index, Position]:
    if sheet.height > 1 and sheet.width > 1:
        raise _wrong_shape(
            sheet,
            f", but a list is one row or one column. Choose one with "
            f"{option('column')}. If two columns are real and imaginary parts, head them re,im. "
            f"If a comma is a decimal mark, say {option('decimal', 'comma')}.",
        )
    n, _ = _reach(sheet.name, (sheet.height * sheet.width - 1, 0), level)
    return {(i, 0): divmod(i, sheet.width) for i in range(n + 1)}


def _stacked_size(sheet: Sheet) -> int:
    if sheet.height % sheet.width:
        raise _wrong_shape(sheet, ", but the square blocks C_0, C_1, ... stand one below another.")
    return sheet.width


def _block_size(sheet: Sheet, values: Values, level: Index | None, given: int | None) -> int:
    """The size m+1 of the blocks of a moment matrix."""
    name, order = values.name, sheet.height
    if sheet.width != order:
        raise _wrong_shape(sheet, ", but a moment matrix is square.")
    limits.check("order", order, f"The order of the matrix in {name}")
    if given is not None:
        if order % given:
            raise _wrong_shape(sheet, f": it has no blocks of size {given}.")
        return given
    if level is not None and order_of(level) == order:
        return level[1] + 1
    rounding = cache(lambda: Rounding(_all_values(sheet, values)))

    def conflict(first: Scalar, second: Scalar) -> bool:
        has_float = isinstance(first, FloatValue) or isinstance(second, FloatValue)
        return differ(first, second) and not (has_float and rounding().explains(first, second))

    faults = {
        size: len(list(islice(_faults(sheet, values, size, {}, conflict), order)))
        for size in range(1, order + 1)
        if order % size == 0
    }
    fitting = [size for size, count in faults.items() if count == 0]
    if len(fitting) > 1:
        levels = " or ".join(option("level", (order // size - 1, size - 1)) for size in fitting)
        raise InputError(f"{name} is a moment matrix in more than one way. Say which: {levels}.")
    # If no size fits, the nearest one leads to the entry that is most likely wrong.
    return min(faults, key=faults.__getitem__)


def _cells(sheet: Sheet) -> Iterator[Position]:
    return product(range(sheet.height), range(sheet.width))


def _index(cell: Position, size: int) -> Index:
    row, column = cell
    return row // size - column // size, row % size - column % size


def _all_values(sheet: Sheet, values: Values) -> list[Scalar]:
    return [_value(sheet, values, cell) for cell in _cells(sheet)]


def _with_means(sheet: Sheet, values: Values, size: int) -> Sheet:
    """With their mean in the cells of one moment that differ by rounding only."""
    _reach(sheet.name, (sheet.height // size - 1, size - 1), None)
    if next(_faults(sheet, values, size, {}), None) is None:
        return sheet
    indices = (_index(cell, size) for cell in _cells(sheet))
    means = averaged(list(zip(indices, _all_values(sheet, values), strict=True)))

    def text(row: int, column: int) -> str:
        position = row * sheet.width + column
        return Shown(sheet.text(row, column), means[position])

    return replace(sheet, text=text)


def _toeplitz_blocks(sheet: Sheet, values: Values, size: int) -> dict[Index, Position]:
    """The first cell that holds each moment."""
    first: dict[Index, Position] = {}
    for (i, j), cell in _faults(sheet, values, size, first):
        other = first[i, j]
        raise sheet.place(*cell).error(
            f"{brief(sheet.text(*cell))} conflicts with "
            f"{sheet.place(*other).inside}, which is {brief(sheet.text(*other))}. "
            f"With Toeplitz blocks of size {size}, both are c[{i},{j}]."
            + rounding_advice(*(_value(sheet, values, x) for x in (cell, other)))
        )
    return first


def _faults(
    sheet: Sheet,
    values: Values,
    size: int,
    first: dict[Index, Position],
    conflict: Callable[[Scalar, Scalar], bool] = differ,
) -> Iterator[tuple[Index, Position]]:
    """The cells that differ from the first one of the same moment. This fills `first`."""
    texts: dict[Index, str] = {}
    for cell in _cells(sheet):
        key, text = _index(cell, size), sheet.text(*cell)
        if key not in first:
            first[key], texts[key] = cell, text
        elif text != texts[key] and conflict(
            _value(sheet, values, first[key]), _value(sheet, values, cell)
        ):
            yield key, cell


def _wrong_shape(sheet: Sheet, rule: str) -> InputError:
    return InputError(f"{sheet.name} is {sheet.height} by {sheet.width}{rule}")


def _value(sheet: Sheet, values: Values, cell: Position) -> Scalar:
    return values.read(sheet.text(*cell), sheet.place(*cell))
