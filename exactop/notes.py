"""Notes: sentences on how the input was taken, which end every answer that rests on it.

Code that reads input calls `note`. The command line, and each function marked `keeps_notes`, puts
what it hears into the `notes` of its answer.
"""

from __future__ import annotations

import functools
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from typing import ParamSpec, TypeVar

from exactop.errors import NotPositiveError
from exactop.printing.blocks import MathSentence
from exactop.printing.plain_text import PlainWriter
from exactop.results import Result
from exactop.runtime.progress import working

Noted = TypeVar("Noted", bound=Result)
Arguments = ParamSpec("Arguments")

_listeners: ContextVar[tuple[list[str], ...]] = ContextVar("note_listeners", default=())


def note(*sentences: str) -> None:
    """Add to the notes of the answers that are being computed."""
    for heard in _listeners.get():
        heard += [sentence for sentence in sentences if sentence not in heard]


def note_in_math(*parts: object, brief: tuple[object, ...] = ()) -> None:
    """One note, of prose and of trees that LaTeX sets as formulas."""
    sentence = MathSentence("".join(map(PlainWriter().inline, parts)))
    sentence.parts, sentence.brief = parts, brief
    note(sentence)


@contextmanager
def collecting_notes(alone: bool = False) -> Iterator[list[str]]:
    """Collect the notes made inside the block. With `alone`, outer blocks do not hear them."""
    heard: list[str] = []
    token = _listeners.set((heard,) if alone else (*_listeners.get(), heard))
    try:
        yield heard
    finally:
        _listeners.reset(token)


@contextmanager
def ending_refusal_with(notes: Iterable[str]) -> Iterator[None]:
    """A NotPositiveError is a verdict too, so one raised in the block ends with these notes."""
    try:
        yield
    except NotPositiveError as refusal:
        refusal.args = (" ".join((str(refusal), *(x for x in notes if x not in str(refusal)))),)
        raise


def noted(answer: Noted, sentences: Iterable[str]) -> Noted:
    """The same answer, which now has these notes too."""
    notes = tuple(dict.fromkeys((*sentences, *answer.notes)))
    if notes != answer.notes:
        # Most answers are frozen dataclasses, and notes are none of their fields.
        object.__setattr__(answer, "notes", notes)
    return answer


def keeps_notes(function: Callable[Arguments, Noted]) -> Callable[Arguments, Noted]:
    """Give a function's answer the notes of its arguments, and those made while it runs."""

    @functools.wraps(function)
    def run(*arguments: Arguments.args, **options: Arguments.kwargs) -> Noted:
        with working(), collecting_notes() as heard:
            for argument in (*arguments, *options.values()):
                if isinstance(argument, Result):
                    note(*argument.notes)
            answer = function(*arguments, **options)
            # An answer that was kept from an earlier call has notes that nobody makes again.
            note(*answer.notes)
            return noted(answer, heard)

    return run
