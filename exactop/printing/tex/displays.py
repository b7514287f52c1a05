"""The rows of an alignment as a display, with or without numbers."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from itertools import pairwise
from math import ceil, inf
from typing import NamedTuple

from exactop.printing.tex.formulas import is_tall
from exactop.printing.tex.widths import width

# In em, for a number such as (2.10) and the space beside it.
ROOM_FOR_A_NUMBER = 3.2
ROOM_FOR_A_COMMA = 0.3
_BETWEEN_EQUATIONS = 2.0
_MOST_IN_A_LINE = 4
_LINES_AN_ALIGNMENT = 300
# A longer equation may break across pages, and so has its number on its last line.
_LINES_KEPT_TOGETHER = 10
_LONGEST_NAME = 24


class Row(NamedTuple):
    """The sides of an alignment's `&`. Only the first row of an equation has a `name`."""

    left: str
    right: str
    name: str | None = None

    @property
    def unaligned(self) -> str:
        return f"{self.left} {self.right}".strip()


class Labels:
    r"""The keys of \label in one output: the prefix, and the left side's name or else a count."""

    def __init__(self, prefix: str) -> None:
        self._prefix = prefix
        self._taken: set[str] = set()
        self._counts: dict[str, int] = {}

    def new(self, name: str) -> str:
        stem = "-".join(re.findall("[A-Za-z0-9]+", name))[:_LONGEST_NAME]
        key = stem
        while not key or key in self._taken:
            count = self._counts[stem] = self._counts.get(stem, bool(stem)) + 1
            key = f"{stem}:{count}" if stem else str(count)
        self._taken.add(key)
        return rf"\label{{{self._prefix}:{key}}}"


def punctuated(rows: Sequence[Row], ending: str) -> list[Row]:
    """With a comma between the equations, and `ending` after the last."""
    marks = ["," * (row.name is not None) for row in rows[1:]] + [ending]
    return [row._replace(right=row.right + mark) for row, mark in zip(rows, marks, strict=False)]


def packed(rows: Sequence[Row], room: float) -> list[Row]:
    """Short equations share a line: in columns if all are short, and otherwise as they come."""
    equations = list(_equations(rows))
    if len(equations) < 2:
        return list(rows)
    widths = [_width_if_short(equation, room) for equation in equations]
    if len(rows) <= _MOST_IN_A_LINE and sum(widths) - _BETWEEN_EQUATIONS <= room:
        return [_side_by_side(rows)]
    if max(widths) < inf:
        for count in range(_MOST_IN_A_LINE, 1, -1):
            lines_needed = ceil(len(rows) / count)
            is_even = ceil(len(rows) / lines_needed) == count
            if is_even and _width_in_columns(rows, count) <= room:
                return _in_columns(rows, count)
    return _as_they_come(equations, widths, room - max(width(row.left) for row in rows))


def _as_they_come(equations: list[Sequence[Row]], widths: list[float], room: float) -> list[Row]:
    """Definitions share a line with definitions only, and a matrix with nothing."""
    lines: list[list[Row]] = []
    used = inf
    for equation, needed in zip(equations, widths, strict=True):
        first = equation[0]
        needed = inf if r"\begin" in first.right else needed
        if (
            used + needed <= room
            and len(lines[-1]) < _MOST_IN_A_LINE
            and bool(lines[-1][0].name) == bool(first.name)
        ):
            lines[-1].append(first)
            used += needed
        else:
            lines += [[row] for row in equation]
            used = needed - _BETWEEN_EQUATIONS - width(first.left)
    return [_side_by_side(line) for line in lines]


def _width_if_short(equation: Sequence[Row], room: float) -> float:
    """With the space that parts it from the one before."""
    if len(equation) > 1 or equation[0].name is None:
        return inf
    needed = width(equation[0].left) + width(equation[0].right)
    return needed + _BETWEEN_EQUATIONS if needed <= room / 2 else inf


def _side_by_side(rows: Sequence[Row]) -> Row:
    rest = "".join(rf" \qquad {row.unaligned}" for row in rows[1:])
    return rows[0]._replace(right=rows[0].right + rest)


def _width_in_columns(rows: Sequence[Row], count: int) -> float:
    return _BETWEEN_EQUATIONS * (count - 1) + sum(
        max(width(row.left) for row in column) + max(width(row.right) for row in column)
        for column in (rows[k::count] for k in range(min(count, len(rows))))
    )


def _in_columns(rows: Sequence[Row], count: int) -> list[Row]:
    return [
        rows[k]._replace(
            right=" & ".join([rows[k].right, *(joined([row]) for row in rows[k + 1 : k + count])])
        )
        for k in range(0, len(rows), count)
    ]


def displays(rows: Sequence[Row], labels: Labels | None) -> Iterator[str]:
    if len(rows) == 1:
        if labels is None or rows[0].name is None:
            yield f"\\[\n{rows[0].unaligned}\n\\]"
        else:
            yield _within("equation", f"{rows[0].unaligned} {labels.new(rows[0].name)}")
    else:
        units = [unit for equation in _equations(rows) for unit in _units(equation, labels)]
        for run in pages(units, _LINES_AN_ALIGNMENT):
            yield _within("align" if labels else "align*", _stacked([row.right for row in run]))


def _equations(rows: Sequence[Row]) -> Iterator[Sequence[Row]]:
    starts = [k for k, row in enumerate(rows) if row.name is not None or not k]
    return (rows[a:b] for a, b in zip(starts, [*starts[1:], None], strict=True))


def _units(rows: Sequence[Row], labels: Labels | None) -> list[Row]:
    """An equation, cut where a page may end. Each result has its whole source on the right."""
    name = rows[0].name
    sources = [joined([row]) for row in rows]
    if len(rows) > 1 and sum(map(height, rows)) <= _LINES_KEPT_TOGETHER:
        sources = [_within("split", joined(rows)) if labels else _stacked(sources, "*")]
    if labels:
        last = r"\notag" if name is None else labels.new(name)
        sources = [*(rf"{source} \notag" for source in sources[:-1]), f"{sources[-1]} {last}"]
    return [Row("", source) for source in sources]


def _within(environment: str, body: str) -> str:
    return f"\\begin{{{environment}}}\n{body}\n\\end{{{environment}}}"


def as_formula(rows: Sequence[Row]) -> str:
    """For math mode."""
    return rows[0].unaligned if len(rows) == 1 else _within("aligned", joined(rows))


def joined(rows: Sequence[Row]) -> str:
    return _stacked([f"{row.left} &{row.right}".lstrip() for row in rows])


def _stacked(lines: Sequence[str], star: str = "") -> str:
    """TeX would let two tall lines nearly touch."""
    ends = [f" \\\\{star}{'[3pt]' * (is_tall(a) and is_tall(b))}\n" for a, b in pairwise(lines)]
    return "".join(line + end for line, end in zip(lines, [*ends, ""], strict=False))


def height(row: Row) -> int:
    """Roughly, in lines."""
    return sum(1 + is_tall(line) for line in row.right.split("\\\\"))


def pages(rows: Sequence[Row], most_lines: int) -> Iterator[list[Row]]:
    """The rows in runs that TeX can hold in memory, or set on one page."""
    run: list[Row] = []
    used = 0
    for row in rows:
        if run and used + height(row) > most_lines:
            yield run
            run, used = [], 0
        run.append(row)
        used += height(row)
    if run:
        yield run
