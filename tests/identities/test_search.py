"""The search for counterexamples, and the floating-point values that guide it."""

import numpy as np
import pytest
import sympy

import exactop as xo
from exactop.expressions.parser import parse_identity
from exactop.identities.checking.search_coordinates import Discs
from exactop.identities.checking.trial_functionals import Generic
from exactop.identities.language.evaluation import IdentityEvaluator
from exactop.identities.language.float_evaluation import FloatEvaluator
from exactop.moments.constraints import read_constraints
from tests.identities.inequalities import FALSE, TRUE
from tests.reference import toeplitz


def assert_refuted(claim, *functional, **options):
    (outcome,) = xo.verify(claim, *functional, **options)
    assert (outcome.holds, outcome.known) == (False, "exact")
    moments = xo.Functional.from_moments(outcome.counterexample)
    assert moments.positivity().status == 0
    if not outcome.drawn:
        assert xo.verify(claim, moments).holds is False
    return outcome


@pytest.mark.parametrize("claim", [FALSE[1], *FALSE[::2]])
def test_a_claim_that_fails_in_a_corner_is_refuted(claim):
    assert_refuted(claim)


@pytest.mark.parametrize("claim", [FALSE[0], "K[n,m] @ K[n,m].H < 999/1000 * eye(m)"])
def test_the_counterexample_is_positive_at_the_whole_level(claim):
    assert assert_refuted(claim, level=(3, 2)).counterexample.level == (3, 2)


@pytest.mark.parametrize("claim", TRUE[1::3])
def test_a_true_claim_survives(claim):
    (outcome,) = xo.verify(claim)
    assert outcome.holds and (outcome.searched or outcome.known == "proved")


def test_the_search_keeps_to_constraints_and_to_real_moments():
    outcome = assert_refuted(FALSE[0], constraints="u[-1,1]=0")
    assert xo.Functional.from_moments(outcome.counterexample).parameters()[-1, 1] == 0
    tied = assert_refuted("re(u[1,0] * u[0,1]) < 99/100", constraints="c[0,1]=c[1,0]")
    assert tied.counterexample[0, 1] == tied.counterexample[1, 0]
    real = assert_refuted(FALSE[0], real=True)
    assert all(moment.imag == 0 for moment in real.counterexample.values())


def test_the_search_moves_the_users_symbols():
    L = toeplitz("1 + a^2", "-a", real=True)
    assert assert_refuted("(a - 7)**2 > E[1,0]**2 / 100", L).drawn["a"] == 7
    s = sympy.Symbol("s", positive=True)
    assert xo.verify("(s + 1/3)**2 > 1/100", toeplitz(1, s)).holds
    assert_refuted("(s - 1/3)**2 > 1/1000000", toeplitz(1, s))


def test_a_seed_repeats_its_answer():
    assert repr(xo.verify(FALSE[2], seed=3)) == repr(xo.verify(FALSE[2], seed=3))


def test_a_claim_without_a_gap_says_that_it_was_not_searched():
    (outcome,) = xo.verify("stable(rev(phi[n,0]))")
    assert outcome.holds and outcome.facts()["searched"] is False
    assert_refuted("stable(1 - 11/10 * u[1,0] * z)")


def test_floating_point_values_are_near_the_exact_ones():
    L = xo.random_functional((2, 3), seed=2)
    table = {index: np.array([complex(c)] * 2) for index, c in L.moments.items()}
    exact, floating = IdentityEvaluator(L), FloatEvaluator(table, (2, 3), {})
    numbers = "u[2,0] u[0,3] u[-1,1] u[2,-3] u[-2,1] u[2,3] u[-1,-2] uhat[2,3] c[1,-2] Abs(u[1,1])"
    matrices = "K1[2,3] Et[1,2] I1[2,1] H3[2,2] Am[1,2] det(C[1,2]) upper_cholesky(C[1,1])"
    for text in f"{numbers} {matrices}".split():
        node = parse_identity(text)
        found = floating.field.array(floating.value(node, {}))[1]
        assert np.allclose(found, np.array(exact.value(node, {}), complex)), text


@pytest.mark.parametrize("constraints", [(), ("u[1,2]=1/9", "u[-1,2]=I/7", "u[-1,1]=u[1,0]/2")])
def test_the_discs_give_the_moments_of_their_symbols(constraints):
    source = Generic(read_constraints(constraints), False, 0)
    discs = Discs(source._entries((1, 2)))
    point = np.array([[0.1 - 0.05j * k for k in range(len(discs.names))]])
    table, values, positive = discs.moments(point, (1, 2))
    rounded = {
        name: xo.scalar(f"{x.real:.8f}") + xo.scalar(f"{x.imag:.8f}*I")
        for name, (x,) in values.items()
    }
    assert positive.all()
    for index, moment in source._at((1, 2), rounded).moments.items():
        assert abs(table[index][0] - complex(moment)) < 1e-6
