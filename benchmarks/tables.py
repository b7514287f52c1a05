"""What is timed, and beside what. Each group of rows is one table of docs/performance.md."""

from __future__ import annotations

from functools import partial

from benchmarks import cases, digits, ours, peers
from benchmarks.cases import Case
from benchmarks.measuring import Contender
from benchmarks.rows import Command, Growth, Race, Rival, Row
from benchmarks.stable_regions import OurRegion, QepcadRegion

_SOLVE = Rival("FLINT `solve`", peers.flint_solve)
_FFLU = Rival("FLINT `fflu`", peers.flint_fflu)
_ARB = Rival("Arb `solve`, 128 bits", digits.arb_solve)


def _phi(n: int, m: int, rival: Rival = _SOLVE) -> Race:
    return Race("Φ {}", ours.polynomials, Case(n, m), rival)


def _digits(contender: Contender, size: int, rival: Rival | None = _ARB) -> Race:
    return Race(f"`{contender.__name__}` {{}}, 15 digits", contender, Case(size, size), rival)


def _region(n: int, m: int, polynomial: str, patience: int = 60) -> Race:
    rival = Rival("QEPCAD B", QepcadRegion(polynomial, patience), program="qepcad")
    return Race(f"{{}} `{polynomial}`", OurRegion(polynomial), Case(n, m), rival)


GROUPS: dict[str, tuple[Row, ...]] = {
    "polynomials": (
        _phi(6, 6),
        _phi(6, 6, Rival("SymPy `LDLdecomposition`", peers.sympy_ldl)),
        _phi(12, 12),
        _phi(12, 12, Rival("PARI `matsolve`", peers.pari_matsolve, program="gp")),
        _phi(16, 16),
        _phi(24, 24),
        _phi(128, 3),
        _phi(1000, 0),
    ),
    "questions": (
        Race("Positivity {}", ours.positivity, Case(16, 16), _FFLU),
        Race("Positivity {}", ours.positivity, Case(32, 32)),
        Race(
            "Rank and witness {}",
            ours.positivity,
            Case(16, 16, periodic=True),
            Rival("FLINT `nullspace`", peers.flint_nullspace),
        ),
        Race(
            "`MatrixPolynomials.solve` {}, one column",
            ours.one_column,
            Case(12, 12),
            Rival("FLINT `solve`", peers.flint_one_column),
        ),
        Race(
            "All parameters {}",
            ours.parameters,
            Case(12, 12),
            Rival("one `fflu` for each m", peers.flint_fflu_for_each_m),
        ),
        Race("`spectral_moments` of the exact model {}, 8 digits", ours.spectrum, Case(8, 8)),
        Race(
            "Pivots {}, two processes",
            ours.pivots_on_two_processes,
            Case(20, 20, digits=2),
            Rival("one process", ours.pivots_by_the_wall),
        ),
    ),
    "digits": (
        _digits(digits.polynomials, 32),
        _digits(digits.parameters, 32),
        _digits(digits.coefficients, 32),
        _digits(digits.polynomials, 64, None),
    ),
    "stability": (
        _region(1, 1, "1-a*z-b*w-c*z*w"),
        _region(2, 2, "1+a*z+a*w+k*z*w+z^2/4+w^2/4"),
        _region(2, 2, "(1-z/2)^2*(1-w/2)^2+a*z*w+b*z^2*w^2"),
        _region(2, 2, "12+3*z-2*w+a*z*w+z^2+2*w^2-z^2*w+z*w^2+b*z^2*w^2", patience=20),
        _region(4, 4, "40+(1+z-z^2+w+z*w-w^2)^2+k*z*w+k*z^4*w^4"),
        _region(10, 0, "(1+z/2)^10+k*z^3"),
    ),
    "growth": (
        Growth(Case(8, 24)),
        Growth(Case(24, 8)),
        Growth(Case(12, 12, digits=10)),
        Growth(Case(16, 16, complex=True)),
        Growth(Case(32, 32)),
    ),
    "commands": (
        Command("check examples/complex_2x3.json"),
        Command("polynomials examples/brick_32x32.csv --level 16,16 --format json"),
        Command("derive --level 1,1"),
        Command("derive --level 2,1"),
        Command("derive --level 2,2"),
        Command("derive --level 2,2 --moments"),
        Command("prove --only 3.14-3.38 --only 3.40-3.55 --only 'Section 4'"),
        Command("prove", "the whole catalogue", 3),
        Command("verify"),
        Command("verify --level 1,2"),
        Command("stable '300+(1+z-z^2+w+z*w-w^2)^4+z^8*w^8'"),
        Command("stable '2-z^8*w*(3+4*I)/5-z^3*w^8*(5+12*I)/13'", "a zero on the torus", 1),
        Command(
            "stable POLYNOMIAL",
            "degree (20,20), 17 digits, near the edge",
            made_input=partial(cases.filter_near_the_edge, 20),
        ),
        Command("factor 'Abs(40+(1+I*z-w+z*w)^2*(1+z^2*w^2))^2'"),
        Command(
            "moments - --digits 30",
            "generic parameters at (8,8)",
            made_input=partial(cases.generic_parameters, 8),
        ),
        Command(
            "moments - --digits 30",
            "generic parameters at (16,16)",
            made_input=partial(cases.generic_parameters, 16),
        ),
        Command("report examples/complex_2x3.json --format latex"),
        Command("report examples/parameters_2x2.json --format latex", "rounded for its length"),
        Command("report examples/brick_32x32.csv --level 8,8", "rounded for its length"),
        Command(
            "check --formula 0 --level 1,0 --set 'c[0,0]=1' --set 'c[1,0]=(a+b+c)^43'", "refused", 2
        ),
    ),
}
