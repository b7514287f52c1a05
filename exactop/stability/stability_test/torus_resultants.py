"""The zeros of a polynomial on the torus, as the meeting points of two real plane curves.

Put z = (1 + it)/(1 - it) and w = (1 + is)/(1 - is) and clear the denominators. The real and the
imaginary part are then polynomials in t and s over a real number field Q(a). The lines z = -1 and
w = -1 go to infinity, and callers look at them apart.
"""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import count, islice

from flint import acb, acb_poly, arb, fmpq, fmpq_mpoly, fmpq_mpoly_ctx, fmpq_poly

from exactop.fields.working_precision import rising_precisions, working_precision
from exactop.regions.interpolation import interpolated_at
from exactop.regions.root_isolation import IsolatedRoots
from exactop.runtime.progress import track
from exactop.scalars.primitive_element import primitive_element
from exactop.scalars.scalar import Scalar
from exactop.stability.slices import Grid

_S, _T, _A, _I = range(4)


def _ring() -> fmpq_mpoly_ctx:
    return fmpq_mpoly_ctx.get(("s", "t", "a", "i"), "lex")


@dataclass(frozen=True)
class PlaneCurves:
    """first = second = 0. The number a is `generator`, a root of the irreducible `minimal`."""

    first: fmpq_mpoly
    second: fmpq_mpoly
    generator: Scalar
    minimal: fmpq_mpoly

    @staticmethod
    def of(grid: Grid) -> PlaneCurves:
        s, t, _, i = _ring().gens()
        n, m = grid.degree
        parts = [part for _, c in grid.terms() for part in (c.real, c.imag)]
        generator, minimal, coordinates = primitive_element(parts)
        values = map(_in_a, coordinates)
        in_s = [(1 + i * s) ** l * (1 - i * s) ** (m - l) % (i * i + 1) for l in range(m + 1)]
        total = _ring().constant(0)
        for k in range(n + 1):
            row = sum((next(values) + i * next(values)) * term for term in in_s)
            total += row * ((1 + i * t) ** k * (1 - i * t) ** (n - k) % (i * i + 1))
        imaginary, real = divmod(total % (i * i + 1), i)
        return PlaneCurves(real, imaginary, generator, _in_a(minimal))

    def with_vertical_tangents(self) -> PlaneCurves:
        """The first curve and its derivative in s."""
        return replace(self, second=self.first.derivative("s"))

    def critical_values(self) -> IsolatedRoots:
        """Finitely many real t, among them all at which the curves meet.

        After `with_vertical_tangents` they may share a component. The values then include all at
        which the number of points of the first curve can change.
        """
        return IsolatedRoots.of(_univariate(self._norm(self._resultant), _T))

    def common_root_at(self, t: Scalar) -> Scalar | None:
        """A real s at which both vanish, for a critical t."""
        if not self._may_vanish(self._resultant, t):
            return None
        return self._at(t).common_root(self._eliminant)

    @cached_property
    def _eliminant(self) -> fmpq_mpoly:
        """A rational polynomial in s that vanishes wherever the curves meet. It may be 0."""
        return self._norm(_resultant(self.first, self.second, _T, self.minimal))

    @cached_property
    def _resultant(self) -> fmpq_mpoly:
        resultant = _resultant(self.first, self.second, _S, self.minimal)
        if not resultant.is_zero():
            return resultant
        whole = self._norm(self.first)
        simple = whole / whole.gcd(whole.derivative("s"))
        return _resultant(simple, simple.derivative("s"), _S, self.minimal)

    def _at(self, t: Scalar) -> PlaneCurves:
        """The two polynomials in s that are left at this t."""
        s, _, _, i = _ring().gens()
        generator, minimal, (old, new) = primitive_element([self.generator, t])
        first, second = (
            curve.compose(s, _in_a(new), _in_a(old), i) % _in_a(minimal)
            for curve in (self.first, self.second)
        )
        return PlaneCurves(first, second, generator, _in_a(minimal))

    # What follows is for polynomials in s alone, not both zero.

    def roots_of_norms(self) -> IsolatedRoots:
        """Finitely many real s, among them all common roots."""
        curves = (curve for curve in (self.first, self.second) if not curve.is_zero())
        first, *rest = (_univariate(self._norm(curve), _S) for curve in curves)
        return IsolatedRoots.of(first.gcd(rest[0]) if rest else first)

    def common_root(self, eliminant: fmpq_mpoly | None = None) -> Scalar | None:
        """A real s at which both vanish. An `eliminant` other than 0 saves taking norms.

        A root of odd order shows as a change of sign, and one of even order is a root of odd order
        of the greatest common divisor with the derivative.
        """
        divisor = self._gcd(self.first, self.second)
        if divisor.degrees()[_S] == 0 or self._surely_has_no_real_root(divisor):
            return None
        roots = IsolatedRoots.of(_univariate(eliminant, _S)) if eliminant else self.roots_of_norms()
        while divisor.degrees()[_S] > 0:
            signs = [self._is_positive(divisor, s) for s in roots.sample_points]
            if len(set(signs)) > 1:
                return roots[signs.index(not signs[0]) - 1]
            divisor = self._gcd(divisor, divisor.derivative("s"))
        return None

    def _norm(self, polynomial: fmpq_mpoly) -> fmpq_mpoly:
        """A multiple with rational coefficients."""
        return polynomial.resultant(self.minimal, "a") if polynomial.degrees()[_A] else polynomial

    def _gcd(self, first: fmpq_mpoly, second: fmpq_mpoly) -> fmpq_mpoly:
        """The lowest subresultant that keeps its degree when a is given its value."""
        if first.degrees()[_S] < second.degrees()[_S]:
            first, second = second, first
        chain = [first] if second.is_zero() else [second, *_subresultants(first, second)]
        kept = (part for part in reversed(chain) if not (_leading(part) % self.minimal).is_zero())
        return next(kept) % self.minimal

    def _enclosed(self, polynomial: fmpq_mpoly, variable: int, bits: int) -> acb_poly:
        a = self.generator.enclose(bits)
        coefficients = [acb(0)] * (int(polynomial.degrees()[variable]) + 1)
        for exponents, coefficient in polynomial.terms():
            coefficients[exponents[variable]] += acb(arb(coefficient)) * a ** exponents[_A]
        return acb_poly(coefficients)

    def _may_vanish(self, polynomial: fmpq_mpoly, t: Scalar) -> bool:
        bits = _ample_bits(polynomial)
        with working_precision(bits):
            return self._enclosed(polynomial, _T, bits)(t.enclose(bits)).contains(acb(0))

    def _surely_has_no_real_root(self, polynomial: fmpq_mpoly) -> bool:
        bits = _ample_bits(polynomial)
        with working_precision(bits):
            try:
                roots = self._enclosed(polynomial, _S, bits).roots(tol=2**-64, maxprec=bits)
            except ValueError:
                return False
        return len(roots) == polynomial.degrees()[_S] and all(abs(s.imag) > 0 for s in roots)

    def _is_positive(self, polynomial: fmpq_mpoly, s: fmpq) -> bool:
        """At a point where it is known not to vanish."""
        value = polynomial.subs({"s": s})
        for bits in rising_precisions():
            with working_precision(bits):
                ball = self._enclosed(value, _S, bits)(acb(0)).real
            if not ball.contains(0):
                break
        return ball > 0


