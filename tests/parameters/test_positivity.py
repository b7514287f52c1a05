import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import exactop as xo
from exactop.moments.table import indices_up_to, levels_up_to
from tests.oracle import TOLERANCE, Oracle
from tests.reference import gaussian, toeplitz

POINTS = ["1", "-1", "I", "(3 + 4*I)/5", "(5 - 12*I)/13"]
masses = st.tuples(st.sampled_from(POINTS), st.sampled_from(POINTS), st.integers(-1, 6))


def check_against_eigenvalues(functional):
    oracle, answer = Oracle(functional.moments), functional.positivity()
    eigenvalues = oracle.eigenvalues(*functional.degree)
    if min(eigenvalues) > TOLERANCE:
        assert answer.verdict == "positive_definite"
        return
    levels = levels_up_to(functional.degree)
    assert answer.level == next(k for k in levels if min(oracle.eigenvalues(*k)) < TOLERANCE)
    assert not answer.witness.is_zero()
    assert functional.inner(answer.witness, answer.witness) == answer.value
    if min(eigenvalues) < -TOLERANCE:
        assert (answer.verdict, answer.value.sign()) == ("indefinite", -1)
    else:
        assert (answer.verdict, answer.value.sign()) == ("positive_semidefinite", 0)
        assert answer.rank == sum(value > TOLERANCE for value in eigenvalues)


@settings(max_examples=40)
@given(st.lists(masses, max_size=8), st.sampled_from([(1, 2), (2, 1), (3, 0)]))
def test_signed_point_masses(points, level):
    check_against_eigenvalues(xo.Functional.from_measure(points, level=level))


@settings(max_examples=40)
@given(st.lists(gaussian(1, 1), min_size=7, max_size=7), st.integers(0, 5))
def test_small_integer_moments_which_meet_zero_pivots(values, origin):
    moments = dict(zip(indices_up_to((2, 1)), [origin, *values], strict=True))
    check_against_eigenvalues(xo.Functional.from_moments(moments))


@pytest.mark.parametrize("moments", [(1, 1, 1, 0), (2, 2, 1), (0, 1)])
def test_a_zero_pivot_decides_nothing(moments):
    assert toeplitz(*moments).positivity().verdict == "indefinite"


def test_the_null_polynomial_is_the_lowest_one():
    answer = toeplitz(1, "1/2", "-1/2", -1).positivity()
    assert (answer.rank, answer.level) == (2, (2, 0))
    assert answer.witness == xo.polynomial("z^2 - z + 1")


def test_what_needs_positivity_refuses_and_lower_levels_still_work():
    functional = toeplitz(1, "3/4", 0)
    for request in (functional.parameters, functional.lower_cholesky):
        with pytest.raises(xo.NotPositiveError, match=r"level \(2,0\)"):
            request()
    assert functional.level(1, 0).E[0, 0] == xo.scalar("3/4")


@pytest.mark.parametrize(("t", "holds"), [("49/100", True), ("1/2", False), ("-3/5", False)])
def test_symbols_give_conditions(t, holds):
    moments = {(0, 0): 1, (1, 0): "t", (0, 1): "t", (1, 1): 0, (-1, 1): 0}
    answer = xo.Functional.from_moments(moments, real=True).positivity()
    assert answer.verdict == "conditional"
    with pytest.raises(xo.UndecidedError):
        bool(answer)
    assert all(c.substitute({"t": xo.scalar(t)}).sign() > 0 for c in answer.conditions) == holds


def test_conditions_past_the_reach_of_expansion():
    functional = toeplitz(2, "t", *[0] * 9, real=True)
    conditions = functional.positivity().conditions
    for t in ("1", "103/100", "21/20"):
        point = {"t": xo.scalar(t)}
        holds = all(condition.substitute(point).sign() > 0 for condition in conditions)
        assert holds == bool(functional.substitute(point).positivity())


def test_numbers_beside_symbols_can_settle_it():
    moments = {(0, 0): 1, (1, 0): 2, (0, 1): "a", (1, 1): 0, (-1, 1): 0}
    assert xo.Functional.from_moments(moments).positivity().verdict == "indefinite"


def test_symbols_that_no_value_can_save():
    functional = toeplitz(1, 1, "t")
    assert functional.positivity().conditions[-1] == 0
    with pytest.raises(xo.NotPositiveError, match="No values"):
        functional.level(2, 0)


def test_a_margin_brings_a_random_functional_near_singular():
    for real in (False, True):
        functional = xo.random_functional((1, 2), seed=4, real=real, margin="1e-30")
        assert functional.positivity()
        assert 0 < min(Oracle(functional.moments).eigenvalues(1, 2)) < 1e-29
        assert all(c.imag == 0 for c in functional.moments.values()) == real


def test_an_answer_says_what_the_roots_in_the_input_assume():
    t = xo.scalar("t", real=True)
    from_parameters = xo.Functional.from_parameters({(1, 0): "sqrt(t)"}, real=True)
    for functional in (toeplitz(1, "sqrt(t)", real=True), from_parameters):
        assert functional.positivity().provided == (t,)
        assert "t >= 0" in repr(functional.positivity())
        assert functional.extend((2, 0)).facts()["provided"] == (t,)
    assert toeplitz(2, "Abs(a)", "Abs(t - 1)", real="t").positivity().provided is None
