"""What the calculus proves is true exactly on random complex moments, and the rest is refused."""

import json
from dataclasses import replace
from functools import cache
from random import Random

import pytest

import exactop as xo
from exactop.expressions.parser import parse_identity
from exactop.identities.catalogue import ENTRIES
from exactop.identities.checking.trial_functionals import BernsteinSzegoMeasures
from exactop.identities.language.evaluation import IdentityEvaluator
from exactop.identities.language.relations import decide
from exactop.identities.proving.prover import NoProof, Proof, find_proof
from exactop.identities.statement import Statement
from tests.identities.test_mutants import mutants

# The entries that are proved, by their numbers. A number that several share counts once for each.
PROVED = """
Lemma 2.2, Lemma 2.4, 2.4, 2.7, 2.8, 2.15, 2.17, 2.18, 2.19, 2.20, 2.20, 2.22, 2.23, 2.24, 2.28,
2.30, 2.31, 2.31, 2.32, 2.33, 2.34, 2.35, Theorem 2.8, 2.36, 2.37, 3.6, 3.9, Lemma 3.1, 3.10,
Lemma 3.2, 3.11, 3.12, Lemma 3.4, 3.14, 3.15, 3.16, 3.17, 3.18, 3.19, 3.20, 3.21, 3.22, 3.23,
3.24, 3.25, 3.26, 3.27, 3.28, 3.29, 3.30, 3.31, 3.32, 3.33, 3.34, 3.35, 3.36, 3.37, 3.38, 3.40,
3.41, 3.42, 3.43, 3.44, 3.45, 3.46, 3.47, 3.48, 3.49, 3.50, 3.51, 3.52, 3.53, 3.54, 3.55, 4.1b,
4.1c, Lemma 4.1, Theorem 4.2, 4.2, 4.4, 5.5, 5.5, 5.5, Section 5, 5.6, 5.7, 5.8, 5.9, Theorem 6.1,
6.2, 6.3, 6.4, 6.5, 6.6, 6.7, 7.1, 7.2, 7.3, Lemma 7.4, 7.4, Lemma 7.5, Lemma 7.5, Lemma 7.5,
Lemma 7.5, Lemma 7.6
"""


def typed(claim, given=""):
    hypotheses = tuple(parse_identity(part) for part in given.split(";") if part)
    return replace(Statement.typed(claim), given=hypotheses)


@cache
def proof_of(entry, tilde=False):
    return find_proof(Statement.of(entry, tilde))


@cache
def at_random_moments():
    return IdentityEvaluator(xo.random_functional((4, 4), seed=7))


def assert_true_from(statement, least):
    """At the least level, on its two edges, and at n ≠ m inside."""
    for up in ((0, 0), (1, 0), (0, 1), (2, 1) if least[0] >= least[1] - 1 else (1, 1)):
        scope = {"n": least[0] + up[0], "m": least[1] + up[1]}
        finding = decide(at_random_moments(), statement.claims, scope)
        assert finding.difference is None, (statement.claims, scope)


def test_these_entries_of_the_catalogue_are_proved_from_their_least_level():
    proved = [entry for entry in ENTRIES if isinstance(proof_of(entry), Proof)]
    assert [entry.equation for entry in proved] == [x.strip() for x in PROVED.split(",")]
    for entry in proved:
        proof, twin = proof_of(entry), proof_of(entry, tilde=True)
        assert (proof.least, proof.provisos) == (entry.least, ()), entry.equation
        assert isinstance(twin, Proof) and twin.least == entry.least[::-1], entry.equation
        assert json.loads(json.dumps(proof.certificate)) == proof.certificate


def test_no_misprint_is_proved():
    for entry in ENTRIES:
        if entry.erratum:
            assert isinstance(proof_of(entry.as_printed()), NoProof), entry.equation


def test_a_mutant_of_an_entry_is_proved_only_if_it_is_true():
    draw, proved = Random(1), 0
    changed = [
        Statement("mutant", (mutant,))
        for entry in ENTRIES
        if not entry.given and isinstance(proof_of(entry), Proof)
        for claim in Statement.of(entry).claims
        for mutant in mutants(claim)
    ]
    for statement in draw.sample(changed, 300):
        if isinstance(proof := find_proof(statement), Proof):
            assert_true_from(statement, proof.least)
            proved += 1
    assert 0 < proved < 100


