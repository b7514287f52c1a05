"""The value of a tree in any arithmetic: Scalars, polynomials, factored values, arrays."""

from __future__ import annotations

from collections.abc import Iterable
from functools import reduce
from operator import add, mul
from typing import Generic, TypeVar

from flint import fmpq

from exactop.expressions.tree import ONE, Call, Expression, Number, Power, Product, Sum, Symbol

V = TypeVar("V")


class Evaluator(Generic[V]):
    """A subclass is an arithmetic: it overrides `other`, and the rules that it has.

    A node without a rule, or whose rule gives None, goes to `other`. To cache values, or to take
    whole subtrees at once, override `__call__`.

    >>> from exactop.expressions.parser import parse
    >>> class AtTwo(Evaluator[fmpq]):
    ...     def number(self, value): return value
    ...     def symbol(self, symbol): return fmpq(2)
    >>> AtTwo()(parse("3*x - 1"))
    5
    """

    def __call__(self, node: Expression) -> V:
        value: V | None = None
        match node:
            case Number():
                value = self.number(node.value)
            case Symbol():
                value = self.symbol(node)
            case Product():
                value = self.product(map(self, node.factors)) if node.factors else self(ONE)
            case Sum():
                value = self.sum(map(self, node.terms))
            case Power():
                value = self.power(node.base, node.exponent)
            case Call("conjugate", (argument,)):
                value = self.conjugate(self(argument))
            case Call("re", (argument,)):
                value = self.real_part(self(argument))
            case Call("im", (argument,)):
                value = self.imaginary_part(self(argument))
            case Call("Abs", (argument,)):
                value = self.modulus(self(argument))
        return self.other(node) if value is None else value

    def other(self, node: Expression) -> V:
        """The value of I, pi, a decimal or another function, or else the refusal."""
        raise NotImplementedError

    def number(self, value: fmpq) -> V | None:
        return None

    def symbol(self, symbol: Symbol) -> V | None:
        return None

    def sum(self, terms: Iterable[V]) -> V:
        return reduce(add, terms)

    def product(self, factors: Iterable[V]) -> V:
        return reduce(mul, factors)

    def power(self, base: Expression, exponent: Expression) -> V | None:
        """It gets trees, since an exponent is seldom a value of the same arithmetic."""
        return None

    def conjugate(self, value: V) -> V | None:
        return None

    def real_part(self, value: V) -> V | None:
        return None

    def imaginary_part(self, value: V) -> V | None:
        return None

    def modulus(self, value: V) -> V | None:
        return None
