"""What the parameters of every level are made of, from one Levinson run for each m.

Write t[n,m] for the monic orthogonal polynomial that starts at the corner z^n w^m.
"""

from dataclasses import dataclass, replace
from functools import partial

import numpy as np
from flint import fmpq, fmpz

from exactop.runtime import jobs
from exactop.toeplitz import levinson_fraction_free
from exactop.toeplitz.integer_moments import IntegerMoments
from exactop.toeplitz.levinson_modular import steps
from exactop.toeplitz.modular.lucky_primes import LuckyPrimes
from exactop.toeplitz.modular.residues import Moduli, ResidueArray

Gaussian = tuple[fmpq, fmpq]
_GaussianInteger = tuple[fmpz, fmpz]
_ZERO = fmpq(0), fmpq(0)


@dataclass(frozen=True)
class Corner:
    """The rational ingredients of the parameters at (n, m). The last two need n, m ≥ 1."""

    norm: fmpq
    """⟨t[n,m], t[n,m]⟩."""
    constant: Gaussian
    """The constant coefficient of t[n,m]."""
    cross: Gaussian = _ZERO
    """⟨z^n, w^m⟩, each less its projection on level (n-1, m-1)."""
    overlap: Gaussian = _ZERO
    """⟨w t[n,m-1], the reverse of t[n-1,m]⟩."""


@dataclass(frozen=True)
class _StepMinors:
    """One step of one run, in integers."""

    determinant: fmpz
    cross: _GaussianInteger
    """Towards the next m; times the determinant of the step before."""
    constant: _GaussianInteger
    leading: list[_GaussianInteger]
    """The coefficients of z^n w^j in t. The last is the scale of `constant` and `overlaps` too."""
    overlaps: list[_GaussianInteger]
    """⟨t, w^j/z⟩."""

    @property
    def scale(self) -> fmpz:
        return self.leading[-1][0]


def corners(moments: IntegerMoments) -> dict[tuple[int, int], Corner]:
    """The corner of every level. The moments must be positive definite."""
    if moments.m > moments.n:
        return {
            (n, m): replace(corner, cross=(corner.cross[0], -corner.cross[1]))
            for (m, n), corner in corners(moments.swapped()).items()
        }
    runs = jobs.run(partial(_run, moments), range(moments.m + 1), "Levels")
    return {(n, m): _corner(runs, n, m) for m in range(moments.m + 1) for n in range(moments.n + 1)}


def _corner(runs: list[list[_StepMinors]], n: int, m: int) -> Corner:
    here = runs[m][n]
    corner = Corner(fmpq(here.determinant, here.scale), _over(here.constant, here.scale))
    if n == 0 or m == 0:
        return corner
    below, left = runs[m - 1][n], runs[m][n - 1]
    pairs = list(zip(below.leading, left.overlaps[-2::-1], strict=True))
    real = sum((a * c - b * d for (a, b), (c, d) in pairs), fmpz(0))
    imag = sum((a * d + b * c for (a, b), (c, d) in pairs), fmpz(0))
    return replace(
        corner,
        cross=_over(below.cross, runs[m - 1][n - 1].determinant),
        overlap=_over((real, imag), below.scale * left.scale),
    )


def _over(pair: _GaussianInteger, denominator: fmpz) -> Gaussian:
    return fmpq(pair[0], denominator), fmpq(pair[1], denominator)


def _run(moments: IntegerMoments, m: int) -> list[_StepMinors]:
    """Levels (0, m) to (n, m), on a table one column wider for the sake of `cross`."""
    wider = IntegerMoments.build(
        (moments.n, m + 1), lambda i, j: moments.moment(i, j) if abs(j) <= moments.m else (0, 0)
    )
    numbers = LuckyPrimes(_routine, wider).integers(_minor_bits(moments, m))
    count = len(numbers) // len(wider.parts)
    pairs = list(zip(numbers[:count], numbers[count:] or [fmpz(0)] * count, strict=True))
    width = 2 * m + 5
    return [
        _StepMinors(step[0][0], step[1], step[2], step[3 : m + 4], step[m + 4 :])
        for step in (pairs[start : start + width] for start in range(0, count, width))
    ]


def _minor_bits(moments: IntegerMoments, m: int) -> int:
    """A bound on the numbers of `_StepMinors`, for positive definite moments.

    Each is a minor on two sets of monomials, so at most the mean of their Gram determinants. Such a
    determinant is a product of squared distances, each from a monomial to those before it. Each is
    at most c[0,0], and at most the norm of t[k,l] if the set has all of level (k,l) ending there.
    The sets here are levels, with at most one monomial added and one taken from an edge, which
    spoils l + 1 such places at most.
    """
    n, (c00, _) = moments.n, moments.moment(0, 0)
    k, l = min(n, 2), min(m, 2)
    *_, before, last = 1, *levinson_fraction_free.leading_minors(moments.restricted(k, l))
    inner = max(0, (n + 1 - k) * (m + 1 - l) - (l + 1))
    bound = fmpz(c00) ** ((n + 1) * (m + 1) - inner) * (last // before + 1) ** inner
    return bound.bit_length()


def _routine(grid: ResidueArray, moduli: Moduli) -> tuple[ResidueArray, ResidueArray]:
    """The fields of `_StepMinors`, step after step. What lies past the last level is not used."""
    n, block = grid.shape[2] // 2, grid.shape[3] // 2
    i, j = np.divmod(np.arange((n + 1) * block), block)
    towards_next_m = grid[:, :, n - i, 2 * block - j]
    values, met = [], []
    for step in steps(grid[..., 1:-1], moduli):
        top = step.triangle.monic(moduli, slice(-1, None))[:, :, 0]
        lowest = step.polynomials[:, :, 0]
        overlaps = step.overlap if n else np.zeros_like(step.polynomials)
        fields = [
            np.ones_like(top[..., :1]),
            np.einsum("pst,pst->ps", lowest, towards_next_m[..., : lowest.shape[2]])[..., None],
            np.einsum("psj,psj->ps", top, step.polynomials[..., 0])[..., None],
            top,
            np.einsum("psjl,psj->psl", overlaps, top),
        ]
        values.append(np.concatenate(fields, axis=2))
        met.append(step.triangle.pivots)
    pivots = np.concatenate(met)
    minors = moduli.running_products(np.concatenate([np.ones_like(pivots[:1]), pivots]))
    # Each field is a quotient of minors; these are the orders of the denominators.
    orders = block * np.arange(n + 1)[:, None] + [block, 0, *[block - 1] * (2 * block + 1)]
    quotients = moduli.reduce(np.concatenate(values, axis=2).transpose(1, 2, 0).copy())
    scaled = moduli.times(quotients, minors[orders.ravel()])
    return moduli.parts(scaled).reshape(-1, len(grid)), pivots
