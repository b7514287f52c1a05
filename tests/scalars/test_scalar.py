"""Scalars with square roots, against mpmath and known identities."""

import random
from fractions import Fraction

import pytest
from flint import fmpq

import exactop as xo
from exactop.errors import InputError, UndecidedError
from exactop.printing.formula_text import text
from exactop.runtime import limits
from exactop.scalars.scalar import Scalar
from tests.fields.specimens import close, mp, read


@pytest.mark.parametrize(
    ("left", "right"),
    [
        ("sqrt(5 + 2*sqrt(6))", "sqrt(2) + sqrt(3)"),
        ("sqrt(5 - 2*sqrt(6))", "sqrt(3) - sqrt(2)"),
        ("sqrt(2 + sqrt(2)) * sqrt(2 - sqrt(2))", "sqrt(2)"),
        ("sqrt(2 + sqrt(2)) - sqrt(2 - sqrt(2))", "sqrt(4 - 2*sqrt(2))"),
        ("sqrt(10 + 2*sqrt(6) + 2*sqrt(10) + 2*sqrt(15))", "sqrt(2) + sqrt(3) + sqrt(5)"),
        # Shanks's identity.
        (
            "sqrt(5) + sqrt(22 + 2*sqrt(5))",
            "sqrt(11 + 2*sqrt(29)) + sqrt(16 - 2*sqrt(29) + 2*sqrt(55 - 10*sqrt(29)))",
        ),
        # The square factor is a prime too large to be found.
        ("sqrt((2^89 - 1)^2 * (2^107 - 1))", "(2^89 - 1) * sqrt(2^107 - 1)"),
        ("sqrt((2^89 - 1) * (2^107 - 1))", "sqrt(2^89 - 1) * sqrt(2^107 - 1)"),
    ],
)
def test_roots_that_already_lie_in_the_tower(left, right):
    a, b = read(left), read(right)
    assert a == b
    assert a != -b
    assert (a - b + fmpq(1, 10**150)).sign() == 1
    assert (a - b - fmpq(1, 10**150)).sign() == -1
    assert 1 / (a + b) == 1 / (2 * b)
    assert not (a - b).sqrt().terms
    assert text((a - b).rounded(5)) == "0"
    with pytest.raises(ZeroDivisionError):
        1 / (a - b)


def random_radical(chance, depth):
    """A value and its twin in mpmath. Few small integers make coincidences frequent."""
    if depth == 0:
        number = chance.randint(1, 6)
        return Scalar.rational(number), mp.mpf(number)
    (x, a), (y, b) = (random_radical(chance, depth - 1) for _ in range(2))
    match chance.choice("+-*/rrr"):
        case "+":
            return x + y, a + b
        case "-":
            return x - y, a - b
        case "/" if abs(b) > 1e-40:
            return x / y, a / b
        case "r" if abs(a) > 1e-40:
            return (x * int(mp.sign(a))).sqrt(), mp.sqrt(abs(a))
    return x * y, a * b


@pytest.mark.parametrize("seed", range(6))
def test_random_nested_radicals(seed):
    chance = random.Random(seed)
    for _ in range(15):
        x, a = random_radical(chance, 4)
        assert close(x, a)
        assert x.sign() == (0 if abs(a) < 1e-40 else mp.sign(a))
        assert (x * x).sqrt() == x * x.sign()
        assert read(text(x.expression())) == x


@pytest.mark.parametrize(
    ("given", "printed"),
    [
        ("sqrt(8/27)", "2*sqrt(6)/9"),
        ("sqrt(3 - 2*sqrt(2))", "-1 + sqrt(2)"),
        ("sqrt(t^2)", "Abs(t)"),
        ("Abs(a)^2", "Abs(a)**2"),
        ("1/sqrt(1 - t^2)", "1/sqrt(1 - t**2)"),
        ("conjugate(a*t + I)", "conjugate(a)*t - I"),
    ],
)
def test_printing(given, printed):
    assert text(read(given).expression()) == printed


def test_a_zero_that_depends_on_a_sign_is_undecided():
    difference = read("sqrt(t^2) - t")
    with pytest.raises(UndecidedError):
        difference.is_zero()
    assert difference.may_be_zero()
    assert difference.substitute({"t": read("-3")}) == 6


def test_powers_that_are_not_integers():
    assert read("9/4") ** 0.5 == fmpq(3, 2)
    assert read("8") ** Fraction(-2, 3) == fmpq(1, 4)


@pytest.mark.parametrize("value", ["1 + I", "pi + I"])
def test_a_complex_number_is_no_float(value):
    with pytest.raises(TypeError):
        float(read(value))


def test_a_negative_number_has_no_real_root():
    with pytest.raises(InputError, match="negative"):
        read("sqrt(2) - 3/2").sqrt()


def test_a_sum_of_too_many_roots_is_inverted_on_balls():
    primes = [p for p in range(2, 80) if all(p % q for q in range(2, p))]
    inverse = xo.scalar("1/(" + "+".join(f"sqrt({p})" for p in primes) + ")")
    assert "square roots" in inverse.field.fallback
    assert close(inverse, 1 / mp.fsum(map(mp.sqrt, primes)))


def test_a_product_with_too_many_terms_falls_back_unless_it_has_symbols():
    number, formula = read("1 + sqrt(2) + sqrt(3)"), read("t + sqrt(2) + sqrt(3)")
    with limits.raised(terms=400):
        square = number * number
        with pytest.raises(InputError, match="too many terms"):
            formula * formula
    assert "terms=400" in square.field.fallback
    assert close(square, (1 + mp.sqrt(2) + mp.sqrt(3)) ** 2)
