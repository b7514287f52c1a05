"""The matrix orthogonal polynomials of positive definite block Toeplitz moments."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from functools import cached_property
from typing import Any, NamedTuple

from exactop.errors import InputError, NotPositiveError
from exactop.linalg.cholesky import ldl, lower_cholesky, may_be_positive, upper_cholesky
from exactop.linalg.matrix import Matrix, block_count, matrix_of, square_matrix
from exactop.linalg.reading import MatrixLike
from exactop.moments.reading import differ
from exactop.moments.sources import moment_matrix
from exactop.notes import collecting_notes, keeps_notes, noted
from exactop.orthogonal.matrix_recurrences import OrthonormalPair
from exactop.pickling import stable_form
from exactop.polynomials.laurent import Polynomial
from exactop.printing.blocks import Block, Equation
from exactop.results import Result
from exactop.runtime import limits
from exactop.scalars.reading import RealSymbols
from exactop.scalars.root_extraction import Roots
from exactop.scalars.scalar import ONE, Scalar
from exactop.toeplitz import gohberg_semencul as semencul
from exactop.toeplitz.levinson import Predictors
from exactop.toeplitz.structure import block_toeplitz, is_centro_transpose_symmetric


class Minimum(NamedTuple):
    minimiser: Polynomial
    value: Matrix

    def __reduce_ex__(self, protocol: object) -> tuple[Any, ...]:
        return stable_form(self)


class MatrixPolynomials(Result):
    """Section 2 for the blocks C_0, …, C_n, which need not be Toeplitz themselves.

    Block (a, b) of C is C_(a-b), and C_(-k) is the adjoint of C_k. Values in symbols are taken to
    make C positive definite.

    >>> family = MatrixPolynomials([[[2, 1], [1, 3]], [[1, 0], ["I", 0]]])
    >>> family.det()
    10
    >>> family.solve([1, 0, 0, 0]) == family.C.inv()[:, 0]
    True
    """

    _caches = ("_levinson", "_pivots")

    def __init__(self, blocks: Iterable[MatrixLike], real: RealSymbols = False) -> None:
        with collecting_notes() as heard:
            self.moments = tuple(
                (square_matrix if k else moment_matrix)(block, real)
                for k, block in enumerate(blocks)
            )
        noted(self, heard)
        if not self.moments or not self.moments[0].shape[0]:
            raise InputError("At least the block C_0 is needed.")
        self.degree, self.size = len(self.moments) - 1, self.moments[0].shape[0]
        limits.check_level((self.degree, self.size - 1))
        for k, block in enumerate(self.moments):
            if block.shape != self.moments[0].shape:
                raise InputError(f"C_{k} must be {self.size}×{self.size}, as C_0 is.")
        if _differ(self.moments[0], self.moments[0].H):
            raise InputError("C_0 must be Hermitian. Name its real symbols with `real`.")
        self._roots = Roots()

    @cached_property
    def _levinson(self) -> list[Predictors]:
        return []

    @cached_property
    def _pivots(self) -> list[Scalar]:
        return []

    @staticmethod
    @keeps_notes
    def from_matrix(
        matrix: MatrixLike, block_size: int, real: RealSymbols = False
    ) -> MatrixPolynomials:
        """From the whole Hermitian block Toeplitz matrix."""
        square = moment_matrix(matrix, real, block_size)
        starts = range(0, block_count(square, block_size) * block_size, block_size)
        family = MatrixPolynomials(square[k : k + block_size, :block_size] for k in starts)
        if _differ(family.C, square):
            raise InputError(
                f"The matrix is not Hermitian block Toeplitz in blocks of {block_size}."
            )
        return family

    @staticmethod
    @keeps_notes
    def from_reflections(
        first_block: MatrixLike, reflections: Iterable[MatrixLike], real: RealSymbols = False
    ) -> MatrixPolynomials:
        """The moments back from C_0 and E_1, …, E_n."""
        family = MatrixPolynomials([first_block], real)
        for k, given in enumerate(reflections, 1):
            E = square_matrix(given, real)
            if E.shape != family.moments[0].shape:
                raise InputError(f"E_{k} must be {family.size}×{family.size}, as C_0 is.")
            family = family._continued(E)
        return family

    def _continued(self, E: Matrix) -> MatrixPolynomials:
        """(2.18), solved for the one block in it that is new."""
        n = self.degree
        adjoint = self._left_lead(n).inv() @ E @ self._right_lead(n).inv()
        if n:
            adjoint -= self._predictors(n).forward[:, self.size :] @ _row(self.moments[:0:-1]).H
        longer = MatrixPolynomials([*self.moments, adjoint.H.map(Scalar.narrowed)])
        longer._roots = self._roots
        longer._levinson, longer._pivots = [*self._levinson], [*self._pivots]
        try:
            longer._predictors(n + 1)
        except NotPositiveError:
            raise NotPositiveError(f"E_{n + 1} must have a norm below 1.") from None
        return longer

    @cached_property
    def C(self) -> Matrix:
        """The moment matrix (2.1)."""
        return block_toeplitz(self.moments)

    def L(self, k: int) -> Polynomial:
        """The left orthonormal polynomial (2.6)."""
        return self._descending(self._left_lead(k) @ self._predictors(k).forward)

    def R(self, k: int) -> Polynomial:
        """The right orthonormal polynomial (2.5)."""
        return self.R_reversed(k).reversed((k, 0))

    def L_reversed(self, k: int) -> Polynomial:
        return self.L(k).reversed((k, 0))

    def R_reversed(self, k: int) -> Polynomial:
        return self._descending(self._right_lead(k).H @ self._predictors(k).backward)

    def pair(self, k: int) -> OrthonormalPair:
        """L and R together, to step up or down by the recurrences."""
        return OrthonormalPair(self.L(k), self.R(k), k)

    def E(self, k: int) -> Matrix:
        """The reflection coefficient (2.18), for k ≥ 1."""
        constant_term = self._predictors(k, least=1).forward[:, -self.size :]
        return -self._left_lead(k - 1) @ constant_term @ self._right_lead(k - 1).H.inv()

    def A(self, k: int) -> Matrix:
        """(2.19), for k ≥ 1."""
        self._predictors(k, least=1)
        return self._left_lead(k - 1) @ self._left_lead(k).inv()

    def Ahat(self, k: int) -> Matrix:
        """(2.19), for k ≥ 1."""
        self._predictors(k, least=1)
        return self._right_lead(k).inv() @ self._right_lead(k - 1)

    def cholesky_factors(self) -> tuple[Matrix, Matrix]:
        """The upper triangular L and R of Lemma 2.5, with L†L = RR† = C⁻¹."""
        left, right = [], []
        for k in range(self.degree + 1):
            predictors = self._predictors(k)
            gap = Matrix.zeros(self.size, (self.degree - k) * self.size)
            left.append([gap, self._left_lead(k) @ predictors.forward])
            right.append([self._right_lead(k).H @ predictors.backward, gap])
        return Matrix.blocks(left[::-1]), Matrix.blocks(right).H

    def det(self) -> Scalar:
        """det C, as the product of the determinants (2.21) of each degree."""
        self._predictors(self.degree)
        product = ONE
        for pivot in self._pivots:
            product *= pivot
        return product

    def inverse(self) -> Matrix:
        """C⁻¹, by the Gohberg-Semencul formula."""
        return semencul.inverse(self._predictors(self.degree))

    def solve(self, right: MatrixLike) -> Matrix:
        """C⁻¹ · right, by the Gohberg-Semencul formula. A flat list is a column."""
        matrix, order = matrix_of(right), (self.degree + 1) * self.size
        if matrix.shape[0] != order:
            raise InputError(f"The right side must have {order} rows, not {matrix.shape[0]}.")
        return semencul.solve(self._predictors(self.degree), matrix)

    def left_minimum(self, k: int) -> Minimum:
        """The least value of (2.31), ⟨X, X⟩ - X(0) - X(0)†, over the X of degree k."""
        predictors = self._predictors(k)
        inverse = predictors.backward_error.inv()
        return Minimum(self._descending(inverse @ predictors.backward), -inverse)

    def right_minimum(self, k: int) -> Minimum:
        """The least value of (2.32), ⟨X†, X†⟩ - X(0) - X(0)†, over the X of degree k."""
        predictors = self._predictors(k)
        inverse = predictors.forward_error.inv()
        return Minimum(self._descending(inverse @ predictors.forward).reversed((k, 0)), -inverse)

    def is_centro_transpose_symmetric(self) -> bool:
        """Whether every block is, told from C_0 and the E's as in Theorem 2.8."""
        reflections = (self.E(k) for k in range(1, self.degree + 1))
        return is_centro_transpose_symmetric(self.moments[0]) and all(
            map(is_centro_transpose_symmetric, reflections)
        )

    def is_doubly_toeplitz(self) -> bool:
        """Theorem 2.8: the symmetry of the blocks, and of the blocks less a row and a column."""
        if self.size == 1:
            return True
        corners = MatrixPolynomials(block[1:, 1:] for block in self.moments)
        return self.is_centro_transpose_symmetric() and corners.is_centro_transpose_symmetric()

    def facts(self) -> dict[str, object]:
        return {"blocks": list(self.moments)}

    def blocks(self) -> list[Block]:
        return [Equation(f"C[{k}]", block) for k, block in enumerate(self.moments)]

    def _predictors(self, k: int, least: int = 0) -> Predictors:
        if not isinstance(k, int) or not least <= k <= self.degree:
            raise InputError(f"The degree must be from {least} to {self.degree}, not {k!r}.")
        while (degree := len(self._levinson)) <= k:
            found = (
                self._levinson[-1].raised(self.moments)
                if degree
                else Predictors.of_degree_zero(self.moments[0])
            )
            pivots = _positive_pivots(found.forward_error, degree)
            self._roots.assume(*pivots)
            self._pivots += pivots
            self._levinson.append(found)
        return self._levinson[k]

    def _left_lead(self, k: int) -> Matrix:
        return upper_cholesky(self._predictors(k).forward_error, self._roots).inv()

    def _right_lead(self, k: int) -> Matrix:
        return lower_cholesky(self._predictors(k).backward_error, self._roots).inv().H

    def _descending(self, band: Matrix) -> Polynomial:
        """The polynomial whose coefficients stand side by side, the highest first."""
        starts = range(band.shape[1] - self.size, -1, -self.size)
        return Polynomial.from_terms(
            {(power, 0): band[:, k : k + self.size] for power, k in enumerate(starts)}
        )


def _positive_pivots(error: Matrix, degree: int) -> tuple[Scalar, ...]:
    refusal = NotPositiveError(f"The moments are not positive definite at degree {degree}.")
    try:
        pivots = ldl(error)[1]
    except NotPositiveError:
        raise refusal from None
    if not all(map(may_be_positive, pivots)):
        raise refusal
    return pivots


def _row(blocks: Sequence[Matrix]) -> Matrix:
    return Matrix.blocks([blocks])


def _differ(first: Matrix, second: Matrix) -> bool:
    return any(map(differ, first.entries(), second.entries()))
