import pytest
import sympy

import exactop as xo
from exactop.polynomials.laurent import Polynomial

COLUMN = ["1 + I*z*w", "sqrt(2)*z^2 - w/3"]
POINT = "2 - I", "1/3 + I"


def test_arithmetic_commutes_with_evaluation():
    column, factor = xo.polynomial(COLUMN), xo.polynomial("z - 1/w")
    matrix = xo.Matrix.from_rows([[1, "I"], ["sqrt(3)", 0]])
    x, f = column(*POINT), factor(*POINT)[0, 0]
    square = column @ column.T + matrix
    assert square(*POINT) == x @ x.T + matrix
    assert (matrix @ square.T @ column * factor)(*POINT) == matrix @ (x @ x.T + matrix).T @ x * f
    assert (column.T @ matrix)(*POINT) == x.T @ matrix


def test_the_reverse_is_a_row_at_the_given_degree():
    reverse = xo.polynomial(COLUMN).reversed((2, 2))
    assert xo.polynomial(["z^2*w^2 - I*z*w", "sqrt(2)*w^2 - z^2*w/3"]) == reverse.T


def test_a_scaled_row_prints_as_what_it_is():
    row = xo.Matrix.from_rows([["2/3", "4*I"]]).scaled([xo.scalar("1/sqrt(7)")])
    printed = Polynomial.column([(1, 1), (0, 0)], row)[0].to_sympy()
    z, w = sympy.symbols("z w")
    assert sympy.expand(printed - (2 * z * w / 3 + 4 * sympy.I) / sympy.sqrt(7)) == 0


@pytest.mark.parametrize("text", ["1/(1 + z)", "sqrt(z)", "2^w", "(1 + z)^5000"])
def test_what_is_no_polynomial_is_refused(text):
    with pytest.raises(xo.InputError):
        xo.polynomial(text)
