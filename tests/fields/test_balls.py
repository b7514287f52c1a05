"""The fallback: precision that rises by itself, its cap, and what it says."""

import pickle
from concurrent.futures import ThreadPoolExecutor

import flint
import mpmath
import pytest
from flint import arb, fmpq

from exactop.errors import InputError, UndecidedError
from exactop.expressions.reading import as_expression
from exactop.expressions.tree import ZERO, Enclosure
from exactop.fields.fallback import exactly, watching
from exactop.printing.formula_text import text
from exactop.runtime import limits
from exactop.scalars.reading import scalar
from exactop.scalars.rounding import enclosure
from tests.fields.specimens import close, mp, read

HIDDEN_ZERO = "sin(1)^2 + cos(1)^2 - 1"


def test_digits_survive_cancellation():
    assert text(read("(exp(1e-500) - 1 - 1e-500)*1e1000").rounded(20)) == "0.50000000000000000000"


def test_ramanujans_constant_is_below_its_integer():
    gap = read("exp(pi*sqrt(163)) - 262537412640768744")
    assert text(gap.rounded(5)) == "-7.4993e-13"


def test_a_ball_around_zero_is_undecided_and_prints_with_its_bound():
    value = read(HIDDEN_ZERO)
    for question in (value.sign, value.is_zero):
        with pytest.raises(UndecidedError, match="cap of 2000 digits"):
            question()
    assert value.may_be_zero()
    shown = value.rounded(10)
    assert shown.centre == ZERO
    assert 0 < scalar(shown.radius).as_rational() < fmpq(1, 10**1990)


def test_the_cap_can_be_raised():
    with pytest.raises(UndecidedError):
        read(HIDDEN_ZERO + " - 1e-2200").sign()
    with limits.raised(precision=2300):
        assert read(HIDDEN_ZERO + " - 1e-2200").sign() == -1


def test_digits_past_the_cap_are_met():
    with mpmath.workdps(3020):
        assert text(read("pi").rounded(3000)) == mpmath.nstr(+mpmath.pi, 3000, strip_zeros=False)


def test_a_given_ball_keeps_its_radius():
    value = 2 * scalar(arb("1.5 +/- 1e-6"))
    assert text(value.rounded(2)) == "3.0"
    shown = value.rounded(20)
    assert isinstance(shown, Enclosure)
    assert fmpq(2, 10**6) <= scalar(shown.radius).as_rational() < fmpq(3, 10**6)


@pytest.mark.parametrize("digits", [1, 7, 40])
def test_an_enclosure_holds_its_number(digits):
    value = read("2^(1/3) - 99*I/7")
    shown = enclosure(value, digits)
    assert (scalar(shown.radius) ** 2 - (scalar(shown.centre) - value).abs2()).sign() == 1


def test_an_mpf_is_the_binary_number_that_it_holds():
    third = scalar(mp.mpf(1) / 3)
    assert "mpmath" in third.field.fallback
    assert close(third, mp.mpf(1) / 3)
    assert third != fmpq(1, 3)
    assert scalar(mp.mpc(0.5, -2)) == read("1/2 - 2*I")
    assert not scalar(as_expression(third)).field.exact


def test_the_reason_is_told_and_kept():
    with watching() as reasons:
        value = read("sqrt(2) + sin(1)") ** 2
        read("cos(pi/7) + exp(2*pi*I/5)")
    assert reasons == ["sin(1) is transcendental"] == [value.field.fallback]


@pytest.mark.parametrize("value", ["pi", "2^sqrt(2)", "exp(I)", mp.mpf(1), arb(1)])
def test_exactly_refuses(value):
    with exactly(), pytest.raises(InputError, match="exact answer was asked for"):
        scalar(value)


def test_a_long_recipe_evaluates_and_pickles():
    value, expected = read("sin(1)"), mp.sin(1)
    for _ in range(3000):
        value, expected = 1 / (value + 2), 1 / (expected + 2)
    assert close(value, expected)
    assert close(pickle.loads(pickle.dumps(value)), expected)


def test_the_global_precisions_are_left_alone_also_by_threads():
    before = flint.ctx.prec, mpmath.mp.prec
    value = read("4*pi/sin(1)")
    with ThreadPoolExecutor(4) as pool:
        shown = list(pool.map(lambda digits: text(value.rounded(digits)), [20, 300, 60, 900]))
    assert (flint.ctx.prec, mpmath.mp.prec) == before
    assert [len(digits) for digits in shown] == [21, 301, 61, 901]
    assert shown[2] == mp.nstr(4 * mp.pi / mp.sin(1), 60, strip_zeros=False)
