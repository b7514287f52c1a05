"""Identities that a user types."""

import pickle
from concurrent.futures import ThreadPoolExecutor

import pytest

import exactop as xo
from tests.reference import ROOT, toeplitz


@pytest.mark.parametrize(
    "identity",
    [
        "Gamma[n,m] @ Gamma[n,m].H == eye(m) - K[n,m] @ K[n,m].H",
        "rev(rev(Phi[n,m])) == Phi[n,m]",
        "(I * E[n,m]).H == -I * conj(E[n,m])",
        "det(C[n,m]) * prod(det(lead[k,m])**2, k, 0, n) == 1",
        "E[n+1,m] == E[n+1,m].T",
        "ip(z, w) == c[-1,1]",
        "(1 + z)**2 * w**-1 == (1 + 2*z + z*z) / w",
        "at(z - 2*w, w, 3) == w - 6",
        "Abs(A[1,0]) == sqrt(1 - abs2(E[1,0]))",
    ],
)
def test_a_true_identity_is_proved(identity):
    (outcome,) = xo.verify(identity)
    assert (outcome.holds, outcome.known) == (True, "proved")


@pytest.mark.parametrize(
    "identity",
    [
        "E[n,m] == E[n,m].H",
        "A[1,0] == At[0,1]",
        "A[1,0] + At[0,1] == 2 * sqrt(A[1,0] * At[0,1])",
        "c[0,0] == 1",
        "at(Phi[n,m], z1, w1) == Phi[n,m]",
        "z * conj(z1) == 1",
        "K[n,m] @ K[n,m].H > eye(m)",
        "K[n,m] >= 0",
        "stable(phi[n,m])",
    ],
)
def test_a_false_identity_has_a_counterexample_that_stands_alone(identity):
    (outcome,) = xo.verify(identity)
    assert outcome.holds is False
    L = xo.Functional.from_moments(outcome.counterexample)
    assert L.positivity().status == 0
    assert xo.verify(identity, L).holds is False


def test_the_entry_that_differs_when_the_roots_are_unlike():
    L = xo.Functional.from_moments({(0, 0): 1, (1, 0): "1/2", (0, 1): "1/3", (-1, 1): 0, (1, 1): 0})
    difference = xo.verify("A[1,0] == At[0,1]", L)[0].difference
    assert (difference.left, difference.right) == (xo.scalar("sqrt(3)/2"), xo.scalar("sqrt(8)/3"))


def test_strict_and_weak_inequalities_differ():
    assert xo.verify("zeros(2, 2) >= 0").holds
    assert xo.verify("zeros(2, 2) > 0").holds is False


def test_a_sampled_inequality_is_not_called_proved():
    (outcome,) = xo.verify("Abs(u[n,0]) < 1", level=(1, 0))
    assert (outcome.holds, outcome.known, outcome.seed) == (True, "numeric", 0)


def test_constraints():
    identity = "Gamma[n,m] == U(m)"
    assert xo.verify(identity).holds is False
    assert xo.verify(identity, constraints="u[-1,1]=0").known == "proved"
    assert xo.verify(identity, constraints="c[-1,1]=c[-1,0]*c[0,1]/c[0,0]").known == "proved"
    assert xo.verify("c[0,0] == 1", constraints="u[-1,1]=0").holds is False


def test_constraints_at_a_level_past_proof():
    (outcome,) = xo.verify("K[1,1] == 0", level=(2, 2), constraints="u[-1,1]=0")
    assert outcome.holds and "constraints" in outcome.sampled


def test_the_users_own_symbols():
    L = toeplitz("N", "S", real=True)
    assert xo.verify("E[1,0] == S / N", L).known == "proved"
    assert xo.verify("E[1,0] == S / 2", L, constraints="N=2").known == "proved"
    refuted = xo.verify("E[1,0] == S", L)[0]
    assert refuted.holds is False and not refuted.counterexample.symbols
    assert refuted.drawn["S"] == refuted.difference.right


def test_balls_refute_but_do_not_prove():
    L = toeplitz("pi", "1")
    assert xo.verify("A[1,0] == E[1,0]", L).holds is False
    found = xo.verify("A[1,0]**2 == 1 - E[1,0]**2", L)
    assert (found.holds, found.known, found.status) == (None, "numeric", 3)
    with pytest.raises(xo.UndecidedError):
        bool(found)


