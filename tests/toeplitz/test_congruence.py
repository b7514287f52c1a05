import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from exactop.toeplitz import congruence, levinson_fraction_free
from exactop.toeplitz.integer_moments import IntegerMoments, ZeroMinorError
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


def lowered(moments, bound):
    """The moments of C less `bound` times the identity, cleared of its denominator."""

    def moment(i, j):
        x, y = moments.moment(i, j)
        return x * bound.q - bound.p * (i == j == 0), y * bound.q

    return IntegerMoments.build((moments.n, moments.m), moment)


@pytest.mark.parametrize("complex_data", [False, True])
@pytest.mark.parametrize("level", [(2, 2), (1, 2)])
def test_the_bound_stays_under_the_least_eigenvalue_whatever_is_guessed(
    monkeypatch, complex_data, level
):
    moments = autocorrelation(level, gaussian=complex_data)
    usual, cholesky = congruence.eigenvalue_bound(moments), np.linalg.cholesky
    bounds = []
    for share in (0.1, 0.9, 0.999):
        # A factor that leaves nearly all of the least eigenvalue, and then one that claims more.
        for scale in (1, 1 - 1e-4, 0.9, 0):

            def guess(gram, share=share, scale=scale):
                least = np.linalg.eigvalsh(gram)[0]
                return scale * cholesky(gram - share * least * np.eye(len(gram)))

            monkeypatch.setattr(np.linalg, "cholesky", guess)
            bounds += filter(None, [congruence.eigenvalue_bound(moments)])
    assert all(is_definite(lowered(moments, bound)) for bound in bounds)
    assert max(bounds) > 10**6 * usual
    assert not is_definite(lowered(moments, 3 * max(bounds)))
