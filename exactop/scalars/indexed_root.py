"""`CRootOf(polynomial, index)`, with the roots in SymPy's order."""

from __future__ import annotations

import flint
from flint import acb, arb, fmpq, fmpq_poly

from exactop.errors import InputError
from exactop.expressions.root_polynomials import NO_POLYNOMIAL, as_polynomial
from exactop.expressions.tree import Expression, Symbol, walk
from exactop.fields.algebraic.root_balls import (
    IntegerCoefficients,
    coefficients_of,
    irreducible_factors,
    refined,
    root_balls,
    single_out,
)
from exactop.fields.working_precision import working_precision
from exactop.runtime import limits


def polynomial_and_place(expression: Expression, index: fmpq | None) -> tuple[fmpq_poly, int]:
    """The two arguments, checked. A negative index counts from the end."""
    if len({node.name for node in walk(expression) if isinstance(node, Symbol)}) != 1:
        raise InputError(NO_POLYNOMIAL)
    polynomial = as_polynomial(expression)
    degree = polynomial.degree()
    if degree < 1:
        raise InputError(NO_POLYNOMIAL)
    limits.check("field_degree", degree, "The degree of a CRootOf")
    if index is None or index.q != 1 or not -degree <= index < degree:
        raise InputError(f"The index of this CRootOf must be an integer from 0 to {degree - 1}.")
    return polynomial, int(index.p) % degree


def nonreal_root(polynomial: fmpq_poly, place: int) -> tuple[IntegerCoefficients, acb]:
    """Its minimal polynomial and a ball. SymPy's order is by its own rectangles, so it is asked."""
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
    return single_out(roots, lambda known: refined(*known).overlaps(located()))
