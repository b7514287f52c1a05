"""Inner products of monomials after projection, from whatever is given.

cov(p, q | S) is ⟨p - Pp, q - Pq⟩, where P projects on the span of the monomials S. Each moment,
parameter and û is one such value up to a scale, and one rule leads from any to any other:

    cov(p, q | S + r) = cov(p, q | S) - cov(p, r | S) cov(r, q | S) / cov(r, r | S).

Shifting all monomials changes nothing, and inverting them all conjugates.
"""

from __future__ import annotations

from collections.abc import Collection, Iterator
from functools import cache
from itertools import accumulate
from math import inf
from typing import NamedTuple

from exactop.closed_forms.algebra import Algebra
from exactop.closed_forms.evaluation import AlgebraicEvaluator
from exactop.closed_forms.products import ONE, ZERO, Atom, AtomProduct
from exactop.errors import NotPositiveError
from exactop.expressions.tree import Relation, Symbol, indexed_name
from exactop.fields.bounded_products import too_large
from exactop.moments.given import MOMENT, PARAMETER, Given
from exactop.moments.table import Index, Moments
from exactop.regions.assumptions import spelled
from exactop.runtime import limits

LatticePoint = tuple[int, int]
Span = frozenset[LatticePoint]
ORIGIN = (0, 0)

_SMALL_SPAN = 3
_TERMS_A_COVARIANCE = 40


class NeverPositiveError(NotPositiveError):
    """No values of the symbols make `level` positive definite."""

    level: Index


def never_positive(given: Given, level: Index) -> NeverPositiveError:
    sentence = "The functional is not positive definite at level ({},{})".format(*level)
    if assumed := ", ".join(map(spelled, given.domain.assumed)):
        sentence += f", for any values of the symbols with {assumed}"
    elif given.symbols:
        sentence += ", whatever the values of the symbols"
    failure = NeverPositiveError(f"{sentence}.")
    failure.level = level
    return failure


class Residual(NamedTuple):
    """A monomial less its projection on a span."""

    point: LatticePoint
    span: Span

    def shifted(self, i: int, j: int) -> Residual:
        (x, y), span = self
        return Residual((x + i, y + j), frozenset((a + i, b + j) for a, b in span))

    def reversed(self, n: int, m: int) -> Residual:
        (x, y), span = self
        return Residual((n - x, m - y), frozenset((n - a, m - b) for a, b in span))


def box(n: int, m: int) -> Span:
    return frozenset((i, j) for i in range(n + 1) for j in range(m + 1))


def ends(index: Index) -> tuple[LatticePoint, LatticePoint]:
    """The two corners p, q of a box whose inner product is c[index]."""
    i, j = index
    return ((-i, 0), (0, j)) if i < 0 else (ORIGIN, index)


@cache
def _corner_residuals(n: int, m: int) -> tuple[Residual, Residual]:
    """The polynomials whose inner product, once they are normalised, is u[n,m]."""
    first, last = (box(n - 1, m), box(n, m - 1)) if n <= m else (box(n, m - 1), box(n - 1, m))
    return Residual(ORIGIN, first - {ORIGIN}), Residual(ORIGIN, last - {ORIGIN}).reversed(n, m)


@cache
def _home(letter: str, index: Index) -> Span:
    """The span at which this entry gives the covariance, with the first corner at the origin."""
    (p, q), (i, j) = ends(index), index
    if letter == MOMENT or index == ORIGIN:
        span: Span = frozenset()
    elif i < 0:
        span = box(-i - 1, j - 1)
    elif letter == PARAMETER and i and j:
        span = _corner_residuals(i, j)[1].span
    else:
        span = box(i, j) - {p, q}
    return Residual(p, span).shifted(-p[0], 0).span


class _Key(NamedTuple):
    """cov(1, z^i w^j | span). `bare` leaves out the term with the entry at (i, j) itself."""

    step: Index
    span: Span
    bare: bool


