"""Matrices and polynomials, used as Python's and NumPy's own values are."""

import pickle
from decimal import Decimal
from fractions import Fraction

import numpy as np
import pytest
import sympy
from flint import fmpq, fmpz

import exactop as xo

HALVES = [Fraction(1, 2), 0.5, 0.5 + 0j, fmpq(1, 2), np.float32(0.5), sympy.S.Half, Decimal("0.5")]


def constants(typed):
    return xo.scalar(typed), xo.Matrix([[typed]]), xo.polynomial(typed)


@pytest.mark.parametrize("half", HALVES, ids=lambda half: type(half).__name__)
def test_a_constant_equals_the_number(half):
    assert all(value == half for value in constants("1/2"))
    assert all(value != half for value in constants("1/3"))
    assert xo.polynomial("1/2 + z") != half


def test_the_number_may_come_first():
    for half in (Fraction(1, 2), 0.5, np.float64(0.5), xo.scalar("1/2")):
        assert all(half == value for value in constants("1/2"))
    assert np.int64(2) * xo.polynomial("z") == xo.polynomial("2*z")


def test_what_is_no_finite_number_is_unequal():
    for value in constants(1):
        assert all(value != other for other in (None, "1", float("nan"), float("inf")))


def test_the_value_of_a_polynomial_is_a_number():
    p = xo.polynomial("2 - z - w")
    assert p(1, 1) == 0
    assert p(1, 0) != 0
    assert (float(p(0.5, 0)), complex(p("I", 1))) == (1.5, 1 - 1j)
    with pytest.raises(TypeError, match="2×1"):
        float(xo.Matrix([1, 2]))


def test_only_zero_is_false():
    zeros = [*constants(0), xo.Matrix.zeros(2, 3), xo.polynomial(["z - z", 0])]
    others = [*constants(1), xo.Matrix([[0, 1]]), xo.Matrix.identity(2), xo.polynomial([0, "z"])]
    assert all(not value and value == 0 and value != 1 for value in zeros)
    assert all(value and value != 0 for value in others)
    assert xo.Matrix.identity(2) != 1


def test_a_ball_around_zero_is_neither_true_nor_false():
    unsure = xo.scalar("sin(1)^2 + cos(1)^2 - 1")
    with xo.limits(precision=50):
        assert xo.Matrix([unsure, 1])
        with pytest.raises(xo.UndecidedError):
            bool(xo.Matrix([unsure, 0]))


@pytest.mark.parametrize("kind", [list, np.array, sympy.Matrix, xo.Matrix])
def test_a_matrix_is_made_from_rows_and_solves_for_them(kind):
    M = xo.Matrix(kind([[1, 2], [3, 4]]))
    assert pickle.loads(pickle.dumps(M)).rows() == [[1, 2], [3, 4]]
    assert M.solve(kind([5, 11])).rows() == [[1], [2]]
    assert M.solve(kind([[1, 2], [3, 4]])) == xo.Matrix.identity(2)


def test_a_text_is_one_entry():
    assert xo.Matrix(["12", "34"]).rows() == [[12], [34]]


@pytest.mark.parametrize("rows", [3, "12", [], [[1, 2], [3]], [[[1]]], {1: 2}])
def test_what_is_no_matrix_is_refused(rows):
    with pytest.raises(xo.InputError):
        xo.Matrix(rows)


@pytest.mark.parametrize("whole", [np.int64, np.uint8, sympy.Integer, fmpz])
def test_any_integer_is_an_index(whole):
    M = xo.Matrix([[1, 2], [3, 4]])
    assert type(M[whole(0), whole(1)]) is type(M[0, 1])
    assert M[whole(0), whole(1)] == 2
    assert M[whole(1), :].rows() == [[3, 4]]
    assert xo.polynomial(["z", "w"])[whole(1)] == xo.polynomial("w")


