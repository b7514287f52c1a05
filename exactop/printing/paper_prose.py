"""Our own sentences about the paper, whose numbers and objects LaTeX sets apart from the words."""

from __future__ import annotations

import re
from collections.abc import Iterator

from flint import fmpq

from exactop.expressions.tree import Expression, Indexed, Number, Relation, Symbol
from exactop.printing.blocks import Cited, MathSentence

_NUMBER = r"\([2-8]\.[0-9]{1,2}[a-c]?\)"
_PLACE = (
    rf"{_NUMBER}(?:(?:–| to | and ){_NUMBER})?"
    r"|(?:Lemma|Theorem|Proposition|Remark|Section) [0-9](?:\.[0-9]{1,2})?"
)
_OBJECT = r"Phit?|Gamma1?|[KIUH]1|Et|uhat|[ACEHIKLPRU]|[ijkmnzw]"
_MARKED = rf"({_PLACE})|(?<![\w\[,'-])({_OBJECT})(?: = ([0-9]))?(?![\w\[\]'])"


def about_the_paper(text: str) -> MathSentence:
    """The same text. In LaTeX, (3.52) is cited and Gamma1 is mathematics. Not for users' text."""
    return MathSentence.of(text, *_parts(text))


def _parts(text: str) -> Iterator[object]:
    start = 0
    for found in re.finditer(_MARKED, text):
        place, name, value = found.groups()
        yield text[start : found.start()]
        yield Cited(place) if place else _formula(name, value)
        start = found.end()
    yield text[start:]


def _formula(name: str, value: str | None) -> Expression:
    letter = Indexed(name, ()) if name[0].isupper() else Symbol(name)
    return letter if value is None else Relation(letter, "==", Number(fmpq(int(value))))
