"""The relations that a proof may use besides absorption, each with its reason. They are trusted."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from itertools import combinations
from typing import Literal, NamedTuple

from exactop.identities.proving import operators
from exactop.identities.proving.boxes import (
    ORIGIN,
    Box,
    BoxCorner,
    BoxUnion,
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
    """A hypothesis as typed or an earlier goal, and the operator that it makes 0."""

    text: str
    operator: Operator


@dataclass(frozen=True)
class OperatorRelation:
    """`operator` is 0. A certificate refers to it by its `name`, and `reason` is a clause."""

    name: str
    kind: Literal["inverse", "hypothesis", "join", "coordinates", "spanning"]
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
    """Adjoints, reverses and shifts of a zero operator are zero. Other levels need not be."""
    letters = operators.letters_of(goal)
    regions = sorted({x.region for x in letters if isinstance(x, Projection) and x.kind == "P"})
    highs = [box.high for box in operators.boxes_of(hypothesis.operator)]
    degree = max(x for x, _ in highs), max(y for _, y in highs)
    reverse = operators.shifted(operators.reflected(hypothesis.operator), degree)
    for way, base in (("", hypothesis.operator), (", reversed", reverse)):
        for by in _shifts(operators.boxes_of(base), operators.boxes_of(goal)):
            operator = operators.shifted(base, by)
            how = way + ", shifted by ({},{})".format(*by) * (by != ORIGIN)
            reason = f"{hypothesis.text}{how}"
            yield OperatorRelation(name + how, "hypothesis", reason, operator)
            adjoint = operators.adjoint(operator)
            yield OperatorRelation(f"{name}{how}, adjoint", "hypothesis", reason, adjoint)
            for both, join in _joins(levels, operator, regions):
                why = f"the projections on {both} commute, by {reason}"
                yield OperatorRelation(f"{name}{how}, join of {both}", "join", why, join)


def _shifts(boxes: set[Box], targets: set[Box]) -> list[BoxCorner]:
    """Those that put one of the boxes on a target, or an outer corner of them all on one."""
    pairs = ((moved(b.low, opposite(a.low)), a, b) for a in boxes for b in targets)
    shifts = {by for by, a, b in pairs if a.shifted(by) == b}
    along_z, along_w = (
        {
            min(box.low[axis] for box in targets) - min(box.low[axis] for box in boxes),
            max(box.high[axis] for box in targets) - max(box.high[axis] for box in boxes),
        }
        for axis in (0, 1)
    )
    return sorted(shifts | {(x, y) for x in along_z for y in along_w})


def _joins(
    levels: LevelRange, operator: Operator, regions: list[BoxUnion]
) -> Iterator[tuple[str, Operator]]:
    """If P(S)P(T) = P(R) with R in S and T, then S and T are orthogonal once R is taken away. So
    P(S ∪ T) = P(S) + P(T) - P(R), and the same holds for any regions between R and S or T.
    """
    match sorted(operator.items(), key=lambda term: -len(term[0])):
        case [((Projection("P", S), Projection("P", T)), _)]:
            R: BoxUnion = ()
        case [((Projection("P", S), Projection("P", T)), c), ((Projection("P", R),), d)] if d == -c:
            if not (levels.inside(R, S) and levels.inside(R, T)):
                return
        case _:
            return

    def below(top: BoxUnion) -> list[BoxUnion]:
        return [top, *(x for x in regions if levels.inside(R, x) and levels.inside(x, top))]

    for first in below(S):
        for second in below(T):
            parts = ((1, levels.union(first + second)), (-1, first), (-1, second), (1, R))
            both = f"{region_text(first)} and {region_text(second)}"
            yield both, combination((sign, single("P", region)) for sign, region in parts)


def _of_coordinates(levels: LevelRange, letters: list[Projection]) -> Iterator[OperatorRelation]:
    """If a box is cut in two, the terms of a polynomial in it are those in the two parts."""
    boxes = {box for letter in letters for box in letter.region}
    for kind in ("N", "N*"):
        parts = {box for letter in letters if letter.kind == kind for box in letter.region}
        unions = (levels.union(pair) for pair in combinations(parts, 2))
        parts |= {union[0] for union in unions if len(union) == 1}
        for whole in sorted(boxes | parts):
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
