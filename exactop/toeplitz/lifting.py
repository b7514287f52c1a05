"""The exact Φ of short, well-conditioned moments, by numeric lifting.

An inverse in doubles guesses the next digits of all the monic polynomials, and their residual is
kept exactly, so a step is three large matrix products. Once there are more digits than the
determinant has, a continued fraction finds the denominators. See Z. Wan, "An algorithm to solve
integer linear systems exactly using numerical methods", J. Symbolic Comput. 41 (2006).

All the guessing is checked at the end: an integer that is smaller than 1 is 0.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from math import ceil, log2
from operator import mul

import numpy as np
from flint import fmpz
from numpy.typing import NDArray

from exactop.runtime.progress import track
from exactop.toeplitz.centrosymmetric import Centrosymmetric, folded
from exactop.toeplitz.congruence import Doubles
from exactop.toeplitz.integer_moments import IntegerMoments, IntegerRows, Parts
from exactop.toeplitz.modular.residues import tuned_numpy

# A residual is a few bits longer than a moment, and must fit in a double.
_LONGEST_MOMENT = 44
_MOST_DIGIT_BITS = 31
_LEAST_DIGIT_BITS = 16
# The logarithm of a determinant in doubles is good for a factor of so many bits.
_COFACTOR_BITS = 30
# The residual takes about this many bits of the expansion.
_SPARE_BITS = 60


@dataclass(frozen=True)
class _BinaryRows:
    """Monic rows times 2^bits, as signed words, and their exact products with C past the lead."""

    words: NDArray[np.uint32]
    """By (word, row, column), the lowest word first."""
    residuals: Doubles
    bits: int

    def row(self, k: int) -> list[fmpz]:
        data, width = self.words[:, k].T.tobytes(), 4 * len(self.words)
        return [
            fmpz(int.from_bytes(data[start : start + width], "little", signed=True))
            for start in range(0, len(data), width)
        ]


@dataclass(frozen=True)
class _RoughSolver:
    """Each row is solved with the block of C past its lead, in doubles."""

    inverse: Centrosymmetric
    orthonormal: Doubles
    """The first rows of the Cholesky factor of C⁻¹. Without them it is the inverse of a block."""
    leads: NDArray[np.intp]
    fixed: Doubles
    """For each row, 1 up to its lead and 0 after it."""

    @staticmethod
    def of(gram: Doubles, leads: NDArray[np.intp]) -> _RoughSolver:
        head, inverse = leads[-1] + 1, Centrosymmetric.of(gram).inverse()
        top = inverse.after(folded(np.eye(head, len(gram))))
        orthonormal = np.triu(np.linalg.solve(np.linalg.cholesky(top[:, :head]), top))
        return _RoughSolver(inverse, orthonormal, leads, np.tri(head)[leads])

    def monic(self) -> Doubles:
        rows: Doubles = self.orthonormal[self.leads]
        return rows / self.orthonormal[self.leads, self.leads][:, None]

    def past_the_leads(self, rows: Doubles) -> Doubles:
        """The same array, with zeros up to each lead."""
        rows[:, : len(self.orthonormal)] *= 1 - self.fixed
        return rows

    def correction(self, residuals: Doubles) -> Doubles:
        """What to add to the rows, to cancel these products with C."""
        change = (residuals @ self.orthonormal.T * self.fixed) @ self.orthonormal
        change -= self.inverse.after(folded(residuals))
        return self.past_the_leads(change)


@tuned_numpy()
def orthogonal_rows(moments: IntegerMoments) -> IntegerRows | None:
    """Φ[n,m] of positive definite moments, or None if they are too long or a guess fails."""
    if moments.bits > _LONGEST_MOMENT:
        return None
    gram, width = _real_gram(moments), len(moments.parts)
    leads = width * np.arange(moments.block)
    try:
        # The pivots of C from the last to the first are those from the first to the last.
        lengths = 2 * np.log2(np.linalg.cholesky(gram).diagonal()[::-width])
        solver = _RoughSolver.of(gram, leads)
    except np.linalg.LinAlgError:
        return None
    # An error under 2^-guard in each entry of a row moves its products with C by under 1/4.
    guard = int(np.abs(gram).sum(axis=0).max()).bit_length() + 3
    longest = max(lengths[k:].sum() for k in range(moments.block + 1))
    expansion = _expand(gram, solver, ceil(longest) + guard + _SPARE_BITS)
    if expansion is None:
        return None
    rows: list[Parts] = []
    scales: list[fmpz] = []
    for k in track(range(moments.m, -1, -1), "Rounding"):
        monic, column = expansion.row(k), gram[leads[k]].astype(np.int64).tolist()
        residual = expansion.residuals[k].astype(np.int64).tolist()
        if not scales:
            # A norm is stationary at the true polynomial, so it has twice as many right digits.
            norm = (_dot(monic, column) << expansion.bits) + _dot(monic, residual)
            scales.append(_guess_minor(norm, 2 * expansion.bits, lengths[moments.block :].sum()))
        row = _rounded(monic, residual, scales[-1], expansion.bits, guard)
        if row is None:
            return None
        rows.append(tuple(row[part::width] for part in range(width)))
        scales.append(_dot(row, column))
    return IntegerRows(tuple(rows[::-1]), tuple(scales[::-1]))


def _real_gram(moments: IntegerMoments) -> Doubles:
    """C over the descending monomials. A complex row is its real and imaginary parts in turn.

    Either way it is symmetric, and the same read backwards.
    """
    offsets = np.array(moments.offsets)
    places = moments.centre + offsets[:, None] - offsets
    parts: list[Doubles] = [np.array(part, np.float64)[places] for part in moments.parts]
    if len(parts) == 1:
        return parts[0]
    return np.kron(parts[0], np.eye(2)) + np.kron(parts[1], [[0, 1], [-1, 0]])


def _expand(gram: Doubles, solver: _RoughSolver, bits: int) -> _BinaryRows | None:
    """At least so many bits after the point."""
    # The moments are cut in two, so that their products with digits are exact.
    unit = 2.0 ** ceil(log2(np.abs(gram).max()) / 2)
    high = np.rint(gram / unit) * unit
    column = max(np.abs(piece).sum(axis=0).max() for piece in (high / unit, gram - high))
    limit = min(2**52 // int(column), 2**_MOST_DIGIT_BITS)
    pieces = Centrosymmetric.of(high), Centrosymmetric.of(gram - high)
    step = min(int(log2(limit)), _trusted_bits(gram, solver))
    if step < _LEAST_DIGIT_BITS:
        return None
    digit = np.rint(solver.monic())
    residuals = np.zeros_like(digit)
    digits: list[NDArray[np.int32]] = []
    for _ in track(range(ceil(bits / step) + 1), "Digits"):
        if digits:
            residuals *= 2.0**step
            digit = np.rint(solver.correction(residuals))
        parts = folded(digit)
        for piece in pieces:
            residuals += piece.after(parts)
        solver.past_the_leads(residuals)
        # The first sum is a multiple of the unit or of 2^step, so it is exact if the second is.
        if not (np.abs(digit).max() < limit and np.abs(residuals).max() < 2**52):
            return None
        digits.append(digit.astype(np.int32))
    bits = step * (len(digits) - 1)
    return _BinaryRows(_packed(digits, step), residuals, bits)


def _trusted_bits(gram: Doubles, solver: _RoughSolver) -> int:
    """How many bits of a correction are right, judging by one trial."""
    trial = solver.past_the_leads(
        np.sin(np.arange(len(solver.leads) * len(gram)) ** 2.0).reshape(-1, len(gram))
    )
    error = np.abs(trial + solver.correction(solver.past_the_leads(trial @ gram))).max()
    return int(-log2(error + 2.0**-53)) - 2


def _packed(digits: list[NDArray[np.int32]], step: int) -> NDArray[np.uint32]:
    """Signed digits in base 2^step, the highest first, as words. It empties the list."""
    words = np.empty((len(digits) * step // 32 + 2, *digits[0].shape), "<u4")
    carry, filled = np.zeros(digits[0].shape, np.int64), 0
    for word in words:
        while digits and filled < 32:
            carry += digits.pop().astype(np.int64) << filled
            filled += step
        word[:] = carry
        carry >>= 32
        filled -= 32
    return words


def _guess_minor(norm: fmpz, bits: int, length: float) -> fmpz:
    """The multiple of the denominator of about norm/2^bits that is about 2^length."""
    before, denominator = fmpz(0), fmpz(1)
    above, below = fmpz(1) << bits, norm % (fmpz(1) << bits)
    while below:
        quotient, rest = divmod(above, below)
        following = before + quotient * denominator
        if following.bit_length() > length + 2:
            break
        before, denominator, above, below = denominator, following, below, rest
    missing = length - log2(int(denominator))
    return denominator * (max(1, round(2**missing)) if missing < _COFACTOR_BITS else 1)


def _rounded(
    monic: Sequence[fmpz], residual: Sequence[int], scale: fmpz, bits: int, guard: int
) -> list[fmpz] | None:
    """The row times the scale, if that is proved to be whole and orthogonal.

    Its products with C are integers. The residual and the rounding each give under 1/4 of them.
    """
    if scale <= 0 or (4 * scale * max(map(abs, residual))) >> bits:
        return None
    row, whole = [], fmpz(2) << guard
    for x in monic:
        nearest, rest = divmod((x * scale >> bits - guard - 1) + 1, whole)
        if rest > 1:
            return None
        row.append(nearest)
    return row


def _dot(long: Sequence[fmpz], short: Sequence[int]) -> fmpz:
    return sum(map(mul, long, short), fmpz(0))
