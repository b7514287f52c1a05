import pytest
import sympy

import exactop as xo

a, b = sympy.symbols("a b")


@pytest.mark.parametrize(
    ("above", "below"),
    [
        (1, a + sympy.I),
        (a - 3 * sympy.I * b, (2 + sympy.I) * a * b**2 - 7 * sympy.I / 3),
        (a + sympy.I, (a - sympy.I) ** 2 * (1 + b)),
    ],
)
def test_a_fraction_prints_without_the_factor_that_cleared_i(above, below):
    printed = xo.scalar(above / below).to_sympy()
    assert sympy.simplify(printed - above / below) == 0
    assert sympy.total_degree(sympy.denom(printed), a, b) == sympy.total_degree(below, a, b)


def test_that_factor_is_no_pole():
    value = xo.scalar("1/(a + I)")
    assert value.substitute({"a": xo.scalar("I")}) == xo.scalar("-I/2")
    with pytest.raises(ZeroDivisionError):
        value.substitute({"a": xo.scalar("-I")})
