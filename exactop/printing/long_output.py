"""Exact numbers that would fill a hundred pages are told in decimals, with a sentence on it."""

from __future__ import annotations

import sys
from collections.abc import Iterator, Sequence
from contextlib import AbstractContextManager
from itertools import accumulate

from exactop.printing.blocks import Block, Equation, Heading, Paragraph
from exactop.runtime import limits
from exactop.runtime.wording import either

DIGITS_OF_LONG_OUTPUT = 15
# A browser sets far less than a page of text or pdflatex does.
_TIMES_SHORTER_IN_A_NOTEBOOK = 8


def at_any_length() -> AbstractContextManager[object]:
    """Nothing is rounded for its length inside the block."""
    return limits.raised(printed=sys.maxsize)


def rounds_long_output() -> bool:
    return limits.current().printed < sys.maxsize


def is_too_long(value: object, times: int = 1) -> bool:
    """Whether its exact numbers, written so many times, pass the limit `printed`."""
    most = limits.current().printed
    return rounds_long_output() and any(times * n > most for n in accumulate(lengths(value)))


def why_rounded() -> str:
    return (
        f"The exact numbers are too long to read, so these are decimals of {DIGITS_OF_LONG_OUTPUT} "
        "significant digits, right to one unit in the last. For the exact ones, "
        f"{either('add --exact', 'work inside xo.exactly()')}."
    )


def readable(
    blocks: Sequence[Block], digits: int | None = None, in_notebook: bool = False
) -> tuple[list[Block], int | None]:
    """The blocks to print, and the digits to round them to. Digits that were asked for stay."""
    if digits or not is_too_long(blocks, _TIMES_SHORTER_IN_A_NOTEBOOK if in_notebook else 1):
        return list(blocks), digits
    notice = Paragraph(why_rounded())
    told = list(blocks)
    if not any(_is_prose(block) and block == notice for block in told):
        # A document says it before its first section, and any other answer at its end.
        sections = (k for k, x in enumerate(told) if k and isinstance(x, Heading))
        told.insert(next(sections, len(told)), notice)
    return told, DIGITS_OF_LONG_OUTPUT


def _is_prose(block: Block) -> bool:
    return isinstance(block, Paragraph) and all(isinstance(part, str) for part in block.parts)


def lengths(value: object) -> Iterator[int]:
    """The digits of each exact number in it."""
    match value:
        case list() | tuple():
            for item in value:
                yield from lengths(item)
        case Equation():
            yield from lengths((value.label, value.value))
        case Paragraph():
            yield from lengths(value.parts)
        case _:
            yield from getattr(value, "_written_digits", tuple)()
