"""A sum of square roots as an expression tree."""

from __future__ import annotations

from flint import fmpq

from exactop.expressions.symbols import fresh_name
from exactop.expressions.tree import (
    Call,
    Expression,
    Number,
    Symbol,
    add,
    multiply,
    power,
    rebuilt,
)
from exactop.fields.quotient import Quotient
from exactop.fields.rational_functions import RationalFunctions, primitive
from exactop.printing.formula_text import text
from exactop.scalars.root_extraction import unified
from exactop.scalars.square_roots import (
    NO_ROOTS,
    Monomial,
    Root,
    RootSum,
    symbol_names,
)

_HALF = fmpq(1, 2)


def scalar_expression(value: RootSum) -> Expression:
    value = value if value.is_ground else unified(value)
    terms = [
        _term(value.of(value.field, coefficient), monomial)
        for monomial, coefficient in value.terms.items()
    ]
    if len(terms) > 1:
        terms.sort(key=lambda term: (len(term[0]), [text(root) for root in term[0]]))
    written = add(*(multiply(coefficient, *roots) for roots, coefficient in terms))
    taken = symbol_names([value])
    return _with_variable(written, Symbol(fresh_name("y t", taken))) if "x" in taken else written


def _with_variable(node: Expression, variable: Symbol, bound: bool = False) -> Expression:
    """With another letter than x in each CRootOf."""
    match node:
        case Call("CRootOf", (polynomial, index)):
            return Call("CRootOf", (_with_variable(polynomial, variable, bound=True), index))
        case Symbol() if bound:
            return variable
    return rebuilt(node, lambda child: _with_variable(child, variable, bound))


def _term(coefficient: RootSum, monomial: Monomial) -> tuple[list[Expression], Expression]:
    under_one_root = fmpq(1)
    roots: list[Expression] = []
    for root in monomial:
        radicand = root.radicand
        if (rational := radicand.as_rational()) is not None:
            under_one_root *= rational
        elif (inside := _inside_bars(root)) is not None:
            roots.append(Call("Abs", (inside,)))
        elif _cancels_a_denominator(coefficient, radicand):
            coefficient *= radicand
            roots.append(power(radicand.expression(), -_HALF))
        else:
            roots.append(power(radicand.expression(), _HALF))
    if len(roots) > 1:
        roots.sort(key=text)
    if under_one_root != 1:
        roots.insert(0, power(Number(under_one_root), _HALF))
    coefficient = coefficient.narrowed()
    return roots, coefficient.field.expression(coefficient.element_of(coefficient.field))


def _quotient(value: RootSum) -> Quotient | None:
    element = value.narrowed().terms.get(NO_ROOTS) if value.is_ground else None
    return element if isinstance(element, Quotient) else None


def _cancels_a_denominator(coefficient: RootSum, radicand: RootSum) -> bool:
    """Whether c·√d reads better as (c·d)/√d."""
    before, under = _quotient(coefficient), _quotient(radicand)
    if before is None or under is None:
        return False
    after = _quotient(coefficient * radicand)
    lost = before.denominator.total_degree() - (after.denominator.total_degree() if after else 0)
    return bool(lost == under.numerator.total_degree())


def _inside_bars(root: Root) -> Expression | None:
    """f, if the root is that of f·conj f for a real polynomial or a single symbol f."""
    field, quotient = root.radicand.field, _quotient(root.radicand)
    if quotient is None or not isinstance(field, RationalFunctions):
        return None
    if len(field.symbols) == 1:
        (symbol,) = field.symbols
        if root.radicand == root.radicand.symbol(symbol).abs2():
            return symbol
    content, factors = quotient.numerator.factor_squarefree()
    if content != 1 or not quotient.denominator.is_one() or [e for _, e in factors] != [2]:
        return None
    return field.polynomial_expression(primitive(factors[0][0])[1])
