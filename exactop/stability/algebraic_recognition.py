"""Guess the algebraic numbers that some balls surround. Whoever uses a guess must prove it."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import accumulate

from flint import acb, arb, ctx, fmpq, fmpz, fmpz_mat, fmpz_poly

from exactop.polynomials.laurent import Polynomial
from exactop.regions.simple_fractions import ends, simplest_between
from exactop.scalars.algebraic_numbers import real_roots
from exactop.scalars.primitive_element import primitive_element
from exactop.scalars.scalar import ZERO, I, Scalar

# The effort, step by step: a multiple of the first precision, and the degree of field sought.
STAGES: tuple[tuple[int, int], ...] = ((1, 2), (4, 8), (16, 16))


def field_basis(p: Polynomial) -> list[Scalar]:
    """A basis over Q of the field of the real and imaginary parts of the coefficients."""
    parts = [part for c in p.stacked.entries() for part in (c.real, c.imag)]
    generator, minimal, _ = primitive_element(parts)
    return [generator**k for k in range(minimal.degree())]


def scaled_columns(
    columns: Sequence[Sequence[acb]], basis: list[Scalar], degree: int
) -> list[tuple[Scalar, list[Scalar]]] | None:
    """For each column, d and v such that it is √d·v, with v = 1 at its first entry other than 0.

    The root of d often doubles the degree, and stays out of the search. `degree` bounds that of the
    field in which d and v are sought.
    """
    reals: list[arb] = []
    for column in columns:
        pivot = next((entry for entry in column if not entry.contains(acb(0))), None)
        ratios = [acb(0) if pivot is None else entry / pivot for entry in column]
        reals.append(arb(0) if pivot is None else abs(pivot) ** 2)
        reals += [part for ratio in ratios for part in (ratio.real, ratio.imag)]
    found = recognise(reals, basis, degree)
    if found is None:
        return None
    values = iter(found)
    return [(next(values), [next(values) + I * next(values) for _ in c]) for c in columns]


def recognise(balls: Sequence[arb], basis: list[Scalar], degree: int) -> list[Scalar] | None:
    """Numbers of one field, which is tried first as square roots over the span of `basis`."""
    return _by_square_roots(balls, basis, degree) or _by_one_root(balls, degree)


def _by_square_roots(balls: Sequence[arb], basis: list[Scalar], degree: int) -> list[Scalar] | None:
    values = []
    for ball in balls:
        value = _in_span(ball, basis)
        if value is None:
            quadratic = _quadratic(ball, basis) if 2 * len(basis) <= degree else None
            if quadratic is None:
                return None
            value, root = quadratic
            basis = basis + [root * element for element in basis]
        values.append(value)
    return values


def _by_one_root(balls: Sequence[arb], degree: int) -> list[Scalar] | None:
    """As polynomials in a root of the last ball's minimal polynomial, or of that of a sum."""
    irrational = [ball for ball in balls if _fraction(ball) is None]
    sums = list(accumulate(k * ball for k, ball in enumerate(irrational[:-5:-1], 1)))
    for primitive in sums[:1] + sums[1:][-1:]:
        minimal = _minimal_polynomial(primitive, degree)
        if minimal is None:
            return None
        root = next((r for r in real_roots(minimal) if _real(r).overlaps(primitive)), ZERO)
        # Over the derivative of the minimal polynomial, coordinates have small denominators.
        slope = sum((c * root**k for k, c in enumerate(minimal.derivative().coeffs())), ZERO)
        if slope.is_zero():
            return None
        basis = list(accumulate([root] * (minimal.degree() - 1), Scalar.__mul__, initial=1 / slope))
        if values := _by_square_roots(balls, basis, 0):
            return values
    return None


def _minimal_polynomial(ball: arb, degree: int) -> fmpz_poly | None:
    relation = _relation([ball**k for k in range(degree + 1)])
    factors = [factor for factor, _ in fmpz_poly(relation).factor()[1]] if relation else []
    return next((factor for factor in factors if factor(ball).contains(0)), None)


def _in_span(ball: arb, basis: list[Scalar]) -> Scalar | None:
    if (fraction := _fraction(ball)) is not None:
        return Scalar.rational(fraction)
    relation = _relation([ball, *map(_real, basis)]) if len(basis) > 1 else None
    if relation is None or relation[0] == 0:
        return None
    return _combination(relation[1:], basis) / -relation[0]


def _quadratic(ball: arb, basis: list[Scalar]) -> tuple[Scalar, Scalar] | None:
    """A root of x² + bx + c with b and c in the span, and the square root that it needs."""
    span = [_real(element) for element in basis]
    relation = _relation([ball**2, *(ball * element for element in span), *span])
    if relation is None or relation[0] == 0:
        return None
    b, c = (_combination(relation[k : k + len(basis)], basis) for k in (1, 1 + len(basis)))
    discriminant = b * b - 4 * relation[0] * c
    if discriminant.sign() <= 0:
        return None
    root = discriminant.sqrt()
    side = 1 if 2 * relation[0] * ball + _real(b) > 0 else -1
    return (side * root - b) / (2 * relation[0]), root


def _fraction(ball: arb) -> fmpq | None:
    """The simplest fraction in the ball, if it is much simpler than chance would give."""
    low, high = ends(ball)
    fraction = simplest_between(low, high)
    return fraction if (high - low) * fraction.q**2 * 2**24 < 1 else None


def _relation(balls: list[arb]) -> list[fmpz] | None:
    """Integers that combine the balls to zero, if they are much smaller than chance would give."""
    size = max(abs(ball).upper() for ball in balls)
    noise = max(ball.rad() for ball in balls).max(size / arb(2) ** ctx.prec)
    accurate_bits = float((size / noise).log_base(2).mid())
    rows = [
        [int(j == k) for j in range(len(balls))] + [(ball.mid() / noise).mid().floor().fmpz()]
        for k, ball in enumerate(balls)
    ]
    relation = fmpz_mat(rows).lll().tolist()[0][:-1]
    relation_bits = len(balls) * max(entry.bit_length() for entry in relation)
    total = sum((entry * ball for entry, ball in zip(relation, balls, strict=True)), arb(0))
    return relation if relation_bits < 0.8 * accurate_bits - 16 and total.contains(0) else None


def _combination(weights: Sequence[fmpz], basis: list[Scalar]) -> Scalar:
    return sum((element * weight for weight, element in zip(weights, basis, strict=True)), ZERO)


def _real(value: Scalar) -> arb:
    return value.enclose(2 * ctx.prec).real
