import pytest
import sympy
from flint import fmpq
from hypothesis import given, settings

from exactop.errors import InputError
from exactop.expressions.parser import parse
from exactop.expressions.reading import from_sympy
from exactop.expressions.sympy_objects import to_sympy
from exactop.expressions.tree import Array, Decimal, Number, Symbol
from exactop.printing.formula_text import text
from tests.expressions.trees import POINT, has_value, trees, value


@settings(max_examples=40, derandomize=True, deadline=None, database=None)
@given(trees(leaves=6).filter(has_value))
def test_sympy_reads_our_text_and_our_tree_as_the_same_value(tree):
    point = {name.replace("lambda", "lamda"): sympy.sympify(x) for name, x in POINT.items()}
    read = sympy.sympify(text(tree).replace("lambda", "lamda"), locals=point)
    built = to_sympy(tree).subs({sympy.Symbol(name): x for name, x in POINT.items()})
    for found in (read, built):
        assert complex(found) == pytest.approx(value(tree), rel=1e-2, abs=1e-3)


def test_round_trip_keeps_real_symbols_roots_and_shapes():
    r, a, x = sympy.Symbol("r", real=True), sympy.Symbol("a"), sympy.Symbol("x")
    entries = [sympy.sqrt(1 - r**2) / sympy.conjugate(a), sympy.CRootOf(x**5 - x - 1, 0), sympy.E]
    for matrix in (sympy.Matrix([entries]), sympy.zeros(0, 3)):
        assert to_sympy(from_sympy(matrix)) == matrix
    assert from_sympy(r) == Symbol("r", real=True)
    assert from_sympy(sympy.zeros(0, 3)) == Array((), 3)


def test_floats_are_the_decimals_that_they_show():
    assert from_sympy(sympy.Float(0.1)) == Number(fmpq(1, 10))
    assert from_sympy(sympy.Float("0." + "3" * 30, 30)) == parse("0." + "3" * 30)
    assert str(to_sympy(Decimal("0." + "3" * 30))) == "0." + "3" * 30


def test_a_long_radicand_is_not_factored():
    built = to_sympy(parse("1 + 3e-3000*sqrt(4" + "0" * 5999 + "4)"))
    assert float(built.evalf()) == pytest.approx(7)


@pytest.mark.parametrize("thing", [sympy.nan, sympy.oo, sympy.log(2), sympy.gamma(sympy.pi)])
def test_what_is_no_value_is_refused(thing):
    with pytest.raises(InputError, match="cannot be read"):
        from_sympy(thing)
