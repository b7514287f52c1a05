"""Which member of a family is shown, and how it is written."""

from __future__ import annotations

from collections.abc import Iterable

from flint import fmpq

from exactop.expressions.tree import (
    Call,
    Expression,
    MatrixProduct,
    Number,
    Relation,
    add,
    multiply,
)
from exactop.identities.discovery.symmetries import (
    WordRelation,
    at_top_level,
    factors_of,
    images,
    longest,
    mapped,
    rows_of,
    shifted,
)
from exactop.identities.discovery.words import MatrixFactor, MatrixWord, index, plainest


def plainest_member(relation: WordRelation) -> WordRelation:
    return min(map(at_top_level, images(relation)), key=_clutter)


def member_about(relation: WordRelation, matrix: MatrixFactor) -> WordRelation | None:
    """The plainest member that has this very matrix, with the others as low as can be."""
    usual = plainest(matrix)

    def by_its_name(factor: MatrixFactor) -> MatrixFactor:
        if factor.name != usual.name or longest(relation) == 1:
            return factor
        return factor._replace(name=matrix.name).marked(usual.adjoint, usual.conjugated)

    members = [
        shifted(image, matrix.dn - factor.dn, matrix.dm - factor.dm)
        for image in (mapped(x, by_its_name) for x in images(relation))
        for factor in factors_of(image)
        if factor.unshifted == matrix.unshifted
    ]
    return min(members, key=lambda x: (_height(factors_of(x)), _clutter(x)), default=None)


def _clutter(relation: WordRelation) -> tuple[int, ...]:
    factors = factors_of(relation)
    return (
        sum(x.tilde for x in factors),
        sum(x.adjoint or x.conjugated for x in factors),
        sum(x.conjugated for x in factors),
    )


def _height(factors: Iterable[MatrixFactor]) -> int:
    return max(factor.dn + factor.dm for factor in factors)


def equation_of(relation: WordRelation, about: MatrixFactor | None = None) -> Relation:
    """The terms of each sign on one side, so that a minus is written only if a side would be 0."""

    def weight(word: MatrixWord) -> tuple[object, ...]:
        marks = sum(x.adjoint or x.conjugated for x in word)
        return (about in word, len(word), _height(word), -marks) if word else ()

    words = sorted(relation, key=weight, reverse=True)
    sign = 1 if relation[words[0]] > 0 else -1
    left = [word for word in words if sign * relation[word] > 0]
    left = left[:1] if left == words else left

    def term(word: MatrixWord, side: int) -> Expression:
        return multiply(Number(fmpq(side * sign * relation[word])), _product(word, relation))

    right = (term(word, -1) for word in words if word not in left)
    return Relation(add(*(term(word, 1) for word in left)), "==", add(*right))


def _product(word: MatrixWord, relation: WordRelation) -> Expression:
    if not word:
        rows = rows_of(relation)
        return Call("eye", (index("n", rows.dn + 1) if rows.tilde else index("m", rows.dm + 1),))
    factors = tuple(factor.expression() for factor in word)
    return MatrixProduct(factors) if len(factors) > 1 else factors[0]
