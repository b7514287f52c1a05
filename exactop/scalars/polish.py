"""The shortest of several ways to write one polynomial.

The candidates are its factors, its terms with a·ā as |a|² and x + x̄ as 2 Re x, the polynomial
collected in a symbol or by degree, and a completed square. Their parts are polished in turn.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import Any

from flint import fmpq, fmpq_mpoly

from exactop.expressions.tidying import modulus_squared, signed_sum, terms_of
from exactop.expressions.tree import (
    IMAGINARY_UNIT,
    Call,
    Expression,
    Number,
    Sum,
    Symbol,
    add,
    multiply,
    power,
    walk,
)
from exactop.fields.rational_functions import primitive
from exactop.scalars.flint_polynomial import ExponentVector, FlintPolynomial

# A polynomial this short is collected in every symbol, and a longer one in the newest only.
_TERMS_SEARCHED = 8
_TERMS_COLLECTED = 200
MINUS = Number(fmpq(-1))
_WEIGHTS: dict[object, float] = {Symbol: 1, Number: 0.3, Sum: 0.55, "re": 1, "im": 1}
_WEIGHTS |= {"Abs": 0.1, "conjugate": 0.1}


def cost(expression: Expression) -> float:
    """About the length on the page, in symbols."""
    nodes = (node for node in walk(expression) if node != MINUS)
    return sum(_WEIGHTS.get(getattr(node, "function", type(node)), 0) for node in nodes)


def _has_fractions(polynomial: fmpq_mpoly) -> bool:
    return any(c.q != 1 for c in polynomial.coeffs())


class Polisher:
    """`roots` writes the roots of `flat`. `age` lists the symbols' names from the oldest."""

    def __init__(
        self, flat: FlintPolynomial[Any], roots: Sequence[Expression], age: Sequence[str]
    ) -> None:
        self.flat = flat
        generators = flat.field.generators
        letters = (Call("conjugate", (s,)) if barred else s for s, barred in generators)
        self.leaves: list[Expression] = [*letters, *roots, IMAGINARY_UNIT]
        rank = {name: k for k, name in enumerate(age)}
        self.symbols = sorted(
            (k for k, (_, barred) in enumerate(generators) if not barred),
            key=lambda k: rank.get(generators[k][0].name, len(rank)),
        )
        numeric = [k for k, root in enumerate(flat.roots) if not root.radicand.symbols]
        self.numbers = [*(flat.first_root + k for k in numeric), flat.unit]
        self._best: dict[str, Expression] = {}

    def polished(self, polynomial: fmpq_mpoly) -> Expression:
        """With the sign as it is, for a polynomial that is a whole formula or a whole factor."""
        key = str(polynomial)
        if key not in self._best:
            self._best[key] = min(self._candidates(polynomial), key=cost)
        return self._best[key]

    def _signed(self, polynomial: fmpq_mpoly) -> Expression:
        """As a factor of a term, with its sign outside, so that 1 - |a|² is never |a|² - 1."""
        if primitive(polynomial)[0] > 0:
            return self.polished(polynomial)
        return multiply(MINUS, self.polished(-polynomial))

    def _candidates(self, polynomial: fmpq_mpoly) -> Iterator[Expression]:
        degrees = polynomial.degrees()
        present = [k for k in self.symbols if degrees[k] > 0 or degrees[self.flat.mirror[k]] > 0]
        if len(polynomial) > 1 and present:
            content, factors = polynomial.factor()
            if len(factors) > 1 or factors[0][1] > 1:
                yield self._product(content, factors)
        yield self.termwise(polynomial)
        if 2 < len(polynomial) <= _TERMS_COLLECTED:
            for k in reversed(present):
                yield from self._squared(polynomial, k)
                if k == present[-1] or len(polynomial) <= _TERMS_SEARCHED:
                    yield from self._collected(polynomial, k)
            yield from self._by_degree(polynomial)

    def _product(self, content: fmpq, factors: list[tuple[fmpq_mpoly, int]]) -> Expression:
        monomial = self.flat.ring.constant(content)
        pending = []
        for factor, exponent in factors:
            scale, rest = primitive(factor)
            monomial *= (factor if len(factor) == 1 else scale) ** exponent
            if len(factor) > 1:
                pending.append((rest, int(exponent)))
        pending.sort(key=lambda item: [item[0].degrees()[k] for k in reversed(self.symbols)])
        written = []
        while pending:
            factor, exponent = pending.pop(0)
            mirror = self.flat.conjugate(factor)
            if signs := [s for s in (1, -1) if (s * mirror, exponent) in pending]:
                pending.remove((signs[0] * mirror, exponent))
                monomial *= signs[0] ** exponent
                written.append(modulus_squared(self.polished(factor), exponent))
                continue
            # (1 - q)(1 + q) stays 1 - q².
            partners = [f for f, e in pending if e == exponent and len(f) == len(f * factor) == 2]
            if partners and not any(factor.degrees()[self.flat.first_root :]):
                pending.remove((partners[0], exponent))
                written.append(power(self.termwise(factor * partners[0]), exponent))
            else:
                written.append(power(self.polished(factor), exponent))
        return multiply(self.termwise(monomial), *written)

    def termwise(self, polynomial: fmpq_mpoly) -> Expression:
        """By rising degree, with the numbers of each monomial gathered."""
        others = [k for k in range(len(self.leaves)) if k not in self.numbers]
        groups = self._groups(polynomial, others)
        terms = []
        for exponents, factor, paired in self._paired(groups):
            number = add(*(self._monomial(e, c) for e, c in reversed(list(factor.terms()))))
            terms.append(self._term(number, exponents, paired))
        return signed_sum(terms)

    def _collected(self, polynomial: fmpq_mpoly, k: int) -> Iterator[Expression]:
        groups = self._groups(polynomial, [k, self.flat.mirror[k]])
        if 1 < len(groups) < len(polynomial):
            terms = [
                self._term(self._signed(c) if any(e) else self.polished(c), e, paired)
                for e, c, paired in self._paired(groups)
            ]
            # A real polynomial starts with its plainest term, and any other with its newest.
            is_real = polynomial == self.flat.conjugate(polynomial)
            is_monic = groups[max(groups)].is_constant() and k == self.symbols[0]
            has_constant = not any(polynomial.monoms()[-1][: self.flat.first_root])
            yield signed_sum(terms if is_real and (has_constant or not is_monic) else terms[::-1])

    def _by_degree(self, polynomial: fmpq_mpoly) -> Iterator[Expression]:
        """Each homogeneous part by itself, if one of them holds a power: 1 + s + t - (s + t)²."""
        if any(polynomial.degrees()[self.flat.first_root :]):
            return
        groups: dict[int, dict[ExponentVector, fmpq]] = {}
        for exponents, c in polynomial.terms():
            groups.setdefault(sum(exponents), {})[exponents] = c
        parts = [self.flat.ring.from_dict(groups[degree]) for degree in sorted(groups)]
        factors = (factor for part in parts for factor in part.factor_squarefree()[1])
        if len(parts) > 1 and any(len(base) > 1 and e > 1 for base, e in factors):
            yield signed_sum([t for part in parts for t in terms_of(self.polished(part))])

    def _squared(self, polynomial: fmpq_mpoly, k: int) -> Iterator[Expression]:
        """A|v|² + Bv + conj(Bv) + C as h|gv + e|² + rest, where that brings no fraction."""
        flat, bar = self.flat, self.flat.mirror[k]
        degrees = polynomial.degrees()
        if degrees[k] + (degrees[bar] if bar != k else 0) != 2 or degrees[k] != degrees[bar]:
            return
        slope = polynomial.derivative(k)
        a, b = slope.derivative(bar), slope.subs({bar: 0})
        if bar == k:
            a, b = a / 2, b / 2
        if not (a and b) or polynomial != flat.conjugate(polynomial) or degrees[flat.unit] > 0:
            return
        common = a.gcd(b)
        scale, inside = primitive(
            flat.conjugate(a / common) * flat.ring.gen(k) + flat.conjugate(b / common)
        )
        h, remainder = divmod(common * scale**2, flat.conjugate(a / common))
        rest = polynomial - h * inside * flat.conjugate(inside)
        if remainder or rest.degrees()[k] > 0 or max(rest.degrees()[flat.first_root :]) > 1:
            return
        if _has_fractions(rest) and not _has_fractions(polynomial):
            return
        written = self.polished(inside)
        square = power(written, 2) if inside == flat.conjugate(inside) else modulus_squared(written)
        yield signed_sum([self.polished(rest), multiply(self._signed(h), square)])

    def _groups(
        self, polynomial: fmpq_mpoly, chosen: list[int]
    ) -> dict[ExponentVector, fmpq_mpoly]:
        """The coefficient of each monomial in the chosen variables."""
        groups: dict[ExponentVector, dict[ExponentVector, fmpq]] = {}
        for exponents, c in polynomial.terms():
            own = tuple(int(e) * (k in chosen) for k, e in enumerate(exponents))
            rest = tuple(int(e) * (k not in chosen) for k, e in enumerate(exponents))
            groups.setdefault(own, {})[rest] = c
        return {own: self.flat.ring.from_dict(terms) for own, terms in groups.items()}

    def _paired(
        self, groups: dict[ExponentVector, fmpq_mpoly]
    ) -> Iterator[tuple[ExponentVector, fmpq_mpoly, bool]]:
        """The groups by rising degree. Of two conjugate ones only one is given, marked True."""
        mirror, newest = self.flat.mirror, self.symbols[::-1]

        def order(exponents: ExponentVector) -> tuple[object, ...]:
            degrees = [exponents[k] + exponents[mirror[k]] for k in newest]
            return sum(exponents[: self.flat.first_root]), degrees, [-exponents[k] for k in newest]

        spent = set()
        for exponents in sorted(groups, key=order):
            if exponents not in spent:
                image = tuple(exponents[k] for k in mirror)
                factor = groups[exponents]
                paired = image != exponents and groups.get(image) == self.flat.conjugate(factor)
                spent |= {image} if paired else set()
                yield exponents, factor, paired

    def _term(self, factor: Expression, exponents: ExponentVector, paired: bool) -> Expression:
        monomial = self._monomial(exponents, fmpq(1))
        if not paired:
            return multiply(factor, monomial)
        parts = list(getattr(whole := multiply(factor, monomial), "factors", [whole]))
        numbers = [part for part in parts if isinstance(part, Number)]
        inside = multiply(*(part for part in parts if part not in (*numbers, IMAGINARY_UNIT)))
        if IMAGINARY_UNIT in parts:
            return multiply(Number(fmpq(-2)), *numbers, Call("im", (inside,)))
        return multiply(Number(fmpq(2)), *numbers, Call("re", (inside,)))

    def _monomial(self, exponents: Sequence[int], coefficient: fmpq) -> Expression:
        left = [int(e) for e in exponents]
        moduli: dict[int, list[Expression]] = {}
        for k in self.symbols:
            bar = self.flat.mirror[k]
            if bar != k and (both := min(left[k], left[bar])):
                moduli.setdefault(both, []).append(self.leaves[k])
                left[k], left[bar] = left[k] - both, left[bar] - both
        radicand = fmpq(1)
        for k, root in enumerate(self.flat.roots, self.flat.first_root):
            if left[k] and (rational := root.radicand.as_rational()):
                radicand, left[k] = radicand * rational ** left[k], 0
        order = [*self.numbers, *range(self.flat.first_root, self.flat.unit)]
        order += [place for k in self.symbols for place in (k, self.flat.mirror[k])]
        return multiply(
            Number(coefficient),
            power(Number(radicand), fmpq(1, 2)),
            *(modulus_squared(multiply(*leaves), e) for e, leaves in moduli.items()),
            *(power(self.leaves[k], left[k]) for k in dict.fromkeys(order)),
        )
