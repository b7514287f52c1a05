"""The checker of certificates. It searches for nothing, and believes nothing that it is given.

It translates the statement itself, which gives the goals, their relations and the least level. A
certificate is JSON: `version`, the text of the `statement`, and in `goals` a list of steps for each
goal. A step [c, u, name, v] stands for c·u·relation·v, with a fraction c as text, and u and v as
lists of letters. For an inequality a step may also be a square, weight·s·(P(outer) - P(inner))·s*,
with s as `factor`. The steps of a goal must add up to it, by absorption alone. Among them may stand
lemmas, each of which proves one more relation for the steps after it: that a subspace which is
orthogonal to two regions is orthogonal to a region in their union.
"""

from __future__ import annotations

import re
from collections.abc import Mapping
from dataclasses import dataclass, replace
from fractions import Fraction
from typing import Any, NamedTuple

from exactop.errors import ExactopError
from exactop.identities.proving.boxes import BoxUnion, LevelRange, OutsideCalculus, region_text
from exactop.identities.proving.frames import Frame
from exactop.identities.proving.operators import (
    LONGEST_WORD,
    Complement,
    Letter,
    Operator,
    Projection,
    Word,
    adjoint,
    combination,
    of_word,
    product,
    single,
)
from exactop.identities.proving.relations import OperatorRelation
from exactop.identities.proving.translation import Goal, statement_text, translate
from exactop.identities.statement import Statement
from exactop.moments.table import Index

VERSION = 1
_MOST_STEPS = 300
_MOST_TERMS = 40
_MOST_LEMMAS = 12


class CertificateError(ExactopError):
    """A certificate does not prove the statement. The message says what is wrong with it."""


class ProofStep(NamedTuple):
    """coefficient · before · relation · after."""

    coefficient: Fraction
    before: Word
    relation: OperatorRelation
    after: Word

    def value(self, levels: LevelRange) -> Operator:
        factors = of_word(self.before), self.relation.operator, of_word(self.after)
        return product(levels, {(): self.coefficient}, *factors)


@dataclass(frozen=True)
class SpanningLemma(OperatorRelation):
    """P(S)·p = 0 for the projection p on `subspace`, as S lies in the union of the `parts`, and
    `proofs` show P(part)·p = 0 for each."""

    subspace: Complement
    parts: tuple[BoxUnion, BoxUnion]
    proofs: tuple[tuple[ProofStep, ...], ...]


class SquareStep(NamedTuple):
    """weight · factor · (the projection on `subspace`) · factor*, which is semidefinite."""

    weight: Fraction
    factor: Operator
    subspace: Complement

    def value(self, levels: LevelRange) -> Operator:
        factors = self.factor, self.subspace.projection, adjoint(self.factor)
        return product(levels, {(): self.weight}, *factors)

    def is_definite(self, goal: Goal) -> bool:
        """Whether it is the squared distance of the frame's rows from a span that none is in."""
        levels, frame, (outer, inner) = goal.levels, goal.term.left, self.subspace
        if not isinstance(frame, Frame) or self.factor != frame.projection(levels):
            return False
        if frame.kind != "orthonormal":  # Monomials are independent, and so are their duals.
            return not inner and levels.inside((frame.leading,), outer)
        return frame.is_independent_of(levels, inner) and levels.inside(
            frame.span(levels).outer, outer
        )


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
        for number, (goal, parts) in enumerate(zip(goals, listed, strict=True), 1):
            _check(goal, read_steps(goal, parts), number)
    except OutsideCalculus as outside:
        raise CertificateError(f"The certificate cannot be replayed, since {outside}.") from None
    return translation.least


def _check(goal: Goal, steps: list[ProofStep | SquareStep], number: int) -> None:
    if combination((1, step.value(goal.levels)) for step in steps) != goal.term.operator:
        raise CertificateError(f"The steps of goal {number} do not add up to it.")
    squares = (step for step in steps if isinstance(step, SquareStep))
    if goal.kind == "definite" and not any(square.is_definite(goal) for square in squares):
        raise CertificateError(f"No square of goal {number} makes its inequality strict.")


