"""Sums over a range that depends on the level.

Those of kernels telescope, as in Section 4. Those of coefficients times their powers give a part of
the polynomial again, as in (3.38).
"""

from __future__ import annotations

from exactop.identities.proving import operators
from exactop.identities.proving.boxes import (
    UNIT,
    VARIABLES,
    Affine,
    Box,
    BoxCorner,
    LevelRange,
    OutsideCalculus,
    with_coordinate,
)
from exactop.identities.proving.framed import Framed, FramedTerm
from exactop.identities.proving.frames import Evaluation, Frame
from exactop.identities.proving.operators import Operator, Projection, minus, of_word

_REFUSAL = "one of its sums is not a telescoping sum of kernels"


def telescoped(levels: LevelRange, body: Framed) -> Framed:
    """The sum over the one range that `body` has more than `levels`. It may be empty."""
    slot, (first, last) = 1 + len(body.levels.ranges), body.levels.ranges[-1]
    if body.waiting or any(factor[slot] for size in body.shape for factor in size):
        raise OutsideCalculus(_REFUSAL)
    terms = []
    for powers, left, operator, right in body.terms:
        if isinstance(left, Frame) and isinstance(right, Frame):
            terms.append(
                _reassembled(levels, body.levels, FramedTerm(powers, left, operator, right))
            )
            continue
        if not (isinstance(left, Evaluation) and isinstance(right, Evaluation)):
            raise OutsideCalculus(_REFUSAL)
        varies = any(x[slot] for x in (*powers[0], *powers[1], left.start, right.start))
        if varies or any(len(word) > 1 or word[0].kind != "P" for word in operator):
            raise OutsideCalculus(_REFUSAL)
        total = operators.combination(
            (c, operators.single("P", levels.union(operators.boxes_of({word: c}))))
            for word, c in _total(operator, slot, first, last).items()
        )
        terms.append(FramedTerm(powers, left, total, right))
    return Framed(levels, body.shape).with_parts(terms)


def _reassembled(levels: LevelRange, within: LevelRange, term: FramedTerm) -> FramedTerm:
    """The sum of z^k times a row of coefficients of z^k, or the same in w."""
    slot, (first, last) = 1 + len(within.ranges), within.ranges[-1]
    (point, second_point), left, operator, run = term
    assert isinstance(left, Frame) and isinstance(run, Frame)
    along, across = run.axis, 1 - run.axis
    power = run.corner[across]
    rest = with_coordinate(point, across, point[across] - power)
    fixed = [*rest, *second_point, *left.corner, *left.box.low, *left.box.high, run.corner[along]]
    picked = Projection("N", (run.leading,))
    for word in operator:
        boxes = operators.boxes_of(of_word(word[:-1]))
        fixed += (x for box in boxes for x in (*box.low, *box.high))
    is_run = run.kind == "dual" and run.depth == UNIT and power[slot] == 1
    if not is_run or any(x[slot] for x in fixed) or any(word[-1] != picked for word in operator):
        raise OutsideCalculus(_REFUSAL)
    ends = (power.substituted(slot, end) for end in (first, last))
    kept = operators.single("N", levels.union([run.leading.with_side(across, *ends)]))
    total = operators.product(levels, {word[:-1]: c for word, c in operator.items()}, kept)
    row = Evaluation(0, along, run.corner[along], run.length, run.step)
    return FramedTerm((rest, second_point), left, total, row)


def _total(term: Operator, slot: int, first: Affine, last: Affine) -> Operator:
    """The sum of g(k) - g(k-1), or of g(k) - g(k+1)."""

    def at(value: Affine, operator: Operator) -> Operator:
        def corner(old: BoxCorner) -> BoxCorner:
            return old[0].substituted(slot, value), old[1].substituted(slot, value)

        return operators.mapped(operator, lambda box: Box(corner(box.low), corner(box.high)))

    for step, kept, lost in ((-1, last, first - 1), (1, first, last + 1)):
        neighbour = VARIABLES[slot] + step
        g = {word: c for word, c in term.items() if at(neighbour, {word: c}).keys() <= term.keys()}
        if term == minus(g, at(neighbour, g)):
            return minus(at(kept, g), at(lost, g))
    raise OutsideCalculus(_REFUSAL)
