"""Samples only suggest that a condition is redundant, or that a factor keeps its sign."""

from flint import fmpq_mpoly_ctx

from exactop.regions import pruning
from exactop.regions.domain import Domain
from exactop.regions.open_cells import has_solution
from exactop.scalars.reading import scalar


def pruned(*texts, convex=False):
    given = [scalar(text, real=True) for text in texts]
    return pruning.pruned(given, Domain.of(given, ()), convex)


def test_a_condition_that_cuts_off_a_sliver_stays():
    for convex in (False, True):
        assert len(pruned("1 - a^2 - b^2", "1414/1000 - a - b", convex=convex)) == 2
        assert len(pruned("1 - a^2 - b^2", "1415/1000 - a - b", convex=convex)) == 1


def test_a_condition_that_takes_out_one_point_stays():
    assert len(pruned("1 - a^2 - b^2", "(7*a - 1)^2 + (7*b - 1)^2")) == 2


def test_factors_that_change_sign_far_from_the_samples_stay_together():
    (kept,) = pruned("(100 - a)*(100 - b)")
    assert kept.at({"a": 101, "b": 101}) > 0


def test_a_region_that_no_sample_meets_is_not_called_empty():
    assert pruned("a - 100", "b - a") is not None
    assert pruned("a - 100", "b - a", "99 - b") is None


def test_nothing_is_dropped_when_the_provers_give_up(monkeypatch):
    monkeypatch.setattr(pruning, "satisfiable", lambda system: None)
    monkeypatch.setattr(pruning, "has_solution", lambda claim, others: None)
    for convex in (False, True):
        assert len(pruned("1 - a^2 - b^2", "2 - a - b", convex=convex)) == 2


def test_open_cells_see_an_asymptote_and_a_third_variable():
    x, y, z = fmpq_mpoly_ctx.get(("x", "y", "z")).gens()
    assert has_solution((x - 5) * y - 1, [y - 1000, 6 - x])
    ball = [1 - x**2 - y**2 - z**2]
    assert has_solution(1000 * (x + y + z) - 1732, ball)
    assert has_solution(1000 * (x + y + z) - 1733, ball) is False
