"""A fraction-free lattice recursion in whole integers, for small levels and very long moments.

For a run of consecutive monomials s..e, the forward polynomial starts at e and is orthogonal to
the rest of the run; the backward one does the same from s. Each is kept as a minor times the monic
one, so that every division is exact. Moving a run by a block changes nothing, and reflecting it
turns forward into backward: m+1 forward polynomials of each length are all there is to keep.
"""

from collections.abc import Iterator, Sequence
from operator import mul
from typing import NamedTuple

from flint import fmpz

from exactop.linalg.modular.table import IntegerMoments, OrthogonalRows, Parts, ZeroMinorError

_ZERO, _ONE = fmpz(0), fmpz(1)


class Run(NamedTuple):
    """The forward polynomial of a run, ascending, and the run's Gram determinant."""

    forward: Parts
    minor: fmpz


def leading_runs(moments: IntegerMoments) -> Iterator[Run]:
    """The runs that start at the monomial 1, by increasing length."""
    block, size, offsets = moments.block, moments.size, moments.offsets
    parts = [[fmpz(x) for x in part] for part in moments.parts]
    columns = [
        tuple([part[moments.centre + offsets[s] - t] for t in offsets[s + 1 :]] for part in parts)
        for s in range(block)
    ]
    lengthen = _lengthen_real if len(parts) == 1 else _lengthen_complex
    runs = [Run(([_ONE], [_ZERO])[: len(parts)], parts[0][moments.centre])] * block
    yield runs[0]
    for length in range(1, size):
        try:
            runs = [
                lengthen(runs[(s + 1) % block], runs[-(s + length) % block], columns[s])
                for s in range(min(block, size - length))
            ]
        except ZeroDivisionError:
            raise ZeroMinorError from None
        yield runs[0]


def orthogonal_rows(moments: IntegerMoments) -> OrthogonalRows:
    """The last m+1 orthogonal polynomials, with their minors."""
    rows: list[Parts] = []
    scales = [_ONE]
    for index, (forward, minor) in enumerate(leading_runs(moments)):
        if minor == 0:
            raise ZeroMinorError
        scales.append(minor)
        missing = moments.size - 1 - index
        if missing < moments.block:
            rows.append(tuple([_ZERO] * missing + list(reversed(part)) for part in forward))
    return OrthogonalRows(tuple(rows[::-1]), tuple(scales[::-1][: moments.block + 1]))


def _lengthen_real(upper: Run, mirror: Run, column: Parts) -> Run:
    """The run s..e, from s+1..e (`upper`) and the reflection of s..e-1 (`mirror`)."""
    (forward,), (backward,), minor = upper.forward, mirror.forward, mirror.minor
    inner, overlap = forward[-1], _dot(forward, column[0])
    middle = [
        (minor * f - overlap * b) // inner for f, b in zip(forward, backward[-2::-1], strict=False)
    ]
    return Run(([-overlap, *middle, minor],), (minor * upper.minor - overlap * overlap) // inner)


def _lengthen_complex(upper: Run, mirror: Run, column: Parts) -> Run:
    """The same with x + iy for the overlap; the reflection conjugates."""
    (f_re, f_im), (b_re, b_im), minor = upper.forward, mirror.forward, mirror.minor
    inner = f_re[-1]
    x = _dot(f_re, column[0]) - _dot(f_im, column[1])
    y = _dot(f_re, column[1]) + _dot(f_im, column[0])
    backward = list(zip(b_re[-2::-1], b_im[-2::-1], strict=True))
    real = [(minor * f - x * a - y * b) // inner for f, (a, b) in zip(f_re, backward, strict=False)]
    imag = [(minor * f - y * a + x * b) // inner for f, (a, b) in zip(f_im, backward, strict=False)]
    forward = [-x, *real, minor], [-y, *imag, _ZERO]
    return Run(forward, (minor * upper.minor - x * x - y * y) // inner)


def _dot(left: Sequence[fmpz], right: Sequence[fmpz]) -> fmpz:
    return sum(map(mul, left, right), _ZERO)
