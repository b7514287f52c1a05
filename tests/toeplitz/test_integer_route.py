"""The quick way against the general way, which shares no arithmetic with it."""

import pytest
from flint import fmpq

import exactop as xo
from exactop.orthogonal.family import Family
from exactop.parameters.from_moments import parameters_of
from exactop.toeplitz import integer_route
from exactop.toeplitz.orthogonal_rows import Strip

FIELDS = pytest.mark.parametrize("real", [True, False])


def fractional(level, real):
    return xo.random_functional(level, seed=3, real=real).moments.map(lambda c: c * fmpq(5, 21))


def monic(found):
    return found.rows.scaled([lead.inverse() for lead in found.leads])


@FIELDS
@pytest.mark.parametrize("level", [(0, 0), (2, 1), (4, 6)])
def test_rows_are_those_of_the_general_way(real, level):
    moments = fractional((4, 6), real)
    quick = integer_route.orthogonal_rows(moments, level)
    general = Strip(moments, level[1]).rows(level[0])
    assert quick.pivots == general.pivots
    assert monic(quick) == monic(general)


@FIELDS
@pytest.mark.parametrize("level", [(4, 2), (2, 4), (13, 0), (0, 13)])
def test_parameters_are_those_of_the_definitions(monkeypatch, real, level):
    moments = fractional(level, real)
    values, uhat = integer_route.parameters(moments)
    monkeypatch.setattr(integer_route, "parameters", lambda _: None)
    general = parameters_of(Family(moments))
    assert list(values.items()) == list(general.items())
    assert list(uhat.items()) == list(general.uhat.items())


@FIELDS
def test_the_determinant_is_that_of_elimination(real):
    moments = fractional((2, 3), real)
    assert integer_route.determinant(moments) == moments.gram().det()


@FIELDS
def test_an_indefinite_level_has_a_negative_row(real):
    table = dict(fractional((3, 4), real).halved())
    table[-3, 2] = 2 * table[0, 0]
    moments = xo.Functional.from_moments(table).moments
    assert integer_route.is_definite(moments, (2, 4)) is True
    assert integer_route.is_definite(moments, (3, 4)) is False
    row = integer_route.negative_row(moments, (3, 4))
    assert (row @ moments.gram() @ row.H)[0, 0].real.sign() == -1


def test_other_fields_are_left_to_the_general_way():
    moments = xo.Functional.from_moments({(0, 0): 2, (1, 0): 1, (2, 0): "sqrt(2)"}).moments
    assert integer_route.orthogonal_rows(moments, (2, 0)) is None
    assert integer_route.is_definite(moments, (2, 0)) is None
    assert integer_route.is_definite(moments, (1, 0)) is True


def test_long_denominators_are_cleared_unless_they_cancel():
    geometric = {(k, 0): fmpq(3, 5) ** k for k in range(101)}
    one_tiny = {(k, 0): fmpq(1, 2 + k * k * k) for k in range(12)} | {(12, 0): "1e-200"}
    for table, cleared in ((geometric, False), (one_tiny, True)):
        moments = xo.Functional.from_moments(table).moments
        assert (integer_route.orthogonal_rows(moments, moments.level) is not None) is cleared
