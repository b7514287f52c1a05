"""The rows of an alignment as a display, with or without numbers."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from exactop.printing.tex.formulas import is_tall

# In em, for a number such as (2.10) and the space beside it.
ROOM_FOR_A_NUMBER = 3.2
_LINES_AN_ALIGNMENT = 300
# A longer equation may break across pages, and so has its number on its last line.
_LINES_A_SPLIT = 10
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


def displays(rows: Sequence[Row], labels: Labels | None) -> Iterator[str]:
    if len(rows) == 1:
        if labels is None or rows[0].name is None:
            yield f"\\[\n{rows[0].unaligned}\n\\]"
        else:
            yield _within("equation", f"{rows[0].unaligned} {labels.new(rows[0].name)}")
    elif labels is None:
        yield from (_within("align*", joined(run)) for run in pages(rows, _LINES_AN_ALIGNMENT))
    else:
        numbered = [row for equation in _equations(rows) for row in _numbered(equation, labels)]
        for run in pages(numbered, _LINES_AN_ALIGNMENT):
            yield _within("align", " \\\\\n".join(row.right for row in run))


def _equations(rows: Sequence[Row]) -> Iterator[Sequence[Row]]:
    starts = [k for k, row in enumerate(rows) if row.name is not None or not k]
    return (rows[a:b] for a, b in zip(starts, [*starts[1:], None], strict=True))


def _numbered(rows: Sequence[Row], labels: Labels) -> list[Row]:
    """One number for all these rows. Each result has its whole source on the right."""
    name = rows[0].name
    sources = [joined([row]) for row in rows]
    if len(rows) > 1 and sum(map(height, rows)) <= _LINES_A_SPLIT:
        sources = [_within("split", joined(rows))]
    ends = [r"\notag"] * (len(sources) - 1) + [r"\notag" if name is None else labels.new(name)]
    return [Row("", f"{source} {end}") for source, end in zip(sources, ends, strict=True)]


def _within(environment: str, body: str) -> str:
    return f"\\begin{{{environment}}}\n{body}\n\\end{{{environment}}}"


def as_formula(rows: Sequence[Row]) -> str:
    """For math mode."""
    return rows[0].unaligned if len(rows) == 1 else _within("aligned", joined(rows))


def joined(rows: Sequence[Row]) -> str:
    return " \\\\\n".join(f"{row.left} &{row.right}".lstrip() for row in rows)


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
