"""Refuse at once what the counts kept during a derivation would refuse after a while."""

from exactop.expressions.tree import Symbol
from exactop.fields.bounded_products import too_large
from exactop.moments.given import UHAT, Given
from exactop.moments.table import Index
from exactop.runtime import limits

# The work grows about as the cube of the order. It is weighed against the limit on terms.
_WEIGHT_OF_NUMBERS = 8
_WEIGHT_OF_SYMBOLS = 25
# Each entry off the axes that is a new symbol makes û longer by at least this factor.
_GROWTH_AN_ENTRY = 3.3


def check_order(level: Index, weight: int = _WEIGHT_OF_NUMBERS) -> None:
    n, m = level
    if weight * ((n + 1) * (m + 1)) ** 3 > limits.current().terms:
        raise too_large(f"The closed forms at level ({n},{m}) would have too many terms")


def check_size(given: Given, extend: bool = False) -> None:
    check_order(given.level)
    n, m = given.level
    seen: set[Symbol] = set()
    fresh = -2 * extend
    for (i, j), (letter, value) in given.entries.items():
        if value.symbols and n and m and 2 * abs(i) <= n and 2 * j <= m:
            # So low a symbol is in nearly every step.
            check_order(given.level, _WEIGHT_OF_SYMBOLS)
        fresh += bool(i and j) and letter != UHAT and not value.symbols <= seen
        seen |= value.symbols
    if _GROWTH_AN_ENTRY**fresh > limits.current().terms:
        raise too_large(f"With {len(seen)} symbols, a formula would have too many terms")
