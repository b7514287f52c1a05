import pytest
import sympy

import exactop as xo


@pytest.mark.parametrize(
    "text",
    [
        "(1 + I*z - w/3)**5*(z - 2*I/w)**2",
        "(1/z + sqrt(2)*w)**3*(a + z)",
        "(1 + z)*(1 - z) + z**2",
        "(z - z)**3*(1 + w)",
        "(2*z/w)**-2 + (1 + w)**0",
    ],
)
def test_expands_as_sympy_does(text):
    assert sympy.expand(xo.polynomial(text).to_sympy() - sympy.sympify(text)) == 0


@pytest.mark.parametrize(
    "text", ["(1 + z + w)^1000", "(1 + sqrt(2)*z + w)^1000", "(1 + z + w)^60*(1 + z - w)^60"]
)
def test_too_many_terms_are_refused_before_they_are_expanded(text):
    with pytest.raises(xo.TooLargeError, match="terms or more"):
        xo.polynomial(text)


def test_a_sparse_power_is_counted_by_its_terms():
    with xo.limits(order=10):
        assert len(xo.polynomial("(1 + z^100 + w^100)^3").terms()) == 10


@pytest.mark.parametrize("key", ["a", (0.5, 0), 1, (1, 2, 3)])
def test_a_key_is_a_pair_of_integers(key):
    with pytest.raises(xo.InputError, match="pair of integers"):
        xo.polynomial({(0, 0): 1, key: 2})
