"""What is compared with what, and the target for each."""

from __future__ import annotations

import math
import shutil
from collections.abc import Iterator
from dataclasses import dataclass

from benchmarks import digits, ours, peers
from benchmarks.cases import Case
from benchmarks.measuring import Contender, Measurement, check_agreement, measure

_NAMES: dict[Contender, str] = {
    peers.flint_fflu: "FLINT `fflu`",
    peers.flint_solve: "FLINT `solve`",
    peers.flint_fflu_for_each_m: "one `fflu` for each m",
    peers.sympy_ldl: "SymPy `LDLdecomposition`",
    peers.domain_matrix_solve: "`DomainMatrix.solve_den`",
    peers.domain_matrix_minors: "`DomainMatrix.det`",
    peers.pari_matsolve: "PARI `matsolve`",
    peers.pari_qfgaussred: "PARI `qfgaussred`",
    digits.arb_solve: "Arb `solve`, 128 bits",
    ours.polynomials: "computing real Φ",
    ours.polynomials_by_the_wall: "one process",
    ours.importing_sympy: "`import sympy`",
}
_NEED_GP = (peers.pari_matsolve, peers.pari_qfgaussred)


@dataclass(frozen=True)
class Race:
    """We should be `target` times as fast as the fastest of `rivals`."""

    work: str
    contender: Contender
    case: Case
    rivals: tuple[Contender, ...]
    target: float | None
    rival_case: Case | None = None
    same_answer: bool = True
    cap: float | None = None

    header = ("Work", "exactop", "MB", "Against", "Its time", "Its MB", "Ratio", "Target", "Met")

    def cells(self) -> tuple[str, ...]:
        mine, work = measure(self.contender, self.case), self.work.format(self.case)
        start = work, _seconds(mine), _megabytes(mine)
        results = {
            rival: measure(rival, self.rival_case or self.case, self.cap)
            for rival in self.rivals
            if rival not in _NEED_GP or shutil.which("gp")
        }
        if not results:
            return *start, "not run" if self.rivals else "", "", "", "", "", ""
        for theirs in results.values():
            if self.same_answer and theirs.finished:
                check_agreement(mine, theirs)
        rival, theirs = min(results.items(), key=lambda pair: pair[1].seconds)
        ratio = theirs.seconds / mine.seconds
        shown = f"{'' if theirs.finished else '> '}{_figure(ratio)}×"
        return *start, _NAMES[rival], _seconds(theirs), _megabytes(theirs), shown, *self._met(ratio)

    def _met(self, ratio: float) -> tuple[str, str]:
        if self.target is None:
            return "", ""
        return f"{self.target:.3g}×", "yes" if ratio >= self.target else "**no**"


@dataclass(frozen=True)
class Growth:
    case: Case

    header = ("Φ with pivots at", "Order of C", "Time", "Peak MB", "MB of answer")

    def cells(self) -> tuple[str, ...]:
        mine, order = measure(ours.polynomials, self.case), (self.case.n + 1) * self.case.block
        size = _figure(mine.answer["bytes"] / 1e6)
        return str(self.case), str(order), _seconds(mine), _megabytes(mine), size


def _phi(n: int, m: int, rival: Contender, target: float | None) -> Race:
    return Race("Φ {}", ours.polynomials, Case(n, m), (rival,), target)


def _against_the_fastest(n: int, m: int) -> Race:
    rivals = peers.flint_solve, peers.pari_matsolve, peers.domain_matrix_solve
    return Race("Φ {}, fastest peer", ours.polynomials, Case(n, m), rivals, 1 / 1.5)


def _complex_against_real(n: int, m: int) -> Race:
    case, real = Case(n, m, complex=True), Case(n, m, seeded=True)
    return Race("Φ {}", ours.polynomials, case, (ours.polynomials,), 1 / 4, real, same_answer=False)


def _symbolic(work: str, contender: Contender) -> Race:
    return Race(work, contender, Case(1, 3), (peers.domain_matrix_minors,), 100, cap=150)


