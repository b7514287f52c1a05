"""The shortest relations from which all those among products of up to three matrices follow.

Conjugate, tilde and shift take any basis to Φ[n,m], so only the words that start there are needed.
Words that also end in the same frame are compared by their normal forms, and a linear dependency
among those is a relation. Nothing here is trusted: `discover` has each relation proved.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cache
from itertools import combinations, count
from math import gcd

from flint import fmpq, fmpq_mat, fmpz_mat

from exactop.identities.discovery.paper_relations import stated_in_paper
from exactop.identities.discovery.symmetries import (
    WordRelation,
    columns_of,
    factors_of,
    family_key,
    images,
    longest,
    rows_of,
    shifted,
)
from exactop.identities.discovery.words import (
    Basis,
    MatrixWord,
    factors_from,
    plainest,
    value_of,
)
from exactop.identities.proving.frames import End, Frame
from exactop.identities.proving.operators import Operator
from exactop.runtime import progress

LONGEST = 3
START = Basis(tilde=False, conjugated=False, dn=0, dm=0)


@dataclass
class ComparableWords:
    """Words between the same two frames, and the relations among them that are `known` so far."""

    operators: dict[MatrixWord, Operator] = field(default_factory=dict)
    known: list[WordRelation] = field(default_factory=list)

    def values(self, words: Iterable[MatrixWord]) -> fmpz_mat:
        """A column for each word."""
        operators = [self.operators[word] for word in words]
        terms = dict.fromkeys(term for operator in operators for term in operator)
        return fmpz_mat([[int(x.get(term, 0)) for x in operators] for term in terms])

    def _rank(self, relations: Sequence[WordRelation]) -> int:
        return int(fmpz_mat([[x.get(w, 0) for w in self.operators] for x in relations]).rank())

    def is_new(self, relation: WordRelation) -> bool:
        return self._rank([*self.known, relation]) > self._rank(self.known)

    def is_complete(self) -> bool:
        """Whether every dependency is a sum of known ones."""
        rank: int = self.values(self.operators).rank()
        return rank + self._rank(self.known) == len(self.operators)

    def dependencies(self, terms: int) -> Iterator[WordRelation]:
        """Those of this many terms, none of which can be left out."""
        words = list(self.operators)
        echelon, rank = fmpq_mat(self.values(words)).rref()
        columns = {word: [echelon[i, j] for i in range(rank)] for j, word in enumerate(words)}
        for chosen in _dependent_sets(columns, terms):
            kernel, _ = self.values(chosen).nullspace()
            coefficients = [int(kernel[k, 0]) for k in range(terms)]
            if all(coefficients):
                common = gcd(*coefficients)
                yield {word: c // common for word, c in zip(chosen, coefficients, strict=True)}


def _dependent_sets(
    vectors: Mapping[MatrixWord, list[fmpq]], size: int
) -> Iterator[tuple[MatrixWord, ...]]:
    """Eliminate one vector after another, until two of the later ones are parallel."""
    scaled = []
    for word, vector in vectors.items():
        if (pivot := next((k for k, x in enumerate(vector) if x), None)) is not None:
            scaled.append((word, pivot, [x / vector[pivot] for x in vector]))
    if size == 2:
        yield from ((a[0], b[0]) for a, b in combinations(scaled, 2) if a[1:] == b[1:])
        return
    for k, (word, pivot, first) in enumerate(scaled):
        later = {
            other: [x - vector[pivot] * y for x, y in zip(vector, first, strict=True)]
            for other, _, vector in scaled[k + 1 :]
        }
        yield from ((word, *rest) for rest in _dependent_sets(later, size - 1))


@cache
def shortest_relations() -> tuple[WordRelation, ...]:
    """One of each family. None is a sum of multiples of earlier families, within three factors."""
    synonyms: list[WordRelation] = [
        {(x,): 1, (plainest(x),): -1} for x in factors_from(START) if x != plainest(x)
    ]
    among_products: list[WordRelation] = []
    for length in range(2, LONGEST + 1):
        among_products += _new_relations(length, among_products)
    return (*{family_key(x): x for x in synonyms}.values(), *among_products)


def _new_relations(length: int, shorter: Sequence[WordRelation]) -> list[WordRelation]:
    groups: dict[End, ComparableWords] = defaultdict(ComparableWords)
    group_of: dict[MatrixWord, ComparableWords] = {}
    words = [word for k in range(length + 1) for word in words_from(START, k)]
    for word in progress.track(words, f"Products of up to {length} matrices"):
        end, operator = _end_and_operator(word)
        group_of[word] = groups[end]
        group_of[word].operators[word] = operator

    def group(relation: WordRelation) -> ComparableWords:
        return group_of[next(iter(relation))]

    def learn(relation: WordRelation) -> None:
        for multiple in multiples(relation, length):
            group(multiple).known.append(multiple)

    for relation in shorter:
        learn(relation)
    found: list[WordRelation] = []
    for terms in count(2):
        if not (incomplete := [x for x in groups.values() if not x.is_complete()]):
            break
        tracked = progress.track(incomplete, f"Relations of {terms} terms")
        for relation in sorted((r for x in tracked for r in x.dependencies(terms)), key=_cost):
            if group(relation).is_new(relation):
                found.append(relation)
                learn(relation)
    return found


def _cost(relation: WordRelation) -> tuple[int, bool]:
    return len(factors_of(relation)), not stated_in_paper(relation)


@cache
def words_from(rows: Basis, length: int) -> tuple[MatrixWord, ...]:
    """The products that start in this basis, with each factor written in its plainest way."""
    if length == 0:
        return ((),)
    return tuple(
        (factor, *rest)
        for factor in factors_from(rows)
        if factor == plainest(factor)
        for rest in words_from(factor.columns, length - 1)
    )


def _end_and_operator(word: MatrixWord) -> tuple[End, Operator]:
    value = value_of(word or words_from(START, 1)[0])
    (term,) = value.terms
    assert isinstance(term.left, Frame)
    return (term.right, term.operator) if word else (term.left, term.left.projection(value.levels))


def multiples(relation: WordRelation, length: int) -> Iterator[WordRelation]:
    """Each word·member·word that starts at Φ[n,m], for the members of the relation's family."""
    room, members = length - longest(relation), list(images(relation))
    for before in (word for k in range(room + 1) for word in words_from(START, k)):
        rows = before[-1].columns if before else START
        for image in members:
            own = rows_of(image)
            if (own.tilde, own.conjugated) == (rows.tilde, rows.conjugated):
                member = shifted(image, rows.dn - own.dn, rows.dm - own.dm)
                for k in range(room - len(before) + 1):
                    for after in words_from(columns_of(member), k):
                        yield {before + word + after: c for word, c in member.items()}
