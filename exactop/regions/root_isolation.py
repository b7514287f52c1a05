"""Isolation of the real roots of a rational polynomial, by Descartes' rule of signs.

Most questions need only a fraction between each two roots. Arb, which encloses the roots of number
fields, must isolate the complex ones too, and that costs far more where they cluster.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise, repeat, takewhile

from flint import fmpq, fmpq_poly, fmpz, fmpz_poly

from exactop.runtime.progress import track
from exactop.scalars.algebraic_numbers import real_roots
from exactop.scalars.scalar import Scalar


@dataclass(frozen=True)
class IsolatedRoots:
    """The distinct real roots, ascending. Each is made an exact number only when it is asked for.

    Root k lies strictly between `sample_points[k]` and `sample_points[k + 1]`. So there is one
    sample point in each open interval on which the polynomial keeps its sign.

    >>> roots = IsolatedRoots.of(fmpq_poly([-2, 0, 1]) ** 2)
    >>> roots.sample_points, list(roots)
    ((-4, 0, 4), [-sqrt(2), sqrt(2)])
    """

    squarefree: fmpq_poly
    sample_points: tuple[fmpq, ...]

    @staticmethod
    def of(polynomial: fmpq_poly) -> IsolatedRoots:
        """Those of a polynomial other than 0. For several polynomials, give their product."""
        squarefree = polynomial // polynomial.gcd(polynomial.derivative())
        intervals = _all_intervals(squarefree)
        last = intervals[-1][1] if intervals else fmpq(0)
        return IsolatedRoots(squarefree, (*(low for low, _ in intervals), last))

    def __len__(self) -> int:
        return len(self.sample_points) - 1

    def __iter__(self) -> Iterator[Scalar]:
        return (self[k] for k in range(len(self)))

    def __getitem__(self, k: int) -> Scalar:
        factor, index = self.minimal(k)
        return real_roots(factor)[index]

    def minimal(self, k: int) -> tuple[fmpq_poly, int]:
        """The minimal polynomial of root k, and how many of its real roots lie below."""
        points = self.sample_points[: range(len(self))[k] + 2]
        factor = next(f for f in self._factors if f(points[-2]) * f(points[-1]) < 0)
        return factor, sign_changes(map(factor, points)) - 1

    @cached_property
    def _factors(self) -> list[fmpq_poly]:
        return [factor for factor, _ in self.squarefree.factor()[1]]


def isolating_intervals(
    p: fmpq_poly, low: fmpq | None, high: fmpq | None
) -> list[tuple[fmpq, fmpq]]:
    """Those of the roots of a squarefree p between two points that are none. None is infinity."""
    bound = _root_bound(p)
    low, high = -bound if low is None else low, bound if high is None else high
    return list(_bisected(p, 1, low, high)) if low < high else []


def _all_intervals(p: fmpq_poly) -> list[tuple[fmpq, fmpq]]:
    bound = _root_bound(p)
    if p.degree() < 1 or any(p.coeffs()[1::2]):
        return list(_bisected(p, 1, -bound, bound))
    # An even polynomial has half the degree in x², and its roots come in pairs.
    right = list(_bisected(fmpq_poly(p.coeffs()[::2]), 2, fmpq(0), bound))
    return [(-high, -low) for low, high in reversed(right)] + right


def _bisected(p: fmpq_poly, power: int, low: fmpq, high: fmpq) -> Iterator[tuple[fmpq, fmpq]]:
    """The isolating intervals of p(x^power), between two points where x^power rises."""
    pending = [(low, high)]
    for _ in track(takewhile(bool, repeat(pending)), "intervals searched for roots"):
        low, high = pending.pop()
        # Its positive roots are the images of those of p between the two ends.
        onto = fmpq_poly([low**power, high**power - low**power])
        reverse = fmpz_poly(p(onto).numer().coeffs()[::-1])
        most = sign_changes(reverse(fmpz_poly([1, 1])).coeffs())
        if most == 1:
            yield low, high
        elif most:
            middle = (low + high) / 2
            while p(middle**power) == 0:
                middle = (low + middle) / 2
            pending += [(middle, high), (low, middle)]


def _root_bound(p: fmpq_poly) -> fmpq:
    """A power of two above the modulus of every root (Fujiwara)."""
    top, *rest = (c.bit_length() for c in reversed(p.numer().coeffs()))
    return fmpq(2) ** (1 + max([0, *(-((top - 1 - bits) // k) for k, bits in enumerate(rest, 1))]))


def sign_changes(values: Iterable[fmpq | fmpz | int]) -> int:
    return sum(a != b for a, b in pairwise(value > 0 for value in values if value))
