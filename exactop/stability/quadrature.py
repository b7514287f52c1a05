"""The moments of 1/f on the torus, with rigorous error bounds.

The integral over w comes from `reciprocal`. That over z = exp(iθ) needs a bound on 1/f for complex
θ. With M = Σ k²|f[k,l]|, two facts about f > 0 give it:

    √f changes with real θ no faster than √(M/2), and
    Re f(θ + iy) ≥ f(θ) - 0.78 M y² while n|y| ≤ 1.
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from itertools import product
from math import ceil

from flint import acb, arb, fmpq

from exactop.errors import TooLargeError
from exactop.runtime.progress import track
from exactop.stability.reciprocal import circle_point, evaluate, is_positive, reciprocal

MOST_ARCS = 20_000
MOST_NODES = 2_000_000

Columns = Sequence[Sequence[acb]]
"""f by powers of w, from -m to m; each is a trigonometric polynomial in z."""


@dataclass(frozen=True)
class Arc:
    """Measured in turns. On the slice through its centre, f exceeds `floor`."""

    centre: fmpq
    half_width: fmpq
    floor: arb

    @property
    def reach(self) -> arb:
        """Re f ≥ floor/5 while θ is this near the centre in both its real and imaginary part."""
        return 4 * arb.pi() * self.half_width


@dataclass(frozen=True)
class Rule:
    count: int
    nodes: Iterable[tuple[acb, arb]]
    error: arb


def reciprocal_moments(
    f: Columns, level: tuple[int, int], tolerance: arb
) -> dict[tuple[int, int], acb] | None:
    """c[i,j] of 1/f for |i| ≤ n and 0 ≤ j ≤ m; None if the working precision is too low."""
    n, m = level
    curvature = _curvature(f)
    arcs = _cover(f, curvature)
    rule = min(
        _trapezoid(f, arcs, curvature, n, tolerance),
        _gauss(arcs, n, tolerance),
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
        inner = reciprocal(_slice(f, point), m)
        if inner is None:
            return None
        for i in range(-n, n + 1):
            scale = weight * point**-i
            for j in range(m + 1):
                sums[i, j] += scale * inner[m + j]
    return sums


def _slice(f: Columns, point: acb) -> list[acb]:
    return [evaluate(column, point) for column in f]


def _curvature(f: Columns) -> arb:
    degree = len(f[0]) // 2
    terms = (k * k * c.abs_upper() for column in f for k, c in enumerate(column, -degree))
    return sum(terms, arb(0)).upper()


def _exceeds(f: Columns, turns: fmpq, floor: arb) -> bool:
    g = _slice(f, circle_point(turns))
    g[len(g) // 2] -= floor
    return is_positive(g)


def _cover(f: Columns, curvature: arb) -> list[Arc]:
    """Halve the circle until each arc is short for the size of f there."""
    degree = len(f[0]) // 2
    arcs: list[Arc] = []
    pending = [(fmpq(1, 2), fmpq(1, 2))]
    while pending:
        centre, half_width = pending.pop()
        reach = 4 * arb.pi() * half_width
        floor = (4 * reach**2 * curvature).upper()
        if degree * reach < 1 and _exceeds(f, centre, floor):
            arcs.append(Arc(centre, half_width, floor))
        else:
            pending += [(centre + side * half_width / 2, half_width / 2) for side in (1, -1)]
        if len(arcs) + len(pending) > MOST_ARCS:
            raise TooLargeError(
                "f is so small along a curve of the torus that the moments of 1/f need more "
                f"than {MOST_ARCS} arcs."
            )
    return arcs


def _trapezoid(f: Columns, arcs: list[Arc], curvature: arb, n: int, tolerance: arb) -> Rule:
    """Equal steps. The error is the sum of the moments that the grid folds onto c[i,j]."""
    floor = min(arc.floor for arc in arcs)
    for gain in (1.5, 1.5, 1.5):
        raised = (floor * gain).upper()
        if all(arc.floor >= raised or _exceeds(f, arc.centre, raised) for arc in arcs):
            floor = raised
    minimum = 2 * floor / 3
    strip = (minimum / curvature).sqrt().min(1 / arb(len(f[0]) // 2))
    count = n + int(((20 / (minimum * tolerance)).log().max(1) / strip).upper().ceil().fmpz())
    error = 10 / minimum * (strip * (n - count)).exp() / (1 - (-strip * count).exp())
    nodes = ((circle_point(fmpq(k, count)), 1 / arb(count)) for k in range(count))
    return Rule(count, nodes, error)


def _gauss(arcs: list[Arc], n: int, tolerance: arb) -> Rule:
    """Gauss–Legendre on each arc, for an f that is small only here and there."""
    ellipse = 2 + arb(3).sqrt()
    mass = sum((5 / arc.floor * (n * arc.reach).exp() * arc.half_width for arc in arcs), arb(0))
    bound = 64 * mass / (15 * (1 - ellipse**-2))
    order = max(2, ceil(float((bound / tolerance).log() / (2 * ellipse.log()))))

    def nodes() -> Iterable[tuple[acb, arb]]:
        for k in range(order):
            node, weight = arb.legendre_p_root(order, k, weight=True)
            for arc in arcs:
                angle = 2 * (arc.centre + node * arc.half_width)
                yield acb(angle).exp_pi_i(), weight * arc.half_width

    return Rule(order * len(arcs), nodes(), bound * ellipse ** (-2 * order))
