"""Keeping symbols apart: within one problem a name has one meaning."""

from __future__ import annotations

from collections.abc import Collection, Iterable, Iterator
from contextlib import suppress
from dataclasses import replace
from functools import lru_cache
from itertools import chain, count

from exactop.errors import InputError
from exactop.expressions.parser import parse
from exactop.expressions.tree import (
    Call,
    Expression,
    Symbol,
    children,
    real_and_complex,
    require_same,
)


def distinct(symbols: Iterable[Symbol]) -> tuple[Symbol, ...]:
    """One symbol for each name, in order. A typed name means the SymPy symbol of that name."""
    named: dict[str, Symbol] = {}
    for symbol in symbols:
        known = named.setdefault(symbol.name, symbol)
        if known is not symbol and known.identity != symbol.identity:
            named[symbol.name] = _unified(known, symbol)
    return tuple(named[name] for name in sorted(named))


def _unified(first: Symbol, second: Symbol) -> Symbol:
    if first.original is None:
        first, second = second, first
    require_same(first, second)
    # A SymPy symbol that was called real does not say so when it is read again.
    if first.real != second.real and second.original is None:
        raise real_and_complex(first)
    return replace(first, real=first.real or second.real, sign=first.sign or second.sign)


def free_symbols(expression: Expression) -> Iterator[Symbol]:
    """The symbols in a tree, without the variable of a CRootOf."""
    pending = [expression]
    while pending:
        node = pending.pop()
        if isinstance(node, Symbol):
            yield node
        elif not (isinstance(node, Call) and node.function == "CRootOf"):
            pending += children(node)


def fresh_name(wanted: str, taken: Collection[str]) -> str:
    r"""The first of the `wanted` names that is not taken, with or without an index.

    >>> fresh_name("t tau q", ["t_1", r"\tau"])
    'q'
    """
    choices = wanted.split()
    spelled = {usual_spelling(name).lstrip("\\") for name in taken}
    used = spelled | {name.partition("_")[0].rstrip("0123456789") for name in spelled}
    repeated = (choices[0] * times for times in count(2))
    return next(name for name in chain(choices, repeated) if name not in used)


@lru_cache(maxsize=1024)
def usual_spelling(name: str) -> str:
    """The name of the symbol that `name` is when typed: λ is lambda, and u[-1,1] is u_m1_1."""
    with suppress(InputError):
        if isinstance(symbol := parse(name), Symbol):
            return symbol.name
    return name


def real_unknowns(symbols: Iterable[Symbol]) -> int:
    """A complex symbol counts as two."""
    return sum(1 if symbol.real else 2 for symbol in symbols)
