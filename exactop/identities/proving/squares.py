"""The search for a sum of squares that proves an inequality. Nothing here is trusted.

For a product of inner products, 1 - M₁M₂M₂†M₁† = (1 - M₁M₁†) + M₁(1 - M₂M₂†)M₁†, and each bracket
is what a projection leaves of a larger subspace. So the factors that are tried are the beginnings
of the products in the claim, and each square is chosen to take away the longest word that is left.
"""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import suppress
from fractions import Fraction
from itertools import islice

from exactop.expressions.tree import Expression, Indexed, MatrixProduct, walk
from exactop.identities.proving.boxes import BelowLeastLevel, OutsideCalculus, moved, opposite
from exactop.identities.proving.frames import Frame
from exactop.identities.proving.meanings import FramedEvaluator
from exactop.identities.proving.operators import Complement, Operator, Word, combination
from exactop.identities.proving.replay import SquareStep
from exactop.identities.proving.translation import Goal

_MOST_FACTORS = 8
_MOST_TERMS = 24
_MOST_SQUARES = 8
_MOST_TRIES = 500


def as_squares(goal: Goal) -> list[SquareStep] | None:
    """The operator of the goal as a sum of squares, or None if none is found."""
    levels, regions = goal.levels, ((), *goal.positive)
    subspaces = [
        Complement(a, b) for a in regions for b in regions if a != b and levels.inside(b, a)
    ]
    by_longest: dict[Word, list[tuple[SquareStep, Operator]]] = {}
    for factor in _factors(goal):
        for subspace in subspaces:
            square = SquareStep(Fraction(1), factor, subspace)
            if value := square.value(levels):
                by_longest.setdefault(_longest(value), []).append((square, value))
    # Breadth first, so that the shortest sum is found.
    attempts: list[tuple[Operator, list[SquareStep]]] = [(goal.term.operator, [])]
    for rest, taken in islice(attempts, _MOST_TRIES):
        word = _longest(rest)
        for square, value in by_longest.get(word, []):
            if (weight := rest[word] / value[word]) > 0 and len(taken) < _MOST_SQUARES:
                squares = [*taken, square._replace(weight=weight)]
                if left := combination([(1, rest), (-weight, value)]):
                    attempts.append((left, squares))
                elif goal.kind != "definite" or any(x.is_definite(goal) for x in squares):
                    return squares
    return None


def _longest(operator: Operator) -> Word:
    return max(operator, key=lambda word: (len(word), word))


def _factors(goal: Goal) -> list[Operator]:
    frame, evaluator = goal.term.left, FramedEvaluator(goal.levels)
    assert isinstance(frame, Frame)
    found, letters = [frame.projection(goal.levels)], goal.letters
    for piece in dict.fromkeys(_pieces(goal.claim)):
        with suppress(OutsideCalculus, BelowLeastLevel):
            value = evaluator(piece)
            for term in value.terms + value.H.terms:
                if isinstance(term.left, Frame):
                    term = term.shifted(moved(frame.corner, opposite(term.left.corner)))
                    usable = all(x in letters for word in term.operator for x in word)
                    if usable and term.left == frame and term.operator not in found:
                        found.append(term.operator)
    return [factor for factor in found if len(factor) <= _MOST_TERMS][:_MOST_FACTORS]


def _pieces(claim: Expression) -> Iterator[Expression]:
    for node in walk(claim):
        if isinstance(node, Indexed):
            yield node
        elif isinstance(node, MatrixProduct):
            for k in range(2, min(len(node.factors), 4) + 1):
                yield MatrixProduct(node.factors[:k])
                yield MatrixProduct(node.factors[-k:])
