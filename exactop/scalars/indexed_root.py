"""`CRootOf(polynomial, index)`, with the roots in SymPy's order."""

from __future__ import annotations

from math import prod

import flint
from flint import acb, arb, fmpq, fmpq_poly

from exactop.errors import InputError
from exactop.expressions.tree import Expression, Number, Power, Product, Sum, Symbol, walk
from exactop.fields.algebraic.root_balls import (
    coefficients_of,
    irreducible_factors,
    refined,
    root_balls,
    single_out,
)
from exactop.fields.working_precision import working_precision
from exactop.runtime import limits
from exactop.scalars.algebraic_numbers import in_order, real_roots, root_near
from exactop.scalars.scalar import Scalar

_NO_POLYNOMIAL = "CRootOf needs a polynomial in one symbol, with rational coefficients."


def indexed_root(expression: Expression, index: fmpq | None) -> Scalar:
    """The real roots come first, ascending, each as often as it is a root."""
    if len({node.name for node in walk(expression) if isinstance(node, Symbol)}) != 1:
        raise InputError(_NO_POLYNOMIAL)
    polynomial = _polynomial(expression)
    degree = polynomial.degree()
    if degree < 1:
        raise InputError(_NO_POLYNOMIAL)
    limits.check("field_degree", degree, "The degree of a CRootOf")
    if index is None or index.q != 1 or not -degree <= index < degree:
        raise InputError(f"The index of this CRootOf must be an integer from 0 to {degree - 1}.")
    place = int(index.p) % degree
    factors = polynomial.factor_squarefree()[1]
    reals = in_order(root for part, times in factors for root in real_roots(part) * times)
    return reals[place] if place < len(reals) else _beyond_the_reals(polynomial, place)


def _polynomial(expression: Expression) -> fmpq_poly:
    match expression:
        case Number(value):
            return fmpq_poly([value])
        case Symbol():
            return fmpq_poly([0, 1])
        case Sum(terms):
            return sum(map(_polynomial, terms), fmpq_poly())
        case Product(factors):
            return prod(map(_polynomial, factors), start=fmpq_poly([1]))
        case Power(base, Number(exponent)) if exponent.q == 1:
            inner = _polynomial(base)
            if exponent >= 0:
                return inner ** int(exponent.p)
            if inner.degree() < 1:
                return fmpq_poly([inner[0] ** int(exponent.p)])
    raise InputError(_NO_POLYNOMIAL)


def _beyond_the_reals(polynomial: fmpq_poly, place: int) -> Scalar:
    """SymPy orders these by its own rectangles, so it is asked which root is meant."""
    import sympy

    degree = polynomial.degree()
    limits.check("field_degree", degree * (degree - 1), "The degree that a complex CRootOf needs")
    theirs = sympy.Poly(coefficients_of(polynomial)[::-1], sympy.Dummy())
    scale, root = sympy.CRootOf(theirs, place).as_coeff_Mul()

    def located() -> acb:
        bits = flint.ctx.prec // 4
        error = sympy.Rational(1, 2**bits)
        parts = root.eval_rational(error, error).as_real_imag()
        re, im = (arb(fmpq(int(x.p), int(x.q)), fmpq(1, 2**bits)) for x in parts)
        return acb(re, im) * fmpq(int(scale.p), int(scale.q))

    with working_precision(64):
        roots = [(f, ball) for f in irreducible_factors(polynomial) for ball in root_balls(f)]
    return root_near(*single_out(roots, lambda known: refined(*known).overlaps(located())))
