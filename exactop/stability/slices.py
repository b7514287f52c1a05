"""A scalar polynomial in z and w as a dense table, to be cut into slices."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import cached_property
from itertools import product
from math import gcd

from flint import acb, fmpq, fmpq_mat

from exactop.polynomials.laurent import Exponents, Polynomial, nonzero_terms
from exactop.runtime.limits import check
from exactop.scalars.scalar import ZERO, Scalar
from exactop.stability.schur_cohn import value_at

# q(z^a w^b), as (a, b) and the coefficients of q.
InOneMonomial = tuple[Exponents, list[Scalar]]


@dataclass(frozen=True)
class Grid:
    """A view of a Polynomial, with no arithmetic: `rows[i][j]` multiplies z^i w^j.

    The searches take many slices. At degree (8,8), Horner's rule on this table gives one in a fifth
    of the CPU time of a substitution into the Polynomial.
    """

    rows: tuple[tuple[Scalar, ...], ...]

    @staticmethod
    def of(p: Polynomial) -> Grid:
        """The table of a polynomial without negative powers."""
        terms = nonzero_terms(p)
        n, m = p.degree
        check("order", (n + 1) * (m + 1), "The number of coefficients of the polynomial")
        return Grid(
            tuple(tuple(terms.get((i, j), ZERO) for j in range(m + 1)) for i in range(n + 1))
        )

    @staticmethod
    def centred(f: Polynomial) -> Grid:
        """The table of z^n w^m f, for a real trigonometric polynomial of degree (n, m)."""
        return Grid.of(f.shifted(f.degree))

    @property
    def degree(self) -> Exponents:
        return len(self.rows) - 1, len(self.rows[0]) - 1

    def terms(self) -> Iterator[tuple[Exponents, Scalar]]:
        n, m = self.degree
        return (((i, j), self.rows[i][j]) for i, j in product(range(n + 1), range(m + 1)))

    def swapped(self) -> Grid:
        return Grid(tuple(zip(*self.rows, strict=True)))

    def slice(self, z: Scalar) -> list[Scalar]:
        """The polynomial in w that is left at this z."""
        if self._parts is None or (point := z.as_gaussian()) is None:
            return [value_at(column, z) for column in self.swapped().rows]
        (x, y), re, im = point, [fmpq(1)], [fmpq(0)]
        for k in range(self.degree[0]):
            re, im = [*re, re[k] * x - im[k] * y], [*im, re[k] * y + im[k] * x]
        values = fmpq_mat([re + [-b for b in im], im + re]) * self._parts
        return [Scalar.gaussian(*pair) for pair in zip(*values.tolist(), strict=True)]

    @cached_property
    def _parts(self) -> fmpq_mat | None:
        """The real parts of the table above its imaginary parts, if all are rational."""
        pairs = [pair for _, c in self.terms() if (pair := c.as_gaussian())]
        height, width = len(self.rows), len(self.rows[0])
        if len(pairs) < height * width:
            return None
        return fmpq_mat(2 * height, width, [pair[part] for part in (0, 1) for pair in pairs])

    def columns(self, bits: int) -> list[list[acb]]:
        """Enclosures of the polynomials in z that multiply 1, w, w², …"""
        return [[c.enclose(bits) for c in column] for column in self.swapped().rows]


def regraded(p: Polynomial, change: Callable[[int, int], Exponents]) -> Polynomial:
    """A scalar polynomial with each term moved to other powers, one to one."""
    return Polynomial.from_terms({change(*key): c for key, c in nonzero_terms(p).items()})


def compressed(p: Polynomial) -> tuple[Polynomial, Exponents]:
    """q and the largest (a, b) with p(z, w) = q(z^a, w^b)."""
    a, b = (gcd(*(key[axis] for key in nonzero_terms(p))) or 1 for axis in (0, 1))
    return regraded(p, lambda i, j: (i // a, j // b)), (a, b)


def along_a_line(f: Polynomial) -> tuple[Exponents, int] | None:
    """(a, b) > (0, 0) and n, if a real f ≠ 0 is a function of z^a w^b alone, of degree n."""
    i, j = max(support := nonzero_terms(f))
    if any(k * j != l * i for k, l in support):
        return None
    if not (i or j):
        return (1, 0), 0
    n = gcd(i, j) // gcd(*(gcd(*key) for key in support))
    return (i // n, j // n), n


def as_lines(p: Polynomial) -> list[InOneMonomial] | None:
    """p as a polynomial in one monomial, or p·p(0,0) as a product of those in z and in w.

    p(0,0) must be other than 0.
    """
    terms = nonzero_terms(p)
    i, j = max(terms)
    if all(k * j == l * i for k, l in terms):
        n = gcd(i, j) or 1
        a, b = (i // n, j // n) if i or j else (1, 0)
        return [((a, b), [terms.get((k * a, k * b), ZERO) for k in range(n + 1)])]
    grid = Grid.of(p)
    in_z, in_w = [row[0] for row in grid.rows], list(grid.rows[0])
    if all(c * in_z[0] == in_z[k] * in_w[l] for (k, l), c in grid.terms()):
        return [((1, 0), in_z), ((0, 1), in_w)]
    return None
