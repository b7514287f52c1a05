"""Long loops tell whoever listens how far they are, and show it on the status line."""

from collections.abc import Callable, Iterable, Iterator, Sized
from contextlib import contextmanager
from contextvars import ContextVar
from typing import TypeVar

from exactop.runtime.status_line import RunningLoop, StatusLine, line_of_the_cell

Item = TypeVar("Item")
Listener = Callable[[str, int, int | None], None]

_listener: ContextVar[Listener | None] = ContextVar("listener", default=None)
_line: ContextVar[StatusLine | None] = ContextVar("status_line", default=None)


@contextmanager
def listening(listener: Listener) -> Iterator[None]:
    """Call `listener(label, done, total)` as the loops inside the block advance."""
    token = _listener.set(listener)
    try:
        yield
    finally:
        _listener.reset(token)


@contextmanager
def showing(draw: Callable[[str], None]) -> Iterator[None]:
    """Have `draw` keep the status line up to date, if the block is long. An empty text wipes it."""
    token = _line.set(line := StatusLine(draw))
    try:
        with working():
            yield
    finally:
        _line.reset(token)
        line.close()


@contextmanager
def working(label: str = "", total: int | None = None) -> Iterator[RunningLoop]:
    """Mark work that may be long. A notebook shows progress only during such a block."""
    line, loop = _line.get() or line_of_the_cell(), RunningLoop(label, total)
    loops = line.loops if line else []
    loops.append(loop)
    try:
        yield loop
    finally:
        loops.remove(loop)


def track(items: Iterable[Item], label: str, total: int | None = None) -> Iterator[Item]:
    listener = _listener.get()
    if total is None and isinstance(items, Sized):
        total = len(items)
    with working(label, total) as loop:
        for done, item in enumerate(items):
            loop.done = done
            if listener:
                listener(label, done, total)
            yield item
