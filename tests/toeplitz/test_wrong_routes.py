"""The quick way guesses which route is cheaper. A wrong guess may cost time, and nothing else."""

from fractions import Fraction

import pytest

import exactop as xo
from exactop.toeplitz import integer_route


@pytest.mark.parametrize("swells", [False, True])
@pytest.mark.parametrize("side", [-1, 1])
def test_the_verdict_is_the_same_on_either_route(monkeypatch, swells, side):
    monkeypatch.setattr(integer_route, "_swells", lambda *_: swells)
    # So near the edge, floating point finds no certificate either way.
    modulus = 1 + Fraction(side, 10**60)
    zeros = {(i, j): 0 for i in range(4) for j in range(-4, 5)}
    L = xo.Functional.from_moments(zeros | {(0, 0): 1, (3, 4): f"{modulus}*(3 + 4*I)/5"})
    assert integer_route.is_definite(L.moments, (3, 4)) in (None, side < 0)
    assert L.det() == xo.scalar(1 - modulus**2)
