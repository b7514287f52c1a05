"""The facts of a result, as JSON's types or as SymPy's."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from enum import Enum
from typing import Any

from exactop.expressions.symbols import usual_spelling
from exactop.expressions.sympy_objects import to_sympy
from exactop.expressions.text_form import quoted
from exactop.expressions.tree import Array, Enclosure, Expression, Symbol
from exactop.printing.formula_text import SympifyPrinter
from exactop.printing.values import expression_of
from exactop.runtime.progress import track


def jsonable(facts: dict[str, object], digits: int | None = None) -> dict[str, Any]:
    """Keys become "i,j", scalars become strings, and matrices become lists of rows.

    The real symbols are listed, since a string does not show that they are.
    """
    printer = _JsonPrinter()
    found: dict[str, Any] = converted(
        facts, lambda value: printer.json(expression_of(value, digits)), key_text
    )
    return found | ({"real_symbols": printer.real_symbols()} if printer.real else {})


def sympified(facts: object) -> Any:
    def convert(value: Any) -> Any:
        return value.to_sympy() if hasattr(value, "to_sympy") else to_sympy(expression_of(value))

    return converted(facts, convert, lambda key: key)


def converted(facts: Any, convert: Callable[[object], Any], rekey: Callable[[Any], Any]) -> Any:
    """The same nest of dicts and lists, with `convert` applied to each mathematical value."""
    match facts:
        case Enum():
            return facts.value
        case None | int() | float() | str():
            return facts
        case _ if hasattr(type(facts), "facts"):
            return converted(facts.facts(), convert, rekey)
        case Mapping():
            return {rekey(key): converted(value, convert, rekey) for key, value in facts.items()}
        case list() | tuple():
            return [converted(item, convert, rekey) for item in track(facts, "Writing")]
    return convert(facts)


def key_text(key: object) -> str:
    return ",".join(map(str, key)) if isinstance(key, tuple) else str(key)


class _JsonPrinter(SympifyPrinter):
    def __init__(self) -> None:
        super().__init__()
        self.real: set[str] = set()
        self.complex: set[str] = set()

    def real_symbols(self) -> list[str]:
        """A real α is quoted where it would be read as naming a complex alpha too."""
        others = self.complex - self.real
        return [quoted(x) if usual_spelling(x) in others else x for x in sorted(self.real)]

    def json(self, expression: Expression) -> Any:
        match expression:
            case Array(rows):
                return [[self.json(entry) for entry in row] for row in rows]
            case Enclosure(centre, radius):
                return {"centre": self.print(centre), "radius": self.print(radius)}
        return self.print(expression)

    def print(self, expression: Expression) -> str:
        if isinstance(expression, Symbol):
            (self.real if expression.real else self.complex).add(expression.name)
        return super().print(expression)

    def enclosure(self, centre: str, radius: str) -> str:
        """SymPy's syntax has none, so an enclosure within a formula is its centre."""
        return centre
