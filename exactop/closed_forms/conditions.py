"""The conditions that each level adds, given those below it.

With the corners 1, Z = z^n, W = w^m and A = z^n w^m, level (n,m) needs three things in turn: that
the box without A and one of Z, W has a positive Gram matrix, so that the level can be reached at
all; that c[-n,m] lies in a disc, which is ‖𝒦‖ < 1; and that c[n,m] does, which is |û| < 1.
"""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass

from exactop.closed_forms.covariances import (
    ORIGIN,
    Covariances,
    LatticePoint,
    NeverPositiveError,
    Residual,
    Span,
    box,
    ends,
    never_positive,
)
from exactop.closed_forms.flint_polynomials import is_plain, length
from exactop.closed_forms.forms import Forms, is_fraction, pulled_out
from exactop.closed_forms.products import ONE, AtomProduct
from exactop.expressions.symbols import fresh_name
from exactop.expressions.tree import indexed_name
from exactop.moments.given import UHAT
from exactop.moments.table import Index

# Past this, 1 - |û|² reads better than its expansion.
_TERMS_OF_AN_OPEN_CONDITION = 4


@dataclass(frozen=True)
class Bound:
    """The entry at `key` is `value`, and must lie in an open disc.

    `condition` says the same by being positive. It is None if that is known to hold.
    """

    key: Index
    value: AtomProduct
    centre: AtomProduct
    radius: AtomProduct
    condition: AtomProduct | None


@dataclass(frozen=True)
class LevelConditions:
    """`correlation` holds the terms of û."""

    level: Index
    reach: tuple[AtomProduct, ...] = ()
    bounds: tuple[Bound, ...] = ()
    correlation: tuple[AtomProduct, ...] = ()

    @property
    def conditions(self) -> list[AtomProduct]:
        return [*self.reach, *(bound.condition for bound in self.bounds if bound.condition)]


def step_at(covariances: Covariances, level: Index, open_corners: bool = False) -> LevelConditions:
    """Call it level by level. With `open_corners`, only what makes the level reachable."""
    try:
        return _step(covariances, level, open_corners)
    except NeverPositiveError:
        raise never_positive(covariances.given, level) from None


def _step(covariances: Covariances, level: Index, open_corners: bool) -> LevelConditions:
    stepper = _Stepper(covariances, level)
    if level == ORIGIN:
        return LevelConditions(level, stepper.required(covariances.entry(ORIGIN)))
    n, m = level
    reach = tuple(stepper.reach()) if n and m else ()
    if open_corners:
        return LevelConditions(level, reach)
    bounds = (stepper.cross_bound(),) if n and m else ()
    last, correlation = stepper.last_bound()
    return LevelConditions(level, reach, (*bounds, last), correlation)


def quadratic_at(covariances: Covariances, level: Index) -> tuple[AtomProduct, AtomProduct]:
    """g and 1 - g, where e₁ᵀH³e₁ = g|û|² + 1 - g.

    By (5.13), g(1 - |û|²) is the variance of 1 given this level, over that given level (n,m-1).
    """
    n, m = level
    below = box(n, m - 1) - {ORIGIN}
    before = covariances.pivot(ORIGIN, below)
    share = covariances.pivot(ORIGIN, box(n, m) - {ORIGIN, level}) / before
    if n > 1:
        return share, covariances.algebra.sum([ONE, -share])
    # Only w^m lies between the two spans, so 1 - g is one square.
    square = covariances.covariance(ORIGIN, (0, m), below).abs2()
    return share, square / (covariances.pivot((0, m), below) * before)


