"""‖𝒦‖, to show by how much a parameter misses. No verdict rests on it."""

from __future__ import annotations

from typing import Any

from exactop.expressions.tree import Decimal, Expression
from exactop.fields.fallback import capped_precisions, undecided
from exactop.linalg.matrix import Matrix
from exactop.scalars.rounding import accurate_ball
from exactop.scalars.scalar import Scalar

_DIGITS = 15


def spectral_norm(matrix: Matrix) -> Scalar | Expression | None:
    """Exact with at most two rows or columns. Past that a decimal, or None with symbols."""
    gram = matrix @ matrix.H if matrix.shape[0] <= matrix.shape[1] else matrix.H @ matrix
    if gram.shape[0] == 1:
        return gram[0, 0].real.sqrt()
    if gram.shape[0] == 2:
        mean, half_gap = (gram[0, 0] + gram[1, 1]) / 2, (gram[0, 0] - gram[1, 1]) / 2
        return (mean + (half_gap.abs2() + gram[0, 1].abs2()).sqrt()).real.sqrt()
    if any(entry.symbols for entry in gram.entries()):
        return None
    import mpmath

    context = mpmath.mp.clone()
    context.dps = 2 * _DIGITS
    rows = [[_approximate(context, entry) for entry in row] for row in gram.rows()]
    largest = max(context.eighe(context.matrix(rows), eigvals_only=True))
    return Decimal(context.nstr(context.sqrt(largest), _DIGITS))


def _approximate(context: Any, value: Scalar) -> Any:
    """Beside a norm of 1 or more, a tiny part of an entry needs no digits of its own."""
    if value.field.exact:
        ball = accurate_ball(value, context.dps)
    else:
        for bits in capped_precisions():
            if (ball := value.enclose(bits)).rad() < 10.0**-context.dps:
                break
        if not ball.is_finite():
            raise undecided("A value has no finite bound")
    return context.mpc(
        *(part.mid().str(context.dps, radius=False) for part in (ball.real, ball.imag))
    )