class Covariances:
    """Ask only for spans whose Gram matrix is positive definite by the conditions met so far."""

    def __init__(self, given: Given) -> None:
        self.given = given
        self.algebra = Algebra()
        self._known: dict[_Key, AtomProduct] = {}
        self._assumed: set[AtomProduct] = set()
        self._numbers = {
            key: value
            for key, (letter, value) in given.entries.items()
            if letter == MOMENT and not value.symbols
        }
        self._moments = Moments(given.level, self._numbers)
        self._entries: dict[Index, AtomProduct] = {}
        self.algebra.signs.assumed = given.domain.assumed
        for each in given.domain.assumed:
            if each.operator in ("<", ">"):
                self.algebra.signs.assume(self.margin(each))

    def margin(self, assumption: Relation) -> AtomProduct:
        """The larger side of an inequality less the smaller one."""
        read = AlgebraicEvaluator(self.algebra, self.algebra.symbol)
        difference = self.algebra.sum([read(assumption.left), -read(assumption.right)])
        return difference if ">" in assumption.operator else -difference

    def entry(self, index: Index) -> AtomProduct:
        """The given value. It is read late, so that its roots meet the signs known by then."""
        if index not in self._entries:
            value = self.given.entries[index].value
            read = AlgebraicEvaluator(self.algebra, self.algebra.symbol)
            self._entries[index] = read(value.expression()) if value.symbols else AtomProduct(value)
        return self._entries[index]

    def is_conjugated(self, index: Index) -> bool:
        """On the axes a parameter is the conjugate of a correlation."""
        return self.given.entries[index].letter == PARAMETER and 0 in index

    def scale(self, index: Index) -> AtomProduct:
        """The factor with which the entry stands in every covariance of its two corners."""
        letter, (i, j) = self.given.entries[index].letter, index
        if letter == MOMENT or index == ORIGIN or (i < 0 and index != (-1, 1)):
            return ONE
        if letter == PARAMETER and i and j:
            corners = [Residual(p, box(0, 0)) for p in ends(index)]
            return self.norms(*(corners if i < 0 else _corner_residuals(i, j)))
        return self.pivot(ORIGIN, _home(letter, index))

    def norms(self, first: Residual, second: Residual) -> AtomProduct:
        return self.algebra.sqrt(self.pivot(*first) * self.pivot(*second))

    def pivot(self, p: LatticePoint, span: Span) -> AtomProduct:
        """A variance that the conditions so far make positive."""
        variance = self.covariance(p, p, span)
        if variance.is_zero:
            # Then no values meet the conditions so far.
            raise never_positive(self.given, self.given.level)
        if variance not in self._assumed:
            self._assumed.add(variance)
            self.algebra.signs.assume(variance)
        return variance

    def covariance(
        self, p: LatticePoint, q: LatticePoint, span: Span, bare: bool = False
    ) -> AtomProduct:
        key, conjugated = self._key(p, q, span, bare)
        if key not in self._known:
            if len(self._known) * _TERMS_A_COVARIANCE > limits.current().terms:
                raise too_large(
                    "The derivation would have too many terms in all", len(self.given.symbols)
                )
            self._known[key] = self._computed(key)
        return self._known[key].conjugate() if conjugated else self._known[key]

    def moment_names(self, indices: Collection[Index]) -> dict[Atom, Symbol]:
        """c[-1,1] is a part of most formulas in the parameters, and reads best under its name."""
        index, name = (-1, 1), Symbol(indexed_name(MOMENT, -1, 1))
        taken = name.name in {symbol.name for symbol in self.given.symbols}
        if index not in indices or self.given.entries[index].letter == MOMENT or taken:
            return {}
        moment = self.covariance(*ends(index), frozenset())
        if moment.constant != 1 or list(moment.powers.values()) != [1]:
            return {}
        (atom,) = moment.powers
        is_sum_with_roots = atom.size > 1 and atom.polynomial is not None and atom.polynomial.roots
        return {atom: name} if is_sum_with_roots and not atom.square else {}

    def record(self, p: LatticePoint, q: LatticePoint, span: Span, value: AtomProduct) -> None:
        """Keep a form of a covariance that was found in a better way."""
        key, conjugated = self._key(p, q, span, False)
        self._known[key] = value.conjugate() if conjugated else value

    def inner(self, first: Residual, second: Residual) -> AtomProduct:
        (p, own), (q, other) = first, second
        if own <= other:
            return ZERO if p in other else self.covariance(p, q, other)
        if other <= own or len(other - own) < len(own - other):
            return self.inner(second, first).conjugate()
        r = max(own - other, key=lambda r: (_distance(r, p, p), r))
        rest = own - {r}
        return self.algebra.sum(
            [self.inner(Residual(p, rest), second), -self._through(p, Residual(r, rest), second)]
        )

    def _through(self, p: LatticePoint, middle: Residual, last: Residual) -> AtomProduct:
        """The inner product of `last` with the projection of p on `middle`."""
        onward = self.inner(middle, last)
        if onward.is_zero:
            return ZERO
        return self.covariance(p, *middle) * onward / self.pivot(*middle)

    def _key(self, p: LatticePoint, q: LatticePoint, span: Span, bare: bool) -> tuple[_Key, bool]:
        conjugated = (q[1], q[0]) < (p[1], p[0])
        (x, y), q = (q, p) if conjugated else (p, q)
        i, j = step = q[0] - x, q[1] - y
        home = _home(self.given.entries[step].letter, step)
        shifted = [(a - x, b - y) for a, b in span]
        inverted = [(i - a, j - b) for a, b in shifted]
        gain = len(home.intersection(inverted)) - len(home.intersection(shifted)) if home else 0
        is_inverted = gain > 0 or (gain == 0 and sorted(inverted) < sorted(shifted))
        return _Key(step, frozenset(inverted if is_inverted else shifted), bare), conjugated

    def _computed(self, key: _Key) -> AtomProduct:
        """Take one step towards the span at which the entry is given."""
        q, span, bare = key
        home = _home(self.given.entries[q].letter, q)
        if span == home:
            return self._at_home(q, bare)
        if not home and self._has_numbers_only(span, q):
            coupling = self._moments.gram(sorted(span), [ORIGIN, q])
            projected = coupling[:, :1].H @ self._moments.gram(sorted(span)).solve(coupling[:, 1:])
            return self.algebra.sum(
                [self._at_home(q, bare), -AtomProduct(projected[0, 0].narrowed())]
            )
        r = self._next_monomial(key, span - home or home - span)
        without = span - {r}
        change = self._through(ORIGIN, Residual(r, without), Residual(q, without))
        nearer = self.covariance(ORIGIN, q, span ^ {r}, bare)
        return self.algebra.sum([nearer, -change if r in span else change])

    def _has_numbers_only(self, span: Span, q: LatticePoint) -> bool:
        """Then one linear system is quicker than the recursion."""
        known = self._moments
        return all((a - i, b - j) in known for a, b in span for i, j in (ORIGIN, q, *span))

    def _next_monomial(self, key: _Key, choices: Span) -> LatticePoint:
        """The outermost monomial gives the shortest forms. In a large span, reuse counts more."""
        q, span, _ = key
        if len(span) <= _SMALL_SPAN:

            def effort(r: LatticePoint) -> tuple[int, int, LatticePoint]:
                distance = _distance(r, ORIGIN, q)
                return (-distance if r in span else distance), sum(self._missing(key, r)), r

            return min(choices, key=effort)
        outermost_first = sorted(
            choices, key=lambda r: (-sum(abs(r[0] - a) + abs(r[1] - b) for a, b in span), r)
        )
        best, fewest = outermost_first[0], inf
        for r in outermost_first:
            if all(count < fewest for count in accumulate(self._missing(key, r), initial=0)):
                best, fewest = r, sum(self._missing(key, r))
        return best

    def _missing(self, key: _Key, r: LatticePoint) -> Iterator[bool]:
        """For each covariance that a step through r needs, whether it is still to be computed."""
        q, span, bare = key
        yield self._key(ORIGIN, q, span ^ {r}, bare)[0] not in self._known
        for a, b in ((ORIGIN, r), (r, q), (r, r)):
            yield self._key(a, b, span - {r}, False)[0] not in self._known

    def _at_home(self, index: Index, bare: bool) -> AtomProduct:
        terms = []
        if not bare:
            entry = self.entry(index)
            if not entry.is_zero:
                terms.append(entry.conjugate() if self.is_conjugated(index) else entry)
                terms[0] *= self.scale(index)
        if self.given.entries[index].letter == PARAMETER and min(index) > 1:
            first, last = _corner_residuals(*index)
            span = first.span & last.span
            for r in sorted(first.span - span):
                terms.append(self._through(ORIGIN, Residual(r, span), last))
                span |= {r}
        return self.algebra.sum(terms)


def _distance(r: LatticePoint, p: LatticePoint, q: LatticePoint) -> int:
    return (2 * r[0] - p[0] - q[0]) ** 2 + (2 * r[1] - p[1] - q[1]) ** 2
