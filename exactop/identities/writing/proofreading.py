"""Each equals sign of a written proof is checked, by reading the printed formulas back.

They are read by what the printed notation says that they mean. Two neighbours in a chain must have
the same normal form. Only where the sign cites a hypothesis or an inverse may a factor be dropped,
and that factor must be one which the hypothesis or the inverse makes 0.
"""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from fractions import Fraction
from itertools import combinations

from exactop.expressions.tree import (
    ZERO,
    Attribute,
    Call,
    Expression,
    Indexed,
    MatrixProduct,
    Number,
    Product,
    Sum,
    Symbol,
    substituted,
    walk,
)
from exactop.identities.proving import operators
from exactop.identities.proving.boxes import ORIGIN, Box, BoxUnion, LevelRange
from exactop.identities.proving.framed import NO_POWERS, SCALAR, Framed, FramedTerm
from exactop.identities.proving.frames import Evaluation, Frame
from exactop.identities.proving.meanings import FramedEvaluator
from exactop.identities.proving.operators import (
    Inverse,
    Operator,
    combination,
    minus,
    of_word,
    product,
    single,
)
from exactop.identities.proving.paper_objects import paper_object
from exactop.identities.proving.traces import traces_agree
from exactop.identities.writing.consequences import rules_from
from exactop.identities.writing.symbols import InvertedMatrix, Unwritable
from exactop.printing.blocks import Chain


class FailedProofreading(Unwritable):
    why = "The written form of this proof did not pass its check, and is left out"


def proofread(
    levels: LevelRange,
    chains: Iterable[Chain],
    letters: Mapping[str, Expression],
    inverses: Iterable[InvertedMatrix],
    vanishing: Sequence[Expression],
) -> None:
    """`letters` are abbreviations, and `vanishing` are the matrices that are known to be 0."""
    plain = _PrintedEvaluator(levels)
    zeros: list[Operator] = []
    for name, *matrix in inverses:
        letter = plain.inverse_of(*(substituted(x, letters) for x in matrix))
        plain = replace(plain, inverses={**plain.inverses, name: letter})
        Q, of = of_word((letter,)), dict(letter.of)
        zeros.append(minus(product(levels, Q, of), letter.source.projection))
        zeros.append(minus(product(levels, of, Q), letter.target.projection))
    zeros += [terms[0].operator for x in vanishing if len(terms := plain(x).settled()) == 1]
    dropping = replace(plain, zeros=tuple(zeros))
    for chain in chains:
        before = chain.first
        for reason, after in chain.links:
            assert isinstance(before, Expression) and isinstance(after, Expression)
            sides = substituted(before, letters), substituted(after, letters)
            may_drop = not set(reason).isdisjoint("HISJ")
            if not (plain.agree(*sides) or (may_drop and dropping.agree(*sides))):
                raise FailedProofreading
            before = after


def kernel_operator(value: Framed) -> Operator | None:
    """The operator whose kernel, in (z,w) and the conjugate of (z1,w1), this scalar is."""
    if value.waiting or value.shape != SCALAR:
        return None
    turned = value.with_parts(x if x.left == Evaluation(1) else x.H.conj() for x in value.terms)
    bare = NO_POWERS, Evaluation(1), Evaluation()
    if any((term.powers, term.left, term.right) != bare for term in turned.terms):
        return None
    return combination((1, term.operator) for term in turned.terms)


