"""Matrix Market files. They are read here, since SciPy's reader rounds decimals to doubles."""

from __future__ import annotations

import re
from collections.abc import Iterator
from itertools import islice

from exactop.errors import InputError, located
from exactop.formats.cell_arrays import Sheet
from exactop.formats.places import FilePlace
from exactop.runtime import limits
from exactop.tables.cells import brief

_BANNER = re.compile(
    r"%+matrixmarket matrix (array|coordinate) (real|double|integer|complex) "
    r"(general|symmetric|skew-symmetric|hermitian)"
)
_NUMBER = re.compile(r"[-+]?([0-9]+\.?[0-9]*|\.[0-9]+)([eEdD][-+]?[0-9]+)?")
# The signs of the real and imaginary parts across the diagonal.
_MIRRORS = {"symmetric": (1, 1), "hermitian": (1, -1), "skew-symmetric": (-1, -1)}

_RowAndColumn = tuple[int, int]


def is_matrix_market(text: str) -> bool:
    return re.match(r"\s*%+ ?MatrixMarket", text, re.IGNORECASE) is not None


def read_matrix_market(name: str, text: str) -> Sheet:
    banner = " ".join(text.lstrip().partition("\n")[0].split())
    if not (declared := _BANNER.fullmatch(banner.lower())):
        raise FilePlace(name).error(
            f'"{brief(banner)}" is a kind of Matrix Market file that is not read. '
            "Save a matrix of real, integer or complex values."
        )
    storage, field, symmetry = declared.groups()
    index_count = 2 if storage == "coordinate" else 0
    lines = _lines(name, text)
    place, words = next(lines, (FilePlace(name), []))
    with located(place):
        height, width, *promised = _integers(words, 3 if index_count else 2)
        limits.check("cells", height * width, "The number of entries")
        if not height * width or (symmetry != "general" and height != width):
            raise InputError(f"A {symmetry} matrix cannot be {height} by {width}.")
    # An array lists its columns in turn, from the diagonal down if it has a symmetry.
    below = {"general": -width, "skew-symmetric": 1}.get(symmetry, 0)
    listed = ((r, c) for c in range(width) for r in range(max(c + below, 0), height))
    whole = height * width if below < 0 else (height - below) * (height - below + 1) // 2
    count = promised[0] if promised else whole
    entries: dict[_RowAndColumn, str] = {}
    found = 0
    for place, words in islice(lines, count):
        found += 1
        with located(place):
            parts = _parts(words[index_count:], 2 if field == "complex" else 1)
            row, column = _cell(words[:2], height, width) if index_count else next(listed)
            if (row, column) in entries:
                raise InputError(f"The entry {row + 1},{column + 1} is given twice.")
            if symmetry in _MIRRORS:
                entries[column, row] = _value(parts, _MIRRORS[symmetry])
            entries[row, column] = _value(parts, (1, 1))
    if (found := found + sum(1 for _ in lines)) != count:
        raise FilePlace(name).error(f"Its header promises {count} entries, and {found} follow.")
    return Sheet(
        name, range(1, height + 1), range(1, width + 1), lambda r, c: entries.get((r, c), "0")
    )


def _lines(name: str, text: str) -> Iterator[tuple[FilePlace, list[str]]]:
    for number, line in enumerate(text.split("\n"), 1):
        if (words := line.split(None, 5)) and not words[0].startswith("%"):
            yield FilePlace(name, number), words


def _integers(words: list[str], count: int) -> list[int]:
    if len(words) != count or not all(re.fullmatch("[0-9]{1,18}", word) for word in words):
        raise InputError(
            f'Matrix Market has {count} integers here, not "{brief(" ".join(words))}".'
        )
    return list(map(int, words))


def _cell(words: list[str], height: int, width: int) -> _RowAndColumn:
    row, column = _integers(words, 2)
    if not (0 < row <= height and 0 < column <= width):
        raise InputError(f"A matrix of {height} by {width} has no entry {row},{column}.")
    return row - 1, column - 1


def _parts(words: list[str], count: int) -> list[str]:
    if len(words) != count or not all(map(_NUMBER.fullmatch, words)):
        wanted = "one number" if count == 1 else "two numbers"
        raise InputError(
            f'The header says that a value is {wanted}, not "{brief(" ".join(words))}".'
        )
    return words


def _value(parts: list[str], signs: tuple[int, int]) -> str:
    real, *imag = (
        ("-" if part.startswith("-") == (sign > 0) else "") + part.lstrip("+-")
        for part, sign in zip(parts, signs, strict=False)
    )
    return f"{real} + ({imag[0]})*I" if imag else real
