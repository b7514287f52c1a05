"""Regions of stability in real symbols, from exactop and from QEPCAD B."""

from __future__ import annotations

import re
import subprocess
import time
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from fractions import Fraction
from random import Random
from typing import Any

import exactop as xo
from benchmarks.cases import Case
from benchmarks.measuring import Answer, Trial

_POINTS = 200
_CELLS_OF_MEMORY = 50_000_000
_SIGNS = {"<": [-1], "<=": [-1, 0], "=": [0], "!=": [-1, 1], ">=": [0, 1], ">": [1]}

Point = dict[str, Fraction]


@dataclass(frozen=True)
class OurRegion:
    """From the text of the polynomial to the printed region."""

    polynomial: str

    def __call__(self, _: Case) -> Trial:
        def work() -> Any:
            str(answer := xo.stable(self.polynomial, real=True))
            return answer.region

        def read(region: list[list[xo.Scalar]]) -> Answer:
            return _verdicts(
                self.polynomial,
                lambda at: any(all(x.substitute(at) > 0 for x in part) for part in region),
            )

        return Trial(work, read)


@dataclass(frozen=True)
class QepcadRegion:
    """It is handed the Schur–Cohn conditions, with one quantifier left, and times itself."""

    polynomial: str
    patience: float

    def __call__(self, _: Case) -> Trial:
        names = _names(self.polynomial)
        formula = _criterion(self.polynomial)
        script = f"[]\n({','.join(names)},x)\n{len(names)}\n(A x)[{formula}].\nfinish\n"
        command = ["qepcad", "-noecho", f"+N{_CELLS_OF_MEMORY}"]

        def work() -> str | None:
            try:
                return subprocess.check_output(
                    command, input=script, text=True, timeout=self.patience
                )
            except subprocess.TimeoutExpired:
                return None

        def read(output: str | None) -> Answer:
            if output is None:
                return {"stopped": True, "seconds": self.patience}
            found = re.search(r"free formula:(.*?)=====.*initialization: (\d+)", output, re.S)
            if found is None:
                raise RuntimeError(f"QEPCAD B gave no formula: {output[-300:]}")
            verdicts = _verdicts(self.polynomial, lambda at: _holds(found[1], at))
            return {"seconds": max(int(found[2]), 1) / 1000, **verdicts}

        return Trial(work, read, time.perf_counter)


def _names(polynomial: str) -> list[str]:
    return sorted(set(re.findall("[a-y]", polynomial)) - {"w"})


def _verdicts(polynomial: str, holds: Callable[[Point], bool]) -> Answer:
    """At seeded points on several scales. Round ones often lie on the boundary."""
    random, names = Random(0), _names(polynomial)
    scales = [(1, 4, 32, 16384)[k % 4] for k in range(_POINTS)]
    points = [{x: Fraction(random.randint(-24, 24), scale) for x in names} for scale in scales]
    return {"stable": [holds(point) for point in points]}


def _criterion(polynomial: str) -> str:
    """p(z, 1) and p(1, w) are stable, and a determinant is positive at each x = cos θ."""
    import sympy

    p, (z, w, x) = sympy.sympify(polynomial), sympy.symbols("z w x")
    slices = [*_minors(p.subs(w, 1), z, z), *_minors(p.subs(z, 1), w, z)]
    *_, determinant = sympy.Integer(1), *_minors(p, w, z)
    reach = sympy.degree(p, z) * sympy.degree(p, w)
    terms = (determinant.coeff(z, k) * sympy.chebyshevt(k, x) for k in range(1, reach + 1))
    in_cosine = determinant.coeff(z, 0) + 2 * sum(terms)
    on_circle = rf"[x < -1 \/ x > 1 \/ {_positive(in_cosine)}]"
    return r" /\ ".join([*map(_positive, slices), on_circle])


def _minors(p: Any, variable: Any, z: Any) -> Iterator[Any]:
    """Those of the Schur–Cohn matrix. The symbols are real, and z lies on the circle."""
    import sympy

    c = sympy.Poly(p, variable).all_coeffs()[::-1]
    size, bar = len(c) - 1, [each.subs(z, 1 / z) for each in c]

    def entry(i: int, j: int) -> Any:
        ks = range(min(i, j) + 1)
        total = sum(c[i - k] * bar[j - k] - bar[size - i + k] * c[size - j + k] for k in ks)
        return sympy.expand(total)

    matrix, reach = sympy.Matrix(size, size, entry), sympy.degree(p, z)
    for k in range(1, size + 1):
        minor = (matrix[:k, :k] * z**reach).expand().to_DM()
        yield sympy.expand(minor.domain.to_sympy(minor.det()) / z ** (k * reach))


def _positive(value: Any) -> str:
    whole = value.expand().together().as_numer_denom()[0].expand()
    return f"{whole} > 0".replace("**", "^").replace("*", " ")


def _holds(formula: str, point: Point) -> bool:
    """Each comparison, and then each innermost bracket, is replaced by T or F."""

    def compared(found: re.Match[str]) -> str:
        value = xo.scalar(re.sub(r"(?<=\w) (?=\w)", "*", found[1].strip()), real=True)
        return "FT"[value.substitute(point).sign() in _SIGNS[found[2]]]

    def joined(found: re.Match[str]) -> str:
        return "FT"[any("F" not in part for part in found[1].split(r"\/"))]

    text = re.sub(r"([-+^ a-z0-9]+)([<>!]?=|[<>]) 0", compared, formula.replace("/=", "!="))
    text = f"[{text.replace('TRUE', 'T').replace('FALSE', 'F')}]"
    while "[" in text:
        text = re.sub(r"\[([^][]*)\]", joined, text)
    return text == "T"