@dataclass(frozen=True)
class _PrintedEvaluator(FramedEvaluator):
    """It also knows projections, kernels and each Q. A factor that `zeros` make 0 counts as 0."""

    inverses: Mapping[Expression, Inverse] = field(default_factory=dict)
    zeros: tuple[Operator, ...] = ()

    def count(self) -> None:
        """The writer has bounded the length already."""

    def agree(self, left: Expression, right: Expression) -> bool:
        nodes = (*walk(left), *walk(right))
        if any(isinstance(x, Call) and x.function == "trace" for x in nodes):
            return traces_agree(self, left, right)
        if self._is_operator(left):
            return self._operator(left) == self._operator(right)
        gap = self(left) if right == ZERO else self(left) - self(right)
        return not gap.settled() or kernel_operator(gap) == {}

    def inverse_of(self, left: Expression, middle: Expression, right: Expression) -> Inverse:
        target, source = (self._frame(x).span(self.levels) for x in (left, right))
        of = product(self.levels, target.projection, self._operator(middle), source.projection)
        return Inverse.between(source, target, of)

    def other(self, node: Expression) -> Framed:
        match node:
            case MatrixProduct((*factors, column)) if all(map(self._is_operator, factors)):
                acting = operators.adjoint(self._operator(MatrixProduct(tuple(factors))))
                value = self(column)
                terms = (x.shifted(x.powers[0]) for x in value.terms)
                return value.with_parts(
                    x._replace(operator=product(self.levels, x.operator, acting)) for x in terms
                )
            case Indexed("Phi" | "Phit" as name, (n, m)):  # It may be empty.
                level = self.index(n), self.index(m)
                if found := paper_object(self.levels, "Phi", level, name == "Phit"):
                    return found
            case Indexed("kernel") | Call("kernel" | "join"):
                operator = single("P", self._region(node))
                term = FramedTerm(NO_POWERS, Evaluation(1), operator, Evaluation())
                return Framed(self.levels, SCALAR).with_parts([term])
        return super().other(node)

    def __call__(self, node: Expression) -> Framed:
        if not self._is_operator(node) or isinstance(node, Number):
            return super().__call__(node)
        # A bare operator stands only in a trace, which reads nothing of the frames.
        frame, operator = Frame.orthonormal(ORIGIN, 1), operators.adjoint(self._operator(node))
        return Framed(self.levels, SCALAR, (FramedTerm(NO_POWERS, frame, operator, frame),))

    def _is_operator(self, node: Expression) -> bool:
        match node:
            case Number() | Indexed("proj") | Call("proj" | "proj_on"):
                return True
            case Sum(parts) | Product(parts) | MatrixProduct(parts) | Call("join", parts):
                return all(map(self._is_operator, parts))
            case Attribute(value, "H"):
                return value in self.inverses
        return isinstance(node, Symbol) and node in self.inverses

    def _operator(self, node: Expression) -> Operator:
        match node:
            case Number(value):
                return combination([(Fraction(int(value.p), int(value.q)), of_word(()))])
            case Sum(terms):
                total = combination((1, self._operator(term)) for term in terms)
                return {} if self._vanishes(total) else total
            case Product(factors) | MatrixProduct(factors):
                values = list(map(self._operator, factors))
                runs = combinations(range(len(values) + 1), 2) if self.zeros else ()
                if any(self._vanishes(product(self.levels, *values[i:j])) for i, j in runs):
                    return {}
                return product(self.levels, *values)
            case Attribute(value, "H"):
                return operators.adjoint(self._operator(value))
            case Symbol():
                return of_word((self.inverses[node],))
            case Call("proj_on", (column,)):
                return self._frame(column).projection(self.levels)
        return single("P", self._region(node))

    def _vanishes(self, operator: Operator) -> bool:
        return any(rules_from(self.levels, zero, operator) is not None for zero in self.zeros)

    def _region(self, node: Expression) -> BoxUnion:
        match node:
            case Call("join", (first, second)):
                return self.levels.union(self._region(first) + self._region(second))
            case Indexed(_, corners) | Call(_, corners):
                a, b, n, m = map(self.index, (ZERO, ZERO, *corners)[-4:])
                return self.levels.union([Box((a, b), (n, m))])
        raise FailedProofreading

    def _frame(self, column: Expression) -> Frame:
        match [term.shifted(term.powers[0]) for term in self(column).terms]:
            case [FramedTerm(left=Frame() as frame)]:
                return frame
        raise FailedProofreading