def _resultant(
    first: fmpq_mpoly, second: fmpq_mpoly, variable: int, minimal: fmpq_mpoly
) -> fmpq_mpoly:
    """The resultant in s or in t, interpolated from its values at integers in the other."""
    if first.is_zero() or second.is_zero():
        return _ring().constant(0)
    other = _S + _T - variable
    m, n = (int(curve.degrees()[variable]) for curve in (first, second))
    degree = int(m * second.degrees()[other] + n * first.degrees()[other])
    # Real coefficients make each curve even or odd in (s, t), and the resultant even or odd too.
    parities = [{sum(key[:_A]) % 2 for key in curve.monoms()} for curve in (first, second)]
    is_symmetric = all(len(parity) == 1 for parity in parities)
    odd = int(n * min(parities[0]) + m * min(parities[1]) + m * n) % 2 if is_symmetric else 0
    step = 2 if is_symmetric else 1

    def samples() -> Iterator[tuple[int, fmpq_mpoly]]:
        for x in count(1) if is_symmetric else (k // 2 * (-1) ** k for k in count(1)):
            f, g = (curve.subs({other: x}) for curve in (first, second))
            if (f.degrees()[variable], g.degrees()[variable]) == (m, n):
                yield x**step, f.resultant(g, variable) % minimal / x**odd

    needed = degree // step + 1
    nodes, values = zip(*track(islice(samples(), needed), "resultant", needed), strict=True)
    terms = {}
    for power in range(minimal.degrees()[_A]):
        part = interpolated_at(nodes, [value[0, 0, power, 0] for value in values])
        for k, c in enumerate(part.coeffs()):
            exponents = [0, 0, power, 0]
            exponents[other] = step * k + odd
            terms[tuple(exponents)] = c
    return _ring().from_dict(terms)


def _subresultants(first: fmpq_mpoly, second: fmpq_mpoly) -> Iterator[fmpq_mpoly]:
    """Those in s that have their full degree, up to sign, from the highest down."""
    drop = first.degrees()[_S] - second.degrees()[_S]
    principal = _leading(second) ** drop
    previous, current = second, _pseudo_remainder(first, second)
    while not current.is_zero():
        drop = previous.degrees()[_S] - current.degrees()[_S]
        regular = _leading(current) ** (drop - 1) * current / principal ** (drop - 1)
        yield regular
        following = _pseudo_remainder(previous, current) / (principal**drop * _leading(previous))
        previous, current, principal = regular, following, _leading(regular)


def _pseudo_remainder(dividend: fmpq_mpoly, divisor: fmpq_mpoly) -> fmpq_mpoly:
    drop = dividend.degrees()[_S] - divisor.degrees()[_S]
    return _leading(divisor) ** (drop + 1) * dividend % divisor


def _leading(polynomial: fmpq_mpoly) -> fmpq_mpoly:
    """The coefficient of the highest power of s."""
    return polynomial // _ring().gen(_S) ** polynomial.degrees()[_S]


def _in_a(polynomial: fmpq_poly) -> fmpq_mpoly:
    return _ring().from_dict({(0, 0, k, 0): c for k, c in enumerate(polynomial.coeffs())})


def _univariate(polynomial: fmpq_mpoly, variable: int) -> fmpq_poly:
    terms = {exponents[variable]: c for exponents, c in polynomial.terms()}
    return fmpq_poly([terms.get(k, 0) for k in range(polynomial.degrees()[variable] + 1)])


def _ample_bits(polynomial: fmpq_mpoly) -> int:
    return 256 + 2 * max(c.height_bits() for c in polynomial.coeffs())
