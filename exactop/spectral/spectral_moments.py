"""The moments of 1/|p|² and of 1/f, as balls."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from itertools import product
from math import prod

from flint import acb, arb, ctx

from exactop.errors import InputError
from exactop.fields.fallback import DEFAULT_DIGITS, announce, bits_for
from exactop.fields.working_precision import rising_precisions, working_precision
from exactop.functional import Functional
from exactop.moments.table import Index, Moments, indices_up_to, takes_n_m
from exactop.notes import collecting_notes, ending_refusal_with, keeps_notes
from exactop.polynomials.laurent import Exponents, Polynomial
from exactop.printing.blocks import Block, Equation, Paragraph
from exactop.printing.values import check_digits
from exactop.results import Known, Result
from exactop.runtime.limits import check_level
from exactop.scalars.rounding import enclosure
from exactop.scalars.scalar import ZERO
from exactop.scalars.square_roots import enclosed
from exactop.scalars.transcendental import ball
from exactop.stability.coefficient_checks import is_algebraic, require_numbers
from exactop.stability.fejer_riesz.factorisation import factor_positive
from exactop.stability.graeffe import reciprocal
from exactop.stability.reading import of_same_modulus, only_scalar, read_and_compared, trigonometric
from exactop.stability.reciprocal_moments.quadrature import arcs_needed, reciprocal_moments
from exactop.stability.reciprocal_moments.stable_moments import (
    MomentBalls,
    enclosed_moments,
    swapped_balls,
)
from exactop.stability.slices import Grid, along_a_line, regraded
from exactop.stability.stability_test.stable import stable
from exactop.stability.stability_test.torus_positivity import nonpositive_value

# From the error allowed for a quadrature to the moments.
Integrator = Callable[[arb], MomentBalls]
# Long coefficients say little of how near to zero f comes, so they add nothing to these.
_GUARD_BITS = 128


@dataclass(frozen=True, repr=False)
class SpectralMoments(Result):
    """The moments of a weight 1/f, from `xo.spectral_moments`.

    Attributes
    ----------
    f
        The denominator of the weight. If p was given, it is |p|².
    moments
        `moments[i, j]` is a ball that holds c[i,j].
    digits
        Every radius is below 10^-digits, and below 10^-digits · c[0,0].
    known
        Always `certified`.

    Examples
    --------
    >>> import exactop as xo
    >>> found = xo.spectral_moments(1, 0, f="5 + 4*cos(theta)")
    >>> round(complex(found.moments[1, 0]).real, 6), found.functional().degree
    (-0.166667, (1, 0))
    """

    f: Polynomial
    moments: Moments
    digits: int
    known = Known.CERTIFIED

    def functional(self) -> Functional:
        """The Functional with these moments. What follows from it is certified, not exact."""
        return Functional.from_moments(self.moments)

    def facts(self) -> dict[str, object]:
        return {"moments": self._enclosures(), "known": self.known}

    def blocks(self) -> list[Block]:
        equations = (Equation(f"c[{i},{j}]", c) for (i, j), c in self._enclosures().items())
        return [Paragraph(f"The moments, with their error bounds ({self.known}):"), *equations]

    def _enclosures(self) -> dict[Index, object]:
        return {index: enclosure(c, self.digits) for index, c in self.moments.halved().items()}


@keeps_notes
@takes_n_m
def spectral_moments(
    level: Index, *, p: object = None, f: object = None, digits: int = DEFAULT_DIGITS
) -> SpectralMoments:
    """The moments up to `level` of the weight 1/|p|², or of 1/f, against dθ dφ/(2π)².

    Parameters
    ----------
    level
        (n, m), as a pair or as two integers.
    p
        A polynomial with no zero on the torus, as for `xo.stable`. It need not be stable.
    f
        In place of `p`, a positive trigonometric polynomial, as for `xo.factor`.
    digits
        Every radius is below 10^-digits, and below 10^-digits · c[0,0].

    Returns
    -------
    SpectralMoments

    Raises
    ------
    NotPositiveError
        If the denominator is not positive on the torus. The message names a point.
    UndecidedError
        If it has symbols, or coefficients that are too inexact to show that it is positive.
    TooLargeError
        If f is so small along a curve that the quadrature would take too long.
    InputError
        Unless exactly one of p and f is given, and is one polynomial.

    References
    ----------
    Theorems 7.2 and 7.3 are about these moments.

    Examples
    --------
    >>> import exactop as xo
    >>> xo.spectral_moments((1, 1), p="3 + z + w").moments[0, 0].rounded(10).text
    '0.1490711985'
    """
    level = check_level(level)
    digits = check_digits(digits, optional=False)
    if (p is None) == (f is None):
        raise InputError("Give either p, for the weight 1/|p|², or f, for the weight 1/f.")
    announce("moments of a reciprocal are seldom algebraic numbers of low degree")
    with collecting_notes() as heard:
        given = _read(p, of_same_modulus, "p") if f is None else _read(f, trigonometric, "f")
    with ending_refusal_with(heard):
        density, integrate = (_of_polynomial if f is None else _of_density)(given, level)
    # By Jensen's inequality c[0,0] is at least the inverse of the mean of f.
    mean = density.coefficient(0, 0)[0, 0].enclose(64).real
    with working_precision(64):
        tolerance = (1 / (mean.max(1) * arb(10) ** (digits + 6))).lower()
    for bits in rising_precisions(bits_for(digits) + _GUARD_BITS):
        with working_precision(bits):
            balls = integrate(tolerance)
            if balls and all(c.rad() < 4 * tolerance for c in balls.values()):
                return SpectralMoments(density, _table(balls, level, density), digits)
    raise AssertionError


def _read(value: object, read: Callable[[object], Polynomial], name: str) -> Polynomial:
    """p or f, with a note if only one reading of its floats gives a weight."""

    def verdict(given: Polynomial) -> str:
        if name == "f":
            return f"{'not ' * bool(nonpositive_value(given))}strictly positive on the torus"
        vanishes = not stable(given).stable and nonpositive_value(given * given.conj())
        return f"{'not ' * bool(vanishes)}free of zeros on the torus"

    return read_and_compared(value, lambda x: only_scalar(read(x), name), verdict)


def _of_polynomial(p: Polynomial, level: Index) -> tuple[Polynomial, Integrator]:
    require_numbers(p)
    f = p * p.conj()
    return f, _of_stable(p, level) if stable(p).stable else _of_density(f, level, "|p|²")[1]


def _of_stable(p: Polynomial, level: Index) -> Integrator:
    def integrate(_: arb) -> MomentBalls:
        # The determinant has degree about nm, and Graeffe's steps lose a few bits for each.
        with working_precision(ctx.prec + 3 * prod(p.degree)):
            return enclosed_moments(Grid.of(p), level)

    return integrate


def _of_density(value: object, level: Index, name: str = "f") -> tuple[Polynomial, Integrator]:
    f = only_scalar(trigonometric(value), name)
    if found := nonpositive_value(f):
        raise found.error(name)
    if line := along_a_line(f):
        return f, lambda _: _on_a_line(f, *line, level)
    if (p := _exact_factor(f)) is not None:
        return f, _of_stable(p, level)
    if (p := _exact_factor(regraded(f, lambda i, j: (i, -j)))) is not None:
        mirrored = _of_stable(p, level)
        return f, lambda tolerance: _mirrored(mirrored(tolerance))
    return f, partial(_by_quadrature, Grid.centred(f), level)


def _exact_factor(f: Polynomial) -> Polynomial | None:
    factored = factor_positive(f)
    return factored.p if factored.known is Known.EXACT else None


def _on_a_line(f: Polynomial, step: Exponents, degree: int, level: Index) -> MomentBalls:
    """For a function of one monomial, the other integral is trivial."""
    (a, b), (n, m) = step, level
    g = [enclosed(f.coefficient(k * a, k * b)[0, 0]) for k in range(-degree, degree + 1)]
    reach = max(level)
    if (line := reciprocal(g, reach)) is None:
        return None
    zeros = dict.fromkeys(product(range(-n, n + 1), range(-m, m + 1)), acb(0))
    return zeros | {(k * a, k * b): c for k, c in enumerate(line, -reach)}


def _by_quadrature(f: Grid, level: Index, tolerance: arb) -> MomentBalls:
    """The integral over w minds neither a high degree nor a deep valley, so it takes the worse."""
    columns, rows = f.columns(ctx.prec), f.swapped().columns(ctx.prec)
    if arcs_needed(rows) < arcs_needed(columns):
        return swapped_balls(reciprocal_moments(rows, level[::-1], tolerance))
    return reciprocal_moments(columns, level, tolerance)


def _mirrored(balls: MomentBalls) -> MomentBalls:
    return balls and {(i, -j): c for (i, j), c in balls.items()}


def _table(balls: dict[Index, acb], level: Index, f: Polynomial) -> Moments:
    """What symmetry makes real or zero is so exactly."""
    is_even = is_algebraic(f) and all(c.imag.is_zero() for c in f.stacked.entries())
    values = {}
    for i, j in indices_up_to(level):
        c = balls[i, j] if (i, j) in balls else balls[-i, -j].conjugate()
        values[i, j] = ZERO if c.is_zero() else ball(c.real if is_even or i == j == 0 else c)
    return Moments(level, values)
