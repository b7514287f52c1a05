"""Limits on the size of a request, checked before the work or the allocation starts.

FLINT ends the process when memory runs out, so a request that is too large must be refused first.
"""

from __future__ import annotations

import operator
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass, field, fields, replace
from typing import Any

from exactop.errors import InputError, TooLargeError
from exactop.runtime.wording import either

# The parser and the printers recurse, and this many levels still fit in Python's stack.
_DEEPEST_NESTING = 100


def _limit(default: int, meaning: str) -> Any:
    return field(default=default, metadata={"meaning": meaning})


@dataclass(frozen=True)
class Limits:
    """The largest size accepted, for each kind of size."""

    level: int = _limit(2_000, "n or m of a level")
    order: int = _limit(5_000, "(n+1)(m+1), the order of the moment matrix")
    identities: int = _limit(400, "(n+1)(m+1) of a level at which identities are checked")
    digits: int = _limit(10_000, "decimal digits asked for")
    number_length: int = _limit(1_000_000, "decimal digits of one exact number in the input")
    exponent: int = _limit(100_000, "exponent of a number, as in 1e-2200 or 2^64")
    nesting: int = _limit(50, "depth of brackets and functions in one value")
    degree: int = _limit(1_000, "degree of a typed polynomial in one variable")
    terms: int = _limit(1_000_000, "terms of one polynomial in symbols")
    symbols: int = _limit(200, "distinct symbols in one value")
    printed: int = _limit(400_000, "digits of the exact numbers in an answer, before it is rounded")
    precision: int = _limit(2_000, "working digits of the fallback, beyond those asked for")
    tower: int = _limit(16, "degree of the roots adjoined by parameters before the fallback")
    field_degree: int = _limit(256, "degree of a number field before the fallback")
    growth: int = _limit(100_000, "digits of a pivot times the levels to come, before the fallback")
    file_size: int = _limit(50_000_000, "bytes of a file, also after unpacking")
    rows: int = _limit(100_000, "rows or columns of a text table, or keys of a JSON file")
    cells: int = _limit(5_000_000, "entries of a table or an array")
    wait: int = _limit(20, "seconds for which a Dask cluster may have no workers, or not answer")

    def __post_init__(self) -> None:
        for name in meanings():
            value = getattr(self, name)
            if not isinstance(value, int) or value < 1:
                raise InputError(f"The limit {name} must be a positive integer, not {value!r}.")
        if self.nesting > _DEEPEST_NESTING:
            raise InputError(f"The limit nesting cannot be raised past {_DEEPEST_NESTING}.")


def meanings() -> dict[str, str]:
    """What each limit bounds, by name."""
    return {limit.name: limit.metadata["meaning"] for limit in fields(Limits)}


_DEFAULTS = Limits()
_in_force: ContextVar[Limits] = ContextVar("limits")


def current() -> Limits:
    """The limits in force."""
    return _in_force.get(_DEFAULTS)


@contextmanager
def limits(**changes: int) -> Iterator[Limits]:
    """Change the limits on the size of a request, for the length of a `with` block.

    A request past a limit raises `TooLargeError`, whose message names the limit.

    Parameters
    ----------
    **changes : int
        Positive integers, by name. On sizes: `level`, `order`, `identities`, `degree`, `terms`,
        `symbols` and `digits`. On the input: `number_length`, `exponent`, `nesting`, `file_size`,
        `rows` and `cells`. On the fallback to interval arithmetic: `precision`, `tower`,
        `field_degree` and `growth`. On exact numbers in text and LaTeX: `printed`. On a cluster:
        `wait`, in seconds.

    Yields
    ------
    Limits
        All the limits in force, as attributes.

    Raises
    ------
    InputError
        If there is no such limit, or a value is no positive integer.

    Examples
    --------
    >>> import exactop as xo
    >>> with xo.limits(level=5000) as in_force:
    ...     in_force.level, in_force.degree
    (5000, 1000)
    """
    for name in changes:
        if name not in meanings():
            raise InputError(f"There is no limit {name!r}. There are: {', '.join(meanings())}.")
    token = _in_force.set(replace(current(), **changes))
    try:
        yield current()
    finally:
        _in_force.reset(token)


# Inside the package it reads `with limits.raised(...)`.
raised = limits


def check(name: str, size: int, subject: str) -> None:
    """Refuse `size` if it passes the limit `name`. `subject` starts the message.

    >>> check("degree", 10**6, "The degree in z")  # doctest: +ELLIPSIS
    Traceback (most recent call last):
    exactop.errors.TooLargeError: The degree in z is 1000000, past the limit of 1000. ...
    """
    limit = getattr(current(), name)
    if size > limit:
        raise refusal(name, f"{subject} is {_brief(size)}")


def refusal(name: str, finding: str) -> TooLargeError:
    """The error for a `finding` that passes the limit `name`, with the way to raise it."""
    return TooLargeError(
        f"{finding}, past the limit of {getattr(current(), name)}. Raise it with {setting(name)}."
    )


def setting(name: str) -> str:
    """How this caller changes the limit `name`."""
    return either(f"--limit {name}=N", f"xo.limits({name}=N)")


def check_level(level: object) -> tuple[int, int]:
    """The level as a pair of ints, if it is one and is within the limits.

    >>> check_level([2, 3])
    (2, 3)
    """
    try:
        n, m = map(operator.index, level)  # type: ignore[call-overload]
    except (TypeError, ValueError):
        raise InputError("A level is a pair of integers n, m, such as (2, 3).") from None
    shown = f"({_brief(n)},{_brief(m)})"
    if n < 0 or m < 0:
        raise InputError(f"There is no level {shown}: n and m must be 0 or more.")
    check("level", max(n, m), f"The larger degree of level {shown}")
    check("order", (n + 1) * (m + 1), f"The order of the moment matrix at level {shown}")
    return n, m


def _brief(number: int) -> str:
    """Python refuses to print very long integers, and nobody wants to read them."""
    if number.bit_length() <= 64:
        return str(number)
    return f"about {'-' * (number < 0)}10^{number.bit_length() * 30103 // 100000}"
