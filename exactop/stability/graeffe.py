"""Enclosures of the Fourier coefficients of 1/g and of Q⁻¹ on the circle, by Graeffe's method.

Everything runs at the working precision. None means that it was too low, or that g is not positive.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import product

from flint import acb, acb_mat, arb, ctx, fmpq

from exactop.stability.ball_polynomials import (
    adjoint,
    circle_point,
    convolve,
    evaluate,
    interpolate,
)


@dataclass(frozen=True)
class _GraeffeIteration:
    """Each step multiplied g by scale·g(-w). What is left is within `rest` of `constant`."""

    multipliers: list[list[acb]]
    scales: list[arb]
    constant: arb
    rest: arb


def is_positive(g: Sequence[acb]) -> bool:
    """True only if the real trigonometric polynomial g is positive on the whole circle."""
    return _graeffe(g, flatness=1) is not None


def reciprocal(g: Sequence[acb], reach: int) -> list[acb] | None:
    """The coefficients of 1/g from the power -reach to the power reach, for g > 0.

    1/g(w) = g(-w)/h(w²), and the roots of h are the squares of those of g. After a few such steps
    h is a constant to the working precision, however close to the circle the roots began.
    """
    squared = _graeffe(g, flatness=ctx.prec)
    if squared is None:
        return None
    multipliers, constant, rest = squared.multipliers, squared.constant, squared.rest
    degree = len(g) // 2
    half = max(reach, degree)
    error = arb(0, (rest / (constant * (constant - rest))).upper())
    window = [acb(error, error)] * (2 * half + 1)
    window[half] = window[half] + 1 / constant
    for multiplier in reversed(multipliers):
        spread = [acb(0)] * (4 * half + 1)
        spread[::2] = window
        window = convolve(spread, multiplier)[half + degree : 3 * half + degree + 1]
    return window[half - reach : half + reach + 1]


def _graeffe(g: Sequence[acb], flatness: int) -> _GraeffeIteration | None:
    """Graeffe's steps, until g is a constant to `flatness` bits."""
    degree = len(g) // 2
    multipliers: list[list[acb]] = []
    scales: list[arb] = []
    for _ in range(ctx.prec):
        constant = g[degree].real
        if not constant > 0:
            return None
        rest = 2 * sum((c.abs_upper() for c in g[:degree]), arb(0))
        if rest * arb(2) ** flatness < constant:
            return _GraeffeIteration(multipliers, scales, constant, rest)
        scales.append(scale := (constant**-2).mid())
        multipliers.append([c * (-scale if k % 2 else scale) for k, c in enumerate(g, -degree)])
        g = convolve(g, multipliers[-1])[::2]
    return None


def inverse_coefficients(Q: Sequence[acb_mat], reach: int) -> list[acb_mat] | None:
    """The coefficients of Q⁻¹ = adj Q / det Q from the power 0 to the power reach, for Q > 0."""
    size = Q[0].nrows()
    parts = _determinant_and_adjugate(Q)
    if parts is None:
        return None
    determinant, adjugate = parts
    degree = len(adjugate[0]) // 2
    weights = reciprocal(determinant, reach + degree)
    if weights is None:
        return None
    entries = [convolve(entry, weights)[reach + 2 * degree :] for entry in adjugate]
    return [acb_mat(size, size, [entry[k] for entry in entries]) for k in range(reach + 1)]


def log_determinant_mean(Q: Sequence[acb_mat]) -> arb | None:
    """The mean of log det Q on the circle. That of log g(w)g(-w) is twice that of log g."""
    parts = _determinant_and_adjugate(Q)
    squared = parts and _graeffe(parts[0], flatness=ctx.prec)
    if not squared:
        return None
    mean = (squared.constant + arb(0, squared.rest.upper())).log()
    for scale in reversed(squared.scales):
        mean = (mean - scale.log()) / 2
    return mean


def _determinant_and_adjugate(Q: Sequence[acb_mat]) -> tuple[list[acb], list[list[acb]]] | None:
    """det Q and, row by row, the entries of adj Q, from their values at roots of unity."""
    size, degree = Q[0].nrows(), len(Q) // 2
    entries = [[block[a, b] for block in Q] for a, b in product(range(size), repeat=2)]
    if size == 1:
        return entries[0], [[acb(1)]]
    count = 2 * degree * size + 1
    determinants, adjugates = [], []
    for k in range(count):
        point = circle_point(fmpq(k, count))
        value = acb_mat(size, size, [evaluate(entry, point) for entry in entries])
        try:
            inverse = value.inv()
        except ZeroDivisionError:
            return None
        determinants.append(value.det())
        adjugates.append((inverse * determinants[-1]).entries())
    top, lower = degree * size, degree * (size - 1)
    return interpolate(determinants, range(-top, top + 1)), [
        interpolate(values, range(-lower, lower + 1)) for values in zip(*adjugates, strict=True)
    ]


def outer_coefficients(Q: Sequence[acb_mat]) -> list[acb_mat] | None:
    """The coefficients of P(z) P(0)†, where P is stable and P P† = Q > 0.

    This is Lemma 2.6: they are the first block column of the inverse moment matrix of Q⁻¹.
    """
    size, degree = Q[0].nrows(), len(Q) // 2
    moments = inverse_coefficients(Q, degree)
    if moments is None:
        return None
    blocks = dict(enumerate(moments)) | {-k: adjoint(moments[k]) for k in range(1, degree + 1)}
    places = list(product(range(degree + 1), range(size)))
    toeplitz = acb_mat([[blocks[j - k][a, b] for k, b in places] for j, a in places])
    first = acb_mat([[int(place == (0, b)) for b in range(size)] for place in places])
    try:
        rows = toeplitz.solve(first).tolist()
    except ZeroDivisionError:
        return None
    return [acb_mat(rows[k * size : (k + 1) * size]) for k in range(degree + 1)]
