"""The region of the symbols in which p is stable: this file chooses the method."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from contextlib import suppress
from itertools import product
from math import comb, prod

from flint import fmpq, fmpq_mpoly

from exactop.errors import TooLargeError, UndecidedError
from exactop.polynomials.laurent import Polynomial
from exactop.regions.boundaries import as_quotient, in_one_variable, zeros_and_poles
from exactop.regions.domain import Domain
from exactop.regions.half_line import Alternatives, HalfLinePolynomial
from exactop.regions.implication import Inequality
from exactop.regions.plane import plane_conditions
from exactop.regions.real_points import RationalPoint, RealPoint, ScalarPoint
from exactop.regions.region import Region, region_on_line, region_where
from exactop.scalars.scalar import ONE, ZERO, Scalar
from exactop.stability.slices import compressed
from exactop.stability.stable_regions.conditions import (
    slice_conditions,
    stability_conditions,
    trinomial_conditions,
)
from exactop.stability.stable_regions.real_parameters import RealParameters
from exactop.stability.stable_regions.torus_condition import torus_polynomials, transposed

# Bounds on the work, all known before it is done.
_MOST_RESULTANT_TERMS = 30_000
_MOST_RESULTANT_DEGREE = 36
_MOST_DEGREE_ON_A_LINE = 500
_MOST_DEGREE_IN_A_PLANE = 40
_MOST_ALTERNATIVES = 16


def stable_region(p: Polynomial, domain: Domain) -> Region:
    """For a scalar p with exact coefficients. UndecidedError says why it is out of reach.

    >>> from exactop.polynomials.reading import polynomial
    >>> p = polynomial("1 + z/2 + w/2 + k*z*w + z^2/4 + w^2/4", real=True)
    >>> stable_region(p, Domain.of(p.stacked.entries(), ())).intervals
    [(-1/4, 1/2)]
    """
    if (conditions := trinomial_conditions(p) or stability_conditions(p)) is not None:
        return _short(conditions, domain)
    return _TorusCriterion(compressed(p)[0]).region(domain)


def necessary_region(p: Polynomial, domain: Domain) -> Region:
    """Where a few slices of p are stable, as they are if p is."""
    conditions: list[Scalar] = []
    for held in (ZERO, ONE, -ONE):
        with suppress(UndecidedError, TooLargeError):
            conditions += slice_conditions(p, held)
    return _short(conditions, domain)


def _short(conditions: Sequence[Scalar], domain: Domain) -> Region:
    distinct = {each.expression(): each.narrowed() for each in conditions}
    return region_where(list(distinct.values()), domain, most=2 * len(distinct))


class _TorusCriterion:
    """p is stable when the `closed` and `slices` are > 0, and the `torus` polynomials have no zero.

    The first are for the factors of p that have closed conditions. The `slices` only choose among
    the components of the rest, and so add nothing to the boundary.
    """

    def __init__(self, p: Polynomial) -> None:
        self._parameters = parameters = RealParameters(p)
        self._closed: list[fmpq_mpoly] = []
        self._slices: list[fmpq_mpoly] = []
        self._torus: list[HalfLinePolynomial] = []
        for whole, factor in parameters.factors():
            if (conditions := stability_conditions(factor)) is not None:
                self._closed += map(parameters.polynomial, conditions)
                continue
            self._torus += self._torus_polynomials(whole)
            for held in (ZERO, ONE, -ONE):
                self._slices += map(parameters.polynomial, slice_conditions(factor, held))

    def _torus_polynomials(self, p: fmpq_mpoly) -> list[HalfLinePolynomial]:
        """From the variable whose elimination leaves the simpler discriminants."""
        ring = self._parameters.ring
        n, m = map(int, p.degrees()[-3:-1])
        if n * m > _MOST_RESULTANT_DEGREE:
            raise UndecidedError(f"The degree ({n},{m}) is too high for a region.")
        degree = int(max(sum(exponents[:-3]) for exponents in p.monoms()))
        found = [
            torus_polynomials(q, ring)
            for q, order in ((p, m), (transposed(p), n))
            if n * m * comb(2 * order * degree + ring.nvars(), ring.nvars())
            <= _MOST_RESULTANT_TERMS
        ]
        if not found:
            raise UndecidedError(f"There are too many symbols for a region at degree ({n},{m}).")
        return min(found, key=lambda torus: sum(each.discriminant_degree for each in torus))

    def holds(self, point: RealPoint) -> bool:
        if any(point.sign(each) <= 0 for each in (*self._closed, *self._slices)):
            return False
        return all(each.has_no_zero(point) for each in self._torus)

    def region(self, domain: Domain) -> Region:
        if any(each.is_zero() for each in self._nonzero):
            return _short([ZERO], domain)
        symbols, meanings = list(domain.symbols.values()), self._parameters.meanings
        try:
            if self._torus and len(symbols) == 1 and symbols[0].real:
                return self._on_line(domain)
            if self._torus and len(meanings) == 2:
                return self._in_plane(domain)
            raise UndecidedError("At this degree, a region is found in one or two real symbols.")
        except UndecidedError:
            if (alternatives := self._alternatives()) is None:
                raise
        return self._shortened(alternatives, domain)

    @property
    def _nonzero(self) -> list[fmpq_mpoly]:
        """p is not stable where one of them vanishes."""
        return [*self._closed, *(end for each in self._torus for end in each.ends)]

    def _discriminants(self, most_degree: int) -> list[fmpq_mpoly]:
        if any(each.discriminant_degree > most_degree for each in self._torus):
            raise UndecidedError("The boundary of the region would have too high a degree.")
        return [each.discriminant for each in self._torus]

    def _on_line(self, domain: Domain) -> Region:
        (name,), meanings = domain.symbols, self._parameters.meanings
        most = _MOST_DEGREE_ON_A_LINE // 2 ** (len(meanings) - 1)
        ends = [self._parameters.meaning(each) for each in self._nonzero]
        tangents = [self._parameters.meaning(each) for each in self._discriminants(most)]
        if any(each.is_zero() for each in tangents):
            raise UndecidedError("The irrational coefficients give the resultant a double factor.")
        outside = [in_one_variable(x.numerator) for x in map(as_quotient, ends) if x]
        boundary = [x for each in (*ends, *tangents) for x in zeros_and_poles(each)]
        boundary += [x for each in meanings for x in zeros_and_poles(each)] * (len(meanings) > 1)

        def holds(value: Scalar) -> bool:
            point = [each.substitute({name: value}) if each.symbols else each for each in meanings]
            rational: list[fmpq] = [x for each in point if (x := each.as_rational()) is not None]
            is_rational = len(rational) == len(point)
            return self.holds(RationalPoint(rational) if is_rational else ScalarPoint(point))

        return region_on_line(domain, holds, outside=outside, boundary=boundary)

    def _in_plane(self, domain: Domain) -> Region:
        walls = [*self._nonzero, *self._discriminants(_MOST_DEGREE_IN_A_PLANE)]
        separators = [*self._slices, *(x for each in self._torus for x in each.separators())]
        assumed = list(self._assumed(domain))
        alternatives = plane_conditions(
            self.holds,
            walls,
            [*separators, *self._parameters.ring.gens()],
            assumed,
            [*self._closed, *self._slices],
        )
        if len(assumed) < len(domain.margins) or not all(x.real for x in domain.symbols.values()):
            return self._shortened(alternatives, domain)
        return Region(tuple(tuple(map(self._parameters.meaning, part)) for part in alternatives))

    def _assumed(self, domain: Domain) -> Iterator[Inequality]:
        relations = [">="] * len(domain.provided) + [each.operator for each in domain.assumed]
        if len(relations) == len(domain.margins):
            for margin, relation in zip(domain.margins, relations, strict=True):
                form = self._parameters.of_own(margin) if margin.imag.is_zero() else None
                if form is not None:
                    yield Inequality(form, relation)

    def _alternatives(self) -> Alternatives | None:
        """Exact conditions in any number of symbols, if the factors have a low enough degree."""
        choices = [x for each in self._torus if (x := each.alternatives()) is not None]
        if len(choices) < len(self._torus) or prod(map(len, choices)) > _MOST_ALTERNATIVES:
            return None
        chosen = [{str(x): x for part in parts for x in part} for parts in product(*choices)]
        least = {frozenset(x): x for x in chosen if not any(y.keys() < x.keys() for y in chosen)}
        return [[*self._closed, *self._slices, *x.values()] for x in least.values()]

    def _shortened(self, alternatives: Alternatives, domain: Domain) -> Region:
        parts = [list(map(self._parameters.meaning, part)) for part in alternatives]
        regions = [_short(part, domain) for part in parts or [[ZERO]]]
        kept = [region for region in regions if not region.is_empty] or regions[:1]
        return kept[0] if len(kept) == 1 else Region.union(kept)
