"""A guess at a region of the plane must be right on every cell, arc and point."""

import pytest
from flint import fmpq, fmpq_mpoly_ctx

from exactop.errors import UndecidedError
from exactop.regions import plane
from exactop.regions.half_line import HalfLinePolynomial
from exactop.regions.implication import Inequality
from exactop.regions.plane import plane_conditions
from exactop.regions.real_points import RationalPoint

x, y = fmpq_mpoly_ctx.get(("x", "y")).gens()
DISC = 1 - x**2 - y**2


def says(parts, *point):
    return any(all(f(*map(fmpq, point)) > 0 for f in part) for part in parts)


@pytest.mark.parametrize("missing", [2 * y - x, x**2 + y**2])
def test_a_missing_arc_or_point_refutes_the_disc(missing):
    parts = plane_conditions(lambda at: at.sign(DISC) > 0 != at.sign(missing), [DISC, missing], [])
    assert not says(parts, 0, 0)
    assert says(parts, "1/100", 0)
    assert says(parts, "-1/100", 0)


def test_a_tiny_cell_refutes_the_disc():
    hole = (3 * x - 1) ** 2 + y**2 - fmpq(1, 10**30)
    parts = plane_conditions(lambda at: min(at.sign(DISC), at.sign(hole)) > 0, [DISC, hole], [])
    assert (says(parts, 0, 0), says(parts, "1/3", 0)) == (True, False)


@pytest.mark.parametrize("edge", [1 - x, x - fmpq(1, 3)])
def test_a_tiny_triangle_in_or_at_the_edge_of_the_window_is_found(edge):
    u, tiny = x - fmpq(1, 3), fmpq(1, 10**30)
    sides = [u, y, tiny - u - y]

    def holds(at):
        return min(map(at.sign, sides)) > 0

    parts = plane_conditions(holds, sides, [], (), [edge])
    assert says(parts, fmpq(1, 3) + tiny / 3, tiny / 3)
    assert not says(parts, fmpq(1, 3) + tiny, tiny)


def test_a_slit_is_told_from_the_rest_of_its_line():
    def holds(at):
        return at.sign(DISC) > 0 and (at.sign(y) != 0 or at.sign(2 * x - 1) < 0)

    parts = plane_conditions(holds, [DISC, y, 2 * x - 1], [])
    assert [says(parts, a, 0) for a in (0, "1/2", "3/4")] == [True, False, False]


@pytest.mark.parametrize(("necessary", "opposite"), [([x * y], True), ([x * y, x + y], False)])
def test_a_factor_narrows_the_window_only_if_its_sign_is_fixed(necessary, opposite):
    def holds(at):
        return min(map(at.sign, necessary)) > 0

    parts = plane_conditions(holds, necessary, [], (), necessary)
    assert [says(parts, *at) for at in ((1, 1), (2, -1), (-1, -1))] == [True, False, opposite]


def test_the_edge_of_a_closed_assumption_is_checked():
    def holds(at):
        return min(at.sign(DISC), at.sign(x)) > 0

    assert says(plane_conditions(holds, [DISC, x], [], [Inequality(x, ">")]), 0, 0)
    assert not says(plane_conditions(holds, [DISC, x], [], [Inequality(x, ">=")]), 0, 0)


def test_only_the_linear_conditions_that_cut_stay():
    cutting, idle = 1 - 2 * x, 2 - y

    def holds(at):
        return min(at.sign(DISC), at.sign(cutting)) > 0

    assert plane_conditions(holds, [DISC, cutting], [], (), [cutting, idle]) == [[cutting, DISC]]


def test_a_cell_that_no_curve_tells_from_another_is_fenced_or_undecided(monkeypatch):
    wall, first = (x**2 - 1) * (x**2 - 4) * (x**2 - 9) + x / 10, 10 * x - 15

    def holds(at):
        return at.sign(wall) > 0 and at.sign(first - 6) < 0 < at.sign(first + 6)

    parts = plane_conditions(holds, [wall], [])
    assert [says(parts, fmpq(k, 2), 0) for k in range(-9, 10, 2)] == [
        k == 3 for k in range(-9, 10, 2)
    ]
    monkeypatch.setattr(plane, "_MOST_FENCES", 0)
    with pytest.raises(UndecidedError):
        plane_conditions(holds, [wall], [])


def test_an_interpolated_discriminant_skips_a_drop_in_degree():
    (t,) = fmpq_mpoly_ctx.get(("t",)).gens()
    c, b, a = t**2 + 3, 5 * t**2 - t, t**2 - 1
    assert HalfLinePolynomial((c, b, a)).discriminant == b * b - 4 * a * c


@pytest.mark.parametrize(
    ("middle", "expected"), [(-2, False), (-3, False), ("-199/100", True), (2, True)]
)
def test_a_double_root_counts_only_on_the_half_line(middle, expected):
    quadratic = HalfLinePolynomial((x**0, x, y))
    assert quadratic.has_no_zero(RationalPoint([fmpq(middle), fmpq(1)])) is expected
