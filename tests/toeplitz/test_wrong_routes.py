"""The solver guesses which route is cheaper. A wrong guess may cost time, and nothing else."""

from fractions import Fraction

import pytest

import exactop as xo
from exactop.toeplitz.solver import ToeplitzSolver


@pytest.mark.parametrize("swells", [False, True])
@pytest.mark.parametrize("side", [-1, 1])
def test_the_verdict_is_the_same_on_either_route(monkeypatch, swells, side):
    monkeypatch.setattr(ToeplitzSolver, "_swells", lambda *_: swells)
    # So near the edge, floating point finds no certificate either way.
    modulus = 1 + Fraction(side, 10**60)
    zeros = {(i, j): 0 for i in range(4) for j in range(-4, 5)}
    L = xo.Functional.from_moments(zeros | {(0, 0): 1, (3, 4): f"{modulus}*(3 + 4*I)/5"})
    assert ToeplitzSolver(L.moments).first_failing_level((3, 4)) == (None if side < 0 else (3, 4))
    assert L.det() == xo.scalar(1 - modulus**2)
