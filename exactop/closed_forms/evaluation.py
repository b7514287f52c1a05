"""The value of an expression tree in any arithmetic: factored values, Scalars or arrays."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from functools import reduce
from operator import mul
from typing import Any, Protocol

from flint import fmpq

from exactop.errors import InputError
from exactop.expressions.tree import Call, Expression, Power, Product, Sum, Symbol, walk
from exactop.printing.formula_text import text
from exactop.scalars.reading import scalar
from exactop.scalars.scalar import ZERO, Scalar
from exactop.scalars.square_roots import Root


class Arithmetic(Protocol):
    """The values themselves have `*`, integer powers, negation and `conjugate`."""

    def number(self, value: Scalar) -> Any: ...

    def sum(self, terms: Iterable[Any]) -> Any: ...

    def sqrt(self, value: Any) -> Any: ...


class Exact:
    """Scalars. The root of a value with symbols stays as it is written."""

    def number(self, value: Scalar) -> Scalar:
        return value

    def sum(self, terms: Iterable[Scalar]) -> Scalar:
        return sum(terms, ZERO)

    def sqrt(self, value: Scalar) -> Scalar:
        if value.symbols:
            return Scalar.of_roots([Root(value)])
        if not value.imag.may_be_zero():
            raise InputError(f"The square root of {value} needs a real value under it.")
        return value.sqrt()


class Evaluator:
    """A subtree that is shared is evaluated once."""

    def __init__(self, arithmetic: Arithmetic, symbols: Callable[[Symbol], Any]) -> None:
        self.arithmetic = arithmetic
        self.symbols = symbols
        # Hashing a tree walks all of it, so trees are told by identity, and kept alive here.
        self._known: dict[int, tuple[Expression, Any]] = {}

    def learn(self, expression: Expression, value: Any) -> None:
        self._known[id(expression)] = expression, value

    def __call__(self, expression: Expression) -> Any:
        if id(expression) not in self._known:
            self.learn(expression, self._value(expression))
        return self._known[id(expression)][1]

    def _value(self, expression: Expression) -> Any:
        arithmetic = self.arithmetic
        if not any(isinstance(node, Symbol) for node in walk(expression)):
            return arithmetic.number(scalar(expression))
        match expression:
            case Symbol():
                return self.symbols(expression)
            case Sum(terms):
                return arithmetic.sum([self(term) for term in terms])
            case Product(factors):
                return reduce(mul, map(self, factors))
            case Power(base, exponent):
                order = scalar(exponent).as_rational()
                if order is not None and order.q in (1, 2):
                    return self._power(base, order)
            case Call("conjugate", (argument,)):
                return self(argument).conjugate()
            case Call("Abs", (argument,)):
                return arithmetic.sqrt(self(argument) * self(argument).conjugate())
            case Call("re", (argument,)):
                twice = arithmetic.sum([self(argument), self(argument).conjugate()])
                return twice * arithmetic.number(Scalar.rational(fmpq(1, 2)))
            case Call("im", (argument,)):
                twice = arithmetic.sum([self(argument), -self(argument).conjugate()])
                return twice * arithmetic.number(Scalar.gaussian(0, fmpq(-1, 2)))
        raise InputError(f"{text(expression)} is not algebraic: only square roots are taken here.")

    def _power(self, base: Expression, order: fmpq) -> Any:
        if isinstance(base, Call) and base.function == "Abs" and (order / 2).q == 1:
            inside = self(base.arguments[0])
            return (inside * inside.conjugate()) ** int(order.p // 2)
        value = self(base) if order.q == 1 else self.arithmetic.sqrt(self(base))
        return value ** int(order.p)
