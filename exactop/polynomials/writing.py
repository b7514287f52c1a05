"""A polynomial in z and w as an expression tree."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from functools import lru_cache, partial
from operator import itemgetter

from flint import fmpq, fmpz

from exactop.expressions.tree import Decimal, Expression, Product, Sum, Symbol, add, multiply, power
from exactop.linalg.matrix import Matrix
from exactop.polynomials.product import Exponents, Support
from exactop.scalars.rounding import rounded_expression
from exactop.scalars.scalar import ONE, Scalar


def exact_polynomial(support: Support, row: Matrix) -> Expression:
    scale, coefficients = scale_and_coefficients(row)
    total = _sum(support, (coefficient.expression() for coefficient in coefficients))
    return total if scale is ONE else multiply(scale.expression(), total)


def scale_and_coefficients(row: Matrix) -> tuple[Scalar, list[Scalar]]:
    """The row's scale stands once, in front of coefficients that have no common factor."""
    scale = row.left[0]
    coefficients = Matrix(row.shape, row.core, None, row.right).entries()
    if sum(bool(c.terms) for c in coefficients) <= 1 or (scale.is_ground and not scale.symbols):
        return ONE, row.entries()
    content = _content(coefficients)
    if content == 1:
        return scale, coefficients
    inverse = Scalar.rational(1 / content)
    return scale * content, [c * inverse for c in coefficients]


def rounded_polynomial(support: Support, row: Matrix, digits: int) -> Expression:
    write = partial(rounded_expression, digits=digits)
    entries = row._enclosed(digits).entries()
    return _sum(support, (c.expression() if c.symbols else write(c) for c in entries))


def _content(coefficients: Sequence[Scalar]) -> fmpq:
    above, below = fmpz(0), fmpz(1)
    for coefficient in coefficients:
        parts = coefficient.as_gaussian()
        if parts is None:
            return fmpq(1)
        for part in parts:
            above, below = above.gcd(part.p), below.lcm(part.q)
    return fmpq(above, below)


def monomial_expression(exponents: Exponents) -> Expression:
    return multiply(*_powers(*exponents))


def _sum(support: Support, coefficients: Iterable[Expression]) -> Expression:
    terms = sorted(zip(support, coefficients, strict=True), key=itemgetter(0), reverse=True)
    return add(*(_term(c, _powers(*exponents)) for exponents, c in terms))


def _term(coefficient: Expression, powers: tuple[Expression, ...]) -> Expression:
    if powers and isinstance(coefficient, Decimal | Sum):
        return Product((coefficient, *powers))
    return multiply(coefficient, *powers)


@lru_cache(maxsize=8192)
def _powers(i: int, j: int) -> tuple[Expression, ...]:
    """The factors of z^i w^j. The rows of a level share them, and a printer writes each once."""
    return tuple(power(Symbol(name), k) for name, k in (("z", i), ("w", j)) if k)
