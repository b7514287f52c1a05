"""LDL† and the two Cholesky factors of a Hermitian matrix."""

from __future__ import annotations

from exactop.errors import NotPositiveError, UndecidedError
from exactop.linalg.matrix import Matrix
from exactop.scalars.root_extraction import Roots
from exactop.scalars.scalar import ONE, ZERO, Scalar


def ldl(hermitian: Matrix) -> tuple[Matrix, tuple[Scalar, ...]]:
    """The unit lower triangular L and the pivots D with L D L† = hermitian.

    A zero pivot is allowed only where the rest of its column is zero too.
    """
    size = hermitian.shape[0]
    lower = [row[: k + 1] for k, row in enumerate(hermitian.rows())]
    pivots = []
    for k in range(size):
        pivot = lower[k][k].real
        column = [row[k] for row in lower[k + 1 :]]
        if not column or pivot.is_zero():
            if not all(entry.is_zero() for entry in column):
                in_symbols = any(entry.symbols for entry in hermitian.entries())
                kind = "never positive definite" if in_symbols else "indefinite"
                raise NotPositiveError(f"Pivot {k + 1} is zero, and the matrix is {kind}.")
            inverse = ZERO
        else:
            inverse = pivot.inverse()
        conjugates = [entry.conjugate() for entry in column]
        for row in lower[k + 1 :]:
            ratio = row[k] = row[k] * inverse
            row[k + 1 :] = [a - ratio * b for a, b in zip(row[k + 1 :], conjugates, strict=False)]
        pivots.append(pivot)
    unit = Matrix.build(size, size, lambda i, j: lower[i][j] if j < i else ONE if j == i else ZERO)
    return unit, tuple(pivots)


def udu(hermitian: Matrix) -> tuple[Matrix, tuple[Scalar, ...]]:
    """The unit upper triangular U and the pivots D with U D U† = hermitian."""
    unit, pivots = ldl(hermitian[::-1, ::-1])
    return unit[::-1, ::-1], pivots[::-1]


def may_be_positive(value: Scalar) -> bool:
    """Whether a real number is positive. A value in symbols may be, unless it is zero."""
    if not value.symbols:
        return value.sign() > 0
    try:
        return not value.is_zero()
    except UndecidedError:
        return True


def lower_cholesky(hermitian: Matrix, roots: Roots | None = None) -> Matrix:
    """The lower triangular L with a positive diagonal and L L† = hermitian.

    Pivots in symbols are taken to be positive.
    """
    roots = roots or Roots()
    # Equal scales on both sides pass through, so that only the core is eliminated.
    pairs = zip(hermitian.left, hermitian.right, strict=True)
    balanced = all(a is b and (a is ONE or _is_positive_number(a)) for a, b in pairs)
    unit, pivots = ldl(hermitian.unscaled() if balanced else hermitian)
    for k, pivot in enumerate(pivots):
        if not may_be_positive(pivot):
            raise NotPositiveError(f"The matrix is not positive definite: see its pivot {k + 1}.")
    left = hermitian.left if balanced else (ONE,) * len(pivots)
    return unit.scaled(left, [roots.sqrt(pivot) for pivot in pivots])


def upper_cholesky(hermitian: Matrix, roots: Roots | None = None) -> Matrix:
    """The upper triangular U with a positive diagonal and U U† = hermitian."""
    return lower_cholesky(hermitian[::-1, ::-1], roots)[::-1, ::-1]


def _is_positive_number(value: Scalar) -> bool:
    return not value.symbols and value.sign() > 0
