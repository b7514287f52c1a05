"""The moments of 1/|p|² for a p that is known to be stable: exact if they can be, or else balls."""

from __future__ import annotations

from functools import partial
from itertools import product
from operator import itemgetter

from flint import acb, acb_mat, ctx

from exactop.errors import InputError
from exactop.fields.balls import fall_back
from exactop.fields.fallback import capped_precisions, fallback_reason, undecided
from exactop.fields.lazy_balls import LazyBall
from exactop.fields.working_precision import working_precision
from exactop.moments.table import Index, Moments, indices_up_to
from exactop.notes import note
from exactop.polynomials.laurent import Polynomial
from exactop.scalars.scalar import ZERO, Scalar
from exactop.scalars.square_roots import enclosed
from exactop.stability.ball_polynomials import times_adjoint
from exactop.stability.coefficient_checks import is_algebraic, symbols_of
from exactop.stability.graeffe import inverse_coefficients
from exactop.stability.reciprocal_moments.exact_moments import exact_moments
from exactop.stability.slices import Grid, compressed

# At least one of each conjugate pair, or None if the working precision is too low.
MomentBalls = dict[Index, acb] | None

_TOO_HIGH = "the moments of 1/|p|² are algebraic numbers of too high a degree"


def stable_moments(p: Polynomial, level: Index) -> Moments:
    """The table up to any level. It remembers p, for what follows from Theorem 7.2."""
    small, (a, b) = compressed(p)
    lower = level[0] // a, level[1] // b
    found = exact_moments(small, lower) if is_algebraic(p) else None
    if found is None and (names := symbols_of(p)):
        raise InputError(
            f"At this degree the moments of 1/|p|² need values for {', '.join(names)}."
        )
    if found is None:
        found = _as_balls(small, lower)
    elif any(root.radicand.symbols for c in found.values() for root in c.roots):
        note("Where a denominator of a moment vanishes, its value is the limit.")
    values = {
        (i, j): ZERO if i % a or j % b else found[i // a, j // b] for i, j in indices_up_to(level)
    }
    return Moments(level, values, reciprocal_of=p)


def _as_balls(p: Polynomial, level: Index) -> Moments:
    """Balls that narrow on demand. What symmetry makes real is so exactly."""
    coefficients = p.stacked.entries()
    field = fall_back(fallback_reason(coefficients) or _TOO_HIGH)
    is_even = all(not c.imag.terms for c in coefficients)
    table = LazyBall(partial(_finite_balls, p, level))
    values = {}
    for index in indices_up_to(level):
        c = Scalar.of(field, LazyBall(itemgetter(index), table))
        values[index] = c.real if is_even or index == (0, 0) else c
    return Moments(level, values)


def _finite_balls(p: Polynomial, level: Index) -> dict[Index, acb]:
    wanted, grid = ctx.prec, Grid.of(p)
    for bits in (wanted, *(bits for bits in capped_precisions() if bits > wanted)):
        with working_precision(bits):
            if (balls := enclosed_moments(grid, level)) is not None:
                return {(-i, -j): c.conjugate() for (i, j), c in balls.items()} | balls
    raise undecided("The moments of 1/|p|² have no finite bound")


def enclosed_moments(p: Grid, level: Index) -> MomentBalls:
    """At the working precision."""
    # The work grows fastest with the order of the Schur–Cohn matrix.
    if max(p.degree[1], level[1]) > max(p.degree[0], level[0]):
        return swapped_balls(_by_schur_cohn(p.swapped(), level[::-1]))
    return _by_schur_cohn(p, level)


def _by_schur_cohn(p: Grid, level: Index) -> MomentBalls:
    """For stable p the integrals over w fill a Toeplitz matrix, whose inverse is a polynomial in z.

    It is A A† - B B†, with A and B triangular Toeplitz matrices of the coefficients of p(z, ·) and
    of its reverse (Gohberg–Semencul). So no quadrature is needed, however narrow the margin.
    """
    m = p.degree[1]
    size = max(m, level[1] + 1)
    rows = [[enclosed(c) for c in row] + [acb(0)] * (size - m) for row in p.rows]
    A = [_lower_toeplitz(row[:size]) for row in rows]
    B = [_lower_toeplitz([c.conjugate() for c in row[:0:-1]]) for row in rows]
    inverse = [a - b for a, b in zip(times_adjoint(A), times_adjoint(B)[::-1], strict=True)]
    powers = range(-level[0], level[0] + 1)
    columns = inverse_coefficients(inverse, powers, width=1)
    if columns is None:
        return None
    return {(i, j): columns[i + level[0]][j, 0] for i, j in product(powers, range(level[1] + 1))}


def _lower_toeplitz(column: list[acb]) -> acb_mat:
    size = range(len(column))
    return acb_mat([[column[a - b] if a >= b else 0 for b in size] for a in size])


def swapped_balls(balls: MomentBalls) -> MomentBalls:
    return balls and {(j, i): c for (i, j), c in balls.items()}
