"""The block Yule–Walker equations, and the moments that they give past the known ones."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import product

from exactop.linalg.matrix import Matrix
from exactop.moments.table import Index, Moments
from exactop.polynomials.laurent import monomials
from exactop.scalars.scalar import ZERO, Scalar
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

    By Lemma 7.6 every later Ê and Ê~ is zero, so the same predictor serves for ever, in z and in w.
    That gives two strips along the axes, and they give the rest.
    """
    (n, m), top = moments.level, (max(level[0], moments.level[0]), max(level[1], moments.level[1]))
    values = {
        **_continued_in_z(moments, top[0]),
        **_continued_in_z(moments.swapped(), top[1]).swapped(),
    }
    rows, columns = range(n + 1, top[0] + 1), range(m + 1, top[1] + 1)
    if rows and columns:
        strips = Moments(top, values)
        # As every 𝒦 is 0, what is left of z^k and of w^l outside level (n-1,m-1) is orthogonal.
        box = [(i, j) for i in range(n) for j in range(m)]
        across = Matrix.zeros(len(rows), len(columns))
        if box:
            parts = strips.gram(box).solve(strips.gram(box, [(0, l) for l in columns]))
            across = strips.gram([(k, 0) for k in rows], box) @ parts
        # p/|p|² has no term z^k w^l with k > 0.
        p = _stable_coefficients(moments)
        for (a, k), (b, l) in product(enumerate(rows), enumerate(columns)):
            values[-k, l] = across[a, b]
            values[k, l] = -sum((c * values[k - i, l - j] for (i, j), c in p.items()), ZERO)
    return Moments(top, values).restricted(level)


def _stable_coefficients(moments: Moments) -> dict[Index, Scalar]:
    """Those of p/p(0,0), without the constant."""
    others = monomials(moments.level)[:-1]
    if not others:
        return {}
    found = moments.gram(others).T.solve(moments.gram([(0, 0)], others).T)
    return {index: -c for index, c in zip(others, found.entries(), strict=True)}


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
