"""Take the zeros on the circle out of a semidefinite matrix polynomial, exactly."""

from __future__ import annotations

from exactop.linalg.inertia import classify
from exactop.linalg.matrix import Matrix
from exactop.polynomials.laurent import Polynomial
from exactop.scalars.primitive_element import primitive_element
from exactop.scalars.scalar import ONE, Scalar
from exactop.stability import schur_cohn as schur
from exactop.stability.slices import Grid
from exactop.stability.stability_test.witness_points import zero_on_circle

_LARGEST_DEGREE = 16


def deflated(Q: Polynomial) -> tuple[Polynomial, Polynomial] | None:
    """An outer T with T(0) = 1 and a definite R, with Q = T R T†. T is 1 if Q is definite.

    If x Q(ζ) = 0 and Π projects onto x, then 1 - Π z/ζ divides Q on the left, and its adjoint on
    the right. None if det Q is 0 throughout, or if its zeros need a field of high degree.
    """
    identity = Matrix.identity(Q.shape[0])
    T = Polynomial.of(identity)
    rest = Grid.of(Q.shifted(Q.degree[0], 0).det()).swapped().slice(ONE)
    if not schur.trimmed(rest):
        return None
    while found := zero_on_circle(rest):
        zero = found.value
        # Apart first, as the field of both may be past the limit.
        if any(_field_degree(part) > _LARGEST_DEGREE for part in ([zero], rest, [zero, *rest])):
            return None
        x = classify(Q(zero, 1)).null[:1, :]
        projection = x.H @ x / (x @ x.H)[0, 0]
        T @= Polynomial.from_terms({(0, 0): identity, (1, 0): projection * -zero.conjugate()})
        Q = _divided(_divided(Q, projection, zero).H, projection, zero)
        rest = schur.divide(rest, [zero * zero, -2 * zero, ONE])[0]
    return T, Q


def _field_degree(values: list[Scalar]) -> int:
    return primitive_element([part for c in values for part in (c.real, c.imag)])[1].degree()


def _divided(Q: Polynomial, projection: Matrix, zero: Scalar) -> Polynomial:
    """(1 - Π z/ζ)⁻¹ Q, where Π Q(ζ) = 0."""
    degree, carried = Q.degree[0], Matrix.zeros(*Q.shape)
    terms = {}
    for k in range(-degree, degree + 1):
        terms[k, 0] = Q.coefficient(k, 0) + carried
        carried = projection @ terms[k, 0] * zero.conjugate()
    return Polynomial.from_terms(terms)
