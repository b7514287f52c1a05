"""The matrix orthogonal polynomials of positive definite block Toeplitz moments."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from functools import cached_property, reduce
from numbers import Integral
from operator import mul
from typing import Any, NamedTuple

from exactop.errors import InputError, NotPositiveError, WrongTypeError
from exactop.fields.fallback import fallback_reason, notices
from exactop.linalg.cholesky import ldl, lower_cholesky, may_be_positive, upper_cholesky
from exactop.linalg.matrix import Matrix, block_count, matrix_of, square_matrix
from exactop.linalg.reading import MatrixLike
from exactop.moments.reading import differ
from exactop.moments.sources import moment_matrix
from exactop.moments.table import known_from
from exactop.notes import collecting_notes, keeps_notes, noted
from exactop.orthogonal.matrix_recurrences import OrthonormalPair
from exactop.pickling import stable_form
from exactop.polynomials.laurent import Polynomial
from exactop.printing.blocks import Block, Equation
from exactop.results import Known, Result
from exactop.runtime import limits
from exactop.scalars.reading import RealSymbols
from exactop.scalars.root_extraction import Roots
from exactop.scalars.scalar import Scalar
from exactop.toeplitz import gohberg_semencul
from exactop.toeplitz.levinson import Predictors
from exactop.toeplitz.solver import dense_solution
from exactop.toeplitz.structure import block_toeplitz, is_centro_transpose_symmetric


class Minimum(NamedTuple):
    """The solution of the least-squares problem (2.31) or (2.32).

    Attributes
    ----------
    minimiser : Polynomial
        The matrix polynomial at which the least value is taken.
    value : Matrix
        The least value, in the order of Hermitian matrices.

    Examples
    --------
    >>> import exactop as xo
    >>> minimiser, value = xo.MatrixPolynomials([1, "3/5"]).left_minimum(1)
    >>> value[0, 0]
    -25/16
    """

    minimiser: Polynomial
    value: Matrix

    def __reduce_ex__(self, protocol: object) -> tuple[Any, ...]:
        return stable_form(self)

    @property
    def known(self) -> Known:
        """`exact` for numbers, `proved` for symbols, and `certified` for balls."""
        return known_from([*self.minimiser.stacked.entries(), *self.value.entries()])


class MatrixPolynomials(Result):
    """The matrix orthogonal polynomials of a Hermitian block Toeplitz matrix C: Section 2.

    Block (a, b) of C is C_(a-b), and C_(-k) is the adjoint of C_k. The blocks need not be Toeplitz
    themselves. Values in symbols are taken to make C positive definite. For numbers, each method
    raises `NotPositiveError` if the part of C that it needs is not.

    Parameters
    ----------
    blocks : list of matrices
        C_0, …, C_n, square and of one size: lists of rows, or arrays. A single value is 1×1.
    real : bool or names, optional
        The symbols that are real, or True for all.

    Attributes
    ----------
    moments : tuple of Matrix
        The blocks.
    degree, size : int
        n, and the order of a block.
    C : Matrix
        The whole matrix.
    known : Known
        How the values are known.

    Raises
    ------
    InputError
        If the blocks differ in size, or C_0 is not Hermitian.

    Examples
    --------
    >>> import exactop as xo
    >>> family = xo.MatrixPolynomials([[[2, 1], [1, 3]], [[1, 0], ["I", 0]]])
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
                for k, block in enumerate(_listed(blocks, "blocks C_0, …, C_n"))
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

    @property
    def known(self) -> Known:
        """`exact` for numbers, `proved` for symbols, and `certified` for balls."""
        return known_from([entry for block in self.moments for entry in block.entries()])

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
        """From the whole Hermitian block Toeplitz matrix (2.1).

        Parameters
        ----------
        matrix : Matrix, array or list of rows
            The matrix C.
        block_size : int
            The order of a block.
        real : bool or names, optional
            The symbols that are real, or True for all.

        Returns
        -------
        MatrixPolynomials

        Raises
        ------
        InputError
            If the matrix is not Hermitian block Toeplitz in blocks of this size.

        Examples
        --------
        >>> import exactop as xo
        >>> xo.MatrixPolynomials.from_matrix([[2, 1], [1, 2]], 1).degree
        1
        """
        square = moment_matrix(matrix, real, block_size)
        count, size = block_count(square, block_size), int(block_size)
        family = MatrixPolynomials(square[k * size : (k + 1) * size, :size] for k in range(count))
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
        """The moments back from C_0 and the reflection coefficients (2.18).

        Parameters
        ----------
        first_block : Matrix, array or list of rows
            C_0, which is positive definite.
        reflections : list of matrices
            E_1, …, E_n, each of norm below 1.
        real : bool or names, optional
            The symbols that are real, or True for all.

        Returns
        -------
        MatrixPolynomials

        Raises
        ------
        InputError
            If the sizes differ.
        NotPositiveError
            If C_0 is not positive definite, or a norm is 1 or more.

        Examples
        --------
        >>> import exactop as xo
        >>> xo.MatrixPolynomials.from_reflections(2, ["1/2"]).moments[1][0, 0]
        1
        """
        family = MatrixPolynomials([first_block], real)
        for k, given in enumerate(_listed(reflections, "reflection coefficients"), 1):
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
            adjoint -= (
                self._predictors(n).forward[:, self.size :] @ Matrix.blocks([self.moments[:0:-1]]).H
            )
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
        """The Hermitian block Toeplitz matrix (2.1), whose block (a, b) is C_(a-b)."""
        return block_toeplitz(self.moments)

    def L(self, k: int) -> Polynomial:
        """The left orthonormal polynomial L_k: (2.6).

        Parameters
        ----------
        k : int
            The degree, from 0 to `degree`.

        Returns
        -------
        Polynomial
            In z, with coefficients of the size of a block.

        Raises
        ------
        InputError
            If there is no such degree.
        NotPositiveError
            If the moments that this needs are not positive definite.

        Examples
        --------
        >>> import exactop as xo
        >>> xo.MatrixPolynomials([1, "3/5"]).L(1).coefficient(1, 0)[0, 0]
        5/4
        """
        return self._descending(self._left_lead(k) @ self._predictors(k).forward)

    def R(self, k: int) -> Polynomial:
        """The right orthonormal polynomial R_k: (2.5).

        Parameters
        ----------
        k : int
            The degree, from 0 to `degree`.

        Returns
        -------
        Polynomial
            In z, with coefficients of the size of a block.

        Raises
        ------
        InputError
            If there is no such degree.
        NotPositiveError
            If the moments that this needs are not positive definite.

        Examples
        --------
        >>> import exactop as xo
        >>> xo.MatrixPolynomials([1, "3/5"]).R(1).coefficient(0, 0)[0, 0]
        -3/4
        """
        return self.R_reversed(k).reversed((int(k), 0))

    def L_reversed(self, k: int) -> Polynomial:
        """The reverse z^k L_k(1/conj z)† of the left orthonormal polynomial.

        Parameters
        ----------
        k : int
            The degree, from 0 to `degree`.

        Returns
        -------
        Polynomial
            In z, with coefficients of the size of a block.

        Raises
        ------
        InputError
            If there is no such degree.
        NotPositiveError
            If the moments that this needs are not positive definite.

        Examples
        --------
        >>> import exactop as xo
        >>> xo.MatrixPolynomials([1, "3/5"]).L_reversed(1).coefficient(0, 0)[0, 0]
        5/4
        """
        return self.L(k).reversed((int(k), 0))

    def R_reversed(self, k: int) -> Polynomial:
        """The reverse z^k R_k(1/conj z)† of the right orthonormal polynomial.

        Parameters
        ----------
        k : int
            The degree, from 0 to `degree`.

        Returns
        -------
        Polynomial
            In z, with coefficients of the size of a block.

        Raises
        ------
        InputError
            If there is no such degree.
        NotPositiveError
            If the moments that this needs are not positive definite.

        Examples
        --------
        >>> import exactop as xo
        >>> xo.MatrixPolynomials([1, "3/5"]).R_reversed(1).coefficient(1, 0)[0, 0]
        -3/4
        """
        return self._descending(self._right_lead(k).H @ self._predictors(k).backward)

    def pair(self, k: int) -> OrthonormalPair:
        """L_k and R_k together, to step up by (2.17) or down by (2.22) and (2.23).

        Parameters
        ----------
        k : int
            The degree, from 0 to `degree`.

        Returns
        -------
        OrthonormalPair

        Raises
        ------
        InputError
            If there is no such degree.
        NotPositiveError
            If the moments that this needs are not positive definite.

        Examples
        --------
        >>> import exactop as xo
        >>> family = xo.MatrixPolynomials([[[2, 1], [1, 3]], [[1, 0], ["I", 0]]])
        >>> family.pair(1).lowered() == family.pair(0)
        True
        """
        return OrthonormalPair(self.L(k), self.R(k), int(k))

    def E(self, k: int) -> Matrix:
        """The reflection coefficient E_k, of norm below 1: (2.18).

        Parameters
        ----------
        k : int
            The degree, from 1 to `degree`.

        Returns
        -------
        Matrix
            Of the size of a block.

        Raises
        ------
        InputError
            If there is no such degree.
        NotPositiveError
            If the moments that this needs are not positive definite.

        Examples
        --------
        >>> import exactop as xo
        >>> xo.MatrixPolynomials([1, "3/5"]).E(1)[0, 0]
        3/5
        """
        constant_term = self._predictors(k, least=1).forward[:, -self.size :]
        return -self._left_lead(k - 1) @ constant_term @ self._right_lead(k - 1).H.inv()

    def A(self, k: int) -> Matrix:
        """The upper triangular A_k with A A† = 1 - E E†, which normalises L_k: (2.19).

        Parameters
        ----------
        k : int
            The degree, from 1 to `degree`.

        Returns
        -------
        Matrix
            Of the size of a block.

        Raises
        ------
        InputError
            If there is no such degree.
        NotPositiveError
            If the moments that this needs are not positive definite.

        Examples
        --------
        >>> import exactop as xo
        >>> xo.MatrixPolynomials([1, "3/5"]).A(1)[0, 0]
        4/5
        """
        self._predictors(k, least=1)
        return self._left_lead(k - 1) @ self._left_lead(k).inv()

    def Ahat(self, k: int) -> Matrix:
        """The upper triangular Â_k with Â† Â = 1 - E† E, which normalises R_k: (2.19).

        Parameters
        ----------
        k : int
            The degree, from 1 to `degree`.

        Returns
        -------
        Matrix
            Of the size of a block.

        Raises
        ------
        InputError
            If there is no such degree.
        NotPositiveError
            If the moments that this needs are not positive definite.

        Examples
        --------
        >>> import exactop as xo
        >>> xo.MatrixPolynomials([1, "3/5"]).Ahat(1)[0, 0]
        4/5
        """
        self._predictors(k, least=1)
        return self._right_lead(k).inv() @ self._right_lead(k - 1)

    def cholesky_factors(self) -> tuple[Matrix, Matrix]:
        """The Cholesky factors of C⁻¹, which hold the orthonormal polynomials: Lemma 2.5.

        Returns
        -------
        tuple of Matrix
            The upper triangular L and R with L†L = RR† = C⁻¹.

        Raises
        ------
        NotPositiveError
            If the moments that this needs are not positive definite.

        Examples
        --------
        >>> import exactop as xo
        >>> family = xo.MatrixPolynomials([[[2, 1], [1, 3]], [[1, 0], ["I", 0]]])
        >>> L, R = family.cholesky_factors()
        >>> L.H @ L == R @ R.H == family.inverse()
        True
        """
        left, right = [], []
        for k in range(self.degree + 1):
            predictors = self._predictors(k)
            gap = Matrix.zeros(self.size, (self.degree - k) * self.size)
            left.append([gap, self._left_lead(k) @ predictors.forward])
            right.append([self._right_lead(k).H @ predictors.backward, gap])
        return Matrix.blocks(left[::-1]), Matrix.blocks(right).H

    def det(self) -> Scalar:
        """det C, as the product of the determinants (2.21) of each degree.

        Returns
        -------
        Scalar

        Raises
        ------
        NotPositiveError
            If the moments that this needs are not positive definite.

        Examples
        --------
        >>> import exactop as xo
        >>> xo.MatrixPolynomials([1, "3/5"]).det()
        16/25
        """
        self._predictors(self.degree)
        return reduce(mul, self._pivots)

    def inverse(self) -> Matrix:
        """C⁻¹, by the Gohberg-Semencul formula (2.24).

        Returns
        -------
        Matrix

        Raises
        ------
        NotPositiveError
            If the moments that this needs are not positive definite.

        Examples
        --------
        >>> import exactop as xo
        >>> xo.MatrixPolynomials([1, "3/5"]).inverse()[0, 1]
        -15/16
        """
        return gohberg_semencul.inverse(self._predictors(self.degree))

    def solve(self, right: MatrixLike) -> Matrix:
        """Solve C X = right, without forming C⁻¹.

        Rational and Gaussian systems go to FLINT once C is proved positive definite. Small ones,
        and all others, are solved by the Gohberg-Semencul formula (2.24).

        Parameters
        ----------
        right : Matrix, array or list of rows
            A flat list is a column.

        Returns
        -------
        Matrix
            X, of the shape of `right`.

        Raises
        ------
        InputError
            If `right` has not as many rows as C.
        NotPositiveError
            If the moments that this needs are not positive definite.

        Examples
        --------
        >>> import exactop as xo
        >>> xo.MatrixPolynomials([1, "3/5"]).solve([8, 8]).rows()
        [[5], [5]]
        """
        matrix, order = matrix_of(right), (self.degree + 1) * self.size
        if matrix.shape[0] != order:
            raise InputError(f"The right side must have {order} rows, not {matrix.shape[0]}.")
        if (solution := dense_solution(self.moments, matrix)) is not None:
            return solution
        return gohberg_semencul.solve(self._predictors(self.degree), matrix)

    def left_minimum(self, k: int) -> Minimum:
        """The least value of (2.31), ⟨X, X⟩ - X(0) - X(0)†, over the X of degree k.

        Parameters
        ----------
        k : int
            The degree, from 0 to `degree`.

        Returns
        -------
        Minimum
            The `minimiser` and the `value`.

        Raises
        ------
        InputError
            If there is no such degree.
        NotPositiveError
            If the moments that this needs are not positive definite.

        Examples
        --------
        >>> import exactop as xo
        >>> xo.MatrixPolynomials([1, "3/5"]).left_minimum(1).value[0, 0]
        -25/16
        """
        predictors = self._predictors(k)
        inverse = predictors.backward_error.inv()
        return Minimum(self._descending(inverse @ predictors.backward), -inverse)

    def right_minimum(self, k: int) -> Minimum:
        """The least value of (2.32), ⟨X†, X†⟩ - X(0) - X(0)†, over the X of degree k.

        Parameters
        ----------
        k : int
            The degree, from 0 to `degree`.

        Returns
        -------
        Minimum
            The `minimiser` and the `value`.

        Raises
        ------
        InputError
            If there is no such degree.
        NotPositiveError
            If the moments that this needs are not positive definite.

        Examples
        --------
        >>> import exactop as xo
        >>> xo.MatrixPolynomials([1, "3/5"]).right_minimum(1).value[0, 0]
        -25/16
        """
        predictors = self._predictors(k)
        inverse = predictors.forward_error.inv()
        return Minimum(
            self._descending(inverse @ predictors.forward).reversed((int(k), 0)), -inverse
        )

    def is_centro_transpose_symmetric(self) -> bool:
        """Whether J C_k J = C_kᵀ for every k, told from C_0 and the E_k as in Theorem 2.8.

        Returns
        -------
        bool

        Raises
        ------
        NotPositiveError
            If the moments that this needs are not positive definite.

        Examples
        --------
        >>> import exactop as xo
        >>> family = xo.MatrixPolynomials([[[2, 1], [1, 3]], [[1, 0], ["I", 0]]])
        >>> family.is_centro_transpose_symmetric()
        False
        """
        reflections = (self.E(k) for k in range(1, self.degree + 1))
        return is_centro_transpose_symmetric(self.moments[0]) and all(
            map(is_centro_transpose_symmetric, reflections)
        )

    def is_doubly_toeplitz(self) -> bool:
        """Whether every block is Toeplitz, told from reflection coefficients: Theorem 2.8.

        Returns
        -------
        bool

        Raises
        ------
        NotPositiveError
            If the moments that this needs are not positive definite.

        Examples
        --------
        >>> import exactop as xo
        >>> family = xo.MatrixPolynomials([[[2, 1], [1, 3]], [[1, 0], ["I", 0]]])
        >>> family.is_doubly_toeplitz()
        False
        """
        if self.size == 1:
            return True
        corners = MatrixPolynomials(block[1:, 1:] for block in self.moments)
        return self.is_centro_transpose_symmetric() and corners.is_centro_transpose_symmetric()

    def facts(self) -> dict[str, object]:
        return {"blocks": list(self.moments)}

    def blocks(self) -> list[Block]:
        reason = fallback_reason(entry for block in self.moments for entry in block.entries())
        shown = [Equation(f"C[{k}]", block) for k, block in enumerate(self.moments)]
        return [*shown, *notices(reason)]

    def _predictors(self, k: int, least: int = 0) -> Predictors:
        if not (whole := isinstance(k, int | Integral)) or not least <= k <= self.degree:
            kind = InputError if whole else WrongTypeError
            raise kind(f"The degree must be from {least} to {self.degree}, not {k!r}.")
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


def _listed(matrices: Iterable[MatrixLike], what: str) -> Iterable[MatrixLike]:
    if not isinstance(matrices, Iterable) or isinstance(matrices, str | Mapping):
        raise WrongTypeError(f"Give the {what} as a list of matrices.")
    return matrices


def _differ(first: Matrix, second: Matrix) -> bool:
    return any(map(differ, first.entries(), second.entries()))
