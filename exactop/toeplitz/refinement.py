"""Orthogonal polynomials as balls, by iterative refinement with an exact residual.

Number the monomials upwards, and let C_k be the Gram matrix of those up to the k-th. The row x with
x C_k = (0, …, 0, 1) is the k-th orthogonal polynomial, and ⟨x, x⟩ is its last coefficient.

Floating point guesses x, a few limbs at a time. The residual r of the guess is computed exactly.
If λ is at most the least eigenvalue of C, and so by interlacing of each C_k, then the guess is
within |r|/λ of x in its coefficients, and within |r|/√λ in the norm of the functional. These bounds
hold whatever was guessed. All that follows them is Arb's arithmetic, at the working precision.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from flint import acb, arb, fmpq

from exactop.fields.decimals import UnsettledError
from exactop.moments.table import Index
from exactop.runtime.progress import track
from exactop.toeplitz.cleared_moments import ClearedMoments
from exactop.toeplitz.integer_moments import IntegerMoments
from exactop.toeplitz.levinson_doubles import inverse_factor
from exactop.toeplitz.limbs import LONGEST_SUM, BlasArray, Limbs

# BLAS needs about so many columns to reach its speed.
_PANEL = 64
# Refinement that gains fewer bits than this in a step, on average, is given up.
_LEAST_GAIN = 6


@dataclass(frozen=True)
class EnclosedRows:
    """Polynomials p[k] with the norms `norms[k]`. `guess[k, i, j]` is the coefficient of z^i w^j.

    A guess is within `error` of its polynomial in each coefficient, and within `distance` in norm.
    """

    guess: Limbs
    norms: Sequence[arb]
    error: arb
    distance: arb

    def __getitem__(self, rows: slice) -> EnclosedRows:
        return replace(self, guess=self.guess.map(lambda x: x[rows]), norms=self.norms[rows])

    def _moved(self, move: Callable[[BlasArray], BlasArray]) -> EnclosedRows:
        return replace(self, guess=self.guess.map(move))

    def shifted(self, i: int, j: int) -> EnclosedRows:
        return self._moved(lambda x: np.pad(x, ((0, 0), (i, 0), (j, 0))))

    def swapped(self) -> EnclosedRows:
        return self._moved(lambda x: x.transpose(0, 2, 1))

    def reversed(self, degrees: Sequence[int] | None = None) -> EnclosedRows:
        """The reverses. `degrees` has the degree in z of each, if they differ."""
        count, height, _ = self.guess.shape
        last = np.array(degrees or [height - 1] * count)[:, None]
        # Negative indices wrap round to the zeros above the degree.
        places = np.arange(count)[:, None], last - np.arange(height)
        return self._moved(lambda x: x[places][..., ::-1].conj())

    def coefficients(self, k: int, scale: arb, count: int | None = None) -> list[acb]:
        """The first `count` of scale · p[k], over the ascending monomials."""
        return self.guess.map(lambda x: x[k].ravel()[:count]).balls(self.error, scale)


class Refinement:
    """The polynomials of positive definite moments, to `bits` bits after the first of 1/c[0,0].

    `least_eigenvalue` must be a proved lower bound for the cleared moments. Inner products are in
    multiples of `unit`.
    """

    def __init__(self, cleared: ClearedMoments, least_eigenvalue: fmpq, bits: int) -> None:
        self._cleared, self._least, self.bits = cleared, least_eigenvalue, bits
        table = cleared.table
        self.level = table.n, table.m
        self._condition_bits = (2**table.bits / least_eigenvalue).ceil().bit_length()
        # Long moments lose the bits that cannot matter. Each part moves by less than 1.
        shift = max(0, table.bits - bits - 2 * self._condition_bits - 32)
        self._cut = 2 * table.size if shift else 0
        self._length = table.bits - shift
        self._moments = Limbs.of_integers([[x >> shift for x in part] for part in table.parts])
        self._eigenvalue = least_eigenvalue / 2**shift
        self._origin = fmpq(table.moment(0, 0)[0], 2**shift)
        self.unit = fmpq(2**shift, cleared.denominator)
        self._levels: dict[Index, EnclosedRows] = {}

    @cached_property
    def tilde(self) -> Refinement:
        """With z and w exchanged, which keeps the eigenvalues."""
        swapped = replace(self._cleared, table=self._cleared.table.swapped())
        twin = Refinement(swapped, self._least, self.bits)
        twin.tilde = self
        return twin

    def rows(self, n: int, m: int) -> EnclosedRows:
        """Multiples of the polynomials of Φ[n,m], in its order."""
        if (n, m) not in self._levels:
            last = (n + 1) * (m + 1) - 1
            self._levels[n, m] = self.polynomials((n, m), range(last, last - m - 1, -1))
        return self._levels[n, m]

    def monomial(self, i: int, j: int) -> EnclosedRows:
        one = Limbs({0: np.ones((1, 1, 1))})
        return EnclosedRows(one, [arb(self._origin).sqrt()], arb(0), arb(0)).shifted(i, j)

    def polynomials(self, level: Index, leaders: Sequence[int]) -> EnclosedRows:
        """The x of each of these k, among the monomials of a level."""
        if self._cleared.table.size > LONGEST_SUM:
            raise UnsettledError
        gram = _Gram(self._moments, self._cleared.table, level)
        try:
            factor = inverse_factor(gram.first_column(self._length))
        except np.linalg.LinAlgError:
            raise UnsettledError from None
        places, ends = np.arange(len(factor)), np.array(leaders)[:, None]
        inside = places <= ends
        guess, residual = Limbs({}), Limbs({0: (places == ends).astype(factor.dtype)})
        eigenvalue, wanted = arb(self._eigenvalue), arb((1, -self.bits - self._length))
        steps = range((self.bits + 2 * self._condition_bits + 32) // _LEAST_GAIN)
        for _ in track(iter(steps), "Refining level ({},{})".format(*level)):
            values, exponent = residual.doubles()
            if not np.isfinite(values := correction(factor, values, inside)).all():
                break
            step = Limbs.near(values, exponent - self._length).map(lambda x: x * inside)
            guess += step
            residual = residual.plus_product(
                step.map(np.negative), gram.strip, lambda x, strip: gram.times(x, strip) * inside
            )
            size = self._size_of(residual) + self._cut * guess.row_bound()
            if (error := size / eigenvalue) < wanted:
                leading = guess.map(lambda x: x[np.arange(len(ends)), ends[:, 0]].real)
                return EnclosedRows(
                    guess.map(lambda x: x.reshape(len(ends), level[0] + 1, level[1] + 1)),
                    [ball.real.sqrt() for ball in leading.balls(error, arb(1))],
                    error,
                    size / eigenvalue.sqrt(),
                )
        raise UnsettledError

    @staticmethod
    def _size_of(residual: Limbs) -> arb:
        return residual.row_bound() if any(map(np.any, residual.limbs.values())) else arb(0)

    def inner(
        self, first: EnclosedRows, second: EnclosedRows, pairs: Iterable[Index] | None = None
    ) -> list[acb]:
        """⟨p[k], q[l]⟩ over their norms, for these (k, l) or for all in turn.

        The bound is Cauchy–Schwarz, so all the polynomials must lie in the level of the moments.
        """
        _, height, width = map(max, first.guess.shape, second.guess.shape)

        def padded(x: BlasArray) -> BlasArray:
            margins = (0, 0), (0, height - x.shape[1]), (0, width - x.shape[2])
            return np.pad(x, margins).reshape(len(x), -1)

        gram = _Gram(self._moments, self._cleared.table, (height - 1, width - 1))
        p, q = first.guess.map(padded), second.guess.map(padded)
        product = p.times(gram.strip, gram.times).times(q.map(lambda x: x.conj().T), np.matmul)
        chosen = list(np.ndindex(*product.shape) if pairs is None else pairs)
        a, b = (max(norm.upper() for norm in rows.norms) for rows in (first, second))
        radius = first.distance * b + second.distance * (a + first.distance)
        radius += self._cut * p.row_bound() * q.row_bound()
        balls = product.map(lambda x: x[tuple(zip(*chosen, strict=True))]).balls(radius, arb(1))
        return [
            ball / (first.norms[k] * second.norms[l])
            for ball, (k, l) in zip(balls, chosen, strict=True)
        ]


def correction(factor: BlasArray, residual: BlasArray, inside: BlasArray) -> BlasArray:
    """A guess at residual · C_k⁻¹, where each row of `inside` marks the monomials up to its k."""
    found: BlasArray = ((residual.conj() @ factor.T).conj() * inside) @ factor
    return found


class _Gram:
    """The Gram matrix of a level, held as a tall strip. Each panel of columns is a part of it."""

    def __init__(self, moments: Limbs, table: IntegerMoments, level: Index) -> None:
        n, m = level
        self._block, self._order = m + 1, (n + 1) * (m + 1)
        self._width = min(-(-_PANEL // self._block) * self._block, self._order)
        self._above = (self._order - 1) // self._width * self._width
        i, j = np.divmod(np.arange(-self._above, self._order), self._block)
        offsets = i * (2 * table.m + 1) + j
        places = table.centre + offsets[self._above :][: self._width] - offsets[:, None]
        # Places past the table belong to columns that the last panel does not have.
        self.strip = moments.map(lambda limb: limb.take(places, mode="clip"))

    def first_column(self, length: int) -> BlasArray:
        """The first block column over 2^length, in doubles."""
        values, exponent = self.strip.map(lambda x: x[self._above :, : self._block]).doubles()
        return values * 2.0 ** (exponent - length)

    def times(self, rows: BlasArray, strip: BlasArray) -> BlasArray:
        """rows · C, for one limb of the strip."""
        panels = [
            rows @ strip[self._above - start :][: self._order, : self._order - start]
            for start in range(0, self._order, self._width)
        ]
        return np.hstack(panels)
