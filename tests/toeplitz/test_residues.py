"""Doubles must hold every intermediate value exactly, also at the extremes."""

import random
from itertools import islice
from math import prod

import numpy as np
import pytest
from flint import fmpz

from exactop.errors import TooLargeError
from exactop.toeplitz.modular.chinese_remainders import reconstruct
from exactop.toeplitz.modular.primes import descending_primes, largest_modulus, take_bits
from exactop.toeplitz.modular.residues import Moduli


def primes_for(terms, count, gaussian=False):
    return list(islice(descending_primes(largest_modulus(terms), gaussian), count))


@pytest.mark.parametrize("gaussian", [False, True])
def test_the_sieve_finds_exactly_the_primes(gaussian):
    expected = [
        p for p in range(70_000, 2, -1) if fmpz(p).is_prime() and (p % 4 == 1 or not gaussian)
    ]
    assert list(descending_primes(70_001, gaussian)) == expected


def test_running_out_of_primes_is_a_clear_error():
    with pytest.raises(TooLargeError):
        take_bits(descending_primes(100, False), 1000)


@pytest.mark.parametrize("terms", [1, 126, 289, 5000])
def test_the_longest_dot_product_of_the_largest_residues_is_exact(terms):
    (prime,) = primes_for(terms, 1)
    largest = prime // 2 + 2
    vector = np.full((1, terms), float(largest))
    (found,) = Moduli.of([prime]).reduce((vector @ vector.T)[0] + largest)
    assert (int(found) - terms * largest**2 - largest) % prime == 0
    assert abs(found) <= largest


@pytest.mark.parametrize("count", [3, 400])
def test_inverses(count):
    primes = primes_for(100, count)
    values = [k * 12_345 * (-1) ** k for k in range(count)]
    found = Moduli.of(primes).inverse(np.array(values, dtype=float))
    products = [int(y) * x % p for x, y, p in zip(values, found, primes, strict=True)]
    assert (found[0], products[1:]) == (0, [1] * (count - 1))


@pytest.mark.parametrize("count", [1, 2, 320, 700])
def test_gaussian_integers_come_back_from_their_images(count):
    primes = primes_for(10, count, gaussian=True)
    moduli, largest, rng = Moduli.of(primes), prod(primes) // 4, random.Random(count)
    real = [0, 1, -1, largest, -largest, *(rng.randint(-largest, largest) for _ in range(3))]
    parts = moduli.parts(moduli.images([real, real[::-1]])).astype(np.int32)
    assert [reconstruct(part, primes) for part in parts] == [real, real[::-1]]
