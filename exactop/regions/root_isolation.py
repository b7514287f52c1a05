"""Fractions between the real roots of a rational polynomial, by Descartes' rule of signs.

Most questions here need only a point between each two roots. That costs far less than the roots,
above all where complex ones cluster.
"""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise

from flint import fmpq, fmpq_poly

from exactop.scalars.algebraic_numbers import real_roots
from exactop.scalars.scalar import Scalar


@dataclass(frozen=True)
class IsolatedRoots:
    """No fence is a root, exactly one root lies between two neighbours, and none lies outside."""

    squarefree: fmpq_poly
    sample_points: tuple[fmpq, ...]

    @staticmethod
    def of(polynomial: fmpq_poly) -> IsolatedRoots:
        """
        >>> IsolatedRoots.of(fmpq_poly([-2, 0, 1])).sample_points
        (-4, 0, 4)
        """
        simple = polynomial // polynomial.gcd(polynomial.derivative())
        intervals = list(_isolating_intervals(simple))
        last = intervals[-1][1] if intervals else fmpq(0)
        return IsolatedRoots(simple, (*(low for low, _ in intervals), last))

    def __iter__(self) -> Iterator[Scalar]:
        return map(self.root, range(len(self.sample_points) - 1))

    def root(self, k: int) -> Scalar:
        """The one after fence k."""
        for factor in self._factors:
            changes = _changes([factor(fence) for fence in self.sample_points[: k + 2]])
            if changes[-1]:
                break
        return real_roots(factor)[sum(changes) - 1]

    @cached_property
    def _factors(self) -> list[fmpq_poly]:
        return [factor for factor, _ in self.squarefree.factor()[1]]


def _isolating_intervals(p: fmpq_poly) -> Iterator[tuple[fmpq, fmpq]]:
    bound = _root_bound(p)
    pending = [(-bound, bound)]
    while pending:
        low, high = pending.pop()
        # Its positive roots are the images of those of p between low and high.
        mapped = fmpq_poly(p(fmpq_poly([low, high - low])).numer().coeffs()[::-1])(
            fmpq_poly([1, 1])
        )
        most = sum(_changes([fmpq(c) for c in mapped.numer().coeffs() if c]))
        if most == 1:
            yield low, high
        elif most:
            middle = (low + high) / 2
            while p(middle) == 0:
                middle = (low + middle) / 2
            pending += [(middle, high), (low, middle)]


def _root_bound(p: fmpq_poly) -> fmpq:
    """A power of two above the modulus of every root (Fujiwara)."""
    top, *rest = (c.bit_length() for c in reversed(p.numer().coeffs()))
    return fmpq(2) ** (1 + max([0, *(-((top - 1 - bits) // k) for k, bits in enumerate(rest, 1))]))


def _changes(values: list[fmpq]) -> list[bool]:
    return [(a > 0) != (b > 0) for a, b in pairwise(values)]
