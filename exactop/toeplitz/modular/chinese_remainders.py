"""Chinese remaindering of many numbers over the same primes, as matrix products."""

from collections.abc import Sequence
from functools import partial
from itertools import pairwise
from math import prod

import numpy as np
from flint import fmpz
from numpy.typing import NDArray

from exactop.runtime import jobs
from exactop.toeplitz.modular.residues import Moduli, ResidueArray, tuned_numpy

Residues = NDArray[np.int32]

# Above this many primes, halving them and multiplying long integers beats one matrix product.
_PRIMES_IN_A_PRODUCT = 320
_RESIDUES_IN_A_JOB = 1 << 19
_LIMB_BITS = 16


def reconstruct(residues: Residues, primes: Sequence[int]) -> list[fmpz]:
    """Integers with these residues, given by (number, prime).

    Where an integer within a quarter of the product of the primes fits, it is the one returned.
    """
    product = prod(map(fmpz, primes), start=fmpz(1))
    weights = [pow(int(product % (p * p)) // p, -1, p) for p in primes]
    shares = jobs.shares(len(residues), _RESIDUES_IN_A_JOB // min(len(primes), 1024))
    job = partial(_reconstruct, primes, weights)
    answers = jobs.run(job, [residues[share] for share in shares], "Chinese remainders")
    return [x for answer in answers for x in answer]


@tuned_numpy()
def _reconstruct(primes: Sequence[int], weights: Sequence[int], residues: Residues) -> list[fmpz]:
    """x/M is Σ digit/p less the nearest whole number, where M is the product of the primes."""
    moduli = Moduli.of(primes)
    digits = moduli.reduce(np.multiply(residues, weights, dtype=np.float64))
    wholes = np.rint(digits @ moduli.reciprocals).astype(np.int64).tolist()
    sums, product = _combine(digits, primes)
    return [x - whole * product for x, whole in zip(sums, wholes, strict=True)]


def _combine(digits: ResidueArray, primes: Sequence[int]) -> tuple[list[fmpz], fmpz]:
    """Σ digit·M/p for each row, and M."""
    if len(primes) > _PRIMES_IN_A_PRODUCT:
        half = len(primes) // 2
        low, low_product = _combine(digits[:, :half], primes[:half])
        high, high_product = _combine(digits[:, half:], primes[half:])
        sums = [x * high_product + y * low_product for x, y in zip(low, high, strict=True)]
        return sums, low_product * high_product
    product = prod(primes)
    # Two spare limbs hold the carries and the sign.
    width = 2 * (product.bit_length() // _LIMB_BITS + 3)
    cofactors = b"".join((product // p).to_bytes(width, "little") for p in primes)
    limbs = np.frombuffer(cofactors, dtype="<u2").reshape(len(primes), -1)
    # A digit times a limb is under 2^40, so these sums are exact.
    sums_by_limb = (limbs.T.astype(np.float64) @ digits.T).astype(np.int64)
    for lower, upper in pairwise(sums_by_limb):
        upper += lower >> _LIMB_BITS
    data = sums_by_limb.astype("<u2").T.tobytes()
    return [
        fmpz(int.from_bytes(data[start : start + width], "little", signed=True))
        for start in range(0, len(data), width)
    ], fmpz(product)
