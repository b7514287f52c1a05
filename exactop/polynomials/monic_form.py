"""An orthonormal polynomial in symbols, written as a monic one over the root of its norm."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass

from flint import fmpq

from exactop.expressions.tidying import (
    as_power,
    factors_of,
    negated,
    signed_sum,
    split_fraction,
    split_sign,
)
from exactop.expressions.tree import Call, Expression, Sum, add, has_symbols, multiply, power, walk
from exactop.linalg.matrix import Matrix
from exactop.polynomials.laurent import Polynomial
from exactop.polynomials.product import Exponents
from exactop.polynomials.writing import monomial_expression
from exactop.results import Displayable
from exactop.scalars.scalar import ONE, Scalar

_HALF = fmpq(1, 2)


@dataclass(frozen=True, repr=False, eq=False)
class OverItsNorm(Displayable):
    """An entry of Φ or its reverse, whose first coefficient is 1/√norm. With none, as it stands."""

    entry: Polynomial
    norm: Scalar | None

    def expression(self) -> Expression:
        row = self.entry.stacked
        coefficients = Matrix(row.shape, row.core, None, row.right).entries()
        terms = {key: c for key, c in zip(self.entry.support, coefficients, strict=True) if c.terms}
        lead = next(iter(terms.values()))
        monic, scale = {key: c / lead for key, c in terms.items()}, row.left[0] * lead
        if self.norm is None or not any(root.radicand.symbols for root in scale.roots):
            return multiply(scale.expression(), monic_expression(monic))
        return over_root(monic_expression(monic), self.norm.expression())


def monic_expression(terms: Mapping[Exponents, Scalar]) -> Expression:
    parts = _separated(terms) or [terms]
    return multiply(*(gathered({key: c.expression() for key, c in p.items()}) for p in parts))


def with_exact_scale(entry: Polynomial) -> Polynomial:
    """To be read again. √(f²g) would read back as |f|√g, with the sign of f forgotten."""
    match entry._forms:
        case (OverItsNorm(plain, _),):
            return plain._written_as([OverItsNorm(plain, None)])
    return entry


def reverse_of(entry: Polynomial, degree: Exponents) -> Polynomial:
    """The reverse, over the same norm. That of (z - a)(w - b) is written (1 - az)(1 - bw)."""
    reverse = entry.reversed(degree)
    match entry._forms:
        case (OverItsNorm(_, norm),):
            return reverse._written_as([OverItsNorm(reverse, norm)])
    return reverse


def over_root(monic: Expression, norm: Expression) -> Expression:
    """monic/√norm, or √(1/norm)·monic where that spares a fraction within a fraction."""
    base, exponent = as_power(norm)
    if exponent > 1:
        is_signed = exponent % 2 == 0 and getattr(base, "function", None) != "Abs"
        return multiply(
            monic, power(Call("Abs", (base,)) if is_signed else base, -exponent * _HALF)
        )
    negative, size = split_sign(norm)
    above, below = split_fraction(size)
    if not any(map(has_symbols, below)):
        return multiply(monic, power(norm, -_HALF))
    turned = [power(base, -exponent) for base, exponent in map(as_power, above)]
    inverse = multiply(*below, *turned)
    return multiply(power(negated(inverse) if negative else inverse, _HALF), monic)


def _separated(terms: Mapping[Exponents, Scalar]) -> list[Mapping[Exponents, Scalar]] | None:
    """Factors z^i w^j, p(z) and q(w), if the polynomial is such a product."""
    (n, m), (low_n, low_m) = next(iter(terms)), map(min, zip(*terms, strict=True))
    in_z = {i: c for (i, j), c in terms.items() if j == m}
    in_w = {j: c for (i, j), c in terms.items() if i == n}
    if terms.keys() != {(i, j) for i in in_z for j in in_w} or terms[n, m].as_rational() != 1:
        return None
    if any((c - in_z[i] * in_w[j]).terms for (i, j), c in terms.items()):
        return None
    return [
        {(low_n, low_m): ONE},
        {(i - low_n, 0): c for i, c in in_z.items()},
        {(0, j - low_m): c for j, c in in_w.items()},
    ]


def gathered(coefficients: Mapping[Exponents, Expression]) -> Expression:
    """The sum in the order given, with a long coefficient written once for all its monomials."""
    groups: dict[object, tuple[Expression, list[Expression]]] = {}
    for exponents, coefficient in coefficients.items():
        negative, size = split_sign(coefficient)
        is_long = has_symbols(size) and any(isinstance(node, Sum) for node in walk(size))
        first, monomials = groups.setdefault(size if is_long else exponents, (coefficient, []))
        monomial = monomial_expression(exponents)
        monomials.append(monomial if negative == split_sign(first)[0] else negated(monomial))
    return add(*(multiply(*factors_of(c), signed_sum(terms)) for c, terms in groups.values()))
