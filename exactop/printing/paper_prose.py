"""Our own sentences about the paper, whose numbers and objects LaTeX sets apart from the words."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Iterator

from flint import fmpq

from exactop.expressions.tree import Expression, Indexed, Number, Relation, Symbol
from exactop.printing.blocks import Cited, MathSentence

_NUMBER = r"\([2-8]\.[0-9]{1,2}[a-c]?\)"
_PLACE = (
    rf"{_NUMBER}(?:(?:–| to | and ){_NUMBER})?"
    r"|(?:Lemma|Theorem|Proposition|Remark|Section) [0-9](?:\.[0-9]{1,2})?"
)
_OBJECT = r"Phit?|Gamma1?|[KIUH]1|F¹|H[¹²³]|[EH]t|uhat|[ACEFHIKLPRU]|[ijkmnzw]"
_AUTHORS = "Geronimo and Woerdeman"
_CITED = rf"(?P<place>{_PLACE})|(?P<authors>{_AUTHORS})"
_MARKED = rf"{_CITED}|(?<![\w\[,'-])(?P<name>{_OBJECT})(?: = (?P<value>[0-9]))?(?![\w\[\]'])"


def about_the_paper(text: str) -> MathSentence:
    """The same text. In LaTeX, (3.52) is cited and Gamma1 is mathematics. Not for users' text."""
    return MathSentence.of(text, *_parts(text, _MARKED))


def with_citations(text: str) -> MathSentence:
    """Likewise, for a text whose letters are no mathematics."""
    return MathSentence.of(text, *_parts(text, _CITED))


def _parts(text: str, pattern: str) -> Iterator[object]:
    start = 0
    for found in re.finditer(pattern, text):
        yield text[start : found.start()]
        if found["authors"]:
            yield from (f"{_AUTHORS} ", Cited())
        elif found[0] == "E" and text[: found.start()].endswith(("matrix ", "that of ")):
            yield Symbol("E")  # Section 2's, which has no hat
        else:
            yield Cited(found[0]) if found["place"] else _formula(found["name"], found["value"])
        start = found.end()
    yield text[start:]


def _formula(name: str, value: str | None) -> Expression:
    name = unicodedata.normalize("NFKC", name)
    letter = Indexed(name, ()) if name[0].isupper() else Symbol(name)
    return letter if value is None else Relation(letter, "==", Number(fmpq(int(value))))
