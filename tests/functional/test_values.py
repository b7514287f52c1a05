"""What users do first with a result."""

import pickle

import mpmath
import numpy as np
import pytest
import sympy
from flint import fmpq_mat

import exactop as xo
from tests.reference import toeplitz


def test_real_values_have_an_order_and_complex_ones_a_modulus():
    u = xo.scalar("3/5 + 4*I/5")
    assert abs(u) == 1
    assert xo.scalar("sqrt(2)") > 1.4142135623 >= xo.scalar("1.4142135623") > 1
    for request in (lambda: u < 1, u.sqrt, lambda: u <= u):
        with pytest.raises(xo.InputError, match="real"):
            request()
    with pytest.raises(xo.UndecidedError):
        bool(xo.scalar("t", real=True) < 1)


def test_matrices_pass_to_and_from_other_libraries():
    level = toeplitz(1, "3*I/5").level(1, 0)
    assert sympy.Matrix(level.Gamma).shape == (0, 1)
    assert np.array(level.E, dtype=complex).tolist() == [[-0.6j]]
    rows = [[1, 2, 3], [4, 5, 6]]
    for foreign in (np.array(rows), sympy.Matrix(rows), fmpq_mat(rows), mpmath.matrix(rows)):
        assert xo.to_numpy(xo.Matrix.from_rows(foreign)).tolist() == rows


def test_every_kind_of_value_takes_values_for_its_symbols():
    level, there = toeplitz(1, "c[1,0]").level(1, 0), toeplitz(1, "I/2").level(1, 0)
    for key in ("c[1,0]", "c_1_0", sympy.Symbol("c_1_0")):
        assert level.Phi.substitute({key: "I/2"}) == there.Phi
        assert level.A.substitute({key: 0.5j}) == there.A


def test_uhat_and_the_functional_are_values_too():
    functional = xo.random_functional((1, 2), seed=1)
    uhat = functional.parameters().uhat
    assert pickle.loads(pickle.dumps(uhat)) == uhat
    assert repr(uhat).startswith("uhat[1,1] = ")
    assert pickle.loads(pickle.dumps(functional)) == functional != functional.swapped()


@pytest.mark.parametrize(
    ("request_", "message"),
    [
        (lambda: xo.Functional.from_parameters({}, (2, 2)), "level="),
        (lambda: toeplitz(1, "a").substitute(None), "mapping"),
        (lambda: toeplitz(1, "a").substitute({"b": 1}), "no symbol b"),
        (lambda: toeplitz("a", 1).substitute({"a": "I"}), "a is real"),
        (lambda: toeplitz(1, "1/a").substitute({"a": 0}), "divides by zero"),
        (lambda: xo.Matrix.identity(2)[0], "two indices"),
    ],
)
def test_slips_are_named(request_, message):
    with pytest.raises(xo.InputError, match=message):
        request_()
