"""Whether a relation holds for one functional, and where it fails if not."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import dataclass

from flint import fmpq

from exactop.errors import InputError, UndecidedError
from exactop.expressions.tree import Call, Expression, Number, Relation, Symbol
from exactop.identities.language import norms, values
from exactop.identities.language.evaluation import IdentityEvaluator
from exactop.identities.language.failures import at_node
from exactop.identities.language.functions import PREDICATES
from exactop.identities.language.indices import (
    Scope,
    is_empty_product,
    is_shapeless_zero,
    scopes_of,
)
from exactop.identities.language.values import Value
from exactop.linalg.inertia import classify
from exactop.linalg.matrix import Matrix
from exactop.polynomials.laurent import Polynomial
from exactop.printing.blocks import Block, Equation, MathSentence, Paragraph
from exactop.printing.formula_text import text
from exactop.results import Known, Result
from exactop.scalars.scalar import Scalar


@dataclass(frozen=True, repr=False)
class Difference(Result):
    """Where a relation fails.

    For an equality, `left` and `right` are the two values of one entry (counted from 0), or of the
    coefficient of `monomial` in it. For an inequality they are the values of x X x† for a row x.
    """

    relation: Expression
    indices: Scope
    left: Scalar | None = None
    right: Scalar | None = None
    entry: tuple[int, int] | None = None
    monomial: Expression | None = None
    vector: Matrix | None = None
    is_scalar: bool = False
    is_unordered: bool = False

    def facts(self) -> dict[str, object]:
        facts = {
            "relation": text(self.relation),
            "indices": dict(self.indices),
            "entry": self.entry,
            "monomial": self.monomial,
            "vector": self.vector,
            "left": self.left,
            "right": self.right,
        }
        return {key: value for key, value in facts.items() if value is not None}

    def _place(self) -> MathSentence:
        told = [
            MathSentence.of(f"{name} = {k}", Relation(Symbol(name), "==", Number(fmpq(k))))
            for name, k in self.indices.items()
        ]
        parts = [part for index in told for part in (", ", index)][1:]
        return MathSentence.of("With " + "".join(parts), "With ", *parts)

    def blocks(self) -> list[Block]:
        place = self._place()
        if self.left is None:
            why = ", since a side is not Hermitian" * self.is_unordered
            return [Paragraph(place, f", this is false{why}: ", self.relation, ".")]
        lead: list[Block]
        if self.is_scalar and self.monomial:
            lead = [
                Paragraph(place, ", the sides differ in the coefficient of ", self.monomial, ":")
            ]
        elif self.is_scalar or (self.entry is None and self.vector is None):
            lead = [Paragraph(place, ", the sides are:")]
        elif self.entry is None:
            where = ", the quadratic forms of the sides are out of order at the row x:"
            lead = [Paragraph(place, where), Equation("x", self.vector)]
        else:
            row, column = (k + 1 for k in self.entry)
            term = (", in the coefficient of ", self.monomial) if self.monomial else ()
            where = f", the sides differ in row {row}, column {column}"
            lead = [Paragraph(place, where, *term, ":")]
        return [*lead, Equation("left", self.left), Equation("right", self.right)]


@dataclass(frozen=True)
class Finding:
    """`compared` counts the entries, so it is 0 where a statement holds for want of any.

    It is `unproved` if no entry differs, but some are only balls that overlap.
    """

    difference: Difference | None = None
    compared: int = 0
    unproved: bool = False


def decide(evaluator: IdentityEvaluator, relations: Iterable[Expression], scope: Scope) -> Finding:
    """Stop at the first relation that fails. UndecidedError if a sign cannot be found."""
    compared, unproved = 0, False
    for relation, indices in spelled_out(relations, scope):
        with at_node(relation):
            finding = _decide_one(evaluator, relation, indices)
        if finding.difference is not None:
            return finding
        compared, unproved = compared + finding.compared, unproved or finding.unproved
    return Finding(None, compared, unproved)


def spelled_out(
    relations: Iterable[Expression], scope: Scope
) -> Iterator[tuple[Expression, Scope]]:
    for relation in relations:
        if isinstance(relation, Call) and relation.function == "all":
            with at_node(relation):
                scopes = scopes_of(relation, scope)
            for inner in scopes:
                yield from spelled_out(relation.arguments[:1], inner)
        else:
            yield relation, scope


def _decide_one(evaluator: IdentityEvaluator, relation: Expression, scope: Scope) -> Finding:
    match relation:
        case Call(name) if name in PREDICATES:
            holds = evaluator.is_true(relation, scope)
            return Finding(None if holds else Difference(relation, scope), 1)
        case Relation() if finding := _norm_finding(evaluator, relation, scope):
            return finding
        case Relation():
            left, right = sides(evaluator, relation, scope)
            compared = left.shape[0] * left.shape[1]
            if relation.operator != "==":
                return Finding(_inequality(relation, scope, left, right), compared)
            exact = evaluator.functional.known is not Known.CERTIFIED
            difference = _equality(relation, scope, left, right, exact)
            return Finding(difference, compared, unproved=bool(compared) and not exact)
    evaluator.value(relation, scope)
    raise InputError("this is a value; an identity needs two sides, joined by ==, <, <=, > or >=")


def _norm_and_bound(relation: Relation) -> tuple[Expression, Expression, int] | None:
    """If one side alone is a norm: its argument, the other side, and 1 if it is the left one."""
    match relation.left, relation.right:
        case Call("norm", (_,)), Call("norm"):
            return None
        case Call("norm", (matrix,)), bound:
            return matrix, bound, 1
        case bound, Call("norm", (matrix,)):
            return matrix, bound, -1
    return None


def _norm_finding(evaluator: IdentityEvaluator, relation: Relation, scope: Scope) -> Finding | None:
    """Compare a norm with a real number without finding the norm, unless it is to be shown."""
    if (parts := _norm_and_bound(relation)) is None:
        return None
    matrix, bound = (values.constant(evaluator.value(part, scope)) for part in parts[:2])
    if bound.shape != (1, 1) or not values.may_be_hermitian(bound):
        return None
    sign = parts[2] * norms.compare_norm(matrix, bound[0, 0].real)
    if "<=>"[sign + 1] in relation.operator:
        return Finding(None, 1)
    try:
        left, right = (norms.norm(matrix), bound[0, 0])[:: parts[2]]
    except UndecidedError:
        return Finding(Difference(relation, scope), 1)
    return Finding(Difference(relation, scope, left, right), 1)


def sides(evaluator: IdentityEvaluator, relation: Relation, scope: Scope) -> tuple[Value, Value]:
    left, right = evaluator.value(relation.left, scope), evaluator.value(relation.right, scope)
    if is_shapeless_zero(relation.right, scope):
        return left, Matrix.zeros(*left.shape)
    if is_shapeless_zero(relation.left, scope):
        return Matrix.zeros(*right.shape), right
    if is_empty_product(relation.right, scope):
        right = values.identity_like(left)
    elif is_empty_product(relation.left, scope):
        left = values.identity_like(right)
    if left.shape != right.shape:
        raise InputError(
            f"the shapes do not fit: the left side is {values.size(left)} "
            f"and the right side is {values.size(right)}"
        )
    return left, right


def _equality(
    relation: Relation, scope: Scope, left: Value, right: Value, exact: bool
) -> Difference | None:
    gap = left - right
    if exact and gap.is_zero():
        return None
    places = (
        (exponents, divmod(k, left.shape[1]))
        for exponents, coefficient in Polynomial.of(gap).terms().items()
        for k, entry in enumerate(coefficient.entries())
        if not entry.may_be_zero()
    )
    if (place := next(places, None)) is None:
        return None
    exponents, (i, j) = place
    first, second = (Polynomial.of(side).coefficient(*exponents)[i, j] for side in (left, right))
    monomial = None if isinstance(gap, Matrix) else values.monomial_expression(exponents)
    return Difference(
        relation, scope, first, second, (i, j), monomial, is_scalar=gap.shape == (1, 1)
    )


def _inequality(relation: Relation, scope: Scope, left: Value, right: Value) -> Difference | None:
    first, second = values.constant(left), values.constant(right)
    if first.shape[0] != first.shape[1]:
        raise InputError(f"only square matrices are ordered, and these are {values.size(first)}")
    if not (values.may_be_hermitian(first) and values.may_be_hermitian(second)):
        return Difference(relation, scope, is_unordered=True)
    inertia = classify(first - second if ">" in relation.operator else second - first)
    row = inertia.negative if "=" in relation.operator else inertia.witness
    if row is None:
        return None
    on_left, on_right = ((row @ side @ row.H)[0, 0] for side in (first, second))
    return Difference(
        relation, scope, on_left, on_right, vector=row, is_scalar=row == Matrix.identity(1)
    )
