"""Arb's precision, borrowed and given back."""

import threading
from collections.abc import Iterator
from contextlib import contextmanager
from itertools import count

import flint

# FLINT keeps one precision for all threads.
_PRECISION_LOCK = threading.RLock()


@contextmanager
def working_precision(bits: int) -> Iterator[None]:
    with _PRECISION_LOCK:
        before = flint.ctx.prec
        flint.ctx.prec = bits
        try:
            yield
        finally:
            flint.ctx.prec = before


def rising_precisions(start: int = 64) -> Iterator[int]:
    """Ever more bits, for a question about exact numbers that some precision must settle."""
    return (start << step for step in count())
