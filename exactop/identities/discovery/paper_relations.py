"""Which statements of the catalogue a relation is, up to its family."""

from __future__ import annotations

from collections import defaultdict
from contextlib import suppress
from functools import cache

from exactop.identities.catalogue import ENTRIES
from exactop.identities.discovery.reading import NotWords, read_relation
from exactop.identities.discovery.symmetries import FamilyKey, WordRelation, family_key
from exactop.identities.statement import Statement


def stated_in_paper(relation: WordRelation) -> dict[str, WordRelation]:
    """The printed numbers, each with the member of the family that stands there."""
    return _families().get(family_key(relation), {})


@cache
def _families() -> dict[FamilyKey, dict[str, WordRelation]]:
    families: dict[FamilyKey, dict[str, WordRelation]] = defaultdict(dict)
    for entry in ENTRIES:
        for claim in () if entry.given else Statement.of(entry).claims:
            with suppress(NotWords):
                relation = read_relation(claim)
                families[family_key(relation)].setdefault(entry.equation, relation)
    return dict(families)
