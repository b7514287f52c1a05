"""Entries that remember where they stood, so that a conflict can name both places."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from typing import NamedTuple

from exactop.errors import InputError, located
from exactop.expressions.parser import parse
from exactop.expressions.tree import Symbol
from exactop.formats.cell_text import require_value
from exactop.formats.places import FilePlace
from exactop.moments.from_floats import averaged, given_value, rounding_advice
from exactop.moments.reading import differ
from exactop.moments.table import Index
from exactop.runtime import limits
from exactop.runtime.wording import either
from exactop.scalars.reading import RealSymbols, real_names
from exactop.scalars.scalar import Scalar
from exactop.tables.cells import brief

LETTERS = {"moments": "c", "parameters": "u", "uhat": "uhat"}

_LONGEST_NAME = 1_000

# NumPy and spreadsheets write the index 1 as 1.0 or as 1.000e+00.
_INTEGER = re.compile(r"([-+−–]?)0*([0-9]{1,18})(?:[.,]([0-9]{0,20}))?(?:[eE]\+?0*([0-9]))?")


class Shown(str):
    """The text of a cell whose `value` is not to be read from it: a binary float, or a mean."""

    value: object

    def __new__(cls, text: str, value: object) -> Shown:
        shown = super().__new__(cls, text)
        shown.value = value
        return shown


class LocatedValue(NamedTuple):
    key: Index
    text: str
    place: FilePlace


def integer(text: str) -> int | None:
    """The integer that `text` spells, if it spells one."""
    if len(text) < 5 and text.isascii() and text.isdecimal():
        return int(text)
    match = _INTEGER.fullmatch(text.strip())
    if not match:
        return None
    sign, whole, fraction, exponent = match.groups("")
    value, rest = divmod(int(whole + fraction) * 10 ** int(exponent or 0), 10 ** len(fraction))
    return None if rest else value if sign in ("", "+") else -value


def within_limits(entries: Iterable[LocatedValue]) -> Iterator[LocatedValue]:
    """The entries, up to the first that takes the level past the limits."""
    n = m = 0
    for entry in entries:
        i, j = map(abs, entry.key)
        if i > n or j > m:
            with located(entry.place):
                n, m = limits.check_level((max(n, i), max(m, j)))
        yield entry


class Values:
    """Reads the values of one file, each distinct text once."""

    def __init__(self, name: str, real: RealSymbols, tidy: Callable[[str], str] = str) -> None:
        self.name = name
        self._real = real_names(real)
        self._tidy = tidy
        self._read: dict[str, Scalar] = {}

    def take_as_real(self, text: str) -> None:
        """Make a symbol real if it stands alone in `text`. Call this before reading any value."""
        if len(text) > _LONGEST_NAME:
            return
        # A fault in the text is reported, with its place, when the value is read.
        with suppress(InputError):
            if isinstance(symbol := parse(text), Symbol) and self._real is not True:
                self._real = real_names([symbol, *(self._real or ())])

    def read(self, text: str, place: FilePlace) -> Scalar:
        if isinstance(text, Shown) and isinstance(text.value, Scalar):
            return text.value
        if text not in self._read:
            with located(place):
                require_value(text)
                given = text.value if isinstance(text, Shown) else self._tidy(text)
                self._read[text] = given_value(given, self._real)
        return self._read[text]


def collect(kind: str, entries: Iterable[LocatedValue], values: Values) -> dict[Index, Scalar]:
    """The values by index, if none is given twice and conjugate pairs agree."""
    seen: dict[Index, LocatedValue] = {}
    found: dict[Index, Scalar] = {}

    def shown(entry: LocatedValue) -> str:
        return f"{LETTERS[kind]}[{entry.key[0]},{entry.key[1]}] = {brief(entry.text)}"

    def fault(entry: LocatedValue, cause: str) -> InputError:
        return entry.place.error(f"{shown(entry)} {cause}")

    entries = list(entries)
    read = [(entry.key, values.read(entry.text, entry.place)) for entry in entries]
    numbers = averaged(read) if kind == "moments" else [value for _, value in read]
    for entry, value in zip(entries, numbers, strict=True):
        key, mirror = entry.key, (-entry.key[0], -entry.key[1])
        if earlier := seen.get(key):
            if differ(value, found[key]):
                raise fault(entry, f"conflicts with {earlier.place.inside}, {shown(earlier)}.")
            raise fault(entry, f"is a duplicate of {earlier.place.inside}. Give each entry once.")
        if key == mirror and differ(value, value.conjugate()):
            how = either("--real-symbol", "real=")
            advice = f" Name its real symbols with {how}." if value.symbols else ""
            raise fault(entry, f"must be real.{advice}")
        if (earlier := seen.get(mirror)) and differ(value, found[mirror].conjugate()):
            how = either("--real", "real=True")
            advice = f" If the symbols are real, use {how}." if value.symbols else ""
            advice += rounding_advice(value, found[mirror]) if kind == "moments" else ""
            conflict = f"conflicts with {earlier.place.inside}, {shown(earlier)}"
            raise fault(entry, f"{conflict}. They must be conjugates.{advice}")
        seen[key], found[key] = entry, value
    return found
