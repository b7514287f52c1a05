"""Section 2 on blocks that are not Toeplitz, against dense linear algebra and the definitions."""

import random

import pytest
from hypothesis import given, settings

import exactop as xo
from exactop.linalg.cholesky import lower_cholesky, upper_cholesky
from tests.reference import published, seeds

Matrix = xo.Matrix


def random_family(seed, degree=2, size=2):
    """The autocorrelation of a matrix sequence is positive definite."""
    draw = random.Random(seed)

    def entry(i, j):
        return xo.scalar(complex(draw.randint(-3, 3), draw.randint(-3, 3)))

    data = [Matrix.identity(size)] + [Matrix.build(size, size, entry) for _ in range(degree + 1)]
    return xo.MatrixPolynomials(
        sum((a @ b.H for a, b in zip(data[k:], data, strict=False)), Matrix.zeros(size, size))
        for k in range(degree + 1)
    )


def inner(family, X, Y):
    """Σ X_i C_(j-i) Y_j†."""
    total = Matrix.zeros(family.size, family.size)
    for (i, _), x in X.terms().items():
        for (j, _), y in Y.terms().items():
            block = family.moments[j - i] if j >= i else family.moments[i - j].H
            total += x @ block @ y.H
    return total


FAMILIES = {
    "gaussian": lambda: random_family(1),
    "algebraic": lambda: xo.MatrixPolynomials([[[3, 1], [1, 2]], [["sqrt(2)", 0], [1, "I/2"]]]),
    "cubic": lambda: xo.MatrixPolynomials([3, "2^(1/3)", "1/2"]),
    "symbolic": lambda: xo.MatrixPolynomials([[[1, 0], [0, "t"]], [["a", "1/2"], [0, 0]]], ["t"]),
}


@pytest.fixture(params=FAMILIES, scope="module")
def family(request):
    return FAMILIES[request.param]()


def test_the_polynomials_are_orthonormal(family):
    identity = Matrix.identity(family.size)
    n = family.degree
    for k in range(n + 1):
        expected = identity * int(k == n)
        assert inner(family, family.L(k), family.L(n)) == expected
        assert inner(family, family.R(k).H, family.R(n).H) == expected


def test_the_coefficients_are_their_inner_products(family):
    n = family.degree
    shifted_left, shifted_right = (X(n - 1).shifted(1, 0) for X in (family.L, family.R))
    assert family.E(n) == inner(family, shifted_left, family.R_reversed(n - 1))
    assert family.E(n) == inner(family, family.L_reversed(n - 1).H, shifted_right.H)
    assert family.A(n) == inner(family, shifted_left, family.L(n))
    assert family.Ahat(n) == inner(family, family.R(n).H, shifted_right.H)


def test_inverse_solve_and_determinant(family):
    inverse = family.C.inv()
    assert family.inverse() == inverse
    right = Matrix.build(inverse.shape[0], 3, lambda i, j: xo.scalar(complex(i - j, i * j)))
    assert family.solve(right) == inverse @ right
    assert family.det() == family.C.det()


def test_the_moments_come_back_from_the_reflections(family):
    reflections = [family.E(k) for k in range(1, family.degree + 1)]
    assert xo.MatrixPolynomials.from_reflections(family.moments[0], reflections).C == family.C


def test_the_cholesky_factors_of_the_inverse():
    family = random_family(2)
    L, R = family.cholesky_factors()
    assert lower_cholesky(family.C.inv()) == L.H
    assert upper_cholesky(family.C.inv()) == R


@given(seeds)
@settings(max_examples=5)
def test_the_recurrences_go_up_and_down(seed):
    family = random_family(seed)
    below, above = family.pair(1), family.pair(2)
    assert below.raised(family.E(2)) == above
    assert above.lowered() == below
    assert above.reflection() == family.E(2)


def test_the_minimisers_beat_their_neighbours():
    family = random_family(3)
    step = family.L(2) * xo.scalar("1/100")
    for minimum, side in (
        (family.left_minimum(2), lambda X: X),
        (family.right_minimum(2), lambda X: X.H),
    ):

        def value(X, side=side):
            return inner(family, side(X), side(X)) - X(0, 0) - X(0, 0).H

        assert value(minimum.minimiser) == minimum.value
        excess = value(minimum.minimiser + step) - minimum.value
        assert excess == inner(family, side(step), side(step))


