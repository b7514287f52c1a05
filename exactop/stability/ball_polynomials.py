"""Polynomials as lists of balls, or of ball matrices, at the working precision.

The lowest power comes first. That of a trigonometric polynomial of degree n is -n.
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from itertools import product

from flint import acb, acb_mat, acb_poly, arb, fmpq

from exactop.polynomials.laurent import Polynomial
from exactop.scalars.square_roots import enclosed

# In two variables: for each power of w, the polynomial in z that multiplies it.
BallTable = Sequence[Sequence[acb]]


def circle_point(turns: fmpq) -> acb:
    return acb(arb(2 * turns)).exp_pi_i()


def evaluate(coefficients: Sequence[acb], point: acb) -> acb:
    """The value of a trigonometric polynomial at a point of the circle."""
    return acb_poly(list(coefficients))(point) * point.conjugate() ** (len(coefficients) // 2)


def interpolate(values: Sequence[acb], powers: Iterable[int]) -> list[acb]:
    """The coefficients of these powers, from the values at the roots of unity."""
    transform = acb.dft(list(values))
    return [transform[k] / len(values) for k in powers]


def convolve(left: Sequence[acb], right: Sequence[acb]) -> list[acb]:
    """The product, with its leading zeros kept."""
    coefficients: list[acb] = (acb_poly(list(left)) * acb_poly(list(right))).coeffs()
    return coefficients + [acb(0)] * (len(left) + len(right) - 1 - len(coefficients))


def squared_modulus(p: BallTable) -> BallTable:
    """|p|² on the torus."""
    m, length = len(p) - 1, 2 * len(p[0]) - 1
    forth = [acb_poly(list(column)) for column in p]
    back = [acb_poly([c.conjugate() for c in reversed(column)]) for column in p]
    sums = [acb_poly() for _ in range(2 * m + 1)]
    for j, l in product(range(m + 1), repeat=2):
        sums[m + j - l] += forth[j] * back[l]
    return [[acb(total[k]) for k in range(length)] for total in sums]


def enclosed_blocks(Q: Polynomial) -> list[acb_mat]:
    """The coefficients of z^-n, …, z^n in a matrix polynomial, at the working precision."""
    degree = Q.degree[0]
    return [
        acb_mat(*Q.shape, [enclosed(c) for c in Q.coefficient(k, 0).entries()])
        for k in range(-degree, degree + 1)
    ]


def adjoint(matrix: acb_mat) -> acb_mat:
    return matrix.conjugate().transpose()


def convolve_blocks(
    left: Sequence[acb_mat], right: Sequence[acb_mat], powers: Iterable[int]
) -> list[acb_mat]:
    """The coefficients of these powers in the product of two square matrix polynomials."""
    zero = 0 * left[0]
    return [
        sum((a * right[k - j] for j, a in enumerate(left) if 0 <= k - j < len(right)), zero)
        for k in powers
    ]


def times_adjoint(P: Sequence[acb_mat]) -> list[acb_mat]:
    """P P† on the circle."""
    upper = convolve_blocks(P, [*map(adjoint, P[::-1])], range(len(P) - 1, 2 * len(P) - 1))
    return [*map(adjoint, upper[:0:-1]), *upper]
