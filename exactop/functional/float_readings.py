"""Whether a verdict on a functional would change with the other reading of its floats."""

from __future__ import annotations

from collections.abc import Callable

from exactop.moments.from_floats import note_other_verdict, other_reading_of
from exactop.moments.given import Given
from exactop.moments.table import Moments
from exactop.parameters.extension import Extension, extend
from exactop.parameters.positivity import Positivity
from exactop.regions.domain import Domain
from exactop.toeplitz.solver import ToeplitzSolver

_EXTENDABLE = {True: "extendable", False: "not extendable", None: "undecided"}


def compare_positivity(
    given: Given, found: Positivity, verdict: Callable[[Given], Positivity]
) -> None:
    """Make a note if the other reading does not give the verdict `found`."""
    if (other := other_reading_of(*given.tables)) is not None:
        reading, tables = other
        note_other_verdict(
            reading, _in_words(found), lambda: _in_words(verdict(given.with_tables(*tables)))
        )


def compare_extension(moments: Moments, domain: Domain, found: Extension) -> None:
    """Make a note if the other reading does not give the verdict `found`."""
    if (other := other_reading_of(moments)) is None:
        return
    reading, (table,) = other

    def decide() -> str:
        # The corners that were found nearly always serve again, and that is quick to check.
        level = moments.level
        again = Moments(level, {**(found.moments or {}), **table})
        if found.moments and ToeplitzSolver(again).is_clearly_definite(level):
            return _EXTENDABLE[True]
        return _EXTENDABLE[extend(Moments(level, table), None, domain).extendable]

    note_other_verdict(reading, _EXTENDABLE[found.extendable], decide)


def _in_words(found: Positivity) -> str:
    return (found.verdict or "undecided").replace("_", " ")
