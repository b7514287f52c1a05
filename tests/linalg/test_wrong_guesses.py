"""Floating point guesses a certificate. A wrong one must prove nothing."""

import numpy as np
import pytest

from exactop.toeplitz import congruence
from tests.integer_cases import autocorrelation, listed


def certifies(gram, whole=None):
    gram = np.array(gram, dtype=float)
    zero = np.zeros_like(gram)
    return congruence.certified_surplus(
        gram, zero if whole is None else np.array(whole, float), zero
    )


def test_dominance_must_outlast_the_rounding_of_the_moments():
    # Within 2 of the first lies the indefinite [[3, 4], [4, 3]].
    assert not certifies([[5, 2], [2, 5]])
    assert certifies([[50, 2], [2, 50]])


def test_a_factor_too_long_for_exact_products_is_refused():
    # With rounded products, the remainder would be diagonal and positive.
    a, b = 592928859, 1050909656
    x, y, z = 351564631835041920, 623114663244162560, 1104411105074038400
    assert x * z < y * y
    assert not certifies([[x, y], [y, z]], [[a, 0], [b, 0]])


def test_a_row_sum_that_would_overflow_is_refused():
    assert not certifies(np.where(np.eye(3), 100, 2.0**62))


def test_a_factor_of_another_matrix_proves_nothing(monkeypatch):
    cholesky = np.linalg.cholesky
    monkeypatch.setattr(np.linalg, "cholesky", lambda gram: cholesky(np.diag(gram.diagonal())))
    assert not congruence.eigenvalue_bound(listed((1, 2), {(0, 0): 499, (1, 2): (300, 400)}))


@pytest.mark.parametrize("complex_data", [False, True])
def test_a_false_negative_eigenvalue_gives_no_vector(monkeypatch, complex_data):
    eigh = np.linalg.eigh
    monkeypatch.setattr(np.linalg, "eigh", lambda gram: eigh(-gram))
    assert congruence.negative_vector(autocorrelation((2, 3), gaussian=complex_data)) is None


def test_a_null_vector_is_not_negative(monkeypatch):
    monkeypatch.setattr(np.linalg, "eigh", lambda _: ([-1e-9, 2], np.array([[1, 1], [-1, 1]])))
    assert congruence.negative_vector(listed((1, 0), {(0, 0): 1, (1, 0): 1})) is None
