"""Users' values for symbols, read once and put into any number of Scalars."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping
from typing import Any

from exactop.errors import InputError
from exactop.fields.reading import as_expression, scalar
from exactop.fields.roots import Roots
from exactop.fields.scalar import Scalar
from exactop.notation.expression import Symbol


def substitution(
    values: Mapping[Any, object], into: Iterable[Scalar], *, every_name: bool = False
) -> Callable[[Scalar], Scalar]:
    """With `every_name`, a name that the Scalars lack is an error."""
    if not isinstance(values, Mapping):
        raise InputError("Give the values as a mapping from the names of symbols.")
    symbols = {symbol.name: symbol for value in into for symbol in value.symbols}
    real = {name for name, symbol in symbols.items() if symbol.real}
    given = {}
    for key, value in values.items():
        symbol = symbols.get(key) or symbols.get(_name(key))
        if symbol is None:
            if every_name:
                raise InputError(f"There is no symbol {key}.")
            continue
        number = given[symbol.name] = scalar(value, real)
        if symbol.name in real and not number.imag.may_be_zero():
            raise InputError(f"{symbol.name} is real, so it cannot be {number}.")
    roots = Roots()
    return lambda value: roots.substitute(value, given)


def _name(key: object) -> str:
    """u[1,0], u_1_0 and SymPy's symbol are one name."""
    try:
        symbol = as_expression(key)
    except InputError:
        return ""
    return symbol.name if isinstance(symbol, Symbol) else ""
