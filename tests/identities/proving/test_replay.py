"""The checker accepts a certificate only for its own statement, and only if it is whole."""

from copy import deepcopy
from dataclasses import replace

import pytest

from exactop.expressions.parser import parse_identity
from exactop.identities.catalogue import select
from exactop.identities.proving import prover
from exactop.identities.proving.prover import NoProof, find_proof
from exactop.identities.proving.replay import CertificateError, replay
from exactop.identities.proving.translation import statement_text
from exactop.identities.statement import Statement

WITH_INVERSE = Statement.of(select(["3.52"])[0])
WITH_HYPOTHESIS = Statement.of(select(["7.1"])[0])
CONTRACTION = Statement.typed("I[n,m] @ I[n,m].H <= eye(m+1)")


def certificate_of(statement):
    return deepcopy(find_proof(statement).certificate)


def relabelled(certificate, statement):
    return {**certificate, "statement": statement_text(statement)}


@pytest.mark.parametrize("statement", [WITH_INVERSE, WITH_HYPOTHESIS])
def test_every_step_and_every_coefficient_is_needed(statement):
    certificate = certificate_of(statement)
    assert replay(statement, certificate) == (1, 1)
    (steps,) = certificate["goals"]
    assert steps
    for k, step in enumerate(steps):
        for changed in ([], [["7", *step[1:]]], [step, step]):
            damaged = {**certificate, "goals": [steps[:k] + changed + steps[k + 1 :]]}
            with pytest.raises(CertificateError, match="do not add up"):
                replay(statement, damaged)


def test_a_foreign_certificate_is_rejected_even_under_the_right_name():
    certificate = certificate_of(WITH_HYPOTHESIS)
    elsewhere = replace(WITH_HYPOTHESIS, given=(parse_identity("K[n-1,m] == 0"),))
    for other in (replace(WITH_HYPOTHESIS, given=()), elsewhere, WITH_INVERSE):
        with pytest.raises(CertificateError, match="another statement"):
            replay(other, certificate)
        with pytest.raises(CertificateError, match="no relation"):
            replay(other, relabelled(certificate, other))


@pytest.mark.parametrize("claim", ["K[n,m] == 0", "det(A[n,m]) == 1"])
@pytest.mark.parametrize("goals", [[], [[]]])
def test_an_empty_certificate_proves_nothing_false(claim, goals):
    statement = Statement.typed(claim)
    with pytest.raises(CertificateError):
        replay(statement, relabelled({"version": 1, "goals": goals}, statement))


def test_the_least_level_is_not_taken_from_the_certificate():
    assert replay(WITH_INVERSE, {**certificate_of(WITH_INVERSE), "least": [0, 0]}) == (1, 1)


@pytest.mark.parametrize(
    "change",
    [
        {"version": 2},
        {"version": True},
        {"goals": None},
        {"goals": [None]},
        {"goals": [[None]]},
        {"goals": [[["1", [], "Q1 left"]]]},
        {"goals": [[[1, [], "Q1 left", []]]]},
        {"goals": [[["1/0", [], "Q1 left", []]]]},
        {"goals": [[["1e999999999", [], "Q1 left", []]]]},
        {"goals": [[["9" * 5000, [], "Q1 left", []]]]},
        {"goals": [[["1", [["Q1"]], "Q1 left", []]]]},
        {"goals": [[["1", ["Q9"], "Q1 left", []]]]},
        {"goals": [[["1", ["Q1"] * 1000, "Q1 left", []]]]},
        {"goals": [[["1", [], "Q1 left", []]] * 10_000]},
        {"goals": [[{"weight": "1", "factor": [], "outer": "0", "inner": "0"}]]},
    ],
)
def test_a_malformed_or_oversized_certificate_is_refused(change):
    with pytest.raises(CertificateError):
        replay(WITH_INVERSE, {**certificate_of(WITH_INVERSE), **change})


@pytest.mark.parametrize("certificate", [None, [], "proved", 1])
def test_a_certificate_is_an_object(certificate):
    with pytest.raises(CertificateError, match="not a JSON object"):
        replay(WITH_INVERSE, certificate)


def test_a_negative_square_does_not_prove_the_opposite_inequality():
    certificate = certificate_of(CONTRACTION)
    ((square,),) = certificate["goals"]
    opposite = Statement.typed("I[n,m] @ I[n,m].H >= eye(m+1)")
    for change in ({"weight": "-1"}, {"outer": square["inner"], "inner": square["outer"]}):
        with pytest.raises(CertificateError, match="not positive"):
            replay(opposite, relabelled({"version": 1, "goals": [[square | change]]}, opposite))


def test_a_square_that_can_vanish_does_not_prove_a_strict_inequality():
    strict = Statement.typed("I[n,m] @ I[n,m].H < eye(m+1)")
    with pytest.raises(CertificateError, match="strict"):
        replay(strict, relabelled(certificate_of(CONTRACTION), strict))


def test_a_wrong_search_yields_no_proof(monkeypatch):
    search = prover.as_multiples
    monkeypatch.setattr(prover, "as_multiples", lambda *given: search(*given)[1:])
    assert isinstance(refusal := find_proof(WITH_INVERSE), NoProof)
    assert "checker rejects" in refusal.reason


def test_a_lemma_is_checked_before_it_is_used():
    statement = Statement.of(select(["Lemma 7.5"])[2])
    certificate = certificate_of(statement)
    (lemma, *steps), *others = certificate["goals"]
    changes = [
        ({"proofs": [[], []]}, "lemma do not add up"),
        ({"parts": lemma["parts"][:1] * 2, "proofs": lemma["proofs"][:1] * 2}, "do not cover"),
        ({"whole": "P(everything)"}, "letter"),
        ({"parts": None}, "two parts"),
        ({"proofs": [[["1", [], lemma["lemma"], []]]] * 2}, "no relation"),
    ]
    for change, message in changes:
        with pytest.raises(CertificateError, match=message):
            replay(statement, {**certificate, "goals": [[lemma | change, *steps], *others]})
