"""The evaluator, the map and the reader of trees."""

import cmath
import decimal
import fractions

import numpy
import pytest
import sympy
from flint import fmpq
from hypothesis import given, settings

import exactop as xo
from exactop.expressions.evaluator import Evaluator
from exactop.expressions.parser import parse, parse_identity
from exactop.expressions.reading import as_expression
from exactop.expressions.tree import InexactNumber, Number, substituted, walk, with_children
from tests.expressions import trees


class Floats(Evaluator):
    other = staticmethod(trees.value)
    modulus = staticmethod(abs)

    def power(self, base, exponent):
        return self(base) ** self(exponent).real

    def conjugate(self, value):
        return value.conjugate()


@settings(max_examples=60, derandomize=True, deadline=None)
@given(trees.trees().filter(trees.has_value))
def test_rules_and_their_fallback_give_the_value(tree):
    assert cmath.isclose(Floats()(tree), trees.value(tree), rel_tol=1e-6, abs_tol=1e-6)


def test_the_map_reaches_every_kind_of_node_and_keeps_positions():
    tree = parse_identity("K[n,m].H @ eye(n)^n - n == 2*n")
    changed = substituted(tree, {"n": parse("k")})
    assert changed == parse_identity("K[k,m].H @ eye(k)^k - k == 2*k")
    for node in walk(tree):
        assert with_children(node, lambda child: child).position == node.position


def test_the_variable_of_a_root_is_not_substituted():
    tree = substituted(parse("x + CRootOf(x^3 - 2, 0)"), {"x": parse("a")})
    assert tree == parse("a + CRootOf(x^3 - 2, 0)")


@pytest.mark.parametrize(
    "kind", [float, numpy.float32, decimal.Decimal, fractions.Fraction, sympy.Rational, xo.scalar]
)
def test_every_kind_of_number_gives_one_tree(kind):
    assert as_expression(kind("0.1")) == Number(fmpq(1, 10))


def test_a_ball_is_never_read_as_its_digits():
    tree = as_expression(ball := xo.scalar("pi"))
    assert isinstance(tree, InexactNumber)
    assert tree.value is ball


@pytest.mark.parametrize(
    "call",
    [
        lambda: as_expression(None),
        lambda: xo.latex(xo.Matrix),
        lambda: xo.to_text(xo.Functional),
        lambda: xo.latex("a", names={"a": 1}),
        lambda: xo.latex("a", names={1: "a"}),
    ],
)
def test_a_wrong_type_is_our_error(call):
    with pytest.raises(xo.ExactopError) as caught:
        call()
    assert isinstance(caught.value, TypeError)
