"""The factor that all entries of a matrix, or all terms of a sum, have in common."""

from __future__ import annotations

from collections.abc import Sequence

from flint import fmpq

from exactop.expressions.tidying import factors_of, terms_of
from exactop.expressions.tree import (
    ONE,
    ZERO,
    Array,
    Constant,
    Expression,
    Number,
    Power,
    Product,
    Sum,
    add,
    multiply,
)

# A common denominator that is this much longer than any single one shortens nothing.
_MOST_GROWTH = 2


def pulled_out(expression: Expression) -> Expression:
    """The same value as scale * rest, or unchanged if nothing is common.

    >>> from exactop.expressions.parser import parse
    >>> from exactop.printing.formula_text import text
    >>> text(pulled_out(parse("sqrt(2)*z/6 - sqrt(2)*(1/3 + I/2)")))
    'sqrt(2)*(z - (2 + 3*I))/6'
    """
    match expression:
        case Array(rows):
            terms = [t for row in rows for entry in row if entry != ZERO for t in terms_of(entry)]
        case Sum():
            terms = list(terms_of(expression))
        case _:
            return expression
    if len(terms) < 2:
        return expression
    content, shared = _content(terms), _shared_factors(terms)
    scale = multiply(Number(content), *shared)
    if scale == ONE:
        return expression
    if isinstance(expression, Array):
        rows = tuple(tuple(_divided(x, content, shared) for x in row) for row in expression.rows)
        return Product((*factors_of(scale), Array(rows, expression.columns)))
    return Product((*factors_of(scale), _divided(expression, content, shared)))


def _shared_factors(terms: Sequence[Expression]) -> list[Expression]:
    """Roots and denominators. Other factors are left where their author put them."""
    shared: list[Expression] = []
    for factor in factors_of(terms[0]):
        match factor:
            case Power(_, Number(exponent)) if exponent < 0 or exponent.q != 1:
                if factor not in shared and all(factor in factors_of(term) for term in terms):
                    shared.append(factor)
    return shared


def _content(terms: Sequence[Expression]) -> fmpq:
    """The greatest rational that leaves every coefficient an integer, if that is worth having."""
    coefficients = [c for term in terms for c in _coefficients(term)]
    longest = _MOST_GROWTH * max(c.q.bit_length() for c in coefficients) + 8
    content = fmpq(0)
    for coefficient in coefficients:
        content = content.gcd(coefficient)
        if content.q.bit_length() > longest:
            return fmpq(1)
    return content or fmpq(1)


def _coefficients(term: Expression) -> list[fmpq]:
    number, gaussian, _ = _parts(term)
    if gaussian is None:
        return [number]
    return [number * _parts(part)[0] for part in gaussian.terms]


def _parts(term: Expression) -> tuple[fmpq, Sum | None, list[Expression]]:
    """The rational factor, the first factor of the form a + b*I, and the others."""
    number, gaussian, others = fmpq(1), None, []
    for factor in factors_of(term):
        if isinstance(factor, Number):
            number *= factor.value
        elif gaussian is None and isinstance(factor, Sum) and _is_gaussian(factor):
            gaussian = factor
        else:
            others.append(factor)
    return number, gaussian, others


def _is_gaussian(value: Sum) -> bool:
    return all(isinstance(f, Number | Constant) for term in value.terms for f in factors_of(term))


def _divided(expression: Expression, content: fmpq, shared: list[Expression]) -> Expression:
    if expression == ZERO:
        return ZERO
    return add(*(_divided_term(term, content, shared) for term in terms_of(expression)))


def _divided_term(term: Expression, content: fmpq, shared: list[Expression]) -> Expression:
    number, gaussian, others = _parts(term)
    for factor in shared:
        others.remove(factor)
    if gaussian is None:
        return multiply(Number(number / content), *others)
    scaled = add(*(multiply(Number(abs(number) / content), part) for part in gaussian.terms))
    return multiply(Number(fmpq(-1 if number < 0 else 1)), scaled, *others)
