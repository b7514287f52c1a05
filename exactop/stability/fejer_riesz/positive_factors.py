"""Split a positive trigonometric polynomial into positive factors, to be factored one by one."""

from __future__ import annotations

from collections.abc import Mapping
from functools import reduce

from flint import fmpq, fmpq_mpoly_ctx

from exactop.polynomials.laurent import Exponents, Polynomial
from exactop.scalars.scalar import Scalar
from exactop.stability import schur_cohn as schur
from exactop.stability.slices import Grid, along_a_line


def positive_parts(f: Polynomial) -> list[Polynomial]:
    """Positive factors with constant term 1, whose product is a constant multiple of f > 0."""
    grid = Grid.centred(f)
    rationals = {key: x for key, c in grid.terms() if (x := c.as_rational()) is not None}
    if len(rationals) == sum(map(len, grid.rows)):
        factors = _over_the_rationals(rationals)
    else:
        in_w, rest = _content(grid)
        in_z, rest = _content(rest.swapped())
        factors = [in_w, in_z.swapped(), Polynomial.from_terms(dict(rest.swapped().terms()))]
    return [_centred(factor) for factor in factors if factor.degree != (0, 0)]


def line_of(f: Polynomial) -> list[Exponents] | None:
    """If f is a function of one monomial z^a w^b with a, b ≥ 0, its powers within the degree of f.

    The Fejér–Riesz theorem in one variable then gives f a stable factor, with only those terms.
    """
    if (line := along_a_line(f)) is None:
        return None
    (a, b), degree = line
    return [(k * a, k * b) for k in range(degree + 1)] if b >= 0 else None


def _over_the_rationals(coefficients: Mapping[Exponents, fmpq]) -> list[Polynomial]:
    """Each irreducible factor, times its reverse if that is another."""
    ring = fmpq_mpoly_ctx.get(("z", "w"), "lex")
    whole = ring.from_dict({tuple(key): c for key, c in coefficients.items()})
    pending = [factor for factor, count in whole.factor()[1] for _ in range(count)]
    factors = []
    while pending:
        factor = pending.pop()
        n, m = factor.degrees()
        reverse = ring.from_dict({(n - i, m - j): c for (i, j), c in factor.terms()})
        if factor not in (reverse, -reverse):
            pending.remove(reverse if reverse in pending else -reverse)
            factor *= reverse
        terms = {(int(i), int(j)): Scalar.rational(c) for (i, j), c in factor.terms()}
        factors.append(Polynomial.from_terms(terms))
    return factors


def _content(grid: Grid) -> tuple[Polynomial, Grid]:
    """The factor in w alone, and what is left."""
    divisor = schur.trimmed(reduce(schur.gcd, grid.rows[1:], list(grid.rows[0])))
    rest = Grid(tuple(tuple(schur.divide(row, divisor)[0]) for row in grid.rows))
    return Polynomial.from_terms({(0, j): c for j, c in enumerate(divisor)}), rest


def _centred(factor: Polynomial) -> Polynomial:
    """A factor that is its own reverse and has no zero on the torus, made positive there."""
    n, m = (degree // 2 for degree in factor.degree)
    return factor.shifted(-n, -m) * factor.coefficient(n, m)[0, 0].inverse()
