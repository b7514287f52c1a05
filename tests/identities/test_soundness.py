"""Nothing is proved that fails on random complex moments."""

from dataclasses import replace

from exactop.identities.proving.prover import Proof, find_proof
from tests.identities.random_statements import examined, statements, true_ones


def test_what_is_proved_holds_at_the_least_level_on_the_edges_and_inside():
    counts, unsound = examined(statements(2200, seed=1, longest=60, share=0.025))
    assert unsound == []
    assert counts["statements"] > 2000
    assert counts["without"] > 100 and counts["with a hypothesis"] > 8


def test_a_prover_that_assumes_its_claim_or_starts_too_low_is_caught():
    def assuming_more(statement):
        return find_proof(replace(statement, given=statement.given + statement.claims))

    def too_low(statement):
        found = find_proof(statement)
        return replace(found, least=(0, 0)) if isinstance(found, Proof) else found

    assert examined(statements(30, seed=2, longest=60, share=0), assuming_more)[1]
    assert examined([x for x in true_ones(30) if not x.given], too_low)[1]
