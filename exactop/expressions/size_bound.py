"""A bound on the value that a typed expression would make, taken before anything is computed."""

from __future__ import annotations

from math import log2
from typing import NamedTuple

from exactop.expressions.tree import (
    Expression,
    Number,
    Power,
    Product,
    Sum,
    Symbol,
    children,
)
from exactop.runtime import limits

_BITS_A_DIGIT = log2(10)


class _Size(NamedTuple):
    """The bits of the longest number, and the degree in each symbol."""

    bits: float
    degrees: dict[str, int]


def check_size(expression: Expression) -> None:
    """Refuse what passes the limits on exponents, on the length of numbers and on degrees."""
    _size(expression)


def _size(expression: Expression) -> _Size:
    match expression:
        case Number(value):
            return _Size(log2(int(max(abs(value.p), value.q))), {})
        case Symbol(name):
            return _Size(0, {name: 1})
        case Power(base, exponent):
            size = _power_size(_size(base), exponent)
        case _:
            size = _combined(expression, [_size(child) for child in children(expression)])
    limits.check("number_length", int(size.bits / _BITS_A_DIGIT), "The number of digits of a value")
    limits.check("symbols", len(size.degrees), "The number of symbols in a value")
    for name, degree in size.degrees.items():
        limits.check("degree", degree, f"The degree in {name}")
    return size


def _combined(expression: Expression, parts: list[_Size]) -> _Size:
    multiplied = isinstance(expression, Product)
    degrees: dict[str, int] = {}
    for part in parts:
        for name, degree in part.degrees.items():
            before = degrees.get(name, 0)
            degrees[name] = before + degree if multiplied else max(before, degree)
    bits = [part.bits for part in parts]
    carry = log2(len(parts)) if isinstance(expression, Sum) else 0
    return _Size(sum(bits) if multiplied else max(bits, default=2) + carry, degrees)


def _power_size(base: _Size, exponent: Expression) -> _Size:
    if isinstance(exponent, Number):
        limits.check("exponent", int(exponent.value.q), "The order of a root")
        times = int(abs(exponent.value).ceil())
    else:
        times = round(2 ** min(_size(exponent).bits, 1000))
    limits.check("exponent", times, "An exponent")
    return _Size(base.bits * times, {name: d * times for name, d in base.degrees.items()})
