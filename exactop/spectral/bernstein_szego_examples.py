"""Seeded Bernstein–Szegő functionals whose moments are all rational."""

from __future__ import annotations

from math import prod
from random import Random

from flint import fmpq

from exactop.functional import Functional
from exactop.moments.table import Index, indices_up_to
from exactop.runtime.limits import check_level
from exactop.scalars.scalar import ONE, ZERO, Scalar

# Pairs (weight, pole): the k-th moment, for k ≥ 0, is the sum of weight·pole^k.
PartialFractions = list[tuple[Scalar, Scalar]]


def random_bernstein_szego(level: Index, seed: int = 0, real: bool = False) -> Functional:
    """The functional of 1/|p|² at this level, where p = g(z)·h(w)·k(zw) has exactly that degree.

    For a general p the moments are irrational. For this one each is a sum of geometric series.
    """
    (n, m), random = check_level(level), Random(seed)
    shared = min(n, m, 1)
    g, h, k = (
        _partial_fractions(degree, random, real) for degree in (n - shared, m - shared, shared)
    )
    return Functional.from_moments(
        {index: _moment(g, h, k, index) for index in indices_up_to((n, m))}
    )


def _partial_fractions(degree: int, random: Random, real: bool) -> PartialFractions:
    """Those of 1/|Π(1 - pole·z)|², by partial fractions."""
    scale = 2 * degree + 3
    steps = [k for k in range(-degree - 1, degree + 2) if k]
    poles = [
        Scalar.gaussian(fmpq(x, scale), fmpq(0 if real else random.choice(steps), scale))
        for x in random.sample(steps, degree)
    ]
    return [
        (
            a ** (degree - 1)
            / prod((a - b for b in poles if b is not a), start=ONE)
            / prod((1 - a * b.conjugate() for b in poles), start=ONE),
            a,
        )
        for a in poles
    ] or [(ONE, ZERO)]


def _at(fractions: PartialFractions, k: int) -> Scalar:
    value = sum((weight * pole ** abs(k) for weight, pole in fractions), ZERO)
    return value if k >= 0 else value.conjugate()


def _moment(g: PartialFractions, h: PartialFractions, k: PartialFractions, index: Index) -> Scalar:
    """Σ g[i-t]·h[j-t]·k[t] over all t."""
    i, j = index
    last = max(abs(i), abs(j))
    middle = sum((_at(g, i - t) * _at(h, j - t) * _at(k, t) for t in range(-last, last + 1)), ZERO)
    return middle + _tail(g, h, k, index, last + 1) + _tail(g, h, k, (-i, -j), last + 1).conjugate()


def _tail(
    g: PartialFractions, h: PartialFractions, k: PartialFractions, index: Index, first: int
) -> Scalar:
    """The sum over t ≥ first."""
    i, j = index
    return sum(
        (
            (x * y * a ** (first - i) * b ** (first - j)).conjugate()
            * (u * c**first / (1 - (a * b).conjugate() * c))
            for x, a in g
            for y, b in h
            for u, c in k
        ),
        ZERO,
    )
