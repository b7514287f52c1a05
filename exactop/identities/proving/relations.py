"""The relations that a proof may use besides absorption, each with its reason. They are trusted."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from typing import Literal, NamedTuple

from exactop.identities.proving import operators
from exactop.identities.proving.boxes import (
    ORIGIN,
    Box,
    Corner,
    LevelRange,
    moved,
    opposite,
    region_text,
)
from exactop.identities.proving.operators import (
    Inverse,
    Letter,
    Operator,
    Projection,
    combination,
    minus,
    of_word,
    product,
    single,
)


class Hypothesis(NamedTuple):
    """A hypothesis as typed, and the operator that it makes 0."""

    text: str
    operator: Operator


@dataclass(frozen=True)
class OperatorRelation:
    """`operator` is 0. A certificate refers to it by its `name`, and `reason` is a clause."""

    name: str
    kind: Literal["inverse", "hypothesis", "join", "coordinates"]
    reason: str
    operator: Operator


def letter_names(operators_used: Iterable[Operator]) -> dict[Letter, str]:
    """A projection is named by its region, and the inverses are Q1, Q2, and so on."""
    letters = sorted({x for operator in operators_used for x in operators.letters_of(operator)})
    inverses = [letter for letter in letters if isinstance(letter, Inverse)]
    return {x: f"Q{inverses.index(x) + 1}" if x in inverses else str(x) for x in letters}


def relations_for(
    levels: LevelRange, goal: Operator, hypotheses: Iterable[Hypothesis]
) -> tuple[OperatorRelation, ...]:
    """Those that bear on the letters of this goal."""
    found = [
        relation
        for number, hypothesis in enumerate(hypotheses, 1)
        for relation in _of_hypothesis(levels, f"hypothesis {number}", hypothesis, goal)
    ]
    names = letter_names([goal, *(relation.operator for relation in found)])
    for letter, name in names.items():
        if isinstance(letter, Inverse):
            found += _of_inverse(levels, name, letter)
    found += _of_coordinates(levels, [x for x in names if isinstance(x, Projection)])
    distinct: dict[object, OperatorRelation] = {}
    for relation in found:
        if relation.operator:
            distinct.setdefault(frozenset(relation.operator.items()), relation)
    return tuple(distinct.values())


def _of_inverse(levels: LevelRange, name: str, letter: Inverse) -> Iterator[OperatorRelation]:
    inverse, operator = of_word((letter,)), dict(letter.of)
    for side, factors, identity in (
        ("left", (inverse, operator), letter.source),
        ("right", (operator, inverse), letter.target),
    ):
        gap = minus(product(levels, *factors), identity.projection)
        yield OperatorRelation(f"{name} {side}", "inverse", f"{name} is a {side} inverse", gap)


def _of_hypothesis(
    levels: LevelRange, name: str, hypothesis: Hypothesis, goal: Operator
) -> Iterator[OperatorRelation]:
    """The adjoints, conjugates and shifts of an operator that is 0 are 0. Other levels need not be."""
    near = operators.boxes_of(goal)
    for conjugate in (False, True):
        base = operators.reflected(hypothesis.operator) if conjugate else hypothesis.operator
        for by in _shifts(operators.boxes_of(base), near):
            operator = operators.shifted(base, by)
            how = ", conjugated" * conjugate + ", shifted by ({},{})".format(*by) * (by != ORIGIN)
            reason = f"{hypothesis.text}{how}"
            yield OperatorRelation(name + how, "hypothesis", reason, operator)
            adjoint = operators.adjoint(operator)
            yield OperatorRelation(f"{name}{how}, adjoint", "hypothesis", reason, adjoint)
            if (join := _join(levels, operator)) is not None:
                reason = f"two projections commute, by {reason}"
                yield OperatorRelation(f"{name}{how}, join", "join", reason, join)


def _shifts(boxes: set[Box], targets: set[Box]) -> list[Corner]:
    """Those that put one of the boxes on one of the targets."""
    pairs = ((moved(b.low, opposite(a.low)), a, b) for a in boxes for b in targets)
    return sorted({by for by, a, b in pairs if a.shifted(by) == b})


def _join(levels: LevelRange, operator: Operator) -> Operator | None:
    """If P(S)P(T) = P(R), the two commute, and P(S ∪ T) = P(S) + P(T) - P(R)."""
    match sorted(operator.items(), key=lambda term: -len(term[0])):
        case [((Projection("P", S), Projection("P", T)), c), *rest] if len(rest) <= 1:
            if all(len(word) == 1 and word[0].kind == "P" and d == -c for word, d in rest):
                whole = single("P", levels.union(S + T))
                terms = [(1, whole), (-1, single("P", S)), (-1, single("P", T))]
                return combination(terms + [(1, of_word(word)) for word, _ in rest])
    return None


def _of_coordinates(levels: LevelRange, letters: list[Projection]) -> Iterator[OperatorRelation]:
    """If a box is cut in two, the terms of a polynomial in it are those in the two parts."""
    boxes = sorted({box for letter in letters for box in letter.region})
    for kind in ("N", "N*"):
        parts = {box for letter in letters if letter.kind == kind for box in letter.region}
        for whole in boxes:
            for part in sorted(parts):
                if (rest := _rest(levels, whole, part)) is not None:
                    a, b, c = (levels.union([box]) for box in (whole, part, rest))
                    gap = combination(
                        [(1, single(kind, a)), (-1, single(kind, b)), (-1, single(kind, c))]
                    )
                    reason = f"{region_text(a)} is made of {region_text(b)} and {region_text(c)}"
                    yield OperatorRelation(
                        f"{kind}: {whole} less {part}", "coordinates", reason, gap
                    )


def _rest(levels: LevelRange, whole: Box, part: Box) -> Box | None:
    """What remains of a box without a part at one of its sides."""
    for axis in (0, 1):
        (low, high), (first, last) = whole.side(axis), part.side(axis)
        fits = all(map(levels.ordered, (low, first, last), (first, last + 1, high)))
        if fits and whole != part and whole.side(1 - axis) == part.side(1 - axis):
            if first == low:
                return whole.with_side(axis, last + 1, high)
            if last == high:
                return whole.with_side(axis, low, first - 1)
    return None
