"""Minors of the Gram matrix from their residues, with the unlucky primes left out."""

from collections.abc import Callable
from functools import partial
from math import log2

import numpy as np
from flint import fmpz
from numpy.typing import NDArray

from exactop.runtime import jobs
from exactop.toeplitz.integer_moments import IntegerMoments, ZeroMinorError
from exactop.toeplitz.modular.chinese_remainders import Residues, reconstruct
from exactop.toeplitz.modular.primes import descending_primes, largest_modulus, take_bits
from exactop.toeplitz.modular.residues import Moduli, ResidueArray, tuned_numpy

# From the moments by (prime, image, n + i, m + j), a routine gives the residues of the integers
# that it is after, by (number, prime), and all the pivots that it met, by (row, prime).
ModularRoutine = Callable[[ResidueArray, Moduli], tuple[ResidueArray, ResidueArray]]

# A job's polynomials take about this many doubles: 24 MB.
_ENTRIES_IN_A_JOB = 3_000_000
# In one variable the windows of a convolution take more room than the polynomial does.
_LEAST_COPIES = 4
# A second round, to replace an unlucky prime or two, costs more than a few spare ones.
_WITH_SPARES = 1.003


class LuckyPrimes:
    """The residues of a routine's integers, modulo more primes as needed.

    A prime that divides a leading minor is dropped. The minor is truly zero once the primes that
    divide it multiply to more than it could be.
    """

    def __init__(self, routine: ModularRoutine, moments: IntegerMoments) -> None:
        self._routine, self._moments = routine, moments
        self._unused = descending_primes(largest_modulus(moments.size), len(moments.parts) > 1)
        self._primes: list[int] = []
        self._residues: list[Residues] = []
        self._bits_dividing: dict[int, float] = {}

    @property
    def bits(self) -> float:
        """log₂ of the product of the lucky primes."""
        return sum(map(log2, self._primes))

    def integers(self, bits: int) -> list[fmpz]:
        """The routine's integers if they are under 2^bits in size, else congruent ones."""
        while (missing := bits + 2 - self.bits) >= 0:
            self._add(take_bits(self._unused, missing * _WITH_SPARES))
        self._residues = [np.concatenate(self._residues, axis=1)]
        return reconstruct(self._residues[0], self._primes)

    def _add(self, primes: list[int]) -> None:
        moments = self._moments
        entries = len(moments.parts) * moments.size * max(moments.block, _LEAST_COPIES)
        batches = [primes[s] for s in jobs.shares(len(primes), _ENTRIES_IN_A_JOB // entries)]
        answers = jobs.run(partial(_residues, self._routine, moments), batches, "Primes")
        for batch, (residues, zero_orders) in zip(batches, answers, strict=True):
            self._residues.append(residues)
            for prime, order in zip(batch, zero_orders.tolist(), strict=True):
                if order:
                    self._bits_dividing[order] = self._bits_dividing.get(order, 0) + log2(prime)
                else:
                    self._primes.append(prime)
        if any(bits > moments.minor_bits(k) + 1 for k, bits in self._bits_dividing.items()):
            raise ZeroMinorError


@tuned_numpy()
def _residues(
    routine: ModularRoutine, moments: IntegerMoments, primes: list[int]
) -> tuple[Residues, NDArray[np.intp]]:
    """The residues at the lucky primes; and for each prime the order of its zero minor, or 0."""
    moduli = Moduli.of(primes)
    images = moduli.images(moments.parts).transpose(2, 0, 1)
    values, pivots = routine(images.reshape(*images.shape[:2], 2 * moments.n + 1, -1), moduli)
    zeros = pivots == 0
    zero_orders = np.where(zeros.any(axis=0), zeros.argmax(axis=0) + 1, 0)
    residues = values.astype(np.int32)
    return residues[:, zero_orders == 0] if zero_orders.any() else residues, zero_orders
