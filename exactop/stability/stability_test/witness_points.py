"""The points that witness a "no": exact on the circle, and exact or enclosed inside it."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from contextlib import suppress
from dataclasses import dataclass

from flint import acb, acb_poly, arb, fmpq

from exactop.expressions.tree import ONE, Expression, Symbol, add, multiply, power
from exactop.fields.fallback import bits_for
from exactop.fields.rationals import RATIONALS
from exactop.fields.working_precision import rising_precisions, working_precision
from exactop.printing.blocks import Block, Equation
from exactop.regions.simple_fractions import simplest_in
from exactop.results import Displayable
from exactop.scalars.rounding import enclosure
from exactop.scalars.scalar import I, Scalar
from exactop.scalars.transcendental import ball
from exactop.stability import schur_cohn as schur
from exactop.stability.schur_cohn import Coefficients
from exactop.stability.slices import Grid
from exactop.stability.stability_test.torus_resultants import PlaneCurves

_NEWTON_ABOVE_DEGREE = 16


@dataclass(frozen=True, repr=False)
class Point(Displayable):
    """A coordinate of a witness. `digits` is for printing one that is a ball."""

    number: Scalar
    digits: int = 0

    @property
    def value(self) -> Scalar:
        """The coordinate, as a Scalar."""
        return self.number

    @property
    def is_origin(self) -> bool:
        """Whether it is exactly 0."""
        return self.value.field.exact and self.value.is_zero()

    def inverse(self) -> Point:
        """Of a point other than 0. That of a ball keeps its digits."""
        return Point(self.number.inverse(), self.digits)

    def expression(self) -> Expression:
        if self.number.field.exact:
            return self.number.expression()
        return enclosure(self.number, self.digits)


@dataclass(frozen=True, repr=False)
class CirclePoint(Point):
    """(1 + it)/(1 - it), where t is `number`. It is never rounded, as that leaves the circle."""

    @property
    def value(self) -> Scalar:
        return (1 + I * self.number) / (1 - I * self.number)

    def inverse(self) -> Point:
        return CirclePoint(-self.number)

    def expression(self) -> Expression:
        if self.number.field == RATIONALS:
            return self.value.expression()
        above, below = (multiply(i.expression(), self.number.expression()) for i in (I, -I))
        return multiply(add(ONE, above), power(add(ONE, below), -1))


PointPair = tuple[Point, Point]


def values(pair: PointPair) -> tuple[Scalar, Scalar]:
    return pair[0].value, pair[1].value


def point_blocks(pair: PointPair, names: tuple[str, str] = ("z", "w")) -> list[Block]:
    return [Equation(Symbol(name), x) for name, x in zip(names, pair, strict=True)]


def point(value: int) -> Point:
    return Point(Scalar.rational(value))


def circle_points(slopes: Iterable[fmpq]) -> list[Point]:
    """The simplest first."""
    return [CirclePoint(Scalar.rational(t)) for t in sorted(slopes, key=fmpq.height_bits)]


def zero_on_circle(q: Coefficients) -> Point | None:
    if end := _zero_at_an_end(q):
        return end
    slope = _curves(q).common_root()
    return None if slope is None else CirclePoint(slope)


def _zero_at_an_end(q: Coefficients) -> Point | None:
    ends = (point(1), point(-1))
    return next((end for end in ends if schur.value_at(q, end.value).is_zero()), None)


def between_zeros(q: Coefficients) -> list[Point]:
    """Rational points of the circle, at least one in each arc between the zeros of q ≠ 0."""
    return circle_points(_curves(q).roots_of_norms().sample_points)


def zero_in_disc(q: Coefficients, digits: int) -> Point | None:
    """A zero in the closed disc, if q has one."""
    q = schur.trimmed(q)
    if not q or q[0].is_zero():
        return point(0)
    if (by_balls := schur.is_stable_by_balls(q)) is True:
        return None
    if end := _zero_at_an_end(q):
        return end
    if by_balls is None and schur.is_stable(q):
        return None
    if len(q) == 2:
        return Point(-q[0] / q[1], digits)
    if by_balls is None and schur.is_outer(q):
        return zero_on_circle(q)
    if by_balls is False and (zero := zero_inside(q, digits, 2 * bits_for(digits))):
        return zero
    simple = schur.squarefree(q)
    found = (zero_inside(simple, digits, bits) for bits in rising_precisions(2 * bits_for(digits)))
    return next(zero for zero in found if zero)


def zero_inside(q: Coefficients, digits: int, bits: int) -> Point | None:
    """A zero in the open disc, if these bits can show one there."""
    with working_precision(bits):
        balls = acb_poly([c.enclose(bits) for c in q])
        for root in _root_balls(balls, bits):
            if abs(root) + fmpq(1, 2) ** (bits // 4) < 1:
                guess = simplest_in(root)
                if all(c.field.exact for c in q) and schur.value_at(q, guess).is_zero():
                    return Point(guess)
                if root.rel_accuracy_bits() >= bits_for(digits):
                    # Enough digits are shown to keep the printed enclosure inside the circle too.
                    margin = int((-(1 - abs(root)).log_base(10)).upper().ceil().fmpz())
                    return Point(ball(root), max(digits, margin + 2))
    return None


def _root_balls(q: acb_poly, bits: int) -> Iterator[acb]:
    """Balls that each hold a root. Isolating them all is sure but slow, so a guess comes first."""
    if q[q.degree()].contains(acb(0)):
        return
    if q.degree() > _NEWTON_ABOVE_DEGREE:
        yield from _newton_enclosure(q, bits)
    with suppress(ValueError):
        yield from sorted(q.roots(fmpq(1, 2) ** (bits // 2), bits), key=lambda x: abs(x).mid())


def _newton_enclosure(q: acb_poly, bits: int) -> Iterator[acb]:
    """Some root lies within deg q · |q/q'| of any point."""
    import numpy

    size = max(abs(c).mid() for c in q.coeffs())
    guesses = numpy.roots([complex(c / size) for c in reversed(q.coeffs())])
    root, slope = acb(complex(min(guesses, key=abs, default=0))), q.derivative()
    for _ in range(bits.bit_length()):
        root = (root - q(root) / slope(root)).mid()
    radius = arb(0, (q.degree() * abs(q(root) / slope(root))).upper())
    yield root + acb(radius, radius)


def _curves(q: Coefficients) -> PlaneCurves:
    return PlaneCurves.of(Grid((tuple(schur.trimmed(q)),)))
