"""From a file of any kind to a functional."""

from __future__ import annotations

import os
from collections.abc import Sequence
from typing import Any

from exactop.errors import InputError
from exactop.fields.reading import RealSymbols, real_names
from exactop.formats import binary, json_file
from exactop.formats.cells import Numerals
from exactop.formats.contents import Contents
from exactop.formats.entries import Values
from exactop.formats.layouts import data_level, read_data, read_sheet
from exactop.formats.options import ARRAY_LAYOUTS, LAYOUT_ADVICE, Reading
from exactop.formats.rows import read_rows
from exactop.formats.sheet import sheet_of_array, sheet_of_json, sheet_of_table
from exactop.formats.source import Source
from exactop.formats.table import read_table
from exactop.functional import Functional
from exactop.moments.table import Index
from exactop.runtime import limits


def read_functional(
    path: str | os.PathLike[str],
    level: Sequence[int] | None = None,
    real: RealSymbols = False,
    *,
    reading: Reading | None = None,
    **options: Any,
) -> Functional:
    """The functional in a JSON, CSV, .npy or .mat file; `-` is standard input.

    `real` is True if all symbols are real, or names those that are. The options are `layout`,
    `block_size`, `columns`, `variable`, `encoding`, `delimiter`, `decimal` and `skip_rows`.
    """
    return read_contents(path, level, real, reading=reading or Reading(**options)).functional()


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
    if binary.is_binary(source):
        return _read_binary(source, level, reading)
    name, text = source.name, source.text(reading.encoding)
    if json_file.is_json(name, text):
        return _read_json(name, json_file.load(name, text), level, real, reading)
    table = read_table(name, text, reading)
    if reading.layout not in ARRAY_LAYOUTS:
        return read_rows(table, level, real, reading)
    values = Values(name, real, Numerals(table, reading.decimal).plain)
    return read_sheet(sheet_of_table(table, reading), values, level, reading)


def _read_json(
    name: str, document: object, level: Index | None, real: RealSymbols, reading: Reading
) -> Contents:
    if isinstance(document, list) and reading.layout in ARRAY_LAYOUTS:
        return read_sheet(sheet_of_json(name, document), Values(name, real), level, reading)
    contents = json_file.read_json(name, document, level, real)
    if reading.layout is not None and getattr(contents, reading.layout, None) is None:
        raise InputError(f"{name} says itself what it holds. Leave out --layout.")
    return contents


def _read_binary(source: Source, level: Index | None, reading: Reading) -> Contents:
    name, array = source.name, binary.read_array(source, reading.variable)
    if reading.layout not in ARRAY_LAYOUTS:
        raise InputError(f"{name} is an array of shape {array.shape}. {LAYOUT_ADVICE}")
    if array.ndim == 3 and not (reading.layout == "blocks" and array.shape[1] == array.shape[2]):
        raise InputError(
            f"{name} has shape {array.shape}. Only --layout blocks has three axes, and each of "
            "its blocks is square."
        )
    if reading.layout == "data":
        return read_data(name, array.reshape(len(array), -1), data_level(name, level))
    return read_sheet(sheet_of_array(array), Values(name, False), level, reading)
