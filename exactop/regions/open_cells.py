"""Whether strict inequalities have a common solution, by a point in each open cylindrical cell.

The solutions are an open set, so no algebraic number is needed. Over a cell on which no leading
coefficient, discriminant or resultant is zero, the roots in the last variable never meet or escape.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import combinations
from math import prod

from flint import fmpq, fmpq_mpoly, fmpq_poly

from exactop.errors import UndecidedError
from exactop.regions.boundaries import in_one_variable
from exactop.regions.root_isolation import IsolatedRoots

# The sum of the degrees of the polynomials that may be projected, and the points that may be tried.
_MOST_DEGREE = 36
_MOST_POINTS = 1000

Coordinates = dict[int | str, fmpq]


def has_solution(claim: fmpq_mpoly, others: Sequence[fmpq_mpoly]) -> bool | None:
    """Whether they are all > 0 somewhere. None if that is too much work.

    One of the `others` enters the decomposition only when a point that was found breaks it.

    >>> from flint import fmpq_mpoly_ctx
    >>> x, y = fmpq_mpoly_ctx.get(("x", "y")).gens()
    >>> has_solution(x*y - 1, [3 - x**2 - y**2]), has_solution(x*y - 1, [2 - x**2 - y**2])
    (True, False)
    """
    used = [claim]
    while True:
        try:
            point = _solution(used)
        except UndecidedError:
            return None
        if point is None:
            return False
        coordinates = [point.get(k, fmpq(0)) for k in range(claim.context().nvars())]
        if (broken := next((p for p in others if p(*coordinates) <= 0), None)) is None:
            return True
        used.append(broken)


def _solution(polynomials: Sequence[fmpq_mpoly]) -> Coordinates | None:
    variables = sorted({k for p in polynomials for k, d in enumerate(p.degrees()) if d > 0})
    for tried, point in enumerate(_points(polynomials, variables)):
        if all(p.subs(point).leading_coefficient() > 0 for p in polynomials):
            return point
        if tried > _MOST_POINTS:
            raise UndecidedError("There are too many cells.")
    return None


def _points(polynomials: Sequence[fmpq_mpoly], variables: Sequence[int]) -> Iterator[Coordinates]:
    if not variables:
        yield {}
        return
    *first, last = variables
    factors = list({str(f): f for p in polynomials for f, _ in p.factor()[1]}.values())
    moving = [f for f in factors if f.degrees()[last] > 0]
    below = [f for f in factors if f.degrees()[last] <= 0]
    if first:
        if sum(f.total_degree() for f in moving) > _MOST_DEGREE:
            raise UndecidedError("The projection is too large.")
        below += [f.resultant(f.derivative(last), last) for f in moving]
        below += [_leading_coefficient(f, last) for f in moving]
        below += [f.resultant(g, last) for f, g in combinations(moving, 2)]
    for point in _points(below, first):
        fibre = prod((in_one_variable(f.subs(point)) for f in moving), start=fmpq_poly([1]))
        for sample in IsolatedRoots.of(fibre).sample_points:
            yield {**point, last: sample}


def _leading_coefficient(polynomial: fmpq_mpoly, variable: int) -> fmpq_mpoly:
    for _ in range(int(polynomial.degrees()[variable])):
        polynomial = polynomial.derivative(variable)
    return polynomial
