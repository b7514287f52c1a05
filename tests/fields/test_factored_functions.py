"""The factored field against the expanded one, which cancels by gcd."""

import operator

import pytest
from hypothesis import given
from hypothesis import strategies as st

import exactop as xo
from exactop.expressions.tree import Symbol
from exactop.fields.factored_functions import FactoredFunctions
from exactop.scalars.scalar import Scalar

SYMBOLS = [Symbol("a"), Symbol("t", real=True)]
STARTS = [
    "a",
    "t/2",
    "1 - a*conjugate(a)",
    "(a + t)*(a - 2*t)",
    "a + t",
    "-3",
    "1/(t - conjugate(a))",
]
OPERATIONS = [
    operator.add,
    operator.sub,
    operator.mul,
    lambda x, y: x if y.is_zero() else x / y,
    lambda x, y: x.conjugate() - y,
]


def both(text, field):
    plain = xo.scalar(text, real=["t"])
    return plain, Scalar.of(field, plain.element_of(field))


@given(st.lists(st.tuples(st.sampled_from(OPERATIONS), st.integers(0), st.integers(0)), max_size=7))
def test_any_calculation_agrees(steps):
    field = FactoredFunctions(SYMBOLS)
    pairs = [both(text, field) for text in STARTS]
    for operation, i, j in steps:
        pairs.append(tuple(map(operation, pairs[~(i % len(pairs))], pairs[~(j % len(pairs))])))
    for plain, factored in pairs:
        assert xo.scalar(factored.expression(), real=["t"]) == plain
        assert factored.is_zero() == plain.is_zero()


def test_a_difference_that_vanishes_at_the_guiding_point_is_never_called_zero():
    field = FactoredFunctions(SYMBOLS)
    _, t = both("t", field)
    with pytest.raises(xo.UndecidedError, match="vanishes at the point"):
        t - field.table.point[-1]


def test_a_matrix_product_cancels_through_unlike_denominators():
    field = FactoredFunctions(SYMBOLS)
    texts = [["1/a", "1/t", "1/(a + t)"], ["a", "1", "t/(a + t)"], ["conjugate(a)", "0", "2"]]
    matrix = xo.Matrix.from_rows([[both(text, field)[1] for text in row] for row in texts])
    assert matrix @ matrix.inv() == xo.Matrix.identity(3)
    assert matrix @ matrix != matrix
