"""The block Yule–Walker equations, and the moments that they give past the known ones."""

from __future__ import annotations

from collections.abc import Sequence

from exactop.linalg.matrix import Matrix
from exactop.moments.table import Index, Moments
from exactop.toeplitz.structure import block_toeplitz


def block(moments: Sequence[Matrix], k: int) -> Matrix:
    return moments[k] if k >= 0 else moments[-k].H


def predictor(moments: Sequence[Matrix]) -> tuple[list[Matrix], Matrix]:
    """M_0 = 1, M_1, …, M_n and D with Σ C_(j-k) M_k = D for j = 0, and 0 for j = 1, …, n."""
    size, order = moments[0].shape[0], len(moments) * moments[0].shape[0]
    # One solve by FLINT is quicker than the n steps of block Levinson.
    column = block_toeplitz(moments).solve(Matrix.identity(order)[:, :size])
    error = column[:size, :].inv()
    monic = column @ error
    return [monic[k : k + size, :] for k in range(0, order, size)], error


def continued(moments: Moments, level: Index) -> Moments:
    """The moments of 1/|p|² up to any level, from those at a level where 𝒦 = 0.

    By Lemma 7.6 every later Ê and Ê~ is zero, so the same predictor serves for ever: first in z,
    and then in w.
    """
    longer = _continued_in_z(moments, level[0])
    return _continued_in_z(longer.swapped(), level[1]).swapped().restricted(level)


def _continued_in_z(moments: Moments, last: int) -> Moments:
    n, m = moments.level
    if last <= n:
        return moments
    blocks = moments.blocks_of_width(m)
    M, _ = predictor(blocks)
    values = dict(moments)
    for i in range(n + 1, last + 1):
        terms = (blocks[i - k] @ M[k] for k in range(1, n + 1))
        blocks.append(-sum(terms, Matrix.zeros(m + 1, m + 1)))
        values |= {(i, j): blocks[i][max(j, 0), max(-j, 0)] for j in range(-m, m + 1)}
    return Moments((last, m), values)
