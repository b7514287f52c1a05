"""The terms of a claim, each followed from its definition to one operator between two columns."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from typing import NamedTuple

from exactop.expressions.tree import (
    ONE,
    ZERO,
    Call,
    Expression,
    Indexed,
    MatrixProduct,
    Relation,
    Sum,
    Symbol,
    multiply,
    walk,
)
from exactop.identities.language.names import split_tilde
from exactop.identities.proving import operators
from exactop.identities.proving.boxes import ORIGIN, BoxCorner, LevelRange, moved, opposite
from exactop.identities.proving.framed import NO_POWERS, Framed, FramedTerm
from exactop.identities.proving.frames import End, Evaluation, Frame
from exactop.identities.proving.meanings import FramedEvaluator
from exactop.identities.proving.operators import Inverse, Operator, combination, of_word, product
from exactop.identities.summands import MatrixSummand, number, product_of_matrices, summands
from exactop.identities.writing.symbols import (
    InvertedMatrix,
    OperatorSymbols,
    TooLongToWrite,
    Unwritable,
    applied,
    column,
    index,
    inner,
)
from exactop.printing.blocks import Chain, ChainLink

IDENTITY: Operator = of_word(())
_MOST_SUMMANDS, _MOST_FACTORS, _MOST_SPELLED_OUT = 8, 7, 2
# With more products than this, those of two factors take two steps in one.
_FEW_PRODUCTS = 3
_DEFINED_NAMES = ("Phi", "phi", "E", "A", "K", "K1", "Gamma", "Gamma1", "I", "I1", "u")


def reduced(levels: LevelRange, left: Operator, middle: Operator, right: Operator) -> Operator:
    """A shorter `middle` that has the same product with the projections `left` and `right`."""
    kept = []
    for word, c in middle.items():
        while word and product(levels, left, of_word(word[:1])) == left:
            word = word[1:]
        while word and product(levels, of_word(word[-1:]), right) == right:
            word = word[:-1]
        if product(levels, left, of_word(word), right):
            kept.append((c, of_word(word)))
    return combination(kept)


def chain(first: Expression, *links: tuple[str, Expression]) -> Chain:
    """Without the links that change nothing."""
    before = (first, *(value for _, value in links))
    return Chain(
        first, tuple(ChainLink(*x) for x, y in zip(links, before, strict=False) if x[1] != y)
    )


def difference(relation: Relation) -> list[MatrixSummand]:
    """The terms of the left side less the right."""
    negated = [x._replace(coefficient=-x.coefficient) for x in summands(relation.right)]
    return summands(relation.left) + negated


class _ShiftedProduct(NamedTuple):
    """The factors of a summand, shifted until each ends in the column that the next begins with."""

    summand: MatrixSummand
    terms: tuple[FramedTerm, ...]


@dataclass
class Sides:
    """A sum of products of inner products, all from the column `left` to the column `right`.

    If `right` is an evaluation, the products are columns of polynomials. With `abbreviate`, the
    two columns are called X and Y, and those between them V1, V2, and so on, if they are many.
    """

    levels: LevelRange
    summands: list[MatrixSummand]
    abbreviate: bool = True

    def __post_init__(self) -> None:
        if len(self.summands) > _MOST_SUMMANDS:
            raise TooLongToWrite
        rows = [self._row(summand) for summand in self.summands]
        ends = {(row.terms[0].left, row.terms[-1].right) for row in rows if row.terms}
        if len(ends) != 1:
            raise Unwritable
        ((left, right),) = ends
        frames = [end for row in rows for term in row.terms for end in (term.left, term.right)]
        if not all(isinstance(x, Frame) or x == right == Evaluation() for x in frames):
            raise Unwritable
        if not isinstance(left, Frame) or (left != right and not all(x.terms for x in rows)):
            raise Unwritable
        lows = [frame.box.low for frame in frames if isinstance(frame, Frame)]
        self.is_column = isinstance(right, Evaluation)
        corner = min(x for x, _ in lows), min(y for _, y in lows)
        by = ORIGIN if self.is_column else opposite(corner)
        self._rows = [
            _ShiftedProduct(x.summand, tuple(t.shifted(by) for t in x.terms)) for x in rows
        ]
        self.left, self.right = left.shifted(by), right.shifted(by)
        self.before, self.after = self._projection(self.left), self._projection(self.right)
        self.symbols = OperatorSymbols()
        inverted = {x: t for row in self._rows for t in row.terms if (x := self._inverse_in(t))}
        for k, (letter, term) in enumerate(inverted.items(), 1):
            middle = self.symbols.operator(self.inverted_operator(letter))
            name = Symbol(f"Q{k}" if len(inverted) > 1 else "Q")
            columns = self._column(term.right), self._column(term.left)
            self.symbols.inverses[letter] = InvertedMatrix(name, columns[0], middle, columns[1])

    def _row(self, summand: MatrixSummand) -> _ShiftedProduct:
        evaluator = FramedEvaluator(self.levels)
        if len(summand.factors) > _MOST_FACTORS:
            raise TooLongToWrite
        if not all(_is_covered(node) for factor in summand.factors for node in walk(factor)):
            raise Unwritable
        values: list[Framed] = []
        for factor in (y for x in summand.factors for y in self._parts_of(x)):
            value = evaluator(factor)
            # A unit vector picks an entry of the column beside it.
            picks = values and (value.waiting or values[-1].waiting)
            values.append(values.pop() @ value if picks else value)
        if summand.scalars:  # A power of z or w belongs to the column, which comes last.
            if not values:
                raise Unwritable
            values[-1] = evaluator(multiply(*summand.scalars)) * values[-1]
        terms: list[FramedTerm] = []
        for term in map(_only_term, values):
            if terms:
                term = term.shifted(_offset(term.left, terms[-1].right))
                if term.left != terms[-1].right:
                    raise Unwritable
            terms.append(term)
        if terms and isinstance(terms[-1].right, Evaluation):
            terms = [term.shifted(terms[-1].powers[0]) for term in terms]
        if any(term.powers != NO_POWERS for term in terms):
            raise Unwritable
        return _ShiftedProduct(summand, tuple(terms))

    def _parts_of(self, factor: Expression) -> list[Expression]:
        """The inverse of a product of square matrices is the product of their inverses."""
        match factor:
            case Call("inv", (MatrixProduct(parts),)):
                shapes = (FramedEvaluator(self.levels)(part).shape for part in parts)
                if len({size for shape in shapes for size in shape}) == 1:
                    return [Call("inv", (part,)) for part in reversed(parts)]
        return [factor]

    def _projection(self, end: End) -> Operator:
        return end.projection(self.levels) if isinstance(end, Frame) else IDENTITY

    @cached_property
    def names(self) -> dict[End, Symbol]:
        if not self.abbreviate:
            return {}
        ends = dict.fromkeys(x for x in (self.left, self.right) if isinstance(x, Frame))
        names: dict[End, Symbol] = dict(zip(ends, map(Symbol, "XY"), strict=False))
        starts = (term.left for row in self._rows for term in row.terms)
        others = dict.fromkeys(x for x in starts if x not in ends)
        if len(others) > _MOST_SPELLED_OUT:
            names |= {x: Symbol(f"V{k}") for k, x in enumerate(others, 1)}
        return names

    def _column(self, end: End) -> Expression:
        return self.names.get(end) or column(end)

    def product(self, *factors: Expression) -> Expression:
        """Of operators, in the order that `around` takes."""
        return applied(*(reversed(factors) if self.is_column else factors))

    def around(self, operator: Expression = ONE) -> Expression:
        """⟨X, operator Y⟩. For a column, that is the adjoint applied to X."""
        if operator == ZERO:
            return ZERO
        if self.is_column:
            return applied(operator, self._column(self.left))
        return inner(self._column(self.left), applied(operator, self._column(self.right)))

    def formula(self, operator: Operator) -> Expression:
        """The operator as `around` takes it."""
        return self.symbols.operator(operators.adjoint(operator) if self.is_column else operator)

    def value(self, operator: Operator) -> Expression:
        sign = -1 if operator and max(operator.values()) < 0 else 1
        positive = self.around(self.formula(combination([(sign, operator)])))
        return multiply(number(Fraction(sign)), positive)

    @cached_property
    def _followed(self) -> list[tuple[Chain, Operator]]:
        return [self._follow(row) for row in self._rows]

    @property
    def chains(self) -> list[Chain]:
        """One for each product, after those for the sums and products that are inverted."""
        factors = (y for term in self.summands for x in term.factors for y in self._parts_of(x))
        calls = (x for factor in factors for x in walk(factor) if isinstance(x, Call))
        inverted = (call.arguments[0] for call in calls if call.function == "inv")
        found = [x for matrix in inverted for x in self._of_inverted(matrix)]
        return [x for x in dict.fromkeys(found + [x for x, _ in self._followed]) if x.links]

    def _of_inverted(self, matrix: Expression) -> list[Chain]:
        terms = summands(matrix)
        if len(terms) == len(terms[0].factors) == 1:
            return []
        sides = Sides(self.levels, terms, abbreviate=False)
        if sides.symbols.inverses:
            raise Unwritable
        sides.names = self.names
        return sides.chains + [chain(matrix, ("", sides.value(sides.total)))] * (len(terms) > 1)

    @property
    def total(self) -> Operator:
        """The operator between the two columns in the whole sum."""
        pairs = zip(self.summands, self._followed, strict=True)
        return combination((summand.coefficient, middle) for summand, (_, middle) in pairs)

    @property
    def normal_form(self) -> Operator:
        return product(self.levels, self.before, self.total, self.after)

    def _follow(self, row: _ShiftedProduct) -> tuple[Chain, Operator]:
        if not row.terms:
            size = Call("eye", (index(self.left.length),))
            return chain(size, ("D", self.around())), IDENTITY
        inverses = list(map(self._inverse_in, row.terms))
        shown = [self._defined(*pair) for pair in zip(row.terms, inverses, strict=True)]
        between = list(self._between(row.terms, inverses))
        middle = reduced(
            self.levels, self.before, product(self.levels, IDENTITY, *between), self.after
        )
        if len(row.terms) == 1 and self.is_column:  # It is X, by the definition of X.
            return Chain(shown[0]), middle
        start = multiply(*row.summand.scalars, product_of_matrices(*row.summand.factors))
        projected = self.around(self.product(*map(self.formula, between)))
        links = [("P,I" if any(inverses) else "P", projected), ("A", self.value(middle))]
        if len(self._rows) > _FEW_PRODUCTS and len(row.terms) == 2 and not any(inverses):
            links = [("P,A", self.value(middle))]
        return chain(start, ("D", product_of_matrices(*shown)), *links), middle

    def _inverse_in(self, term: FramedTerm) -> Inverse | None:
        """None for a plain inner product of two columns. Only that and an inverse are written."""
        left, right = self._projection(term.left), self._projection(term.right)
        if term.operator == product(self.levels, left, right):
            return None
        match list(term.operator.items()):
            case [((Inverse() as letter,), 1)]:
                return letter
        raise Unwritable

    def inverted_operator(self, letter: Inverse) -> Operator:
        """The T of the matrix ⟨V, T W⟩ that the letter belongs to."""
        ends = letter.target.projection, letter.source.projection
        if dict(letter.of) == product(self.levels, *ends):
            return IDENTITY
        return reduced(self.levels, ends[0], dict(letter.of), ends[1])

    def _defined(self, term: FramedTerm, inverse: Inverse | None) -> Expression:
        if isinstance(term.right, Evaluation):
            return self._column(term.left)
        if inverse is None:
            return inner(self._column(term.left), self._column(term.right))
        _, left, middle, right = self.symbols.inverses[inverse]
        return Call("inv", (inner(left, applied(middle, right)),))

    def _between(
        self, terms: tuple[FramedTerm, ...], inverses: list[Inverse | None]
    ) -> Iterator[Operator]:
        """Each inner column gives its projection, unless a Q beside it absorbs that."""
        for k, (term, inverse) in enumerate(zip(terms, inverses, strict=True)):
            if inverse is not None:
                yield of_word((inverse,))
            elif k and inverses[k - 1] is None:
                yield self._projection(term.left)


def _is_covered(node: Expression) -> bool:
    """Whether the rule "Definitions" of the preliminaries speaks of it."""
    match node:
        case Indexed(name):
            return split_tilde(name)[0] in _DEFINED_NAMES
        case Call("ip", columns):
            return not any(isinstance(x, Sum | MatrixProduct) for x in columns)
        case Call("e", (place, _)):
            return place == ONE
        case Call(function):
            return function in ("inv", "rev", "conjugate", "eye")
    return True


def _only_term(value: Framed) -> FramedTerm:
    if value.waiting or len(value.terms) != 1:
        raise Unwritable
    return value.terms[0]


def _offset(start: End, end: End) -> BoxCorner:
    if not (isinstance(start, Frame) and isinstance(end, Frame)):
        raise Unwritable
    return moved(end.corner, opposite(start.corner))
