"""Which columns of a table hold values. A row index or a time must not pass for them unsaid."""

from __future__ import annotations

import math
import re
import shlex
from collections.abc import Callable, Iterable, Mapping, Sequence
from itertools import pairwise

from exactop.errors import InputError
from exactop.runtime.wording import command_flags, option
from exactop.tables.cells import brief, is_date, is_name

_TIME_OR_INDEX = (
    r"(years?|yr|quarter|months?|weeks?|days?|dates?|hours?|minutes?|seconds?|time|datetime"
    r"|timestamp|index|unnamed|lags?|qtr|mth|wk|weekday|doy|dow|jahr|quartal|monat|datum|zeit)"
)
_SURELY_LABELS = re.compile(rf"{_TIME_OR_INDEX}(: \d+|_m?s| ?[(\[].*)?", re.IGNORECASE)
_PERHAPS_LABELS = re.compile(
    rf"(.*[\W_])?{_TIME_OR_INDEX}([\W_].*)?"
    r"|([tnkiq]|id|idx|no|nr|row|obs|step|sample|period|season|mon?|hr|sec)([\W_].*)?",
    re.IGNORECASE,
)
_ROW_NAMES = re.compile(r"(.*[\W_])?(id|idx)|no\.?|nr\.?|row|obs", re.IGNORECASE)
_LABEL = re.compile(r"[^\W\d_]{3}[\w ]*")
# Fewer rows than these are evenly spaced, or rise, too often by chance.
_FEWEST_COUNTED, _FEWEST_RISING = 3, 4
# The last quarter, weekday, month, hour, day, week or minute before the count starts again.
_CALENDAR_ENDS = {4, 6, 7, 11, 12, 23, 24, 28, 29, 30, 31, 52, 53, 59, 365, 366}
_YEARS = range(1600, 2200)
_FIRST_LOOK = 12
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


def _naturals(cells: Sequence[str]) -> list[int]:
    """The cells as integers if all are 0 or more, and otherwise nothing."""
    whole = all(re.fullmatch(r"[0-9]{1,18}(\.0+)?", cell) for cell in cells)
    return [int(cell.partition(".")[0]) for cell in cells] if whole else []


def could_be_index(cells: Sequence[str]) -> bool:
    """Whether the cells are distinct integers, as row numbers are after sorting or filtering."""
    return len(set(_naturals(cells))) == len(cells)


def _cycles(cells: Sequence[str]) -> bool:
    falls = [(a, b) for a, b in pairwise(_naturals(cells)) if b != a + 1]
    return bool(falls) and all(a in _CALENDAR_ENDS and b in (0, 1) for a, b in falls)


def looks_like_labels(cells: Sequence[str]) -> str | None:
    """What the cells of a column do that an index or a time would, as the end of a sentence."""
    if len(cells) < 2:
        return None
    if all(_LABEL.fullmatch(cell) for cell in cells):
        return "holds names"
    start = counts_from(cells)
    if start in (0, 1) or (start is not None and len(cells) >= _FEWEST_COUNTED):
        return f"counts the rows from {start}"
    enough, numbers = len(cells) >= _FEWEST_RISING, _numbers(cells)
    for verb, rising in (("rises", numbers), ("falls", _numbers(reversed(cells)))):
        steps = [b - a for a, b in pairwise(rising)]
        if enough and steps and max(steps) < 1.01 * min(steps):
            return f"{verb} in even steps, as a time does"
    if len(set(numbers)) == len(cells) >= _FEWEST_COUNTED and (
        enough or numbers[0] == 0 or all(int(x) in _YEARS for x in numbers)
    ):
        return "rises in every row, as a time does"
    if enough and _cycles(cells):
        return "counts round and round, as a calendar does"
    if enough and counts_from(map(str, sorted(_naturals(cells)))) in (0, 1):
        return "holds the numbers of the rows in another order"
    return None


def suspects(text: Callable[[int, int], str], height: int, width: int) -> dict[int, str]:
    """The columns that look like labels, and why. If all do, it is said of the first only."""
    # Among many short columns, some would rise by chance.
    telling = 4 * (width - 1) <= math.factorial(min(height, _FIRST_LOOK))
    found = {}
    for k in range(width if telling else 1):
        top = [text(row, k) for row in range(min(height, _FIRST_LOOK))]
        if (k == 0 or looks_like_labels(top)) and (
            finding := looks_like_labels([text(row, k) for row in range(height)])
        ):
            found[k] = finding
    return {0: found[0]} if len(found) == width else found


def holds_labels(heading: str, cells: Sequence[str], sure_of_heading: bool) -> str | None:
    """Why a column cannot be taken for values unless it is chosen, as the end of a sentence."""
    if all(map(is_date, cells)):
        return "holds dates or times"
    short = heading[:80]
    if (
        (sure_of_heading and _SURELY_LABELS.fullmatch(heading))
        or (_PERHAPS_LABELS.fullmatch(short) and (len(set(_numbers(cells))) > 1 or _cycles(cells)))
        or (_ROW_NAMES.fullmatch(short) and len(cells) > 1 and could_be_index(cells))
    ):
        return "is headed as a time or an index"
    if heading and sure_of_heading and all(map(is_name, cells)):
        return "holds names"
    return None


def _findings(found: Mapping[int, str]) -> str:
    said = [f"Column {k + 1} {found[k]}." for k in sorted(found)]
    if len(said) > _MOST_LISTED:
        said[_MOST_LISTED:] = [f"There are {len(said) - _MOST_LISTED} more like these."]
    return " ".join(said)


def warning_of(found: Mapping[int, str], columns: Iterable[int], headings: Sequence[str]) -> str:
    """That the columns `found` were read with the other `columns`. All count from 0."""
    options = options_for([k for k in columns if k not in found], headings)
    if len(found) > 1:
        return (
            f"{_findings(found)} They were read as values. If none of them holds values, "
            f"leave them out with {options}."
        )
    return (
        f"{_findings(found)[:-1]}, and was read as values. If it is an index or a time, "
        f"leave it out with {options}."
    )


def refusal_of(
    found: Mapping[int, str],
    suspected: Mapping[int, str],
    columns: Sequence[int],
    headings: Sequence[str],
    by_heading: bool = True,
    other_options: str = "",
) -> str:
    """That the columns `found` hold labels. The advice also leaves out the `suspected`."""
    if set(columns) - {*found, *suspected}:
        found = {**suspected, **found}
    options = options_for([k for k in columns if k not in found], headings if by_heading else ())
    return (
        f"{_findings(found)} {listing(headings, columns[-1] + 1)} "
        f"Choose those that hold values, such as {other_options}{options}."
    )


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
