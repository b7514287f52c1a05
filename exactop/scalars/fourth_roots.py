"""Nested roots that are a fourth root of a rational, for a reader: 6√2·√(√3/24) is 3^(3/4)."""

from __future__ import annotations

from math import prod

from flint import fmpq, fmpz

from exactop.expressions.tree import Expression, Number, power
from exactop.scalars.square_roots import Monomial, Root, RootSum, S
from exactop.scalars.squarefree import split_square


def with_fourth_roots(value: S) -> S:
    """Each term with one root √√n at most, for an integer n that is free of fourth powers."""
    if not any(_fourth_power(root) for root in value.roots):
        return value
    terms = (value.of(value.field, c) * _joined(value, roots) for roots, c in value.terms.items())
    return sum(terms, value.rational(0))


def fourth_root_expression(root: Root) -> Expression | None:
    """n^(1/4), or k^(3/4) if n = k³. None for any other root."""
    if (number := _fourth_power(root)) is None:
        return None
    base = fmpq(number.p.root(3))
    if base**3 == number:
        return power(Number(base), fmpq(3, 4))
    return power(Number(number), fmpq(1, 4))


def _fourth_power(root: Root) -> fmpq | None:
    """Of √(a√b) with rational a and b."""
    radicand: RootSum = root.radicand
    if root.depth != 2 or len(radicand.terms) != 1 or radicand.symbols:
        return None
    return (radicand * radicand).as_rational()


def _joined(like: S, monomial: Monomial) -> S:
    nested = {root: number for root in monomial if (number := _fourth_power(root))}
    if not nested:
        return like.of_roots(monomial)
    plain = {root: number**2 for root in monomial if (number := root.radicand.as_rational())}
    total = prod([*nested.values(), *plain.values()], start=fmpq(1))
    # The fourth root of the integer total·q⁴ is whole·Π√halves·Π∜quarters.
    square, quarters = split_square(total.p * total.q**3)
    whole, halves = split_square(square)
    under = prod([*quarters, *(k * k for k in halves if k in quarters)], start=fmpz(1))
    roots = [Root(like.rational(k)) for k in halves if k not in quarters]
    if under != 1:
        roots.append(Root(like.of_roots([Root(like.rational(under))])))
    others = monomial.difference(nested, plain)
    return like.of_roots(roots) * like.of_roots(others) * fmpq(whole, total.q)
