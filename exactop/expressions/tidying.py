"""Rewriting a tree for reading: its signs, fraction bars, moduli and common factors."""

from __future__ import annotations

from collections.abc import Sequence

from flint import fmpq

from exactop.expressions.tree import (
    IMAGINARY_UNIT,
    ONE,
    ZERO,
    Array,
    Call,
    Constant,
    Decimal,
    Expression,
    Number,
    Power,
    Product,
    Sum,
    Symbol,
    add,
    has_symbols,
    multiply,
    power,
    with_children,
)

HALF = Number(fmpq(1, 2))
# Below this, √2/2 is as good as 1/√2.
_LONG_RADICAND = 100
# A common denominator that is this much longer than any single one shortens nothing.
_MOST_GROWTH = 2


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


def modulus_squared(inside: Expression, exponent: int = 1) -> Expression:
    return power(Call("Abs", (inside,)), 2 * exponent)


def signed_sum(terms: Sequence[Expression]) -> Expression:
    """The sum, with a term that has no minus sign in front if there is one."""
    first = next((k for k, term in enumerate(terms) if not split_sign(term)[0]), 0)
    return add(*terms[first : first + 1], *terms[:first], *terms[first + 1 :])


def as_power(factor: Expression) -> tuple[Expression, int]:
    match factor:
        case Power(base, Number(exponent)) if exponent.q == 1:
            return base, int(exponent.p)
    return factor, 1


def with_moduli(factors: list[Expression]) -> list[Expression]:
    """a² ā is a |a|²."""
    powers = [as_power(factor) for factor in factors]
    for k, (base, exponent) in enumerate(powers):
        if not isinstance(base, Symbol) or exponent < 1:
            continue
        conjugate = Call("conjugate", (base,))
        for l, (other, other_exponent) in enumerate(powers):
            if other == conjugate and other_exponent > 0:
                paired = min(exponent, other_exponent)
                changed = [[factor] for factor in factors]
                changed[k] = [power(base, exponent - paired), modulus_squared(base, paired)]
                changed[l] = [power(conjugate, other_exponent - paired)]
                return with_moduli([x for group in changed for x in group if x != ONE])
    return factors


def without_moduli(node: Expression) -> Expression:
    """With |f|² as f·conj f, and Re and Im as sums: SymPy cancels these, and not the others."""
    match node:
        case Power(Call("Abs", (inside,)), Number(exponent)) if (exponent / 2).q == 1:
            inside = without_moduli(inside)
            return multiply(*(power(f, exponent / 2) for f in (inside, _conjugated(inside))))
        case Call("re" | "im" as part, (inside,)) if has_symbols(inside):
            inside = without_moduli(inside)
            if part == "re":
                return multiply(HALF, add(inside, _conjugated(inside)))
            return multiply(HALF, IMAGINARY_UNIT, add(_conjugated(inside), negated(inside)))
    return with_children(node, without_moduli)


def negated(expression: Expression) -> Expression:
    return multiply(Number(fmpq(-1)), expression)


def _conjugated(node: Expression) -> Expression:
    """With the bars on the symbols. A square root of symbols is real."""
    match node:
        case Call("conjugate", (inside,)):
            return inside
        case Sum() | Product():
            return with_children(node, _conjugated)
        case Power(base, Number(exponent)) if exponent.q == 1:
            return Power(_conjugated(base), Number(exponent))
        case Number() | Symbol(real=True) | Call("Abs") | Power(_, Number(fmpq(q=2))):
            return node
    return Call("conjugate", (node,))


def with_root_below(factors: list[Expression]) -> list[Expression]:
    """3√d/(2d) is 3/(2√d), which writes a long d once."""
    match factors:
        case [Number(scale), Power(Number(radicand) as base, exponent), *rest] if (
            exponent == HALF and radicand.q == 1 and radicand >= _LONG_RADICAND
        ) and scale.q % radicand.p == 0:
            moved = [Number(scale * radicand), Power(base, Number(fmpq(-1, 2))), *rest]
            return [factor for factor in moved if factor != ONE]
    return factors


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
