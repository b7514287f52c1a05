"""The parameters of every level as balls, from one refinement for each m.

Write t[n,m] for the orthonormal polynomial that starts at z^n w^m, and b[n,m] for the one that
starts at z^n in Φ[n,m].
"""

from __future__ import annotations

from collections.abc import Iterator

from flint import acb

from exactop.moments.table import Index
from exactop.runtime.progress import track
from exactop.toeplitz.refinement import EnclosedRows, Refinement


def parameter_balls(refinement: Refinement) -> Iterator[tuple[str, Index, acb]]:
    """Each "u" but u[0,0], and each "uhat", with its index."""
    top, widest = refinement.level
    if widest > top:
        # The exchange of z and w makes for fewer runs, and conjugates only u[-n,m].
        for letter, (i, j), ball in parameter_balls(refinement.tilde):
            yield (letter, (-j, -i), ball.conjugate()) if i < 0 else (letter, (j, i), ball)
        return
    earlier: tuple[EnclosedRows, EnclosedRows] | None = None
    for m in track(range(widest + 1), "Parameters"):
        firsts = range(m, (top + 1) * (m + 1), m + 1)
        lasts = [k - m for k in firsts[1:] if m < widest]
        rows = refinement.polynomials((top, m), [*firsts, *lasts])
        t, b = rows[: top + 1], rows[top + 1 :]
        for n in range(0 if m else 1, top + 1):
            (reflection,) = t.coefficients(n, -1 / t.norms[n] ** 2, count=1)
            yield ("uhat", (n, m), reflection.conjugate()) if n and m else ("u", (n, m), reflection)
        if earlier:
            yield from _corners(refinement, m, t, *earlier)
        earlier = t, b


def _corners(
    refinement: Refinement, m: int, t: EnclosedRows, t_below: EnclosedRows, b_below: EnclosedRows
) -> Iterator[tuple[str, Index, acb]]:
    """u[-n,m] by (5.4) and u[n,m] by (5.7), for each n ≥ 1."""
    top = refinement.level[0]
    # b[n,m-1] is orthogonal to all but the first term of the monic polynomial that starts at w^m.
    w_m = refinement.monomial(0, m)
    for k, cosine in enumerate(refinement.inner(w_m, b_below)):
        scale = t.norms[0] if (k, m) == (0, 1) else refinement.unit / b_below.norms[k]
        yield "u", (-k - 1, m), cosine.conjugate() * w_m.norms[0] * scale
    diagonal = [(k, k) for k in range(top)]
    overlaps = refinement.inner(t_below[1:].shifted(0, 1), t[:-1].reversed(range(top)), diagonal)
    for n, overlap in enumerate(overlaps, 1):
        yield "u", (n, m), overlap.conjugate()
