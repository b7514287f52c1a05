"""Polynomials in projections, and absorption, the one rule that is applied without mention.

Operators act on the Laurent polynomials from the right, so a word is read from left to right, like
the product of matrices that it stands for. For a region S there are three letters:

    P(S)   the orthogonal projection on the span of S
    N(S)   keeps the terms of a polynomial that lie in S, and drops the others
    N*(S)  the adjoint of N(S)

P(S) and N(S) have their values in the span of S, and fix it. So for S ⊂ T either one is unchanged
by a following P(T) or N(T), and a following N(T) may always be cut down to N(S ∩ T). These rules
and their adjoints are absorption. The fourth letter, Q, is the inverse of an operator between two
subspaces. It absorbs a projection that contains its subspace, and kills one orthogonal to it.
"""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from fractions import Fraction
from functools import lru_cache
from typing import NamedTuple

from exactop.identities.proving.boxes import (
    Box,
    BoxCorner,
    BoxMap,
    BoxUnion,
    LevelRange,
    OutsideCalculus,
    image,
    region_text,
)

LONGEST_WORD = 48
_MOST_PAIRS = 5000


class Projection(NamedTuple):
    """`kind` is P, N or N*."""

    kind: str
    region: BoxUnion

    def mapped(self, function: BoxMap) -> Projection:
        return Projection(self.kind, image(self.region, function))

    @property
    def H(self) -> Projection:
        return Projection({"P": "P", "N": "N*", "N*": "N"}[self.kind], self.region)

    def __str__(self) -> str:
        return f"{self.kind}({region_text(self.region)})"


class Complement(NamedTuple):
    """The part of the span of `outer` that is orthogonal to `inner`, which it contains."""

    outer: BoxUnion
    inner: BoxUnion

    def mapped(self, function: BoxMap) -> Complement:
        return Complement(image(self.outer, function), image(self.inner, function))

    @property
    def projection(self) -> Operator:
        return combination([(1, single("P", self.outer)), (-1, single("P", self.inner))])


class Inverse(NamedTuple):
    """It maps `source` on `target` by undoing `of`, and is 0 on what is orthogonal to `source`."""

    kind: str
    source: Complement
    target: Complement
    of: tuple[tuple[Word, Fraction], ...]

    @staticmethod
    def between(source: Complement, target: Complement, of: Operator) -> Inverse:
        return Inverse("Q", source, target, tuple(sorted(of.items())))

    def mapped(self, function: BoxMap) -> Inverse:
        source, target = self.source.mapped(function), self.target.mapped(function)
        return Inverse.between(source, target, mapped(dict(self.of), function))

    @property
    def H(self) -> Inverse:
        return Inverse.between(self.target, self.source, adjoint(dict(self.of)))


Letter = Projection | Inverse
Word = tuple[Letter, ...]
# No coefficient is 0, so the zero operator is empty.
Operator = Mapping[Word, Fraction]


def single(kind: str, region: BoxUnion) -> Operator:
    return {(Projection(kind, region),): Fraction(1)} if region else {}


def of_word(word: Word) -> Operator:
    return {word: Fraction(1)}


def combination(terms: Iterable[tuple[Fraction | int, Operator]]) -> Operator:
    total: dict[Word, Fraction] = {}
    for factor, operator in terms:
        for word, coefficient in operator.items():
            total[word] = total.get(word, 0) + factor * coefficient
    return {word: coefficient for word, coefficient in total.items() if coefficient}


def minus(first: Operator, second: Operator) -> Operator:
    return combination([(1, first), (-1, second)])


def mapped(operator: Operator, function: BoxMap) -> Operator:
    return combination(
        (coefficient, of_word(tuple(letter.mapped(function) for letter in word)))
        for word, coefficient in operator.items()
    )


def shifted(operator: Operator, by: BoxCorner) -> Operator:
    """The same operator, seen after multiplying every polynomial by a monomial."""
    return mapped(operator, lambda box: box.shifted(by))


def reflected(operator: Operator) -> Operator:
    """The same operator, seen after conjugating every polynomial on the torus."""
    return mapped(operator, Box.reflected)


def adjoint(operator: Operator) -> Operator:
    return {tuple(x.H for x in reversed(word)): c for word, c in operator.items()}


def letters_of(operator: Operator) -> set[Letter]:
    """With those that its inverses are made of."""
    letters = {letter for word in operator for letter in word}
    for letter in list(letters):
        if isinstance(letter, Inverse):
            letters |= letters_of(dict(letter.of))
            letters |= {Projection("P", x) for x in (*letter.source, *letter.target) if x}
    return letters


def boxes_of(operator: Operator) -> set[Box]:
    return {box for x in letters_of(operator) if isinstance(x, Projection) for box in x.region}


def product(levels: LevelRange, first: Operator, *others: Operator) -> Operator:
    """The product, with absorption done."""
    for second in others:
        if len(first) * len(second) > _MOST_PAIRS:
            raise OutsideCalculus("its products have too many terms")
        first = combination(
            (a * b, of_word(word))
            for u, a in first.items()
            for v, b in second.items()
            if (word := _joined(levels, u, v)) is not None
        )
    return first


def _joined(levels: LevelRange, first: Word, second: Word) -> Word | None:
    done, waiting = list(first), list(reversed(second))
    while waiting:
        letter = waiting.pop()
        if not done or (pair := absorbed(levels, done[-1], letter)) == (done[-1], letter):
            done.append(letter)
        elif pair is None:
            return None
        else:
            done.pop()
            waiting += reversed(pair)
    if len(done) > LONGEST_WORD:
        raise OutsideCalculus("its products are too long")
    return tuple(done)


@lru_cache(maxsize=1 << 14)
def absorbed(levels: LevelRange, first: Letter, second: Letter) -> Word | None:
    """The product of two letters, or None if it is 0."""
    if (word := _by_range(levels, first, second)) != (first, second):
        return word
    mirrored = _by_range(levels, second.H, first.H)
    return None if mirrored is None else tuple(letter.H for letter in reversed(mirrored))


def _by_range(levels: LevelRange, first: Letter, second: Letter) -> Word | None:
    """What follows from where the values of the first letter lie."""
    if "N*" in (first.kind, second.kind):
        return first, second
    outer, inner = first.target if isinstance(first, Inverse) else (first.region, ())
    if isinstance(second, Inverse):
        return None if levels.inside(outer, second.source.inner) else (first, second)
    if levels.inside(outer, second.region):
        return (first,)
    if second.kind == "P":
        return None if levels.inside(second.region, inner) else (first, second)
    common = levels.intersection(outer, second.region)
    if common == ():
        return None
    if common is None or (first.kind != "N" and levels.inside(second.region, outer)):
        return first, second
    cut = Projection("N", common)
    return (cut,) if first.kind == "N" else (first, cut)
