"""Relations between expressions in symbols, as inequalities between real polynomials.

A complex symbol is two variables, and a square root is one more, with its defining equation. Every
point at which the relations hold gives a solution, so a system without one is a proof.
"""

from __future__ import annotations

from collections.abc import Callable, Collection, Iterable
from contextlib import suppress
from functools import reduce
from typing import NamedTuple

from flint import arb, fmpq, fmpq_mpoly, fmpq_mpoly_ctx

from exactop.expressions.evaluator import Evaluator
from exactop.expressions.tree import (
    ONE,
    Call,
    Expression,
    Number,
    Relation,
    Symbol,
    has_symbols,
    multiply,
)
from exactop.regions.implication import Inequality
from exactop.regions.simple_fractions import ends
from exactop.scalars.reading import scalar

_VARIABLES = 40
_MOST_PAIRS_OF_TERMS = 20_000
_BITS_OF_A_CONSTANT = 64


class _OutOfReachError(Exception):
    """The expression is too large, or not algebraic."""


class _ComplexFraction(NamedTuple):
    """(re + i·im) / below. Nothing is cancelled, so that no pole is lost."""

    re: fmpq_mpoly
    im: fmpq_mpoly
    below: fmpq_mpoly

    def plus(self, other: _ComplexFraction) -> _ComplexFraction:
        shared = self.below.gcd(other.below)
        mine, theirs = other.below / shared, self.below / shared
        return _ComplexFraction(
            _times(self.re, mine) + _times(other.re, theirs),
            _times(self.im, mine) + _times(other.im, theirs),
            _times(self.below, mine),
        )

    def times(self, other: _ComplexFraction) -> _ComplexFraction:
        return _ComplexFraction(
            _times(self.re, other.re) - _times(self.im, other.im),
            _times(self.re, other.im) + _times(self.im, other.re),
            _times(self.below, other.below),
        )

    def conjugate(self) -> _ComplexFraction:
        return _ComplexFraction(self.re, -self.im, self.below)

    def inverse(self) -> _ComplexFraction:
        if self.im:
            return self.conjugate().times(self.times(self.conjugate()).inverse())
        if not self.re:
            raise _OutOfReachError
        return _ComplexFraction(self.below, self.im, self.re)


def _times(first: fmpq_mpoly, second: fmpq_mpoly) -> fmpq_mpoly:
    if len(first) * len(second) > _MOST_PAIRS_OF_TERMS:
        raise _OutOfReachError
    return first * second


