"""From a statement to goals: polynomials in projections that must vanish. This step is trusted.

Every coefficient matrix is ⟨X, Y⟩ for two frames, and in a product of such matrices each inner
pair of frames becomes a projection. So the difference of the two sides of a claim is a sum of
terms ⟨X·operator, Y⟩, and the claim holds if each operator is 0. For (3.31), with a, b, c, d the
projections on the levels (n,m), (n-1,m), (n,m-1), (n-1,m-1) and x = c - d, the operator is

    x(a - b)x - x + x(b - d)x,

which absorption alone makes 0. Inverses, coordinates and hypotheses bring relations besides
(`relations.py`), and a proof writes the goal as a sum of multiples of these.

Nothing here depends on the inner product, except that it is invariant under shifts and positive on
the levels that the statement names. Moments that a shifted box needs past those may be given any
value, since an equality uses only that each box has a projection.

The least level is the first from which all names and sizes exist. No step assumes that a box or a
frame is not empty, so the edges need no proof of their own.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from contextlib import suppress
from dataclasses import dataclass

from exactop.expressions.tree import Call, Expression, Relation
from exactop.identities.proving import operators
from exactop.identities.proving.boxes import (
    BelowLeastLevel,
    LevelRange,
    OutsideCalculus,
    opposite,
)
from exactop.identities.proving.framed import Framed, Term
from exactop.identities.proving.frames import Frame
from exactop.identities.proving.meanings import FramedEvaluator, is_zero
from exactop.identities.proving.operators import Letter
from exactop.identities.proving.relations import (
    Hypothesis,
    OperatorRelation,
    letter_names,
    relations_for,
)
from exactop.identities.statement import Statement
from exactop.moments.table import Index
from exactop.printing.formula_text import text


@dataclass(frozen=True)
class Goal:
    """`term` is the left side of `claim` less the right, or one of several parts of that.

    Its operator must be 0 at all `levels`, given the `relations`.
    """

    claim: Expression
    levels: LevelRange
    term: Term
    relations: tuple[OperatorRelation, ...]

    @property
    def letters(self) -> dict[Letter, str]:
        """Those of the goal and of its relations, with their names in a certificate."""
        return letter_names([self.term.operator, *(x.operator for x in self.relations)])


@dataclass(frozen=True)
class Translation:
    """A claim that absorption settles leaves no goal. `provisos` are taken to be invertible."""

    least: Index
    goals: tuple[Goal, ...]
    provisos: tuple[Expression, ...]


def statement_text(statement: Statement) -> str:
    claims, given = ("; ".join(map(text, part)) for part in (statement.claims, statement.given))
    return f"{claims}, given {given}" if given else claims


def translate(statement: Statement) -> Translation:
    """OutsideCalculus if a claim has no meaning here. A hypothesis with none is left unused."""
    least = statement.least
    while True:
        try:
            return _from_level(statement, least)
        except BelowLeastLevel as higher:
            least = higher.least


def normal_form(value: Expression, least: Index = (0, 0)) -> tuple[Framed, Index]:
    """The value of an expression as operators between frames, and the level from which it exists.

    >>> from exactop.expressions.parser import parse_identity
    >>> gap, least = normal_form(parse_identity("E[n,m] - E[n,m].T"))
    >>> gap.settled(), least
    ((), (1, 0))
    """
    while True:
        try:
            return FramedEvaluator(LevelRange(least))(value), least
        except BelowLeastLevel as higher:
            least = higher.least


def _from_level(statement: Statement, least: Index) -> Translation:
    evaluator = FramedEvaluator(LevelRange(least))
    hypotheses = tuple(_hypotheses(evaluator, statement.given))
    goals = []
    for claim, inner in _spelled_out(evaluator, statement.claims):
        if not isinstance(claim, Relation) or claim.operator != "==":
            raise OutsideCalculus(f"{text(claim)} is not an equality")
        for term in map(_near_origin, _gap(inner, claim).settled()):
            relations = relations_for(inner.levels, term.operator, hypotheses)
            goals.append(Goal(claim, inner.levels, term, relations))
    return Translation(least, tuple(goals), tuple(evaluator.demands.provisos))


def _spelled_out(
    evaluator: FramedEvaluator, relations: Iterable[Expression]
) -> Iterator[tuple[Expression, FramedEvaluator]]:
    for relation in relations:
        evaluator.count()
        if isinstance(relation, Call) and relation.function == "all":
            turns = evaluator.turns(relation)
            for inner in [evaluator.any_turn(relation)] if turns is None else turns:
                yield from _spelled_out(inner, relation.arguments[:1])
        else:
            yield relation, evaluator


def _gap(evaluator: FramedEvaluator, relation: Relation) -> Framed:
    if is_zero(relation.right):
        return evaluator(relation.left)
    right = evaluator(relation.right)
    left = Framed(right.levels, right.shape) if is_zero(relation.left) else evaluator(relation.left)
    return left - right


def _hypotheses(evaluator: FramedEvaluator, given: Iterable[Expression]) -> Iterator[Hypothesis]:
    """Those that say that one operator is 0. A frame is independent, so it can be cancelled."""
    for whole in given:
        with suppress(OutsideCalculus):
            for relation, inner in _spelled_out(evaluator, [whole]):
                if isinstance(relation, Relation) and relation.operator == "==":
                    match _gap(inner, relation).settled():
                        case (Term(_, left, operator, right),) if not inner.levels.ranges:
                            if isinstance(left, Frame) or isinstance(right, Frame):
                                yield Hypothesis(text(whole), operator)


def _near_origin(term: Term) -> Term:
    """The same term with its boxes starting at 0, which is easier to read."""
    lows = [box.low for box in operators.boxes_of(term.operator)]
    return term.shifted(opposite((min(x for x, _ in lows), min(y for _, y in lows))))
