"""`prove`: proofs with their least level, counterexamples at the least level, and repairs."""

import pickle
from dataclasses import replace
from importlib import import_module

import pytest

import exactop as xo
from exactop.expressions.parser import parse_identity
from exactop.identities.checking.hypotheses import MeetingHypotheses
from exactop.identities.proving.prover import NoProof, Proof
from exactop.printing.formula_text import text
from tests.tex import complaints, needs_tex, paper

GAMMA = "Gamma[n,m] @ Gamma[n,m].H == eye(m) - K[n,m] @ K[n,m].H"
PROVE, VERIFY = (import_module(f"exactop.identities.{name}") for name in ("prove", "verify"))


def one(identity, **options):
    (outcome,) = xo.prove(identity, **options)
    return outcome


def stands_alone(outcome, *relations):
    """The verdict of each relation on the counterexample's moments alone."""
    L = xo.Functional.from_moments(outcome.counterexample)
    assert L.positivity().status == 0
    return [found.holds for found in xo.verify(list(relations), L, level=outcome.level)]


def test_the_lemmas_are_proved_with_their_twins():
    found = xo.prove(only=["Lemma 3.11", "3.55"])
    assert [(o.label, o.least) for o in found if o.all_levels and o.certificate] == [
        *((f"({k}){twin}", (1, 1)) for k in ("3.46", "3.47") for twin in ("", " tilde")),
        ("(3.55)", (1, 0)),
        ("(3.55) tilde", (0, 1)),
    ]
    assert (found.status, found.known) == (0, "proved")
    assert repr(pickle.loads(pickle.dumps(found))) == repr(found)


@pytest.mark.parametrize(
    ("identity", "level"),
    [
        ("K[n,m] == K[n,m].T", (2, 2)),
        ("K[n,m] @ K[n,m].H == conj(K[n,m]) @ K[n,m].T", (1, 2)),
        ("K[n,m].H @ K[n,m] == K[n,m].T @ conj(K[n,m])", (2, 1)),
        ("E[n,m] @ E[n,m].H == E[n,m].H @ E[n,m]", (1, 1)),
        ("n*(n-1)*(n-2)*(n-3) * m * K[n,m] == 0", (4, 1)),
        ("K[n-5,m] == 0", (6, 1)),
        ("c[0,0] * E[n,m] == E[n,m]", (1, 0)),
    ],
)
def test_a_counterexample_is_small_and_at_the_least_level(identity, level):
    outcome = one(identity)
    assert (outcome.status, outcome.level, outcome.all_levels) == (1, level, False)
    assert stands_alone(outcome, identity) == [False]
    assert all(len(str(c)) <= 5 for c in outcome.counterexample.halved().values())


def test_an_inequality_that_fails_in_a_corner():
    outcome = one("abs2(E[n,0]) < 999/1000")
    assert (outcome.holds, outcome.level) == (False, (1, 0))
    outcome = one("K[n,m] @ K[n,m].H < eye(m) * 99/100")
    assert 1 <= outcome.counterexample[0, 0].as_rational() <= 10


@pytest.mark.parametrize(
    ("wrong", "slip", "right"),
    [
        (GAMMA.replace("-", "+"), "a sign", GAMMA),
        (GAMMA.replace("K[n,m].H", "K[n,m].T"), "a conjugate or transpose", GAMMA),
        (GAMMA.replace("eye(m)", "eye(n)"), "an index", GAMMA),
        (GAMMA.replace("K[n,m] @", "K1[n,m] @"), "an index", GAMMA),
        ("I1[n,m] == I1[n,m].T", "a tilde", "I1t[n,m] == I1[n,m].T"),
    ],
)
def test_a_slip_is_repaired(wrong, slip, right):
    outcome = one(wrong)
    assert (outcome.holds, outcome.repair.slip, outcome.repair.all_levels) == (False, slip, True)
    assert text(outcome.repair.statement.claims[0]) == right


def test_no_repair_is_a_tautology():
    assert one("K1[n,m] == 0", assume="K[n,m] == 0").repair is None
    repair = one("K[n,m] == -K[n,m]").repair
    assert repair is None


def test_a_misprint_is_refuted_and_corrected():
    for outcome in xo.prove(only=["3.30", "3.34"], as_printed=True):
        assert outcome.holds is False and outcome.repair.all_levels
        assert not outcome.repair.statement.is_misprinted


def test_what_has_no_meaning_at_any_level_is_bad_input():
    with pytest.raises(xo.InputError, match=r"(?s)character 39.*it is proved: .*eye\(m\) -"):
        xo.prove(GAMMA.replace("eye(m)", "eye(m+1)"))
    with pytest.raises(xo.InputError, match="character 1 of the hypothesis, there is no name Q"):
        xo.prove(GAMMA, assume="Q[n,m] == 0")


@pytest.mark.parametrize("identity", ["K[n-900,m] == 0", "c[40,40] == 0"])
def test_a_level_that_is_too_high_is_not_tried(identity):
    outcome = one(identity)
    assert outcome.status == 3 and "which is too high" in repr(outcome)


def test_a_proof_whose_proviso_nothing_meets_says_so():
    outcome = one("inv(Gamma[n,m].H @ Gamma[n,m]) @ Gamma[n,m].H @ Gamma[n,m] == eye(m+1)")
    assert outcome.provisos and "a side has no value" in repr(outcome)


@pytest.mark.parametrize(
    ("claim", "given"),
    [("K[0,m] == 0", ()), ("all(1 == 0, k, 1, 0)", ()), ("K[n,m] == 0", ("n == 0", "n > 0"))],
)
def test_a_proof_about_nothing_says_so(claim, given):
    assert "there is nothing to compare" in repr(one(claim, assume=given))


