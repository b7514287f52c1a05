"""Whatever a user gives as a polynomial in z and w, as a Polynomial."""

from __future__ import annotations

import operator
from collections.abc import Iterable, Mapping, Sequence
from functools import reduce
from numbers import Number
from typing import Any

from flint import fmpq, fmpq_mpoly_ctx

from exactop.errors import InputError
from exactop.expressions import tree
from exactop.expressions.reading import as_expression
from exactop.expressions.tree import Expression
from exactop.linalg.matrix import Matrix
from exactop.polynomials.laurent import Exponents, Polynomial
from exactop.printing.formula_text import text
from exactop.runtime import limits
from exactop.scalars.reading import RealSymbols, scalar
from exactop.scalars.scalar import ONE, ZERO, Scalar

# No coefficient is plainly zero.
Terms = dict[Exponents, Scalar]


def polynomial(value: object, real: RealSymbols = False) -> Polynomial:
    """Read a text, a SymPy expression, a mapping from (i, j) to coefficients, or a list of such.

    A list gives a column, and a list of rows a matrix. A conjugate is taken on the torus.

    >>> polynomial("(1 + z)*conjugate(w)") == polynomial({(0, -1): 1, (1, -1): 1})
    True
    """
    if isinstance(value, Polynomial | Matrix):
        return Polynomial.of(value)
    if isinstance(value, Mapping):
        return Polynomial.from_terms({_exponents(key): scalar(c, real) for key, c in value.items()})
    if isinstance(value, list | tuple):
        read = _from_rows([polynomial(row, real) for row in value])
        if read.shape[1] > 1 and all(_is_row_of_numbers(row) for row in value):
            raise InputError(
                "A table of numbers may be coefficients, or a constant matrix. Give coefficients "
                "as a mapping {(i, j): value}, for z^i w^j, and a matrix as xo.Matrix(rows)."
            )
        return read
    if isinstance(expression := as_expression(value), tree.Array):
        return polynomial(expression.rows, real)
    return Polynomial.from_terms(_evaluate(expression, real) or {(0, 0): ZERO})


def _is_row_of_numbers(row: object) -> bool:
    return isinstance(row, list | tuple) and all(isinstance(entry, Number) for entry in row)


def _from_rows(rows: Sequence[Polynomial]) -> Polynomial:
    width = len(rows[0]) if rows else 1
    for k, row in enumerate(rows):
        if 1 not in row.shape:
            raise InputError(f"Row {k} is a matrix. Give a list of polynomials, or of such lists.")
        if len(row) != width:
            raise InputError(f"Row {k} of the matrix has {len(row)} entries, not {width}.")
    support = tuple(sorted({exponents for row in rows for exponents in row.support}))
    entries = [entry for row in rows for entry in row.coefficients(support).rows()]
    return Polynomial((len(rows), width), support, Matrix.from_rows(entries))


def _exponents(key: Any) -> Exponents:
    try:
        i, j = map(operator.index, key)
    except (TypeError, ValueError):
        raise InputError(
            f"The key {key!r} is not a pair of integers (i, j), for the term in z^i w^j."
        ) from None
    return i, j


def _evaluate(expression: Expression, real: RealSymbols) -> Terms:
    if not _has_variable(expression):
        return _collected([((0, 0), scalar(expression, real))])
    match expression:
        case tree.Symbol(name=name):
            return {(1, 0) if name == "z" else (0, 1): ONE}
        case tree.Sum(terms=terms):
            return _collected(item for term in terms for item in _evaluate(term, real).items())
        case tree.Product(factors=factors):
            return _product([_evaluate(factor, real) for factor in factors])
        case tree.Call(function="conjugate", arguments=(argument,)):
            return {(-i, -j): c.conjugate() for (i, j), c in _evaluate(argument, real).items()}
        case tree.Power(base=base, exponent=exponent) if not _has_variable(exponent):
            count = scalar(exponent).as_rational()
            if count is not None and count.q == 1:
                return _power(_evaluate(base, real), int(count.p))
    raise InputError(f"{text(expression)} is not a polynomial in z and w.")


def _collected(terms: Iterable[tuple[Exponents, Scalar]]) -> Terms:
    total: Terms = {}
    for exponents, c in terms:
        total[exponents] = total[exponents] + c if exponents in total else c
    return {exponents: c for exponents, c in total.items() if c.terms}


def _power(base: Terms, count: int) -> Terms:
    degree = max((abs(e) for exponents in base for e in exponents), default=0)
    limits.check("degree", degree * abs(count), "The degree of the polynomial")
    if len(base) == 1:
        (((i, j), coefficient),) = base.items()
        return {(i * count, j * count): coefficient**count}
    if count < 0:
        raise InputError(f"A polynomial cannot be divided by {Polynomial.from_terms(base)}.")
    return _product([base] * count) if base or not count else {}


def _product(factors: Sequence[Terms]) -> Terms:
    if not all(factors):
        return {}
    if sum(len(factor) > 1 for factor in factors) > 1:
        _check_size(factors)
        if (product := _gaussian_product(factors)) is not None:
            return product
    return reduce(_times, factors, {(0, 0): ONE})


def _times(left: Terms, right: Terms) -> Terms:
    return _collected(
        ((i + k, j + l), a * b) for (i, j), a in left.items() for (k, l), b in right.items()
    )


def _check_size(factors: Sequence[Terms]) -> None:
    """Count the monomials of a product before it is expanded, with a bit for each."""
    spans = [[max(axis) - min(axis) for axis in zip(*factor, strict=True)] for factor in factors]
    height, width = (sum(axis) + 1 for axis in zip(*spans, strict=True))
    limits.check("degree", max(height, width) // 2, "The degree of the polynomial")
    present = 1
    for factor in factors:
        low_i, low_j = _corner(factor)
        shifts = (present << (i - low_i) * width + j - low_j for i, j in factor)
        present = reduce(operator.or_, shifts)
        if present.bit_count() > limits.current().order:
            finding = f"Expanded, the polynomial has {present.bit_count()} terms or more"
            raise limits.refusal("order", finding)


def _corner(terms: Terms) -> Exponents:
    return min(i for i, _ in terms), min(j for _, j in terms)


def _gaussian_product(factors: Sequence[Terms]) -> Terms | None:
    """By FLINT, if the coefficients allow it."""
    ring = fmpq_mpoly_ctx.get(("i", "z", "w"), "lex")
    converted, bits = [], 0
    for factor in factors:
        low_i, low_j = _corner(factor)
        parts: dict[tuple[int, ...], fmpq] = {}
        for (i, j), c in factor.items():
            if (pair := c.as_gaussian()) is None:
                return None
            parts |= {(k, i - low_i, j - low_j): part for k, part in enumerate(pair)}
        converted.append(ring.from_dict(parts))
        bits += max(part.height_bits() for part in parts.values())
    limits.check("number_length", bits * 3 // 10, "The length of a coefficient of the polynomial")
    product = reduce(lambda left, right: left * right % (ring.gen(0) ** 2 + 1), converted)
    low_i, low_j = map(sum, zip(*map(_corner, factors), strict=True))
    return _collected(
        ((int(i) + low_i, int(j) + low_j), Scalar.gaussian(0, c) if k else Scalar.rational(c))
        for (k, i, j), c in product.terms()
    )


def _has_variable(expression: Expression) -> bool:
    nodes = tree.walk(expression)
    return any(isinstance(node, tree.Symbol) and node.name in ("z", "w") for node in nodes)
