"""The kinds of row, and the Markdown table that they make."""

from __future__ import annotations

import math
import shutil
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from typing import Protocol

from benchmarks import ours
from benchmarks.cases import Case
from benchmarks.commands import Invocation
from benchmarks.measuring import Contender, Measurement, check_agreement, measure


class Row(Protocol):
    @property
    def header(self) -> tuple[str, ...]: ...

    def cells(self) -> tuple[str, ...]: ...


@dataclass(frozen=True)
class Rival:
    """It is left out if it needs a `program` that is not on the path."""

    name: str
    contender: Contender
    program: str | None = None


@dataclass(frozen=True)
class Race:
    """exactop and a rival on one case. The case is put for `{}` in the name of the work."""

    work: str
    contender: Contender
    case: Case
    rival: Rival | None = None

    header = ("Work", "exactop", "MB", "Against", "Its time", "Its MB", "Ratio")

    def cells(self) -> tuple[str, ...]:
        mine = measure(self.contender, self.case)
        start = self.work.format(self.case), *_cost(mine)
        if not self.rival:
            return *start, "", "", "", ""
        if self.rival.program and not shutil.which(self.rival.program):
            return *start, self.rival.name, "not run", "", ""
        theirs = measure(self.rival.contender, self.case)
        if theirs.answer.get("stopped"):
            return *start, self.rival.name, f"did not finish in {_cost(theirs)[0]}", "", ""
        check_agreement(mine, theirs)
        return *start, self.rival.name, *_cost(theirs), f"{_figure(theirs.seconds / mine.seconds)}×"


@dataclass(frozen=True)
class Growth:
    case: Case

    header = ("Φ at", "Order of C", "Time", "Peak MB", "MB of answer")

    def cells(self) -> tuple[str, ...]:
        mine, order = measure(ours.polynomials, self.case), (self.case.n + 1) * self.case.block
        return str(self.case), str(order), *_cost(mine), _figure(mine.answer["bytes"] / 1e6)


@dataclass(frozen=True)
class Command:
    """What follows `exactop` on a command line, and a few words on its input."""

    line: str
    about: str = ""
    status: int = 0
    made_input: Callable[[], str] = str

    header = ("`exactop …`", "Input", "Time")

    def cells(self) -> tuple[str, ...]:
        mine = measure(Invocation(self.line, self.status, self.made_input), Case(0, 0))
        return f"`{self.line}`".replace("|", r"\|"), self.about, _cost(mine)[0]


def markdown(rows: Sequence[Row]) -> Iterator[str]:
    """A table, line by line as it is measured. What a race shares with the one above is blank."""
    yield _line(rows[0].header)
    yield _line(("---",) * len(rows[0].header))
    for above, row in zip((None, *rows), rows, strict=False):
        cells = list(row.cells())
        if isinstance(above, Race) and isinstance(row, Race) and above.case == row.case:
            if above.contender == row.contender:
                cells[:3] = "", "", ""
            elif row.rival and above.rival == row.rival:
                cells[3:6] = "the same", "", ""
        yield _line(cells)


def _line(cells: Sequence[str]) -> str:
    return f"| {' | '.join(cells)} |"


def _figure(value: float) -> str:
    """Two significant digits, or all those before the point."""
    return f"{value:,.{max(0, 1 - math.floor(math.log10(value)))}f}"


def _cost(measurement: Measurement) -> tuple[str, str]:
    seconds = measurement.seconds
    shown = f"{_figure(seconds)} s" if seconds >= 0.1 else f"{_figure(1000 * seconds)} ms"
    return shown, f"{measurement.megabytes:.0f}"
