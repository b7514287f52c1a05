"""Finding a proof for all n and m: translate, search, and have the certificate replayed.

`translation.py` explains the method. The search (`completion.py`, `spanning.py`, `squares.py`) may
be wrong without harm, since a proof is returned only after `replay.py` has added up its steps.
"""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

from exactop.identities.proving.boxes import BoxUnion, OutsideCalculus, region_text
from exactop.identities.proving.completion import Multiple, as_multiples
from exactop.identities.proving.operators import Projection, Word
from exactop.identities.proving.replay import VERSION, CertificateError, replay
from exactop.identities.proving.spanning import with_lemmas
from exactop.identities.proving.squares import as_squares
from exactop.identities.proving.translation import Goal, Translation, statement_text, translate
from exactop.identities.statement import Statement
from exactop.moments.table import Index
from exactop.printing.formula_text import text


@dataclass(frozen=True)
class Proof:
    """The statement holds at every level from `least` on, edges included.

    `certificate` is JSON data for `replay`. Each of `provisos` is a clause that the proof assumes,
    such as "E[n,m] is invertible".
    """

    least: Index
    certificate: dict[str, Any]
    provisos: tuple[str, ...] = ()


@dataclass(frozen=True)
class NoProof:
    """`reason` is a sentence on why the calculus stopped. The statement may still be true."""

    reason: str


def find_proof(statement: Statement) -> Proof | NoProof:
    """A proof that has been replayed, or the reason why there is none.

    >>> find_proof(Statement.typed("E[n,m] == E[n,m].T")).least
    (1, 0)
    >>> find_proof(Statement.typed("det(A[n,m]) == 1")).reason
    'The calculus does not apply, since det() is not made of projections.'
    """
    try:
        translation = translate(statement)
        goals = []
        for goal in translation.goals:
            if (steps := _steps(goal)) is None:
                return NoProof(_why_not(goal, translation))
            goals.append(steps)
        certificate = {"version": VERSION, "statement": statement_text(statement), "goals": goals}
        least = replay(statement, certificate)
    except OutsideCalculus as outside:
        return NoProof(f"The calculus does not apply, since {outside}.")
    except CertificateError as error:
        return NoProof(f"The search found a proof that the checker rejects. {error}")
    return Proof(least, certificate, translation.proviso_clauses)


def _steps(goal: Goal) -> list[object] | None:
    """What the certificate lists for this goal."""
    names = goal.letters
    relations = dict(enumerate(relation.name for relation in goal.relations))

    def word(letters: Word) -> list[str]:
        return [names.get(letter, str(letter)) for letter in letters]

    def projections(*regions: BoxUnion) -> list[str]:
        return word(tuple(Projection("P", region) for region in regions))

    def written(multiples: list[Multiple]) -> list[object]:
        return [[str(c), word(u), relations[number], word(v)] for c, u, number, v in multiples]

    if goal.kind in ("semidefinite", "definite") and (squares := as_squares(goal)):
        return [
            {
                "weight": str(weight),
                "factor": [[str(c), word(letters)] for letters, c in factor.items()],
                "outer": region_text(subspace.outer),
                "inner": region_text(subspace.inner),
            }
            for weight, factor, subspace in squares
        ]
    if goal.kind == "definite":
        return None
    found = as_multiples(goal.levels, goal.term.operator, [x.operator for x in goal.relations])
    if found and all(letter in names for step in found for letter in step.before + step.after):
        return written(found)
    if (longer := with_lemmas(goal)) is None:
        return None
    steps: list[object] = []
    for k, (number, (span, proofs)) in enumerate(longer[0].items(), 1):
        relations |= {number: f"lemma {k}", number + 1: f"lemma {k}, adjoint"}
        steps.append(
            {
                "lemma": relations[number],
                "subspace": projections(*span.subspace),
                "whole": projections(span.region)[0],
                "parts": projections(*span.parts),
                "proofs": list(map(written, proofs)),
            }
        )
    return steps + written(longer[1])


def _why_not(goal: Goal, translation: Translation) -> str:
    if goal.kind in ("semidefinite", "definite"):
        strict = " that is seen to be definite" * (goal.kind == "definite")
        reason = f"The difference of the sides was not written as a sum of squares{strict}."
    elif goal.kind == "span":
        reason = "The sides stand in two bases of polynomials that were not shown to be equal."
    elif goal.relations:
        reason = (
            "The sides differ as polynomials in projections, and a bounded search found no proof."
        )
    else:
        reason = "The sides differ as polynomials in projections."
    unused = "; ".join(map(text, translation.unused))
    return reason + f" The calculus has no use for the hypothesis {unused}." * bool(unused)
