"""The values of the language: matrices, and matrix polynomials in z, w, z1 and w1.

The second point is stored as a power of the first that no typed degree can reach, so that one
Polynomial type serves. Conjugation is that of the torus, which keeps a formula in z and conj(z1)
a polynomial identity in those two.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from functools import reduce

from exactop.errors import InputError
from exactop.expressions.tree import Call, Expression, Symbol, multiply, power
from exactop.linalg.matrix import Matrix
from exactop.linalg.scales import rescaled
from exactop.polynomials import laurent
from exactop.polynomials.laurent import Exponents, Polynomial
from exactop.runtime import limits
from exactop.scalars.scalar import ONE, ZERO, Scalar

Value = Matrix | Polynomial

_FAR = 1 << 64
VARIABLES = {"z": (1, 0), "w": (0, 1), "z1": (_FAR, 0), "w1": (0, _FAR)}


def number(value: Scalar) -> Matrix:
    return Matrix((1, 1), [value])


def identity_like(value: Value) -> Matrix:
    return Matrix.identity(value.shape[0])


def monomial(exponents: Exponents) -> Polynomial:
    return Polynomial.from_terms({exponents: ONE})


def monomial_expression(exponents: Exponents) -> Expression:
    factors = []
    for name, packed in zip("zw", exponents, strict=True):
        second, first = _unpacked(packed)
        point = Symbol(name + "1")
        factors.append(power(Symbol(name), first))
        factors.append(power(Call("conjugate", (point,)) if second < 0 else point, abs(second)))
    return multiply(*factors)


def size(value: Value) -> str:
    return "{}×{}".format(*value.shape)


def constant(value: Value) -> Matrix:
    if isinstance(value, Matrix):
        return value
    if not value.coefficients([e for e in value.support if e != (0, 0)]).is_zero():
        raise InputError("a constant is needed here, not a polynomial")
    return value.coefficient(0, 0)


def may_be_hermitian(matrix: Matrix) -> bool:
    """Exact, but for balls, which pass if they overlap."""
    return all(entry.may_be_zero() for entry in (matrix - matrix.H).core)


def at_first_point(value: Value) -> Polynomial:
    polynomial = Polynomial.of(value)
    if any(_unpacked(e)[0] for exponents in polynomial.support for e in exponents):
        raise InputError("z1 and w1 cannot stand here")
    return polynomial


def add(first: Value, second: Value) -> Value:
    if first.shape != second.shape:
        raise InputError(f"a {size(first)} and a {size(second)} matrix cannot be added")
    return first + second


def times(first: Value, second: Value) -> Value:
    """The product with a scalar."""
    if (1, 1) not in (first.shape, second.shape):
        raise InputError(
            f"* needs a scalar, not a {size(first)} and a {size(second)} matrix; "
            "the matrix product is @"
        )
    for factor, other in ((first, second), (second, first)):
        if isinstance(factor, Matrix) and factor.shape == (1, 1):
            x = factor[0, 0]
            return other if x.as_rational() == 1 else -other if x.as_rational() == -1 else other * x
    for factor, other in ((first, second), (second, first)):
        if (exponents := _as_monomial(factor)) is not None:
            return Polynomial.of(other).shifted(*exponents)
    scalar, other = (first, second) if first.shape == (1, 1) else (second, first)
    column = replace(Polynomial.of(other), shape=(other.shape[0] * other.shape[1], 1))
    return replace(Polynomial.of(product(column, scalar)), shape=other.shape)


def product(first: Value, second: Value) -> Value:
    if first.shape[1] != second.shape[0]:
        raise InputError(f"a {size(first)} and a {size(second)} matrix cannot be multiplied")
    if isinstance(first, Matrix) and isinstance(second, Matrix):
        return rescaled(first) @ rescaled(second)
    if isinstance(first, Matrix) and second.shape[1] == 1:
        return rescaled(first) @ second
    x, y = Polynomial.of(first), Polynomial.of(second)
    pairs = x.shape[0] * len(x.support) * y.shape[1] * len(y.support)
    limits.check("cells", pairs, "The number of terms in this product")
    return laurent.product(x, y)


def raised(base: Value, exponent: int) -> Value:
    if base.shape[0] != base.shape[1]:
        raise InputError(f"only a square matrix has powers, and this is {size(base)}")
    limits.check("degree", abs(exponent), "The exponent")
    if base.shape != (1, 1) and (isinstance(base, Matrix) or exponent <= 0):
        return rescaled(constant(base)) ** exponent if exponent else identity_like(base)
    if (exponents := _as_monomial(base)) is not None:
        return monomial((exponents[0] * exponent, exponents[1] * exponent))
    if isinstance(base, Matrix) or exponent <= 0:
        return number(constant(base)[0, 0] ** exponent) if exponent else number(ONE)
    limits.check("terms", len(base.support) * exponent**2, "The number of terms of the power")
    factors: list[Value] = [base] * exponent
    return reduce(product, factors)


def stacked(parts: Sequence[Value]) -> Value:
    """One above the other."""
    width = parts[0].shape[1]
    for part in parts:
        if part.shape[1] != width:
            raise InputError("the parts of a stack do not fit together")
    height = sum(part.shape[0] for part in parts)
    limits.check("order", height, "The size of the stack")
    if all(isinstance(part, Matrix) for part in parts):
        return Matrix.blocks([[constant(part)] for part in parts])
    polynomials = [Polynomial.of(part) for part in parts]
    support = tuple(dict.fromkeys(e for part in polynomials for e in part.support))
    coefficients = Matrix.blocks([[part.coefficients(support)] for part in polynomials])
    return Polynomial((height, width), support, coefficients)


def substituted(value: Value, for_z: Value, for_w: Value) -> Value:
    """The value with a number or a variable put for z, and another for w."""
    polynomial = at_first_point(value)
    (a, (az, aw)), (b, (bz, bw)) = _as_term(for_z), _as_term(for_w)
    images = [(i * az + j * bz, i * aw + j * bw) for i, j in polynomial.support]
    support = tuple(dict.fromkeys(images))
    if a is ONE and b is ONE and len(support) == len(images):
        return replace(polynomial, support=support)
    weights = [a**i * b**j for i, j in polynomial.support]
    gather = Matrix.build(
        len(images), len(support), lambda k, l: weights[k] if images[k] == support[l] else ZERO
    )
    result = replace(polynomial, support=support, stacked=polynomial.stacked @ gather)
    return result.coefficient(0, 0) if support == ((0, 0),) else result


def _as_term(value: Value) -> tuple[Scalar, Exponents]:
    if (exponents := _as_monomial(value)) is not None:
        return ONE, exponents
    if isinstance(value, Matrix) and value.shape == (1, 1):
        return value[0, 0], (0, 0)
    raise InputError("a coordinate of a point is a number or one of z, w, z1, w1")


def _as_monomial(value: Value) -> Exponents | None:
    if isinstance(value, Matrix) or value.stacked.shape != (1, 1):
        return None
    return value.support[0] if value.stacked[0, 0].as_rational() == 1 else None


def _unpacked(packed: int) -> tuple[int, int]:
    """The exponents at the second point and at the first."""
    second = (packed + _FAR // 2) // _FAR
    return second, packed - second * _FAR
