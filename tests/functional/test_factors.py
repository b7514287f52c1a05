import pytest
import sympy

import exactop as xo
from tests.reference import toeplitz

EXAMPLE = {(0, 0): 1, (1, 0): "I/3", (0, 1): "1/4", (1, 1): "I/5", (-1, 1): 0}


def test_the_pivots_of_a_complex_level():
    functional = xo.Functional.from_moments(EXAMPLE)
    unit, diagonal = functional.ldl()
    pivots = ["1", "15/16", "119/135", "353449/428400"]
    assert [diagonal[k, k] for k in range(4)] == [xo.scalar(pivot) for pivot in pivots]
    assert unit @ diagonal @ unit.H == functional.C
    assert functional.det() == sympy.expand(functional.C.to_sympy().det())


@pytest.mark.parametrize("moments", [EXAMPLE, EXAMPLE | {(1, 0): "a"}])
def test_both_cholesky_factors(moments):
    functional = xo.Functional.from_moments(moments)
    lower, upper = functional.lower_cholesky(), functional.upper_cholesky()
    assert lower @ lower.H == upper @ upper.H == functional.C
    assert all(lower[i, j] == upper[j, i] == 0 for j in range(4) for i in range(j))
    for k in range(4):
        assert lower[k, k].substitute({"a": xo.scalar("I/2")}).sign() == 1


def test_the_determinant_of_a_matrix_that_is_not_definite():
    assert toeplitz(2, 2, 1).det() == -2
    assert toeplitz(1, "1/2", "-1/2", -1).det() == 0


def test_the_generic_determinant_has_its_known_length():
    assert len(xo.Functional.generic((1, 2)).det().to_sympy().args) == 318


def test_swapping_exchanges_the_tildes():
    functional = xo.random_functional((1, 2), seed=8)
    assert functional.swapped().level(2, 1).Gamma1 == functional.level(1, 2).Gamma1t
    assert functional.swapped().parameters()[-2, 1] == functional.parameters()[1, -2]
