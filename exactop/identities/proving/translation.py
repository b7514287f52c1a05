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

An inequality holds if its operator is a sum of squares, and traces have a normal form of their own.

The least level is the first from which all names and sizes exist. No step assumes that a box or a
frame is not empty, so the edges need no proof of their own.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from itertools import permutations
from typing import Literal

from exactop.expressions.tree import Call, Expression, Number, Relation, Symbol, walk
from exactop.identities.proving import operators
from exactop.identities.proving.boxes import (
    Affine,
    BelowLeastLevel,
    BoxUnion,
    LevelRange,
    OutsideCalculus,
    opposite,
)
from exactop.identities.proving.framed import NO_POWERS, SCALAR, Framed, FramedTerm
from exactop.identities.proving.frames import Frame
from exactop.identities.proving.meanings import Demands, FramedEvaluator, is_zero
from exactop.identities.proving.operators import Letter, Projection, single
from exactop.identities.proving.relations import (
    Hypothesis,
    OperatorRelation,
    letter_names,
    relations_for,
)
from exactop.identities.proving.scalar_coefficients import ScalarCoefficients
from exactop.identities.proving.traces import traces_agree
from exactop.identities.statement import Statement
from exactop.moments.table import Index
from exactop.printing.formula_text import text


@dataclass(frozen=True)
class Goal:
    """What must be shown of the operator of `term` at all `levels`, given the `relations`.

    For an equality, `term` is the left side of `claim` less the right, or one of several parts of
    that, and it must be 0. For an inequality it is the larger side less the smaller, and it must be
    a sum of squares through the `positive` regions. A goal of the kind "span" must be 0 too: it
    says that the two frames at the ends of `term` span the same, so that one stands for the other.
    """

    claim: Expression
    levels: LevelRange
    term: FramedTerm
    relations: tuple[OperatorRelation, ...]
    kind: Literal["zero", "span", "semidefinite", "definite"] = "zero"
    positive: tuple[BoxUnion, ...] = ()

    @property
    def letters(self) -> dict[Letter, str]:
        """Those that a certificate may use, with their names there."""
        others = [x.operator for x in self.relations] + [single("P", x) for x in self.positive]
        if isinstance(frame := self.term.left, Frame) and self.positive:
            others.append(frame.projection(self.levels))
        return letter_names([self.term.operator, *others])


@dataclass(frozen=True)
class Translation:
    """A claim that absorption settles leaves no goal.

    `provisos` are taken to be invertible, and `unused` are the hypotheses with no meaning here.
    """

    least: Index
    goals: tuple[Goal, ...]
    provisos: tuple[Expression, ...]
    unused: tuple[Expression, ...] = ()

    @property
    def proviso_clauses(self) -> tuple[str, ...]:
        return tuple(f"{text(x)} is invertible" for x in self.provisos)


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
    hypotheses, unused = list[Hypothesis](), []
    fixed: dict[str, Affine] = {}
    for given in statement.given:
        match given:
            case Relation(Symbol("n" | "m" as name), "==", Number() as value) if value.value.q == 1:
                fixed[name] = evaluator.index(value)
    evaluator = replace(evaluator, scope={**evaluator.scope, **fixed})
    for given in statement.given:
        try:
            hypotheses += list(_hypotheses(evaluator, given))
        except OutsideCalculus:
            if not (isinstance(given, Relation) and text(given.left) in fixed):
                unused.append(given)
    goals: list[Goal] = []
    scalars = ScalarCoefficients(statement.symbols)
    for claim, inner in _spelled_out(evaluator, statement.claims):
        if not isinstance(claim, Relation):
            raise OutsideCalculus(f"{text(claim)} is no equality or inequality")
        if claim.operator != "==":
            goals += _inequality(inner, claim, hypotheses)
            continue
        for part in _with_rational_coefficients(inner, claim, scalars):
            if not _has_trace(part):
                goals += (replace(x, claim=claim) for x in _equality(inner, part, hypotheses))
            elif not traces_agree(inner, part.left, part.right):
                raise OutsideCalculus("its traces do not agree by rotation and absorption alone")
    return Translation(least, tuple(goals), tuple(evaluator.demands.provisos), tuple(unused))


def _has_trace(claim: Relation) -> bool:
    return any(isinstance(x, Call) and x.function == "trace" for x in walk(claim))


def _with_rational_coefficients(
    evaluator: FramedEvaluator, claim: Relation, scalars: ScalarCoefficients
) -> list[Relation]:
    if not scalars.occur_in(claim):
        return [claim]
    parts = scalars.compared(claim)
    # The shapes must fit across the parts too, which reading the whole claim shows.
    whole = Relation(scalars.set_to_one(claim.left), "==", scalars.set_to_one(claim.right))
    if _has_trace(whole):
        traces_agree(evaluator, whole.left, whole.right)
    else:
        _gap(evaluator, whole)
    return parts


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


