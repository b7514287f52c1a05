"""The steps of a certificate, moved to where a written proof stands, and gathered."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from fractions import Fraction

from exactop.identities.proving import operators
from exactop.identities.proving.boxes import Box, BoxMap, LevelRange, moved, opposite
from exactop.identities.proving.operators import Operator, combination, of_word
from exactop.identities.proving.relations import OperatorRelation
from exactop.identities.proving.replay import ProofStep, SquareStep
from exactop.identities.proving.translation import Goal
from exactop.identities.writing.sides import IDENTITY, reduced
from exactop.identities.writing.symbols import Unwritable

Steps = Sequence[ProofStep | SquareStep]
Goals = Sequence[tuple[Goal, Steps]]


def carried_over(operator: Operator, goals: Goals) -> Steps:
    """The steps of the certificate, moved so that they add up to `operator`."""
    if not goals or not operator:
        if goals or operator:
            raise Unwritable
        return []
    ((goal, steps),) = goals
    for turn in (lambda box: box, Box.reflected):
        turned = operators.mapped(goal.term.operator, turn)
        start, end = (min(operators.boxes_of(x)).low for x in (turned, operator))
        by = moved(end, opposite(start))
        if operators.shifted(turned, by) == operator:
            return [_moved(step, lambda box: turn(box).shifted(by)) for step in steps]  # noqa: B023
    raise Unwritable


def _moved(step: ProofStep | SquareStep, move: BoxMap) -> ProofStep | SquareStep:
    if isinstance(step, SquareStep):
        return SquareStep(
            step.weight, operators.mapped(step.factor, move), step.subspace.mapped(move)
        )
    old = step.relation
    relation = OperatorRelation(
        old.name, old.kind, old.reason, operators.mapped(old.operator, move)
    )
    before, after = (tuple(x.mapped(move) for x in word) for word in (step.before, step.after))
    return ProofStep(step.coefficient, before, relation, after)


def gathered(
    levels: LevelRange, steps: Steps, left: Operator = IDENTITY, right: Operator = IDENTITY
) -> Iterator[tuple[Fraction, Operator, OperatorRelation, Operator]]:
    """The multiples of relations, between two projections, as few products c·u·relation·v."""
    groups: dict[str, list[ProofStep]] = {}
    for step in steps:
        if isinstance(step, ProofStep):
            groups.setdefault(step.relation.name, []).append(step)
    for group in groups.values():
        after: dict[operators.Word, Operator] = {}
        for c, u, _, v in group:
            rest = reduced(levels, IDENTITY, of_word(v), right)
            for word in reduced(levels, left, of_word(u), IDENTITY):
                after[word] = combination([(1, after.get(word, {})), (c, rest)])
        before: dict[tuple[tuple[operators.Word, Fraction], ...], Operator] = {}
        for word, rest in after.items():
            if rest:
                scale, key = _monic(rest)
                before[key] = combination([(1, before.get(key, {})), (scale, of_word(word))])
        for key, start in before.items():
            scale, monic = _monic(start)
            yield scale, dict(monic), group[0].relation, dict(key)


def _monic(operator: Operator) -> tuple[Fraction, tuple[tuple[operators.Word, Fraction], ...]]:
    words = sorted(operator, key=lambda word: (len(word), word))
    return operator[words[0]], tuple((word, operator[word] / operator[words[0]]) for word in words)
