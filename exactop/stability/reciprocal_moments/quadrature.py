"""The moments of 1/f on the torus, with rigorous error bounds.

The integral over w comes from `reciprocal`. That over z = exp(iθ) needs a bound on 1/f for complex
θ. With M = Σ k²|f[k,l]|, two facts about f > 0 give it:

    √f changes with real θ no faster than √(M/2), and
    Re f(θ + iy) ≥ f(θ) - 0.78 M y² while n|y| ≤ 1.

An arc of radius d is cut so short that f exceeds the bound 16 M d² at the centre. Then f is above
2/3 of that bound on the arc, and Re f above 1/5 of it within 2d of the centre, in θ and in y.
"""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass
from itertools import product
from math import ceil

from flint import acb, arb, fmpq

from exactop.errors import TooLargeError
from exactop.runtime.progress import track
from exactop.stability.ball_polynomials import BallTable, circle_point
from exactop.stability.graeffe import reciprocal
from exactop.stability.stability_test.subdivision import Arc, Subdivision

MOST_ARCS = 20_000
MOST_NODES = 2_000_000
_SAFETY_FACTOR = fmpq(16)


@dataclass(frozen=True)
class QuadratureRule:
    count: int
    nodes: Iterable[tuple[acb, arb]]
    error: arb


def arcs_needed(f: BallTable) -> int:
    """An estimate, and a measure of the work."""
    return Subdivision(f, _SAFETY_FACTOR).estimate(MOST_ARCS)


def reciprocal_moments(
    f: BallTable, level: tuple[int, int], tolerance: arb
) -> dict[tuple[int, int], acb] | None:
    """c[i,j] of 1/f for |i| ≤ n and 0 ≤ j ≤ m; None if the working precision is too low."""
    n, m = level
    subdivision = Subdivision(f, _SAFETY_FACTOR)
    if (arcs := _arcs(subdivision)) is None:
        return None
    rule = min(
        _trapezoid(subdivision, arcs, n, tolerance),
        _gauss(subdivision, arcs, n, tolerance),
        key=lambda rule: rule.count,
    )
    if rule.count > MOST_NODES:
        raise TooLargeError(
            f"These moments of 1/f need {rule.count} nodes, and the limit is {MOST_NODES}. "
            "Ask for fewer digits."
        )
    error = arb(0, rule.error.upper())
    sums = dict.fromkeys(product(range(-n, n + 1), range(m + 1)), acb(error, error))
    for point, weight in track(rule.nodes, "moments of 1/f", rule.count):
        inner = reciprocal(subdivision.slice(point), m)
        if inner is None:
            return None
        for i in range(-n, n + 1):
            scale = weight * point**-i
            for j in range(m + 1):
                sums[i, j] += scale * inner[m + j]
    return sums


def _arcs(subdivision: Subdivision) -> list[Arc] | None:
    if subdivision.estimate(MOST_ARCS) <= MOST_ARCS:
        # What the estimate let through is not refused for a near miss.
        arcs, left = subdivision.arcs(4 * MOST_ARCS)
        if len(arcs) < 4 * MOST_ARCS:
            return None if left else arcs
    raise TooLargeError(
        "f is so small along a curve of the torus that the moments of 1/f need more "
        f"than {MOST_ARCS} arcs."
    )


def _trapezoid(subdivision: Subdivision, arcs: list[Arc], n: int, tolerance: arb) -> QuadratureRule:
    """Equal steps. The error is the sum of the moments that the grid folds onto c[i,j]."""
    lower_bound = min(map(subdivision.lower_bound, arcs))
    for _ in range(3):
        raised = (lower_bound * 3 / 2).upper()
        if not all(
            subdivision.lower_bound(arc) >= raised or subdivision.exceeds(arc, raised)
            for arc in arcs
        ):
            break
        lower_bound = raised
    minimum = 2 * lower_bound / 3
    strip = (minimum / subdivision.curvature).sqrt().min(1 / arb(subdivision.degree))
    count = n + int(((20 / (minimum * tolerance)).log().max(1) / strip).upper().ceil().fmpz())
    error = 10 / minimum * (strip * (n - count)).exp() / (1 - (-strip * count).exp())
    nodes = ((circle_point(fmpq(k, count)), 1 / arb(count)) for k in range(count))
    return QuadratureRule(count, nodes, error)


def _gauss(subdivision: Subdivision, arcs: list[Arc], n: int, tolerance: arb) -> QuadratureRule:
    """Gauss–Legendre on each arc, for an f that is small only here and there."""
    ellipse = 2 + arb(3).sqrt()
    masses = (
        5 / subdivision.lower_bound(arc) * (2 * n * arc.radius).exp() * arc.half_width
        for arc in arcs
    )
    bound = 64 * sum(masses, arb(0)) / (15 * (1 - ellipse**-2))
    order = max(2, ceil(float((bound / tolerance).log() / (2 * ellipse.log()))))

    def nodes() -> Iterable[tuple[acb, arb]]:
        for k in range(order):
            node, weight = arb.legendre_p_root(order, k, weight=True)
            for arc in arcs:
                angle = 2 * (arc.centre + node * arc.half_width)
                yield acb(angle).exp_pi_i(), weight * arc.half_width

    return QuadratureRule(order * len(arcs), nodes(), bound * ellipse ** (-2 * order))
