"""Finding a proof for all n and m: translate, search, and have the certificate replayed."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

from exactop.identities.proving.boxes import OutsideCalculus
from exactop.identities.proving.completion import as_multiples
from exactop.identities.proving.replay import VERSION, CertificateError, replay
from exactop.identities.proving.translation import Goal, statement_text, translate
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
                return NoProof(_why_not(goal))
            goals.append(steps)
        certificate = {"version": VERSION, "statement": statement_text(statement), "goals": goals}
        least = replay(statement, certificate)
    except OutsideCalculus as outside:
        return NoProof(f"The calculus does not apply, since {outside}.")
    except CertificateError as error:
        return NoProof(f"The search found a proof that the checker rejects. {error}")
    return Proof(
        least, certificate, tuple(f"{text(x)} is invertible" for x in translation.provisos)
    )


def _steps(goal: Goal) -> list[object] | None:
    relations, names = goal.relations, goal.letters
    multiples = as_multiples(goal.levels, goal.term.operator, [x.operator for x in relations])
    if multiples is None or not all(x in names for _, u, _, v in multiples for x in u + v):
        return None
    return [
        [str(c), [names[x] for x in u], relations[number].name, [names[x] for x in v]]
        for c, u, number, v in multiples
    ]


def _why_not(goal: Goal) -> str:
    if not goal.relations:
        return "As polynomials in projections, the two sides differ."
    return (
        "As polynomials in projections the two sides differ, and a bounded search did not derive "
        "the difference from the inverses, coordinates and hypotheses."
    )
