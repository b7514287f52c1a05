"""Values that are short to type and enormous when multiplied out."""

import pytest
import sympy

import exactop as xo
from exactop.expressions.parser import parse
from exactop.expressions.term_count import TermCount

PAIRS = [f"(a{k} + b{k})" for k in range(40)]


@pytest.mark.parametrize(
    "value",
    [
        "(a + b + c)^200",
        "(a + b + c)^(100 + 100)",
        "1/(a + b + c)^139",
        "(10^900*a + 1)^999",
        "Abs((a + b + c)^200)",
        "sqrt(re(a + b + c)^41)",
        "*".join(PAIRS),
        "*".join(PAIRS[:18]),
        "+".join(f"1/{pair}" for pair in PAIRS),
        sum(sympy.symbols("a b c")) ** 200,
    ],
    ids=lambda value: str(value)[:24],
)
def test_a_moment_is_refused_from_its_tree(value):
    with pytest.raises(xo.TooLargeError, match=r"c\[1,0\]: The estimate"):
        xo.Functional.from_moments({(0, 0): 1, (1, 0): value})


@pytest.mark.parametrize(
    "typed",
    [
        "(a + b + c)^9",
        "(1 + a + a^2)^7",
        "(a + b)*(c + d + e)*(1 + f)",
        "(a + 2*b)^5*(a + 3*b)^4",
        "1/(a + b) + 1/(c + d) + 1/(e + f)",
        "(a + conjugate(a) + 1)^4",
    ],
)
def test_the_estimate_is_what_sympy_counts(typed):
    parts = sympy.fraction(sympy.together(sympy.sympify(typed)))
    terms = max(len(sympy.Add.make_args(sympy.expand(part))) for part in parts)
    count = TermCount(lambda _: False, lambda exponent: xo.scalar(exponent).as_rational())
    with xo.limits(terms=terms):
        count.check(parse(typed))
    with xo.limits(terms=terms - 1), pytest.raises(xo.TooLargeError):
        count.check(parse(typed))


def test_the_square_of_a_real_value_is_shorter():
    moments = {(0, 0): 1, (1, 0): "(a + b)^20"}
    with xo.limits(terms=200):
        assert xo.Functional.from_moments(moments, real=True).degree == (1, 0)
        with pytest.raises(xo.TooLargeError, match="squared modulus is 441"):
            xo.Functional.from_moments(moments)


def test_a_value_written_out_in_full_reads_back():
    value = xo.scalar("(a + b + c)^6/(1 + a)^3 + I*sqrt(2)*b/(1 + a)^2")
    in_full = f"({(value * xo.scalar('(1 + a)^3')).to_sympy().expand()})/(1 + a)^3"
    with xo.limits(terms=400):
        read = xo.Functional.from_moments({(0, 0): 1, (1, 0): in_full}).moments[1, 0]
    assert read == value
