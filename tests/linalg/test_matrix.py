import pytest
from hypothesis import given
from hypothesis import strategies as st

import exactop as xo
from exactop.linalg.cholesky import upper_cholesky
from exactop.linalg.matrix import Matrix
from exactop.linalg.minors import Minors
from tests.oracle import close, matrix_close, mp, number
from tests.reference import gaussian

scales = st.sampled_from(["1", "2/3", "sqrt(2)", "sqrt(3)/5", "sqrt(1 + sqrt(2))"]).map(xo.scalar)


def matrices(rows, columns):
    def lists(values, size):
        return st.lists(values, min_size=size, max_size=size)

    parts = lists(gaussian(3, 2), rows * columns), lists(scales, rows), lists(scales, columns)
    return st.builds(Matrix, st.just((rows, columns)), *parts)


def plain(matrix):
    core = mp.matrix([[number(entry) for entry in row] for row in matrix.unscaled().rows()])
    return mp.diag(list(map(number, matrix.left))) * core * mp.diag(list(map(number, matrix.right)))


@given(matrices(2, 3), matrices(3, 2), matrices(2, 2))
def test_sums_and_products_with_unlike_scales(a, b, c):
    assert matrix_close(a @ b - c.H, (plain(a) * plain(b) - plain(c).H).tolist())


@given(matrices(3, 3), matrices(3, 2))
def test_solving_and_the_determinant(a, b):
    assert close(a.det(), mp.det(plain(a)) or 0)
    assert Minors(a).leading(3) == a.det()
    if a.det() != 0:
        assert a @ a.solve(b) == b
        assert a.inv() @ a == Matrix.identity(3)


@given(matrices(3, 2))
def test_the_upper_cholesky_factor(x):
    definite = Matrix.identity(3) + x @ x.H
    factor = upper_cholesky(definite)
    assert factor @ factor.H == definite
    assert [factor[1, 0], factor[2, 0], factor[2, 1], factor[0, 0].sign()] == [0, 0, 0, 1]


def test_shapes_are_checked():
    with pytest.raises(xo.InputError, match="2×3 and a 2×3"):
        Matrix.zeros(2, 3) @ Matrix.zeros(2, 3)
    assert Matrix.zeros(2, 0) @ Matrix.zeros(0, 3) == Matrix.zeros(2, 3) != Matrix.zeros(3, 2)
