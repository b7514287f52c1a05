"""From a file of any kind to a functional."""

from __future__ import annotations

import os
import warnings
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from exactop.errors import InputError, WrongTypeError, located
from exactop.formats import (
    archive,
    binary_arrays,
    json_file,
    mathematica,
    matrix_market,
    octave,
    workbook,
)
from exactop.formats.array_layouts import read_sheet
from exactop.formats.cell_arrays import (
    Sheet,
    narrowed,
    sheet_of_array,
    sheet_of_json,
    sheet_of_rows,
)
from exactop.formats.delimited_text import CELLS, TextRow, TextTable, read_table
from exactop.formats.file_contents import Contents
from exactop.formats.image import SIGNATURES as IMAGE_SIGNATURES
from exactop.formats.indexed_rows import read_rows
from exactop.formats.located_values import Values
from exactop.formats.options import ARRAY_LAYOUTS, Reading, layout_advice
from exactop.formats.source import Source
from exactop.formats.table_values import sheet_of_table
from exactop.functional import Functional
from exactop.moments.constraints import Constraints, read_constraints
from exactop.moments.table import Index, takes_n_m
from exactop.notes import keeps_notes, note
from exactop.regions.assumptions import read_assumptions, with_ordered
from exactop.runtime import limits
from exactop.runtime.wording import option
from exactop.scalars.reading import RealSymbols, real_names


@keeps_notes
@takes_n_m
def read_functional(
    path: str | os.PathLike[str],
    level: Sequence[int] | None = None,
    real: RealSymbols = False,
    *,
    reading: Reading | None = None,
    assume: object = (),
    constraints: Constraints = (),
    **options: Any,
) -> Functional:
    """Read a functional from a file. docs/files.md describes each kind of file.

    Parameters
    ----------
    path : str or path
        Text, JSON, a workbook, an array or an image. "-" is standard input.
    level : pair of int, optional
        The level (n, m) to read, also as two integers. The default is all that the file holds.
    real : bool or names, optional
        The symbols that are real, or True for all.
    reading : Reading, optional
        The options below as one object, which then stands for all of them.
    assume : str, relation or list of these, optional
        Inequalities in the symbols, such as "t > 0".
    constraints : str, list of str or mapping, optional
        Entries or symbols to set, such as "c[1,1]=t" or "t=1/2".
    layout : str, optional
        "moments" or "parameters" for rows i,j,value. An array needs one of "matrix" (C[n,m]),
        "grid" (c[0,0] in the centre), "list" (one variable), "blocks" or "data" (samples).
    column : str, int or list of these, optional
        The columns that hold the values, by heading or by number from 1.
    columns, block_size, skip_rows : int, optional
        How many columns of values there are, the order m+1 of the blocks of a matrix, and how
        many rows at the top to pass over.
    variable : str, optional
        The array or sheet to read, in a file that holds several.
    encoding, delimiter, decimal : str, optional
        A code page such as "cp1252"; "tab", "semicolon", "bar", "comma" or "space"; and "point"
        or "comma".

    Returns
    -------
    Functional

    Raises
    ------
    InputError
        If the file cannot be read, or can be read in two ways. The message names the place.

    Warns
    -----
    UserWarning
        If a column that may be a row index or a time is read as values.

    Examples
    --------
    >>> import exactop as xo
    >>> import pathlib, tempfile
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     path = pathlib.Path(folder, "moments.json")
    ...     _ = path.write_text('{"moments": {"0,0": 1, "1,0": "3/5"}}')
    ...     xo.read_functional(path).det()
    16/25
    """
    assumed = read_assumptions(assume)
    real = with_ordered(real, assumed)
    if not isinstance(reading, Reading | None):
        raise WrongTypeError('Give the options of a file by name, such as layout="grid".')
    contents = read_contents(path, level, real, reading=reading or Reading.of(options))
    for warning in contents.warnings:
        warnings.warn(warning, stacklevel=2)
    read = read_constraints(constraints)
    return contents.completed(None, read).functional(assumed, read, real)


def read_contents(
    path: str | os.PathLike[str],
    level: Sequence[int] | None = None,
    real: RealSymbols = False,
    *,
    reading: Reading | None = None,
) -> Contents:
    """The entries of a file, which need not be complete."""
    checked = None if level is None else limits.check_level(level)
    return contents_of(Source.load(path), checked, real_names(real), reading or Reading())


