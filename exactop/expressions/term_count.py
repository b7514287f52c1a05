"""How many terms an expression in symbols has once it is multiplied out, told from its tree."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from functools import reduce
from math import comb, prod
from typing import NamedTuple

from flint import fmpq

from exactop.expressions.evaluator import Evaluator
from exactop.expressions.tree import Expression, Symbol, children, has_symbols, walk
from exactop.runtime import limits

# A term counts once more for each such length of its coefficient.
BITS_A_TERM = 2048


class _Outline(NamedTuple):
    """Bounds on a polynomial: its terms, its degree in each variable, and its total degrees.

    `bits` is about the length of its longest coefficient.
    A variable is a name and -1 for a conjugate, 1 for a complex symbol, or 0 for a real one.
    """

    terms: int
    degrees: Counter[tuple[str, int]]
    lowest: int
    highest: int
    bits: int = 0

    @property
    def weight(self) -> int:
        return self.terms * (1 + self.bits // BITS_A_TERM)

    def plus(self, other: _Outline) -> _Outline:
        return _Outline(
            self.terms + other.terms,
            self.degrees | other.degrees,
            min(self.lowest, other.lowest),
            max(self.highest, other.highest),
            max(self.bits, other.bits),
        )._collected()

    def times(self, other: _Outline) -> _Outline:
        return _Outline(
            self.terms * other.terms,
            self.degrees + other.degrees,
            self.lowest + other.lowest,
            self.highest + other.highest,
            self.bits + other.bits,
        )._collected()

    def power(self, count: int) -> _Outline:
        return _Outline(
            comb(self.terms + count - 1, count),
            Counter({variable: degree * count for variable, degree in self.degrees.items()}),
            self.lowest * count,
            self.highest * count,
            self.bits * count,
        )._collected()

    def conjugate(self) -> _Outline:
        turned = {(name, -side): degree for (name, side), degree in self.degrees.items()}
        return self._replace(degrees=Counter(turned))

    def _collected(self) -> _Outline:
        """There are no more terms than monomials of these degrees."""
        if self.terms == 1:
            return self
        size = len(self.degrees)
        in_box = prod(degree + 1 for degree in self.degrees.values())
        too_low = comb(self.lowest - 1 + size, size) if self.lowest else 0
        in_shell = comb(self.highest + size, size) - too_low
        return self._replace(terms=min(self.terms, in_box, in_shell))


_CONSTANT = _Outline(1, Counter(), 0, 0)


class _Fraction(NamedTuple):
    above: _Outline = _CONSTANT
    below: _Outline = _CONSTANT

    @property
    def terms(self) -> int:
        return max(self.above.terms, self.below.terms)

    @property
    def weight(self) -> int:
        return max(self.above.weight, self.below.weight)

    @property
    def is_constant(self) -> bool:
        return not (self.above.degrees or self.below.degrees)

    def plus(self, other: _Fraction) -> _Fraction:
        if self.below.degrees.keys() & other.below.degrees.keys():
            # They may be one denominator, as they often are in what we print.
            longer = max(self.below, other.below, key=lambda outline: outline.terms)
            return _Fraction(self.above.plus(other.above), longer)
        above = self.above.times(other.below).plus(other.above.times(self.below))
        return _Fraction(above, self.below.times(other.below))

    def times(self, other: _Fraction) -> _Fraction:
        return _Fraction(self.above.times(other.above), self.below.times(other.below))

    def power(self, exponent: fmpq) -> _Fraction:
        """A square root stays formal, and so counts as one term."""
        count = int(abs(exponent).floor())
        if self.is_constant:
            return _Fraction(self.above.power(count))
        limits.check("degree", count, "The power of a value in symbols")
        above, below = self if exponent > 0 else self[::-1]
        return _Fraction(above.power(count), below.power(count)) if count else _Fraction()

    def conjugate(self) -> _Fraction:
        return _Fraction(self.above.conjugate(), self.below.conjugate())


@dataclass(frozen=True)
class TermCount(Evaluator[_Fraction]):
    """`rational` gives the value of an exponent, or None if that is not a rational number."""

    is_real: Callable[[Symbol], bool]
    rational: Callable[[Expression], fmpq | None]

    def check(self, expression: Expression, *, squared: bool = False) -> None:
        """Refuse what would pass the limit `terms`; with `squared`, also if its |·|² would.

        That second test spares a value that is written out in full, so long results read back.
        """
        if not has_symbols(expression):
            return
        value = self(expression)
        if squared and value.terms > sum(1 for _ in walk(expression)):
            square = value.times(value.conjugate())
            limits.check("terms", square.weight, "The estimate of the terms in its squared modulus")

    def other(self, node: Expression) -> _Fraction:
        for child in children(node):
            self(child)
        return _Fraction()

    def number(self, value: fmpq) -> _Fraction:
        return _Fraction(_CONSTANT._replace(bits=int(value.height_bits()) - 1))

    def symbol(self, symbol: Symbol) -> _Fraction:
        variable = symbol.name, 0 if self.is_real(symbol) else 1
        return _Fraction(_Outline(1, Counter([variable]), 1, 1))

    def sum(self, terms: Iterable[_Fraction]) -> _Fraction:
        return reduce(lambda x, y: _within_limit(x.plus(y)), terms)

    def product(self, factors: Iterable[_Fraction]) -> _Fraction:
        return reduce(lambda x, y: _within_limit(x.times(y)), factors, _Fraction())

    def power(self, base: Expression, exponent: Expression) -> _Fraction:
        value = self(base)
        if not self(exponent).is_constant:
            return _Fraction()
        return _within_limit(value.power(self.rational(exponent) or fmpq(0)))

    def conjugate(self, value: _Fraction) -> _Fraction:
        return value.conjugate()

    def real_part(self, value: _Fraction) -> _Fraction:
        return self.sum([value, value.conjugate()])

    imaginary_part = real_part

    def modulus(self, value: _Fraction) -> _Fraction:
        _within_limit(value.times(value.conjugate()))
        return _Fraction()


def _within_limit(value: _Fraction) -> _Fraction:
    limits.check("terms", value.weight, "The estimate of its terms when multiplied out")
    return value
