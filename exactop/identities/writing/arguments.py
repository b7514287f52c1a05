"""The argument for one claim: its terms as operators, and then the steps of its certificate.

The terms are read by the evaluator that the checker uses. Their sum must be the goal that was
replayed, up to a shift and a conjugation, which then carry the steps over. Otherwise, and where the
argument would be too long, it is `Unwritable`.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from itertools import compress

from exactop.expressions.tree import (
    ONE,
    ZERO,
    Attribute,
    Call,
    Expression,
    Indexed,
    MatrixProduct,
    Number,
    Relation,
    Sum,
    Symbol,
    add,
    multiply,
)
from exactop.identities.narration import listed
from exactop.identities.proving import operators
from exactop.identities.proving.boxes import Box, BoxMap, LevelRange, moved, opposite
from exactop.identities.proving.framed import NO_POWERS, SCALAR, Framed
from exactop.identities.proving.frames import Evaluation
from exactop.identities.proving.meanings import FramedEvaluator
from exactop.identities.proving.operators import Operator, combination, minus, of_word, product
from exactop.identities.proving.relations import OperatorRelation
from exactop.identities.proving.replay import ProofStep, SquareStep
from exactop.identities.proving.translation import Goal
from exactop.identities.summands import (
    MatrixSummand,
    number,
    product_of_matrices,
    signed_sum,
    summands,
)
from exactop.identities.writing.sides import IDENTITY, Sides, chain, reduced
from exactop.identities.writing.symbols import (
    OperatorSymbols,
    Unwritable,
    applied,
    column,
    inner,
    kernels,
)
from exactop.printing.blocks import Block, Paragraph
from exactop.printing.formula_text import text

Steps = Sequence[ProofStep | SquareStep]
Goals = Sequence[tuple[Goal, Steps]]
_GAP = add(Symbol("LHS"), multiply(Number(-ONE.value), Symbol("RHS")))
_MOST_STEPS, _MOST_WORDS, _MOST_SUMMANDS = 12, 16, 8


@dataclass
class Argument:
    """The `blocks` of the argument. `columns` and `symbols` say what its letters stand for."""

    levels: LevelRange
    known: Sequence[Expression]
    blocks: list[Block] = field(default_factory=list)
    columns: dict[Symbol, Expression] = field(default_factory=dict)
    symbols: OperatorSymbols = field(default_factory=OperatorSymbols)

    @staticmethod
    def of(
        claim: Expression,
        levels: LevelRange,
        known: Sequence[Expression],
        goals: Goals,
    ) -> Argument:
        """`known` has the hypotheses and the earlier claims. `goals` are those of this claim."""
        if not isinstance(claim, Relation) or len(goals) > 1:
            raise Unwritable
        if any(goal.kind == "span" or len(steps) > _MOST_STEPS for goal, steps in goals):
            raise Unwritable
        argument = Argument(levels, known)
        if claim.operator == "==" and _is_about_kernels(levels, claim):
            argument._of_kernels(claim, goals)
        else:
            argument._of_matrices(claim, goals)
        return argument

    # Products of matrices

    def _of_matrices(self, claim: Relation, goals: Goals) -> None:
        sides = Sides(self.levels, _difference(claim), self.symbols)
        self.columns = {name: column(frame) for frame, name in sides.names.items()}
        chains, total = sides.chains, sides.total
        steps = _carried_over(sides.normal_form, goals)
        if len(total) > _MOST_WORDS:
            raise Unwritable
        multiples = [step for step in steps if isinstance(step, ProofStep)]
        squares = [step for step in steps if isinstance(step, SquareStep)]
        self.blocks += [self._introduction(), *chains]
        if not (total or squares):
            self.blocks.append(Paragraph("So the two sides are equal."))
            return
        self._draw_on_hypotheses(multiples)
        zeros = [x for group in _by_relation(multiples) for x in self._multiples(sides, group)]
        grams = [self._gram(sides, square) for square in squares]
        rules = ",".join(sorted({"I" if x.relation.kind == "inverse" else "H" for x in multiples}))
        links = [("A", add(*grams, *zeros)), (rules, add(*grams))]
        if claim.operator == "==" and not any(x.relation.kind != "inverse" for x in multiples):
            self.blocks.append(chain(_GAP, ("", sides.value(total)), *links))
        else:
            self.blocks += [
                Paragraph(*_difference_in_words(claim)),
                chain(sides.value(total), *links),
            ]
        if squares:
            self.blocks.append(self._positivity(sides, claim, squares, goals))

    def _introduction(self) -> Paragraph:
        parts = ["Put ", *listed([Relation(x, "==", y) for x, y in self.columns.items()])]
        for name, left, right in self.symbols.inverses.values():
            parts += [", and let ", name, " belong to ", inner(left, right)]
        return Paragraph(*parts, ". Then")

    def _multiples(self, sides: Sides, steps: list[ProofStep]) -> Iterator[Expression]:
        """The steps that use one relation, as few products u·relation·v."""
        after: dict[operators.Word, Operator] = {}
        for c, u, _, v in steps:
            right = reduced(self.levels, IDENTITY, of_word(v), sides.after)
            for word in reduced(self.levels, sides.before, of_word(u), IDENTITY):
                after[word] = combination([(1, after.get(word, {})), (c, right)])
        before: dict[tuple[tuple[operators.Word, Fraction], ...], Operator] = {}
        for word, right in after.items():
            if right:
                scale, key = _monic(right)
                before[key] = combination([(1, before.get(key, {})), (scale, of_word(word))])
        for key, left in before.items():
            scale, monic = _monic(left)
            zero = self._factors_of(sides, steps[0].relation)
            yield sides.multiple(scale, sides.formula(dict(monic)), *zero, sides.formula(dict(key)))

    def _factors_of(self, sides: Sides, relation: OperatorRelation) -> list[Expression]:
        if relation.kind != "inverse":
            return [sides.formula(relation.operator)]
        for letter in self.symbols.inverses:
            gap = minus(of_word((letter,)), IDENTITY)
            shown = add(sides.formula(of_word((letter,))), Number(-ONE.value))
            if relation.operator == product(self.levels, letter.target.projection, gap):
                return [self.symbols.span(letter.target), shown]
            if relation.operator == product(self.levels, gap, letter.source.projection):
                return [shown, self.symbols.span(letter.source)]
        raise Unwritable

    def _rooted(self, sides: Sides, square: SquareStep) -> Expression:
        """The column whose Gram matrix the square is."""
        middle = square.subspace.projection
        factor = reduced(self.levels, sides.before, square.factor, middle)
        outside = reduced(self.levels, product(self.levels, sides.before, factor), middle, IDENTITY)
        operator = map(self.symbols.operator, (outside, operators.adjoint(factor)))
        return applied(*operator, sides.names[sides.left])

    def _gram(self, sides: Sides, square: SquareStep) -> Expression:
        root = self._rooted(sides, square)
        return multiply(number(square.weight), inner(root, root))

    def _positivity(
        self, sides: Sides, claim: Relation, squares: list[SquareStep], goals: Goals
    ) -> Paragraph:
        told: list[object] = ["A Gram matrix is positive semidefinite."]
        if "=" not in claim.operator:
            ((goal, steps),) = goals
            strict = (isinstance(x, SquareStep) and x.is_definite(goal) for x in steps)
            square = next(compress(squares, strict))
            told += [
                " That of ",
                self._rooted(sides, square),
                " is definite, since no combination of the entries of ",
                sides.names[sides.left],
                " lies in the range of what is subtracted, which lacks their leading monomials.",
            ]
        return Paragraph(*told)

    # Kernels

    def _of_kernels(self, claim: Relation, goals: Goals) -> None:
        evaluator = FramedEvaluator(self.levels)
        values = []
        for side, lead in (
            (claim.left, "By (K), the left side is"),
            (claim.right, "The right side is"),
        ):
            terms = summands(side)
            values.append(_kernel(evaluator(side)) if terms else {})
            if terms:
                first, second = zip(*(_as_kernels(evaluator, x) for x in terms), strict=True)
                links = ("", add(*second)), ("K", kernels(values[-1]))
                self.blocks += [Paragraph(lead), chain(add(*first), *links)]
        steps = [x for x in _carried_over(minus(*values), goals) if isinstance(x, ProofStep)]
        if not steps:
            self.blocks.append(Paragraph("So the two sides are equal."))
            return
        if any(step.before or step.after for step in steps):
            raise Unwritable
        steps.sort(key=lambda step: -step.coefficient)
        self._draw_on_hypotheses(steps)
        zeros = Sum(
            tuple(multiply(number(x.coefficient), kernels(x.relation.operator)) for x in steps)
        )
        self.blocks.append(Paragraph(*_difference_in_words(claim)))
        self.blocks.append(chain(zeros if steps[1:] else zeros.terms[0], ("H", ZERO)))

    # Hypotheses

    def _draw_on_hypotheses(self, steps: Sequence[ProofStep]) -> None:
        """Say which operator each hypothesis makes 0, and which copies of that are used."""
        used = [group[0].relation for group in _by_relation(steps)]
        used = [relation for relation in used if relation.kind != "inverse"]
        for source in self.known:
            own = [x for x in used if _comes_from(x, source)]
            used = [x for x in used if x not in own]
            if own:
                self._draw_on(source, own)
        if used:
            raise Unwritable

    def _draw_on(self, source: Expression, relations: list[OperatorRelation]) -> None:
        if not isinstance(source, Relation):
            raise Unwritable
        sides = Sides(self.levels, _difference(source), OperatorSymbols(), abbreviate=False)
        chains = sides.chains
        if sides.is_column or sides.symbols.inverses:
            raise Unwritable
        parts = map(self.symbols.operator, (sides.before, sides.total, sides.after))
        zero = self.symbols.operator(sides.normal_form)
        self.blocks += [
            Paragraph("Since ", source, " and"),
            *chains,
            Paragraph("we have"),
            chain(zero, ("A", applied(*parts)), ("H", ZERO)),
        ]
        if others := [x for x in relations if x.operator != sides.normal_form]:
            self.blocks.append(Paragraph("It follows that"))
            self.blocks += [chain(self.symbols.operator(x.operator), ("H", ZERO)) for x in others]


def _comes_from(relation: OperatorRelation, source: Expression) -> bool:
    reason = relation.reason.partition(" commute, by ")[2] or relation.reason
    return f"{reason},".startswith(f"{text(source)},")


def _difference(claim: Relation) -> list[MatrixSummand]:
    """The left side less the right or, for an inequality, the larger less the smaller."""
    large, small = (claim.left, claim.right)[:: -1 if "<" in claim.operator else 1]
    if claim.operator != "==" and isinstance(small, Call) and small.function == "norm":
        (matrix,) = small.arguments
        large, small = multiply(large, large), MatrixProduct((matrix, Attribute(matrix, "H")))
    terms = summands(large) + [x._replace(coefficient=-x.coefficient) for x in summands(small)]
    if len(terms) > _MOST_SUMMANDS:
        raise Unwritable
    return terms


def _difference_in_words(claim: Relation) -> list[object]:
    if claim.operator == "==":
        return ["So the left side less the right is"]
    if any(isinstance(x, Call) and x.function == "norm" for x in (claim.left, claim.right)):
        terms = [
            (x.coefficient, product_of_matrices(*x.factors) if x.factors else Symbol("I"))
            for x in _difference(claim)
        ]
        kind = "semidefinite" if "=" in claim.operator else "definite"
        return ["The claim says that ", signed_sum(terms), f" is positive {kind}. This matrix is"]
    return ["So the larger side less the smaller is"]


def _carried_over(operator: Operator, goals: Goals) -> Steps:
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


def _by_relation(steps: Sequence[ProofStep]) -> list[list[ProofStep]]:
    groups: dict[str, list[ProofStep]] = {}
    for step in steps:
        groups.setdefault(step.relation.name, []).append(step)
    return list(groups.values())


def _monic(operator: Operator) -> tuple[Fraction, tuple[tuple[operators.Word, Fraction], ...]]:
    words = sorted(operator, key=lambda word: (len(word), word))
    return operator[words[0]], tuple((word, operator[word] / operator[words[0]]) for word in words)


def _is_about_kernels(levels: LevelRange, claim: Relation) -> bool:
    value = FramedEvaluator(levels)(claim.left)
    ends = [end for term in value.terms for end in (term.left, term.right)]
    return bool(ends) and all(isinstance(end, Evaluation) for end in ends)


def _kernel(value: Framed) -> Operator:
    """The operator whose kernel, in (z,w) and the conjugate of (z1,w1), this scalar is."""
    if value.waiting or value.shape != SCALAR:
        raise Unwritable
    turned = value.with_parts(x if x.left == Evaluation(1) else x.H.conj() for x in value.terms)
    if any(
        x._replace(operator={}) != (NO_POWERS, Evaluation(1), {}, Evaluation())
        for x in turned.terms
    ):
        raise Unwritable
    return combination((1, term.operator) for term in turned.terms)


def _as_kernels(
    evaluator: FramedEvaluator, summand: MatrixSummand
) -> tuple[Expression, Expression]:
    """The summand in kernels, before and after a sum in it has telescoped."""
    whole = kernels(_kernel(evaluator(product_of_matrices(*summand.factors))))
    match summand.factors:
        case (_, _) | (_, Call("inv", (Indexed("C" | "Ct"),)), _):
            return summand.around(whole), summand.around(whole)
        case (Call("sum", (body, Symbol(name) as k, first, last)) as loop,):
            term = kernels(_kernel(evaluator.any_turn(loop)(body)), name)
            return summand.around(Call("sum", (term, k, first, last))), summand.around(whole)
    raise Unwritable
