import pytest
import sympy
from flint import fmpq_poly

from exactop.regions.root_isolation import IsolatedRoots

x = sympy.Symbol("x")


@pytest.mark.parametrize(
    "expression", [x**2 + 1, x**3 * (x - 1) ** 2, (x**2 - 2) * (x**3 - 3 * x + 1) * (5 * x - 7), 3]
)
def test_the_roots_are_sympys_and_the_sample_points_part_them(expression):
    polynomial = sympy.Poly(expression, x)
    expected = [float(root) for root in dict.fromkeys(polynomial.real_roots())]
    roots = IsolatedRoots.of(fmpq_poly([int(c) for c in reversed(polynomial.all_coeffs())]))
    assert len(roots) == len(expected)
    assert [float(root) for root in roots] == pytest.approx(expected)
    for k, root in enumerate(expected):
        assert float(roots.sample_points[k]) < root < float(roots.sample_points[k + 1])


def test_the_roots_are_indexed_as_a_list_is():
    roots = IsolatedRoots.of(fmpq_poly([-4, 0, 1]))
    assert roots[-1] == 2
    with pytest.raises(IndexError):
        roots[2]
