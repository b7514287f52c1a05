"""Any printable value as an expression."""

from __future__ import annotations

from collections.abc import Sequence
from fractions import Fraction
from typing import Any

from flint import fmpq, fmpz

from exactop.errors import InputError
from exactop.expressions.parser import parse_identity
from exactop.expressions.reading import from_sympy, is_sympy
from exactop.expressions.tree import Array, Expression, Number
from exactop.runtime import limits


def expression_of(value: Any, digits: int | None = None) -> Expression:
    """The expression that prints `value`. A sequence is a column, and one of sequences a matrix."""
    match value:
        case Expression():
            return value
        case _ if hasattr(value, "expression"):
            found: Expression = value.expression() if digits is None else value.rounded(digits)
            return found
        case int() | fmpz() | fmpq():
            return Number(fmpq(value))
        case Fraction():
            return Number(fmpq(value.numerator, value.denominator))
        case str():
            return parse_identity(value)
        case list() | tuple():
            return _array(value, digits)
        case _ if is_sympy(value):
            return from_sympy(value)
    raise InputError(f"A value of type {type(value).__name__} cannot be printed as a formula.")


def check_digits(digits: int | None) -> None:
    if digits is None:
        return
    if not isinstance(digits, int) or digits < 1:
        raise InputError(f"The number of digits must be a positive integer, not {digits!r}.")
    limits.check("digits", digits, "The number of digits")


def _array(items: Sequence[object], digits: int | None) -> Array:
    rows = [item if isinstance(item, list | tuple) else [item] for item in items]
    columns = len(rows[0]) if rows else 1
    if any(len(row) != columns for row in rows):
        raise InputError("The rows of a matrix must be of one length.")
    return Array(tuple(tuple(expression_of(x, digits) for x in row) for row in rows), columns)
