"""The exact searches: for a zero in the closed bidisk, and for a point where f is not positive."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from itertools import dropwhile

from flint import fmpq

from exactop.polynomials.laurent import Polynomial
from exactop.runtime.progress import track
from exactop.scalars.scalar import Scalar
from exactop.stability import schur_cohn as schur
from exactop.stability.slices import Grid
from exactop.stability.stability_test.positivity_margin import margin_test
from exactop.stability.stability_test.torus_resultants import PlaneCurves
from exactop.stability.stability_test.witness_points import (
    CirclePoint,
    Point,
    PointPair,
    between_zeros,
    circle_points,
    point,
    zero_in_disc,
    zero_on_circle,
)

# Looks for a w on the slice through z.
SliceSearch = Callable[[Grid, Scalar], Point | None]


def zero_in_bidisk(polynomial: Polynomial, digits: int) -> PointPair | None:
    """p is stable exactly when p(1, w) and p(z, 1) are, and p has no zero on the torus.

    Without a zero on the torus, the number of roots w in the disc is the same for all |z| = 1, and
    so it is 0; likewise for z. The number of roots z in the disc is then the same for all |w| ≤ 1.
    """

    def search(grid: Grid, z: Scalar) -> Point | None:
        return zero_in_disc(grid.slice(z), digits)

    p = Grid.of(polynomial)
    if 0 in p.degree:
        return _on_lines(p, [point(0)], search)
    if found := _on_lines(p, [point(0), point(1), point(-1)], search):
        return found
    if found := _on_slices(p, _simple_circle_points(p.degree[0]), search):
        return found
    margin = margin_test(polynomial, squared=True)
    if margin.is_positive:
        return None
    # With those slices stable, p shares no factor with its reverse, so the curves meet finitely.
    found = _on_slices(p, circle_points(margin.failing_slopes), search)
    return found or _on_cells(p, PlaneCurves.of(p), search)


def zero_off_the_axes(polynomial: Polynomial, digits: int) -> PointPair | None:
    """A zero in the closed bidisk with z·w ≠ 0, if one of a few slices has one."""

    def search(grid: Grid, z: Scalar) -> Point | None:
        q = list(dropwhile(Scalar.is_zero, grid.slice(z)))
        return zero_in_disc(q, digits) if q else point(1)

    near_zero = [Point(Scalar.rational(fmpq(1, 2 ** (2**k)))) for k in range(8)]
    return _on_lines(Grid.of(polynomial), [point(1), point(-1), *near_zero], search)


def nonpositive_point(polynomial: Polynomial) -> PointPair | None:
    """A point of the torus where a real f is ≤ 0.

    If f > 0 on the line z = -1 and has a zero, its zeros have a least t, and there f has a double
    root in s.
    """
    f, margin = Grid.centred(polynomial), margin_test(polynomial)
    if margin.is_positive:
        return None
    search = _nonpositive_on_circle
    found = _on_lines(f, [point(1), point(-1)], search)
    if found or 0 in f.degree:
        return found
    found = _on_slices(f, circle_points(margin.failing_slopes), search)
    return found or _on_cells(f, PlaneCurves.of(f).with_vertical_tangents(), search)


def _simple_circle_points(degree: int) -> list[Point]:
    """Simple points all round the circle. Most unstable polynomials fail at one of them."""
    top = min(degree, 8)
    slopes = {fmpq(a, b) for a in range(-top, top + 1) if a for b in range(1, top + 1)}
    return circle_points(sorted(slopes))


def _on_lines(grid: Grid, points: list[Point], search: SliceSearch) -> PointPair | None:
    for fixed in points:
        if found := _on_slices(grid, [fixed], search):
            return found
        if found := _on_slices(grid.swapped(), [fixed], search):
            return found[1], found[0]
    return None


def _on_slices(grid: Grid, points: Iterable[Point], search: SliceSearch) -> PointPair | None:
    for z in track(points, "slices"):
        if w := search(grid, z.value):
            return z, w
    return None


def _on_cells(grid: Grid, curves: PlaneCurves, search: SliceSearch) -> PointPair | None:
    """One rational z from each arc between the critical values, and then those values."""
    critical = curves.critical_values()
    if found := _on_slices(grid, circle_points(critical.sample_points), search):
        return found
    for t in critical:
        if (s := curves.common_root_at(t)) is not None:
            return CirclePoint(t), CirclePoint(s)
    return None


def _nonpositive_on_circle(f: Grid, z: Scalar) -> Point | None:
    """Where f(z, w) ≤ 0. A rational point with a negative value is the easiest to check."""
    unshift = z.conjugate() ** (f.degree[0] // 2)
    q = [c * unshift for c in f.slice(z)]

    def sign_at(w: Point) -> int:
        return (schur.value_at(q, w.value) * w.value.conjugate() ** (len(q) // 2)).real.sign()

    for end in (point(1), point(-1)):
        if sign_at(end) <= 0:
            return end
    return next((w for w in between_zeros(q) if sign_at(w) < 0), None) or zero_on_circle(q)
