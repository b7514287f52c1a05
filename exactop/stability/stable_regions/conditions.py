"""Values that are all > 0 exactly when p is stable: for the forms that have closed ones."""

from __future__ import annotations

from collections.abc import Iterator

from exactop.errors import UndecidedError
from exactop.polynomials.laurent import Polynomial, nonzero_terms
from exactop.regions.boundaries import quotients_in
from exactop.scalars.scalar import ONE, ZERO, Scalar
from exactop.stability.schur_cohn import Coefficients, trimmed, value_at
from exactop.stability.slices import Grid, as_lines, compressed

# Of the coefficients together, before one of Schur's steps multiplies them.
_MOST_TERMS = 1500


def stability_conditions(p: Polynomial) -> list[Scalar] | None:
    """For degree (1,1), one monomial, or a polynomial in z times one in w. Otherwise None.

    >>> from exactop.polynomials.reading import polynomial
    >>> stability_conditions(polynomial("1 + a*z + b*z^2", real=True))
    [1 + a + b, 1 - a + b, 1 + b, 1 - b]
    """
    if p.coefficient(0, 0)[0, 0].is_zero():
        return [ZERO]
    p, _ = compressed(p)
    if (lines := as_lines(p)) is not None:
        return [x for _, q in lines for x in schur_cohn_conditions(q)]
    if p.degree != (1, 1):
        return None
    (d, b), (a, c) = Grid.of(p).rows
    if _are_real([a, b, c, d]):
        return [_unit(d) * p(z, w)[0, 0] for z in (1, -1) for w in (1, -1)]
    # p(·, 0) is stable, and |p(z, 0)| exceeds the modulus of the coefficient of w on the circle.
    mean = d.abs2() + a.abs2() - b.abs2() - c.abs2()
    first = a * d.conjugate() - c * b.conjugate()
    return [d.abs2() - a.abs2(), mean, mean * mean - 4 * first.abs2()]


def trinomial_conditions(p: Polynomial) -> list[Scalar] | None:
    """For d + x·M + y·N, where M and N are independent monomials and so take all phases.

    >>> from exactop.polynomials.reading import polynomial
    >>> trinomial_conditions(polynomial("1 - a*z^3*w - b*w^2"))
    [1 - Abs(a) - Abs(b)]
    """
    terms = nonzero_terms(p)
    if (d := terms.pop((0, 0), None)) is None or len(terms) != 2:
        return None
    ((i, j), x), ((k, l), y) = terms.items()
    if i * l == j * k:
        return None
    if _are_real([d, x, y]):
        return [_unit(d) * (d + s * x + t * y) for s in (1, -1) for t in (1, -1)]
    return [d.abs2().sqrt() - x.abs2().sqrt() - y.abs2().sqrt()]


def slice_conditions(p: Polynomial, held: Scalar) -> list[Scalar]:
    """Those of p(z, held) and p(held, w)."""
    grid = Grid.of(p)
    return [x for table in (grid.swapped(), grid) for x in schur_cohn_conditions(table.slice(held))]


def schur_cohn_conditions(q: Coefficients) -> list[Scalar]:
    """The leading minors of the Schur–Cohn matrix, or for a real q half of their factors."""
    if len(q := trimmed(q)) < 2:
        return [q[0].abs2() if q else ZERO]
    if not _are_real(q):
        return [step[0].real for step in _steps(q)][1:]
    # Jury's criterion. The minor of order k is the product of his two inners of that order.
    unit, degree = _unit(q[0]), len(q) - 1
    inners = [(ONE, ONE), (ONE, ONE)]
    for step, _ in zip(_steps(q, degree - 2), range(degree - 1), strict=False):
        plus, minus = inners[-2]
        if step[0].is_zero():
            return [ZERO]
        inners.append(((step[0] + step[-1]) / minus, (step[0] - step[-1]) / plus))
    scale = ONE if degree % 2 else unit
    kept = [scale * x for pair in inners[3 - (degree + 1) % 2 :: 2] for x in pair]
    return [unit * value_at(q, ONE), unit * value_at(q, -ONE), *kept]


def _steps(q: Coefficients, most: int | None = None) -> Iterator[Coefficients]:
    """q, and Schur's steps without fractions. Step k starts with the minor of order k."""
    minors = [ONE, ONE]
    yield q
    for _ in range(len(q) - 1 if most is None else most):
        if sum(len(part.numerator) for c in q for part in quotients_in(c)) > _MOST_TERMS:
            raise UndecidedError("The Schur–Cohn conditions would be too long.")
        first, last = q[0].conjugate(), q[-1]
        pairs = zip(q[:-1], reversed(q), strict=False)
        q = [((first * x - last * y.conjugate()) / minors[-2]).narrowed() for x, y in pairs]
        yield q
        if q[0].is_zero():
            return
        minors.append(q[0])


def _are_real(values: Coefficients) -> bool:
    return all(x.imag.is_zero() for x in values)


def _unit(value: Scalar) -> Scalar:
    """A simple value of the same sign."""
    return value if value.symbols else ONE * value.real.sign()
