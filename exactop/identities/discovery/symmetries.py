"""Relations among words, and their families under adjoint, conjugate, tilde and shift."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping
from itertools import product

from exactop.identities.discovery.words import Basis, MatrixFactor, MatrixWord, plainest

# It says that the sum of the words, each times its integer, is 0.
WordRelation = Mapping[MatrixWord, int]
FamilyKey = tuple[tuple[MatrixWord, int], ...]


def factors_of(relation: WordRelation) -> list[MatrixFactor]:
    return [factor for word in relation for factor in word]


def longest(relation: WordRelation) -> int:
    return max(map(len, relation))


def rows_of(relation: WordRelation) -> Basis:
    return next(word[0].rows for word in relation if word)


def columns_of(relation: WordRelation) -> Basis:
    return next(word[-1].columns for word in relation if word)


def mapped(
    relation: WordRelation, function: Callable[[MatrixFactor], MatrixFactor]
) -> WordRelation:
    return {tuple(map(function, word)): c for word, c in relation.items()}


def shifted(relation: WordRelation, dn: int, dm: int) -> WordRelation:
    return mapped(relation, lambda factor: factor.shifted(dn, dm))


def at_top_level(relation: WordRelation) -> WordRelation:
    """Shifted so that the highest indices are n and m."""
    factors = factors_of(relation)
    return shifted(relation, -max(x.dn for x in factors), -max(x.dm for x in factors))


def images(relation: WordRelation) -> Iterator[WordRelation]:
    """The relation itself, and the seven that adjoint, conjugate and tilde make of it."""
    for tilde, conjugated, adjoint in product((False, True), repeat=3):
        image = {
            tuple((x.twin if tilde else x).marked(adjoint, conjugated) for x in word)[
                :: -1 if adjoint else 1
            ]: c
            for word, c in relation.items()
        }
        # A relation among single matrices says that they are one, and would be left as X == X.
        yield image if longest(image) == 1 else mapped(image, plainest)


def family_key(relation: WordRelation) -> FamilyKey:
    """The same for two relations exactly when they are of one family, up to a sign."""
    return min(
        tuple(sorted((word, sign * c) for word, c in image.items()))
        for image in map(at_top_level, images(relation))
        for sign in (1, -1)
    )
