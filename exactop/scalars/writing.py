"""A sum of square roots as an expression tree. A value in symbols is cancelled and factored."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import reduce

from flint import fmpq

from exactop.expressions.symbols import fresh_name
from exactop.expressions.tidying import factors_of, signed_sum
from exactop.expressions.tree import (
    IMAGINARY_UNIT,
    Call,
    Expression,
    Number,
    Power,
    Symbol,
    add,
    multiply,
    power,
    rebuilt,
)
from exactop.fields.algebraic.functions import AlgebraicFunctions
from exactop.printing.formula_text import text
from exactop.scalars.factored_form import FactoredForm, factored, shortest
from exactop.scalars.flint_polynomial import complex_parts
from exactop.scalars.fourth_roots import fourth_root_expression, with_fourth_roots
from exactop.scalars.root_extraction import unified
from exactop.scalars.square_roots import NO_ROOTS, Monomial, Root, RootSum, S, symbol_names

_HALF = fmpq(1, 2)
_ONE = FactoredForm(fmpq(1))


def scalar_expression(value: RootSum, factor: bool = True) -> Expression:
    """Without `factor` each coefficient is multiplied out, which is quicker to evaluate."""
    value = value if value.is_ground else with_fourth_roots(unified(value))
    taken = symbol_names([value])
    parts = [(value.of(value.field, c).narrowed(), roots) for roots, c in value.terms.items()]
    if taken and factor:
        written = _sum([term for part in parts for term in _terms(*part)])
    else:
        terms = [(_plain_roots(roots, factor), _plain(number)) for number, roots in parts]
        if len(terms) > 1:
            terms.sort(key=lambda term: (len(term[0]), [text(root) for root in term[0]]))
        written = add(*(multiply(coefficient, *roots) for roots, coefficient in terms))
    return _with_variable(written, Symbol(fresh_name("y t", taken))) if "x" in taken else written


def with_joined_roots(value: S) -> S:
    """One root above the bar and one below it, for a reader: √(1 - q²)·√(1 + q²) as √(1 - q⁴).

    It is not for further arithmetic, which would not see that the new root is a product.
    """
    if len(value.terms) != 1 or not value.symbols:
        return value
    ((monomial, element),) = value.terms.items()
    coefficient = value.of(value.field, element)
    if (rational := factored(coefficient)) is None:
        return value
    kept, radicands = [], [value.rational(1)] * 2
    for root in monomial:
        found = factored(root.radicand) if root.radicand.symbols else None
        if found and set(found.powers.values()) == {1}:
            radicands[_holds(rational, found, -1)] *= root.radicand
        else:
            kept.append(root)
    joined = [Root(radicand) for radicand in radicands if radicand.symbols]
    return coefficient * value.of_roots([*kept, *joined])


def _with_variable(node: Expression, variable: Symbol, bound: bool = False) -> Expression:
    """With another letter than x in each CRootOf."""
    match node:
        case Call("CRootOf", (polynomial, index)):
            return Call("CRootOf", (_with_variable(polynomial, variable, bound=True), index))
        case Symbol() if bound:
            return variable
    return rebuilt(node, lambda child: _with_variable(child, variable, bound))


def _plain(value: RootSum) -> Expression:
    return value.field.expression(value.element_of(value.field))


def _plain_roots(monomial: Monomial, factor: bool = True) -> list[Expression]:
    under_one_root = fmpq(1)
    roots: list[Expression] = []
    for root in monomial:
        if (rational := root.radicand.as_rational()) is not None:
            under_one_root *= rational
        elif (fourth_root := fourth_root_expression(root)) is not None:
            roots.append(fourth_root)
        else:
            roots.append(power(scalar_expression(root.radicand, factor), _HALF))
    if len(roots) > 1:
        roots.sort(key=text)
    if under_one_root != 1:
        roots.insert(0, power(Number(under_one_root), _HALF))
    return roots


@dataclass(frozen=True)
class _RootedProduct:
    """rational · Π others · Π root^exponent. `others` are numbers, or do not factor."""

    rational: FactoredForm
    others: tuple[Expression, ...]
    roots: Mapping[Root, int]

    def __truediv__(self, part: _RootedProduct) -> _RootedProduct:
        others = tuple(other for other in self.others if other not in part.others)
        roots = {root: e for root, e in self.roots.items() if root not in part.roots}
        return _RootedProduct(self.rational / part.rational, others, roots)

    def expression(self, *last: Expression) -> Expression:
        rational, roots = self.rational, []
        for root, exponent in self.roots.items():
            radicand = factored(root.radicand)
            while radicand and _holds(rational, radicand, exponent):
                rational, exponent = rational / radicand ** _sign(exponent), _further(exponent)
            roots.append(_root(root, exponent))
        roots.sort(key=text)
        alone = not (self.others or last or roots)
        return multiply(*self.others, rational.expression(alone), *last, *roots)


def _sign(exponent: int) -> int:
    return 1 if exponent > 0 else -1


def _further(exponent: int) -> int:
    return exponent + 2 * _sign(exponent)


def _holds(value: FactoredForm, part: FactoredForm, side: int) -> bool:
    """Whether all of `part` stands in the value: above the bar if side > 0, and else below it."""
    quotients = (fmpq(value.powers.get(f, 0) * _sign(side), e) for f, e in part.powers.items())
    return all(quotient >= 1 for quotient in quotients)


def _terms(coefficient: RootSum, monomial: Monomial) -> Iterator[_RootedProduct]:
    """One term, or two for the parts of a complex coefficient over a number field."""
    in_symbols = [root for root in monomial if root.radicand.symbols]
    numbers = _plain_roots(monomial.difference(in_symbols))
    in_symbols.sort(key=lambda root: text(_root(root, 1)))
    for rational, others in _split(coefficient):
        roots = dict.fromkeys(in_symbols, 1)
        for root in in_symbols:
            # √d/d is 1/√d.
            radicand = factored(root.radicand)
            if radicand and _holds(rational, radicand, -1):
                rational, roots[root] = rational * radicand, -1
        yield _RootedProduct(rational, (*others, *numbers), roots)


def _split(value: RootSum) -> Iterator[tuple[FactoredForm, tuple[Expression, ...]]]:
    ground = value.field.without_i
    if found := factored(value):
        yield found, ()
    elif isinstance(ground, AlgebraicFunctions):
        for imaginary, part in enumerate(complex_parts(value, value.terms[NO_ROOTS])):
            if not ground.is_zero(part):
                rational, rest = ground.split_rational(part)
                others = (_plain(value.of(ground, rest).narrowed()), *[IMAGINARY_UNIT] * imaginary)
                yield factored(value.of(ground.over_q, rational)) or _ONE, others
    else:
        yield _ONE, (_plain(value),)


def _root(root: Root, exponent: int) -> Expression:
    match radicand := scalar_expression(root.radicand):
        case Power(Call("Abs") as modulus, Number(square)) if square == 2:
            return power(modulus, exponent)
    found = factored(root.radicand) or _ONE
    is_square = found.number == 1 and set(found.powers.values()) == {2}
    if is_square and all(Root(factor.radicand.conjugate()) == factor for factor in found.powers):
        inside = FactoredForm(fmpq(1), dict.fromkeys(found.powers, 1))
        return power(Call("Abs", (inside.expression(),)), exponent)
    return power(radicand, fmpq(exponent, 2))


def _sum(terms: list[_RootedProduct]) -> Expression:
    """Term by term, with the common factor outside, or over one denominator."""
    if len(terms) == 1:
        return terms[0].expression()

    def inner(outside: _RootedProduct) -> Expression:
        parts = [term / outside for term in terms]
        written = [(len(t.roots), len(t.others), t.expression()) for t in parts]
        written.sort(key=lambda item: (*item[:2], text(factors_of(item[2])[-1]), text(item[2])))
        return signed_sum([expression for *_, expression in written])

    first, *rest = terms
    others = tuple(x for x in first.others if all(x in term.others for term in rest))
    roots = {r: e for r, e in first.roots.items() if all(t.roots.get(r) == e for t in rest)}
    common = _RootedProduct(_common([term.rational for term in terms], False), others, roots)
    cleared = replace(common, rational=_common([term.rational for term in terms], True))
    nothing = _RootedProduct(_ONE, (), {})
    outsides = [nothing, *[common] * (common != nothing), *[cleared] * (cleared != common)]
    return shortest(outside.expression(inner(outside)) for outside in reversed(outsides))


def _common(values: Sequence[FactoredForm], clearing: bool) -> FactoredForm:
    """What stands in all on one side of the bar, or if `clearing` what leaves no denominator."""
    powers = {}
    for factor in dict.fromkeys(factor for value in values for factor in value.powers):
        exponents = [value.powers.get(factor, 0) for value in values]
        powers[factor] = (
            min(exponents) if clearing or min(exponents) >= 0 else min(0, max(exponents))
        )
    number = reduce(fmpq.gcd, (value.number for value in values), fmpq(0))
    sign = -1 if all(value.number < 0 for value in values) else 1
    return FactoredForm(sign * number, {factor: e for factor, e in powers.items() if e})
