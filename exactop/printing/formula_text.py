"""Formulas as text for SymPy, and for our own parser."""

from __future__ import annotations

from exactop.expressions.text_form import Printer, quoted
from exactop.expressions.tree import Expression
from exactop.printing.reserved_names import sympy_names


def text(expression: Expression) -> str:
    """SymPy's syntax, which `parse` reads back.

    >>> from exactop.expressions.parser import parse
    >>> text(parse("1/3 - √2 z^2/5"))
    '1/3 - sqrt(2)*z**2/5'
    """
    return Printer().print(expression)


class SympifyPrinter(Printer):
    """For `sympify`, which would take a bare E for Euler's number and beta for a function."""

    def symbol(self, name: str) -> str:
        return quoted(name) if name in sympy_names() else super().symbol(name)
