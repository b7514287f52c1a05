"""The algorithms for integers against block Levinson, which shares no arithmetic with them."""

import pytest
from flint import fmpq

import exactop as xo
from exactop.orthogonal.level import Family
from exactop.parameters.from_moments import _by_definition
from exactop.toeplitz.orthogonal_rows import Strip
from exactop.toeplitz.solver import ToeplitzSolver

FIELDS = pytest.mark.parametrize("real", [True, False])


def fractional(level, real):
    return xo.random_functional(level, seed=3, real=real).moments.map(lambda c: c * fmpq(5, 21))


def monic(found):
    return found.rows.scaled([lead.inverse() for lead in found.leads])


@FIELDS
@pytest.mark.parametrize("level", [(0, 0), (2, 1), (4, 6)])
def test_rows_are_those_of_the_general_way(real, level):
    moments = fractional((4, 6), real)
    quick = ToeplitzSolver(moments).rows(level)
    general = Strip(moments, level[1]).rows(level[0])
    assert quick.leads != general.leads or level == (0, 0)
    assert quick.pivots == general.pivots
    assert monic(quick) == monic(general)


@FIELDS
@pytest.mark.parametrize("level", [(4, 2), (2, 4), (13, 0), (0, 13)])
def test_parameters_are_those_of_the_definitions(real, level):
    moments = fractional(level, real)
    values, uhat = ToeplitzSolver(moments).parameters(pytest.fail)
    general, general_uhat = _by_definition(Family(moments))
    assert list(values.items()) == list(general.items())
    assert list(uhat.items()) == list(general_uhat.items())


@FIELDS
def test_the_determinant_is_that_of_elimination(real):
    moments = fractional((2, 3), real)
    assert ToeplitzSolver(moments).determinant() == moments.gram().det()


@FIELDS
def test_an_indefinite_level_has_a_negative_row(real):
    table = dict(fractional((3, 4), real).halved())
    table[-3, 2] = 2 * table[0, 0]
    moments = xo.Functional.from_moments(table).moments
    solver = ToeplitzSolver(moments)
    assert solver.first_failing_level((2, 4)) is None
    assert solver.first_failing_level((3, 4)) == (3, 2)
    row = solver.inertia((3, 4)).negative
    assert (row @ moments.gram() @ row.H)[0, 0].real.sign() == -1


def test_other_fields_are_decided_too():
    moments = xo.Functional.from_moments({(0, 0): 2, (1, 0): 1, (2, 0): "sqrt(5)"}).moments
    solver = ToeplitzSolver(moments)
    assert solver.is_clearly_definite((1, 0))
    assert not solver.is_clearly_definite((2, 0))
    assert solver.first_failing_level((2, 0)) == (2, 0)


def test_long_denominators_are_cleared_unless_they_cancel():
    geometric = {(k, 0): fmpq(3, 5) ** k for k in range(101)}
    one_tiny = {(k, 0): fmpq(1, 2 + k * k * k) for k in range(12)} | {(12, 0): "1e-200"}
    for table, cleared in ((geometric, False), (one_tiny, True)):
        moments = xo.Functional.from_moments(table).moments
        assert (ToeplitzSolver(moments).rows(moments.level).leads != (1,)) is cleared