@pytest.mark.parametrize(
    ("claim", "least"),
    [
        ("Gamma[n-1,m] @ A[n,m] == A[n,m-1] @ Gamma[n,m]", (1, 1)),
        ("Gamma1[n,m-1] @ Gamma[n,m] == Gamma[n,m-1] @ Gamma1[n,m]", (0, 1)),
        ("I1[n,m] @ Gamma1t[n,m].H == -Gamma1[n,m].T @ conj(K1[n,m])", (0, 0)),
        ("E[m,n] == E[m,n].T", (0, 1)),
        ("E[n-2,1] == E[n-2,1].T", (3, 0)),
        ("Gamma[n,0] @ Gamma[n,0].H == eye(0)", (0, 0)),
        ("I[n,0] @ I[n,0].H == 1", (0, 0)),
        ("e(1, m+1).T @ I[n,m] == e(1, n+1).T", (0, 0)),
        ("Gamma[n,m] @ e(1, m+1) == 0", (0, 0)),
        ("U(m) @ U(m).T == eye(m)", (0, 0)),
        ("U(m).T @ U(m) + e(1, m+1) @ e(1, m+1).T == eye(m+1)", (0, 0)),
        ("e(2, m).T @ K[n,m] == (Kt[n,m] @ e(2, m)).H", (0, 2)),
        ("A[n,m] @ inv(A[n,m]) / 2 == eye(m+1) - eye(m+1) / 2", (1, 0)),
        ("inv(A[n,m]) == lead[n,m] @ inv(lead[n-1,m])", (1, 0)),
        ("ip(Phi[n,m], z * Z[n-2,m]) == 0", (2, 0)),
        ("all(ip(Phi[k,m], Phi[n,m]) == 0, k, 0, n-1)", (0, 0)),
        ("sum(Phi[n-k,m].H @ Phi[n-k,m], k, 0, n) == Z[n,m].H @ inv(C[n,m]) @ Z[n,m]", (0, 0)),
        ("prod(A[k,m], k, n-1, n) == lead[n-2,m] @ inv(lead[n,m])", (2, 0)),
        ("K[n,m] @ K[n,m].H < eye(m)", (0, 0)),
        ("K1[n,m].H @ K1[n,m] < eye(n)", (0, 0)),
        ("eye(m+1) >= I1[n,m] @ I1[n,m].H", (0, 0)),
        ("A[n,m] @ A[n,m].H > 0", (1, 0)),
        ("K[n,m].H @ K[n,m] >= 0", (0, 0)),
        ("Gamma[n,m] @ I[n,m] @ I[n,m].H @ Gamma[n,m].H <= eye(m)", (0, 0)),
        ("abs2(u[n,m]) < 1", (1, 1)),
        ("abs2(u[0,-m]) < 1", (0, 1)),
        ("C[n,m] > 0", (0, 0)),
        ("sum(z**k * coeff(L[n,m], k-1, 0), k, 1, n+1) == z * L[n,m]", (0, 0)),
        ("sum(z**k * coeff(L[n,m], k, 0), k, 0, n+3) == L[n,m]", (0, 0)),
        ("inv(C[n,m]) > 0", (0, 0)),
        ("c[n,-m] == ip(w**m, z**n)", (0, 0)),
        ("K[n,m][m-2,-1] == conj(Kt[n,m][n-1,-2])", (1, 2)),
        ("(I * K[n,m]).H == -I * Kt[n,m]", (0, 0)),
        ("re(E[n,m]) + I * im(E[n,m]) == E[n,m].T", (1, 0)),
        (
            "inv(eye(m) - K[n,m] @ K[n,m].H) @ K[n,m] == K[n,m] @ inv(eye(n) - K[n,m].H @ K[n,m])",
            (0, 0),
        ),
    ],
)
def test_a_typed_statement_is_proved_and_true(claim, least):
    proof = find_proof(statement := typed(claim))
    assert isinstance(proof, Proof), proof
    assert (proof.least, proof.provisos) == (least, ())
    assert_true_from(statement, least)


