"""The two readings of a binary float: its shortest decimal, and the value that it stores."""

from __future__ import annotations

import decimal
import math
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass
from typing import Any

from flint import fmpq, fmpz

from exactop.errors import InputError
from exactop.runtime import limits

READINGS = ("decimal", "binary")
_SINGLE, _DOUBLE = 24, 53
# Programs print a double in full with 15 digits (R, Excel) to 19 (numpy.savetxt).
_FULL_LENGTH = range(15, 20)


@dataclass
class Seen:
    """What was read inside a `watching_floats` block.

    `bits` is the longest significand among floats and decimal numerals, or 0 if there were none.
    `floats` is whether any was a float, or was printed in full from one.
    """

    bits: int = 0
    floats: bool = False


_reading: ContextVar[str] = ContextVar("float_reading", default="decimal")
_seen: ContextVar[Seen | None] = ContextVar("floats_seen", default=None)


@contextmanager
def floats(reading: str) -> Iterator[None]:
    """Choose how floats are read inside a `with` block.

    Parameters
    ----------
    reading
        "decimal", the default, takes the shortest decimal that gives the float back. "binary"
        takes the value that it stores, and takes a decimal in a text for the nearest double.

    Returns
    -------
    context manager
        The reading holds in this thread until the block ends. Values already read keep theirs.

    Raises
    ------
    InputError
        On entering the block, if `reading` is neither of the two.

    Examples
    --------
    >>> import exactop as xo
    >>> xo.scalar(0.1)
    1/10
    >>> with xo.floats("binary"):
    ...     xo.scalar(0.1)
    3602879701896397/36028797018963968
    """
    if not isinstance(reading, str) or reading not in READINGS:
        raise InputError(f'Floats are read as "decimal" or as "binary", not as {reading!r}.')
    token = _reading.set(reading)
    try:
        yield
    finally:
        _reading.reset(token)


def other_reading() -> str:
    """The reading that is not in force."""
    return "binary" if _reading.get() == "decimal" else "decimal"


@contextmanager
def watching_floats() -> Iterator[Seen]:
    """Record the floats read inside the block."""
    token = _seen.set(seen := Seen())
    try:
        yield seen
    finally:
        _seen.reset(token)
        _record(seen.bits, seen.floats)


@contextmanager
def verbatim(reading: str = "decimal") -> Iterator[None]:
    """Inside the block numbers are read by `reading`, and are not recorded as floats."""
    with floats(reading), watching_floats() as seen:
        yield
        seen.bits, seen.floats = 0, False


def is_float(value: object) -> bool:
    """Whether it is a real float of Python, NumPy or SymPy. This imports neither."""
    numpy, sympy = sys.modules.get("numpy"), sys.modules.get("sympy")
    return (
        isinstance(value, float)
        or (numpy is not None and isinstance(value, numpy.floating))
        or (sympy is not None and isinstance(value, sympy.Float))
    )


def float_value(value: Any) -> fmpq:
    """A float of any precision, by the reading in force."""
    if hasattr(value, "_mpf_"):
        return _sympy_value(value)
    if value != value or value in (math.inf, -math.inf):
        raise InputError(f"{value} is not a finite number.")
    numpy: Any = None if isinstance(value, float) else sys.modules["numpy"]
    _record(numpy.finfo(value.dtype).nmant + 1 if numpy else _DOUBLE, is_float=True)
    if _reading.get() == "binary":
        return fmpq(*value.as_integer_ratio())
    # str() would obey NumPy's print options, which can drop digits.
    shortest = numpy.format_float_scientific(value) if numpy else float.__repr__(value)
    return fmpq(*decimal.Decimal(shortest).as_integer_ratio())


def numeral_value(digits: str, value: fmpq) -> fmpq:
    """A numeral with a point or an exponent, by the reading in force. `digits` are its own."""
    binary, seen = _reading.get() == "binary", _seen.get()
    if not (binary or seen) or not value:
        return value
    try:
        double = int(value.p) / int(value.q)
    except OverflowError:
        double = 0.0
    if not double:
        if binary:
            raise InputError("A number is out of the range of doubles. Read floats as decimal.")
        return value
    significant = digits.strip("0")
    printed = len(significant) in _FULL_LENGTH and significant in (
        _digits_of(repr(double)),
        _digits_of(f"{double:.{len(significant) - 1}e}"),
    )
    if len(significant) >= _FULL_LENGTH.start and not (binary or printed):
        return value
    is_single = (math.frexp(double)[0] * 2**_SINGLE).is_integer()
    _record(_SINGLE if is_single else _DOUBLE, is_float=binary or printed)
    return fmpq(*double.as_integer_ratio()) if binary else value


def _digits_of(numeral: str) -> str:
    return numeral.partition("e")[0].replace(".", "").strip("-0")


def _record(bits: int, is_float: bool) -> None:
    if seen := _seen.get():
        seen.bits, seen.floats = max(seen.bits, bits), seen.floats or is_float


def _sympy_value(value: Any) -> fmpq:
    negative, mantissa, exponent, length = map(int, value._mpf_)
    limits.check("exponent", abs(exponent + length) * 3 // 10, "The exponent of a number")
    limits.check("number_length", value._prec * 3 // 10, "The number of digits of a number")
    _record(value._prec, is_float=True)
    size = fmpz(mantissa) * fmpq(2) ** exponent
    if mantissa and _reading.get() == "decimal":
        if value._prec == _DOUBLE and abs(exponent + length) < 1000:
            return float_value(float(value))
        half_unit = fmpq(2) ** (exponent + length - max(value._prec, length) - 1)
        # Below a power of two the floats lie twice as close.
        size = _shortest_decimal(size, half_unit / 2 if mantissa == 1 else half_unit, half_unit)
    return -size if negative else size


def _shortest_decimal(value: fmpq, below: fmpq, above: fmpq) -> fmpq:
    """The decimal of fewest digits strictly between value - below and value + above."""

    def candidates(power: int) -> list[fmpq]:
        step = fmpq(10) ** power
        floor = (value / step).floor() * step
        return [x for x in (floor, floor + step) if -below < x - value < above]

    def magnitude(x: fmpq) -> int:
        return int((x.p.bit_length() - x.q.bit_length()) * math.log10(2))

    fits, fails = magnitude(below) - 2, magnitude(value) + 3
    while fails - fits > 1:
        middle = (fits + fails) // 2
        fits, fails = (middle, fails) if candidates(middle) else (fits, middle)
    return min(candidates(fits), key=lambda x: abs(x - value))
