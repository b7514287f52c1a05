import pytest

import exactop as xo


@pytest.mark.parametrize("degree", [(0, 0), (0, 2), (3, 0), (2, 3)])
def test_the_kernel_is_the_inverse_of_the_moment_matrix(degree):
    level = xo.random_functional(degree, seed=2).level(*degree)
    assert xo.reproducing_kernel(level).coefficients == level.C.inv().T


def test_the_kernel_reproduces_and_is_the_same_in_both_orderings():
    L = xo.random_functional((2, 1), seed=4)
    kernel = xo.reproducing_kernel(L.level(2, 1))
    p = xo.polynomial("3*z^2*w - I*z + 1/2")
    assert L.inner(p, kernel.section("1 + I", "2/3")) == p("1 + I", "2/3")[0, 0]
    swapped = xo.reproducing_kernel(L.swapped().level(1, 2))
    assert kernel(2, "I", "a", 5) == swapped("I", 2, 5, "a")
