"""Primes small enough that sums of products of residues are exact in double precision."""

from collections.abc import Iterator
from functools import lru_cache
from math import isqrt, log2

import numpy as np

from exactop.errors import TooLargeError

# Longer than any segment that a small problem needs, and short enough to sieve in no time.
_SEGMENT = 1 << 15


def largest_modulus(terms: int) -> int:
    """Up to this modulus p, `terms` products of residues within ±(p/2 + 2) sum to under 2^53."""
    return min(1 << 24, 2 * isqrt((1 << 53) // (terms + 2)) - 4)


def descending_primes(limit: int, gaussian: bool) -> Iterator[int]:
    """The odd primes below `limit`; if `gaussian`, only those in which -1 is a square."""
    for stop in range(limit, 3, -_SEGMENT):
        primes = _segment(max(stop - _SEGMENT, 3), stop)
        yield from (p for p in primes if not gaussian or p % 4 == 1)


def take_bits(primes: Iterator[int], bits: float) -> list[int]:
    """The next primes, until their product passes 2^bits with one bit to spare."""
    taken = []
    for prime in primes:
        taken.append(prime)
        bits -= log2(prime)
        if bits < -1:
            return taken
    raise TooLargeError("The answer has too many digits to compute. Try a lower level.")


def square_root_of_minus_one(prime: int) -> int:
    """For a prime ≡ 1 mod 4: any non-residue to the power (p-1)/4."""
    powers = (pow(base, prime // 4, prime) for base in range(2, prime))
    return next(root for root in powers if root * root % prime == prime - 1)


@lru_cache(maxsize=256)
def _segment(start: int, stop: int) -> list[int]:
    is_prime = np.ones(stop - start, dtype=bool)
    root = isqrt(stop - 1)
    for factor in _segment(2, root + 1) if root > 1 else ():
        first = max(factor * factor, start + -start % factor)
        is_prime[first - start :: factor] = False
    primes: list[int] = (np.flatnonzero(is_prime)[::-1] + start).tolist()
    return primes
