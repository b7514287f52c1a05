"""Whatever a user gives as a polynomial in z and w, as a Polynomial."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import fields

from exactop.errors import InputError
from exactop.fields.reading import RealSymbols, as_expression, scalar
from exactop.fields.scalar import ONE
from exactop.linalg.matrix import Matrix
from exactop.linalg.polynomial import Polynomial
from exactop.notation import expression as tree
from exactop.notation.expression import Expression
from exactop.notation.text import text
from exactop.runtime import limits


def polynomial(value: object, real: RealSymbols = False) -> Polynomial:
    """Read a text, a SymPy expression, a mapping from (i, j) to coefficients, or a list of such.

    A conjugate is taken on the torus.

    >>> polynomial("(1 + z)*conjugate(w)") == polynomial({(0, -1): 1, (1, -1): 1})
    True
    """
    if isinstance(value, Polynomial | Matrix):
        return Polynomial.of(value)
    if isinstance(value, Mapping):
        return Polynomial.from_terms({key: scalar(c, real) for key, c in value.items()})
    if isinstance(value, list | tuple):
        entries = [polynomial(entry, real) for entry in value]
        support = sorted({exponents for entry in entries for exponents in entry.support})
        rows = [entry.coefficients(support).entries() for entry in entries]
        return Polynomial.column(support, Matrix.from_rows(rows))
    return _evaluate(as_expression(value), real)


def _evaluate(expression: Expression, real: RealSymbols) -> Polynomial:
    if not _has_variable(expression):
        return Polynomial.of(scalar(expression, real))
    match expression:
        case tree.Symbol(name=name):
            return Polynomial.from_terms({(1, 0) if name == "z" else (0, 1): ONE})
        case tree.Sum(terms=terms):
            return sum((_evaluate(term, real) for term in terms), Polynomial.from_terms({}))
        case tree.Product(factors=factors):
            product = Polynomial.of(ONE)
            for factor in factors:
                product = _within_limits(product * _evaluate(factor, real))
            return product
        case tree.Call(function="conjugate", arguments=(argument,)):
            return _evaluate(argument, real).conj()
        case tree.Power(base=base, exponent=exponent) if not _has_variable(exponent):
            count = scalar(exponent).as_rational()
            if count is not None and count.q == 1:
                return _power(_evaluate(base, real), int(count.p))
    raise InputError(f"{text(expression)} is not a polynomial in z and w.")


def _power(base: Polynomial, count: int) -> Polynomial:
    terms = base.terms()
    degree = max((abs(e) for exponents in terms for e in exponents), default=0)
    limits.check("degree", degree * abs(count), "The degree of the polynomial")
    if len(terms) == 1:
        (((i, j), coefficient),) = terms.items()
        return Polynomial.from_terms({(i * count, j * count): coefficient[0, 0] ** count})
    if count < 0:
        raise InputError(f"A polynomial cannot be divided by {base}.")
    product = Polynomial.of(ONE)
    for _ in range(count):
        product = _within_limits(product * base)
    return product


def _within_limits(product: Polynomial) -> Polynomial:
    limits.check("order", len(product.support), "The number of terms of the polynomial")
    return product


def _has_variable(node: object) -> bool:
    if isinstance(node, tree.Symbol):
        return node.name in ("z", "w")
    if isinstance(node, Expression):
        node = tuple(getattr(node, part.name) for part in fields(node))
    return isinstance(node, tuple) and any(map(_has_variable, node))
