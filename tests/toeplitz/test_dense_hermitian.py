"""Ranks, kernels and solutions by FLINT, against elimination and the equations themselves."""

import random
from itertools import product

import pytest

import exactop as xo
from exactop.linalg.inertia import classify
from exactop.scalars.scalar import Scalar
from exactop.toeplitz import dense_hermitian
from exactop.toeplitz.dense_hermitian import DenseHermitian
from exactop.toeplitz.solver import ToeplitzSolver, dense_solution

FIELDS = pytest.mark.parametrize("complex_data", [False, True])


def draw(rng, complex_data):
    return Scalar.gaussian(rng.randint(-9, 9), rng.randint(-9, 9) * complex_data) / 7


def periodic(period, level, complex_data):
    """The periodic autocorrelation of a random array. Its rank is the size of the array."""
    rng, (p, q), (n, m) = random.Random(1), period, level
    x = {key: draw(rng, complex_data) for key in product(range(p), range(q))}
    return xo.Functional.from_moments(
        {
            (i, j): sum(x[(k + i) % p, (l + j) % q] * x[k, l].conj() for k, l in x)
            for i, j in product(range(n + 1), range(-m, m + 1))
        }
    )


def dense(L):
    return DenseHermitian.of_blocks(L.moments.blocks_of_width(L.moments.level[1]))


@FIELDS
def test_the_rank_and_the_kernel_of_a_periodic_autocorrelation(complex_data):
    L = periodic((3, 4), (3, 5), complex_data)
    found, expected = dense(L).singular_inertia(), classify(L.C)
    assert found.rank == L.positivity().rank == 12
    assert (found.kept, found.null) == (expected.kept, expected.null)


def test_a_kernel_of_long_complex_fractions():
    rng = random.Random(2)
    points = [(draw(rng, True), draw(rng, True)) for _ in range(11)]
    masses = [(a / a.conj(), b / b.conj()) for a, b in points]
    lags = product(range(3), range(-4, 5))
    L = xo.Functional.from_moments({(i, j): sum(z**i * w**j for z, w in masses) for i, j in lags})
    found = dense(L).singular_inertia()
    assert found.rank == 11
    assert found.null.shape[0] == 4
    assert found.null @ L.C == 0


@FIELDS
@pytest.mark.parametrize("wrong", ["too few", "too many", "dependent"])
def test_a_wrong_basis_proves_nothing(monkeypatch, complex_data, wrong):
    L, width = periodic((3, 4), (3, 5), complex_data), 1 + complex_data
    right = dense_hermitian._guess_basis(dense(L).whole)
    guess = {
        "too few": right[:-width],
        "too many": [*right, 23 * width],
        "dependent": list(range(12 * width)),
    }
    monkeypatch.setattr(dense_hermitian, "_guess_basis", lambda _: guess[wrong])
    assert dense(L).singular_inertia() is None
    assert L.positivity().rank == 12


@pytest.mark.parametrize(("excess", "rank"), [(1, 13), (-1, None)])
def test_an_eigenvalue_that_the_prime_and_the_floats_both_miss(excess, rank):
    big = 10**60
    corner = big - excess * dense_hermitian._PRIME
    L = xo.Functional.from_moments({(k, 0): 0 for k in range(13)} | {(0, 0): big, (12, 0): corner})
    assert dense(L).singular_inertia() is None
    assert ToeplitzSolver(L.moments).inertia((12, 0)).rank == rank


def test_a_singular_indefinite_matrix_is_not_called_semidefinite():
    L = xo.Functional.from_moments({(k, 0): 1 + k % 2 for k in range(13)})
    assert dense(L).singular_inertia() is None


@FIELDS
@pytest.mark.parametrize("complex_right", [False, True])
def test_solutions_satisfy_their_equations(complex_data, complex_right):
    rng = random.Random(3)
    first, *others = (xo.Matrix.build(3, 3, lambda *_: draw(rng, complex_data)) for _ in range(5))
    family = xo.MatrixPolynomials([first + first.H + xo.Matrix.identity(3) * 40, *others])
    right = xo.Matrix.build(15, 2, lambda *_: draw(rng, complex_right))
    assert family.C @ dense_solution(family.moments, right) == right
    for other in (right, right * xo.scalar("sqrt(2)"), right[:, :0]):
        assert family.C @ family.solve(other) == other


def test_an_invertible_indefinite_system_is_still_refused():
    with pytest.raises(xo.NotPositiveError, match="degree 12"):
        xo.MatrixPolynomials([1, *[0] * 11, 2]).solve([1] * 13)