def read_steps(goal: Goal, steps: object) -> list[ProofStep | SquareStep]:
    """The steps that a certificate lists for this goal. Their sum is not checked here.

    Its lemmas are checked, and appear as the relations of the steps that use them.
    """
    relations = {relation.name: relation for relation in goal.relations}
    letters = {name: letter for letter, name in goal.letters.items()}
    read: list[ProofStep | SquareStep] = []
    lemmas = 0
    for step in _short_list(steps):
        match step:
            case {"weight": c, "factor": list(terms), "outer": str(outer), "inner": str(inner)}:
                factor = _polynomial(terms, letters)
                read.append(_square(goal, _fraction(c), factor, outer, inner))
            case {"lemma": str(name)} if lemmas < _MOST_LEMMAS:
                lemma, lemmas = _lemma(goal.levels, step, relations, letters), lemmas + 1
                mirrored = replace(lemma, name=f"{name}, adjoint", operator=adjoint(lemma.operator))
                relations |= {name: lemma, mirrored.name: mirrored}
            case _:
                read.append(_multiple(step, relations, letters))
    return read


def _short_list(steps: object) -> list[Any]:
    if not isinstance(steps, list) or len(steps) > _MOST_STEPS:
        raise CertificateError(f"The steps of a goal must be a list of at most {_MOST_STEPS}.")
    return steps


def _multiple(
    step: object, relations: Mapping[str, OperatorRelation], letters: Mapping[str, Letter]
) -> ProofStep:
    match step:
        case [c, list(u), str(name), list(v)]:
            if name not in relations:
                raise CertificateError(f"The statement gives no relation {name[:80]!r}.")
            return ProofStep(_fraction(c), _word(u, letters), relations[name], _word(v, letters))
    raise CertificateError("A step is no multiple of a relation, square or lemma.")


def _lemma(
    levels: LevelRange,
    step: Mapping[str, Any],
    relations: Mapping[str, OperatorRelation],
    letters: Mapping[str, Letter],
) -> SpanningLemma:
    def region(name: object) -> BoxUnion:
        (letter,) = _word([name], letters)
        if not isinstance(letter, Projection) or letter.kind != "P":
            raise CertificateError("A lemma must be about orthogonal projections.")
        return letter.region

    match step:
        case {"subspace": [a, b], "whole": c, "parts": [d, e], "proofs": [first, second]}:
            subspace, whole = Complement(region(a), region(b)), region(c)
            parts = region(d), region(e)
        case _:
            raise CertificateError("A lemma needs a subspace, a whole, two parts and two proofs.")
    if not levels.inside(whole, levels.union(parts[0] + parts[1])):
        raise CertificateError("The parts of a lemma do not cover the whole.")
    proofs = []
    for part, listed in zip(parts, (first, second), strict=True):
        proofs.append(tuple(_multiple(x, relations, letters) for x in _short_list(listed)))
        total = combination((1, x.value(levels)) for x in proofs[-1])
        if total != product(levels, single("P", part), subspace.projection):
            raise CertificateError("The steps of a lemma do not add up to it.")
    reason = "what is orthogonal to {} and to {} is so to their span".format(
        *map(region_text, parts)
    )
    operator = product(levels, single("P", whole), subspace.projection)
    return SpanningLemma(
        step["lemma"], "spanning", reason, operator, subspace, parts, tuple(proofs)
    )


def _square(goal: Goal, weight: Fraction, factor: Operator, outer: str, inner: str) -> SquareStep:
    regions = {region_text(region): region for region in ((), *goal.positive)}
    if not goal.positive or outer not in regions or inner not in regions:
        raise CertificateError("A square uses a region that is not known to be positive.")
    if weight <= 0 or not goal.levels.inside(regions[inner], regions[outer]):
        raise CertificateError("A square of the certificate is not positive.")
    return SquareStep(weight, factor, Complement(regions[outer], regions[inner]))


def _polynomial(terms: list[object], letters: Mapping[str, Letter]) -> Operator:
    read = []
    for term in terms:
        match term:
            case [c, list(word)] if len(terms) <= _MOST_TERMS:
                read.append((_fraction(c), of_word(_word(word, letters))))
            case _:
                raise CertificateError(f"A factor is at most {_MOST_TERMS} pairs [fraction, word].")
    return combination(read)


def _fraction(typed: object) -> Fraction:
    if not (isinstance(typed, str) and re.fullmatch(r"-?[0-9]{1,99}(/[1-9][0-9]{0,99})?", typed)):
        raise CertificateError('A coefficient must be a short fraction in quotes, such as "-1/2".')
    return Fraction(typed)


def _word(names: list[object], letters: Mapping[str, Letter]) -> Word:
    if len(names) > LONGEST_WORD:
        raise CertificateError(f"A word of the certificate has more than {LONGEST_WORD} letters.")
    if not all(isinstance(name, str) and name in letters for name in names):
        raise CertificateError("The certificate uses a letter that the statement does not give.")
    return tuple(letters[str(name)] for name in names)
