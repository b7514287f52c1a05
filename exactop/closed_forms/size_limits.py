"""Refuse at once what the counts kept during a derivation would refuse after a while."""

from collections.abc import Collection

from exactop.expressions.symbols import real_unknowns
from exactop.expressions.tree import Symbol
from exactop.fields.bounded_products import too_large
from exactop.moments.given import UHAT, Given
from exactop.moments.table import Index
from exactop.runtime import limits

# The work grows about as the cube of the order, and on an axis as its square. It is weighed against
# the limit on terms, by the real unknowns that are in nearly every step: 0, 1, 2 or more.
_WEIGHTS = (8, 8, 20, 25)
_WEIGHT_ON_AN_AXIS = 95
# Each entry off the axes that is a new symbol makes û longer by at least this factor.
_GROWTH_AN_ENTRY = 3.3


def _is_too_high(level: Index, symbols: Collection[Symbol]) -> bool:
    n, m = level
    unknowns = real_unknowns(symbols)
    order, weight = (n + 1) * (m + 1), _WEIGHTS[min(unknowns, len(_WEIGHTS) - 1)]
    work = weight * order**3 if n and m else _WEIGHT_ON_AN_AXIS * order**2
    return work > limits.current().terms


def check_order(level: Index, symbols: Collection[Symbol] = ()) -> None:
    if _is_too_high(level, symbols):
        finding = "The closed forms at level ({},{}) would have too many terms".format(*level)
        raise too_large(finding, 0 if _is_too_high(level, ()) else len(symbols))


def check_size(given: Given, extend: bool = False) -> None:
    check_order(given.level)
    n, m = given.level
    seen: set[Symbol] = set()
    fresh = -2 * extend
    for (i, j), (letter, value) in given.entries.items():
        if value.symbols and n and m and 2 * abs(i) <= n and 2 * j <= m:
            # So low a symbol is in nearly every step.
            check_order(given.level, given.symbols)
        fresh += bool(i and j) and letter != UHAT and not value.symbols <= seen
        seen |= value.symbols
    if _GROWTH_AN_ENTRY**fresh > limits.current().terms:
        finding = f"With {len(seen)} symbols, a formula would have too many terms"
        raise too_large(finding, len(seen))