@pytest.mark.parametrize(
    "claim",
    [
        # True at (1,1), or on an edge.
        "K[n,m] @ K[n,m].H == K[n,m].H @ K[n,m]",
        "E[n,m] @ A[n,m] == A[n,m] @ E[n,m]",
        "I[n,m] @ I[n,m].H == eye(m+1)",
        # The sizes differ, though the operators agree.
        "A[n,m] @ inv(A[n,m]) == eye(n+1)",
        "E[n,m] - E[n,m].T == zeros(m, m)",
        "Gamma[n,m] @ Gamma[n,m].H + K[n,m] @ K[n,m].H == 1",
        # The same span in another basis.
        "Phi[0,m] == rev(Phi[0,m]).T",
        "J(m+1) @ Phi[0,m] == rev(Phi[0,m]).T",
        "J(m+1) @ Phi[n,m] == Phi[n,m]",
        "ip(Phi[0,m], rev(Phi[0,m]).T) == eye(m+1)",
        "Phi[n,m].T == Phi[n,m].H",
        "K[n,m] == conj(K[n,m])",
        # A scalar z does not vanish.
        "z * K[n,m] == K[n,m]",
        "at(Phi[n,m], z1, w1) == Phi[n,m]",
        "at(conj(z) * Phi[n,m], 0, 0) == coeff(Phi[n,m], 1, 0)",
        # One-sided inverses.
        "U(m).T @ U(m) == eye(m+1)",
        "Gamma[n,m] @ inv(Gamma[n,m]) == eye(m)",
        "inv(Gamma[n,m] @ Gamma[n,m].H) == inv(Gamma[n,m].H) @ inv(Gamma[n,m])",
        # Ranges.
        "all(ip(Phi[k,m], Phi[n,m]) == 0, k, 0, n)",
        "sum(Phi[k,m].H @ Phi[k,m], k, 1, n) == Z[n,m].H @ inv(C[n,m]) @ Z[n,m]",
        "sum(z**k * Phi[k,m].H @ Phi[k,m], k, 0, n) == Z[n,m].H @ inv(C[n,m]) @ Z[n,m]",
        "sum(z**k * coeff(L[n,m], k, 0), k, 1, n) == L[n,m]",
        "sum(z**k * coeff(L[n,m], n-k, 0), k, 0, n) == L[n,m]",
        "sum(z**k * coeff(L[k,m], k, 0), k, 0, n) == L[n,m]",
        "sum(w**k * coeff(L[n,m], k, 0), k, 0, n) == L[n,m]",
        "sum(coeff(L[n,m], k, 0), k, 0, n) == L[n,m]",
        # Inequalities that are not strict, or point the other way.
        "I[n,m] @ I[n,m].H < eye(m+1)",
        "A[n,m] @ A[n,m].H < eye(m+1)",
        "Gamma[n,m].H @ Gamma[n,m] > 0",
        "K[n,m] @ K[n,m].H > 0",
        "2 * K[n,m] @ K[n,m].H <= eye(m)",
        "K[n,m] @ K[n,m].H >= eye(m)",
        "E[n,m] <= E[n,m]",
        "K[n,m] @ K[n,m].H < K[n,m] @ K[n,m].H",
        "U(m).T @ C[0,m-1] @ U(m) > 0",
        "U(m).T @ inv(C[0,m-1]) @ U(m) > 0",
        # A coefficient is conjugated, must fit the shapes, and is no index.
        "(I * K[n,m]).H == I * Kt[n,m]",
        "(t * K[n,m]).H == t * Kt[n,m]",
        "ip(Phi[n,m], t * Phi[n,m]) == t * eye(m+1)",
        "I * (E[n,m] - E[n,m].T) == zeros(m, m)",
        "(I * A[n,m] + K[n,m])[0,0] == I * A[n,m][0,0] + K[n,m][0,0]",
        "coeff(Phi[n,m], t, 0) == coeff(Phi[n,m], 1, 0)",
        "K[t,m] == K[1,m]",
        "t / t == 1",
        # No meaning, or too large.
        "inv(z * J(m)) == conj(z) * J(m)",
        "x * K[n,m] == K[n,m]",
        "K[n-m,m] == K[n-m,m]",
        "K[n*m,m] == 0",
        "K[n,m]",
        "((((2**12)**12)**12)**12)**12 == 1",
        "((I[n,m] @ I[n,m].H + A[n,m].H @ A[n,m])**12)**12 == 0",
    ],
)
def test_what_is_false_or_has_no_meaning_is_not_proved(claim):
    assert isinstance(refusal := find_proof(typed(claim)), NoProof)
    assert refusal.reason[0].isupper() and refusal.reason.endswith(".")


def test_an_inverse_that_may_not_exist_is_a_proviso():
    proof = find_proof(typed("E[n,m] @ inv(E[n,m]) == eye(m+1)"))
    assert proof.provisos == ("E[n,m] is invertible",)
    for singular in ("Gamma[n,m].H @ Gamma[n,m]", "eye(m+1) - I[n,m] @ I[n,m].H"):
        assert find_proof(typed(f"inv({singular}) @ ({singular}) == eye(m+1)")).provisos
    proof = find_proof(typed("inv(inv(E[n,m])) == E[n,m]"))
    assert proof.provisos == ("E[n,m] is invertible",)


def test_powers_are_products():
    square = "(eye(m) - Gamma[n,m] @ Gamma[n,m].H)**2"
    assert isinstance(find_proof(typed(f"{square} == (K[n,m] @ K[n,m].H)**2")), Proof)
    assert isinstance(find_proof(typed(f"{square} == (K[n,m] @ K[n,m].H)**3")), NoProof)
    assert isinstance(find_proof(typed("A[n,m]**-1 @ A[n,m] == A[n,m]**0")), Proof)
    assert isinstance(find_proof(typed("K[n,m]**0 == eye(n)")), NoProof)


