"""The trace and the spectral norm, exactly."""

from __future__ import annotations

from flint import fmpq, fmpq_poly

from exactop.errors import InputError, UndecidedError
from exactop.identities.language import values
from exactop.linalg.inertia import classify
from exactop.linalg.matrix import Matrix
from exactop.linalg.scales import rescaled
from exactop.parameters.spectral_norm import spectral_norm
from exactop.polynomials.laurent import Polynomial
from exactop.scalars.algebraic_numbers import real_roots
from exactop.scalars.scalar import ZERO, Scalar


def trace(value: values.Value) -> values.Value:
    if value.shape[0] != value.shape[1]:
        raise InputError(f"a {values.size(value)} matrix has no trace")
    if isinstance(value, Matrix):
        return values.number(_trace(value))
    return Polynomial.from_terms({e: _trace(matrix) for e, matrix in value.terms().items()})


def norm(matrix: Matrix) -> Scalar:
    """The largest singular value. UndecidedError if we have no exact form for it."""
    if matrix.is_zero():
        return ZERO
    if min(matrix.shape) <= 2 and isinstance(small := spectral_norm(matrix), Scalar):
        return small
    return real_roots(_characteristic_polynomial(_gram(matrix)))[-1].sqrt()


def compare_norm(matrix: Matrix, bound: Scalar) -> int:
    """The sign of ‖M‖ - bound, from the inertia of bound² - M M†, which needs no eigenvalue."""
    if bound.sign() < 0 or 0 in matrix.shape:
        return -bound.sign()
    gram = _gram(matrix)
    inertia = classify(Matrix.identity(gram.shape[0]) * bound**2 - gram)
    return -1 if inertia.definite else 0 if inertia.semidefinite else 1


def _trace(matrix: Matrix) -> Scalar:
    return sum((matrix[k, k] for k in range(matrix.shape[0])), ZERO)


def _gram(matrix: Matrix) -> Matrix:
    wide = rescaled(matrix if matrix.shape[0] <= matrix.shape[1] else matrix.H)
    return wide @ wide.H


def _characteristic_polynomial(gram: Matrix) -> fmpq_poly:
    """By Newton's identities. The square roots that normalise Φ cancel in the traces."""
    coefficients, traces, power = [fmpq(1)], list[fmpq](), gram
    for k in range(1, gram.shape[0] + 1):
        if (found := _trace(power).as_rational()) is None:
            raise UndecidedError(
                "This norm has no exact form here, so it must stand alone on one side."
            )
        traces.append(found)
        coefficients.append(-sum(map(fmpq.__mul__, coefficients, traces[::-1]), fmpq(0)) / k)
        power = power @ gram
    return fmpq_poly(coefficients[::-1])
