"""Values as users give them."""

import decimal
from fractions import Fraction

import mpmath
import numpy as np
import pytest
import sympy
from flint import arb, fmpq

from exactop.errors import InputError
from exactop.scalars.reading import scalar


@pytest.mark.parametrize(
    ("given", "re", "im"),
    [
        (0.1, fmpq(1, 10), 0),
        (np.float32(0.1), fmpq(1, 10), 0),
        ("-012.50e-03", fmpq(-1, 80), 0),
        (1e22, 10**22, 0),
        (np.int64(-3), -3, 0),
        (np.complex128(0.1 - 2j), fmpq(1, 10), -2),
        (Fraction(2, 6), fmpq(1, 3), 0),
        (decimal.Decimal("-1.25E-3"), fmpq(-1, 800), 0),
        (sympy.Rational(1, 3) + sympy.I, fmpq(1, 3), 1),
        ("sqrt(-3 + 4*I)", 1, 2),
        ("exp(0) + sin(pi) + exp(I*pi/2)", 1, 1),
        ("0^(1/3) + 1^sqrt(2)", 1, 0),
    ],
)
def test_gaussian_rationals(given, re, im):
    assert scalar(given).as_gaussian() == (re, im)


@pytest.mark.parametrize(
    ("given", "exact"),
    [
        ("(-8)**(1/3)", True),
        ("(-2)**(-3/4)", True),
        ("(1 - I)**(5/6)", True),
        ("(1 + sqrt(2))**(2/5)", True),
        ("sin(pi*(1/7 - 3/2))", True),
        ("exp(pi*I/3 + pi*I/5)", True),
        ("Abs(1 + exp(2*pi*I/7))", True),
        ("exp(pi)", False),
        ("cos(sqrt(2)*pi)", False),
        ("(-pi)**(1/2)", False),
        ("I**I", False),
        ("cos(pi/10**30)", False),
    ],
)
def test_principal_values_agree_with_sympy(given, exact):
    theirs = sympy.sympify(given)
    for value in (scalar(given), scalar(theirs)):
        assert value.field.exact == exact
        assert complex(value) == pytest.approx(complex(theirs), rel=1e-13)


@pytest.mark.parametrize(
    ("given", "message"),
    [
        (float("nan"), "not a finite"),
        (mpmath.inf, "not finite"),
        (mpmath.mpf(2) ** 10**12, "limit"),
        (arb("nan"), "not a finite"),
        (None, "not a number"),
        ("1/(sqrt(2)*sqrt(3) - sqrt(6))", "divides by zero"),
        ("0^(-1/3)", "divides by zero"),
        ("1/sin(pi)", "divides by zero"),
        ("a*pi", "symbol a needs exact numbers"),
        ("exp(a)", "holds a symbol"),
        ("a^(1/3)", "square roots only"),
        ("sqrt(a)", "real value"),
        ("z + 1", "variable"),
        ("exp(exp(exp(10)))", "too large"),
        ("3^(1/(sqrt(2)^2 - 2 + 1e-12))", "limit"),
        ("(2^90000)^(1/(sqrt(2)^2 - 2 + 1e-4))", "limit"),
        ("CRootOf(x^1000 - x - 1, 0)", "field_degree"),
        ("CRootOf(x^2 - y, 0)", "one symbol"),
        ("CRootOf(x^2 - sqrt(2), 0)", "rational coefficients"),
        ("CRootOf(x^2 - 2, 2)", "from 0 to 1"),
    ],
)
def test_refusals(given, message):
    with pytest.raises(InputError, match=message):
        scalar(given)


@pytest.mark.parametrize(
    ("typed", "real", "is_real"),
    [
        ("t", [sympy.Symbol("t")], True),
        ("t", sympy.Symbol("t"), True),
        ("t", "theta", False),
        ("t", None, False),
        ("lambda", ["λ"], True),
        ("u_m1_1", "u[-1,1]", True),
    ],
)
def test_real_symbols_are_named_as_they_are_typed(typed, real, is_real):
    assert scalar(typed, real).imag.is_zero() is is_real


def test_real_takes_names_only():
    with pytest.raises(InputError, match="names of the real symbols"):
        scalar("t", [1])


def test_an_exponent_may_follow_a_blank_in_either_case():
    assert scalar("1.5 e-3") == scalar("1.5 E-3") == fmpq(3, 2000)
