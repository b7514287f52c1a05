"""Keeping symbols apart: within one problem a name has one meaning."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import replace

from exactop.errors import InputError
from exactop.notation.expression import Symbol


def distinct(symbols: Iterable[Symbol]) -> tuple[Symbol, ...]:
    """One symbol for each name, in order. A typed name means the SymPy symbol of that name."""
    named: dict[str, Symbol] = {}
    for symbol in symbols:
        known = named.setdefault(symbol.name, symbol)
        if known is not symbol and known.identity != symbol.identity:
            named[symbol.name] = _unified(known, symbol)
    return tuple(named[name] for name in sorted(named))


def _unified(first: Symbol, second: Symbol) -> Symbol:
    if first.real != second.real:
        raise InputError(f"{first.name} is used both as a real and as a complex symbol.")
    if first.original is None:
        first, second = second, first
    if second.original is not None and first.original != second.original:
        raise InputError(
            f"Two different SymPy symbols are both named {first.name} here. Rename one of them."
        )
    return replace(first, sign=first.sign or second.sign)
