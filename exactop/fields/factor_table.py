"""Rational functions kept as products of the polynomials that have been met so far.

In the recurrences nearly every value is a ratio of a few minors of the moment matrix. Kept so, a
product costs nothing and no gcd is ever taken. Only a sum is expanded, and then divided by the
known factors. The values at one fixed point say which divisions to try; each is then done exactly.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from functools import cached_property, reduce
from itertools import combinations
from math import prod
from typing import cast

from flint import fmpq, fmpq_mpoly, fmpq_mpoly_ctx, fmpz, fmpz_mpoly, fmpz_mpoly_ctx
from flint.utils.flint_exceptions import DomainError

from exactop.errors import UndecidedError
from exactop.fields.bounded_products import bounded_product

_LONGEST_TO_FACTOR = 600


@dataclass(eq=False)
class Factor:
    """A primitive polynomial with a positive leading term. A long one may be reducible."""

    polynomial: fmpz_mpoly
    sample: fmpz
    conjugate: FactoredFraction | None = None


class FactoredFraction:
    """content · Π factor^exponent."""

    def __init__(self, table: FactorTable, content: fmpq, exponents: Mapping[Factor, int]) -> None:
        self.table = table
        self.content = content
        self.exponents = exponents if content else {}

    def __add__(self, other: FactoredFraction) -> FactoredFraction:
        return self.table.sum([self, other])

    def __neg__(self) -> FactoredFraction:
        return FactoredFraction(self.table, -self.content, self.exponents)

    def __sub__(self, other: FactoredFraction) -> FactoredFraction:
        return self + -other

    def __mul__(self, other: FactoredFraction) -> FactoredFraction:
        exponents = dict(self.exponents)
        for factor, exponent in other.exponents.items():
            if total := exponents.pop(factor, 0) + exponent:
                exponents[factor] = total
        return FactoredFraction(self.table, self.content * other.content, exponents)

    def __pow__(self, power: int) -> FactoredFraction:
        exponents = {factor: exponent * power for factor, exponent in self.exponents.items()}
        return FactoredFraction(self.table, self.content**power, exponents if power else {})

    def __truediv__(self, other: FactoredFraction) -> FactoredFraction:
        return self * other**-1

    def __eq__(self, other: object) -> bool:
        return (
            isinstance(other, FactoredFraction)
            and self.sample == other.sample
            and not (self - other).content
        )

    def __hash__(self) -> int:
        return hash(self.sample)

    @cached_property
    def sample(self) -> fmpq:
        powers = (fmpq(factor.sample) ** exponent for factor, exponent in self.exponents.items())
        return prod(powers, start=self.content)

    @property
    def numerator(self) -> fmpq_mpoly:
        """Expanded, over a monic `denominator`."""
        return self._expanded(1) * self.content / self._expanded(-1).leading_coefficient()

    @property
    def denominator(self) -> fmpq_mpoly:
        below = self._expanded(-1)
        return below / below.leading_coefficient()

    def _expanded(self, side: int) -> fmpq_mpoly:
        powers = {f: e * side for f, e in self.exponents.items() if e * side > 0}
        return fmpq_mpoly(self.table.expanded(powers), self.table.rational_ring)


class FactorTable:
    """The factors of one computation, and the sums that it has already expanded."""

    def __init__(self, rational_ring: fmpq_mpoly_ctx, point: list[fmpz]) -> None:
        self.rational_ring = rational_ring
        self.ring = fmpz_mpoly_ctx.get(rational_ring.names(), "lex")
        self.point = point
        self._factors: list[Factor] = []
        self._sums: dict[object, FactoredFraction] = {}
        for generator in self.ring.gens():
            self.factored(generator)

    def constant(self, value: fmpq) -> FactoredFraction:
        return FactoredFraction(self, value, {})

    def factored(self, polynomial: fmpz_mpoly, sample: fmpz | None = None) -> FactoredFraction:
        """The polynomial as known factors times new ones."""
        if polynomial.is_zero():
            return self.constant(fmpq(0))
        content, rest = polynomial.primitive()
        if rest.leading_coefficient() < 0:
            content, rest = -content, -rest
        sample = rest(*self.point) if sample is None else sample // content
        if not sample:
            raise UndecidedError("A factor vanishes at the point that guides the divisions.")
        exponents: dict[Factor, int] = {}
        suspects = [f for f in self._factors if not sample % f.sample]
        for factor in sorted(suspects, key=lambda f: -len(f.polynomial)):
            while not sample % factor.sample and (part := _quotient(rest, factor.polynomial)):
                rest, sample = part, sample // factor.sample
                exponents[factor] = exponents.get(factor, 0) + 1
        for factor, exponent in self._new_factors(rest, sample):
            self._factors.append(factor)
            exponents[factor] = exponent
        return FactoredFraction(self, fmpq(content), exponents)

    def _new_factors(self, rest: fmpz_mpoly, sample: fmpz) -> list[tuple[Factor, int]]:
        """Minors of real moments split, and their parts must be known for anything to cancel."""
        if len(rest) > _LONGEST_TO_FACTOR:
            return [(Factor(rest, sample), 1)]
        unit, parts = rest.factor()
        assert unit == 1
        return [(Factor(part, part(*self.point)), int(exponent)) for part, exponent in parts]

    def expanded(self, exponents: Mapping[Factor, int]) -> fmpz_mpoly:
        parts = [factor.polynomial for factor, e in exponents.items() for _ in range(e)]
        # It is written for fmpq_mpoly, and uses only what fmpz_mpoly has too.
        times = cast("Callable[[fmpz_mpoly, fmpz_mpoly], fmpz_mpoly]", bounded_product)
        return reduce(times, sorted(parts, key=len), self.ring.constant(1))

    def conjugate(
        self, value: FactoredFraction, conjugation: Callable[[fmpz_mpoly], fmpz_mpoly]
    ) -> FactoredFraction:
        result = self.constant(value.content)
        for factor, exponent in value.exponents.items():
            if factor.conjugate is None:
                factor.conjugate = self.factored(conjugation(factor.polynomial))
            result *= factor.conjugate**exponent
        return result

    def sum(self, addends: Iterable[FactoredFraction]) -> FactoredFraction:
        """Unlike denominators are added two at a time, so that each cancels as soon as it can."""
        alike: dict[frozenset[tuple[Factor, int]], list[FactoredFraction]] = {}
        for term in addends:
            below = frozenset((factor, e) for factor, e in term.exponents.items() if e < 0)
            alike.setdefault(below, []).append(term)
        parts = [self._at_once(terms) for terms in alike.values()]
        while len(parts) > 2:
            i, j = min(
                combinations(range(len(parts)), 2), key=lambda k: _cost(*(parts[x] for x in k))
            )
            parts[i] = self._at_once([parts[i], parts.pop(j)])
        return self._at_once(parts)

    def _at_once(self, addends: list[FactoredFraction]) -> FactoredFraction:
        terms = [term for term in addends if term.content]
        if len(terms) < 2:
            return terms[0] if terms else self.constant(fmpq(0))
        factors = {factor for term in terms for factor in term.exponents}
        least = {f: e for f in factors if (e := min(term.exponents.get(f, 0) for term in terms))}
        common = FactoredFraction(self, reduce(fmpq.gcd, (term.content for term in terms)), least)
        inverse = common**-1
        like: dict[frozenset[tuple[Factor, int]], fmpz] = {}
        for term in terms:
            rest = term * inverse
            key = frozenset(rest.exponents.items())
            like[key] = like.get(key, fmpz(0)) + rest.content.p
        return common * self._polynomial_sum({key: c for key, c in like.items() if c})

    def _polynomial_sum(self, terms: dict[frozenset[tuple[Factor, int]], fmpz]) -> FactoredFraction:
        if len(terms) == 1:
            ((powers, coefficient),) = terms.items()
            return FactoredFraction(self, fmpq(coefficient), dict(powers))
        if (opposite := frozenset((powers, -c) for powers, c in terms.items())) in self._sums:
            return -self._sums[opposite]
        key = frozenset(terms.items())
        if key not in self._sums:
            total, sample = self.ring.constant(0), fmpz(0)
            for powers, coefficient in terms.items():
                total += self.expanded(dict(powers)) * coefficient
                sample += prod((factor.sample**e for factor, e in powers), start=coefficient)
            self._sums[key] = self.factored(total, sample)
        return self._sums[key]


def _cost(first: FactoredFraction, second: FactoredFraction) -> int:
    """The pairs of terms that are multiplied to add the two."""
    ratio = (first / second).exponents if first.content and second.content else {}
    return sum(
        prod(len(factor.polynomial) ** (e * side) for factor, e in ratio.items() if e * side > 0)
        for side in (1, -1)
    )


def _quotient(dividend: fmpz_mpoly, divisor: fmpz_mpoly) -> fmpz_mpoly | None:
    try:
        return dividend / divisor
    except DomainError:
        return None
