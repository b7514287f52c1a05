"""The scalar Levinson recursion modulo many primes, in leaps.

With 1×1 blocks there is no matrix product to hand to BLAS. So the reflection coefficients of the
next steps are found from a short window of inner products, by Schur's recursion, and all those
steps are then applied to the long polynomial at once, as two convolutions. Nothing is divided until
the end: a step multiplies everything by its height, which is its pivot at the scale reached so far.
"""

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from exactop.toeplitz.modular.residues import Moduli, ResidueArray

_STEPS_IN_A_LEAP = 64
_TILE = 16


def last_level(grid: ResidueArray, moduli: Moduli) -> tuple[ResidueArray, ResidueArray]:
    """`levinson_modular.last_level` for m = 0."""
    n, long = grid.shape[2] // 2, moduli.leading(3)
    lags = grid[:, :, n::-1, 0].copy()
    forward = np.ones_like(lags[..., :1])
    heights = [lags[:, 0, 0]]
    for degree in range(0, n, _STEPS_IN_A_LEAP):
        reach = lags[..., : degree + _STEPS_IN_A_LEAP + 1]
        both = forward, forward[:, ::-1, ::-1].copy()
        ahead, behind = (long.reduce(_correlated(reach, p)).transpose(1, 2, 0).copy() for p in both)
        transfer = _leap(ahead[:, 1:], behind, heights, moduli)
        terms = map(_convolved, both, transfer.transpose(0, 3, 1, 2))
        forward = long.reduce(np.add(*terms))
    inverse_scale = moduli.inverse(forward[:, 0, -1])
    # The scale at step k is the last one without the heights from k on.
    inverse_scales = moduli.running_products(np.array([inverse_scale, *heights[-2::-1]]))[::-1]
    pivots = np.where(inverse_scale == 0, heights, moduli.times(inverse_scales, np.array(heights)))
    return long.times(forward, inverse_scale[:, None, None])[:, :, None], pivots


def _leap(
    ahead: ResidueArray, behind: ResidueArray, heights: list[ResidueArray], moduli: Moduli
) -> ResidueArray:
    """P and Q, by (which, image, power, prime), that give P·forward + Q·backward after the leap.

    `ahead` has the inner products of the forward polynomial with 1/z, 1/z², …, and `behind` those
    of the backward one with 1, 1/z, …, which start with the height. New heights are appended.
    """
    images, count, primes = ahead.shape
    transfer = np.zeros((2, images, count + 1, primes))
    transfer[0, :, -1] = 1
    for done in range(count):
        overlap, height, behind = ahead[:, :1], behind[0, 0], behind[:, : count - done]
        # Filled from the end, so that multiplying by z moves nothing.
        correction = overlap * transfer[::-1, ::-1, : -done - 2 : -1]
        raised = transfer[:, :, -done - 2 :]
        raised *= height
        raised[:, :, :-1] -= correction
        moduli.reduce(raised)
        ahead, behind = (
            moduli.reduce(height * ahead[:, 1:] - overlap * behind[:, 1:]),
            moduli.reduce(height * behind - overlap[::-1] * ahead),
        )
        heights.append(behind[0, 0].copy())
    return transfer


def _correlated(longer: ResidueArray, shorter: ResidueArray) -> ResidueArray:
    """For each prime and image, at the lags with full overlap. NumPy does it by dot products."""
    rows = zip(*(x.reshape(-1, x.shape[2]) for x in (longer, shorter)), strict=True)
    return np.array([np.correlate(x, y) for x, y in rows]).reshape(*longer.shape[:2], -1)


def _convolved(long: ResidueArray, short: ResidueArray) -> ResidueArray:
    """Polynomial products, a tile of coefficients at a time, as products with a Toeplitz matrix."""
    degree = short.shape[2] - 1
    length = long.shape[2] + degree

    def windows(values: ResidueArray, before: int, after: int) -> ResidueArray:
        padded = np.pad(values, ((0, 0), (0, 0), (before, after)))
        return sliding_window_view(padded, degree + _TILE, axis=2)

    tiles = windows(long, degree, degree + -length % _TILE)[:, :, ::_TILE]
    toeplitz = windows(short[..., ::-1], _TILE - 1, _TILE - 1)[:, :, ::-1]
    product = tiles.copy() @ toeplitz.copy().swapaxes(2, 3)
    return product.reshape(*long.shape[:2], -1)[..., :length]
