"""What every printer asks of an expression: its sign, and what lies under the fraction bar."""

from __future__ import annotations

from flint import fmpq

from exactop.expressions.tree import (
    ONE,
    Decimal,
    Expression,
    Number,
    Power,
    Product,
    Sum,
)

HALF = Number(fmpq(1, 2))


def factors_of(expression: Expression) -> tuple[Expression, ...]:
    if not isinstance(expression, Product):
        return (expression,)
    return tuple(part for factor in expression.factors for part in factors_of(factor))


def terms_of(expression: Expression) -> tuple[Expression, ...]:
    if not isinstance(expression, Sum):
        return (expression,)
    return tuple(part for term in expression.terms for part in terms_of(term))


def product_of(factors: list[Expression]) -> Expression:
    """The factors as they stand, with no arithmetic on them."""
    return Product(tuple(factors)) if len(factors) > 1 else factors[0] if factors else ONE


def split_sign(expression: Expression) -> tuple[bool, Expression]:
    """Whether a minus sign is written in front, and what follows it."""
    match expression:
        case Number(value) if value < 0:
            return True, Number(-value)
        case Decimal(digits) if digits.startswith("-"):
            return True, Decimal(digits[1:])
        case Product():
            signed = [split_sign(factor) for factor in factors_of(expression)]
            negative = sum(minus for minus, _ in signed) % 2 == 1
            return negative, product_of([factor for _, factor in signed if factor != ONE])
    return False, expression


def split_fraction(expression: Expression) -> tuple[list[Expression], list[Expression]]:
    """The factors above the bar and those below it, for an expression without a sign."""
    above: list[Expression] = []
    below: list[Expression] = []
    for factor in factors_of(expression):
        match factor:
            case Number(value) if value.q != 1:
                if value.p != 1:
                    above.append(Number(fmpq(value.p)))
                below.append(Number(fmpq(value.q)))
            case Power(base, Number(exponent)) if exponent < 0:
                below.append(base if exponent == -1 else Power(base, Number(-exponent)))
            case _:
                above.append(factor)
    return above, sorted(below, key=lambda factor: not isinstance(factor, Number))
