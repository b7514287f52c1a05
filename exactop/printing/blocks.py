"""The pieces that an answer is told in, whether as text or as LaTeX.

A value in a block is an Expression, an int or a Displayable; `--digits` rounds the Displayables.
A str is always prose, and is escaped in LaTeX.
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import NamedTuple


@dataclass(frozen=True)
class Heading:
    """`depth` is 0 for the title, 1 for a section and 2 for a subsection."""

    text: str
    depth: int = 1


@dataclass(frozen=True, init=False)
class Paragraph:
    """Prose and values, joined with nothing between: `Paragraph("The pivot is ", pivot, ".")`."""

    parts: tuple[object, ...]

    def __init__(self, *parts: object) -> None:
        object.__setattr__(self, "parts", parts)


class RunIn(Paragraph):
    """A paragraph whose first part is its heading, such as "Lemma." or "Proof."."""


class AssumptionsOpening(Paragraph):
    """Opens the list of all that an answer assumes."""


class MathSentence(str):
    """A sentence as plain text, which also keeps the `parts` to set its formulas from."""

    parts: tuple[object, ...]
    # What is left to say after an answer that lists its assumptions.
    brief: tuple[object, ...] = ()

    @staticmethod
    def of(text: str, *parts: object) -> MathSentence:
        sentence = MathSentence(text)
        sentence.parts = parts
        return sentence


class Cited(str):
    """A place in the paper, such as "(7.1)". LaTeX cites it, lest it read as the author's own."""


class KeyToTable(Paragraph):
    """Explains a word of the table before it, and is left out with that table."""


@dataclass(frozen=True)
class Equation:
    """A displayed line: `Equation("uhat[1,1]", value)`, `Equation(condition, 0, ">")`.

    A str label is written in the language of typed identities. It may be None.
    """

    label: object
    value: object
    relation: str = "="


class LetterForRoot(Equation):
    """Defines a letter that stands for a root in exact values. Rounded ones do without it."""


class ChainLink(NamedTuple):
    """Equal to what came before, for a `reason` of a few letters."""

    reason: str
    value: object


@dataclass(frozen=True)
class Chain:
    """A displayed chain of equalities, and the punctuation or "□" that is its `ending`."""

    first: object
    links: tuple[ChainLink, ...] = ()
    ending: str = ""


@dataclass(frozen=True)
class Table:
    """Short cells of prose or values. Long formulas belong in an Equation."""

    header: Sequence[object]
    rows: Sequence[Sequence[object]]


Block = Heading | Paragraph | Equation | Chain | Table


def shown_with(digits: int | None, blocks: Iterable[Block]) -> list[Block]:
    """The blocks that are printed with these digits."""
    return [block for block in blocks if not (digits and isinstance(block, LetterForRoot))]
