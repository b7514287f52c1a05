"""What users try first with levels, matrix polynomials, files and conversions."""

import numpy as np
import pytest

import exactop as xo
from exactop.errors import ExactopError
from exactop.results import Known

BLOCKS = [[[4, 1], [1, 3]], [[1, 0], ["I", 0]], [[0, "1/2"], [0, 1]]]
BY_DEGREE = "L R L_reversed R_reversed pair E A Ahat left_minimum right_minimum"


@pytest.mark.parametrize("kind", [np.int64, np.uint8])
@pytest.mark.parametrize("name", BY_DEGREE.split())
def test_a_numpy_integer_is_a_degree(kind, name):
    method = getattr(xo.MatrixPolynomials(BLOCKS), name)
    assert method(kind(1)) == method(1)


@pytest.mark.parametrize("kind", [np.int64, np.uint8])
def test_a_numpy_integer_is_a_size(kind, tmp_path):
    L = xo.random_functional((1, 2))
    assert xo.is_doubly_toeplitz(L.C, kind(3))
    assert xo.MatrixPolynomials.from_matrix(L.C, kind(3)).C == L.C
    assert L.level(kind(1), kind(2)) is L.level(1, 2)
    assert xo.to_mpmath(xo.scalar("sqrt(2)"), kind(200)) == xo.to_mpmath(xo.scalar("sqrt(2)"), 200)
    (path := tmp_path / "lags.csv").write_text("9;9\n7;5\n8;3\n")
    read = xo.read_functional(path, layout="list", skip_rows=kind(1), column=[kind(2)])
    assert read.det() == 16


@pytest.mark.parametrize(
    ("lag", "known"), [("1/2", Known.EXACT), ("t", Known.PROVED), ("pi/4", Known.CERTIFIED)]
)
def test_every_result_says_how_it_is_known(lag, known):
    family = xo.MatrixPolynomials([1, lag])
    L = xo.Functional.from_moments({(0, 0): 1, (1, 0): lag})
    results = family, family.pair(1), family.left_minimum(1), xo.levinson(L), L.level(1, 0)
    assert {result.known for result in results} == {known}


CALLS = {
    "blocks": xo.MatrixPolynomials,
    "block": lambda x: xo.MatrixPolynomials([BLOCKS[0], x]),
    "whole": lambda x: xo.MatrixPolynomials.from_matrix(x, 2),
    "size": lambda x: xo.MatrixPolynomials.from_matrix(BLOCKS[0], x),
    "reflections": lambda x: xo.MatrixPolynomials.from_reflections(BLOCKS[0], x),
    "solve": lambda x: xo.MatrixPolynomials(BLOCKS).solve(x),
    "raised": lambda x: xo.MatrixPolynomials(BLOCKS).pair(0).raised(x),
    "toeplitz": lambda x: xo.is_doubly_toeplitz(x, 2),
    "toeplitz size": lambda x: xo.is_doubly_toeplitz(BLOCKS[0], x),
    "levinson": xo.levinson,
    "verblunsky": xo.verblunsky,
    "digits": lambda x: xo.to_flint(xo.scalar(1), [x]),
    "path": xo.read_functional,
    "option": lambda x: xo.read_functional("none.csv", skiprows=x),
    "layout": lambda x: xo.read_functional("none.csv", layout=x),
    **{
        name: lambda x, name=name: getattr(xo.MatrixPolynomials(BLOCKS), name)(x)
        for name in BY_DEGREE.split()
    },
}


@pytest.mark.parametrize("name", CALLS)
def test_a_wrong_argument_is_refused_in_our_words(name):
    for wrong in (None, 1.5, "?", -1, object(), [[1, 2], [3]], {1: 2}, np.ones((2, 3, 1))):
        with pytest.raises(ExactopError):
            CALLS[name](wrong)


def test_the_twins_are_what_their_help_says():
    level = xo.random_functional((2, 3)).level(2, 3)
    assert (level.Kt, level.K1t) == (level.K.H, level.K1.T)
    assert (level.It, level.I1t) == (level.I.H, level.I1.T)
