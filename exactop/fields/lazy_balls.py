"""A ball that remembers how it was made, so that it can be made again with more bits.

Arithmetic only records steps. Nothing is computed until an enclosure is asked for, and each step
keeps the best value that it has had.
"""

from __future__ import annotations

import operator
import sys
from collections.abc import Callable
from functools import partial
from typing import Any

import flint
from flint import acb, arb, fmpq

from exactop.fields.fallback import DEFAULT_DIGITS, capped_precisions
from exactop.fields.gaussian import GAUSSIAN, Pair
from exactop.fields.working_precision import working_precision

# Pickle recurses, so a value with a longer chain of steps is stored as its ball at the cap.
_LONGEST_PICKLED_CHAIN = 60
_NIL, _UNIT = Pair(fmpq(0), fmpq(0)), Pair(fmpq(1), fmpq(0))


class LazyBall:
    """`operation` applied to the values of `operands`, at the working precision.

    `exact` is the value itself where that is a Gaussian rational: the zeros of a triangular
    matrix, and a singular rational block beside a transcendental entry, stay decidable.
    """

    __slots__ = ("_bits", "_chain", "_value", "exact", "operands", "operation")

    def __init__(
        self, operation: Callable[..., Any], *operands: LazyBall, exact: Pair | None = None
    ) -> None:
        self.operation = operation
        self.operands = operands
        self.exact = exact
        self._chain = 1
        for operand in operands:
            if operand._chain >= self._chain:
                self._chain = operand._chain + 1
        self._bits = 0
        self._value: Any = None

    @staticmethod
    def of_gaussian(value: Pair) -> LazyBall:
        return LazyBall(partial(GAUSSIAN.enclose, value), exact=value)

    @staticmethod
    def of_ball(ball: acb) -> LazyBall:
        """A ball that no precision narrows."""
        return LazyBall(partial(_thawed, _frozen(ball.real), _frozen(ball.imag)))

    def evaluate(self) -> Any:
        """The value, computed with at least the working precision."""
        bits = flint.ctx.prec
        pending = [self]
        while pending:
            step = pending[-1]
            if step._bits < bits:
                if stale := [operand for operand in step.operands if operand._bits < bits]:
                    pending += stale
                    continue
                step._value = step.operation(*[operand._value for operand in step.operands])
                step._bits = bits
            pending.pop()
        return self._value

    @property
    def is_zero(self) -> bool:
        return self.exact is not None and self.exact == _NIL

    @property
    def is_one(self) -> bool:
        return self.exact is not None and self.exact == _UNIT

    def _combined(self, operation: Callable[[Any, Any], Any], other: LazyBall) -> LazyBall:
        if self.exact is not None and other.exact is not None:
            return LazyBall.of_gaussian(operation(self.exact, other.exact))
        return LazyBall(operation, self, other)

    def _is_negative_of(self, other: LazyBall) -> bool:
        return self.operation is operator.neg and self.operands[0] is other

    def __add__(self, other: LazyBall) -> LazyBall:
        if self.is_zero or other.is_zero:
            return other if self.is_zero else self
        if self._is_negative_of(other) or other._is_negative_of(self):
            return LazyBall.of_gaussian(_NIL)
        return self._combined(operator.add, other)

    def __neg__(self) -> LazyBall:
        if self.exact is not None:
            return LazyBall.of_gaussian(-self.exact)
        return self.operands[0] if self.operation is operator.neg else LazyBall(operator.neg, self)

    def __sub__(self, other: LazyBall) -> LazyBall:
        if other.is_zero:
            return self
        return LazyBall.of_gaussian(_NIL) if self is other else self._combined(operator.sub, other)

    def __mul__(self, other: LazyBall) -> LazyBall:
        if self.is_zero or other.is_one:
            return self
        return other if other.is_zero or self.is_one else self._combined(operator.mul, other)

    def __truediv__(self, other: LazyBall) -> LazyBall:
        if other.is_zero:
            raise ZeroDivisionError("division by zero")
        return self if self.is_zero or other.is_one else self._combined(operator.truediv, other)

    def conjugate(self) -> LazyBall:
        if self.exact is not None:
            return LazyBall.of_gaussian(GAUSSIAN.conjugate(self.exact))
        if self.operation in _REAL_VALUED:
            return self
        return self.operands[0] if self.operation is _conjugate else LazyBall(_conjugate, self)

    def real_part(self) -> LazyBall:
        if self.exact is not None:
            return LazyBall.of_gaussian(Pair(self.exact.re, fmpq(0)))
        return self if self.operation in _REAL_VALUED else LazyBall(_real_part, self)

    def square_root(self) -> LazyBall:
        """The root of a value that is known to be real and not negative."""
        return LazyBall(_square_root, self)

    def __reduce__(self) -> tuple[Any, ...]:
        if self.exact is not None:
            return LazyBall.of_gaussian, (self.exact,)
        if self._chain <= _LONGEST_PICKLED_CHAIN:
            return LazyBall, (self.operation, *self.operands)
        with working_precision(max(capped_precisions(DEFAULT_DIGITS))):
            return LazyBall.of_ball(self.evaluate()).__reduce__()


class FixedBall(LazyBall):
    """A ball that was computed elsewhere, and is its own value at every precision."""

    __slots__ = ()
    _value: acb

    def __init__(self, ball: acb) -> None:
        self.operation, self.operands, self.exact = FixedBall, (), None
        self._value, self._bits, self._chain = ball, sys.maxsize, 1

    def evaluate(self) -> acb:
        return self._value

    def __reduce__(self) -> tuple[Any, ...]:
        return LazyBall.of_ball(self._value).__reduce__()


def _conjugate(ball: acb) -> acb:
    return ball.conjugate()


def _real_part(ball: acb) -> acb:
    return acb(ball.real)


def _square_root(ball: acb) -> acb:
    return acb(ball.real.nonnegative_part().sqrt()) if ball.is_finite() else ball


_REAL_VALUED = (_real_part, _square_root)

# The midpoint and the radius, each as a mantissa and an exponent of 2. None is the whole line.
_Frozen = tuple[tuple[int, int], tuple[int, int]] | None


def _frozen(ball: arb) -> _Frozen:
    if not ball.is_finite():
        return None
    (a, b), (c, d) = ball.mid().man_exp(), ball.rad().man_exp()
    return (int(a), int(b)), (int(c), int(d))


def _thawed(re: _Frozen, im: _Frozen) -> acb:
    return acb(*(arb("nan") if part is None else arb(*part) for part in (re, im)))
