import mpmath
import numpy as np
import pytest
from flint import acb_mat, arb, arb_mat, fmpq, fmpq_mat

from exactop.errors import InputError
from exactop.formats.export import to_flint, to_mpmath, to_numpy
from exactop.functional import Functional
from exactop.linalg.matrix import Matrix
from exactop.polynomials.reading import polynomial
from exactop.scalars.reading import scalar


def test_numpy_finds_the_polynomials_orthonormal():
    level = Functional.from_data([[1, 2j, 0], [3, -1, 1 + 1j]], (1, 2)).level(1, 2)
    phi = to_numpy(level.Phi)
    assert phi.shape == (3, 2, 3)
    rows = phi[:, ::-1, ::-1].reshape(3, 6)
    assert np.allclose(rows @ to_numpy(level.C) @ rows.conj().T, np.eye(3))


def test_a_polynomial_is_what_polyval2d_takes():
    array = to_numpy(polynomial("1 + z^2/4 - 3*z*w"))
    assert array.dtype == float
    assert np.polynomial.polynomial.polyval2d(2, 5, array) == -28


def test_mappings_and_empty_matrices_keep_their_form():
    functional = Functional.from_moments({(0, 0): 2, (1, 0): "I/3"})
    assert to_numpy(functional.moments) == {(0, 0): 2, (1, 0): 1j / 3, (-1, 0): -1j / 3}
    empty = Matrix.zeros(0, 2)
    assert (to_numpy(empty).shape, to_mpmath(empty).cols, to_flint(empty).ncols()) == ((0, 2), 2, 2)


def test_mpmath_gets_every_digit_and_keeps_its_precision():
    matrix = to_mpmath(Matrix.from_rows([["sqrt(2)", "1e-400 + I/3"]]), digits=60)
    assert mpmath.mp.dps == 15
    with mpmath.workdps(80):
        assert abs(matrix[0, 0] - mpmath.sqrt(2)) < 1e-60
        assert abs(matrix[0, 1].real * 10**400 - 1) + abs(matrix[0, 1].imag * 3 - 1) < 1e-59


def test_flint_gets_rationals_exactly_and_the_rest_as_balls():
    assert to_flint(Matrix.from_rows([["1/3", 2]])) == fmpq_mat([[fmpq(1, 3), 2]])
    assert to_flint(polynomial("z/3 - w")) == {(1, 0): fmpq(1, 3), (0, 1): -1}
    assert isinstance(to_flint(Matrix.from_rows([[1, "I"]])), acb_mat)
    balls = to_flint(Matrix.from_rows([["1/3", "sqrt(2)"]]), digits=50)
    assert isinstance(balls, arb_mat)
    assert balls[0, 1].overlaps(arb(2).sqrt())
    assert all(ball.rad() < 1e-50 for ball in balls.entries())


@pytest.mark.parametrize(
    ("value", "message"),
    [
        (scalar("1e-400"), "range of a double"),
        (scalar("1e400"), "range of a double"),
        (scalar("a + b"), "depends on a, b"),
        (polynomial("z + 1/z"), "negative powers"),
    ],
    ids=range(4),
)
def test_what_a_double_cannot_hold_is_refused(value, message):
    with pytest.raises(InputError, match=message):
        to_numpy(value)