def test_a_fraction_is_no_index():
    with pytest.raises(xo.InputError, match=r"index 0\.5"):
        xo.Matrix([[1, 2]])[0, 0.5]


@pytest.mark.parametrize("kind", [list, sympy.Matrix])
def test_a_list_of_rows_is_a_matrix_polynomial(kind):
    z, w = sympy.symbols("z w")
    rows = [[1, z, sympy.I * z * w], [w, 1, 0]]
    P = xo.polynomial(kind(rows))
    assert P.to_sympy() == sympy.Matrix(rows)
    assert P(2, 3) == xo.Matrix([[1, 2, 6j], [3, 1, 0]])
    assert repr(xo.polynomial([[1, "z"], ["w", 1]])) == repr(
        xo.polynomial({(0, 0): 1}) * xo.Matrix.identity(2)
        + xo.polynomial("z") * xo.Matrix([[0, 1], [0, 0]])
        + xo.polynomial("w") * xo.Matrix([[0, 0], [1, 0]])
    )


@pytest.mark.parametrize("rows", [[[1, "z"], ["w"]], [[[1, "z"], [3, 4]]]])
def test_ragged_or_deeper_lists_are_refused(rows):
    with pytest.raises(xo.InputError, match="Row"):
        xo.polynomial(rows)


def test_a_table_of_numbers_is_not_taken_for_a_constant_matrix():
    # As coefficients it is an unstable filter, and as a matrix it would be called stable.
    with pytest.raises(xo.InputError, match="may be coefficients"):
        xo.polynomial([[1, -0.9], [-0.9, 0.5]])


@pytest.mark.parametrize("real", [["c[1,0]"], "c[1,0]", {"c[-1,0]"}])
def test_some_generic_moments_may_be_real(real):
    moments = xo.Functional.generic((1, 1), real=real).moments
    assert moments[1, 0] == moments[-1, 0]
    assert moments[0, 1] != moments[0, -1]


def test_a_real_moment_must_be_one_of_the_level():
    with pytest.raises(xo.InputError, match="real"):
        xo.Functional.generic((1, 1), real=["c[2,0]"])


@pytest.mark.parametrize("number", [1, 0.5, Fraction(1, 2), xo.scalar("sqrt(2) + I")])
@pytest.mark.parametrize(
    ("operation", "advice"),
    [
        (lambda M, x: M + x, "identity"),
        (lambda M, x: x + M, "identity"),
        (lambda M, x: M - x, "identity"),
        (lambda M, x: x - M, "identity"),
        (lambda M, x: M + sympy.Symbol("a"), "identity"),
        (lambda M, x: M + M.rows(), r"xo\.Matrix\(rows\)"),
        (lambda M, x: M * M, "product is @"),
        (lambda M, x: M @ x, r"use \*"),
        (lambda M, x: x @ M, r"use \*"),
        (lambda M, x: x / M, "inv"),
        (lambda M, x: x**M, "no exponent"),
        (lambda M, x: x < M, "no order"),
        (lambda M, x: M <= M.T, "no order"),
    ],
)
def test_an_operation_that_a_matrix_lacks_says_why(operation, advice, number):
    with pytest.raises(xo.ExactopError, match=advice) as refusal:
        operation(xo.Matrix([[1, "I"], [3, 4]]), number)
    assert isinstance(refusal.value, TypeError)


def test_an_operand_that_knows_the_operation_is_still_asked():
    class Tally:
        def __radd__(self, other):
            return "asked"

    M, rows = xo.Matrix([[1, 2], [3, 4]]), []
    rows += M
    assert rows == [[1, 2], [3, 4]]
    assert M + Tally() == "asked"
    assert (M + np.eye(2, dtype=int)).tolist() == [[2, 2], [3, 5]]
    assert M + sympy.eye(2) == sympy.Matrix([[2, 2], [3, 5]])
    assert M @ xo.polynomial(["z", "w"]) == xo.polynomial(["z + 2*w", "3*z + 4*w"])
