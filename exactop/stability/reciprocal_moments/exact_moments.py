"""The exact moments of 1/|p|² for a stable p.

The integrals over w fill a Toeplitz matrix whose inverse is the Schur–Cohn matrix Q(z) of p(z, ·).
So all that is irrational lies in the stable factor of g = det Q, a function of z alone. That factor
is one square root if g has degree 1. Otherwise `factor_positive` guesses it and proves it.
"""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from math import prod

from exactop.fields.fallback import unwatched
from exactop.moments.table import Index, Moments, indices_up_to
from exactop.polynomials.laurent import Exponents, Polynomial, nonzero_terms
from exactop.polynomials.reading import polynomial
from exactop.results import Known
from exactop.scalars.root_extraction import Roots
from exactop.scalars.scalar import ONE, ZERO, Scalar
from exactop.stability.coefficient_checks import symbols_of
from exactop.stability.fejer_riesz.factorisation import factor_positive
from exactop.stability.schur_cohn import Coefficients
from exactop.stability.slices import Grid, InOneMonomial, as_lines
from exactop.stability.stable_regions.conditions import stability_conditions
from exactop.stability.yule_walker import continued

# g has degree nm, and its factor lies in a field of degree 2^nm or more, unless p is special.
_LARGEST_DEGREE_TRIED = 16


def exact_moments(p: Polynomial, level: Index) -> Moments | None:
    """None if they are out of reach. With symbols they hold where `stability_conditions` do."""
    origin = p.coefficient(0, 0)[0, 0]
    with unwatched():
        if (found := _of_monic(p * origin.inverse(), level)) is None or found.fallback:
            return None
        scale = origin.abs2().inverse()
        return found.map(lambda c: (c * scale).narrowed())


def _of_monic(p: Polynomial, level: Index) -> Moments | None:
    if (lines := as_lines(p)) is not None:
        return _of_lines(lines, level)
    n, m = p.degree
    if m > n:
        swapped = _of_monic(p.swapped(), level[::-1])
        return None if swapped is None else swapped.swapped()
    base = _at_the_degree(p) if n * m <= _LARGEST_DEGREE_TRIED else None
    return None if base is None else continued(base, level)


# Functions of one monomial, and products of two such


