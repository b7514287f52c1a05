"""The search for lemmas of one kind: what is orthogonal to two regions is so to all that they span.

No sum of multiples of relations says that, since the projection on a span is no polynomial in the
two projections. The orthogonalities are read off a completion in short words, the lemmas that they
give are added as relations, and that is done a few times over. Nothing here is trusted.
"""

from __future__ import annotations

from collections.abc import Iterator
from itertools import combinations
from typing import NamedTuple

from exactop.identities.proving.boxes import BoxUnion, LevelRange
from exactop.identities.proving.completion import Completion, Multiple
from exactop.identities.proving.operators import (
    Complement,
    Operator,
    Projection,
    adjoint,
    letters_of,
    product,
    single,
)
from exactop.identities.proving.translation import Goal

_MOST_ROUNDS = 3
_MOST_REGIONS = 40
_LONGEST_RULE = 2


class Covering(NamedTuple):
    """`subspace` is orthogonal to `region`, as it is to the two `parts` that cover that."""

    subspace: Complement
    region: BoxUnion
    parts: tuple[BoxUnion, BoxUnion]


# For each part of a Covering, the multiples that show its orthogonality.
Lemmas = dict[int, tuple[Covering, list[list[Multiple]]]]


def with_lemmas(goal: Goal) -> tuple[Lemmas, list[Multiple]] | None:
    """The lemmas and the goal's multiples. The relation of lemma k has the number k, and its
    adjoint k + 1. These come after the numbers of the goal's own relations."""
    levels, relations = goal.levels, [relation.operator for relation in goal.relations]
    regions = _regions(goal.term.operator, *relations)
    given = [goal.term.operator, *(x.operator for x in goal.relations if x.kind == "hypothesis")]
    if len(given) == 1 or len(regions) > _MOST_REGIONS:
        return None
    subspaces = {
        Complement(a, b)
        for own in map(_regions, given)
        for a in own
        for b in own
        if a != b and levels.inside(b, a)
    }
    origins: dict[int, tuple[Covering, Completion]] = {}
    for _ in range(_MOST_ROUNDS + 1):
        completion = Completion(levels, goal.term.operator, relations, _LONGEST_RULE)
        if found := completion.run():
            lemmas: Lemmas = {}
            return (lemmas, found) if _justified(levels, found, origins, lemmas) else None
        if not (spans := list(_spans(levels, completion, regions, sorted(subspaces)))):
            return None
        for span in spans:
            origins[len(relations)] = span, completion
            relation = _overlap(levels, span.region, span.subspace)
            relations += [relation, adjoint(relation)]
    return None


def _regions(*operators: Operator) -> list[BoxUnion]:
    letters = {letter for operator in operators for letter in letters_of(operator)}
    return sorted(x.region for x in letters if isinstance(x, Projection) and x.kind == "P")


def _overlap(levels: LevelRange, region: BoxUnion, subspace: Complement) -> Operator:
    return product(levels, single("P", region), subspace.projection)


def _spans(
    levels: LevelRange, completion: Completion, regions: list[BoxUnion], subspaces: list[Complement]
) -> Iterator[Covering]:
    remainders = {
        (a, b): completion.remainder(product(levels, single("P", a), single("P", b)))
        for a in regions
        for b in {region for subspace in subspaces for region in subspace}
    }
    within = {(a, b) for a in regions for b in regions if a != b and levels.inside(a, b)}

    def largest(some: list[BoxUnion]) -> list[BoxUnion]:
        return [a for a in some if not any((a, b) in within for b in some)]

    for subspace in subspaces:
        known = [
            x for x in regions if remainders[x, subspace.outer] == remainders[x, subspace.inner]
        ]
        covered: dict[BoxUnion, tuple[BoxUnion, BoxUnion]] = {}
        for first, second in combinations(largest(known), 2):
            union = levels.union(first + second)
            covered |= {
                x: (first, second) for x in regions if x not in known and levels.inside(x, union)
            }
        yield from (
            Covering(subspace, region, covered[region]) for region in largest(list(covered))
        )


def _justified(
    levels: LevelRange,
    multiples: list[Multiple],
    origins: dict[int, tuple[Covering, Completion]],
    lemmas: Lemmas,
) -> bool:
    """Add the lemmas that these multiples lean on, each after those that it leans on itself."""
    for step in multiples:
        for number in {step.relation, step.relation - 1} & origins.keys() - lemmas.keys():
            span, completion = origins[number]
            proofs = []
            for part in span.parts:
                proof = completion.multiples(_overlap(levels, part, span.subspace))
                if proof is None or not _justified(levels, proof, origins, lemmas):
                    return False
                proofs.append(proof)
            lemmas[number] = span, proofs
    return True
