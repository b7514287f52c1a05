"""Integer moments, and the shape of the answers that the routines give about them."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property
from operator import mul

from flint import fmpz, fmpz_poly

# Gaussian integers held apart: (real parts,) if all are real, else (real parts, imaginary parts).
Parts = tuple[Sequence[fmpz], ...]


class ZeroMinorError(ArithmeticError):
    """A leading minor of the Gram matrix is exactly zero, so it is not positive definite."""


@dataclass(frozen=True)
class IntegerMoments:
    """The moments c[i,j] for |i| ≤ n and |j| ≤ m, row by row from c[-n,-m].

    The routines number the monomials upwards, z^i w^j being number i(m+1) + j. The inner product of
    monomials s and t is the moment at `centre + offsets[t] - offsets[s]`.
    """

    n: int
    m: int
    parts: tuple[tuple[int, ...], ...]

    @classmethod
    def build(
        cls, level: tuple[int, int], moment: Callable[[int, int], tuple[int, int]]
    ) -> IntegerMoments:
        """Tabulate `moment(i, j) = (real, imaginary)`, asking for one of each conjugate pair."""
        n, m = level
        half = [moment(i, j) for i in range(n + 1) for j in range(-m if i else 0, m + 1)]
        real = [int(x) for x, _ in half]
        imag = [int(y) for _, y in half]
        parts = [(*real[:0:-1], *real)]
        if any(imag):
            parts.append((*(-y for y in imag[:0:-1]), *imag))
        return cls(n, m, tuple(parts))

    @property
    def block(self) -> int:
        """The order of a block of the Gram matrix."""
        return self.m + 1

    @property
    def size(self) -> int:
        """The order of the Gram matrix."""
        return (self.n + 1) * (self.m + 1)

    @property
    def centre(self) -> int:
        """Where c[0,0] is."""
        return len(self.parts[0]) // 2

    @cached_property
    def offsets(self) -> list[int]:
        return [i * (2 * self.m + 1) + j for i in range(self.n + 1) for j in range(self.block)]

    @cached_property
    def bits(self) -> int:
        """The length of the longest real or imaginary part."""
        return max(max(map(int.bit_length, part)) for part in self.parts)

    def moment(self, i: int, j: int) -> tuple[int, int]:
        place = self.centre + i * (2 * self.m + 1) + j
        return self.parts[0][place], self.parts[1][place] if len(self.parts) > 1 else 0

    def restricted(self, n: int, m: int) -> IntegerMoments:
        return IntegerMoments.build((n, m), self.moment)

    def swapped(self) -> IntegerMoments:
        return IntegerMoments.build((self.m, self.n), lambda i, j: self.moment(j, i))

    def squared_norm(self, vector: Parts) -> fmpz:
        """⟨p, p⟩ for the p with these coefficients over the descending monomials."""
        spread = [[fmpz(0)] * (self.offsets[-1] + 1) for _ in range(2)]
        for target, part in zip(spread, vector, strict=False):
            for offset, coefficient in zip(reversed(self.offsets), part, strict=True):
                target[offset] = coefficient
        x, y = (fmpz_poly(part) for part in spread)
        x_back, y_back = (fmpz_poly(part[::-1]) for part in spread)
        # The coefficients of conj(p)·p, laid out like the moments that they meet.
        square = x * x_back + y * y_back, y * x_back - x * y_back
        pairs = zip(square, self.parts, strict=False)
        return fmpz(sum(sum(map(mul, part.coeffs(), moments)) for part, moments in pairs))

    def minor_bits(self, order: int) -> int:
        """Hadamard's bound: no minor of this order reaches 2 to this power in modulus."""
        squared_row = sum(x * x for part in self.parts for x in part)
        return (fmpz(squared_row) ** order).bit_length() // 2 + 1


@dataclass(frozen=True)
class IntegerRows:
    """Φ[n,m] without fractions or roots, in the paper's order.

    Row k, over the descending monomials, is `scales[k+1]` times the monic orthogonal polynomial
    that starts at z^n w^(m-k). That monic polynomial has squared norm `scales[k] / scales[k+1]`,
    so the row has `scales[k] * scales[k+1]`.

    The scales are computed as the m+2 largest leading minors. What is proved is the two statements
    above, which a common factor would not disturb: for a determinant, ask for the minors.
    """

    rows: tuple[Parts, ...]
    scales: tuple[fmpz, ...]
