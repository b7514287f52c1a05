"""The block Levinson recursion modulo many primes at once.

Step k has the m+1 polynomials z^k w^j + (lower powers of z) that are orthogonal to the lower
powers of z, and their Gram matrix, the error. Reflecting and conjugating them gives the backward
polynomials, so there is one recursion and not two.

The long arrays go to BLAS and have the primes first. The small triangular work is elementwise and
has the primes last, so that NumPy's inner loops are long in both.
"""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from exactop.toeplitz.modular.residues import Moduli, ResidueArray

# Long arrays are updated in slices of about this many entries, which stay in the cache.
_CACHED_ENTRIES = 32_000


@dataclass(frozen=True)
class Triangle:
    """Gram–Schmidt on a Gram matrix, with the primes last."""

    rows: ResidueArray
    """By (image, row, column): lower triangular, and orthogonal."""
    weights: ResidueArray
    """The inverse squared norms of the rows."""
    inverse_diagonal: ResidueArray
    pivots: ResidueArray
    """The squared norms of the rows once they are monic. A prime's first zero is in its place."""

    def monic(self, moduli: Moduli, part: slice = slice(None)) -> ResidueArray:
        """These rows with ones on the diagonal, by (prime, image, row, column)."""
        return _primes_first(moduli.times(self.rows[:, part], self.inverse_diagonal[part, None]))

    def inverse_gram(self, moduli: Moduli) -> ResidueArray:
        """The transpose of the inverse, by (prime, image, row, column)."""
        weighted = _primes_first(moduli.times(self.rows, self.weights[:, None]))
        product = _product(_transposed(weighted), _primes_first(self.rows[::-1]))
        return moduli.leading(4).reduce(product)


@dataclass(frozen=True)
class ModularStep:
    """Level (k, m) modulo each prime. The next step overwrites `polynomials` and `overlap`.

    Modulo a prime, everything after its first zero pivot is meaningless.
    """

    polynomials: ResidueArray
    """By (prime, image, j, ascending monomial)."""
    triangle: Triangle
    overlap: ResidueArray
    """By (prime, image, j, l): the inner product of polynomial j with w^l/z. Not at k = n."""


def last_level(grid: ResidueArray, moduli: Moduli) -> tuple[ResidueArray, ResidueArray]:
    """The monic Φ by (prime, image, row, monomial), all ascending, and every pivot."""
    met = []
    for step in steps(grid, moduli):
        met.append(step.triangle.pivots)
    rows = moduli.leading(4).reduce(step.triangle.monic(moduli) @ step.polynomials)
    return rows, np.concatenate(met)


def steps(grid: ResidueArray, moduli: Moduli) -> Iterator[ModularStep]:
    """Levels (0, m) to (n, m), given the moments c[i,j] by (prime, image, n + i, m + j)."""
    n, m = grid.shape[2] // 2, grid.shape[3] // 2
    block, size = m + 1, (n + 1) * (m + 1)
    i, j = np.divmod(np.arange(size), block)
    # The inner products of every monomial with 1, w, …, w^m.
    strip = np.ascontiguousarray(grid[:, :, n - i, m + np.arange(block)[:, None] - j])
    blocks = moduli.leading(4)
    # Filled from the end, so that multiplying by z moves nothing.
    polynomials = np.zeros_like(strip)
    polynomials[..., -block:] = np.eye(block)
    error = _transposed(strip[..., :block])
    overlap = _transposed(strip[..., block : 2 * block]).copy()
    for length in range(block, size + 1, block):
        triangle = _orthogonalise(error, moduli)
        yield ModularStep(polynomials[..., -length:], triangle, overlap)
        if length == size:
            return
        mirrored = overlap[..., ::-1, ::-1].copy()
        reflection = blocks.reduce(_product(mirrored, triangle.inverse_gram(moduli)))
        loss = _product(reflection, _transposed(mirrored[:, ::-1]))
        error = blocks.reduce(error - loss[..., ::-1, ::-1])
        raised = polynomials[..., -length - block :]
        _raise_degree(raised, reflection, strip[..., block : length + 2 * block], overlap, moduli)


def _raise_degree(
    polynomials: ResidueArray,
    reflection: ResidueArray,
    strip: ResidueArray,
    overlap: ResidueArray,
    moduli: Moduli,
) -> None:
    """Subtract the reflected polynomials, then bring `overlap` up to date if `strip` reaches."""
    count, images, block, length = polynomials.shape
    stride = max(1, _CACHED_ENTRIES // (images * length * block))
    for start in range(0, count, stride):
        part = slice(start, start + stride)
        some = polynomials[part]
        lower = some[..., :-block]
        raised = lower - _product(reflection[part], some[:, ::-1, :, block:])[..., ::-1, ::-1]
        moduli.leading(4, part).reduce(raised, out=lower)
        if strip.shape[-1] == length:
            np.matmul(some, _transposed(strip[part]), out=overlap[part])
    moduli.leading(4).reduce(overlap)


def _orthogonalise(gram: ResidueArray, moduli: Moduli) -> Triangle:
    """Gram–Schmidt with a single division, at the end.

    Row k comes out times the product of the squared norms of the rows before it. That product is
    `weights[0]`, and `weights[j+1]` is the same without row j.
    """
    count, _, order, _ = gram.shape
    gram = np.ascontiguousarray(gram.transpose(1, 2, 3, 0))
    rows = np.zeros_like(gram)
    heights = np.empty((order, count))
    weights = np.ones((order + 1, count))
    for k in range(order):
        if k:
            done = rows[:, :k, :k]
            overlaps = moduli.reduce(np.einsum("sjtp,stp->sjp", done[::-1], gram[:, k, :k]))
            shares = moduli.times(overlaps, weights[1 : k + 1])
            moduli.reduce(-np.einsum("sjtp,sjp->stp", done, shares), out=rows[:, k, :k])
        rows[:, k, k] = weights[k + 1] = weights[0]
        height = np.einsum("tp,tp->p", rows[0, k, : k + 1], gram[0, : k + 1, k])
        weights[: k + 1] *= moduli.times(weights[0], moduli.reduce(height, out=heights[k]))
        moduli.reduce(weights[: k + 1])
    inverse_norms = moduli.times(weights[1:], moduli.inverse(weights[0]))
    inverse_diagonal = moduli.times(heights, inverse_norms)
    pivots = np.where(weights[0] == 0, heights, moduli.times(heights, inverse_diagonal))
    return Triangle(rows, inverse_norms, inverse_diagonal, pivots)


def _primes_first(matrices: ResidueArray) -> ResidueArray:
    return np.ascontiguousarray(matrices.transpose(3, 0, 1, 2))


def _transposed(matrices: ResidueArray) -> ResidueArray:
    return matrices.swapaxes(-1, -2)


def _product(left: ResidueArray, right: ResidueArray) -> ResidueArray:
    # `matmul` leaves BLAS for a slow loop when the inner dimension is 1.
    return left * right if left.shape[-1] == 1 else left @ right
