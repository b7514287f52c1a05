"""Enclosures of the Fourier coefficients of 1/g and of Q⁻¹ on the circle, by Graeffe's method.

Everything runs at the working precision. None means that it was too low, or that g is not positive.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import product

from flint import acb, acb_mat, acb_poly, arb, ctx, fmpq

from exactop.runtime.progress import track
from exactop.stability.ball_polynomials import adjoint, circle_point, convolve, interpolate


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
        # The window is a function of w², so the even and the odd powers do not mix.
        whole = [acb(0)] * (4 * half + 2 * degree + 1)
        whole[::2], whole[1::2] = (convolve(window, multiplier[k::2]) for k in (0, 1))
        window = whole[half + degree : 3 * half + degree + 1]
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
        even, odd = acb_poly(list(g[::2])), acb_poly(list(g[1::2]))
        squared = (even * even - (odd * odd).left_shift(1)) * (-scale if degree % 2 else scale)
        g = [squared[k] for k in range(len(g))]
    return None


def inverse_coefficients(
    Q: Sequence[acb_mat], powers: range, width: int | None = None
) -> list[acb_mat] | None:
    """For Q > 0, these coefficients of Q⁻¹ = adj Q / det Q, or of its first `width` columns."""
    size = Q[0].nrows()
    width = size if width is None else width
    parts = _determinant_and_adjugate(Q, width)
    if parts is None:
        return None
    determinant, adjugate = parts
    degree, reach = len(adjugate[0]) // 2, max(map(abs, powers))
    weights = reciprocal(determinant, reach + degree)
    if weights is None:
        return None
    # Only the middle of each convolution is wanted, and that is a product of matrices.
    shifted = [weights[reach + k : reach + k + 2 * degree + 1][::-1] for k in powers]
    found = acb_mat(shifted) * acb_mat(adjugate).transpose()
    return [acb_mat(size, width, entries) for entries in found.tolist()]


def log_determinant_mean(Q: Sequence[acb_mat]) -> arb | None:
    """The mean of log det Q on the circle. That of log g(w)g(-w) is twice that of log g."""
    parts = _determinant_and_adjugate(Q, width=0)
    squared = parts and _graeffe(parts[0], flatness=ctx.prec)
    if not squared:
        return None
    mean = (squared.constant + arb(0, squared.rest.upper())).log()
    for scale in reversed(squared.scales):
        mean = (mean - scale.log()) / 2
    return mean


def _determinant_and_adjugate(
    Q: Sequence[acb_mat], width: int
) -> tuple[list[acb], list[list[acb]]] | None:
    """det Q and, row by row, the first columns of adj Q, from their values at roots of unity."""
    size, degree = Q[0].nrows(), len(Q) // 2
    if size == 1:
        return [block[0, 0] for block in Q], [[acb(1)]]
    count = 2 * degree * size + 1
    points = [circle_point(fmpq(k, count)) for k in range(count)]
    coefficients = acb_mat([block.entries() for block in Q])
    # Real coefficients take conjugate values at conjugate points.
    is_real = all(c.imag.is_zero() for c in coefficients.entries())
    needed = range(count // 2 + 1 if is_real else count)
    table = acb_mat([[points[k * j % count] for j in range(-degree, degree + 1)] for k in needed])
    units = acb_mat(size, width, [int(a == b) for a, b in product(range(size), range(width))])
    values = []
    for entries in track((table * coefficients).tolist(), "Values on the circle"):
        value = acb_mat(size, size, entries)
        try:
            columns = value.solve(units).entries() if width else []
        except ZeroDivisionError:
            return None
        determinant = acb(value.det().real)
        values.append([determinant, *(determinant * entry for entry in columns)])
    if is_real:
        values += [[x.conjugate() for x in row] for row in values[:0:-1]]

    def polynomial(at_points: Sequence[acb], top: int) -> list[acb]:
        found = interpolate(at_points, range(-top, top + 1))
        return [acb(c.real) for c in found] if is_real else found

    determinants, *adjugate = zip(*values, strict=True)
    lower = degree * (size - 1)
    return polynomial(determinants, degree * size), [polynomial(x, lower) for x in adjugate]


def outer_coefficients(Q: Sequence[acb_mat]) -> list[acb_mat] | None:
    """The coefficients of P(z) P(0)†, where P is stable and P P† = Q > 0.

    This is Lemma 2.6: they are the first block column of the inverse moment matrix of Q⁻¹.
    """
    size, degree = Q[0].nrows(), len(Q) // 2
    moments = inverse_coefficients(Q, range(degree + 1))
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
