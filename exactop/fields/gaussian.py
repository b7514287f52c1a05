"""F(i) as pairs over a field F without i. Over Q these are the Gaussian rationals."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

from flint import acb, fmpq, fmpz

from exactop.expressions.tree import IMAGINARY_UNIT, Expression, Symbol, add, multiply, power
from exactop.fields.base import AnyField, Embedding, Field, Shape3, join
from exactop.fields.rationals import RATIONALS


@dataclass(slots=True, unsafe_hash=True)
class Pair:
    """re + i·im."""

    re: Any
    im: Any

    def __add__(self, other: Pair) -> Pair:
        return Pair(self.re + other.re, self.im + other.im)

    def __sub__(self, other: Pair) -> Pair:
        return Pair(self.re - other.re, self.im - other.im)

    def __neg__(self) -> Pair:
        return Pair(-self.re, -self.im)

    def __mul__(self, other: Pair) -> Pair:
        return Pair(
            self.re * other.re - self.im * other.im, self.re * other.im + self.im * other.re
        )

    def __truediv__(self, other: Pair) -> Pair:
        norm = other.re * other.re + other.im * other.im
        return self * Pair(other.re / norm, -other.im / norm)


@dataclass(frozen=True)
class Complexified(Field[Pair]):
    base: AnyField

    rank = 30

    @property
    def symbols(self) -> tuple[Symbol, ...]:
        return self.base.symbols

    @property
    def without_i(self) -> AnyField:
        return self.base

    def from_rational(self, value: fmpq) -> Pair:
        return Pair(self.base.from_rational(value), self.base.from_rational(fmpq(0)))

    def absorb(self, other: AnyField) -> AnyField:
        base = join(self.base, other.without_i)
        if not base.exact:
            return base
        return self if base is self.base else Complexified(base)

    def lift(self, element: Any, source: AnyField) -> Pair:
        part = source.without_i
        if part is source:
            element = Pair(element, source.from_rational(fmpq(0)))
        if part == self.base:
            return Pair(element.re, element.im)
        return Pair(self.base.lift(element.re, part), self.base.lift(element.im, part))

    def narrow(self, element: Pair) -> tuple[AnyField, Any]:
        re_field, re = self.base.narrow(element.re)
        if self.base.is_zero(element.im):
            return re_field, re
        im_field, im = self.base.narrow(element.im)
        base = join(re_field, im_field)
        if base == self.base:
            return self, element
        return Complexified(base), Pair(base.lift(re, re_field), base.lift(im, im_field))

    def conjugate(self, element: Pair) -> Pair:
        return Pair(self.base.conjugate(element.re), -self.base.conjugate(element.im))

    def is_zero(self, element: Pair) -> bool:
        return self.base.is_zero(element.re) and self.base.is_zero(element.im)

    def enclose(self, element: Pair) -> acb:
        return self.base.enclose(element.re) + self.base.enclose(element.im) * acb(0, 1)

    def expression(self, element: Pair) -> Expression:
        if fraction := self.base.complex_fraction(element.re, element.im):
            above, below = (self._sum(*parts) for parts in fraction)
            return multiply(above, power(below, -1))
        return self._sum(element.re, element.im)

    def _sum(self, re: Any, im: Any) -> Expression:
        return add(self.base.expression(re), multiply(self.base.expression(im), IMAGINARY_UNIT))

    def denominator(self, element: Pair) -> fmpz:
        return self.base.denominator(element.re).lcm(self.base.denominator(element.im))

    def sample(self, element: Pair) -> fmpq | None:
        return self.base.sample(element.re) if self.base.is_zero(element.im) else None

    def evaluate(self, element: Pair, embed: Embedding, values: Callable[[Symbol], Any]) -> Any:
        def at_the_point(parts: tuple[Any, Any]) -> Any:
            re, im = (self.base.evaluate(part, embed, values) for part in parts)
            return re + im * embed(GAUSSIAN, Pair(fmpq(0), fmpq(1)))

        try:
            return at_the_point((element.re, element.im))
        except ZeroDivisionError:
            if not (fraction := self.base.complex_fraction(element.re, element.im)):
                raise
            return at_the_point(fraction[0]) / at_the_point(fraction[1])

    def product(self, left: Sequence[Pair], right: Sequence[Pair], shape: Shape3) -> list[Pair]:
        """Three real products in place of four."""
        product = self.base.product
        reals = product([x.re for x in left], [x.re for x in right], shape)
        imaginaries = product([x.im for x in left], [x.im for x in right], shape)
        mixed = product([x.re + x.im for x in left], [x.re + x.im for x in right], shape)
        return [Pair(a - b, c - a - b) for a, b, c in zip(reals, imaginaries, mixed, strict=True)]

    def solve(self, matrix: Sequence[Pair], right: Sequence[Pair], size: int) -> list[Pair] | None:
        """A + iB acts as the real matrix [[A, -B], [B, A]]."""
        rows = [matrix[k * size : (k + 1) * size] for k in range(size)]
        upper = [y for row in rows for y in [x.re for x in row] + [-x.im for x in row]]
        lower = [y for row in rows for y in [x.im for x in row] + [x.re for x in row]]
        parts = [x.re for x in right] + [x.im for x in right]
        solved = self.base.solve(upper + lower, parts, 2 * size)
        return None if solved is None else list(map(Pair, solved, solved[len(right) :]))


GAUSSIAN = Complexified(RATIONALS)
