"""Which symbol a user's key means, and which values a symbol admits."""

from __future__ import annotations

from collections.abc import Mapping
from contextlib import suppress
from typing import Any

from exactop.errors import InputError, WrongTypeError
from exactop.expressions.reading import as_expression
from exactop.expressions.symbols import distinct
from exactop.expressions.sympy_objects import is_only_a_name
from exactop.expressions.tree import Symbol
from exactop.scalars.root_extraction import in_symbols
from exactop.scalars.square_roots import S
from exactop.scalars.symbol_signs import possible_signs, signs_of_symbol


class Keys:
    """Which key of a user's mapping means which symbol: u[1,0], u_1_0 and SymPy's are one."""

    def __init__(self, values: Mapping[Any, object]) -> None:
        if not isinstance(values, Mapping):
            raise WrongTypeError("Give the values as a mapping from the names of symbols.")
        self._values = values
        self.symbols: dict[Any, Symbol] = {}
        for key in values:
            with suppress(InputError):
                if isinstance(symbol := as_expression(key), Symbol):
                    self.symbols[key] = symbol

    def of(self, symbol: Symbol) -> Any:
        """The key that means it most surely, the last of such, or None."""
        meant = [key for key in self._values if self.closeness(key, symbol)]
        return max(reversed(meant), key=lambda key: self.closeness(key, symbol), default=None)

    def closeness(self, key: object, symbol: Symbol) -> int:
        """2 for the symbol or its very name, 1 for another way to name it, and otherwise 0."""
        if isinstance(key, str) and key == symbol.name:
            return 2
        named = self.symbols.get(key)
        if named is None or not means(named, symbol):
            return 0
        return 2 if named.original is not None and named.original == symbol.original else 1


def means(key: Symbol, symbol: Symbol) -> bool:
    """A SymPy symbol means itself. One without assumptions also serves as a name."""
    if key.name != symbol.name:
        return False
    return symbol.original is None or key.original == symbol.original or is_only_a_name(key)


def admitted(symbol: Symbol, value: S) -> S:
    """The value, unless the symbol is known not to take it."""
    if symbol.real and not value.imag.may_be_zero():
        raise InputError(f"{symbol.name} is real, so it cannot be {value}.")
    if symbol.sign and (value.field.exact or not value.real.may_be_zero()):
        signs = possible_signs(value.real)
        if signs and not signs & signs_of_symbol(symbol):
            raise InputError(f"{symbol.name} {symbol.sign} 0 is assumed, so it cannot be {value}.")
    return value


def in_common_symbols(table: Mapping[Any, S]) -> dict[Any, S]:
    """The values of one problem, in which each name is one symbol."""
    symbols = distinct(symbol for value in table.values() for symbol in value.symbols)
    return {key: in_symbols(value, symbols) for key, value in table.items()}
