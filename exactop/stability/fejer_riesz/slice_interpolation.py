"""The only p that can be a stable factor of f > 0, as balls at the working precision.

If f = |p|² with p stable, then p(z, 1) is the stable factor of f(z, 1), and for each z on the
circle p(z, ·) is that of f(z, ·). Those are unique up to a constant of modulus 1, which p(z, 1)
fixes. So n + 1 slices determine p, and f has a stable factor exactly when this p is one.
"""

from __future__ import annotations

from collections.abc import Sequence
from itertools import product

from flint import acb, acb_mat, acb_poly, ctx, fmpq

from exactop.polynomials.laurent import Exponents
from exactop.scalars.square_roots import enclosed
from exactop.stability.ball_polynomials import circle_point, evaluate, interpolate, squared_modulus
from exactop.stability.graeffe import outer_coefficients
from exactop.stability.slices import Grid

BallTerms = dict[Exponents, acb]


def interpolated_factor(f: Grid) -> BallTerms | None:
    """From the centred table of f, with the constant term first and of any phase."""
    n, m = (degree // 2 for degree in f.degree)
    columns = f.columns(ctx.prec)
    edge = _stable_factor([sum(row, acb(0)) for row in zip(*columns, strict=True)])
    if edge is None:
        return None
    slices = []
    for k in range(n + 1):
        z = circle_point(fmpq(k, n + 1))
        factor = _stable_factor([evaluate(column, z) for column in columns])
        if factor is None:
            return None
        phase = acb_poly(edge)(z) / sum(factor, acb(0))
        slices.append([c * phase for c in factor])
    p = [interpolate(values, range(n + 1)) for values in zip(*slices, strict=True)]
    terms = {(i, j): p[j][i] for i, j in product(range(n + 1), range(m + 1))}
    return terms if all(c.is_finite() for c in terms.values()) else None


def residual(p: BallTerms, f: Grid) -> BallTerms:
    """The coefficients of |p|² - f."""
    n, m = (degree // 2 for degree in f.degree)
    square = squared_modulus([[p[i, j] for i in range(n + 1)] for j in range(m + 1)])
    return {(i - n, j - m): square[j][i] - enclosed(c) for (i, j), c in f.terms()}


def with_positive_origin(p: BallTerms) -> BallTerms:
    phase = abs(p[0, 0]) / p[0, 0]
    return {exponents: c * phase for exponents, c in p.items()} | {(0, 0): acb(abs(p[0, 0]))}


def _stable_factor(g: Sequence[acb]) -> list[acb] | None:
    scaled = outer_coefficients([acb_mat([[c]]) for c in g])
    if scaled is None:
        return None
    origin = scaled[0][0, 0].real.sqrt()
    return [block[0, 0] / origin for block in scaled]
