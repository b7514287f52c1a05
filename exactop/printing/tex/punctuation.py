"""How displays and paragraphs join up into sentences."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator

from exactop.printing.blocks import Chain, MathSentence, Paragraph, RunIn

_SHORT_PARAGRAPH = 120  # characters
_SMALL_WORD = r"[a-z]{2,}\b(?!\[)"  # and so not c[1,0], with which a sentence may start
_AFTER_A_COMMA = ("where", "with", "then", "or", "provided", "as long", "so", "but")
END_OF_PROOF = r"\hfill\(\square\)"


def _opening(run: object) -> str:
    """The words with which a paragraph starts."""
    first = next(flattened(run.parts), "") if isinstance(run, Paragraph) else ""
    return first if isinstance(first, str) and not isinstance(run, RunIn) else ""


def opening_mark(part: object) -> str:
    return part[0] if isinstance(part, str) and part.startswith((".", ",", ";")) else ""


def ending_before(following: object) -> str:
    """The punctuation of a display: a full stop, unless the sentence goes on."""
    if not re.match(_SMALL_WORD, _opening(following)):
        return "."
    return "," * bool(re.match(rf"({'|'.join(_AFTER_A_COMMA)})\b", _opening(following)))


def goes_on(before: object, source: str, paragraph: Paragraph) -> bool:
    """Whether it continues what was written as `source`, and so needs no indentation."""
    opening = _opening(paragraph)
    if isinstance(before, list):
        return bool(re.match(_SMALL_WORD, opening)) or (
            isinstance(before[0], Chain) and "□" not in before[-1].ending
        )
    short = len(source) < _SHORT_PARAGRAPH and not source.endswith(END_OF_PROOF)
    return isinstance(before, Paragraph) and short and opening[:1].isalnum()


def flattened(parts: Iterable[object]) -> Iterator[object]:
    for part in parts:
        yield from flattened(part.parts) if isinstance(part, MathSentence) else [part]
