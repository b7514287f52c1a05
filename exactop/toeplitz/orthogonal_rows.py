"""The polynomials of one level before any square root is taken, and the general way to them."""

from __future__ import annotations

from dataclasses import dataclass

from exactop.linalg.cholesky import udu
from exactop.linalg.matrix import Matrix
from exactop.moments import Moments
from exactop.scalars.scalar import ONE, Scalar
from exactop.toeplitz.levinson import Predictors


@dataclass(frozen=True)
class OrthogonalRows:
    """Row k, over the descending monomials, is leads[k] times the k-th monic polynomial of Φ.

    That monic polynomial has the squared norm pivots[k].
    """

    rows: Matrix
    leads: tuple[Scalar, ...]
    pivots: tuple[Scalar, ...]


class Strip:
    """The levels (0,m), (1,m), … by block Levinson, in any field."""

    def __init__(self, moments: Moments, m: int) -> None:
        self._blocks = moments.blocks_of_width(m)
        self._predictors = [Predictors.of_degree_zero(self._blocks[0])]
        self._factors: dict[int, tuple[Matrix, tuple[Scalar, ...]]] = {}

    def pivots(self, n: int) -> tuple[Scalar, ...]:
        """Those of level (n,m). The levels below it must be invertible."""
        if n not in self._factors:
            while len(self._predictors) <= n:
                last = self._predictors[-1]
                self._predictors.append(last.raised(self._blocks, doubly_toeplitz=True))
            self._factors[n] = udu(self._predictors[n].forward_error)
        return self._factors[n][1]

    def rows(self, n: int) -> OrthogonalRows:
        pivots = self.pivots(n)
        monic = self._factors[n][0].solve(self._predictors[n].forward)
        return OrthogonalRows(monic, (ONE,) * len(pivots), pivots)
