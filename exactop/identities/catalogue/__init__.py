"""Every checkable statement of the paper, and how to choose among them."""

from __future__ import annotations

import re
from collections.abc import Sequence

from exactop.errors import InputError
from exactop.identities.catalogue import (
    section2,
    section3,
    section3_relations,
    section4,
    section5,
    section7,
    section8,
)
from exactop.identities.catalogue.entry import CatalogueEntry
from exactop.identities.catalogue.unchecked import UNCHECKED

ENTRIES: tuple[CatalogueEntry, ...] = (
    *section2.ENTRIES,
    *section3.ENTRIES,
    *section3_relations.ENTRIES,
    *section4.ENTRIES,
    *section5.ENTRIES,
    *section7.ENTRIES,
    *section8.ENTRIES,
)

_NUMBER = r"\(?(\d{1,3})\.(\d{1,3})[a-c]?\)?"


def select(choices: Sequence[str]) -> list[CatalogueEntry]:
    """The entries that any of the choices names, in the paper's order.

    A choice is a number, a range of numbers, a lemma or theorem, or a section.

    >>> [entry.equation for entry in select(["3.46-3.47", "Lemma 3.14"])]
    ['3.46', '3.47', '3.52', '3.53']
    """
    chosen: set[CatalogueEntry] = set()
    for choice in choices:
        wanted = " ".join(choice.split()).casefold()
        found = [entry for entry in ENTRIES if _is_named(entry, wanted)]
        if not found:
            raise InputError(_why_none(choice, wanted))
        chosen.update(found)
    return [entry for entry in ENTRIES if entry in chosen]


def named(name: str) -> CatalogueEntry:
    """The entry with this title, which no other has. InputError if there is none."""
    for entry in ENTRIES:
        if entry.name == name:
            return entry
    raise InputError("The catalogue has no such statement.")


def section_of(number: str) -> int:
    """The section of a printed number such as `3.46` or `Lemma 3.14`."""
    return int(number.split()[-1].split(".")[0])


def _is_named(entry: CatalogueEntry, wanted: str) -> bool:
    if section := re.fullmatch(r"(?:section |§ ?)?(\d{1,3})", wanted):
        return section_of(entry.equation) == int(section[1])
    if ends := re.fullmatch(rf"{_NUMBER} ?[-–] ?{_NUMBER}", wanted):
        own = re.fullmatch(_NUMBER, entry.equation)
        a, b, c, d = map(int, ends.groups())
        return own is not None and (a, b) <= (int(own[1]), int(own[2])) <= (c, d)
    names = (entry.equation, entry.equation.rstrip("bc"), entry.within or entry.equation)
    return wanted.strip("()") in (name.casefold() for name in names)


def _why_none(choice: str, wanted: str) -> str:
    for number, reason in UNCHECKED.items():
        if number.casefold() == wanted.strip("()"):
            return f"{number} has no statement of its own to check. {reason}"
    return (
        f"The paper has no statement {choice!r}. Give a printed number (3.46), a range "
        "(3.14-3.55), a lemma or theorem ('Lemma 3.14') or a section ('Section 4')."
    )
