import pytest

import exactop as xo
from tests.stability.cases import random_polynomial

COUNTEREXAMPLE = (
    "1 - z - w - z^2 + 4*z*w - w^2 + z^3 - 2*z^2*w - 2*z*w^2 + w^3"
    " - z^3*w + 4*z^2*w^2 - z*w^3 - z^3*w^2 - z^2*w^3 + z^3*w^3"
)


def test_the_inverse_need_not_be_stable():
    result = xo.least_squares_inverse(COUNTEREXAMPLE, (1, 1))
    assert result.a == xo.polynomial("(28 + 11*z + 11*w - 9*z*w)/666")
    assert result.a(*result.stability.zero).is_zero()


def test_the_error_is_orthogonal_to_every_multiple_of_q():
    q = random_polynomial((2, 3), seed=1, constant=1 + 2j)
    result = xo.least_squares_inverse(q, (2, 1))
    error = 1 - result.a * q
    assert all((error * q.conj()).coefficient(i, j).is_zero() for i in range(3) for j in range(2))
    assert (error * error.conj()).coefficient(0, 0)[0, 0] == result.error


def test_in_one_variable_it_is_stable():
    assert xo.least_squares_inverse("1 + 3*z - 5*I*z^2", (4, 0)).stability.stable


def test_q_must_not_vanish_at_the_origin():
    with pytest.raises(xo.InputError, match=r"q\(0,0\)"):
        xo.least_squares_inverse("z + w", (1, 1))