@pytest.mark.parametrize(
    ("identity", "character", "cause"),
    [
        ("A[n,m] @ Gamma[n,m] == 0", 10, "a 2×2 and a 1×2 matrix cannot be multiplied"),
        ("A[n,m] == K[n,m]", 8, "the left side is 2×2 and the right side is 1×1"),
        ("A[n,m] + 1 == 0", 10, "cannot be added"),
        ("A[n,m] * A[n,m] == 0", 10, "the matrix product is @"),
        ("0 == Gama[n,m]", 6, "no name Gama .is it Gamma"),
        ("0 == t", 6, "no name t"),
        ("0 == E", 6, "E needs a level"),
        ("0 == Phi[n-2,m]", 6, r"Phi\[-1,1\] is at a level below zero"),
        ("0 == H3t[n,m-1]", 6, "starts at level"),
        ("0 == Phi[n]", 6, "two indices"),
        ("0 == Phi[z,m]", 10, "an integer is needed"),
        ("0 == rank(E[n,m])", 6, "no function rank"),
        ("0 == eye(m, m)", 6, r"the form is eye\(size\)"),
        ("0 == eye(-1)", 10, "below zero"),
        ("0 == inv(Phi[n,m])", 10, "a constant is needed"),
        ("0 == inv(zeros(2, 2))", 6, "singular"),
        ("0 == rev(z * Phi[n,m])", 6, "degree"),
        ("0 == ip(z1, z)", 6, "z1 and w1 cannot stand here"),
        ("0 == E[n,m][2,0]", 12, "no entry"),
        ("E[n,m]", 1, "needs two sides"),
    ],
)
def test_a_meaningless_identity_is_pointed_at(identity, character, cause):
    with pytest.raises(xo.InputError, match=f"character {character} .*{cause}"):
        xo.verify(identity)


@pytest.mark.parametrize(
    "identity",
    ["eye(4999) == 0", "(1 + z)**100000 == 0", "sum(1, k, 0, 99999999) == 0", "E[9999,0] == 0"],
)
def test_what_is_too_large_is_refused_at_once(identity):
    with pytest.raises(xo.TooLargeError):
        xo.verify(identity)


def test_a_tall_tower_of_roots_falls_back_aloud():
    L = xo.read_functional(ROOT / "examples" / "parameters_2x2.json")
    assert xo.verify("E[n,m] == E[n,m].T", L, level=(1, 2)).known == "exact"
    assert xo.verify("E[n,m] == E[n,m].T", L).known == "numeric"
    with xo.exactly(), pytest.raises(xo.InputError, match="tower=16"):
        xo.verify("E[n,m] == E[n,m].T", L)


def test_moments_that_are_missing_or_not_positive():
    with pytest.raises(xo.InputError, match=r"needs level \(2,0\), but the moments end at \(1,0\)"):
        xo.verify("E[n+1,0] == 0", toeplitz(2, 1))
    with pytest.raises(xo.NotPositiveError):
        xo.verify("1 == 1", toeplitz(1, 2))
    with pytest.raises(xo.InputError, match="functional="):
        xo.verify(toeplitz(2, 1))


def test_jobs_and_pickles_keep_the_answer():
    identities = ["E[n,m] == E[n,m].T", "E[n,m] == E[n,m].H"]
    found = xo.verify(identities)
    with ThreadPoolExecutor(1) as pool, xo.parallel(executor=pool):
        assert repr(xo.verify(identities)) == repr(found)
    assert repr(pickle.loads(pickle.dumps(found))) == repr(found)


@pytest.mark.parametrize(
    ("identity", "constraints"),
    [
        ("A[n,m] @ A[n,m].H < eye(m+1)", ()),
        ("abs2(u[1,0]) <= 9/10", ()),
        ("abs2(u[1,0]) <= 9/10", "u[-1,1]=0"),
        ("c[0,0] <= 1000", ()),
        ("Abs(2*A[1,0] - 1) == 2*A[1,0] - 1", ()),
        ("sqrt((1000 - c[0,0])**2) == 1000 - c[0,0]", ()),
    ],
)
def test_a_claim_that_is_true_at_most_points_is_refuted(identity, constraints):
    (outcome,) = xo.verify(identity, constraints=constraints)
    assert outcome.holds is False
    functional = xo.Functional.from_moments(outcome.counterexample)
    assert xo.verify(identity, functional).holds is False


