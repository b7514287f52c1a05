"""Each step that turns a guess into a verdict is fed a wrong guess."""

import pytest

import exactop as xo
from exactop.identities.catalogue.entry import CatalogueEntry
from exactop.identities.checking import counterexample_search as search
from exactop.identities.checking.checker import check
from exactop.identities.checking.trial_functionals import Generic, Numbers
from exactop.identities.language.evaluation import IdentityEvaluator
from exactop.identities.statement import Statement
from exactop.linalg import scales
from exactop.polynomials.laurent import Polynomial
from tests.reference import toeplitz


def guess(**moments):
    names = dict.fromkeys(["c_1_0", "c_0_1", "c_m1_1", "c_1_1"], 0) | {"c_0_0": 1} | moments
    return {name: xo.scalar(value) for name, value in names.items()}


def test_a_suspect_is_no_counterexample_until_it_is_confirmed(monkeypatch):
    """The first satisfies the claim, the second is indefinite and the third is singular."""
    guesses = [guess(c_1_0="1/2"), guess(c_1_0=2), guess(c_1_0=1)]
    monkeypatch.setattr(search, "suspects", lambda *_: iter(guesses))
    assert xo.verify("abs2(c[1,0]) < c[0,0]**2").holds
    guesses.append(guess(c_1_0="99/100"))
    assert xo.verify("abs2(c[1,0]) < 49/50 * c[0,0]**2").holds is False


class RealPoints(Generic):
    """Its points are all real, though its moments are complex."""

    def _point(self, level, k):
        return IdentityEvaluator(xo.random_functional(level, k, real=True))


class OnlyRealPoints(RealPoints):
    def _small_point(self, level, k):
        return None


def test_points_that_agree_by_chance_do_not_make_a_proof():
    claim = Statement.typed("E[n,m] == E[n,m].H")
    assert check(claim, RealPoints([], False, 0), (1, 1)).holds is False
    # Nor is a statement called false without moments at which it fails.
    assert check(claim, OnlyRealPoints([], False, 0), (1, 1)).undecided
    assert check(claim, RealPoints([], False, 0), (2, 2)).known == "numeric"


def test_a_generic_verdict_passes_to_a_special_case_only_if_it_is_a_proof():
    assert xo.verify("K[1,1] == 0", constraints="u[-1,1]=0").known == "proved"
    claim, source = Statement.typed("E[1,0] == 1/2"), Generic([], False, 0)
    source.points = lambda level: iter([IdentityEvaluator(toeplitz(2, 1))])
    source.wider = Numbers(toeplitz(2, 1))
    assert check(claim, source, (1, 0)).holds is False


def test_a_small_counterexample_must_meet_the_hypothesis():
    entry = CatalogueEntry("0.0", "false", "c[0,0] == 0", given="c[0,0] > 1")
    outcome = check(Statement.of(entry), Generic([], False, 0), (1, 0))
    assert outcome.holds is False and outcome.counterexample[0, 0] > 1


def test_wrong_scales_change_no_value(monkeypatch):
    first = xo.Matrix.from_rows([["sqrt(2)", "sqrt(3)"], ["1 + sqrt(5)", "I*sqrt(6)"]])

    def wrong(_, rows, columns):
        return [xo.scalar("sqrt(7)")] * rows, [xo.scalar(k + 2) for k in range(columns)]

    monkeypatch.setattr(scales, "_shared_out", wrong)
    assert scales.rescaled(first) == first
    assert Polynomial.of(first) @ Polynomial.of(first.H) == first @ first.H


def test_a_polynomial_of_the_right_modulus_does_not_match_unless_it_is_stable():
    L = toeplitz(2, 1)
    assert xo.verify("matches(rev(phi[1,0]), 1, 0)", L).holds
    assert xo.verify("matches(phi[1,0], 1, 0)", L).holds is False
    assert xo.verify("matches(2 * rev(phi[1,0]), 1, 0)", L).holds is False
    assert xo.verify("stable(z)", L).holds is False


@pytest.mark.parametrize("claim", ["exp_entropy(1 - 2*z) == 1", "fourier(1 - 2*z, 0, 0) == -1/3"])
def test_formulas_for_stable_polynomials_refuse_others(claim):
    """These are the values that the formulas would give."""
    with pytest.raises(xo.InputError, match="not stable"):
        xo.verify(claim, toeplitz(2, 1))


def test_balls_that_overlap_are_not_equal():
    found = xo.verify("c[0,0] + 1/10**500 == c[0,0]", toeplitz("pi", 1))
    assert not found.holds


@pytest.mark.parametrize("claim", ["sqrt(I * c[0,0]) == 0", "lower_cholesky(triu(C[1,0], 0)) == 0"])
def test_what_is_not_hermitian_has_no_root(claim):
    with pytest.raises(xo.InputError, match=r"not a positive number|not Hermitian"):
        xo.verify(claim, toeplitz(2, 1))


def test_what_is_not_hermitian_is_not_ordered():
    assert xo.verify("1 + I > 0", toeplitz(2, 1)).holds is False
