"""Φ and the leading minors, by a Levinson recursion modulo primes."""

from collections.abc import Callable
from contextlib import suppress
from functools import partial

import numpy as np
from flint import fmpz

from exactop.toeplitz.congruence import real_form
from exactop.toeplitz.integer_moments import IntegerMoments, IntegerRows
from exactop.toeplitz.modular.lucky_primes import LuckyPrimes
from exactop.toeplitz.modular.residues import Moduli, ResidueArray

# From the moments: the monic Φ by (prime, image, row, monomial), all ascending, and every pivot.
Recursion = Callable[[ResidueArray, Moduli], tuple[ResidueArray, ResidueArray]]

# The size of the answer is guessed from a Gram matrix of about this order.
_ORDER_OF_A_GUESS = 300


def leading_minors(moments: IntegerMoments, levinson: Recursion) -> list[fmpz]:
    """The leading principal minors of every order from 1 up."""
    sample = LuckyPrimes(partial(_minors, levinson), moments)
    return sample.integers(moments.minor_bits(moments.size))


def orthogonal_rows(moments: IntegerMoments, levinson: Recursion) -> IntegerRows:
    """Φ[n,m], from fewer primes than Hadamard's bound asks for where that can be proved enough.

    The equations that define Φ say that sums of coefficients times moments are 0 or a scale. They
    hold modulo every prime used. If the integers found are so small that neither side can reach
    half the product of the primes, they hold outright.
    """
    sample, bound = LuckyPrimes(partial(_rows, levinson), moments), moments.minor_bits(moments.size)
    headroom = moments.bits + moments.size.bit_length() + 4
    guess = _guess_bits(moments) + headroom
    numbers = sample.integers(min(guess, bound))
    if guess < bound and max(x.bit_length() for x in numbers) + headroom > sample.bits:
        numbers = sample.integers(bound)
    block, size = moments.block, moments.size
    vectors = [numbers[start : start + size] for start in range(block + 1, len(numbers), size)]
    rows = tuple(tuple(vectors[k::block]) for k in range(block))
    return IntegerRows(rows, tuple(numbers[: block + 1]))


def _minors(
    levinson: Recursion, grid: ResidueArray, moduli: Moduli
) -> tuple[ResidueArray, ResidueArray]:
    pivots = levinson(grid, moduli)[1]
    return moduli.running_products(pivots), pivots


def _rows(
    levinson: Recursion, grid: ResidueArray, moduli: Moduli
) -> tuple[ResidueArray, ResidueArray]:
    """The scales, then the real parts of the rows, then their imaginary parts."""
    monic, pivots = levinson(grid, moduli)
    minors = moduli.running_products(np.concatenate([np.ones_like(pivots[:1]), pivots]))
    scales = minors[-monic.shape[2] - 1 :]
    rows = moduli.leading(4).times(monic, scales[:-1].T[:, None, :, None])
    parts = moduli.parts(rows[:, :, ::-1, ::-1].transpose(1, 2, 3, 0))
    return np.concatenate([scales[::-1], parts.reshape(-1, len(grid))]), pivots


def _guess_bits(moments: IntegerMoments) -> int:
    """A generous guess at the length of the minors: pivots only fall as the level grows."""
    m = min(moments.m, _ORDER_OF_A_GUESS // 2)
    small = moments.restricted(min(moments.n, _ORDER_OF_A_GUESS // (m + 1)), m)
    if small.bits:
        gram, shift = real_form(small)
        with suppress(np.linalg.LinAlgError):
            lengths = 2 * np.log2(np.linalg.cholesky(gram).diagonal()) + shift
            rest = (moments.size - small.size) * lengths[-small.block :].mean()
            return max(0, int(lengths.sum() + rest)) + moments.bits
    return moments.minor_bits(moments.size)
