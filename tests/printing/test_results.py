import pytest
import sympy

import exactop as xo
from exactop.expressions.tree import ZERO, Decimal, Enclosure, Symbol, multiply
from exactop.printing.blocks import Equation, Heading, Paragraph, Table
from exactop.printing.json_values import jsonable
from exactop.printing.plain_text import PlainWriter
from exactop.results import Known


def test_blocks_as_text():
    third = xo.scalar("1/3")
    blocks = [
        Heading("Title", 0),
        Paragraph("It is ", third, "."),
        Equation("K[1,2]", [[third, 0], [-10, 1]]),
        Equation(Symbol("a"), 0, ">"),
        Heading("Rows"),
        Table(["name", "value"], [["a long one", third]]),
    ]
    assert PlainWriter(digits=2).blocks(blocks).splitlines() == [
        "Title",
        "=====",
        "It is 0.33.",
        "K[1,2] = [[0.33, 0],",
        "          [-10,  1]]",
        "a > 0",
        "",
        "Rows",
        "----",
        "name        value",
        "a long one  0.33",
    ]


def test_facts_as_json():
    ball = Enclosure(ZERO, Decimal("1e-9"))
    facts = {"known": Known.EXACT, "by": {(-1, 1): ball}, "p": multiply(ball, Symbol("t", True))}
    assert jsonable(facts) == {
        "known": "exact",
        "by": {"-1,1": {"centre": "0", "radius": "1e-9"}},
        "p": "(0)*t",
        "real_symbols": ["t"],
    }


def test_sympy_and_notebooks_accept_our_values():
    functional = xo.Functional.from_moments({(0, 0): 1, (1, 0): "3/5"})
    A = functional.level(1, 0).A
    assert sympy.Matrix(A) == sympy.Matrix([[sympy.Rational(4, 5)]])
    assert sympy.latex(A[0, 0]) == r"\frac{4}{5}"
    assert A[0, 0]._repr_latex_() == r"$\displaystyle \frac{4}{5}$"
    assert sympy.latex(functional.positivity()) == r"\text{Positive definite (exact).}"


def test_what_would_stall_a_browser_is_left_to_text():
    with xo.exactly():
        assert xo.scalar("7^99999*11^99999*13^30000")._repr_latex_() is None


def test_a_rounded_value_shows_as_its_digits():
    rounded = xo.scalar("1/3 - I/7").rounded(3)
    assert repr(rounded) == "0.333 - 0.143*I"
    assert "0.143" in rounded._repr_latex_()
    assert complex(sympy.sympify(rounded)) == pytest.approx(0.333 - 0.143j, abs=1e-4)


@pytest.mark.parametrize("digits", [0, -1, 2.5, 10**30])
def test_rounding_needs_a_fair_number_of_digits(digits):
    with pytest.raises(xo.InputError, match="number of digits"):
        xo.scalar("1/3").rounded(digits)


@pytest.mark.parametrize("option", [{"width": "30em"}, {"names": ["K"]}, {"digits": "5"}])
def test_an_option_of_the_wrong_type_is_named(option):
    with pytest.raises(xo.InputError, match=next(iter(option))):
        xo.latex(xo.scalar(1), **option)
