"""Equalities between sums of traces. This step is trusted.

The trace of ⟨X·operator, X⟩ is that of the operator. The trace of a word is unchanged when the word
is rotated, shifted or transposed, and that of one projection is the number of its monomials.
"""

from __future__ import annotations

from fractions import Fraction

from exactop.expressions.tree import Call, Expression, Number, Product, Sum
from exactop.identities.proving import operators
from exactop.identities.proving.boxes import UNIT, Affine, LevelRange, OutsideCalculus, opposite
from exactop.identities.proving.framed import NO_POWERS
from exactop.identities.proving.frames import Frame
from exactop.identities.proving.meanings import FramedEvaluator
from exactop.identities.proving.operators import Projection, Word, of_word

# A coefficient, and the word whose trace it multiplies, or two slots of an Affine to multiply.
_Summand = tuple[Fraction, Word | tuple[int, ...]]


def traces_agree(evaluator: FramedEvaluator, left: Expression, right: Expression) -> bool:
    """Whether two sums of traces and integers have the same normal form."""
    totals: dict[object, Fraction] = {}
    for sign, side in ((1, left), (-1, right)):
        for coefficient, key in _summands(evaluator, side):
            totals[key] = totals.get(key, 0) + sign * coefficient
    return not any(totals.values())


def _summands(evaluator: FramedEvaluator, node: Expression) -> list[_Summand]:
    match node:
        case Sum(terms):
            return [summand for term in terms for summand in _summands(evaluator, term)]
        case Product((Number(number), *rest)) if rest:
            times = Fraction(int(number.p), int(number.q))
            return [(times * c, key) for c, key in _summands(evaluator, Product(tuple(rest)))]
        case Product((factor,)):
            return _summands(evaluator, factor)
        case Call("trace", (matrix,)):
            return _trace(evaluator, matrix)
    return _expanded(evaluator.index(node), UNIT)


def _trace(evaluator: FramedEvaluator, matrix: Expression) -> list[_Summand]:
    value, summands = evaluator(matrix), list[_Summand]()
    if value.shape[0] != value.shape[1]:
        raise OutsideCalculus("it takes the trace of a matrix that is not square for all n and m")
    for powers, left, operator, right in value.settled():
        if powers != NO_POWERS or not isinstance(left, Frame) or right != left.dual:
            raise OutsideCalculus("it takes a trace between two different bases of polynomials")
        for word, coefficient in operator.items():
            summands += [(coefficient * c, key) for c, key in _cyclic(value.levels, word)]
    return summands


def _cyclic(levels: LevelRange, word: Word) -> list[_Summand]:
    rotations = []
    while word not in rotations:
        rotations.append(word)
        if not (turned := operators.product(levels, of_word(word[1:]), of_word(word[:1]))):
            return []
        (word,) = turned
    match word:
        case (Projection(_, (box,)),):
            width, height = (box.high[axis] - box.low[axis] + 1 for axis in (0, 1))
            if levels.ordered(UNIT - 1, width) and levels.ordered(UNIT - 1, height):
                return _expanded(width, height)
    forms: list[Word] = []
    for rotation in map(of_word, rotations[rotations.index(word) :]):
        for way in (rotation, operators.reflected(operators.adjoint(rotation))):
            forms += operators.shifted(way, opposite(min(operators.boxes_of(way)).low))
    return [(Fraction(1), min(forms))]


def _expanded(first: Affine, second: Affine) -> list[_Summand]:
    return [
        (Fraction(a * b), (min(i, j), max(i, j)))
        for i, a in enumerate(first)
        for j, b in enumerate(second)
    ]
