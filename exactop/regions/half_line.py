"""Where in its parameters a real polynomial in y has no zero with 0 ≤ y ≤ ∞.

It has a zero at ∞ where its leading coefficient vanishes. So a zero enters only through 0 or ∞, or
as a double root: the boundary lies in the zeros of the two `ends` and of the `discriminant`.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property, reduce
from itertools import count, islice

from flint import fmpq, fmpq_mpoly, fmpq_poly

from exactop.regions.interpolation import interpolated_at
from exactop.regions.real_points import QUICK_BITS, RealPoint
from exactop.regions.root_isolation import sign_changes

# Lists of polynomials, of which one list is to be all > 0.
Alternatives = list[list[fmpq_mpoly]]


@dataclass(frozen=True, eq=False)
class HalfLinePolynomial:
    """Its coefficients, from the constant term up, are polynomials in the parameters."""

    coefficients: tuple[fmpq_mpoly, ...]

    @property
    def degree(self) -> int:
        return len(self.coefficients) - 1

    @property
    def ends(self) -> tuple[fmpq_mpoly, fmpq_mpoly]:
        return self.coefficients[0], self.coefficients[-1]

    @property
    def discriminant_degree(self) -> int:
        """A bound on it, known before the work is done."""
        return max(2 * self.degree - 2, 1) * max(int(c.total_degree()) for c in self.coefficients)

    @cached_property
    def discriminant(self) -> fmpq_mpoly:
        ring = self.coefficients[0].context()
        if self.degree < 2:
            return ring.constant(1)
        if ring.nvars() == 1:
            found = self._interpolated_discriminant().coeffs()
            return ring.from_dict({(k,): c for k, c in enumerate(found) if c})
        terms = {(*e, k): x for k, c in enumerate(self.coefficients) for e, x in c.terms()}
        whole = ring.append_gens("y").from_dict(terms)
        return ring.from_dict({e[:-1]: x for e, x in whole.discriminant("y").terms()})

    def _interpolated_discriminant(self) -> fmpq_poly:
        """In one parameter, from integers at which the degree does not drop."""
        integers = (sign * k for k in count(1) for sign in (1, -1))
        usable = (x for x in integers if self.coefficients[-1](fmpq(x)))
        nodes = list(islice(usable, self.discriminant_degree + 1))
        slices = (fmpq_poly([c(fmpq(x)) for c in self.coefficients]) for x in nodes)
        return interpolated_at(nodes, [each.discriminant() for each in slices])

    def has_no_zero(self, point: RealPoint) -> bool:
        side = point.sign(self.coefficients[0])
        if side * point.sign(self.coefficients[-1]) <= 0:
            return False
        for bits in QUICK_BITS:
            # For y ≥ 0 it lies between the polynomials of the lower and of the upper bounds.
            low, high = zip(*(point.bounds(c, bits) for c in self.coefficients), strict=True)
            if side < 0:
                low, high = tuple(-c for c in high), tuple(-c for c in low)
            if _is_positive(low):
                return True
            if low == high or not _is_positive(high):
                return False
        return self._zeros_by_sturm(point) == 0

    def _zeros_by_sturm(self, point: RealPoint) -> int:
        chain = [list(self.coefficients), _derivative(self.coefficients)]
        while len(chain[-1]) > 1:
            rest = _remainder(*chain[-2:])
            while rest and not point.sign(rest[-1]):
                rest.pop()
            if not rest:
                break
            content = reduce(fmpq_mpoly.gcd, rest)
            chain.append([-point.sign(content) * (c / content) for c in rest])
        at_zero, at_infinity = ([point.sign(p[k]) for p in chain if p] for k in (0, -1))
        return sign_changes(at_zero) - sign_changes(at_infinity)

    def separators(self) -> Iterator[fmpq_mpoly]:
        """Wherever none of them is zero, their signs tell the number of zeros (Sturm)."""
        yield from self.coefficients
        first, second = list(self.coefficients), _derivative(self.coefficients)
        while len(second) > 1:
            rest = _remainder(first, second)
            while rest and not rest[-1]:
                rest.pop()
            if rest:
                yield (content := reduce(fmpq_mpoly.gcd, rest))
                rest = [c / content for c in rest]
                yield from (rest[0], rest[-1])
            first, second = second, rest

    def alternatives(self) -> Alternatives | None:
        """The exact conditions, up to degree 3.

        With all roots real they must be negative, and then no coefficient changes sign. Otherwise
        there is at most one real root, and the ends decide.
        """
        if self.degree > 3:
            return None
        first, last = self.ends
        agreeing = [first * c for c in self.coefficients[1:-1]]
        if not agreeing:
            return [[first * last]]
        return [[first * last, *agreeing], [first * last, -self.discriminant]]


def _is_positive(coefficients: Sequence[fmpq]) -> bool:
    if coefficients[0] <= 0 or coefficients[-1] <= 0:
        return False
    if all(c >= 0 for c in coefficients):
        return True
    # Sturm's chain, unlike bisection, is not slowed by roots that nearly meet.
    chain = [p := fmpq_poly(list(coefficients)), p.derivative()]
    while rest := chain[-2] % chain[-1]:
        chain.append(-rest)
    at_zero, at_infinity = ([q.coeffs()[k] for q in chain] for k in (0, -1))
    return sign_changes(at_zero) == sign_changes(at_infinity)


def _derivative(p: Sequence[fmpq_mpoly]) -> list[fmpq_mpoly]:
    return [k * c for k, c in enumerate(p)][1:]


def _remainder(dividend: Sequence[fmpq_mpoly], divisor: Sequence[fmpq_mpoly]) -> list[fmpq_mpoly]:
    """Times an even power of the divisor's leading coefficient, which keeps the signs."""
    rest, lead = list(dividend), divisor[-1]
    while len(rest) >= len(divisor):
        top = rest.pop()
        rest = [c * lead for c in rest]
        for k, c in enumerate(divisor[:-1], len(rest) + 1 - len(divisor)):
            rest[k] -= top * c
    return rest if (len(dividend) - len(divisor)) % 2 else [c * lead for c in rest]
