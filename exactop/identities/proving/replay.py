"""The checker of certificates. It searches for nothing, and believes nothing that it is given.

It translates the statement itself, which gives the goals, their relations and the least level. A
certificate is JSON: `version`, the text of the `statement`, and in `goals` a list of steps for each
goal. A step [c, u, name, v] stands for c·u·relation·v, with a fraction c as text, and u and v as
lists of letters. The steps of a goal must add up to it, by absorption alone.
"""

from __future__ import annotations

import re
from collections.abc import Mapping
from fractions import Fraction
from typing import NamedTuple

from exactop.errors import ExactopError
from exactop.identities.proving.boxes import OutsideCalculus
from exactop.identities.proving.operators import (
    LONGEST_WORD,
    Letter,
    Word,
    combination,
    of_word,
    product,
)
from exactop.identities.proving.relations import OperatorRelation
from exactop.identities.proving.translation import Goal, statement_text, translate
from exactop.identities.statement import Statement
from exactop.moments.table import Index

VERSION = 1
_MOST_STEPS = 1000


class CertificateError(ExactopError):
    """A certificate does not prove the statement. The message says what is wrong with it."""


class ProofStep(NamedTuple):
    """coefficient · before · relation · after."""

    coefficient: Fraction
    before: Word
    relation: OperatorRelation
    after: Word


def replay(statement: Statement, certificate: object) -> Index:
    """The least level from which the certificate proves the statement, or a CertificateError."""
    if not isinstance(certificate, Mapping):
        raise CertificateError("The certificate is not a JSON object.")
    if type(version := certificate.get("version")) is not int or version != VERSION:
        raise CertificateError(f"The certificate does not have version {VERSION}.")
    if certificate.get("statement") != statement_text(statement):
        raise CertificateError("The certificate is for another statement.")
    try:
        translation = translate(statement)
        goals, listed = translation.goals, certificate.get("goals")
        if not isinstance(listed, list) or len(listed) != len(goals):
            raise CertificateError(f"The certificate must list the steps of {len(goals)} goals.")
        for number, (goal, steps) in enumerate(zip(goals, listed, strict=True), 1):
            total = combination(
                (c, product(goal.levels, of_word(()), of_word(u), relation.operator, of_word(v)))
                for c, u, relation, v in read_steps(goal, steps)
            )
            if total != goal.term.operator:
                raise CertificateError(f"The steps of goal {number} do not add up to it.")
    except OutsideCalculus as outside:
        raise CertificateError(f"The certificate cannot be replayed, since {outside}.") from None
    return translation.least


def read_steps(goal: Goal, steps: object) -> list[ProofStep]:
    """The steps that a certificate lists for this goal. Their sum is not checked here."""
    if not isinstance(steps, list) or len(steps) > _MOST_STEPS:
        raise CertificateError(f"The steps of a goal must be a list of at most {_MOST_STEPS}.")
    relations = {relation.name: relation for relation in goal.relations}
    letters = {name: letter for letter, name in goal.letters.items()}
    read = []
    for step in steps:
        match step:
            case [str(c), list(u), str(name), list(v)] if _is_fraction(c):
                if name not in relations:
                    raise CertificateError(f"The statement gives no relation {name[:80]!r}.")
                before, after = _word(u, letters), _word(v, letters)
                read.append(ProofStep(Fraction(c), before, relations[name], after))
            case _:
                raise CertificateError("A step must be [fraction, letters, relation, letters].")
    return read


def _is_fraction(typed: str) -> bool:
    return re.fullmatch(r"-?[0-9]{1,200}(/[1-9][0-9]{0,200})?", typed) is not None


def _word(names: list[object], letters: Mapping[str, Letter]) -> Word:
    if len(names) > LONGEST_WORD:
        raise CertificateError(f"A word of the certificate has more than {LONGEST_WORD} letters.")
    if not all(isinstance(name, str) and name in letters for name in names):
        raise CertificateError("The certificate uses a letter that the statement does not give.")
    return tuple(letters[str(name)] for name in names)
