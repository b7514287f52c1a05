"""Algebraic numbers as Scalars: roots of polynomials, cosines, roots of unity, radicals.

A number of degree 1 or 2 is written with a square root, and needs no number field.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable
from functools import cmp_to_key, partial
from math import lcm

from flint import acb, arb, fmpq, fmpq_mpoly_ctx, fmpq_poly, fmpz_poly

from exactop.expressions.tree import Number, Power
from exactop.fields.algebraic.generators import Cosine, RealRoot
from exactop.fields.algebraic.number_field import number_field, too_large
from exactop.fields.algebraic.root_balls import (
    Encloser,
    IntegerCoefficients,
    irreducible_factors,
    real_root_balls,
    real_root_index,
    refined,
    single_out,
    vanishing_factor,
)
from exactop.fields.working_precision import rising_precisions, working_precision
from exactop.scalars.indexed_root import nonreal_root
from exactop.scalars.primitive_element import annihilator
from exactop.scalars.scalar import I, Scalar
from exactop.scalars.square_roots import enclosed
from exactop.scalars.transcendental import computed


def real_roots(polynomial: fmpq_poly | fmpz_poly) -> list[Scalar]:
    """The distinct real roots, ascending.

    >>> real_roots(fmpz_poly([-2, 0, 1]) * fmpz_poly([-1, -1, 0, 1]))
    [-sqrt(2), CRootOf(x**3 - x - 1, 0), sqrt(2)]
    """
    with working_precision(64):
        roots = [
            _real_root(factor, index)
            for factor in irreducible_factors(polynomial)
            for index in range(len(real_root_balls(factor)))
        ]
    return _in_order(roots)


def _in_order(roots: Iterable[Scalar]) -> list[Scalar]:
    """Sort real numbers, any two of which are unequal or one and the same object."""
    return sorted(roots, key=cmp_to_key(_compare))


def indexed_root(polynomial: fmpq_poly, place: int) -> Scalar:
    """As in SymPy, the real roots come first, ascending, each as often as it is a root."""
    factors = polynomial.factor_squarefree()[1]
    reals = _in_order(root for part, times in factors for root in real_roots(part) * times)
    if place < len(reals):
        return reals[place]
    minimal, ball = nonreal_root(polynomial, place)
    return _complex_root(minimal, partial(refined, minimal, ball))


def cos_pi(half_turns: fmpq) -> Scalar:
    """cos(π·half_turns).

    >>> cos_pi(fmpq(1, 7)) - cos_pi(fmpq(2, 7)) + cos_pi(fmpq(3, 7))
    1/2
    """
    return _cosine(half_turns / 2, int((half_turns / 2).q))


def root_of_unity(turn: fmpq) -> Scalar:
    """exp(2πi·turn).

    >>> root_of_unity(fmpq(3, 7))
    -cos(pi/7) + sin(pi/7)*I
    """
    order = lcm(int(turn.q), 4)
    return _cosine(turn, order) + I * _cosine(fmpq(1, 4) - turn, order)


def principal_root(value: Scalar, order: int) -> Scalar:
    """The root with the least angle to the positive axis, of an exact number other than zero."""
    if not value.imag.is_zero():
        return _root_of_complex(value, order)
    value = value.real
    if value.sign() < 0:
        return principal_root(-value, order) * root_of_unity(fmpq(1, 2 * order))
    if order % 2 == 0:
        return principal_root(value, order // 2).sqrt()
    if (rational := value.as_rational()) is not None:
        rational, order = _lowest_radical(rational, order)
        value = Scalar.rational(rational)
    if order == 1:
        return value
    label = Power(value.expression(), Number(fmpq(1, order)))
    return _radical(value, order, partial(_real_number, label=label))


def _root_of_complex(value: Scalar, order: int) -> Scalar:
    if order == 1:
        return value
    if order % 2 == 0:
        square = _root_of_complex(value, order // 2)
        re = ((square.abs2().sqrt() + square.real) / 2).sqrt()
        return re + I * square.imag / (2 * re)
    return _radical(value, order, _complex_root)


def _radical(
    value: Scalar, order: int, build: Callable[[IntegerCoefficients, Encloser], Scalar]
) -> Scalar:
    enclose = partial(_enclosed_root, value, order)
    polynomial = annihilator(value)
    if reason := too_large(polynomial.degree() * order):
        return computed(enclose, reason)
    return build(vanishing_factor(fmpq_poly(polynomial.numer().inflate(order)), enclose), enclose)


def _lowest_radical(base: fmpq, order: int) -> tuple[fmpq, int]:
    """The same root of a positive rational, with the least order."""
    for divisor in range(order, 1, -1):
        if order % divisor == 0:
            root = fmpq(base.p.root(divisor), base.q.root(divisor))
            if root**divisor == base:
                return root, order // divisor
    return base, order


def _cosine(turn: fmpq, order: int) -> Scalar:
    """cos(2π·turn), in the field of cos(2π/order) unless a square root will do."""
    enclose = partial(_enclosed_cosine, 2 * turn)
    # Euler's function is at least √(n/2), so a huge order need not be factored.
    if order.bit_length() > 40:
        return computed(enclose, "the order of a root of unity is too high for a number field")
    if (own := Cosine(int(turn.q))).degree <= 2:
        return _real_number(own.minimal, lambda: 2 * enclose()) / 2
    generator = Cosine(order)
    if reason := too_large(generator.degree):
        return computed(enclose, reason)
    field = number_field([generator])
    return Scalar.of(field, field.element(generator.multiple(int((turn * order).p % order)) / 2))


def _real_number(
    minimal: IntegerCoefficients, enclose: Encloser, label: Power | None = None
) -> Scalar:
    return _real_root(minimal, real_root_index(minimal, enclose), label)


def _real_root(minimal: IntegerCoefficients, index: int, label: Power | None = None) -> Scalar:
    match minimal:
        case (b, a):
            return Scalar.rational(fmpq(-b, a))
        case (c, b, a):
            return ((2 * index - 1) * Scalar.rational(b * b - 4 * a * c).sqrt() - b) / (2 * a)
    field = number_field([RealRoot(minimal, index, label)])
    return Scalar.of(field, field.element(field.extension.generator))


def _complex_root(minimal: IntegerCoefficients, enclose: Encloser) -> Scalar:
    degree = len(minimal) - 1
    if order := fmpz_poly(list(minimal)).is_cyclotomic():
        turns = [fmpq(k, order) for k in range(order)]
        return root_of_unity(single_out(turns, lambda t: acb(2 * t).exp_pi_i().overlaps(enclose())))
    if reason := too_large(degree * (degree - 1)):
        return computed(enclose, reason)
    # Over all pairs of roots, (α + β)/2 takes in the real part, and -(α - β)²/4 the square of
    # the imaginary part.
    differences = _pairwise(minimal, -1).coeffs()[degree:]
    turned = fmpq_poly([-c if k % 4 else c for k, c in enumerate(differences)])
    parts = (
        (_pairwise(minimal, 1), lambda: acb(enclose().real)),
        (turned, lambda: acb(enclose().imag)),
    )
    re, im = (_real_number(vanishing_factor(whole, part), part) for whole, part in parts)
    return re + I * im


def _pairwise(minimal: IntegerCoefficients, sign: int) -> fmpq_poly:
    """The polynomial whose roots are (α + sign·β)/2, for all roots α and β."""
    ring = fmpq_mpoly_ctx.get(("x", "y"), "lex")
    x, y = ring.gens()
    in_y = ring.from_dict({(0, k): c for k, c in enumerate(minimal)})
    terms = in_y.resultant(in_y.compose(x, 2 * x - sign * y), "y").to_dict()
    return fmpq_poly([terms.get((k, 0), 0) for k in range((len(minimal) - 1) ** 2 + 1)])


def _enclosed_root(value: Scalar, order: int) -> acb:
    return enclosed(value).root(order)


def _enclosed_cosine(half_turns: fmpq) -> acb:
    return acb(arb.cos_pi_fmpq(half_turns))


def _compare(first: Scalar, second: Scalar) -> int:
    """Balls order them without a field that holds both."""
    if first is second:
        return 0
    balls = ((first.enclose(bits).real, second.enclose(bits).real) for bits in rising_precisions())
    return next(-1 if a < b else 1 for a, b in balls if not a.overlaps(b))
