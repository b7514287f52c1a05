"""Nothing is proved that fails on random complex moments."""

from dataclasses import replace

from exactop.identities.proving.prover import Proof, find_proof
from tests.identities.random_statements import examined, statements


def test_what_is_proved_holds_at_the_least_level_on_the_edges_and_inside():
    counts, unsound = examined(statements(2400, seed=1, longest=70))
    assert unsound == []
    assert counts["statements"] > 2000
    assert counts["without"] > 80 and counts["with a hypothesis"] > 80


def test_a_prover_that_ignores_hypotheses_or_starts_too_low_is_caught():
    def assuming_more(statement):
        return find_proof(replace(statement, given=statement.given + statement.claims))

    def too_low(statement):
        found = find_proof(statement)
        return replace(found, least=(0, 0)) if isinstance(found, Proof) else found

    for prover in (assuming_more, too_low):
        assert examined(statements(30, seed=2, longest=70), prover)[1]
