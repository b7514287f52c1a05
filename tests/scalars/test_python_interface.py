"""A Scalar behaves like one of Python's numbers."""

import math
import pickle
from fractions import Fraction

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import exactop as xo
from exactop.errors import DivisionByZeroError, InputError, UndecidedError, WrongTypeError
from exactop.moments.from_floats import given_value
from exactop.scalars.scalar import Scalar

FORMATS = [".3f", ".0f", "f", "+.2e", ".0e", "E", "g", ".1g", " .12G", ".1%", "*^14,.2f", "012.3f"]
# The doubles whose ties and carries are hard, and then any.
DOUBLES = st.sampled_from([0.0, 0.5, 2.5, -0.125, 9.9996, 999999.5, 1e-5, -1e-9]) | st.floats(
    -1e30, 1e30
).map(lambda x: x + 0.0)


def disguised_zero():
    """Zero, written with roots that are not seen to be dependent."""
    zero = xo.scalar("sqrt(2 + sqrt(2))*sqrt(2 - sqrt(2)) - sqrt(2)")
    assert zero.terms
    return zero


@given(DOUBLES, st.sampled_from(FORMATS))
def test_a_double_is_formatted_as_python_formats_it(x, form):
    assert format(xo.scalar(Fraction(x)), form) == format(x, form)


@pytest.mark.parametrize("form", [".3f", "+.2e", "g", ">20.1f"])
def test_a_complex_number_is_formatted_as_python_formats_it(form):
    assert format(xo.scalar("sqrt(2) - I/3"), form) == format(complex(2**0.5, -1 / 3), form)


def test_digits_past_a_double_are_right():
    assert f"{xo.scalar('sqrt(2)'):.60f}".replace(".", "") == str(
        (math.isqrt(8 * 10**120) + 1) // 2
    )
    assert f"{xo.scalar('pi'):.25f}" == "3.1415926535897932384626434"
    assert f"{xo.scalar('10^400/3'):.2e}" == "3.33e+399"


def test_a_format_without_digits_is_the_exact_text():
    assert f"{xo.scalar('1/3')}|{xo.scalar('a/2'):>5}|{xo.scalar('I'):<3}|" == "1/3|  a/2|I  |"


@pytest.mark.parametrize("exact", [Fraction(k, 8) for k in (-20, -8, -1, 0, 3, 4, 12, 16)])
@pytest.mark.parametrize("offset", [-1, 0, 1])
def test_rounding_at_and_beside_a_tie(exact, offset):
    exact += Fraction(offset, 10**90)
    x = disguised_zero() + exact
    for rounding in (round, int, math.floor, math.ceil, math.trunc):
        assert rounding(x) == rounding(exact)
        assert type(rounding(x)) is int
    assert round(x, 2) == round(exact, 2)
    assert Fraction(f"{x:.2f}") == round(exact, 2)


def test_a_ball_is_rounded_only_where_all_of_it_agrees():
    assert (round(xo.scalar("1000*pi"), -2), int(xo.scalar("-pi"))) == (3100, -3)
    with xo.limits(precision=100), pytest.raises(UndecidedError):
        math.floor(xo.scalar("sin(1)^2 + cos(1)^2"))


@pytest.mark.parametrize("number", [np.int8(3), np.uint64(3), np.float32(0.1), np.float64(0.1)])
def test_numpy_numbers_are_operands_on_either_side(number):
    x, same = xo.scalar("sqrt(2)"), xo.scalar(str(number))
    assert (number + x, x + number, number - x) == (same + x, same + x, same - x)
    assert (number * x, number / x, x / number) == (same * x, same / x, x / same)
    assert number == same and same == number
    assert (number < x) == (x > number) == (same < x)
    assert number ** xo.scalar(2) == same ** np.int64(2) == same * same


def test_an_array_of_scalars_stays_an_array():
    x = xo.scalar("1 + I")
    assert list(np.conj(np.array([1, 2]) * x)) == list(x.conj() * np.array([1, 2]))
    assert list(abs(x) < np.array([1, 2])) == [False, True]


def test_at_and_known():
    x = xo.scalar("1/(1 - a)")
    assert x.at({"a": "1/3"}) == Fraction(3, 2)
    assert [y.known for y in (x, x.at({"a": 0}), x.at({"a": "pi"}))] == [
        "proved",
        "exact",
        "certified",
    ]


def test_arithmetic_on_a_subclass_gives_plain_scalars():
    x = given_value(0.1, False)
    results = [-x, x + x, x * x, 1 / x, x.sqrt(), x.imag, pickle.loads(pickle.dumps(x**2))]
    assert type(x) is not Scalar
    assert {type(y) for y in results} == {Scalar}


@pytest.mark.parametrize(
    ("error", "call"),
    [
        (DivisionByZeroError, lambda: 1 / disguised_zero()),
        (DivisionByZeroError, lambda: xo.scalar(0) ** -0.5),
        (DivisionByZeroError, lambda: xo.scalar("1/a").at({"a": 0})),
        (WrongTypeError, lambda: float(xo.scalar("I"))),
        (WrongTypeError, lambda: round(xo.scalar("I"))),
        (WrongTypeError, lambda: round(xo.scalar(1), 0.5)),
        (WrongTypeError, lambda: hash(xo.scalar(1))),
        (WrongTypeError, lambda: xo.scalar(None)),
        (WrongTypeError, lambda: xo.scalar("a", real=3)),
        (WrongTypeError, lambda: xo.scalar("a").substitute([1])),
        (InputError, lambda: format(xo.scalar(1), "d")),
        (WrongTypeError, lambda: Scalar(2)),
        (InputError, lambda: xo.scalar(2).rounded(None)),
        (InputError, lambda: xo.scalar("1 + I/10^50").sign()),
        (InputError, lambda: xo.scalar("pi*I").sign()),
        (UndecidedError, lambda: int(xo.scalar("a"))),
        (UndecidedError, lambda: f"{xo.scalar('a'):.2f}"),
    ],
)
def test_errors(error, call):
    with pytest.raises(error):
        call()