def test_a_wrong_proof_is_checked_where_the_statement_is_not_empty(monkeypatch):
    monkeypatch.setattr(PROVE, "find_proof", lambda _: Proof((1, 1), {}))
    assert one("K[n,m-1] == 0").holds is False
    assert one("K[n,m] == 0", assume="n == 3").level == (3, 1)


def test_a_symbol_is_any_complex_number():
    outcome = one("(t * K[n,m]).H == conj(t) * Kt[n,m]")
    assert outcome.all_levels and "t is any complex number" in repr(outcome)
    assert "is any complex number" in xo.latex(outcome)
    wrong = one("(t * K[n,m]).H == t * Kt[n,m]")
    assert wrong.holds is False and wrong.drawn["t"].imag and wrong.repair.all_levels
    with pytest.raises(xo.InputError, match="It cannot hold t"):
        xo.prove("t * K[n,m] == 0", assume="t == 0")
    with pytest.raises(xo.InputError, match="an integer is needed"):
        xo.prove("K[t,m] == K[t,m]")


def test_a_false_statement_about_numbers_has_no_rows_and_no_empty_repair():
    outcome = one("u[n,m] == conj(u[n,m])")
    assert "row" not in repr(outcome) and outcome.difference.entry == (0, 0)
    assert outcome.repair is None or ".T" not in outcome.repair.name
    assert "a side is not Hermitian" in repr(one("A[n,m] > 0"))


def test_a_hypothesis_is_used_and_a_counterexample_meets_it():
    claim = "Gamma[n,m] @ Phi[n,m] == Phi[n,m-1]"
    assert one(claim).holds is False
    assert one(claim, assume="K[n,m] == 0").all_levels
    # With Ê = 0 at (1,1), the moments c[1,·] vanish if c[1,0] does, and 𝒦 with them.
    outcome = one("K[n,m] == 0", assume="E[n,m] == 0")
    assert outcome.level == (2, 1)
    assert stands_alone(outcome, "E[n,m] == 0", "K[n,m] == 0") == [True, False]


def test_an_inequality_under_a_hypothesis_is_tried_near_the_boundary():
    claim = "K[n,m] @ K[n,m].H < eye(m) / 2"
    outcome = one(claim, assume="E[n,m] == 0")
    assert stands_alone(outcome, "E[n,m] == 0", claim) == [True, False]


@pytest.mark.parametrize("level", [(2, 1), (2, 2)])
@pytest.mark.parametrize("name", ["K", "K1", "E", "Et"])
def test_the_functionals_for_a_hypothesis_meet_it(name, level):
    source = MeetingHypotheses([parse_identity(f"{name}[n,m] == 0")], level)
    points = [*source.points(level), *source.small_points(level)]
    assert len(points) > 8
    assert all(getattr(x.functional.level(*level), name).is_zero() for x in points)
    assert sum(map(bool, points[0].functional.moments.halved().values())) > 2


def test_undecided_says_what_was_checked_and_why(monkeypatch):
    monkeypatch.setattr(PROVE, "find_proof", lambda _: NoProof("It gave up."))
    outcome = one(GAMMA)
    assert (outcome.status, outcome.holds, outcome.reason) == (3, None, "It gave up.")
    assert {(0, 1), (1, 1), (3, 3), (6, 1)} <= set(outcome.checked)
    assert "Not a proof.\nIt gave up." in repr(outcome)
    assert "no positive definite moments" in repr(one("K[1,1] == 0", assume="A[1,1] == 0"))


def test_a_proviso_is_stated_everywhere():
    claim = "inv(E[n,m]) @ E[n,m] == eye(m+1)"
    for found in (xo.prove(claim), xo.verify(claim), xo.prove(claim, only="3.31")):
        assert "provided that E[n,m] is invertible" in repr(found)
        assert found[0].facts()["provisos"] == ("E[n,m] is invertible",)


def test_a_statement_that_is_false_below_its_proof_says_so(monkeypatch):
    monkeypatch.setattr(PROVE, "find_proof", lambda _: Proof((2, 0), {}))
    outcome = one("ip(Phi[n,m], z) == 0")
    assert (outcome.least, outcome.false_below.level) == ((2, 0), (0, 0))
    assert "It is false outside that range: at level (0,0)" in repr(outcome)


def test_a_wrong_proof_does_not_hide_a_counterexample(monkeypatch):
    for module in (PROVE, VERIFY):
        monkeypatch.setattr(module, "find_proof", lambda _: Proof((0, 0), {}))
    for found in (xo.prove("K[n,m] == 0"), xo.verify("K[n,m] == 0", level=(3, 2))):
        assert (found.status, found[0].all_levels) == (1, False)
        assert "contradicts a proof for all levels" in repr(found)


def test_verify_uses_a_proof_only_at_the_levels_that_it_covers(monkeypatch):
    assert xo.verify(GAMMA, level=(3, 2), proved_only=True).known == "proved"
    find = VERIFY.find_proof
    monkeypatch.setattr(VERIFY, "find_proof", lambda x: replace(find(x), least=(4, 0)))
    assert xo.verify(GAMMA, level=(3, 2)).known == "numeric"


@needs_tex
def test_every_kind_of_answer_compiles(tmp_path):
    typed = [GAMMA, GAMMA.replace("-", "+"), "det(A[n,m]**-2) * det(A[n,m])**2 == 1"]
    answers = xo.prove(typed), xo.prove(only=["3.34", "3.46"], as_printed=True, assume="K[n,m]==0")
    assert complaints(paper("\n".join(map(xo.latex, answers))), tmp_path) == []
