"""Numeric lifting against Gram–Schmidt and whole integers, and what it does with wrong guesses."""

from dataclasses import replace

import numpy as np
import pytest
from flint import fmpz

from exactop.toeplitz import levinson_fraction_free, lifting, solver
from exactop.toeplitz.centrosymmetric import Centrosymmetric, folded
from tests.integer_cases import autocorrelation, listed
from tests.toeplitz.test_solver import FIELDS, assert_is_gram_schmidt


@pytest.mark.parametrize("order", [1, 2, 5, 6])
def test_products_by_halves(order):
    rng = np.random.default_rng(order)
    matrix, rows = (1.0 * rng.integers(-99, 99, (count, order)) for count in (order, 3))
    matrix += matrix[::-1, ::-1]
    halved = Centrosymmetric.of(matrix)
    assert (halved.after(folded(rows)) == rows @ matrix).all()
    assert np.allclose(halved.inverse().after(folded(rows @ matrix)), rows)


@FIELDS
@pytest.mark.parametrize("level", [(1, 0), (4, 0), (1, 1), (2, 2), (2, 3), (3, 2)])
def test_rows_are_those_of_gram_schmidt(complex_data, level):
    moments = autocorrelation(level, gaussian=complex_data)
    assert_is_gram_schmidt(moments, lifting.orthogonal_rows(moments))


@FIELDS
@pytest.mark.parametrize(
    ("level", "bits"), [((7, 6), 8), ((60, 0), 12), ((1, 20), 2), ((5, 4), 18)]
)
def test_it_agrees_with_whole_integers(complex_data, level, bits):
    moments = autocorrelation(level, gaussian=complex_data, bits=bits)
    assert lifting.orthogonal_rows(moments) == levinson_fraction_free.orthogonal_rows(moments)


@pytest.mark.parametrize("spoil", [lambda x: x + 1, lambda x: x * 0, lambda x: x << 200])
def test_a_wrong_denominator_is_refused(monkeypatch, spoil):
    guess = lifting._guess_minor
    monkeypatch.setattr(lifting, "_guess_minor", lambda *given: spoil(guess(*given)))
    moments = autocorrelation((7, 6), gaussian=True)
    assert lifting.orthogonal_rows(moments) is None
    assert solver.integer_rows(moments) == levinson_fraction_free.orthogonal_rows(moments)


@pytest.mark.parametrize("error", [1e-8, 1e-3, 1, np.nan])
def test_a_wrong_inverse_is_refused(monkeypatch, error):
    def rough(gram, leads, make=lifting._RoughSolver.of):
        right = make(gram, leads)
        halves = right.inverse.halves * (1 + error)
        return replace(right, inverse=replace(right.inverse, halves=halves))

    monkeypatch.setattr(lifting._RoughSolver, "of", rough)
    monkeypatch.setattr(lifting, "_trusted_bits", lambda *_: 31)
    assert lifting.orthogonal_rows(autocorrelation((3, 4), gaussian=False)) is None


def test_a_row_must_be_both_near_to_whole_and_nearly_orthogonal():
    def rounded(numerator, residual):
        return lifting._rounded([fmpz(numerator)], [residual], fmpz(3), 20, 8)

    assert rounded(2**20 // 3, 5) == [1]
    assert rounded(2**20 // 3 - 2**11, 5) is None
    assert rounded(2**20 // 3 + 2**11, 5) is None
    assert rounded(2**20 // 3, -(2**17)) is None


@pytest.mark.parametrize(
    "values",
    [
        {(0, 0): 10**13 + 1, (7, 6): 10**13},
        {(0, 0): 10**30, (1, 0): 1, (0, 1): 3},
        {(0, 0): 36, (1, 0): 6, (0, 1): 6, (1, 1): 1, (1, -1): 1},
        {(0, 0): 1},
    ],
    ids=["ill-conditioned", "long", "separable", "identity"],
)
def test_awkward_moments_get_the_right_rows_by_some_route(values):
    moments = listed((7, 6), values)
    assert solver.integer_rows(moments) == levinson_fraction_free.orthogonal_rows(moments)
