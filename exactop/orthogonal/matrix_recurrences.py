"""One step of the recurrences for the pair L, R: up from E, or down to find it."""

from __future__ import annotations

from typing import Any, NamedTuple

from exactop.errors import InputError, NotPositiveError
from exactop.linalg.cholesky import lower_cholesky, upper_cholesky
from exactop.linalg.matrix import Matrix, square_matrix
from exactop.linalg.reading import MatrixLike
from exactop.moments.table import known_from
from exactop.pickling import stable_form
from exactop.polynomials.laurent import Polynomial
from exactop.results import Known


class OrthonormalPair(NamedTuple):
    """The left and right orthonormal polynomials of one degree, from `MatrixPolynomials.pair`.

    Attributes
    ----------
    L, R : Polynomial
        The left polynomial (2.6) and the right polynomial (2.5).
    degree : int
        Their degree in z.

    Examples
    --------
    >>> import exactop as xo
    >>> pair = xo.MatrixPolynomials([1, "3/5"]).pair(1)
    >>> pair.raised("1/2").lowered() == pair
    True
    """

    L: Polynomial
    R: Polynomial
    degree: int

    def __reduce_ex__(self, protocol: object) -> tuple[Any, ...]:
        return stable_form(self)

    @property
    def known(self) -> Known:
        """`exact` for numbers, `proved` for symbols, and `certified` for balls."""
        return known_from([*self.L.stacked.entries(), *self.R.stacked.entries()])

    def raised(self, reflection: MatrixLike) -> OrthonormalPair:
        """The pair of the next degree, by the recurrences (2.17).

        Parameters
        ----------
        reflection : Matrix, array or list of rows
            The next reflection coefficient E.

        Returns
        -------
        OrthonormalPair

        Raises
        ------
        InputError
            If E is not of the size of the polynomials.
        NotPositiveError
            If its norm is 1 or more.

        Examples
        --------
        >>> import exactop as xo
        >>> pair = xo.MatrixPolynomials([1, "3/5"]).pair(1)
        >>> pair.raised("I/2").degree
        2
        """
        E = square_matrix(reflection)
        if E.shape != self.L.shape:
            raise InputError("The reflection coefficient must be {}×{}.".format(*self.L.shape))
        identity = Matrix.identity(E.shape[0])
        try:
            A, Ahat = upper_cholesky(identity - E @ E.H), lower_cholesky(identity - E.H @ E).H
        except NotPositiveError:
            raise NotPositiveError("A reflection coefficient must have a norm below 1.") from None
        reversed_left, reversed_right = self._reverses()
        return OrthonormalPair(
            A.inv() @ (self.L.shifted(1, 0) - E @ reversed_right),
            (self.R.shifted(1, 0) - reversed_left @ E) @ Ahat.inv(),
            self.degree + 1,
        )

    def reflection(self) -> Matrix:
        """The reflection coefficient E that led to this pair, from the pair alone: (2.30).

        Returns
        -------
        Matrix

        Raises
        ------
        InputError
            At degree 0.

        Examples
        --------
        >>> import exactop as xo
        >>> pair = xo.MatrixPolynomials([1, "3/5"]).pair(1)
        >>> pair.reflection()[0, 0]
        3/5
        """
        return self._step()[0]

    def lowered(self) -> OrthonormalPair:
        """The pair of the degree before, by the inverse recurrences (2.22) and (2.23).

        Returns
        -------
        OrthonormalPair

        Raises
        ------
        InputError
            At degree 0.

        Examples
        --------
        >>> import exactop as xo
        >>> pair = xo.MatrixPolynomials([1, "3/5"]).pair(1)
        >>> pair.lowered().degree
        0
        """
        E, A, Ahat = self._step()
        reversed_left, reversed_right = self._reverses()
        left = A.H.inv() @ self.L + E @ Ahat.inv() @ reversed_right
        right = self.R @ Ahat.H.inv() + reversed_left @ (A.inv() @ E)
        return OrthonormalPair(_over_z(left), _over_z(right), self.degree - 1)

    def _reverses(self) -> tuple[Polynomial, Polynomial]:
        return self.L.reversed((self.degree, 0)), self.R.reversed((self.degree, 0))

    def _step(self) -> tuple[Matrix, Matrix, Matrix]:
        """E, A and Â. With X = L(0) ←R(0)⁻¹, (2.20) turns into A†A = I - XX†, ÂÂ† = I - X†X."""
        if not self.degree:
            raise InputError("There is no pair below degree 0.")
        X = self.L.coefficient(0, 0) @ self.R.coefficient(self.degree, 0).H.inv()
        identity = Matrix.identity(X.shape[0])
        A = lower_cholesky(identity - X @ X.H).H
        Ahat = upper_cholesky(identity - X.H @ X)
        return -A.H.inv() @ X @ Ahat, A, Ahat


def _over_z(polynomial: Polynomial) -> Polynomial:
    """The constant term is known to vanish."""
    support = tuple(exponents for exponents in polynomial.support if exponents[0])
    return Polynomial(polynomial.shape, support, polynomial.coefficients(support)).shifted(-1, 0)
