"""The operators that a hypothesis makes 0, and the rules by which one follows from another."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import product

from exactop.identities.proving import operators
from exactop.identities.proving.boxes import BoxUnion, LevelRange, moved, opposite
from exactop.identities.proving.operators import Operator, Projection, combination, single


def rules_from(levels: LevelRange, zero: Operator, other: Operator) -> str | None:
    """Why `other` is 0 too: "" if it is ±`zero`, S by symmetry, J as a join. None if it is not."""
    signed = other, combination([(-1, other)])
    for rule, copy in _copies(zero, other):
        if copy in signed:
            return rule
    for rule, copy in _copies(zero, other):
        if any(join in signed for join in _joins(levels, copy, other)):
            return f"{rule},J".lstrip(",")
    return None


def _copies(zero: Operator, other: Operator) -> Iterator[tuple[str, Operator]]:
    yield "", zero
    for turned in (zero, operators.reflected(zero)):
        pairs = product(operators.boxes_of(turned), operators.boxes_of(other))
        for by in {moved(y, opposite(x)) for pair in pairs for x, y in zip(*pair, strict=True)}:
            yield "S", (copy := operators.shifted(turned, by))
            yield "S", operators.adjoint(copy)


def _joins(levels: LevelRange, zero: Operator, other: Operator) -> Iterator[Operator]:
    """From P(S)P(T) = P(R): P(S′ ∪ T′) - P(S′) - P(T′) + P(R), for R ⊂ S′ ⊂ S and R ⊂ T′ ⊂ T."""
    match sorted(zero.items(), key=lambda term: -len(term[0])):
        case [((Projection("P", S), Projection("P", T)), _)]:
            R: BoxUnion = ()
        case [((Projection("P", S), Projection("P", T)), c), ((Projection("P", R),), d)] if c == -d:
            pass
        case _:
            return
    regions = [x.region for x in operators.letters_of(other) if isinstance(x, Projection)]
    for first, second in product(regions, repeat=2):
        if all(map(levels.inside, (R, first, R, second), (first, S, second, T))):
            parts = (1, levels.union(first + second)), (-1, first), (-1, second), (1, R)
            yield combination((sign, single("P", region)) for sign, region in parts)
