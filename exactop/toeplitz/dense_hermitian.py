"""A Hermitian matrix of Gaussian rationals, handed whole to FLINT where recursions do not help.

Levinson's recursion stops at a singular level, and for a single right side it computes far more
than was asked for. FLINT's p-adic solver takes time in proportion to the length of its answer.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, cast

import numpy as np
from flint import fmpq, fmpq_mat, fmpz, fmpz_mat, nmod_mat
from numpy.typing import NDArray

from exactop.linalg.inertia import Inertia
from exactop.linalg.matrix import Matrix
from exactop.scalars.scalar import Scalar
from exactop.toeplitz import congruence

# It is 3 mod 4, so the Gaussian integers modulo it are a field.
_PRIME = 2**61 - 1


@dataclass(frozen=True)
class DenseHermitian:
    """The matrix is `whole` over `denominator`. If `width` is 2, a + bi is [[a, -b], [b, a]]."""

    whole: NDArray[Any]
    denominator: fmpz
    width: int

    @staticmethod
    def of_blocks(blocks: Sequence[Matrix]) -> DenseHermitian | None:
        """The block Toeplitz matrix of C_0, …, C_n. None unless they hold Gaussian rationals."""
        if not (parts := _parts([entry for block in blocks for entry in block.entries()])):
            return None
        cleared, common = fmpq_mat([parts]).numer_denom()
        integers = list(map(int, cleared.entries()))
        numbers = np.array(integers, np.int64 if max(map(abs, integers)) < 2**62 else object)
        real, imaginary = (numbers[k::2].reshape(-1, *blocks[0].shape) for k in (0, 1))
        width = 2 if imaginary.any() else 1
        if width == 2:
            real = np.kron(real, [[1, 0], [0, 1]]) + np.kron(imaginary, [[0, -1], [1, 0]])
        band, lags = np.concatenate([real[:0:-1].swapaxes(1, 2), real]), np.arange(len(blocks))
        square = band[lags[-1] + lags[:, None] - lags].swapaxes(1, 2)
        return DenseHermitian(square.reshape(len(real) * real.shape[1], -1), common, width)

    def is_clearly_definite(self) -> bool:
        """True is a proof, and False says nothing."""
        return _is_clearly_definite(self.whole)

    def solve(self, right: Matrix) -> Matrix | None:
        """The inverse times `right`. None unless that holds Gaussian rationals."""
        if not (values := _parts(right.entries())):
            return None
        # A real matrix solves for the imaginary parts as further columns.
        count = 2 if self.width == 2 or any(values[1::2]) else 1
        rows, columns = right.shape
        parts = np.array(values, object).reshape(rows, columns, 2)[..., :count].swapaxes(1, 2)
        numerators, below = fmpq_mat(parts.reshape(len(self.whole), -1).tolist()).numer_denom()
        solved = _solved(self.whole, numerators) * fmpq(self.denominator, below)
        return _matrix(np.array(solved.tolist(), np.object_).reshape(rows, count, columns))

    def singular_inertia(self) -> Inertia | None:
        """The rank and the kernel, if the matrix is singular and clearly semidefinite.

        A basis of the columns is guessed modulo a prime. If its principal block is definite, and
        each other column is exactly a combination of it, the Schur complement is zero.
        """
        width, order = self.width, len(self.whole) // self.width
        kept = [k // width for k in _guess_basis(self.whole) if k % width == 0]
        rest = [width * k for k in sorted(set(range(order)) - set(kept))]
        basis = [width * k + part for k in kept for part in range(width)]
        block = self.whole[np.ix_(basis, basis)]
        if not (kept and rest and _is_clearly_definite(block)):
            return None
        shares = _solved(block, fmpz_mat(self.whole[np.ix_(basis, rest)].tolist()))
        kernel = np.zeros((len(self.whole), len(rest)), object)
        kernel[basis] = (-shares).tolist()
        kernel[rest, range(len(rest))] = 1
        if fmpq_mat(np.delete(self.whole, basis, 0).tolist()) * fmpq_mat(kernel.tolist()):
            return None
        return Inertia(tuple(kept), (), _matrix(kernel.reshape(order, width, -1)).H)


def _solved(whole: NDArray[Any], right: fmpz_mat) -> fmpq_mat:
    return cast("fmpq_mat", fmpz_mat(whole.tolist()).solve(right))


def _guess_basis(whole: NDArray[Any]) -> list[int]:
    """The columns that modulo a prime are no combination of those before them."""
    echelon, rank = nmod_mat(fmpz_mat(whole.tolist()), _PRIME).rref()
    basis: list[int] = []
    for column in range(len(whole)):
        if len(basis) < rank and echelon[len(basis), column]:
            basis.append(column)
    return basis


def _is_clearly_definite(whole: NDArray[Any]) -> bool:
    shift = int(np.abs(whole).max()).bit_length() - congruence.BITS
    scaled = whole >> shift if shift > 0 else whole << -shift
    return congruence.guessed_surplus(scaled.astype(np.float64)) > 0


def _parts(entries: Sequence[Scalar]) -> list[fmpq] | None:
    """Real and imaginary parts in turn, if all are rational."""
    parts = [part for entry in entries for part in entry.as_gaussian() or ()]
    return parts if len(parts) == 2 * len(entries) else None


def _matrix(parts: NDArray[Any]) -> Matrix:
    """From real and imaginary parts, or real parts alone, by (row, part, column)."""
    rows, count, columns = parts.shape
    make = Scalar.gaussian if count == 2 else Scalar.rational
    return Matrix((rows, columns), map(make, *(parts[:, k].flat for k in range(count))))
