"""Any printable value as an expression."""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import suppress
from numbers import Integral
from typing import Any, overload

from exactop.errors import InputError, WrongTypeError
from exactop.expressions.parser import parse_identity
from exactop.expressions.reading import as_expression
from exactop.expressions.tree import Array, Expression, InexactNumber
from exactop.runtime import limits


def expression_of(value: Any, digits: int | None = None) -> Expression:
    """The expression that prints `value`. A sequence is a column, and one of sequences a matrix."""
    match value:
        case Expression():
            return value
        case _ if hasattr(type(value), "expression"):
            found: Expression = value.expression() if digits is None else value.rounded(digits)
            return found
        case str():
            return parse_identity(value)
        case list() | tuple():
            return _array(value, digits)
    with suppress(WrongTypeError):
        if not isinstance(found := as_expression(value), InexactNumber):
            return found
    raise WrongTypeError(f"A value of type {type(value).__name__} cannot be printed as a formula.")


@overload
def check_digits(digits: int, optional: bool = True) -> int: ...


@overload
def check_digits(digits: None, optional: bool = True) -> None: ...


def check_digits(digits: int | None, optional: bool = True) -> int | None:
    """The number of digits as Python's integer, which FLINT takes and which cannot overflow."""
    if digits is None and optional:
        return None
    if not isinstance(digits, int | Integral) or digits < 1:
        raise InputError(f"The number of digits must be a positive integer, not {digits!r}.")
    limits.check("digits", int(digits), "The number of digits")
    return int(digits)


def _array(items: Sequence[object], digits: int | None) -> Array:
    rows = [item if isinstance(item, list | tuple) else [item] for item in items]
    columns = len(rows[0]) if rows else 1
    if any(len(row) != columns for row in rows):
        raise InputError("The rows of a matrix must be of one length.")
    return Array(tuple(tuple(expression_of(x, digits) for x in row) for row in rows), columns)
