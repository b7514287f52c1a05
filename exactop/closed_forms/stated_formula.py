"""A formula as it is stated: "uhat[1,1] = v/s, where s = …". The name and the rest are optional."""

from __future__ import annotations

import re
from graphlib import CycleError, TopologicalSorter
from typing import NamedTuple

from exactop.closed_forms.formula import Formula
from exactop.errors import InputError
from exactop.expressions.reading import as_expression
from exactop.expressions.tree import Expression, Symbol, substituted, walk
from exactop.moments.given import UHAT, Place
from exactop.moments.table import Index
from exactop.runtime import limits

_WHERE = re.compile(r"\bwhere\b")
_NAMING = re.compile(r"(?<!\w)([^\W\d]\w*(?:\[[-0-9, ]*\])?)\s*==?")
_ENDING = re.compile(r"(?:[,;]|\band)$")
_MOST_DEFINITIONS = 50
_SHARE_OF_THE_LIMIT = 20


class Claim(NamedTuple):
    """`level` is that of the û on the left, if one stands there. `names` were defined in it."""

    value: Expression
    level: Index | None = None
    names: frozenset[str] = frozenset()


def read_claim(formula: object) -> Claim:
    """The formula with its definitions, which may come in any order, put in place.

    >>> from exactop.printing.formula_text import text
    >>> claim = read_claim("uhat[1,2] = v/s, where s = sqrt(t) and t = 1 - a^2")
    >>> text(claim.value), claim.level
    ('v/sqrt(1 - a**2)', (1, 2))
    """
    if not isinstance(formula, str):
        return Claim(
            formula.expression() if isinstance(formula, Formula) else as_expression(formula)
        )
    body, *clauses = _WHERE.split(formula.strip())
    level = None
    if left := _NAMING.match(body):
        level, body = _level_named(left[1]), body[left.end() :]
    if not clauses:
        return Claim(as_expression(body), level)
    definitions = _definitions(clauses)
    return Claim(_written_out(_part(body), definitions), level, frozenset(definitions))


def _part(typed: str) -> Expression:
    return as_expression(_ENDING.sub("", _ENDING.sub("", typed.strip()).strip()))


def _name(typed: str) -> str:
    if not isinstance(symbol := as_expression(typed), Symbol):
        raise InputError(f"{typed} is reserved, and cannot be defined.")
    return symbol.name


def _level_named(typed: str) -> Index | None:
    typed = typed.replace("û", UHAT)
    if typed == UHAT:
        return None
    place = Place.named(_name(typed))
    if place is None or place.letter != UHAT or place.conjugated:
        raise InputError(f"The left side of the formula must be a uhat[n,m], not {typed}.")
    return place.key


def _definitions(clauses: list[str]) -> dict[str, Expression]:
    definitions = {}
    for clause in clauses:
        before, *parts = _NAMING.split(clause)
        if before.strip() or not parts:
            raise InputError("After 'where' give definitions, as in 'where s = 1 - a; t = s^2'.")
        for typed, value in zip(parts[::2], parts[1::2], strict=True):
            if (name := _name(typed)) in definitions:
                raise InputError(f"The formula defines {typed} twice.")
            definitions[name] = _part(value)
    if len(definitions) > _MOST_DEFINITIONS:
        raise InputError(f"A formula may have at most {_MOST_DEFINITIONS} definitions.")
    return definitions


def _written_out(body: Expression, definitions: dict[str, Expression]) -> Expression:
    pending = {**definitions, "": body}
    uses = {name: [_symbol_name(node) for node in walk(value)] for name, value in pending.items()}
    needs = {name: definitions.keys() & set(used) for name, used in uses.items()}
    try:
        order = list(TopologicalSorter(needs).static_order())
    except CycleError as cycle:
        raise InputError(f"The formula defines {cycle.args[1][0]} by itself.") from None
    values: dict[str, Expression] = {}
    sizes: dict[str | None, int] = {}
    for name in order:
        sizes[name] = sum(sizes.get(used, 1) for used in uses[name])
        if sizes[name] * _SHARE_OF_THE_LIMIT > limits.current().terms:
            raise limits.refusal("terms", "Written out, the formula would have too many terms")
        values[name] = substituted(pending[name], values)
    return values[""]


def _symbol_name(node: Expression) -> str | None:
    return node.name if isinstance(node, Symbol) else None