def test_a_true_inequality_survives_the_search():
    (outcome,) = xo.verify("abs2(u[1,0]) + abs2(u[0,1]) < 2")
    assert outcome.holds
    assert outcome.sampled


def test_nothing_is_proved_under_constraints_that_no_functional_meets():
    found = xo.verify("E[n,m] == E[n,m].T", constraints="c[1,0]=2*c[0,0]")
    assert (found.holds, found.status) == (None, 3)


def test_an_answer_that_rests_on_the_torus_says_so():
    on_the_torus = xo.verify("z1 * conj(z1) == 1")[0]
    assert on_the_torus.holds
    assert on_the_torus.facts()["on_torus"]
    assert "torus" in repr(on_the_torus)
    assert "torus" not in repr(xo.verify("Kt[n,m] == K[n,m].H")[0])


def test_every_answer_has_the_truth_value_of_its_verdict():
    found = xo.verify(["Gamma[n,m]==U(m)", "A[n,m]==0", "E[n,m] == E[n,m].T"])
    assert [bool(outcome) for outcome in found] == [False, False, True]
    assert not all(found) and not found
    assert all(xo.verify(only="5.5")) and xo.verify(only="5.5")
    with pytest.raises(xo.UndecidedError):
        all(xo.verify("A[1,0]**2 == 1 - E[1,0]**2", toeplitz("pi", "1")))


def test_a_sample_does_not_look_like_a_proof():
    found = xo.verify("det(E[n,m]) == det(E[n,m].T)", level=(2, 2), only="2.21")
    assert (found.holds, found.known, found.status) == (True, "numeric", 0)
    for shown in (repr(found), repr(found.as_appendix()), xo.latex(found), xo.latex(found[0])):
        assert "sampled" in shown.lower()
        assert "exact" not in shown.lower() and "proved" not in shown.lower()


def test_proved_only_leaves_proofs_numbers_and_counterexamples():
    claims = ["E[n,m] == E[n,m].T", "Abs(u[1,0]) < 1", "K[n,m] == 0"]
    found = xo.verify(claims, proved_only=True)
    assert [(o.holds, o.known, o.status) for o in found] == [
        (True, "proved", 0),
        (None, "numeric", 3),
        (False, "exact", 1),
    ]
    assert xo.verify(claims[1], toeplitz(2, 1), proved_only=True).holds


@pytest.mark.parametrize(
    "identity",
    [
        "prod(E[n,m],k,1,0) == eye(m+1)",
        "eye(m+1) == prod(E[k,m], k, 1, 0).H",
        "prod(E[k-9,m], k, 1, 0) == eye(m+1)",
        "prod(E[k-9,m], k, 1, 0) @ C[n,m] == C[n,m]",
        "prod(E[k-9,m], k, 1, 0) - E[n,m] @ E[n,m].H == A[n,m] @ A[n,m].H",
        "det(2 * prod(E[k,m], k, 1, 0)) == 4",
        "prod(c[k,0], k, 1, 0) == 1",
        "hstack(sum(E[k,m], k, 1, 0), eye(2)) == last[1,m]",
        "A[n,m] + sum(E[k-9,m], k, 1, 0).H @ A[n,m] == A[n,m]",
    ],
)
def test_empty_products_and_sums_have_the_shape_that_is_meant(identity):
    assert xo.verify(identity).known == "proved"


def test_an_empty_product_is_not_any_matrix():
    assert xo.verify("prod(E[n,m],k,1,0) == A[n,m]").holds is False
    assert xo.verify("prod(E[n,m],k,1,0) == 0").holds is False


@pytest.mark.parametrize("identity", ["det(inv(K[1,1])) * K[1,1] == 1", "c[1,0] / c[1,0] == 1"])
def test_a_proof_that_divides_says_where_it_holds(identity):
    (outcome,) = xo.verify(identity)
    assert outcome.facts()["where_defined"] and "both sides are defined" in repr(outcome)
    assert "defined" not in repr(xo.verify("inv(A[n,m]) @ A[n,m] / z == eye(m+1) * z**-1"))


def test_a_hypothesis_that_some_values_meet_is_not_said_to_fail_at_all():
    moments = {(0, 0): 1, (1, 0): 0, (0, 1): 0, (1, 1): 0, (-1, 1): "t"}
    outcome = xo.verify(only="7.3", functional=xo.Functional.from_moments(moments))[0]
    assert outcome.holds is None and "may be at others" in outcome.reason
