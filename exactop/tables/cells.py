"""Whether a cell looks like a number, a name, a date, or a mark for something gone wrong."""

from __future__ import annotations

import re

_MONTH = "(jan|feb|m[aä]r|apr|ma[yi]|jun|jul|aug|sep|o[ck]t|nov|de[cz])"
_DATE = (
    rf"\d\d?[-. ]+{_MONTH}([-. ]+\d+)?|{_MONTH}[-. ]+\d+|\d{{4}}-\d\d-\d\d.*"
    r"|\d\d?/\d\d?/(19|20)\d\d|\d\d?\.\d\d?\.\d{4}"
)
# Alone, 2020-01 may be a difference. A whole column of such cells is not.
_DATE_OR_TIME = re.compile(
    rf"{_DATE}|(1[6-9]|20)\d\d(-\d\d|-?[QMW]\d\d?|/\d\d?/\d\d?)|\d\d?/\d\d?/\d\d"
    r"|(.* )?\d+:\d\d\b.*",
    re.IGNORECASE,
)
_NAME = re.compile(r"(?!(?:[ijI]|pi|Pi)$)[^\W\d]")
_MISHAPS = (
    (r"[-+]?(nan|1\.#qnan|1\.#ind)", "is NaN, not a number"),
    (r"[-+−]?(inf|infinity|∞)", "is infinite"),
    (r"n/?a|n\.a\.|<na>|null|none|missing|#.*|-+|\?", "marks a missing value"),
    (r"true|false", "is not a number"),
    (
        _DATE,
        "is a date. If a spreadsheet made it of a fraction, format the cell as text and type the "
        "fraction again",
    ),
    (
        r"\([\d.,]+\)",
        "may be an accountant's negative number. Write it without brackets, and with a minus sign "
        "if it is negative",
    ),
)
_MISHAP = re.compile("|".join(f"(?P<m{k}>{form})" for k, (form, _) in enumerate(_MISHAPS)), re.I)
_NUMERIC_START = re.compile(r"[-+−–( ]*[.,]?\d")


def mishap(text: str) -> str | None:
    """Why a cell that might parse as a formula is no value, as the end of a sentence."""
    if len(text) < 40 and (found := _MISHAP.fullmatch(text)):
        return next(cause for k, (_, cause) in enumerate(_MISHAPS) if found[f"m{k}"])
    return None


def is_date(text: str) -> bool:
    return len(text) < 40 and _DATE_OR_TIME.fullmatch(text) is not None


def is_name(text: str) -> bool:
    """Whether a cell starts as a heading or a symbol does, and marks no missing value."""
    return _NAME.match(text) is not None and not mishap(text)


def is_numeric(text: str) -> bool:
    """Whether a cell starts as a number does, which a title or a heading seldom does."""
    return _NUMERIC_START.match(text) is not None


def brief(text: str) -> str:
    """Users' text as a message may show it: short, and without control characters."""
    shown = text if len(text) <= 60 else f"{text[:40]}...{text[-15:]}"
    return "".join(letter if letter.isprintable() else "?" for letter in shown)
