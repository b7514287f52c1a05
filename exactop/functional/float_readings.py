"""Whether a verdict on a functional would change with the other reading of its floats."""

from __future__ import annotations

from collections.abc import Mapping

from exactop.moments.from_floats import note_other_verdict, other_reading_of
from exactop.moments.table import Index, Moments
from exactop.orthogonal.level import Family
from exactop.parameters.construction import Construction
from exactop.parameters.extension import Extension, extend
from exactop.parameters.positivity import Positivity
from exactop.parameters.sylvester import positivity
from exactop.regions.domain import Domain
from exactop.scalars.scalar import Scalar
from exactop.toeplitz.solver import ToeplitzSolver

_EXTENDABLE = {True: "extendable", False: "not extendable", None: "undecided"}


def has_floats(source: Moments | Construction) -> bool:
    """Whether the other reading changes any of its values."""
    return other_reading_of(*_tables(source)) is not None


def _tables(source: Moments | Construction) -> list[Mapping[Index, Scalar]]:
    return [source] if isinstance(source, Moments) else [source.values, source.uhat]


def compare_positivity(source: Moments | Construction, level: Index, found: Positivity) -> None:
    """Make a note if the other reading does not give the verdict `found`."""
    if (other := other_reading_of(*_tables(source))) is None:
        return
    reading, tables = other

    def decide() -> str:
        if isinstance(source, Construction):
            return _in_words(Construction(*tables).admissibility(level))
        return _in_words(positivity(Family(Moments(source.level, tables[0])), level))

    note_other_verdict(reading, _in_words(found), decide)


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