def _of_lines(lines: Sequence[InOneMonomial], level: Index) -> Moments:
    values = {(0, 0): ONE}
    for (a, b), q in lines:
        reach = min(top // step for top, step in zip(level, (a, b), strict=True) if step)
        line = one_variable_moments(q, reach)
        values = {
            (i + k * a, j + k * b): c * x for (i, j), c in values.items() for k, x in line.items()
        }
    return Moments(level, {index: values.get(index, ZERO) for index in indices_up_to(level)})


def _step_down(q: Coefficients) -> list[Scalar]:
    """One of Schur's steps, on a q with q(0) = 1."""
    scale = (1 - q[-1].abs2()).inverse()
    pairs = zip(q[1:-1], q[-2:0:-1], strict=True)
    return [ONE, *((x - q[-1] * y.conjugate()) * scale for x, y in pairs)]


def one_variable_moments(q: Coefficients, reach: int) -> dict[int, Scalar]:
    """The Fourier coefficients of 1/|q|², for a stable q with q(0) = 1: Levinson run backwards."""
    steps = [list(q)]
    while len(steps[0]) > 1:
        steps.insert(0, _step_down(steps[0]))
    c = [prod((1 - step[-1].abs2() for step in steps[1:]), start=ONE).inverse()]
    for r in range(1, reach + 1):
        step = steps[min(r, len(steps) - 1)]
        c.append(-sum((x * c[r - k] for k, x in enumerate(step) if k), ZERO))
    return {-k: x.conjugate() for k, x in enumerate(c)} | dict(enumerate(c))


# Two variables


def _schur_cohn_matrix(grid: Grid) -> list[list[Polynomial]]:
    """Q(z), of order m. Its inverse has the coefficient of w^(a-b) in 1/|p|² at (a, b)."""
    p, m = _by_powers_of_w(grid), grid.degree[1]

    def entry(a: int, b: int) -> Polynomial:
        terms = [
            p[a - k] * p[b - k].conj() - p[m - a + k].conj() * p[m - b + k]
            for k in range(min(a, b) + 1)
        ]
        return sum(terms[1:], terms[0])

    return [[entry(a, b) for b in range(m)] for a in range(m)]


def _by_powers_of_w(grid: Grid) -> list[Polynomial]:
    return [_in_z(column) for column in grid.swapped().rows]


def _in_z(q: Coefficients) -> Polynomial:
    return Polynomial.from_terms({(i, 0): c for i, c in enumerate(q)})


def _coefficients(q: Polynomial) -> list[Scalar]:
    return [row[0] for row in Grid.of(q).rows]


def _determinant(rows: list[list[Polynomial]]) -> Polynomial:
    return polynomial(rows).det() if rows else Polynomial.of(ONE)


def _at_the_degree(p: Polynomial) -> Moments | None:
    (n, m), grid = p.degree, Grid.of(p)
    Q, columns = _schur_cohn_matrix(grid), _by_powers_of_w(grid)
    g = _determinant(Q)
    if (q := _stable_factor(g, p)) is None:
        return None
    # Over g·|p(z,0)|², the coefficient of w^j in 1/|p|² has a polynomial numerator for j ≤ m.
    cofactors = [
        _determinant([row[:j] + row[j + 1 :] for row in Q[1:]]) * (-1) ** j for j in range(m)
    ]
    last = [-(columns[m - j] * cofactor) for j, cofactor in enumerate(cofactors)]
    over_p = [*(columns[0] * cofactor for cofactor in cofactors), sum(last[1:], last[0])]
    numerators = [numerator * columns[0].conj() for numerator in over_p]
    reach = n + max(numerator.degree[0] for numerator in numerators)
    line = one_variable_moments(_coefficients(_in_z(q) * columns[0]), reach)
    scale = sum((c.abs2() for c in q), ZERO) / g.coefficient(0, 0)[0, 0]
    terms = [nonzero_terms(numerator) for numerator in numerators]
    values = {(i, j): scale * _convolved(terms[j], line, i) for i, j in indices_up_to((n, m))}
    return Moments((n, m), {index: c.narrowed() for index, c in values.items()})


def _convolved(terms: Mapping[Exponents, Scalar], line: Mapping[int, Scalar], i: int) -> Scalar:
    return sum((c * line[i - k] for (k, _), c in terms.items()), ZERO)


def _mean_and_first(g: Polynomial) -> tuple[Scalar, Scalar]:
    return g.coefficient(0, 0)[0, 0].real, g.coefficient(1, 0)[0, 0]


def _stable_factor(g: Polynomial, p: Polynomial) -> list[Scalar] | None:
    """The stable q with q(0) = 1 such that g is a multiple of |q|²."""
    if g.degree[0] == 0:
        return [ONE]
    if g.degree[0] == 1:
        mean, first = _mean_and_first(g)
        return [ONE, (mean - _root(mean * mean - 4 * first.abs2(), p)) / (2 * first.conjugate())]
    if symbols_of(g):
        return None
    found = factor_positive(g)
    if found.known is not Known.EXACT or found.p is None:
        return None
    q = _coefficients(found.p)
    return [(c / q[0]).narrowed() for c in q]


def _root(discriminant: Scalar, p: Polynomial) -> Scalar:
    """The root as one radical, with the squares taken out whose sign the stability of p fixes."""
    if not discriminant.symbols:
        return discriminant.sqrt()
    root = Roots(stability_conditions(p) or ()).sqrt(discriminant)
    if len(root.roots) < 2:
        return root
    radicals = Scalar.of_roots(root.roots)
    return root / radicals * (radicals * radicals).sqrt()
