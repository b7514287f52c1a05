import pickle

import pytest
import sympy

import exactop as xo
from exactop.orthogonal.level import COEFFICIENTS
from tests.oracle import Oracle, close, matrix_close, number, vector_close
from tests.reference import example, expected, index, published, toeplitz


@pytest.mark.parametrize("level", [(0, 0), (2, 0), (0, 3), (1, 1), (3, 2), (1, 3)])
def test_every_object_meets_its_definition(level):
    functional = xo.random_functional((3, 3), seed=7)
    oracle, found = Oracle(functional.moments), functional.level(*level)
    assert vector_close(found.Phi, oracle.Phi(*level))
    assert vector_close(found.Phit, oracle.Phit(*level))
    present = {name: matrix for name, matrix in found.coefficients().items() if matrix is not None}
    wanted = oracle.coefficients(*level)
    assert present.keys() == wanted.keys()
    for name, rows in wanted.items():
        assert matrix_close(present[name], rows), name


def test_moments_with_roots_take_the_general_way_to_the_same_definitions():
    moments = dict(xo.random_functional((2, 1), seed=3).moments.halved())
    moments[1, 1] += xo.scalar("sqrt(2) + I*sqrt(3)")
    found = xo.Functional.from_moments(moments).level(2, 1)
    oracle = Oracle(moments)
    assert vector_close(found.Phi, oracle.Phi(2, 1))
    for name, rows in oracle.coefficients(2, 1).items():
        assert matrix_close(getattr(found, name), rows), name


def test_symbols_give_what_numbers_give():
    numbers = xo.random_functional((1, 2), seed=5)
    moments = numbers.moments.halved()
    values = {"a": moments[1, 1], "b": moments[0, 1]}
    symbolic = xo.Functional.from_moments(moments | {(1, 1): "a", (0, 1): "b"}).level(1, 2)
    for name in ("K", "K1", "E", "Gamma"):
        at_the_point = getattr(symbolic, name).map(lambda entry: entry.substitute(values))
        assert at_the_point == getattr(numbers.level(1, 2), name), name


def test_the_complex_reference_case():
    functional = xo.Functional.from_moments(example("complex_2x3")["moments"])
    level, wanted = functional.level(2, 3), expected("complex_2x3")
    for name in COEFFICIENTS:
        rows = [[number(value) for value in row] for row in wanted[name]]
        assert matrix_close(getattr(level, name), rows), name
    for name in ("Phi", "Phit"):
        vector = [{index(key): number(c) for key, c in p.items()} for p in wanted[name]]
        assert vector_close(getattr(level, name), vector), name
    parameters = functional.parameters()
    for name, table in (("parameters", parameters), ("uhat", parameters.uhat)):
        assert len(table) == len(wanted[name])
        assert all(close(table[index(key)], number(u)) for key, u in wanted[name].items())


@pytest.mark.parametrize("name", ["spectrum-levinson-complex", "spectrum-levinson-real-order3"])
def test_published_levinson_values(name):
    case = published(name)
    exact, functional = case["recomputed"]["exact"], toeplitz(*case["input"]["r"])
    n = len(exact["a"])
    level = functional.level(n, 0)
    predictor = {(k, 0): a for k, a in enumerate([1, *exact["a"]])}
    assert level.monic[0].reversed() == xo.polynomial(predictor)
    assert level.pivots[0] == xo.scalar(exact["E"])
    for k, reflection in enumerate(exact["k"], 1):
        assert functional.parameters()[k, 0] == -xo.scalar(reflection).conjugate()


def test_the_szego_askey_polynomials_for_every_lambda():
    lam, z = sympy.Symbol("lam", real=True), sympy.Symbol("z")
    functional = toeplitz(*(sympy.rf(-lam, k) / sympy.rf(lam + 1, k) for k in range(5)))
    for n in range(1, 5):
        assert functional.parameters()[n, 0] == -lam / (lam + n)
    weights = [sympy.rf(lam + 1, k) * sympy.rf(lam, 4 - k) * sympy.binomial(4, k) for k in range(5)]
    monic = sum(weight / weights[4] * z**k for k, weight in enumerate(weights))
    assert functional.level(4, 0).monic[0] == xo.polynomial(monic)


def test_the_lowest_level_and_its_empty_matrices():
    level = toeplitz(4).level(0, 0)
    assert level.Phi[0] == xo.polynomial("1/2")
    assert [level.K.shape, level.Gamma.shape, level.I.shape] == [(0, 0), (0, 1), (1, 1)]
    with pytest.raises(xo.InputError, match="needs n ≥ 1"):
        _ = level.E
    with pytest.raises(xo.InputError, match="needs m ≥ 1"):
        _ = level.At


def test_evaluation_and_the_reverse():
    level = xo.random_functional((2, 1), seed=2).level(2, 1)
    z, w = xo.scalar("1/2 + I"), xo.scalar("3 - I/4")
    mirrored = level.Phi(1 / z.conjugate(), 1 / w.conjugate()).H * (z**2 * w)
    assert level.Phi.reversed()(z, w) == mirrored


def test_levels_are_computed_once_and_survive_pickling():
    functional = xo.Functional.from_moments({(0, 0): 2, (1, 0): "a", (0, 1): "I/2"} | CORNERS)
    level = functional.level(1, 1)
    assert functional.level(1, 1).K is level.K
    assert pickle.loads(pickle.dumps(functional)).level(1, 1).K == level.K
    assert pickle.loads(pickle.dumps(level.Phi)) == level.Phi


CORNERS = {(1, 1): 0, (-1, 1): "1/3"}


def test_sympy_accepts_the_results():
    level = toeplitz(1, "3/5").level(1, 0)
    z = sympy.Symbol("z")
    assert sympy.Matrix(level.A) == sympy.Matrix([[sympy.Rational(4, 5)]])
    assert sympy.expand(level.Phi.to_sympy()[0]) == (5 * z - 3) / 4
    assert r"\frac{4}{5}" in sympy.latex(level.A)