@pytest.mark.parametrize(
    ("claim", "given", "follows"),
    [
        ("Gamma[n,m] == U(m)", "K[n,m] == 0", True),
        ("Gamma[n,m] == U1(m)", "K[n,m] == 0", False),
        ("Kt[n,m] == 0", "K[n,m] == 0", True),
        ("K1[n,m] == 0", "K[n,m] == 0", False),
        ("K[n-1,m] == 0", "K[n,m] == 0", False),
        ("K[n,m+1] == 0", "K[n,m] == 0", False),
        ("K[m,n] == 0", "K[n,m] == 0", False),
        ("A[n,m] == eye(m+1)", "E[n,m] == 0", True),
        ("E[n,m-1] == 0", "E[n,m] == 0", False),
        ("Phi[n,m] == z * Phi[n-1,m]", "K[n,m] == 0", False),
        ("K[n,m] @ K[n,m].H == 0", "Gamma[n,m] @ Gamma[n,m].H == eye(m)", True),
        ("K[n,m] == 0", "K[n,m] == K1[n,m]", False),
        ("K[n,m] == 0", "K[n,m] @ K[n,m].H <= eye(m)", False),
        ("I[n,m] @ I[n,m].H == 1", "m == 0", True),
        ("I[n,m] @ I[n,m].H == 1", "n == 0", False),
    ],
)
def test_a_hypothesis_holds_at_its_own_level_only(claim, given, follows):
    assert isinstance(find_proof(typed(claim)), NoProof)
    assert isinstance(find_proof(typed(claim, given)), Proof) == follows


@pytest.mark.parametrize(("given", "slack"), [("K[n,m] == 0", (0, 0)), ("E[n,m] == 0", (1, 0))])
def test_what_is_drawn_from_a_hypothesis_holds_on_moments_that_meet_it(given, slack):
    point = next(BernsteinSzegoMeasures(slack, False, seed=1).points((3, 2)))
    claims = [f"{name}[{level}] == 0" for name in ("K", "K1", "E") for level in ("n,m", "n-1,m")]
    claims += ["Gamma[n,m] == U(m)", "Gammat[n,m] == U(n)", "I[n,m] @ U(n).T == 0"]
    claims += ["A[n,m] == eye(m+1)", "K1[n,m] @ e(1, n) == 0", "e(1, m).T @ K1[n,m] == 0"]
    statements = [typed(claim, given) for claim in claims]
    proved = [x for x in statements if isinstance(find_proof(x), Proof)]
    assert len(proved) >= 3
    for statement in proved:
        relations = statement.given + statement.claims
        assert decide(point, relations, {"n": 3, "m": 2}).difference is None, statement.name


def test_a_hypothesis_that_is_left_unused_is_named():
    refusal = find_proof(typed("K[n,m] == 0", "det(A[n,m]) == 1"))
    assert refusal.reason.endswith("no use for the hypothesis det(A[n,m]) == 1.")


@pytest.mark.parametrize(
    ("claim", "holds"),
    [
        ("trace(K[n,m] @ K[n,m].H) == trace(K[n,m].H @ K[n,m])", True),
        ("trace(K1[n,m] @ K1[n,m].H) == trace(conj(K1[n,m]) @ K1[n,m].T)", True),
        ("trace(Gamma[n,m].H @ Gamma[n,m]) + trace(K[n,m] @ K[n,m].H) == m", True),
        ("trace(I[n,m] @ I[n,m].H) == 1 + trace(K[n,m] @ K[n,m].H)", True),
        ("trace(Gamma[n,m].H @ Gamma[n,m]) + trace(K[n,m] @ K[n,m].H) == n", False),
        ("trace(K[n,m] @ K[n,m].H) == trace(K1[n,m] @ K1[n,m].H)", False),
        ("trace(E[n,m]) == trace(conj(E[n,m]))", False),
        ("trace(ip(z * Phi[n,m], Phi[n,m])) == m + 1", False),
        ("norm(K[n,m]) < 1", True),
        ("norm(Gamma[n,m] @ I[n,m]) <= 1", True),
        ("norm(I[n,m]) < 1", False),
        ("norm(K[n,m]) <= 1/2", False),
        ("norm(K[n,m]) >= 1", False),
    ],
)
def test_traces_and_norms(claim, holds):
    proof = find_proof(statement := typed(claim))
    assert isinstance(proof, Proof) == holds
    if holds:
        assert_true_from(statement, proof.least)
