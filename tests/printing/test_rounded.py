"""What `rounded` returns shows itself, survives a pickle, and is still a tree."""

import pickle

import pytest
import sympy
from flint import arb

import exactop as xo
from exactop.expressions.parser import parse, parse_identity
from exactop.expressions.tree import Decimal, with_children
from exactop.identities.language.evaluation import IdentityEvaluator
from exactop.printing.rounded import as_rounded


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


def test_a_statement_from_an_unversioned_pickle_is_evaluated():
    def as_stored(node):
        return as_rounded(with_children(node, as_stored))

    evaluator = IdentityEvaluator(xo.random_functional((1, 1), seed=1))
    assert evaluator.value(as_stored(parse_identity("2*n + 1")), {"n": 3})[0, 0] == 7
