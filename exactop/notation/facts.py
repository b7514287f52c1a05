"""The facts of a result, as JSON's types or as SymPy's."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from enum import Enum
from typing import Any

from exactop.notation.expression import Array, Enclosure, Expression
from exactop.notation.symbolic import to_sympy
from exactop.notation.text import Printer, text
from exactop.notation.values import expression_of


def jsonable(facts: object, digits: int | None = None) -> Any:
    """Keys become "i,j", scalars become strings, and matrices become lists of rows."""
    return converted(facts, lambda value: _json_value(expression_of(value, digits)), key_text)


def sympified(facts: object) -> Any:
    return converted(facts, lambda value: to_sympy(expression_of(value)), lambda key: key)


def converted(facts: Any, convert: Callable[[object], Any], rekey: Callable[[Any], Any]) -> Any:
    """The same nest of dicts and lists, with `convert` applied to each mathematical value."""
    match facts:
        case Enum():
            return facts.value
        case None | int() | float() | str():
            return facts
        case _ if hasattr(facts, "facts"):
            return converted(facts.facts(), convert, rekey)
        case Mapping():
            return {rekey(key): converted(value, convert, rekey) for key, value in facts.items()}
        case list() | tuple():
            return [converted(item, convert, rekey) for item in facts]
    return convert(facts)


def key_text(key: object) -> str:
    return ",".join(map(str, key)) if isinstance(key, tuple) else str(key)


def _json_value(expression: Expression) -> Any:
    match expression:
        case Array(rows):
            return [[_json_value(entry) for entry in row] for row in rows]
        case Enclosure(centre, radius):
            return {"centre": text(centre), "radius": text(radius)}
    return _Centres().print(expression)


class _Centres(Printer):
    """SymPy's syntax has no enclosure, so one within a formula is written as its centre."""

    def enclosure(self, centre: str, radius: str) -> str:
        return centre
