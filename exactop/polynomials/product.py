"""The coefficients of a product of polynomials, by FLINT where they allow it."""

from __future__ import annotations

import operator
from collections.abc import Iterable, Sequence
from functools import reduce

from flint import fmpq, fmpq_mpoly_ctx

from exactop.linalg.matrix import Matrix
from exactop.linalg.scales import Separated
from exactop.runtime import limits
from exactop.scalars.scalar import Scalar

Exponents = tuple[int, int]
Support = tuple[Exponents, ...]
Terms = dict[Exponents, Scalar]


def collected(terms: Iterable[tuple[Exponents, Scalar]]) -> Terms:
    total: Terms = {}
    for exponents, c in terms:
        total[exponents] = total[exponents] + c if exponents in total else c
    return total


def scalar_product(factors: Sequence[Terms]) -> Terms:
    """The product of one or more polynomials with scalar coefficients."""
    is_long = sum(len(factor) > 1 for factor in factors) > 1
    return (_gaussian_product(factors) if is_long else None) or reduce(_schoolbook, factors)


def matrix_product(
    x: Separated, first: Support, y: Separated, second: Support
) -> tuple[Support, Matrix]:
    """All the coefficients of one above each other, times all those of the other side by side."""
    sums = [(a + c, b + d) for a, b in first for c, d in second]
    support = tuple(dict.fromkeys(sums))
    inner, length, width = len(x.right), len(second), len(y.right) * len(second)
    tall = [entry[s] for row in x.core for s in range(len(first)) for entry in row]
    wide = [value for row in y.core for entry in row for value in entry]
    pairs = (
        Matrix((len(x.left) * len(first), inner), tall, None, x.right)
        @ Matrix((inner, width), wide, y.left)
    ).core
    core: list[Scalar] = []
    for i in range(len(x.left)):
        for j in range(len(y.right)):
            starts = ((i * len(first) + s) * width + j * length for s in range(len(first)))
            values = (value for start in starts for value in pairs[start : start + length])
            core += collected(zip(sums, values, strict=True)).values()
    scales = [a * b for a in x.left for b in y.right]
    return support, Matrix((len(scales), len(support)), core, scales)


def check_size(factors: Sequence[Terms]) -> None:
    """Count the monomials of a product before it is expanded, with a bit for each."""
    if not all(factors) or sum(len(factor) > 1 for factor in factors) < 2:
        return
    spans = [[max(axis) - min(axis) for axis in zip(*factor, strict=True)] for factor in factors]
    height, width = (sum(axis) + 1 for axis in zip(*spans, strict=True))
    limits.check("degree", max(height, width) // 2, "The degree of the polynomial")
    present, bits = 1, 0
    for factor in factors:
        low_i, low_j = _corner(factor)
        shifts = (present << (i - low_i) * width + j - low_j for i, j in factor)
        present = reduce(operator.or_, shifts)
        if present.bit_count() > limits.current().order:
            finding = f"Expanded, the polynomial has {present.bit_count()} terms or more"
            raise limits.refusal("order", finding)
        parts = (part for c in factor.values() for part in c.as_gaussian() or ())
        bits += max((part.height_bits() for part in parts), default=0)
    limits.check("number_length", bits * 3 // 10, "The length of a coefficient of the polynomial")


def _schoolbook(left: Terms, right: Terms) -> Terms:
    return collected(
        ((i + k, j + l), a * b) for (i, j), a in left.items() for (k, l), b in right.items()
    )


def _gaussian_product(factors: Sequence[Terms]) -> Terms | None:
    # FLINT would drop a zero coefficient, which may be what gives a reverse its degree.
    if not all(factor and all(c.terms for c in factor.values()) for factor in factors):
        return None
    ring = fmpq_mpoly_ctx.get(("i", "z", "w"), "lex")
    converted = []
    for factor in factors:
        low_i, low_j = _corner(factor)
        parts: dict[tuple[int, ...], fmpq] = {}
        for (i, j), c in factor.items():
            if (pair := c.as_gaussian()) is None:
                return None
            parts |= {(k, i - low_i, j - low_j): part for k, part in enumerate(pair)}
        converted.append(ring.from_dict(parts))
    product = reduce(lambda left, right: left * right % (ring.gen(0) ** 2 + 1), converted)
    low_i, low_j = map(sum, zip(*map(_corner, factors), strict=True))
    return collected(
        ((int(i) + low_i, int(j) + low_j), Scalar.gaussian(0, c) if k else Scalar.rational(c))
        for (k, i, j), c in product.terms()
    )


def _corner(terms: Terms) -> Exponents:
    return min(i for i, _ in terms), min(j for _, j in terms)