class _Stepper:
    def __init__(self, covariances: Covariances, level: Index) -> None:
        self.covariances = covariances
        self.algebra = covariances.algebra
        self.level = level

    def required(self, value: AtomProduct) -> tuple[AtomProduct, ...]:
        """What is new in the demand that a value is positive. From here on it is taken to hold."""
        signs = self.algebra.signs
        essential, sign = signs.essential(value), signs.sign(value)
        if sign == 0 or signs.is_nonnegative(-value):
            raise never_positive(self.covariances.given, self.level)
        condition = () if sign else (self._cleared(essential),)
        signs.assume(value)
        return condition

    def _cleared(self, condition: AtomProduct) -> AtomProduct:
        """A polynomial may be written as the quotient it came from. Drop a positive divisor."""
        if list(condition.powers.values()) != [1]:
            return condition
        (atom,) = condition.powers
        polynomial = atom.polynomial
        if not atom.terms or polynomial is None or is_plain(polynomial):
            return condition
        outside, inner = pulled_out(atom.terms)
        if not is_fraction(outside) or self.algebra.signs.sign(outside) != 1:
            return condition
        if Forms(self.algebra, age=()).polished(atom):
            return condition
        return AtomProduct(condition.constant) * self.algebra.unexpanded(inner)

    def reach(self) -> Iterator[AtomProduct]:
        n, m = self.level
        if n <= m:
            span, far = box(n, m - 1), (0, m)
            edge = [(i, m) for i in range(n - 1, 0, -1)]
        else:
            span, far = box(n - 1, m), (n, 0)
            edge = [(n, j) for j in range(m - 1, 0, -1)]
        for point in edge:
            yield from self._variance(point, span)
            span |= {point}
        if n + m > 2:
            yield from self._variance(far, span - {(n, 0), (0, m)})

    def _variance(self, point: LatticePoint, span: Span) -> tuple[AtomProduct, ...]:
        return self.required(self.covariances.covariance(point, point, span))

    def cross_bound(self) -> Bound:
        n, m = self.level
        index, covariances = (-n, m), self.covariances
        p, q = ends(index)
        span = box(n, m) - {p, q, self.level}
        first, second = covariances.pivot(p, span), covariances.pivot(q, span)
        offset = covariances.covariance(p, q, span, bare=True)
        scale = covariances.scale(index)
        covariance = self.algebra.sum([scale * covariances.entry(index), offset])
        covariances.record(p, q, span, covariance)
        determinant = self.algebra.sum([first * second, -covariance.abs2()])
        covariances.record(p, p, span | {q}, determinant / second)
        covariances.record(q, q, span | {p}, determinant / first)
        radius = covariances.norms(Residual(p, span), Residual(q, span))
        return self._bound(index, -offset / scale, radius / scale, determinant)

    def last_bound(self) -> tuple[Bound, tuple[AtomProduct, ...]]:
        """The disc of the entry at (n,m), and the two terms of û: with that entry, and without."""
        index, covariances = self.level, self.covariances
        span = box(*index) - {ORIGIN, index}
        variance, scale = covariances.pivot(ORIGIN, span), covariances.scale(index)
        offset = covariances.covariance(ORIGIN, index, span, bare=True)
        entry = covariances.entry(index)
        if covariances.is_conjugated(index):
            entry = entry.conjugate()
        terms = tuple(t / variance for t in (scale * entry, offset) if not t.is_zero)
        whole = self.algebra.sum(terms)
        if whole.powers.keys() <= {atom for term in terms for atom in term.powers}:
            # The sum brings no new factor, and the two terms would only hide that.
            terms = () if whole.is_zero else (whole,)
        correlation, gap = self._gap(terms, whole)
        covariances.record(ORIGIN, index, span, variance * correlation)
        covariances.record(ORIGIN, ORIGIN, span | {index}, variance * gap)
        return self._bound(index, -offset / scale, variance / scale, gap), terms

    def _gap(
        self, terms: tuple[AtomProduct, ...], correlation: AtomProduct
    ) -> tuple[AtomProduct, AtomProduct]:
        """û and 1 - |û|², by the name of û unless the expansion is short."""
        if 0 in self.level or _is_short(correlation):
            gap = self.algebra.sum([ONE, -correlation.abs2()])
            if 0 in self.level or _is_short(self.algebra.signs.essential(gap)):
                return correlation, gap
        name = indexed_name(UHAT, *self.level)
        if name in (taken := {symbol.name for symbol in self.covariances.given.symbols}):
            name = indexed_name(fresh_name("v y", taken), *self.level)
        named = self.algebra.unexpanded(terms, name)
        return named, self.algebra.sum([ONE, -named.abs2()])

    def _bound(
        self, index: Index, centre: AtomProduct, radius: AtomProduct, gap: AtomProduct
    ) -> Bound:
        condition = next(iter(self.required(gap)), None)
        return Bound(index, self.covariances.entry(index), centre, radius, condition)


def _is_short(value: AtomProduct) -> bool:
    return all(
        atom.polynomial is not None
        and (length(atom.polynomial) <= _TERMS_OF_AN_OPEN_CONDITION or is_plain(atom.polynomial))
        for atom in value.powers
    )
