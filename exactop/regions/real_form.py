"""Relations between expressions in symbols, as inequalities between real polynomials.

A complex symbol is two variables, and a square root is one more, with its defining equation. Every
point at which the relations hold gives a solution, so a system without one is a proof.
"""

from __future__ import annotations

from collections.abc import Collection
from contextlib import suppress
from functools import reduce
from typing import NamedTuple

from flint import arb, fmpq, fmpq_mpoly, fmpq_mpoly_ctx

from exactop.expressions import tree
from exactop.expressions.tree import Expression, Relation, walk
from exactop.regions.implication import Inequality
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


class RealForm:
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
            negated = tree.multiply(tree.Number(fmpq(-1)), relation.right)
            re, im, below = self._value(relation.left).plus(self._value(negated))
            if relation.operator == "==":
                self.system += [Inequality(re, "=="), Inequality(im, "==")]
                return
            if relation.operator == "!=" and im:
                re, below = _times(re, re) + _times(im, im), _times(below, below)
            self.system.append(Inequality(self._quotient(re, below), relation.operator))

    def require_value(self, expression: Expression) -> None:
        """Its roots are real, and its denominator is not zero."""
        with suppress(_OutOfReachError):
            self.system.append(Inequality(self._value(expression).below, "!="))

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

    def _value(self, expression: Expression) -> _ComplexFraction:
        key = expression.name if isinstance(expression, tree.Symbol) else expression
        if key not in self._known:
            self._known[key] = self._computed(expression)
        return self._known[key]

    def _computed(self, expression: Expression) -> _ComplexFraction:
        zero, one = self._zero, self._one
        match expression:
            case tree.Number(value=value):
                return _ComplexFraction(one * value, zero, one)
            case tree.Constant(name="I"):
                return _ComplexFraction(zero, one, one)
            case tree.Symbol(name=name):
                re = self._variable()
                return _ComplexFraction(re, zero if name in self._real else self._variable(), one)
            case tree.Sum(terms=terms):
                return reduce(_ComplexFraction.plus, map(self._value, terms))
            case tree.Product(factors=factors):
                return reduce(_ComplexFraction.times, map(self._value, factors))
            case tree.Call(function="conjugate", arguments=(argument,)):
                return self._value(argument).conjugate()
            case tree.Call(function="re" | "im" as part, arguments=(argument,)):
                inside = self._value(argument)
                return _ComplexFraction(getattr(inside, part), zero, inside.below)
            case tree.Call(function="Abs", arguments=(argument,)):
                return self._root(self._squared_modulus(argument))
            case tree.Power(base=base, exponent=exponent):
                order = scalar(exponent).as_rational()
                if order is not None and (order.q == 1 or (order.q == 2 and _has_real_root(base))):
                    return self._power(base, order)
        if _has_symbols(expression):
            raise _OutOfReachError
        number = scalar(expression)
        ball = number.enclose(_BITS_OF_A_CONSTANT)
        return _ComplexFraction(self._within(ball.real), self._within(ball.imag), one)

    def _squared_modulus(self, expression: Expression) -> _ComplexFraction:
        return self._value(expression).times(self._value(expression).conjugate())

    def _power(self, base: Expression, order: fmpq) -> _ComplexFraction:
        count = int(order.p)
        if isinstance(base, tree.Call) and base.function == "Abs" and count % 2 == 0:
            value, count = self._squared_modulus(base.arguments[0]), count // 2
        else:
            value = self._value(base) if order.q == 1 else self._root(self._value(base))
        unit = _ComplexFraction(self._one, self._zero, self._one)
        power = reduce(_ComplexFraction.times, [value] * abs(count), unit)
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
        centre, radius = (_exactly(part) for part in (ball.mid(), ball.rad()))
        if not radius:
            return self._one * centre
        number = self._variable()
        self.system.append(Inequality(number - centre + radius, ">="))
        self.system.append(Inequality(number - centre - radius, "<="))
        return number


def _exactly(point: arb) -> fmpq:
    mantissa, exponent = point.man_exp()
    return fmpq(mantissa) * fmpq(2) ** int(exponent)


def _has_symbols(expression: Expression) -> bool:
    return any(isinstance(node, tree.Symbol) for node in walk(expression))


def _has_real_root(radicand: Expression) -> bool:
    """A root of symbols is taken to be real. That of a number need not be."""
    if _has_symbols(radicand):
        return True
    number = scalar(radicand)
    return number.field.exact and number.imag.is_zero() and number.sign() >= 0
