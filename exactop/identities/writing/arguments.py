"""The argument for one claim: its terms as operators, and then the steps of its certificate.

The terms are read by the evaluator that the checker uses. Their sum must be the goal that was
replayed, up to a shift and a conjugation, which then carry the steps over. What is written is
proofread before it is returned.
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from contextlib import suppress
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
    Product,
    Relation,
    Sum,
    Symbol,
    add,
    multiply,
    walk,
)
from exactop.identities.narration import listed
from exactop.identities.proving import operators
from exactop.identities.proving.boxes import LevelRange, OutsideCalculus
from exactop.identities.proving.framed import Framed
from exactop.identities.proving.frames import Evaluation, Frame
from exactop.identities.proving.meanings import FramedEvaluator
from exactop.identities.proving.operators import (
    Complement,
    Operator,
    combination,
    minus,
    of_word,
    product,
    single,
)
from exactop.identities.proving.relations import OperatorRelation
from exactop.identities.proving.replay import SquareStep
from exactop.identities.summands import (
    MatrixSummand,
    number,
    product_of_matrices,
    signed_sum,
    summands,
)
from exactop.identities.writing.consequences import rules_from
from exactop.identities.writing.proofreading import kernel_operator, proofread
from exactop.identities.writing.sides import IDENTITY, Sides, chain, difference, reduced
from exactop.identities.writing.steps import Goals, carried_over, gathered
from exactop.identities.writing.symbols import (
    OperatorSymbols,
    TooLongToWrite,
    Unwritable,
    applied,
    column,
    index,
    inner,
    kernels,
)
from exactop.printing.blocks import Block, Chain, ChainLink, Paragraph

_LHS, _RHS = Symbol("LHS"), Symbol("RHS")
_EQUAL = Paragraph("So the two sides are equal.")
_MOST_STEPS, _MOST_WORDS = 12, 16


@dataclass
class Argument:
    """The `blocks` of the argument. `letters` and `symbols` say what its letters stand for.

    `known` has the hypotheses and the earlier claims. `in_sentences` are equalities of the prose.
    """

    levels: LevelRange
    known: Sequence[Expression]
    blocks: list[Block] = field(default_factory=list)
    in_sentences: list[Chain] = field(default_factory=list)
    letters: dict[str, Expression] = field(default_factory=dict)
    symbols: OperatorSymbols = field(default_factory=OperatorSymbols)

    @staticmethod
    def of(
        claim: Expression, levels: LevelRange, known: Sequence[Expression], goals: Goals
    ) -> Argument:
        """`goals` are those of this claim. Raises Unwritable."""
        if sum(len(steps) for _, steps in goals) > _MOST_STEPS:
            raise TooLongToWrite
        if not isinstance(claim, Relation):
            raise Unwritable
        argument = Argument(levels, known, letters={"LHS": claim.left, "RHS": claim.right})
        if goals and goals[0][0].kind == "span":
            argument._of_bases(claim, goals[:1])
        elif len(goals) > 1:
            raise Unwritable
        elif any(isinstance(x, Call) and x.function == "trace" for x in walk(claim)):
            argument._of_traces(claim)
        elif claim.operator == "==" and _is_about_kernels(levels, claim):
            argument._of_kernels(claim, goals)
        else:
            argument._of_matrices(claim, goals)
        argument.proofread()
        return argument

    @property
    def chains(self) -> list[Chain]:
        return [block for block in self.blocks if isinstance(block, Chain)] + self.in_sentences

    def proofread(self) -> None:
        vanishing = [_less(source.left, source.right) for source, _ in self._hypotheses()]
        proofread(self.levels, self.chains, self.letters, self.symbols.inverses.values(), vanishing)

    # Products of matrices

    def _of_matrices(self, claim: Relation, goals: Goals) -> None:
        gap, terms = _larger_less_smaller(self.levels, claim)
        sides = Sides(self.levels, terms)
        self.symbols = sides.symbols
        steps = carried_over(sides.normal_form, goals)
        if len(sides.total) > _MOST_WORDS:
            raise TooLongToWrite
        self.blocks += [self._introduction(sides), *sides.chains]
        squares = [step for step in steps if isinstance(step, SquareStep)]
        if not (sides.total or squares):
            self.blocks.append(_EQUAL)
            return
        multiples = list(gathered(self.levels, steps, sides.before, sides.after))
        names = self._draw_on_hypotheses([x for _, _, x, _ in multiples], sides.is_column)
        products = []
        for c, u, relation, v in multiples:
            zero = [names[relation.name]] if relation.name in names else _undone(sides, relation)
            products.append((c, sides.product(sides.formula(u), *zero, sides.formula(v))))
        if all(isinstance(x, Symbol) for _, x in products) and len(products) > 1:
            zeros = sides.around(signed_sum(products))
        else:
            zeros = signed_sum([(c, sides.around(x)) for c, x in products])
        roots = [(x.weight, _root(sides, x)) for x in squares]
        grams = [multiply(number(weight), inner(root, root)) for weight, root in roots]
        rules = ",".join(sorted({"H" if x.name in names else "I" for _, _, x, _ in multiples}))
        links = ("", sides.value(sides.total)), ("A", add(*grams, zeros)), (rules, add(*grams))
        self.blocks += [Paragraph("Hence")] * bool(names) + [chain(gap, *links)]
        if squares:
            self.blocks.append(_positivity(sides, claim, squares, goals))

    def _introduction(self, sides: Sides) -> Paragraph:
        columns = {name: column(frame) for frame, name in sides.names.items()}
        self.letters |= {name.name: value for name, value in columns.items()}
        parts = ["Put ", *listed([Relation(x, "==", y) for x, y in columns.items()])]
        for name, left, middle, right in self.symbols.inverses.values():
            parts += [", and let ", name, " belong to ", inner(left, applied(middle, right))]
        ends = dict.fromkeys(x for x in (sides.left, sides.right) if isinstance(x, Frame))
        spans = [
            self._said(
                Call("proj_on", (sides.names[x],)), self.symbols.operator(x.projection(self.levels))
            )
            for x in ends
        ]
        return Paragraph(*parts, ". Then ", *listed(spans), ", so")

    def _said(self, left: Expression, right: Expression) -> Relation:
        self.in_sentences.append(chain(left, ("", right)))
        return Relation(left, "==", right)

    # Two bases

    def _of_bases(self, claim: Relation, goals: Goals) -> None:
        """Two columns are equal if they have the same leading monomials and the same span."""
        frames = []
        for side in (claim.left, claim.right):
            sides = Sides(self.levels, summands(side))
            if not sides.is_column or sides.chains or sides.total != IDENTITY:
                raise Unwritable
            frames.append(sides.left)
        first, second = frames
        if first.part_like(self.levels, second) != first.span(self.levels):
            raise Unwritable
        gap = minus(*(x.projection(self.levels) for x in frames))
        try:
            steps = carried_over(gap, goals)
        except Unwritable:
            frames.reverse()
            steps = carried_over(gap := combination([(-1, gap)]), goals)
        self.letters |= dict(zip("XY", map(column, frames), strict=True))
        X, Y = map(Symbol, "XY")
        named = [Relation(x, "==", self.letters[x.name]) for x in (X, Y)]
        self.blocks.append(Paragraph("Put ", *listed(named), "."))
        multiples = list(gathered(self.levels, steps))
        names = self._draw_on_hypotheses([x for _, _, x, _ in multiples])
        formula = self.symbols.operator
        zeros = [(c, applied(formula(u), names[x.name], formula(v))) for c, u, x, v in multiples]
        start = _less(Call("proj_on", (X,)), Call("proj_on", (Y,)))
        self.blocks += [
            Paragraph("Hence"),
            chain(start, ("", formula(gap)), ("A", signed_sum(zeros)), ("H", ZERO)),
            Paragraph(
                "So the two columns span the same space. Each is the Gram–Schmidt basis from the "
                f"projections on it of the same {_extreme(first)} monomials, and so they are equal."
            ),
        ]

    # Kernels

    def _of_kernels(self, claim: Relation, goals: Goals) -> None:
        evaluator = FramedEvaluator(self.levels)
        values = []
        self.blocks.append(Paragraph("Written in kernels, the sides are"))
        for name, side in ((_LHS, claim.left), (_RHS, claim.right)):
            terms = summands(side)
            values.append(_kernel(evaluator(side)) if terms else {})
            if terms:
                first, second = zip(*(_as_kernels(evaluator, x) for x in terms), strict=True)
                links = ("K", add(*first)), ("", add(*second)), ("K", kernels(values[-1]))
                self.blocks.append(chain(name, *links))
        multiples = list(gathered(self.levels, carried_over(minus(*values), goals)))
        if not multiples:
            self.blocks.append(_EQUAL)
            return
        names = self._draw_on_hypotheses([x for _, _, x, _ in multiples])
        if any(u != IDENTITY or v != IDENTITY for _, u, _, v in multiples):
            raise Unwritable
        zeros = signed_sum([(c, names[x.name]) for c, _, x, _ in multiples])
        self._said(self.symbols.operator(minus(*values)), zeros)
        lead = "With projections in place of their kernels, "
        self.blocks.append(Paragraph(lead, _less(_LHS, _RHS), " is ", zeros, ". So it is 0."))

    # Traces

    def _of_traces(self, claim: Relation) -> None:
        self.blocks.append(Paragraph("We have"))
        total: Operator = {}
        integers, chains = [], []
        for c, term in _linear_terms(_less(claim.left, claim.right)):
            if not (isinstance(term, Call) and term.function == "trace"):
                integers.append(multiply(number(c), term))
                continue
            for summand in summands(term.arguments[0]):
                told, value = self._trace(summand._replace(coefficient=Fraction(1)))
                chains.append(told)
                total = combination([(1, total), (c * summand.coefficient, value)])
        if len(total) > _MOST_WORDS:
            raise TooLongToWrite
        rest = add(self._traces(total), *integers)
        self.blocks += dict.fromkeys(chains)
        self.blocks.append(
            _EQUAL if rest == ZERO else chain(_less(_LHS, _RHS), ("", rest), ("T", ZERO))
        )

    def _trace(self, summand: MatrixSummand) -> tuple[Chain, Operator]:
        """Its chain, and an operator in projections that has the same trace."""
        sides = Sides(self.levels, [summand], abbreviate=False)
        if sides.left != sides.right or sides.symbols.inverses or len(sides.chains) != 1:
            raise Unwritable
        (told,) = sides.chains
        middle = operators.adjoint(sides.total)
        words = product(self.levels, middle, sides.before).items()
        value = combination((c, _rotated(self.levels, word)) for word, c in words)
        links = list(told.links)
        if [x.reason for x in links[1:]] == ["P", "A"]:
            links[1:] = [links[-1]._replace(reason="P,A")]
        links.append(ChainLink("T", applied(*map(self.symbols.operator, (middle, sides.before)))))
        traced = [(reason, _trace_of(x)) for reason, x in links]
        return chain(_trace_of(told.first), *traced, ("A,T", self._traces(value))), value

    def _traces(self, operator: Operator) -> Expression:
        formulas = ((c, self.symbols.operator(of_word(word))) for word, c in operator.items())
        return signed_sum([(c, _trace_of(x)) for c, x in formulas])

    # Hypotheses

    def _hypotheses(self) -> list[tuple[Relation, Sides]]:
        """Those that can be written as ⟨X, T Y⟩ = 0."""
        found = []
        for source in self.known:
            if isinstance(source, Relation) and source.operator == "==":
                with suppress(Unwritable, OutsideCalculus):
                    sides = Sides(self.levels, difference(source), abbreviate=False)
                    if not (sides.is_column or sides.symbols.inverses) and sides.chains:
                        found.append((source, sides))
        return found

    def _draw_on_hypotheses(
        self, relations: Iterable[OperatorRelation], as_adjoints: bool = False
    ) -> dict[str, Symbol]:
        """Show that each relation is 0, other than those of inverses, and give it a letter."""
        waiting = {
            x.name: operators.adjoint(x.operator) if as_adjoints else x.operator
            for x in relations
            if x.kind != "inverse"
        }
        names: dict[str, Symbol] = {}
        for source, sides in self._hypotheses() if waiting else ():
            parts = map(self.symbols.operator, (sides.before, sides.total, sides.after))
            zero, links = (
                self.symbols.operator(sides.normal_form),
                [("A", applied(*parts)), ("H", ZERO)],
            )
            chains = [chain(zero, *links)]
            before = len(names)
            for name, operator in list(waiting.items()):
                if (rules := rules_from(self.levels, sides.normal_form, operator)) is None:
                    continue
                letter = names[name] = Symbol(f"T{len(names) + 1}")
                formula = self.letters[letter.name] = self.symbols.operator(waiting.pop(name))
                if formula == zero:
                    chains[0] = chain(letter, ("", zero), *links)
                else:
                    chains.append(chain(letter, ("", formula), (rules or "H", ZERO)))
            if len(names) > before:
                self.blocks += [*self._since(source, sides), *chains]
        if waiting:
            raise Unwritable
        return names

    def _since(self, source: Relation, sides: Sides) -> list[Block]:
        match sides.chains, source.right == ZERO:
            case [Chain(first, (("D", Expression() as value),))], True if first == source.left:
                defined = Relation(self._said(source.left, value), "==", ZERO)
                return [Paragraph("Since ", defined, ", we have")]
        return [Paragraph("Since ", source, " and"), *sides.chains, Paragraph("we have")]


def _less(first: Expression, second: Expression) -> Expression:
    return add(first, multiply(number(Fraction(-1)), second))


def _larger_less_smaller(
    levels: LevelRange, claim: Relation
) -> tuple[Expression, list[MatrixSummand]]:
    """How to name it, and its terms. For an equality it is the left side less the right."""
    order = -1 if "<" in claim.operator else 1
    large, small = (claim.left, claim.right)[::order]
    if not _is_norm(small):
        names = (_LHS if summands(claim.left) else ZERO, _RHS if summands(claim.right) else ZERO)
        return _less(*names[::order]), difference(Relation(large, "==", small))
    assert isinstance(small, Call)
    (matrix,) = small.arguments
    rows = multiply(*map(index, FramedEvaluator(levels)(matrix).shape[0]))
    large = multiply(large, large, Call("eye", (rows,)))
    small = MatrixProduct((matrix, Attribute(matrix, "H")))
    return _less(large, small), difference(Relation(large, "==", small))


def _is_norm(node: Expression) -> bool:
    return isinstance(node, Call) and node.function == "norm"


def _undone(sides: Sides, relation: OperatorRelation) -> list[Expression]:
    """The two factors of P_V (TQ - 1) or of (QT - 1) P_W."""

    def projection(subspace: Complement, name: Expression) -> Expression:
        named = name in (sides.names.get(sides.left), sides.names.get(sides.right))
        return Call("proj_on", (name,)) if named else sides.formula(subspace.projection)

    for letter, matrix in sides.symbols.inverses.items():
        T, Q = sides.inverted_operator(letter), of_word((letter,))
        ends = (letter.target, matrix.left), (letter.source, matrix.right)
        for order, (subspace, name) in zip((1, -1), ends, strict=True):
            pair = (T, Q)[::order]
            gap = minus(product(sides.levels, *pair), IDENTITY)
            if relation.operator == product(sides.levels, *(subspace.projection, gap)[::order]):
                shown = _less(sides.product(*map(sides.formula, pair)), ONE)
                return [projection(subspace, name), shown][::order]
    raise Unwritable


def _root(sides: Sides, square: SquareStep) -> Expression:
    """The column whose Gram matrix the square is."""
    levels, middle = sides.levels, square.subspace.projection
    factor = reduced(levels, sides.before, square.factor, middle)
    outside = reduced(levels, product(levels, sides.before, factor), middle, IDENTITY)
    operator = map(sides.symbols.operator, (outside, operators.adjoint(factor)))
    return applied(*operator, sides.names[sides.left])


def _positivity(
    sides: Sides, claim: Relation, squares: list[SquareStep], goals: Goals
) -> Paragraph:
    told: list[object] = ["A Gram matrix is positive semidefinite"]
    if "=" not in claim.operator:
        ((goal, steps),) = goals
        found = (x for x in steps if isinstance(x, SquareStep))
        square = next(compress(squares, (x.is_definite(goal) for x in found)))
        told += [". That of ", _root(sides, square), " is definite"]
        if square.subspace.inner:
            told += [
                ", since the range of ",
                sides.symbols.operator(single("P", square.subspace.inner)),
                f" lacks the {_extreme(sides.left)} monomials of ",
                sides.names[sides.left],
                ", and so holds no nonzero combination of its entries",
            ]
    bound = " This is the bound on the norm." * any(map(_is_norm, (claim.left, claim.right)))
    return Paragraph(*told, "." + bound)


def _extreme(frame: Frame) -> str:
    return "trailing" if frame.conjugated else "leading"


def _is_about_kernels(levels: LevelRange, claim: Relation) -> bool:
    value = FramedEvaluator(levels)(claim.left)
    ends = [end for term in value.terms for end in (term.left, term.right)]
    return bool(ends) and all(isinstance(end, Evaluation) for end in ends)


def _kernel(value: Framed) -> Operator:
    if (operator := kernel_operator(value)) is None:
        raise Unwritable
    return operator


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


def _linear_terms(node: Expression) -> list[tuple[Fraction, Expression]]:
    match node:
        case Sum(terms):
            return [pair for term in terms for pair in _linear_terms(term)]
        case Product((Number(value), factor)):
            return [(Fraction(int(value.p), int(value.q)) * c, x) for c, x in _linear_terms(factor)]
    return [(Fraction(1), node)]


def _trace_of(value: object) -> Expression:
    assert isinstance(value, Expression)
    return ZERO if value == ZERO else Call("trace", (value,))


def _rotated(levels: LevelRange, word: operators.Word) -> Operator:
    """With the same trace: the last projection is brought to the front, if that absorbs one."""
    while len(word) > 1:
        (shorter,) = product(levels, of_word(word[-1:]), of_word(word[:-1]))
        if len(shorter) == len(word):
            break
        word = shorter
    return of_word(min(word[k:] + word[:k] for k in range(len(word))))
