"""What `rounded` returns shows itself, survives a pickle, and is still a tree."""

import pickle

import pytest
import sympy
from flint import arb

import exactop as xo
from exactop.expressions.parser import parse
from exactop.expressions.tree import Decimal


@pytest.mark.parametrize(
    "value", [0, "1/3", "I/3", "1/3 + I", "a", "a^2", "conj(a)", "a/3 + 1", arb(1, 0.1)], ids=str
)
def test_every_kind_shows_in_a_notebook_and_pickles(value):
    number = xo.scalar(value)
    for whole in (number, xo.Matrix.from_rows([[number]]), xo.polynomial({(1, 0): number})):
        shown = whole.rounded(5)
        assert xo.latex(shown) in shown._repr_latex_()
        assert sympy.sympify(shown) == shown.to_sympy()
        stored = pickle.loads(pickle.dumps(shown))
        assert (type(stored), stored, repr(stored)) == (type(shown), shown, repr(shown))


def test_it_equals_the_plain_tree():
    third = xo.scalar("1/3").rounded(3)
    assert third == Decimal("0.333") == third != Decimal("0.334")
    assert third != parse("a")
    assert third in {Decimal("0.333")}
