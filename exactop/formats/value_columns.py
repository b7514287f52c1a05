"""Which columns of a table hold values. A row index or a time must not pass for them unsaid."""

from __future__ import annotations

import math
import re
import shlex
from collections.abc import Iterable, Sequence
from itertools import pairwise

from exactop.errors import InputError
from exactop.formats.cell_text import is_date, is_name
from exactop.formats.source import brief
from exactop.runtime.wording import command_flags, option

_TIME_OR_INDEX = (
    r"(years?|yr|quarter|months?|weeks?|days?|dates?|hours?|minutes?|seconds?|time|datetime"
    r"|timestamp|index|unnamed|lags?|jahr|datum|zeit)"
)
_SURELY_LABELS = re.compile(rf"{_TIME_OR_INDEX}(: \d+|_m?s| ?[(\[].*)?", re.IGNORECASE)
_PERHAPS_LABELS = re.compile(
    rf"(.*[\W_])?{_TIME_OR_INDEX}([\W_].*)?"
    r"|([tnki]|id|idx|no|nr|row|obs|step|sample|period)([\W_].*)?",
    re.IGNORECASE,
)
_LABEL = re.compile(r"[^\W\d_]{3}[\w ]*")
# Fewer rows than these are evenly spaced, or rise, too often by chance.
_FEWEST_COUNTED, _FEWEST_EVEN, _FEWEST_RISING = 3, 4, 8
_MOST_LISTED = 8


def _numbers(cells: Iterable[str]) -> list[float]:
    """The cells as floats if they never fall, and otherwise nothing. These decide no value."""
    numbers: list[float] = []
    for cell in cells:
        try:
            number = float(cell.replace(",", ".").replace("−", "-"))
        except ValueError:
            return []
        if not math.isfinite(number) or (numbers and number < numbers[-1]):
            return []
        numbers.append(number)
    return numbers


def counts_from(cells: Iterable[str]) -> int | None:
    """The first of the cells, if they are consecutive integers."""
    numbers = _numbers(cells)
    if numbers and numbers[0].is_integer() and all(b - a == 1 for a, b in pairwise(numbers)):
        return int(numbers[0])
    return None


def looks_like_labels(cells: Sequence[str]) -> str | None:
    """What the cells of a column do that an index or a time would, as the end of a sentence."""
    if len(cells) < 2:
        return None
    if all(_LABEL.fullmatch(cell) for cell in cells):
        return "holds names"
    start = counts_from(cells)
    if start in (0, 1) or (start is not None and len(cells) >= _FEWEST_COUNTED):
        return f"counts the rows from {start}"
    steps = [b - a for a, b in pairwise(_numbers(cells))]
    if steps and min(steps) > 0:
        if len(cells) >= _FEWEST_EVEN and max(steps) < 1.01 * min(steps):
            return "rises in even steps, as a time does"
        if len(cells) >= _FEWEST_RISING:
            return "rises in every row, as a time does"
    return None


def holds_labels(heading: str, cells: Sequence[str], sure_of_heading: bool) -> str | None:
    """Why a column cannot be taken for values unless it is chosen, as the end of a sentence."""
    if all(map(is_date, cells)):
        return "holds dates or times"
    named = sure_of_heading and _SURELY_LABELS.fullmatch(heading)
    if named or (_PERHAPS_LABELS.fullmatch(heading[:80]) and len(set(_numbers(cells))) > 1):
        return "is headed as a time or an index"
    if heading and sure_of_heading and all(map(is_name, cells)):
        return "holds names"
    return None


def chosen_columns(
    choices: Sequence[str | int], headings: Sequence[str], width: int
) -> tuple[list[int], bool]:
    """The columns that `column` names, counted from 0, and whether digits were taken as headings.

    They are only if every choice is a heading, so the two meanings of digits never mix.
    """
    by_heading = all(choice in headings for choice in choices)
    positions = []
    for choice in choices:
        if isinstance(choice, int):
            found = [choice - 1]
        elif re.fullmatch("[0-9]{1,9}", choice) and not by_heading:
            found = [int(choice) - 1]
        else:
            found = [k for k, x in enumerate(headings) if x == choice] or [
                k for k, x in enumerate(headings) if x.casefold() == choice.casefold()
            ]
        if len(found) != 1 or not 0 <= found[0] < width:
            how_many = "more than one" if len(found) > 1 else "no"
            raise InputError(
                f"It has {how_many} column {brief(str(choice))}. {listing(headings, width)}"
            )
        if found[0] in positions:
            raise InputError(f"Column {found[0] + 1} is chosen twice.")
        positions += found
    numbered = all(str(x).isdecimal() and len(str(x)) < 9 and 0 < int(x) <= width for x in choices)
    return positions, by_heading and numbered and positions != [int(x) - 1 for x in choices]


def listing(headings: Sequence[str], width: int) -> str:
    if not any(headings):
        return f"Its columns are numbered 1 to {width}."
    shown = [f'{k} "{brief(x[:30])}"' for k, x in enumerate(headings, 1) if x]
    more = ", ..." * (len(shown) > _MOST_LISTED)
    return f"Its columns are {', '.join(shown[:_MOST_LISTED])}{more}."


def options_for(positions: Sequence[int], headings: Sequence[str] = ()) -> str:
    """The options that choose these columns, ready to be typed."""
    names = [headings[k] for k in positions] if headings else []
    usable = all(x and len(x) < 30 and brief(x) == x and headings.count(x) == 1 for x in names)
    chosen: Sequence[str | int] = names if names and usable else [k + 1 for k in positions]
    if command_flags() is None:
        listed = ", ".join(map(repr, chosen[:_MOST_LISTED])) + ", ..." * (
            len(chosen) > _MOST_LISTED
        )
        return option("column", chosen[0]) if len(chosen) == 1 else f"column=[{listed}]"
    options = [option("column", shlex.quote(str(word))) for word in chosen]
    if len(options) > _MOST_LISTED:
        return f"{options[0]} {options[1]} and so on to {options[-1]}"
    return " ".join(options)
