"""A verdict in symbols holds for every value, or says for which."""

import random

import pytest
import sympy

import exactop as xo
from exactop.moments.table import indices_up_to
from tests.cli.running import answer
from tests.reference import toeplitz

ENTRIES = ["0", "0", "1", "1", "-1", "1/2", "t", "t", "-t", "t^2", "1 - t", "I*t", "t/2"]
ORIGINS = ["1", "1", "1", "2", "0", "t", "t^2", "1 + t"]
ASSUMPTIONS = {
    "t > 0": lambda t: t > 0,
    "0 < t < 1/2": lambda t: 0 < 2 * t < 1,
    "t >= 1": lambda t: t >= 1,
    "t != 0": lambda t: t != 0,
    "t <= 0": lambda t: t <= 0,
}


def special_points(functional):
    """0, ±1, a few others, and the rational roots of the leading minors."""
    points = set(map(sympy.Rational, ["0", "1", "-1", "1/3", "-2/7", "5/2"]))
    for order in range(1, functional.C.shape[0] + 1):
        minor = functional.C[:order, :order].det()
        if minor.symbols:
            points |= set(sympy.Poly(minor.real.to_sympy()).ground_roots())
    return sorted(points)


def all_positive(conditions, point):
    return all(condition.substitute(point).real.sign() > 0 for condition in conditions or ())


def check_against_numbers(moments, level, assume=()):
    plain = xo.Functional.from_moments(moments, real=True)
    functional = xo.Functional.from_moments(moments, real=True, assume=assume)
    found = functional.positivity()
    extension = xo.extend(moments, level, real=True, assume=assume)
    try:
        derived = xo.derive(functional)
    except xo.NotPositiveError:
        derived = None
    for value in special_points(plain):
        point = {"t": value}
        there = plain.substitute(point)
        truth = there.positivity()
        if assume and not ASSUMPTIONS[assume](value):
            assert derived is None or not derived.holds_at(point)
            continue
        assert (derived is not None and derived.holds_at(point)) == bool(truth)
        assert (found.status != 1 and all_positive(found.conditions, point)) == bool(truth)
        if found.witness is not None:
            assert (found.verdict, found.rank) == (truth.verdict, truth.rank)
            witness = found.witness.map(lambda c, point=point: c.substitute(point))
            assert not witness.is_zero()
            assert there.inner(witness, witness) == found.value.substitute(point)
        extends = extension.extendable is not False and all_positive(extension.conditions, point)
        assert extends == bool(there.extend(level))
        if extension.witness is not None:
            witness = extension.witness.map(lambda c, point=point: c.substitute(point))
            assert not witness.is_zero()
            assert there.inner(witness, witness) == extension.value.substitute(point) <= 0


def drawn(seed):
    draws = random.Random(seed)
    level = draws.choice([(2, 0), (3, 0), (1, 1), (1, 1), (1, 2)])
    moments = {index: draws.choice(ENTRIES) for index in indices_up_to(level)}
    moments[0, 0] = draws.choice(ORIGINS)
    moments[draws.choice(list(moments)[1:])] = "t"
    return moments, level, draws.choice(list(ASSUMPTIONS)) if seed % 2 else ()


@pytest.mark.parametrize("seed", range(24))
def test_verdicts_in_symbols_agree_with_those_in_numbers(seed):
    check_against_numbers(*drawn(seed))


def test_an_entry_that_may_vanish_does_not_make_a_matrix_indefinite():
    functional = toeplitz(1, 1, 1, "t")
    found = functional.positivity()
    assert (found.verdict, found.status, found.witness) == ("never_positive", 1, None)
    assert functional.substitute({"t": 1}).positivity().verdict == "positive_semidefinite"
    with pytest.raises(xo.NotPositiveError, match="never positive definite"):
        functional.ldl()
    check_against_numbers({(0, 0): 1, (1, 0): 1, (2, 0): 1, (3, 0): "t"}, (3, 0))


def test_a_level_that_always_fails_is_not_called_the_first():
    moments = {(0, 0): 1, (1, 0): 2, (0, 1): "a", (1, 1): 0, (-1, 1): 0}
    assert "first" not in repr(xo.Functional.from_moments(moments).positivity())


def test_a_constraint_that_makes_a_minor_vanish():
    with pytest.raises(xo.NotPositiveError, match=r"level \(1,1\), whatever"):
        xo.derive(constraints="c[-1,1]=c[0,0]")


def test_a_point_must_meet_the_provisos_and_avoid_the_poles():
    derived = xo.derive(toeplitz(1, "sqrt(t)", real=True))
    assert [derived.holds_at({"t": t}) for t in (-4, 0, "1/4", 1)] == [False, True, True, False]
    derived = xo.derive(toeplitz("1/t^2", real=True))
    assert [derived.holds_at({"t": t}) for t in (0, 1)] == [False, True]


def test_the_truth_of_k_vanishes():
    assert xo.derive(constraints="u[-1,1]=0").k_vanishes()
    assert not xo.derive(constraints="u[-1,1]=1/2").k_vanishes()
    assert not xo.derive(assume="u[-1,1] != 0").k_vanishes()
    with pytest.raises(xo.UndecidedError):
        bool(xo.derive().k_vanishes())


def test_a_ball_around_zero_is_not_called_never_zero():
    moments = {(0, 0): 1, (1, 0): "pi/8", (0, 1): "1/2", (-1, 1): "pi/16", (1, 1): 0}
    with pytest.raises(xo.UndecidedError):
        xo.derive(moments).k_vanishes()


def test_no_values_is_a_no_on_the_command_line():
    found = answer("check", {"moments": {"0,0": 1, "1,0": 1, "2,0": "t"}}, status=1)
    assert found["verdict"] == "never_positive"


@pytest.mark.parametrize(
    "p",
    [
        "1 - 2*z + a*w",
        "a*z + b*w",
        "a*(3 - 2*z - 2*w)",
        "2 - z - w + a*(1 - z)",
        "a*(1 - 2*w) + b*z",
    ],
)
def test_one_zero_for_all_values(p):
    found = xo.stable(p)
    assert (found.stable, found.known) == (False, "proved")
    assert all(x.abs2() <= 1 for x in found.zero)
    assert xo.polynomial(p)(*found.zero).is_zero()


@pytest.mark.parametrize("p", ["a*(3 - z - w)", "a - 2*z", "3 - z + a*w", "a"])
def test_stability_that_depends_on_the_symbols_stays_undecided(p):
    assert xo.stable(p).stable is None


def test_symbols_that_cancel_from_a_determinant():
    assert xo.stable([["2 - z", "a*w"], [0, 1]]).stable is True


def test_a_degree_in_symbols_is_a_bound():
    assert "degree is at most (1,0)" in repr(xo.bernstein_szego(toeplitz(1, "t")))
