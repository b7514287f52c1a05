"""The inputs: integer moments, the same for every contender."""

from __future__ import annotations

import csv
import json
import random
from dataclasses import dataclass
from pathlib import Path

EXAMPLES = Path(__file__).parent.parent / "examples"
_BRICK_LAGS = 32
_LEAST_SIDE = 220

Table = dict[tuple[int, int], tuple[int, int]]


@dataclass(frozen=True)
class Case:
    """The brick texture where it reaches; else the autocorrelation of a seeded 8-bit array."""

    n: int
    m: int
    complex: bool = False
    seeded: bool = False
    digits: int = 1
    """Make the moments this many times as long."""
    periodic: bool = False
    """The periodic autocorrelation of an n×m array, which is singular of rank nm."""

    def __str__(self) -> str:
        kind = " complex" * self.complex + f", digits ×{self.digits}" * (self.digits > 1)
        return f"({self.n},{self.m}){kind}" + ", singular" * self.periodic

    @property
    def level(self) -> tuple[int, int]:
        return self.n, self.m

    @property
    def block(self) -> int:
        return self.m + 1

    def moments(self) -> Table:
        """Real and imaginary parts, both of each conjugate pair."""
        if self.periodic:
            return _periodic_autocorrelation(self)
        is_brick = max(self.level) <= _BRICK_LAGS and not (self.complex or self.seeded)
        table = _brick() if is_brick else _autocorrelation(self, seed=0)
        # Each further autocorrelation fills in lower digits, and the sum stays positive definite.
        for seed in range(1, self.digits):
            low = _autocorrelation(self, seed)
            table = {
                key: ((table[key][0] << 28) + x, (table[key][1] << 28) + y)
                for key, (x, y) in low.items()
            }
        return {key: table[key] for key in self._lags()}

    def gram(self) -> list[list[int]]:
        """C[n,m] of real moments."""
        moments = self.moments()
        order = [(i, j) for i in range(self.n, -1, -1) for j in range(self.m, -1, -1)]
        return [[moments[k - i, l - j][0] for k, l in order] for i, j in order]

    def right_side(self) -> list[list[int]]:
        """The column 1, 2, 3, …."""
        return [[k + 1] for k in range((self.n + 1) * self.block)]

    def _lags(self) -> list[tuple[int, int]]:
        return [(i, j) for i in range(-self.n, self.n + 1) for j in range(-self.m, self.m + 1)]


def _brick() -> Table:
    with (EXAMPLES / "brick_32x32.csv").open(newline="") as file:
        rows = [[int(cell) for cell in row] for row in list(csv.reader(file))[1:]]
    return {(s * i, s * j): (value, 0) for i, j, value in rows for s in (1, -1)}


def _autocorrelation(case: Case, seed: int) -> Table:
    """About as many entries as make c[0,0] the length of the brick's, and twice the level."""
    import numpy as np

    rows = max(2 * case.n + 2, _LEAST_SIDE * _LEAST_SIDE // max(2 * case.m + 2, _LEAST_SIDE))
    columns = max(2 * case.m + 2, _LEAST_SIDE * _LEAST_SIDE // rows)
    real, imaginary = np.random.default_rng(seed).integers(-128, 128, (2, rows, columns))
    spectrum = np.fft.fft2(real + 1j * case.complex * imaginary, (2 * rows, 2 * columns))
    # The sums are under 2^32, so the transform's error is far below 1/2.
    sums = np.fft.ifft2(abs(spectrum) ** 2)
    return {key: (round(sums[key].real), round(sums[key].imag)) for key in case._lags()}


def _periodic_autocorrelation(case: Case) -> Table:
    import numpy as np

    image = np.random.default_rng(0).integers(0, 256, case.level)
    return {key: (int((np.roll(image, key, (0, 1)) * image).sum()), 0) for key in case._lags()}


def generic_parameters(size: int) -> str:
    """A JSON file of small seeded parameters, none of them zero, for the level (size, size)."""
    rng = random.Random(size)
    lags = ((i, j) for j in range(size + 1) for i in range(-size if j else 1, size + 1))
    values = {f"{i},{j}": f"{rng.choice((-1, 1)) * rng.randint(1, 9)}/400" for i, j in lags}
    return json.dumps({"parameters": {"0,0": "1", **values}})


def filter_near_the_edge(degree: int, excess: float = 1e-9) -> str:
    """A seeded polynomial for `stable`, of 17-digit coefficients and this degree in z and in w.

    Its constant term passes the least that makes it stable by the relative `excess`.
    """
    import numpy as np
    from scipy.optimize import brentq, minimize_scalar

    a = np.random.default_rng(degree).standard_normal((degree + 1, degree + 1))

    def nearest_root(constant: float, angle: float) -> float:
        in_w = np.exp(1j * angle * np.arange(degree + 1)) @ a
        in_w[0] += constant - a[0, 0]
        return float(abs(np.roots(in_w[::-1])).min() - 1)

    def depth(angle: float) -> float:
        return -float(brentq(nearest_root, 0.01, 20 * degree, args=(angle,)))

    angles, step = np.linspace(0, np.pi, 10 * degree, retstep=True)
    worst = min(angles, key=depth)
    found = minimize_scalar(depth, bounds=(worst - step, worst + step), options={"xatol": 1e-10})
    a[0, 0] = -found.fun * (1 + excess)
    return " + ".join(f"({c:.17g})*z^{i}*w^{j}" for (i, j), c in np.ndenumerate(a))
