from dataclasses import replace

import numpy
import pytest

import exactop as xo
from tests.stability.cases import circle, floats, holds, published


@pytest.fixture(scope="module")
def functional():
    return xo.random_functional((2, 1), seed=3)


def test_the_weight_has_the_given_moments_and_entropy(functional):
    result = xo.maximum_entropy(functional)
    terms = [(i, floats(block)) for (i, _), block in result.inverse_weight.terms().items()]
    W = numpy.linalg.inv([sum(block * z**i for i, block in terms) for z in circle(512)])
    for k, block in enumerate(result.given):
        assert numpy.fft.fft(W, axis=0)[k] / 512 == pytest.approx(floats(block))
    assert numpy.log(numpy.linalg.det(W).real).mean() == pytest.approx(float(result.entropy()))
    assert floats(result.weight("I")) == pytest.approx(W[128])
    assert result.stable
    assert result.matches


def test_the_certified_integrals_hold_the_exact_values(functional):
    result = xo.maximum_entropy(functional)
    for balls, block in zip(result.moments(50), result.given, strict=True):
        assert all(map(holds, balls.entries(), block.entries()))
    assert holds(result.entropy_integral(50), result.entropy(50))
    assert result.entropy_integral(50).enclose(400).rad() < 1e-50


def test_the_factor_is_the_reverse_of_the_left_polynomial(functional):
    result, Phi = xo.maximum_entropy(functional), functional.level(2, 1).Phi
    assert result.factor.reversed((2, 0)) @ xo.polynomial(["w", 1]) == Phi
    assert result.factor @ result.factor.H == result.inverse_weight


def test_other_moments_do_not_match(functional):
    result = xo.maximum_entropy(functional)
    assert not replace(result, given=(*result.given[:2], result.given[1])).matches


def test_one_more_moment_lowers_the_entropy(functional):
    fewer, more = (xo.maximum_entropy(functional, (n, 1)).determinant for n in (1, 2))
    assert (fewer - more).sign() > 0


def test_the_published_block_toeplitz_matrix():
    case = published("slicot-mb02cd")
    rows, pivots = case["input"]["first_block_row"], case["recomputed"]["exact"]["pivots"]
    result = xo.maximum_entropy([[row[k : k + 2] for row in rows] for k in (0, 2, 4)])
    assert result.determinant == xo.scalar(pivots[-2]) * xo.scalar(pivots[-1])


def test_bad_blocks():
    with pytest.raises(xo.NotPositiveError, match="x C x†"):
        xo.maximum_entropy([[[1]], [[2]]])
    for blocks in ([], [[[1]], [[1, 0], [0, 1]]], [[["I"]]], 3, [1, 2]):
        with pytest.raises(xo.InputError):
            xo.maximum_entropy(blocks)