def test_it_agrees_with_the_two_variable_polynomials():
    level = xo.random_functional((2, 1), seed=1).level(2, 1)
    family = xo.MatrixPolynomials.from_matrix(level.C, 2)
    assert family.E(2) @ Matrix.exchange(2) == level.E
    assert family.is_doubly_toeplitz()


def test_slicot():
    case = published("slicot-mb02cd")
    row = Matrix.from_rows(case["input"]["first_block_row"])
    family = xo.MatrixPolynomials(row[:, k : k + 2].T for k in (0, 2, 4))
    # SLICOT's lower triangular L with LᵀL = T⁻¹ is the transpose of our R.
    factor = family.cholesky_factors()[1]
    for ours, name in ((factor.T, "L"), (factor.inv(), "R")):
        gap = ours - Matrix.from_rows(case["expected"][name])
        assert max(abs(float(entry)) for entry in gap.entries()) < 5e-5
    pivots = Matrix.from_rows([case["recomputed"]["exact"]["pivots"]]).entries()
    assert family.det() == Matrix.diagonal(pivots).det()


def test_balls_enclose_the_solution():
    family = xo.MatrixPolynomials([[["pi", 1], [1, 4]], [[1, 0], ["sin(1)", 0]]])
    residual = family.C @ family.solve([1, 2, 3, 4]) - Matrix.from_rows([[1], [2], [3], [4]])
    assert all(entry.may_be_zero() for entry in residual.entries())
    assert float(family.L(0).coefficient(0, 0)[1, 1]) == pytest.approx(0.5)


def test_no_single_change_escapes_the_tests_of_structure():
    toeplitz = Matrix.build(4, 4, lambda i, j: xo.scalar(10 + i - j))
    doubly = xo.random_functional((2, 2), seed=1).C
    assert xo.is_toeplitz(toeplitz) and xo.is_doubly_toeplitz(doubly, 3)
    for i in range(4):
        for j in range(4):
            assert xo.is_toeplitz(bumped(toeplitz, i, j)) == (abs(i - j) == 3)
    for i in range(9):
        for j in range(9):
            alone = abs(i // 3 - j // 3) == abs(i % 3 - j % 3) == 2
            assert xo.is_doubly_toeplitz(bumped(doubly, i, j), 3) == alone


def bumped(matrix, i, j):
    return matrix + Matrix.build(*matrix.shape, lambda *place: xo.scalar(int(place == (i, j))))


def test_theorem_2_8_tells_symmetric_blocks_from_toeplitz_ones():
    first = Matrix.identity(3) * 9
    symmetric = xo.MatrixPolynomials([first, [[1, 2, 0], [0, 3, 2], [1, 0, 1]]])
    assert symmetric.is_centro_transpose_symmetric() and not symmetric.is_doubly_toeplitz()
    assert not random_family(1).is_centro_transpose_symmetric()


@pytest.mark.parametrize(
    ("attempt", "error", "cause"),
    [
        (lambda: xo.MatrixPolynomials([]), xo.InputError, "C_0 is needed"),
        (lambda: xo.MatrixPolynomials([[[1, 2], [3, 4]]]), xo.InputError, "Hermitian"),
        (lambda: xo.MatrixPolynomials([1, [[1, 0], [0, 1]]]), xo.InputError, "C_1 must be 1×1"),
        (lambda: xo.MatrixPolynomials([2, 1]).E(0), xo.InputError, "from 1 to 1"),
        (lambda: xo.MatrixPolynomials([2, 1]).solve([1]), xo.InputError, "2 rows"),
        (lambda: xo.MatrixPolynomials([1, 1, 0]).L(2), xo.NotPositiveError, "degree 1"),
        (lambda: xo.MatrixPolynomials.from_reflections(1, [1]), xo.NotPositiveError, "E_1"),
        (lambda: xo.MatrixPolynomials.from_matrix([[2, 0], [0, 1]], 1), xo.InputError, "Toeplitz"),
        (lambda: xo.is_doubly_toeplitz([[1, 0], [0, 1]], 3), xo.InputError, "no blocks"),
    ],
)
def test_bad_input(attempt, error, cause):
    with pytest.raises(error, match=cause):
        attempt()
