"""The rules of the fallback: when it may start, who hears of it, and how far precision rises."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager, nullcontext
from contextvars import ContextVar
from dataclasses import dataclass
from typing import TypeVar

from flint import acb

from exactop.errors import InputError, UndecidedError
from exactop.fields.base import InField
from exactop.printing.blocks import Block, Paragraph
from exactop.printing.long_output import at_any_length
from exactop.runtime import limits
from exactop.runtime.wording import either

# What a ball prints when no digits are asked for.
DEFAULT_DIGITS = 30
_FIRST_BITS = 256

Decision = TypeVar("Decision")


@dataclass(frozen=True)
class _Watcher:
    exact: bool
    reasons: list[str]


_watchers: ContextVar[tuple[_Watcher, ...]] = ContextVar("fallback_watchers", default=())


@contextmanager
def watching(exact: bool = False) -> Iterator[list[str]]:
    """Collect the reason for each fallback inside the block. With `exact`, refuse them."""
    watcher = _Watcher(exact, [])
    token = _watchers.set((*_watchers.get(), watcher))
    try:
        with at_any_length() if exact else nullcontext():
            yield watcher.reasons
    finally:
        _watchers.reset(token)


@contextmanager
def exactly() -> Iterator[None]:
    """Refuse, inside a `with` block, whatever would fall back to high precision.

    A value falls back to a ball with certified bounds if it is transcendental, or if exact work on
    it would pass a limit. Inside the block, answers are also printed exactly however long they are.

    Raises
    ------
    InputError
        At the step that would fall back. The message gives the reason.

    Examples
    --------
    >>> import exactop as xo
    >>> with xo.exactly():
    ...     xo.scalar("cos(pi/5)")
    1/4 + sqrt(5)/4
    """
    with watching(exact=True):
        yield


@contextmanager
def unwatched() -> Iterator[None]:
    """For work that is no part of the answer: its fallbacks are neither told nor refused."""
    token = _watchers.set(())
    try:
        yield
    finally:
        _watchers.reset(token)


def balls_are_refused() -> bool:
    return any(watcher.exact for watcher in _watchers.get())


def announce(reason: str) -> None:
    """Tell the watchers of a fallback, or raise if one of them wants exact answers only."""
    if balls_are_refused():
        without = either("Without --exact", "Outside xo.exactly()")
        raise InputError(
            f"An exact answer was asked for, but {reason}. "
            f"{without} the work goes on in high precision."
        )
    for watcher in _watchers.get():
        if reason not in watcher.reasons:
            watcher.reasons.append(reason)


def fallback_reason(values: Iterable[InField]) -> str | None:
    """Why some of the values are balls, if any is."""
    return next((value.field.fallback for value in values if not value.field.exact), None)


class Notice(Paragraph):
    """The sentence that ends a result that fell back."""


def notices(reason: str | None) -> list[Block]:
    """The notice of a fallback, if there was one."""
    sentence = f"This fell back to high precision with certified error bounds, because {reason}."
    return [Notice(sentence)] if reason else []


def bits_for(digits: int) -> int:
    """Enough bits to round to these digits."""
    return 10 * digits // 3 + 10


def capped_precisions(digits: int = 0) -> Iterator[int]:
    """Rising numbers of bits, up to the cap. Few and shared, as each costs a new evaluation."""
    cap = bits_for(digits + limits.current().precision)
    bits = _FIRST_BITS
    while 2 * bits <= cap:
        if bits >= bits_for(digits):
            yield bits
        bits *= 2
    yield cap


def decided(enclose: Callable[[int], acb], answer: Callable[[acb], Decision | None]) -> Decision:
    """The answer at the first precision whose ball gives one."""
    for bits in capped_precisions():
        if (found := answer(enclose(bits))) is not None:
            return found
    raise undecided()


def is_surely_zero(ball: acb) -> bool | None:
    return True if ball.is_zero() else None if ball.contains(acb(0)) else False


def sure_sign(ball: acb) -> int | None:
    if not ball.imag.contains(0):
        raise InputError("A number that is not real has no sign.")
    return 1 if ball.real > 0 else -1 if ball.real < 0 else 0 if ball.real.is_zero() else None


def undecided(finding: str = "A ball still holds zero") -> UndecidedError:
    return UndecidedError(
        f"{finding} at the precision cap of {limits.current().precision} digits. Raise it with "
        f"{limits.setting('precision')}."
    )
