"""What spreadsheets do to a cell: decimal commas, thousands, dates and marks for a missing value.

Much of it would parse as something else: `2-Jan` is a difference and `N/A` a quotient.
"""

from __future__ import annotations

import re
from functools import cached_property

from exactop.errors import InputError
from exactop.formats.delimited_text import TextTable
from exactop.formats.options import DECIMAL_MARKS
from exactop.formats.source import require_decoded
from exactop.runtime.wording import option
from exactop.tables.cells import brief, mishap

# The commas of u[-1,1] and of CRootOf(x**2 - 2,0) are matched only to be left alone.
_NUMERAL = re.compile(r"\[[^][]*\]|CRootOf.*|(?<![\d.,])(?P<numeral>\d+(?:[.,]\d+)+)")
_SPACED = re.compile(r"(?<![\d.,])[1-9]\d{0,2}([\xa0\u202f]\d{3})+(?!\d)")
_TWO_WAYS = re.compile(r"[1-9]\d{0,2}[.,]\d{3}")
_FORMS = {
    ".": re.compile(r"(\d+|[1-9]\d{0,2}(,\d{3})+)(\.\d+)?"),
    ",": re.compile(r"(\d+|[1-9]\d{0,2}(\.\d{3})+)(,\d+)?"),
}


def require_value(text: str) -> None:
    """Refuse a cell that is empty or that stands for something other than a value."""
    require_decoded(text)
    if not text:
        raise InputError("The value is missing.")
    if text.startswith("="):
        raise InputError(
            f"{brief(text)} is a formula whose result is not in the file. Open the file in a "
            "spreadsheet program, recalculate it and save it."
        )
    if cause := mishap(text):
        raise InputError(f"{brief(text)} {cause}.")


class Numerals:
    """Rewrites the numerals of one table with a decimal point and no thousands marks."""

    def __init__(self, table: TextTable, decimal: str | None) -> None:
        self._table = table
        self._declared = DECIMAL_MARKS.get(decimal or "")

    def plain(self, text: str) -> str:
        if not text.isascii():
            text = _SPACED.sub(lambda match: "".join(match[0].split()), text)
        return _NUMERAL.sub(self._rewrite, text) if "," in text or "." in text else text

    def _rewrite(self, match: re.Match[str]) -> str:
        numeral = match["numeral"]
        if numeral is None:
            return match[0]
        marks = _possible_marks(numeral)
        if self._declared:
            marks &= {self._declared}
        if not marks:
            hint = f" with the decimal mark '{self._declared}'" if self._declared else ""
            raise InputError(f"{brief(numeral)} is not a number{hint}.")
        mark = marks.pop() if len(marks) == 1 else self._settle(numeral)
        return numeral.replace("," if mark == "." else ".", "").replace(",", ".")

    def _settle(self, numeral: str) -> str:
        """The mark in 1,234 or 1.234 is decimal if the rest of the table shows it to be."""
        mark = numeral[-4]
        usual = set() if self._table.delimiter == ";" else {"."}
        if (self._marks_shown or usual) == {mark}:
            return mark
        raise InputError(
            f"{numeral} may be {numeral.replace(mark, '')} or a number below 1000. "
            "Say which mark is decimal: "
            f"{option('decimal', 'point')} or {option('decimal', 'comma')}."
        )

    @cached_property
    def _marks_shown(self) -> set[str]:
        shown: set[str] = set()
        for row in self._table.rows:
            # Words beside a numeral make a title or a note, which proves nothing.
            for cell in row.cells:
                if ("," in cell or "." in cell) and not re.search(r"[^\W\d]{2}", cell):
                    for numeral in _NUMERAL.findall(cell):
                        if numeral and not _TWO_WAYS.fullmatch(numeral):
                            shown |= _possible_marks(numeral)
        return shown


def _possible_marks(numeral: str) -> set[str]:
    return {mark for mark, form in _FORMS.items() if form.fullmatch(numeral)}
