import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from exactop.toeplitz import congruence, levinson_fraction_free
from exactop.toeplitz.integer_moments import ZeroMinorError
from tests.integer_cases import autocorrelation, box, changed, gaussian, inner, listed


def is_definite(moments):
    try:
        return all(minor > 0 for minor in levinson_fraction_free.leading_minors(moments))
    except ZeroMinorError:
        return False


@pytest.mark.parametrize("complex_data", [False, True])
@pytest.mark.parametrize(("level", "bits"), [((0, 0), 4), ((9, 7), 8), ((2, 3), 2000)])
def test_ordinary_data_is_proved_definite(complex_data, level, bits):
    moments = autocorrelation(level, gaussian=complex_data, bits=bits)
    assert congruence.eigenvalue_bound(moments)
    assert congruence.negative_vector(moments) is None


@settings(max_examples=25, derandomize=True, deadline=None)
@given(st.integers(0, 10**6), st.booleans(), st.sampled_from([3, 24, 40]))
def test_nothing_false_is_proved_on_either_side_of_the_boundary(seed, complex_data, bits):
    moments = autocorrelation((1, 2), gaussian=complex_data, bits=bits, seed=seed)
    low, high = 0, moments.moment(0, 0)[0]
    while high - low > 1:
        middle = (low + high) // 2
        if is_definite(changed(moments, {(0, 0): middle})):
            high = middle
        else:
            low = middle
    assert not congruence.eigenvalue_bound(changed(moments, {(0, 0): low}))
    assert congruence.negative_vector(changed(moments, {(0, 0): high})) is None
    assert congruence.eigenvalue_bound(changed(moments, {(0, 0): high + (high >> 30) + 1}))


@pytest.mark.parametrize("complex_data", [False, True])
def test_a_negative_vector_is_negative(complex_data):
    moments = autocorrelation((2, 3), gaussian=complex_data)
    moments = changed(moments, {(0, 0): moments.moment(0, 0)[0] // 30})
    vector = congruence.negative_vector(moments)
    entries = [gaussian(*entry) for entry in zip(*vector, strict=True)]
    p = dict(zip(reversed(box(2, 3)), entries, strict=True))
    assert inner(moments, p, p) == gaussian(moments.squared_norm(vector))
    assert inner(moments, p, p).x < 0


def test_a_singular_matrix_gets_neither_answer():
    moments = listed((2, 0), {(0, 0): 25, (1, 0): 15, (2, 0): -7})
    assert not congruence.eigenvalue_bound(moments)
    assert congruence.negative_vector(moments) is None


@pytest.mark.parametrize("factor", [0.0, 900.0, 1001.0, 2.0**40, np.nan])
def test_a_wrong_factor_certifies_nothing(factor):
    indefinite = np.array([[10.0**6, 10**6 + 1], [10**6 + 1, 10**6]])
    whole = np.array([[factor, 0], [factor, 0]])
    assert not congruence.certified_surplus(indefinite, whole, np.zeros((2, 2)))