def _digits(contender: Contender, target: float) -> Race:
    work = f"`{contender.__name__}` {{}}, 15 digits"
    return Race(work, contender, Case(32, 32), (digits.arb_solve,), target)


_USUAL = Case(16, 16)
ROWS: dict[str, tuple[Race, ...] | tuple[Growth, ...]] = {
    "default": (
        _phi(16, 16, peers.flint_fflu, 30),
        _phi(16, 16, peers.flint_solve, 2),
        Race("Positivity {}", ours.positivity, _USUAL, (peers.flint_fflu,), 150),
        _phi(6, 6, peers.sympy_ldl, 100),
    ),
    "pari": (_phi(16, 16, peers.pari_matsolve, 10), _phi(8, 8, peers.pari_qfgaussred, None)),
    "large": (
        _phi(24, 24, peers.flint_solve, 5),
        Race("Positivity {}", ours.positivity, Case(32, 32), (), None),
    ),
    "long": (_phi(128, 3, peers.flint_solve, 3), _phi(1000, 0, peers.flint_solve, 3)),
    "wide": (_phi(3, 128, peers.flint_solve, 3),),
    "small": tuple(
        _against_the_fastest(*level)
        for level in ((3, 3), (4, 4), (5, 5), (6, 6), (8, 8), (12, 3), (3, 12))
    ),
    "parameters": (
        Race(
            "All parameters {}", ours.parameters, Case(12, 12), (peers.flint_fflu_for_each_m,), 15
        ),
    ),
    "digits": (
        _digits(digits.polynomials, 5),
        _digits(digits.parameters, 2),
        _digits(digits.coefficients, 3),
        Race("`polynomials` {}, 15 digits", digits.polynomials, Case(64, 64), (), None),
    ),
    "complex": (_complex_against_real(4, 4), _complex_against_real(16, 16)),
    "symbolic": (
        _symbolic("Generic û{}, expanded", ours.uhat_by_minors),
        _symbolic("Generic û{}, by `derive`", ours.derived_uhat),
    ),
    "start": (
        Race(
            "`exactop check`, whole process",
            ours.check_command,
            Case(2, 3),
            (ours.importing_sympy,),
            1,
            same_answer=False,
        ),
    ),
    "json": (
        Race(
            "Φ {} as JSON",
            ours.json_of_polynomials,
            _USUAL,
            (ours.polynomials,),
            1 / 2,
            same_answer=False,
        ),
    ),
    "jobs": (
        Race(
            "Φ {}, two processes",
            ours.polynomials_on_two_processes,
            Case(24, 24),
            (ours.polynomials_by_the_wall,),
            1.6,
        ),
    ),
    "growth": (
        *(Growth(Case(k, k)) for k in (4, 8, 16, 24, 32)),
        *(Growth(Case(n, 8)) for n in (24, 80)),
        *(Growth(Case(8, m)) for m in (24, 80)),
        *(Growth(Case(8, 8, digits=times)) for times in (3, 10)),
        Growth(Case(16, 16, digits=10)),
    ),
}


def markdown(rows: list[Race] | list[Growth]) -> Iterator[str]:
    """A table, line by line as it is measured."""
    if not rows:
        return
    yield _line(rows[0].header)
    yield _line(("---",) * len(rows[0].header))
    for row in rows:
        yield _line(row.cells())


def _line(cells: tuple[str, ...]) -> str:
    return f"| {' | '.join(cells)} |"


def _figure(value: float) -> str:
    """Two significant digits, or all those before the point."""
    return f"{value:,.{max(0, 1 - math.floor(math.log10(value)))}f}"


def _seconds(measurement: Measurement) -> str:
    seconds = measurement.seconds
    shown = f"{_figure(seconds)} s" if seconds >= 0.1 else f"{_figure(1000 * seconds)} ms"
    return shown if measurement.finished else f"stopped at {shown}"


def _megabytes(measurement: Measurement) -> str:
    return "" if measurement.megabytes is None else f"{measurement.megabytes:.0f}"