def _hypotheses(evaluator: FramedEvaluator, given: Expression) -> Iterator[Hypothesis]:
    """Each says that one operator is 0. The rows of a frame are independent, so it cancels."""
    for relation, inner in _spelled_out(evaluator, [given]):
        if isinstance(relation, Relation) and relation.operator == "==" and not inner.levels.ranges:
            match _gap(inner, relation).settled():
                case ():
                    continue
                case (FramedTerm(left=Frame()) | FramedTerm(right=Frame()) as term,):
                    yield Hypothesis(text(given), _near_origin(term).operator)
                    continue
        raise OutsideCalculus("a hypothesis does not say that one operator is 0")


def _equality(
    evaluator: FramedEvaluator, claim: Relation, hypotheses: list[Hypothesis]
) -> Iterator[Goal]:
    def goal(term: FramedTerm, kind: Literal["zero", "span"]) -> Goal:
        term = _near_origin(term)
        relations = relations_for(levels, term.operator, hypotheses)
        if hypotheses and not levels.ranges:
            # Every goal is proved, so the later ones may lean on it.
            shown = text(claim) if kind == "zero" else "two bases have the same span"
            hypotheses.append(Hypothesis(f"{shown}, as shown before", term.operator))
        return Goal(claim, levels, term, relations, kind)

    levels, gap = evaluator.levels, _gap(evaluator, claim)
    terms = _one_of_each_transpose(gap) if gap.shape == SCALAR else gap.settled()
    for _ in ("left ends", "right ends"):
        frames = dict.fromkeys(term.left for term in terms if isinstance(term.left, Frame))
        for old, new in permutations(frames, 2):
            present = {old, new} <= {term.left for term in terms}
            if present and (part := new.part_like(levels, old)) is not None:
                difference = operators.minus(old.projection(levels), part.projection)
                if difference and not hypotheses:
                    continue
                if difference:
                    yield goal(FramedTerm(NO_POWERS, old, difference, new), "span")
                renamed = (x._replace(left=new) if x.left == old else x for x in terms)
                terms = gap.with_parts(renamed).terms
        terms = gap.with_parts(term.H for term in terms).terms
    yield from (goal(term, "zero") for term in terms)


def _one_of_each_transpose(number: Framed) -> tuple[FramedTerm, ...]:
    """A 1×1 term is its own transpose, so one of the two ways to write it is chosen."""
    if len(terms := number.settled()) < 2:
        return terms
    chosen = []
    for term in terms:
        ways = [term, *others] if len(others := term.H.conj().anchored()) == 1 else [term]
        chosen.append(min(ways, key=lambda x: repr((x.left, x.right, x.powers))))
    return number.with_parts(chosen).terms


def _inequality(
    evaluator: FramedEvaluator, claim: Relation, hypotheses: list[Hypothesis]
) -> Iterator[Goal]:
    gap = _larger_less_smaller(evaluator, claim)
    levels, is_strict = evaluator.levels, "=" not in claim.operator
    match gap.settled():
        case () if not is_strict:
            return
        case (term,) if isinstance(term.left, Frame) and term.left == term.right:
            term = _near_origin(term)
            relations = relations_for(levels, term.operator, hypotheses)
            positive = _positive_regions(levels, term, evaluator.demands)
            yield Goal(
                claim,
                levels,
                term,
                relations,
                "definite" if is_strict else "semidefinite",
                positive,
            )
        case _:
            raise OutsideCalculus("its inequality is not about one operator on one subspace")


def _larger_less_smaller(evaluator: FramedEvaluator, claim: Relation) -> Framed:
    def constant(node: Expression) -> Framed:
        if (value := evaluator(node)).is_polynomial:
            raise OutsideCalculus("it compares polynomials by size")
        return value

    small, large = (claim.left, claim.right)[:: 1 if "<" in claim.operator else -1]
    match small, large:
        case Call("norm", (node,)), Number(bound) if bound > 0:
            square = (matrix := constant(node)) @ matrix.H
            return (
                evaluator.number(bound**2) * Framed.of_moves(square.levels, *square.shape) - square
            )
    if any((side - side.H).settled() for side in map(constant, (small, large))):
        raise OutsideCalculus("a side of its inequality is not seen to be Hermitian")
    return _gap(evaluator, Relation(large, "==", small))


def _positive_regions(
    levels: LevelRange, term: FramedTerm, demands: Demands
) -> tuple[BoxUnion, ...]:
    """Regions about the term that fit in a level that the statement names."""
    assert isinstance(term.left, Frame)
    letters = operators.letters_of(term.operator) | operators.letters_of(
        term.left.projection(levels)
    )
    regions = {x.region for x in letters if isinstance(x, Projection)}
    regions |= {(hull,) for a in regions for b in regions if (hull := levels.hull(a + b))}
    return tuple(sorted(x for x in regions if demands.is_positive_on(levels, x)))


def _near_origin(term: FramedTerm) -> FramedTerm:
    """The same term with its boxes starting at 0, which is easier to read."""
    lows = [box.low for box in operators.boxes_of(term.operator)]
    return term.shifted(opposite((min(x for x, _ in lows), min(y for _, y in lows))))
