"""Zero modulo many primes suggests a zero minor. The wrong guesses of size are in test_solver."""

from itertools import islice
from math import prod

import pytest

from exactop.toeplitz import levinson_fraction_free
from exactop.toeplitz.modular.primes import descending_primes, largest_modulus
from tests.integer_cases import Modular, listed


@pytest.mark.parametrize(("level", "lag"), [((3, 0), (1, 0)), ((1, 2), (0, 1))])
def test_unlucky_primes_count_against_the_minor_that_they_divide(level, lag):
    size = (level[0] + 1) * (level[1] + 1)
    primes = list(islice(descending_primes(largest_modulus(size), False), 6))
    a, b = prod(primes[:3]), prod(primes[3:])
    # The second minor is ab. Had all six primes divided the first, it could only be zero.
    moments = listed(level, {(0, 0): (a + b) // 2, lag: (a - b) // 2})
    minors = Modular.leading_minors(moments)
    assert minors[1] == a * b
    assert minors == levinson_fraction_free.leading_minors(moments)