class RealForm(Evaluator[_ComplexFraction]):
    """A growing `system` of inequalities. What is out of reach is left out of it."""

    def __init__(self, real: Collection[str]) -> None:
        self.system: list[Inequality] = []
        self._real = real
        self._ring = fmpq_mpoly_ctx.get(("x", _VARIABLES), "lex")
        self._zero, self._one = self._ring.constant(0), self._ring.constant(1)
        self._used = 0
        self._known: dict[object, _ComplexFraction] = {}

    def require(self, relation: Relation) -> None:
        """Only == and != may have sides that are not real."""
        with suppress(_OutOfReachError):
            negated = multiply(Number(fmpq(-1)), relation.right)
            re, im, below = self(relation.left).plus(self(negated))
            if relation.operator == "==":
                self.system += [Inequality(re, "=="), Inequality(im, "==")]
                return
            if relation.operator == "!=" and im:
                re, below = _times(re, re) + _times(im, im), _times(below, below)
            self.system.append(Inequality(self._quotient(re, below), relation.operator))

    def require_value(self, expression: Expression) -> None:
        """Its roots are real, and its denominator is not zero."""
        with suppress(_OutOfReachError):
            self.system.append(Inequality(self(expression).below, "!="))

    def polynomial(self, expression: Expression) -> fmpq_mpoly | None:
        """One with the sign of a real value, and zero at its poles. None if it is out of reach."""
        with suppress(_OutOfReachError):
            re, _, below = self(expression)
            return _times(re, below)
        return None

    @property
    def variables(self) -> int:
        """How many are in use so far."""
        return self._used

    def point(self, coordinate: Callable[[], fmpq]) -> list[fmpq]:
        return [coordinate() if k < self._used else fmpq(0) for k in range(_VARIABLES)]

    def _quotient(self, above: fmpq_mpoly, below: fmpq_mpoly) -> fmpq_mpoly:
        """At 0/0 it is free to be anything, so nothing is concluded from such a point."""
        if below.is_constant():
            return above / below
        quotient = self._variable()
        self.system.append(Inequality(quotient * below - above, "=="))
        return quotient

    def _variable(self) -> fmpq_mpoly:
        if self._used == _VARIABLES:
            raise _OutOfReachError
        self._used += 1
        return self._ring.gen(self._used - 1)

    def __call__(self, node: Expression) -> _ComplexFraction:
        key = node.name if isinstance(node, Symbol) else node
        if key not in self._known:
            self._known[key] = super().__call__(node)
        return self._known[key]

    def other(self, node: Expression) -> _ComplexFraction:
        if has_symbols(node):
            raise _OutOfReachError
        ball = scalar(node).enclose(_BITS_OF_A_CONSTANT)
        return _ComplexFraction(self._within(ball.real), self._within(ball.imag), self._one)

    def number(self, value: fmpq) -> _ComplexFraction:
        return _ComplexFraction(self._one * value, self._zero, self._one)

    def symbol(self, symbol: Symbol) -> _ComplexFraction:
        re = self._variable()
        im = self._zero if symbol.name in self._real else self._variable()
        return _ComplexFraction(re, im, self._one)

    def sum(self, terms: Iterable[_ComplexFraction]) -> _ComplexFraction:
        return reduce(_ComplexFraction.plus, terms)

    def product(self, factors: Iterable[_ComplexFraction]) -> _ComplexFraction:
        return reduce(_ComplexFraction.times, factors)

    def conjugate(self, value: _ComplexFraction) -> _ComplexFraction:
        return value.conjugate()

    def real_part(self, value: _ComplexFraction) -> _ComplexFraction:
        return value._replace(im=self._zero)

    def imaginary_part(self, value: _ComplexFraction) -> _ComplexFraction:
        return value._replace(re=value.im, im=self._zero)

    def modulus(self, value: _ComplexFraction) -> _ComplexFraction:
        return self._root(value.times(value.conjugate()))

    def power(self, base: Expression, exponent: Expression) -> _ComplexFraction | None:
        order = scalar(exponent).as_rational()
        if order is None or not (order.q == 1 or (order.q == 2 and _has_real_root(base))):
            return None
        count = int(order.p)
        if isinstance(base, Call) and base.function == "Abs" and count % 2 == 0:
            inside = self(base.arguments[0])
            value, count = inside.times(inside.conjugate()), count // 2
        else:
            value = self(base) if order.q == 1 else self._root(self(base))
        power = self.product([self(ONE), *[value] * abs(count)])
        return power if count >= 0 else power.inverse()

    def _root(self, square: _ComplexFraction) -> _ComplexFraction:
        key = str(square.re), str(square.below)
        if key not in self._known:
            root = self._variable()
            definition = root * root * square.below - square.re
            self.system += [Inequality(root, ">="), Inequality(definition, "==")]
            self._known[key] = _ComplexFraction(root, self._zero, self._one)
        return self._known[key]

    def _within(self, ball: arb) -> fmpq_mpoly:
        """A variable that may be any number of the ball."""
        if not ball.is_finite():
            raise _OutOfReachError
        low, high = ends(ball)
        if low == high:
            return self._one * low
        number = self._variable()
        self.system.append(Inequality(number - low, ">="))
        self.system.append(Inequality(number - high, "<="))
        return number


def _has_real_root(radicand: Expression) -> bool:
    """A root of symbols is taken to be real. That of a number need not be."""
    if has_symbols(radicand):
        return True
    number = scalar(radicand)
    return number.field.exact and number.imag.is_zero() and number.sign() >= 0
