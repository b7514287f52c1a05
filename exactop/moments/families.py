"""Moments that a rule gives, such as a formula or a measure, where nothing else does."""

from __future__ import annotations

from collections.abc import Callable, Mapping

from exactop.expressions.tree import Symbol, indexed_name
from exactop.moments.constraints import Constraint, constrained
from exactop.moments.given import MOMENT, Given, Place
from exactop.moments.table import Index, indices_up_to
from exactop.regions.assumptions import Assumptions, made_real
from exactop.runtime.limits import check_level
from exactop.scalars.reading import RealSymbols
from exactop.scalars.scalar import ZERO, Scalar

# From the indices that are wanted to their moments.
Rule = Callable[[list[Index]], Mapping[Index, Scalar]]


def completed(
    table: Mapping[Index, Scalar], level: Index, rule: Rule | None, constraints: list[Constraint]
) -> Mapping[Index, Scalar]:
    """The table with its missing moments: a symbol where a constraint sets one, else the rule's."""
    if rule is None and not constraints:
        return table
    named = {place.key: each for each in constraints if (place := Place.named(each.name))}
    missing = [(i, j) for i, j in indices_up_to(level) if not {(i, j), (-i, -j)} & table.keys()]
    values = {**table, **(rule([key for key in missing if key not in named]) if rule else {})}
    for key in named.keys() & missing:
        values[key] = Scalar.symbol(indexed_name(MOMENT, *key), real=key == (0, 0))
    # A symbol that stands alone at (0,0) is real, and one that is real somewhere is so everywhere.
    origin = named[0, 0].value if (0, 0) in named else values.get((0, 0), ZERO).expression()
    real = {origin.name} if isinstance(origin, Symbol) else set()
    real |= {symbol.name for value in values.values() for symbol in value.symbols if symbol.real}
    return {key: made_real(value, real) for key, value in values.items()}


def family(
    rule: Rule, level: Index, constraints: list[Constraint], real: RealSymbols, stated: Assumptions
) -> Given:
    """The rule's moments up to a level, under constraints and assumptions."""
    level = check_level(level)
    given = Given.of_moments(completed({}, level, rule, constraints), level)
    return constrained(given, constraints, real, stated) if constraints else given.assuming(stated)
