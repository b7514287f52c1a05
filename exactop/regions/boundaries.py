"""Rational polynomials whose roots hold every point at which a value in one symbol changes sign."""

from __future__ import annotations

from collections.abc import Iterator

from flint import fmpq, fmpq_mpoly, fmpq_poly

from exactop.errors import UndecidedError
from exactop.expressions.tree import Symbol
from exactop.fields.algebraic.functions import AlgebraicFunctions
from exactop.fields.quotient import Quotient
from exactop.fields.rational_functions import RationalFunctions
from exactop.scalars.scalar import Scalar
from exactop.scalars.square_roots import NO_ROOTS, all_roots

# Each square root doubles the degree of the norm.
_MOST_ROOTS = 6


def as_quotient(value: Scalar) -> Quotient | None:
    """The value as a rational function over Q in the ring of `value.narrowed()`, if it is one."""
    value = value.narrowed()
    if value.is_ground and type(value.field) is RationalFunctions:
        found: Quotient = value.terms[NO_ROOTS]
        return found
    return None


def in_one_variable(polynomial: fmpq_mpoly) -> fmpq_poly:
    """With every generator put equal, so that a complex symbol is taken on the real line."""
    coefficients = [fmpq(0)] * (int(polynomial.total_degree()) + 1)
    for exponents, coefficient in polynomial.terms():
        coefficients[sum(exponents)] += coefficient
    return fmpq_poly(coefficients)


def zeros_and_poles(value: Scalar) -> Iterator[fmpq_poly]:
    """Between their roots a real value keeps one sign, and its square roots stay real or not."""
    yield from poles(value)
    for root in all_roots([value]):
        yield from _zeros(root.radicand)
    yield from _zeros(value)


def poles(value: Scalar) -> Iterator[fmpq_poly]:
    """The denominators, those under square roots among them."""
    for part in (value, *(root.radicand for root in all_roots([value]))):
        for quotient in quotients_in(part):
            yield in_one_variable(quotient.denominator)


def _zeros(value: Scalar) -> Iterator[fmpq_poly]:
    value = value.narrowed()
    if not value.field.exact or len(all_roots([value])) > _MOST_ROOTS:
        raise UndecidedError("The zeros of this value are out of reach.")
    if not value.symbols:
        return
    if not value.is_ground:
        a, b = value.split()
        # With dependent roots, as in |t| - t, the norm is zero, and the value is 0 or 2a.
        norm = (a + b) * (a - b)
        yield from _zeros(norm if norm.terms else a)
    elif value.field.without_i is not value.field:
        yield from _zeros(value.real if value.real.terms else value.imag)
    else:
        numerator = next(quotients_in(value)).numerator
        if isinstance(value.field, AlgebraicFunctions):
            numerator = value.field.rationalised(numerator)[1]
        yield in_one_variable(numerator)


def quotients_in(value: Scalar) -> Iterator[Quotient]:
    """The coefficient of each product of roots, in two parts if it may have I."""
    field = value.field.without_i
    for coefficient in value.terms.values() if field.symbols else ():
        for part in [coefficient] if field is value.field else [coefficient.re, coefficient.im]:
            quotient = getattr(part, "quotient", part)
            if not isinstance(quotient, Quotient):
                raise UndecidedError("The zeros of this value are out of reach.")
            yield quotient


def is_radial(value: Scalar, symbol: Symbol) -> bool:
    """Whether a complex symbol plainly enters through its modulus alone."""
    for part in (value, *(root.radicand for root in all_roots([value]))):
        field = part.field.without_i
        if symbol not in field.symbols:
            continue
        if not isinstance(field, RationalFunctions):
            return False
        k = field.generators.index((symbol, False))
        for quotient in quotients_in(part):
            monomials = [*quotient.numerator.monoms(), *quotient.denominator.monoms()]
            if any(exponents[k] != exponents[k + 1] for exponents in monomials):
                return False
    return True
