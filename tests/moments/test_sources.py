from fractions import Fraction

import mpmath
import numpy as np
import pytest
import sympy
from flint import fmpq_mat, fmpz_mat
from scipy.signal import correlate2d

import exactop as xo
from exactop import Functional
from tests.reference import toeplitz


@pytest.mark.parametrize("imaginary", [0, 1j])
def test_data_gives_the_autocorrelation(imaginary):
    random = np.random.default_rng(1)
    data = random.integers(-9, 9, (4, 6)) + imaginary * random.integers(-9, 9, (4, 6))
    full = np.pad(correlate2d(data, data), 3)
    for given in (data, data.tolist()):
        moments = Functional.from_data(given, (5, 7)).moments
        assert all(complex(c) == full[6 + i, 8 + j] for (i, j), c in moments.items())


def test_data_with_decimals_symbols_or_bytes():
    assert Functional.from_data([0.1, 0.2], (1, 0)).moments[1, 0] == Fraction(1, 50)
    assert Functional.from_data([["a", "b"]], (0, 1)).moments[0, 1] == xo.scalar("b*conjugate(a)")
    assert Functional.from_data(np.array([200, 200], np.uint8), (0, 0)).moments[0, 0] == 80000
    with pytest.raises(xo.InputError, match=r"x\[1,0\]"):
        Functional.from_data([1.0, float("nan")], (1, 0))


def test_a_measure_integrates_what_it_should():
    masses = [("I", "(3 + 4*I)/5", 2), (-1, "-I", "1/3")]
    functional = Functional.from_measure(masses, "3 + I*z/w - I*w/z", (2, 1))
    p = xo.polynomial("z^2 + (1 + I)*z*w + 5*z + 2*w")
    at_the_points = sum(p(z, w)[0, 0].abs2() * xo.scalar(mass) for z, w, mass in masses)
    against_the_weight = (p * p.H * xo.polynomial("3 + I*z/w - I*w/z")).coefficient(0, 0)[0, 0]
    assert functional.inner(p, p) == at_the_points + against_the_weight


def test_the_matrices_hold_the_inner_products():
    functional = xo.random_functional((1, 2), seed=1)
    assert functional.C[0, 4] == functional.inner("z*w^2", "w") == functional.moments[-1, -1]
    assert functional.Ct[0, 1] == functional.inner("z*w^2", "w^2")
    for matrix in (functional.C, functional.C.to_sympy(), functional.C.rows()):
        assert Functional.from_matrix(matrix, (1, 2)).moments == functional.moments


@pytest.mark.parametrize(
    ("make", "message"),
    [
        (lambda: toeplitz("2 + I", "1/2"), r"c\[0,0\] = 2 \+ I must be real"),
        (lambda: toeplitz(1, "1/0"), r"c\[1,0\]: .*zero"),
        (lambda: Functional.from_moments({(0, 0): 1, (1, 0): "I", (-1, 0): "I"}), "conjugates"),
        (
            lambda: Functional.from_moments({(0, 0): 1, (1, 0): 0, (0, 1): 0, (1, 1): 0}),
            r"c\[-1,1\] is missing.* \(0,1\) and \(1,0\)",
        ),
        (lambda: Functional.from_moments({(0, 0): 1}, (-2, 0)), "no level"),
        (lambda: Functional.from_moments({1: 1}), "not a pair"),
        (lambda: Functional.from_moments([1, 2]), "mapping"),
        (lambda: Functional.from_matrix([[1, 2], [3, 1]], (1, 0)), r"entry \[1,0\] is 3"),
        (lambda: Functional.from_matrix([[1]], (1, 0)), "2×2"),
        (lambda: Functional.from_measure([(2, 1, 1)], level=(1, 0)), "not on the torus"),
        (lambda: Functional.from_measure(weight="1 + z"), "not real"),
        (lambda: Functional.from_data([[1, 2], [3]], (0, 0)), "Row 1"),
        (lambda: toeplitz(1, 0).level(1, 1), r"ends at \(1,0\)"),
        (lambda: toeplitz(1, 0).inner("z^2", 1), r"needs c\[-2,0\]"),
    ],
)
def test_bad_input_is_named(make, message):
    with pytest.raises(xo.InputError, match=message):
        make()


def test_a_symbol_alone_at_the_origin_is_real():
    N, S = sympy.Symbol("N", real=True), sympy.Symbol("S")
    assert toeplitz("N", "S").det().to_sympy() == N**2 - S * sympy.conjugate(S)


class Frame:
    """Like a table of pandas, it iterates over its headings."""

    def __init__(self, rows):
        self.rows = rows

    def __iter__(self):
        return iter(range(len(self.rows[0])))

    def to_numpy(self):
        return np.array(self.rows)


@pytest.mark.filterwarnings("ignore:the matrix subclass")
@pytest.mark.parametrize(
    "kind", [np.matrix, sympy.Matrix, mpmath.matrix, fmpq_mat, fmpz_mat, Frame]
)
def test_matrices_of_other_libraries_keep_their_rows(kind):
    moments = Functional.from_data(kind([[1, 2, 3], [4, 5, 6]]), (1, 1)).moments
    lags = [float(moments[index]) for index in [(0, 0), (1, 0), (0, 1), (-1, 1)]]
    assert lags == [91, 32, 58, 23]
    assert float(Functional.from_matrix(kind([[2, 1], [1, 2]]), (1, 0)).det()) == 3


@pytest.mark.parametrize("data", [{1: 2}, {1, 2}, b"12", [{1, 2}], np.ones((2, 2, 2)), np.array(3)])
def test_what_has_no_rows_is_not_data(data):
    with pytest.raises(xo.InputError):
        Functional.from_data(data, (0, 0))


def test_point_masses_may_be_the_rows_of_an_array():
    masses = np.array([[1j, -1, 2]])
    assert Functional.from_measure(masses, level=(1, 1)).moments[1, 1] == xo.scalar("2*I")


def test_a_list_of_weights_is_not_cut_to_its_first():
    with pytest.raises(xo.InputError, match="one polynomial"):
        Functional.from_measure(weight=[1, 2])


def test_a_moment_under_two_spellings_of_its_key_is_named():
    with pytest.raises(xo.InputError, match=r"c\[1,0\] is given as 0 and as 1/2"):
        Functional.from_moments({(0, 0): 1, (1, 0): 0, "1,0": 0.5})
