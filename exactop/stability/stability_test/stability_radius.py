"""The margin of stability: the largest r for which p has no zero with |z| < r and |w| < r.

p(ρz, ρw) is stable exactly when ρ < r. So verdicts at two rational ρ enclose r.
"""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from itertools import count
from math import isfinite, pi

from flint import arb, fmpq

from exactop.expressions.tree import INFINITY, Expression
from exactop.fields.fallback import bits_for
from exactop.fields.working_precision import working_precision
from exactop.polynomials.laurent import Polynomial, nonzero_terms
from exactop.regions.simple_fractions import ends, simplest_between
from exactop.results import Displayable, Known
from exactop.runtime.progress import track
from exactop.scalars.rounding import enclosure
from exactop.scalars.scalar import ONE, ZERO, Scalar
from exactop.scalars.transcendental import ball
from exactop.stability import schur_cohn as schur
from exactop.stability.coefficient_checks import is_algebraic
from exactop.stability.slices import along_a_line

_DIRECTIONS_PER_DEGREE = 32
_ZOOMS = 10


@dataclass(frozen=True, repr=False)
class StabilityMargin(Displayable):
    """The largest r for which p has no zero with |z| < r and |w| < r. p is stable if r > 1.

    Attributes
    ----------
    low, high
        Exact numbers with low ≤ r ≤ high. They are equal if r is known exactly. Both are None if p
        has no zero at all, so that r is infinite.
    digits
        The significant digits to which they agree.

    Examples
    --------
    >>> import exactop as xo
    >>> margin = xo.stable("3 - z - w", margin=True).margin
    >>> margin.low, margin.high, float(margin)
    (3/2, 3/2, 1.5)
    """

    low: Scalar | None
    high: Scalar | None
    digits: int

    @property
    def known(self) -> Known:
        """`exact`, or `certified` for an enclosure."""
        return Known.EXACT if self.low == self.high else Known.CERTIFIED

    def __float__(self) -> float:
        if self.low is None or self.high is None:
            return float("inf")
        return complex((self.low + self.high) / 2).real

    def expression(self) -> Expression:
        """r, or its centre and radius."""
        if self.low is None or self.high is None:
            return INFINITY
        if self.low == self.high:
            return self.low.expression()
        with working_precision(bits := 2 * bits_for(self.digits)):
            both = self.low.enclose(bits).real.union(self.high.enclose(bits).real)
        return enclosure(ball(both), self.digits)

    def rounded(self, digits: int) -> Expression:
        """An exact r as a decimal. An enclosure stays as it is."""
        is_exact = self.low is not None and self.low == self.high
        return self.low.rounded(digits) if self.low and is_exact else self.expression()


def stability_margin(
    p: Polynomial, digits: int, is_stable: Callable[[Polynomial], bool]
) -> StabilityMargin:
    """Of one polynomial of numbers. `is_stable` gives the verdicts that prove it."""
    terms = nonzero_terms(p)
    if (0, 0) not in terms:
        return StabilityMargin(ZERO, ZERO, digits)
    if len(terms) == 1:
        return StabilityMargin(None, None, digits)
    tolerance = fmpq(1, 10 ** (digits + 2))
    low, high = _bracket(lambda r: is_stable(_dilated(p, Scalar.rational(r))), _guess(p), tolerance)
    if is_algebraic(p):
        for power in (1, 2):
            simple = simplest_between(low**power, high**power)
            # Any interval holds a fraction of twice as many digits as this.
            if simple.p * simple.q * tolerance * 100 < 1:
                r = Scalar.rational(simple) if power == 1 else Scalar.rational(simple).sqrt()
                if _is_surely_outer(q := _dilated(p, r)) and not is_stable(q):
                    return StabilityMargin(r, r, digits)
    return StabilityMargin(Scalar.rational(low), Scalar.rational(high), digits)


def _dilated(p: Polynomial, r: Scalar) -> Polynomial:
    return Polynomial.from_terms({key: c * r ** sum(key) for key, c in nonzero_terms(p).items()})


def _bracket(is_below: Callable[[fmpq], bool], guess: fmpq, tolerance: fmpq) -> tuple[fmpq, fmpq]:
    """low < r ≤ high, within the relative tolerance. A bad guess costs only time."""
    low: fmpq | None = None
    high: fmpq | None = None
    step = max(tolerance / 3, fmpq(1, 10**14))
    for tried in track(count(), "radii tested"):
        if low is None:
            top = high or guess
            radius = simplest_between(top / (1 + step), top / (1 + step / 2))
        elif high is None:
            bottom = max(low, guess)
            radius = simplest_between(bottom * (1 + step / 2), bottom * (1 + step))
        elif high - low <= tolerance * low:
            return low, high
        elif high > 4 * low:
            radius = low * 2 ** ((high / low).floor().bit_length() // 2)
        else:
            # Off the centre, which may be r itself: balls give no verdict there.
            radius = simplest_between((5 * low + 4 * high) / 9, (6 * low + 5 * high) / 11)
        if tried and (low is None or high is None):
            step *= max(step, fmpq(16))
        low, high = (radius, high) if is_below(radius) else (low, radius)
    raise AssertionError


def _guess(p: Polynomial) -> fmpq:
    """In floats. The nearest zero has |z| = |w|, so it is the least root of some p(x, x·e^{iφ})."""
    import numpy as np

    with working_precision(64):
        balls = {key: c.enclose(64) for key, c in nonzero_terms(p).items()}
        origin = balls.pop((0, 0))
        # In this unit no coefficient passes the constant term, so that none overflows.
        unit = 1 / max(abs(c / origin).upper().root(sum(key)).mid() for key, c in balls.items())
        if not unit.is_finite():
            return fmpq(1)
        table = np.zeros((max(map(sum, balls)) + 1, p.degree[1] + 1), complex)
        table[0, 0] = 1
        for (i, j), c in balls.items():
            table[i + j, j] = complex(c / origin * unit ** (i + j))

    def largest_inverse_root(angle: float) -> float:
        return float(abs(np.roots(table @ np.exp(1j * angle * np.arange(len(table[0]))))).max())

    centre, reach, best = 0.0, pi, 0.0
    for zoom in range(_ZOOMS if all(p.degree) else 1):
        steps = 8 if zoom else _DIRECTIONS_PER_DEGREE * min(p.degree) // 2
        angles = centre + reach * np.arange(-steps, steps + 1) / max(steps, 1)
        best, centre = max((largest_inverse_root(angle), angle) for angle in angles)
        reach /= max(steps, 1)
    return ends((unit / arb(best if best and isfinite(best) else 1)).mid())[0]


def _is_surely_outer(p: Polynomial) -> bool:
    """True only if p has no zero in the open bidisk. In one monomial it tells every such p."""
    terms = nonzero_terms(p)
    if line := along_a_line(p):
        (a, b), degree = line
        return schur.is_outer([terms.get((k * a, k * b), ZERO) for k in range(degree + 1)])
    origin = terms.pop((0, 0))
    moduli = [(c / origin).abs2().real for c in terms.values()]
    # The triangle inequality. Balls first spare most sums their many square roots.
    if sum((x.enclose(64).real.sqrt() for x in moduli), arb(0)) > 1:
        return False
    total = sum((x.sqrt() for x in moduli), ZERO)
    return total.field.exact and (ONE - total).sign() >= 0
