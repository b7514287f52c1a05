"""A quick proof that f > 0 on the torus, where f has a clear margin.

It minds neither the field of the coefficients nor much their number, and so comes before the
resultants, which mind both. Where it fails, it proves nothing.
"""

from __future__ import annotations

from dataclasses import dataclass

from flint import arb, ctx, fmpq

from exactop.fields.working_precision import working_precision
from exactop.polynomials.laurent import Polynomial
from exactop.regions.simple_fractions import ends, simplest_between
from exactop.stability.ball_polynomials import squared_modulus
from exactop.stability.coefficient_checks import height_bits
from exactop.stability.slices import Grid, compressed
from exactop.stability.stability_test.subdivision import Subdivision

_ARCS_PER_DEGREE = 100
# How far from the failing arc to look for a witness, in bits of a turn.
_DISTANCES = (4, 8, 16)


@dataclass(frozen=True)
class MarginTest:
    """`failing_slopes` are the t of points z = (1 + it)/(1 - it) near where the proof failed."""

    is_positive: bool
    failing_slopes: tuple[fmpq, ...] = ()


def margin_test(f: Polynomial, squared: bool = False) -> MarginTest:
    """Of a real f, or with `squared`, of |f|² for a polynomial f."""
    small, (stride, _) = compressed(f)
    table = Grid.of if squared else Grid.centred
    grid, (budget, finest) = table(small), _budget(table(f))
    if not grid.degree[1]:
        # One slice is enough for one variable, and its zeros are found exactly.
        grid = grid.swapped()
    with working_precision(96 + 2 * min(height_bits(f), 256)):
        columns = grid.columns(ctx.prec)
        subdivision = Subdivision(squared_modulus(columns) if squared else columns, fmpq(1, 2))
        if budget < 8 * subdivision.degree:
            return MarginTest(False)
        _, left = subdivision.arcs(budget, finest)
        if left is None:
            return MarginTest(True)
        steps = [side * fmpq(1, 2**bits) for bits in _DISTANCES for side in (1, -1)]
        slopes = (_slope_near((left.centre + step) / stride, step / stride) for step in steps)
        return MarginTest(False, tuple(slope for slope in slopes if slope is not None))


def _budget(grid: Grid) -> tuple[int, int | None]:
    """As many arcs as cost about what the resultants would, and how finely to cut the circle.

    Arcs cost most where f is small. There the resultants over the rationals are the quicker way.
    """
    n, m = grid.degree
    arcs = (n * m) ** 2 // 400
    if all(c.as_gaussian() for _, c in grid.terms()):
        return arcs, arcs * max(1, arcs // 400)
    return arcs + _ARCS_PER_DEGREE * n, None


def _slope_near(turns: fmpq, distance: fmpq) -> fmpq | None:
    slope = arb(turns).tan_pi()
    if not slope.is_finite():
        return None
    centre = ends(slope.mid())[0]
    room = abs(distance) * (1 + centre**2)
    return simplest_between(centre - room, centre + room)
