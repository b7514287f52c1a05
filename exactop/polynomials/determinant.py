"""The exact determinant of a matrix polynomial."""

from __future__ import annotations

from exactop.linalg.matrix import Matrix
from exactop.polynomials.laurent import Polynomial
from exactop.scalars.scalar import Scalar
from exactop.stability.slices import degree_of


def determinant(P: Polynomial) -> Polynomial:
    """det P for a square P without negative powers, from its values at whole numbers."""
    size = P.shape[0]
    if size == 1:
        return P[0]
    n, m = (size * degree + 1 for degree in degree_of(P))
    values = Matrix.build(n, m, lambda z, w: P(z + 1, w + 1).det())
    coefficients = _vandermonde(m).solve(_vandermonde(n).solve(values).T)
    return Polynomial.from_terms({(i, j): coefficients[j, i] for i in range(n) for j in range(m)})


def _vandermonde(size: int) -> Matrix:
    return Matrix.build(size, size, lambda point, power: Scalar.rational((point + 1) ** power))
