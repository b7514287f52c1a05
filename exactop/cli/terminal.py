"""What a terminal needs: progress, and a spelling for the characters that it lacks."""

from __future__ import annotations

import codecs
import io
import shutil
import sys
import unicodedata
from collections.abc import Iterator
from contextlib import contextmanager

from exactop.runtime import progress

_SPELLINGS = {
    "û": "uhat",
    "†": "^H",
    "ᵀ": "^T",
    "²": "^2",
    "³": "^3",
    "√": "sqrt",
    "‖": "||",
    "±": "+/-",
} | {"≤": "<=", "≥": ">=", "≠": "!=", "×": "x", "·": "*", "−": "-", "–": "-", "’": "'"}


def spell_out_missing_characters() -> None:
    """Write Phi where the terminal has no Φ."""
    codecs.register_error("exactop.spell", _spell)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="exactop.spell")


def _spell(error: UnicodeError) -> tuple[str, int]:
    if not isinstance(error, UnicodeEncodeError):
        raise error
    missing = error.object[error.start : error.end]
    return "".join(map(_spelling, missing)), error.end


def _spelling(character: str) -> str:
    # Imported late: Ctrl-C gives a traceback until the program has started, so that must be quick.
    from exactop.expressions.tokens import GREEK

    unaccented = unicodedata.normalize("NFKD", character).encode("ascii", "ignore").decode()
    return (GREEK | _SPELLINGS).get(character) or unaccented or ascii(character)[1:-1]


@contextmanager
def showing_progress() -> Iterator[None]:
    """Keep one line of standard error up to date, if it is a terminal and the work is long."""
    if sys.stderr is None or not sys.stderr.isatty():
        yield
        return
    shown = ""

    def draw(line: str) -> None:
        nonlocal shown
        line = line[: shutil.get_terminal_size().columns - 1]
        print(f"\r{line.ljust(len(shown))}\r", end="", file=sys.stderr, flush=True)
        shown = line

    with progress.showing(draw):
        yield
