"""One step of the recurrences for the pair L, R: up from E, or down to find it."""

from __future__ import annotations

from typing import Any, NamedTuple

from exactop.errors import InputError, NotPositiveError
from exactop.linalg.cholesky import lower_cholesky, upper_cholesky
from exactop.linalg.matrix import Matrix, square_matrix
from exactop.linalg.reading import MatrixLike
from exactop.pickling import stable_form
from exactop.polynomials.laurent import Polynomial
from exactop.scalars.root_extraction import Roots


class OrthonormalPair(NamedTuple):
    """The left and right orthonormal polynomials of one degree."""

    L: Polynomial
    R: Polynomial
    degree: int

    def __reduce_ex__(self, protocol: object) -> tuple[Any, ...]:
        return stable_form(self)

    def raised(self, reflection: MatrixLike) -> OrthonormalPair:
        """The next pair, by (2.17)."""
        E = square_matrix(reflection)
        if E.shape != self.L.shape:
            raise InputError("The reflection coefficient must be {}×{}.".format(*self.L.shape))
        A, Ahat = normalisers(E)
        reversed_left, reversed_right = self._reverses()
        return OrthonormalPair(
            A.inv() @ (self.L.shifted(1, 0) - E @ reversed_right),
            (self.R.shifted(1, 0) - reversed_left @ E) @ Ahat.inv(),
            self.degree + 1,
        )

    def reflection(self) -> Matrix:
        """The E that led to this pair, from the pair alone: (2.30)."""
        return self._step()[0]

    def lowered(self) -> OrthonormalPair:
        """The pair before this one, by (2.22) and (2.23)."""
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


def normalisers(E: Matrix, roots: Roots | None = None) -> tuple[Matrix, Matrix]:
    """A and Â from E, by (2.20)."""
    identity = Matrix.identity(E.shape[0])
    try:
        return upper_cholesky(identity - E @ E.H, roots), lower_cholesky(
            identity - E.H @ E, roots
        ).H
    except NotPositiveError:
        raise NotPositiveError("A reflection coefficient must have a norm below 1.") from None


def _over_z(polynomial: Polynomial) -> Polynomial:
    """The constant term is known to vanish."""
    support = tuple(exponents for exponents in polynomial.support if exponents[0])
    return Polynomial(polynomial.shape, support, polynomial.coefficients(support)).shifted(-1, 0)
