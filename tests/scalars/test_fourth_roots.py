"""Nested roots of rationals are written as one fourth root, which reads back."""

import random

import pytest
import sympy

import exactop as xo


@pytest.mark.parametrize(
    ("typed", "written"),
    [
        ("6*sqrt(2)*sqrt(sqrt(3)/24)", "3**(3/4)"),
        ("sqrt(sqrt(2))*sqrt(sqrt(3))", "6**(1/4)"),
        ("sqrt(2*sqrt(2)) + sqrt(2)*sqrt(sqrt(2))", "2*2**(3/4)"),
        ("sqrt(5)*sqrt(3*sqrt(6))", "sqrt(5)*54**(1/4)"),
        ("a*sqrt(sqrt(3)/16)", "3**(1/4)*a/4"),
        ("sqrt(1 + sqrt(sqrt(5)))", "sqrt(1 + 5**(1/4))"),
    ],
)
def test_short_forms(typed, written):
    assert repr(xo.scalar(typed)) == written


@pytest.mark.parametrize("seed", range(20))
def test_what_is_written_has_the_value_that_was_typed(seed):
    draws = random.Random(seed)
    sizes = [*range(1, 50), 2**89 - 1, 12 * (2**61 - 1) ** 2]
    term = "({} - {}*I)*sqrt({})*sqrt({}*sqrt({})/{})*sqrt({}*sqrt({}))"
    typed = " + ".join(term.format(*draws.choices(sizes, k=8)) for _ in range(2))
    value = xo.scalar(typed)
    assert "sqrt(sqrt" not in repr(value)
    assert abs((sympy.sympify(repr(value)) / sympy.sympify(typed)).n(60) - 1) < 1e-50
    assert xo.scalar(repr(value)) == value
