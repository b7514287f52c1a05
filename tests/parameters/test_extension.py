import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import exactop as xo
from exactop.moments.table import indices_up_to
from tests.oracle import TOLERANCE, Oracle
from tests.reference import gaussian, seeds


def is_definite(moments, level):
    return min(Oracle(moments).eigenvalues(*level)) > TOLERANCE


@settings(max_examples=40)
@given(st.lists(gaussian(2, 6), min_size=5, max_size=5), st.sampled_from([(1, 2), (2, 1)]))
def test_the_answer_is_an_extension_or_a_witness(values, level):
    known = dict(zip(indices_up_to(level)[:-2], [1, *values], strict=True))
    answer = xo.extend(known, level)
    if answer.extendable:
        assert is_definite(answer.moments, level)
        assert all(answer.moments[key] == value for key, value in known.items())
        return
    assert not answer.witness.is_zero()
    assert answer.value.sign() <= 0
    for corner in (0, "1/3 + I"):
        filled = known | dict.fromkeys(indices_up_to(level)[-2:], corner)
        assert xo.Functional.from_moments(filled).inner(*[answer.witness] * 2) == answer.value


@settings(max_examples=8)
@given(seeds, st.sampled_from([(1, 2), (2, 1), (2, 0)]))
def test_the_second_disc_is_sharp(seed, level):
    answer = xo.extend(xo.random_functional(level, seed).moments, level)
    disc = answer.discs[level]
    for step, inside in (("(3 + 4*I)/5*0.999", True), ("(3 + 4*I)/5*1.001", False)):
        moved = answer.moments.halved() | {level: disc.centre + disc.radius * xo.scalar(step)}
        assert is_definite(moved, level) == inside


def test_any_point_of_the_first_disc_may_be_chosen_and_no_other():
    functional = xo.random_functional((2, 1), seed=9)
    disc = functional.extend((2, 1)).discs[-2, 1]
    near = disc.centre + disc.radius * xo.scalar("0.999*I")
    answer = functional.extend((2, 1), near)
    assert answer.moments[-2, 1] == near
    assert is_definite(answer.moments, (2, 1))
    with pytest.raises(xo.InputError, match="outside its disc"):
        functional.extend((2, 1), disc.centre + disc.radius)


def test_two_positive_levels_need_not_extend():
    functional = xo.Functional.from_parameters({(1, 1): "4/5", (-1, 1): "4/5"})
    assert functional.positivity()
    assert functional.extend((1, 2)).extendable is False


@pytest.mark.parametrize(("v", "k"), [("4/5", "4/5"), ("3/5", "4*I/5"), ("I/2", "4/5")])
def test_conditions_in_symbols_agree_with_numbers(v, k):
    def extension(v, k):
        return xo.Functional.from_parameters({(1, 1): v, (-1, 1): k}).extend((1, 2))

    point = {"v": xo.scalar(v), "k": xo.scalar(k)}
    holds = all(c.substitute(point).sign() > 0 for c in extension("v", "k").conditions)
    assert holds == extension(v, k).extendable


def test_a_centre_that_is_taken_is_printed_once():
    moments = {(0, 0): 1, (1, 0): "a", (0, 1): "b", (-1, 1): 0, (1, 1): 0}
    L = xo.Functional.from_moments(moments, real=True)
    assert repr(L.extend(1, 1)).count("= a*b\n") == 1
    assert repr(L.extend(1, 1)).count("Take the centre.") == 2
    assert "Take\nc[-1,1] = 1/7\n" in repr(L.extend((1, 1), "1/7"))
