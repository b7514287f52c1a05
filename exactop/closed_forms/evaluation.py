"""The value of an algebraic expression, in factored values, Scalars or arrays."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from typing import Any, Protocol

from flint import fmpq

from exactop.errors import InputError
from exactop.expressions.evaluator import Evaluator
from exactop.expressions.tree import Call, Expression, Symbol, has_symbols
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


class AlgebraicEvaluator(Evaluator[Any]):
    """A subtree that is shared is evaluated once, and one without symbols is read as a Scalar."""

    def __init__(self, arithmetic: Arithmetic, symbols: Callable[[Symbol], Any]) -> None:
        self.arithmetic = arithmetic
        self.symbols = symbols
        # Hashing a tree walks all of it, so trees are told by identity, and kept alive here.
        self._known: dict[int, tuple[Expression, Any]] = {}

    def learn(self, expression: Expression, value: Any) -> None:
        self._known[id(expression)] = expression, value

    def __call__(self, node: Expression) -> Any:
        if id(node) not in self._known:
            self.learn(node, self._value(node))
        return self._known[id(node)][1]

    def _value(self, expression: Expression) -> Any:
        if has_symbols(expression):
            return super().__call__(expression)
        return self.arithmetic.number(scalar(expression))

    def other(self, node: Expression) -> Any:
        if isinstance(node, Call) and node.function == "CRootOf":
            return self.arithmetic.number(scalar(node))
        raise InputError(f"{text(node)} is not algebraic: only square roots are taken here.")

    def symbol(self, symbol: Symbol) -> Any:
        return self.symbols(symbol)

    def sum(self, terms: Iterable[Any]) -> Any:
        return self.arithmetic.sum(list(terms))

    def power(self, base: Expression, exponent: Expression) -> Any:
        order = scalar(exponent).as_rational()
        if order is None or order.q > 2:
            return None
        if isinstance(base, Call) and base.function == "Abs" and (order / 2).q == 1:
            inside = self(base.arguments[0])
            return (inside * inside.conjugate()) ** int(order.p // 2)
        value = self(base) if order.q == 1 else self.arithmetic.sqrt(self(base))
        return value ** int(order.p)

    def conjugate(self, value: Any) -> Any:
        return value.conjugate()

    def real_part(self, value: Any) -> Any:
        half = Scalar.rational(fmpq(1, 2))
        return self.sum([value, value.conjugate()]) * self.arithmetic.number(half)

    def imaginary_part(self, value: Any) -> Any:
        half = Scalar.gaussian(0, fmpq(-1, 2))
        return self.sum([value, -value.conjugate()]) * self.arithmetic.number(half)

    def modulus(self, value: Any) -> Any:
        return self.arithmetic.sqrt(value * value.conjugate())