def contents_of(
    source: Source, level: Index | None, real: RealSymbols, reading: Reading
) -> Contents:
    if reading.layout in ARRAY_LAYOUTS:
        contents = _read_array(source, level, real, reading)
    else:
        contents = _read_entries(source, level, real, reading)
    note(*contents.warnings)
    return contents


def load_sheet(source: Source, reading: Reading, advice: str = "") -> Sheet:
    """The rectangle of values in a file of any kind, without its titles, header and index.

    `array_layouts.entries_of` gives its values. The caller passes its `warnings` on. `advice`
    ends the refusal of a file that is no array.
    """
    name, opened = source.name, _open(source, reading, as_array=True)
    if isinstance(opened, TextTable):
        return sheet_of_table(opened, reading)
    if isinstance(opened, list):
        opened = sheet_of_json(name, opened)
    if not isinstance(opened, Sheet):
        advice = advice or f"Leave out {option('layout')}."
        raise InputError(f"{name} is no array, and says itself what it holds. {advice}")
    # The edge of a picture may well be a ramp.
    sheet = narrowed(opened, reading, wary=not source.data.startswith(IMAGE_SIGNATURES))
    if sheet.array is not None:
        with located(name):
            binary_arrays.require_finite(sheet.array)
    return sheet


def _open(source: Source, reading: Reading, as_array: bool) -> object:
    """A Sheet if the file says that it is an array, a JSON document, or else a TextTable."""
    name = source.name
    if (array := binary_arrays.read_array(source, reading.variable)) is not None:
        return sheet_of_array(name, array, reading)
    if workbook.MAIN_PART in archive.member_names(source.data):
        return workbook.read_workbook(name, source.data, reading)
    text = source.text(reading.encoding)
    if matrix_market.is_matrix_market(text):
        return matrix_market.read_matrix_market(name, text)
    if octave.is_octave(text):
        with located(name):
            array = octave.read_octave(text, reading.variable)
        sheet = sheet_of_array(name, array, reading)
        # A matrix of three columns may be rows i,j,value, as in any other text.
        return _as_table(sheet) if sheet.width == 3 and not as_array else sheet
    if mathematica.is_mathematica(name, text):
        return sheet_of_rows(name, mathematica.read_mathematica(name, text))
    if json_file.is_json(name, text):
        return json_file.load(name, text)
    return read_table(name, text, reading)


def _as_table(sheet: Sheet) -> TextTable:
    limits.check("rows", sheet.height, f"The number of rows in {sheet.name}")
    rows = [
        TextRow(k + 1, [sheet.text(k, c) for c in range(sheet.width)]) for k in range(sheet.height)
    ]
    return TextTable(sheet.name, rows, [], frozenset(), CELLS)


def _read_array(
    source: Source, level: Index | None, real: RealSymbols, reading: Reading
) -> Contents:
    sheet = load_sheet(source, reading)
    try:
        contents = read_sheet(sheet, Values(source.name, real, sheet.tidy), level, reading)
    except InputError as error:
        raise type(error)(" ".join((str(error), *sheet.warnings))) from None
    if reading.layout == "matrix":
        # No index passes for a column of a square Toeplitz matrix.
        return contents
    return replace(contents, warnings=tuple(f"{source.name}: {x}" for x in sheet.warnings))


def _read_entries(
    source: Source, level: Index | None, real: RealSymbols, reading: Reading
) -> Contents:
    """Moments or parameters, each with its own indices."""
    name, opened = source.name, _open(source, reading, as_array=False)
    if isinstance(opened, TextTable):
        return read_rows(opened, level, real, reading)
    if isinstance(opened, Sheet):
        shape = opened.height, opened.width
        raise InputError(f"{name} is an array of shape {shape}. {layout_advice()}")
    if reading.chosen and not isinstance(opened, list):
        raise InputError(f"{name} has no columns. Leave out {option('column')}.")
    contents = json_file.read_json(name, opened, level, real)
    if reading.layout is not None and getattr(contents, reading.layout, None) is None:
        raise InputError(f"{name} says itself what it holds. Leave out {option('layout')}.")
    return contents
