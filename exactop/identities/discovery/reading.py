"""From the typed language to sums of words."""

from __future__ import annotations

from collections import Counter
from functools import reduce

from exactop.errors import InputError
from exactop.expressions.tree import (
    Attribute,
    Call,
    Expression,
    Indexed,
    MatrixProduct,
    Number,
    Product,
    Relation,
    Sum,
)
from exactop.identities.discovery.symmetries import WordRelation
from exactop.identities.discovery.words import MATRICES, MatrixFactor
from exactop.identities.language.indices import level_of
from exactop.identities.language.names import split_tilde

# Each factor has the exponent 1 or -1.
_SignedWord = tuple[tuple[MatrixFactor, int], ...]
_SignedTerms = list[tuple[int, _SignedWord]]


class NotWords(Exception):
    """An expression is not made of the coefficient matrices at the levels (n + a, m + b)."""


def read_factor(node: Expression) -> MatrixFactor:
    match _terms(node):
        case [(1, ((factor, 1),))]:
            return factor
    raise NotWords


def read_relation(claim: Expression) -> WordRelation:
    """An inverse at either end of a term is multiplied out, as (3.46) needs."""
    if not (isinstance(claim, Relation) and claim.operator == "=="):
        raise NotWords
    terms = _terms(claim.left) + [(-c, word) for c, word in _terms(claim.right)]
    for end in (0, -1):
        if inverted := [word[end][0] for _, word in terms if word and word[end][1] < 0]:
            matrix: _SignedTerms = [(1, ((inverted[0], 1),))]
            terms = _product(terms, matrix) if end else _product(matrix, terms)
    total = Counter[tuple[MatrixFactor, ...]]()
    for c, word in terms:
        if any(exponent < 0 for _, exponent in word):
            raise NotWords
        total[tuple(factor for factor, _ in word)] += c
    if not any(relation := {word: c for word, c in total.items() if c}):
        raise NotWords
    return relation


def _terms(node: Expression) -> _SignedTerms:
    match node:
        case Indexed(name) if split_tilde(name)[0] in MATRICES:
            return [(1, ((MatrixFactor(name, *_offsets(node)), 1),))]
        case Number(value) if value.q == 1:
            return [(int(value.p), ())]
        case Call("eye"):
            return [(1, ())]
        case Sum(terms):
            return [term for part in terms for term in _terms(part)]
        case MatrixProduct(factors) | Product((Number(), _) as factors):
            return reduce(_product, map(_terms, factors))
        case Attribute(value, name):
            return _marked(_terms(value), adjoint=True, conjugated=name == "T")
        case Call("conjugate", (value,)):
            return _marked(_terms(value), adjoint=False, conjugated=True)
        case Call("inv", (value,)):
            return [(1, ((read_factor(value), -1),))]
    raise NotWords


def _offsets(node: Indexed) -> tuple[int, int]:
    try:
        levels = {(n, m): level_of(node, {"n": n, "m": m}) for n in range(3) for m in range(3)}
    except InputError:
        raise NotWords from None
    if len({(a - n, b - m) for (n, m), (a, b) in levels.items()}) > 1:
        raise NotWords
    return levels[0, 0]


def _marked(terms: _SignedTerms, adjoint: bool, conjugated: bool) -> _SignedTerms:
    return [
        (c, tuple((x.marked(adjoint, conjugated), k) for x, k in word[:: -1 if adjoint else 1]))
        for c, word in terms
    ]


def _product(first: _SignedTerms, second: _SignedTerms) -> _SignedTerms:
    return [(a * b, _joined(u, v)) for a, u in first for b, v in second]


def _joined(first: _SignedWord, second: _SignedWord) -> _SignedWord:
    if first and second and first[-1] == (second[0][0], -second[0][1]):
        return _joined(first[:-1], second[1:])
    return first + second
