import pytest
from flint import fmpq_mpoly_ctx

import exactop as xo
from exactop.fields.bounded_products import bounded_product

VARIABLES = fmpq_mpoly_ctx.get(("x", 12), "lex").gens()
FIRST, SECOND = (1 + sum(VARIABLES[:6])) ** 4, (1 + sum(VARIABLES[6:])) ** 4


def test_a_product_that_collapses_is_formed_in_slices():
    factor = FIRST + VARIABLES[11] ** 9
    with xo.limits(terms=4000):
        assert bounded_product(FIRST, factor) == FIRST * factor


@pytest.mark.parametrize("allowed", [50, 40_000])
def test_a_product_past_the_limit_is_refused_with_advice(allowed):
    assert len(FIRST * SECOND) == 44_100
    with (
        xo.limits(terms=allowed),
        pytest.raises(xo.TooLargeError, match="Give some symbols a value"),
    ):
        bounded_product(FIRST, SECOND)


def test_long_coefficients_count_as_more_terms():
    with xo.limits(terms=50_000):
        assert len(bounded_product(FIRST, SECOND)) == 44_100
        with pytest.raises(xo.TooLargeError):
            bounded_product(FIRST * 10**2000, SECOND)


def test_a_dense_product_in_one_variable_is_not_refused():
    line = sum(VARIABLES[0] ** k for k in range(900))
    with xo.limits(terms=1800):
        assert len(bounded_product(line, line)) == 1799


def test_what_can_be_computed_may_be_too_long_to_write():
    L = xo.Functional.from_moments({(0, 0): 1, (1, 0): "(a+b+c)^9"})
    refusal = "polynomial of 3026 terms.*make them real"
    with xo.limits(terms=30_000):
        determinant = L.det()
        assert determinant.at({"a": 1, "b": 1, "c": 0}) == 1 - 4**9
        with pytest.raises(xo.TooLargeError, match=refusal):
            L.positivity()
        with pytest.raises(xo.TooLargeError, match=refusal):
            str(determinant)
