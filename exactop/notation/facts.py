"""The facts of a result, as JSON's types or as SymPy's."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from enum import Enum
from typing import Any

from exactop.notation.expression import Array, Enclosure, Expression, Symbol
from exactop.notation.symbolic import to_sympy
from exactop.notation.text import Printer
from exactop.notation.values import expression_of


def jsonable(facts: dict[str, object], digits: int | None = None) -> dict[str, Any]:
    """Keys become "i,j", scalars become strings, and matrices become lists of rows.

    The real symbols are listed, since a string does not show that they are.
    """
    printer = _JsonPrinter()
    found: dict[str, Any] = converted(
        facts, lambda value: printer.json(expression_of(value, digits)), key_text
    )
    return found | ({"real_symbols": sorted(printer.real)} if printer.real else {})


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


class _JsonPrinter(Printer):
    def __init__(self) -> None:
        self.real: set[str] = set()

    def json(self, expression: Expression) -> Any:
        match expression:
            case Array(rows):
                return [[self.json(entry) for entry in row] for row in rows]
            case Enclosure(centre, radius):
                return {"centre": self.print(centre), "radius": self.print(radius)}
        return self.print(expression)

    def print(self, expression: Expression) -> str:
        if isinstance(expression, Symbol) and expression.real:
            self.real.add(expression.name)
        return super().print(expression)

    def enclosure(self, centre: str, radius: str) -> str:
        """SymPy's syntax has none, so an enclosure within a formula is its centre."""
        return centre
