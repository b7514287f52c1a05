"""From a file of any kind to a table of the coefficients of a polynomial."""

from __future__ import annotations

import os
from dataclasses import replace
from typing import Any

from exactop.errors import WrongTypeError
from exactop.formats.cell_arrays import Sheet
from exactop.formats.located_values import Shown, Values, integer
from exactop.formats.options import Reading
from exactop.formats.reading import load_sheet
from exactop.formats.source import Source
from exactop.runtime import limits
from exactop.runtime.wording import option
from exactop.stability.coefficient_tables import CoefficientTable
from exactop.tables.value_columns import counts_from


def read_coefficients(path: str | os.PathLike[str], **options: Any) -> CoefficientTable:
    """Read a table of coefficients, for `xo.stable`, `xo.factor` and the functions beside them.

    Parameters
    ----------
    path : str or path
        Any file that holds an array: see docs/files.md. "-" is standard input.
    **options
        column, columns, skip_rows, variable, encoding, delimiter and decimal, as for
        `xo.read_functional`. With layout="blocks", the square coefficients of a matrix may lie
        along the first of three axes.

    Returns
    -------
    CoefficientTable
        The function that takes it says which powers its entries go with.

    Raises
    ------
    InputError
        If the file cannot be read, or can be read in two ways. The message names the place.

    Examples
    --------
    >>> import exactop as xo
    >>> import pathlib, tempfile
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     path = pathlib.Path(folder, "filter.csv")
    ...     _ = path.write_text("1,-0.25\\n-0.5,0")
    ...     xo.stable(xo.read_coefficients(path)).p
    -z/2 - w/4 + 1
    """
    if (layout := options.pop("layout", None)) not in (None, "blocks"):
        raise WrongTypeError(f"A table of coefficients takes only {option('layout', 'blocks')}.")
    # Like samples, coefficients come in any shape, so the same doubts about a table apply.
    reading = Reading.of(options | {"layout": layout or "data"})
    sheet = load_sheet(Source.load(path), reading, "Give a list of rows of coefficients.")
    limits.check("order", sheet.height * sheet.width, f"The number of entries in {sheet.name}")
    if not reading.chosen:
        sheet = _warned_of_labels(sheet, reading)
    return CoefficientTable(sheet.name, _cells(sheet), sheet.warnings)


def _cells(sheet: Sheet) -> Any:
    """They stay unread, as a float has two readings. Reading them once names a bad one's place."""
    if sheet.array is not None:
        return sheet.array
    values = Values(sheet.name, False, sheet.tidy)

    def cell(row: int, column: int) -> object:
        values.read(text := sheet.text(row, column), sheet.place(row, column))
        return text.value if isinstance(text, Shown) else sheet.tidy(text)

    return [[cell(r, c) for c in range(sheet.width)] for r in range(sheet.height)]


def _warned_of_labels(sheet: Sheet, reading: Reading) -> Sheet:
    """A table without words may still have numbers for headings, or list its terms."""
    warnings = list(sheet.warnings)
    start = counts_from(sheet.text(0, c) for c in range(sheet.width))
    is_counted = start is not None and sheet.width > (1 if start in (0, 1) else 2)
    if is_counted and sheet.height > 1 and reading.skip_rows is None:
        skip = f"leave it out with {option('skip_rows', sheet.numbers[0])}"
        warnings.append(
            f"Row {sheet.numbers[0]} counts the columns from {start}, and was read as "
            f"coefficients. If it is a header, {skip if sheet.array is None else 'delete it'}."
        )
    if sheet.width in (3, 4) and sheet.height > 1:
        powers = {tuple(integer(sheet.text(r, c)) for c in (0, 1)) for r in range(sheet.height)}
        if len(powers) == sheet.height and (0, 0) in powers and None not in sum(powers, ()):
            warnings.append(
                "Its first two columns could be powers i and j, and were read as coefficients. "
                "A list of terms must be written as a formula, or as a full table."
            )
    return replace(sheet, warnings=tuple(warnings))
