"""Limbs against Python's integers."""

from random import Random

import numpy as np
import pytest
from flint import acb, arb

from exactop.fields.working_precision import working_precision
from exactop.toeplitz.limbs import LONGEST_SUM, WIDTH, Limbs


def values(limbs):
    with working_precision(2000):
        return limbs.balls(arb(0), arb(1))


@pytest.mark.parametrize("bits", [1, 18, 19, 200])
def test_a_product_of_gaussian_matrices_is_exact(bits):
    random = Random(bits)
    a, b, c, d = (
        np.array([random.randint(-(2**bits), 2**bits) for _ in range(12)], dtype=object)
        for _ in range(4)
    )
    left = Limbs.of_integers([a, b]).map(lambda x: x.reshape(3, 4))
    right = Limbs.of_integers([c, d]).map(lambda x: x.reshape(4, 3))
    a, b, c, d = a.reshape(3, 4), b.reshape(3, 4), c.reshape(4, 3), d.reshape(4, 3)
    real, imaginary = a @ c - b @ d, a @ d + b @ c
    product = left.times(right, np.matmul)
    assert values(product) == list(map(acb, real.ravel(), imaginary.ravel()))
    with working_precision(2000):
        assert product.row_bound() ** 2 > max((real**2 + imaginary**2).sum(axis=1))


def test_the_longest_sum_of_the_largest_limbs_is_not_rounded():
    x = 2 ** (2 * WIDTH) - 1
    row = Limbs.of_integers([[x] * LONGEST_SUM] * 2).map(lambda limb: limb[None, :])
    product = row.times(row.map(lambda limb: limb.conj().T), np.matmul)
    assert values(product) == [acb(2 * LONGEST_SUM * x * x)]


@pytest.mark.parametrize("exponent", [-1500, -19, -18, 0, 1, 17])
def test_limbs_near_doubles_are_whole_and_small(exponent):
    doubles = np.array([1 - 2.0**-53, -1 / 3, 1e-9j, 0])
    near = Limbs.near(doubles, exponent)
    for limb in near.limbs.values():
        assert (limb == np.rint(limb)).all()
        assert np.abs(limb).max() <= 2**WIDTH
    for found, wanted in zip(values(near), doubles, strict=True):
        assert abs(found * arb((1, -exponent)) - acb(wanted)) < 2.0**-WIDTH
