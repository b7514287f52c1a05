import os
from itertools import islice
from math import prod

import pytest
from flint import fmpz_mat
from sympy import QQ_I

from exactop.errors import TooLargeError
from exactop.moments.table import Moments
from exactop.scalars.scalar import Scalar
from exactop.toeplitz import levinson_fraction_free, multimodular, solver
from exactop.toeplitz.integer_moments import ZeroMinorError
from exactop.toeplitz.modular.primes import descending_primes, largest_modulus
from tests.integer_cases import (
    Modular,
    autocorrelation,
    box,
    changed,
    gaussian,
    gram_schmidt,
    listed,
)

ROUTES = pytest.mark.parametrize("route", [levinson_fraction_free, Modular])
FIELDS = pytest.mark.parametrize("complex_data", [False, True])


def assert_is_gram_schmidt(moments, answer):
    monomials = box(moments.n, moments.m)
    expected = gram_schmidt(moments, monomials)[::-1]
    assert len(answer.rows) == len(answer.scales) - 1 == moments.m + 1
    for k, row in enumerate(answer.rows):
        polynomial, norm = expected[k]
        scale = gaussian(answer.scales[k + 1])
        assert gaussian(answer.scales[k]) == norm * scale
        assert [gaussian(*entry) for entry in zip(*row, strict=True)] == [
            polynomial.get(key, QQ_I(0)) * scale for key in reversed(monomials)
        ]


def is_definite(table):
    n, m = level = table.n, table.m
    keys = [(i, j) for i in range(n + 1) for j in range(-m, m + 1)]
    moments = Moments(level, {key: Scalar.gaussian(*table.moment(*key)) for key in keys})
    return solver.ToeplitzSolver(moments).is_clearly_definite(level)


def first_primes(level, count, complex_data):
    size = (level[0] + 1) * (level[1] + 1)
    return list(islice(descending_primes(largest_modulus(size), complex_data), count))


@ROUTES
@FIELDS
@pytest.mark.parametrize("level", [(0, 0), (1, 0), (0, 1), (5, 0), (0, 4), (1, 1), (2, 3), (3, 2)])
def test_rows_are_those_of_gram_schmidt(route, complex_data, level):
    moments = autocorrelation(level, gaussian=complex_data)
    assert_is_gram_schmidt(moments, route.orthogonal_rows(moments))


@FIELDS
@pytest.mark.parametrize(
    ("level", "bits"), [((7, 6), 8), ((70, 0), 30), ((0, 30), 8), ((1, 20), 4), ((2, 1), 3000)]
)
def test_the_routes_agree_on_many_primes_and_long_moments(complex_data, level, bits):
    moments = autocorrelation(level, gaussian=complex_data, bits=bits)
    assert Modular.orthogonal_rows(moments) == levinson_fraction_free.orthogonal_rows(moments)


def test_minors_are_flints_determinants_also_when_indefinite():
    moments = changed(autocorrelation((4, 5), gaussian=False), {(2, 1): 10**6})
    gram = [[moments.moment(k - i, l - j)[0] for k, l in box(4, 5)] for i, j in box(4, 5)]
    expected = [fmpz_mat([row[:k] for row in gram[:k]]).det() for k in range(1, 31)]
    assert min(expected) < 0
    assert Modular.leading_minors(moments) == expected
    assert levinson_fraction_free.leading_minors(moments) == expected


@FIELDS
@pytest.mark.parametrize("lag", [(0, 0), (0, 1), (1, 0)])
def test_unlucky_primes_are_left_out(complex_data, lag):
    unlucky = prod(first_primes((2, 2), 7, complex_data))
    # Where all else is 0, c00² - c² = (c00 - c)(c00 + c) divides a minor.
    values = {(0, 0): unlucky} if lag == (0, 0) else {(0, 0): unlucky + 5, lag: 5}
    moments = listed((2, 2), values | {(2, 1): (3, 4 * complex_data)})
    assert any(minor % unlucky == 0 for minor in levinson_fraction_free.leading_minors(moments))
    assert_is_gram_schmidt(moments, Modular.orthogonal_rows(moments))


@ROUTES
@pytest.mark.parametrize(
    "values",
    [
        {},
        {(0, 0): 5, (0, 1): (3, 4)},
        {(0, 0): 10**30, (1, 0): 10**30},
        {(0, 0): 7, (2, 2): (0, 7)},
    ],
)
def test_a_truly_zero_minor_is_not_taken_for_bad_luck(route, values):
    with pytest.raises(ZeroMinorError):
        route.orthogonal_rows(listed((2, 2), values))


@FIELDS
@pytest.mark.parametrize("share", [0, 0.5, 0.9, 0.99])
def test_too_low_a_guess_of_the_size_is_caught(monkeypatch, complex_data, share):
    moments = autocorrelation((3, 4), gaussian=complex_data, bits=20)
    expected = levinson_fraction_free.orthogonal_rows(moments)
    guess = int(share * expected.scales[0].bit_length()) - moments.bits
    monkeypatch.setattr(multimodular, "_guess_bits", lambda _: max(guess, 0))
    assert Modular.orthogonal_rows(moments) == expected


@pytest.mark.parametrize("level", [(1, 2), (6, 7)])
@pytest.mark.parametrize(("excess", "definite"), [(-1, True), (0, False), (1, False)])
def test_the_verdict_is_exact_where_floats_cannot_tell(level, excess, definite):
    big = 10**60
    moments = listed(level, {(0, 0): 5 * big, level: (3 * big, 4 * big + excess)})
    assert is_definite(moments) is definite


@FIELDS
def test_clear_verdicts(complex_data):
    moments = autocorrelation((6, 7), gaussian=complex_data)
    assert is_definite(moments)
    assert not is_definite(changed(moments, {(3, -2): moments.moment(0, 0)}))


@FIELDS
def test_unlucky_primes_are_left_out_in_one_variable(complex_data):
    unlucky = prod(first_primes((4, 0), 5, complex_data))
    moments = listed((4, 0), {(0, 0): unlucky + 5, (1, 0): 5, (3, 0): (3, 4 * complex_data)})
    assert_is_gram_schmidt(moments, Modular.orthogonal_rows(moments))


@pytest.mark.parametrize("level", [(70, 0), (0, 70)])
def test_a_late_zero_minor_in_one_variable(level):
    with pytest.raises(ZeroMinorError):
        solver.integer_minors(listed(level, {(0, 0): 5, level: (3, 4)}))


@pytest.mark.skipif(os.name != "posix", reason="the size of memory is known on POSIX only")
def test_an_answer_larger_than_any_memory_is_refused_at_once():
    with pytest.raises(TooLargeError, match=r"level \(69,69\) need about \d+ GB"):
        solver.integer_rows(listed((69, 69), {(0, 0): 2**100_000}))
