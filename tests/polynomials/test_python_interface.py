"""Powers, degrees, determinants and arrays, against SymPy and exact values at points."""

from fractions import Fraction

import numpy as np
import pytest
import sympy

import exactop as xo

z, w, a = sympy.symbols("z w a")
SCALARS = [2 - sympy.I * z + z * w**2 / 3, sympy.sqrt(2) * z + a / w + 1, 3 * z / w, sympy.S.Zero]
MATRIX = sympy.Matrix([[sympy.sqrt(2) + z, sympy.I / w], [z * w**2, sympy.sqrt(3) - 1 / z]])


def agrees(value, expected):
    return not any(sympy.Matrix([value.to_sympy() - expected]).expand())


@pytest.fixture(scope="module")
def kernel():
    return xo.reproducing_kernel(xo.random_functional((1, 2), seed=3).level(1, 2))


@pytest.mark.parametrize("p", SCALARS, ids=str)
def test_powers_products_and_quotients(p):
    given = xo.polynomial(p)
    assert all(agrees(given**k, p**k) for k in (0, 1, np.int64(3)))
    assert all(agrees(given * xo.polynomial(q), p * q) for q in SCALARS)
    assert agrees(given / 2, p / 2)
    assert agrees(given / xo.polynomial("2*z"), p / (2 * z))


def test_matrix_polynomials():
    P = xo.polynomial(MATRIX)
    assert agrees(P**2, MATRIX**2)
    assert xo.Matrix.identity(2) == P**0
    assert agrees(P.det(), MATRIX.det())
    assert (P.degree, P[0, 0].degree, (P - P).degree) == ((1, 2), (1, 0), (0, 0))


def test_a_product_keeps_the_degree_for_its_reverse():
    p = xo.polynomial({(0, 0): 1, (1, 0): 2, (2, 0): 0})
    assert (p * p).reversed() == p.reversed() * p.reversed()


def test_a_product_prints_as_if_it_were_typed():
    P = xo.polynomial([["sqrt(2) + z", "w"]])
    assert repr((P @ P.T)[0]) == repr(xo.polynomial("(sqrt(2) + z)^2 + w^2"))


def test_powers_of_a_matrix():
    rows = [[1, sympy.I], [2, sympy.sqrt(2)]]
    M = xo.Matrix(rows)
    assert all(agrees(M**k, sympy.Matrix(rows) ** k) for k in (0, 1, 2, 5))
    assert xo.Matrix.identity(2) == M**-2 @ M @ M


def test_values_on_arrays():
    zs, ws = np.array([[1], [2], [-3]]), np.array([0.5, 2j])
    P = xo.polynomial(MATRIX)
    assert P(zs, ws).shape == (3, 2, 2, 2)
    assert np.allclose(P(zs, ws)[2, 1], np.array(MATRIX.subs({z: -3, w: 2j}), complex))
    real = xo.polynomial("z^70 + w/z")([2, -1], "1/2")
    assert (real.dtype, real.tolist()) == (float, [2.0**70, 0.5])
    assert xo.polynomial(0)(zs, ws).tolist() == [[0, 0]] * 3


def test_a_kernel_on_arrays(kernel):
    values = kernel(np.array([[1], [2j]]), 3, [0.5, 1j, 2], "I")
    assert values.shape == (2, 3)
    assert values[1, 1] == pytest.approx(complex(kernel(2j, 3, 1j, "I")))


def test_conjugates_on_the_torus(kernel):
    point = "(3 + 4*I)/5", "I", -1, "(5 - 12*I)/13"
    assert kernel.conj()(*point) == kernel(*point).conjugate()
    assert kernel.conjugate().conj() == kernel != kernel.conj()
    P = xo.polynomial(MATRIX)
    assert P.conjugate()(*point[:2]) == P(*point[:2]).conjugate()


@pytest.mark.parametrize(
    "make",
    [
        lambda c: xo.Matrix([c, 1]),
        lambda c: xo.polynomial({(1, 0): c}),
        lambda c: xo.reproducing_kernel(
            xo.Functional.from_moments({(0, 0): 2, (1, 0): c}).level(1, 0)
        ),
    ],
)
def test_values_for_symbols(make):
    assert make("a").at({"a": "I/2"}) == make("a").substitute({"a": "I/2"}) == make("I/2")


@pytest.mark.parametrize("value", [xo.Matrix([["-8/3"]]), xo.polynomial("z - z - 8/3")])
def test_a_constant_acts_as_its_number(value):
    assert (int(value), round(value), float(value)) == (-2, -3, -8 / 3)
    assert (complex(value), round(value, 1)) == (-8 / 3, Fraction(-27, 10))
    assert (f"{value:.3f}", f"{value}") == ("-2.667", str(value))


def test_a_degree_is_a_pair_or_two_numbers():
    p = xo.polynomial("2 + I*z*w^2")
    assert p.reversed(2, 3) == p.reversed((2, 3)) == xo.polynomial("2*z^2*w^3 - I*z*w")
    assert p.coefficient(np.int8(1), 2) == p.coefficient((1, 2)) == 1j
    assert p.shifted(1, -1) == p.shifted((1, -1)) == p * xo.polynomial("z/w")


p, M = xo.polynomial("1/z + w"), xo.Matrix([[1, 2], [2, 4]])
MISTAKES = {
    TypeError: [
        lambda: p**0.5,
        lambda: M**0.5,
        lambda: float(p),
        lambda: int(M),
        lambda: f"{M:.2f}",
        lambda: p["a"],
        lambda: p[0, 0, 0],
        lambda: M[0],
        lambda: M[0.5:, 0],
        lambda: p.reversed(1),
        lambda: p.coefficient("z", 0),
        lambda: p * None,
        lambda: None @ p,
        lambda: xo.Matrix.identity("2"),
        lambda: xo.Matrix.from_rows(3),
        lambda: xo.Matrix([1], [2]),
        lambda: xo.reproducing_kernel(p),
    ],
    IndexError: [lambda: p[1], lambda: p[0, 1], lambda: M[2, 0]],
    ZeroDivisionError: [
        lambda: p / 0,
        lambda: M / 0,
        lambda: p / (p - p),
        lambda: M.inv(),
        lambda: M**-1,
        lambda: M.solve([1, 1]),
        lambda: p(0, 1),
        lambda: p(np.zeros(2), 1),
    ],
    ValueError: [
        lambda: 1 / p,
        lambda: p**10**9,
        lambda: M[:, 0] ** 2,
        lambda: xo.polynomial(["z", "w"]).det(),
        lambda: p(np.ones(2), np.ones(3)),
        lambda: p([[1], [1, 2]], 1),
        lambda: xo.polynomial("a*z")(np.ones(2), 1),
        lambda: xo.Matrix.zeros(-1, 2),
        lambda: xo.Matrix.blocks([[M, M[0, :]]]),
        lambda: M.substitute(3),
    ],
}


@pytest.mark.parametrize(
    ("kind", "mistake"), [(kind, mistake) for kind in MISTAKES for mistake in MISTAKES[kind]]
)
def test_a_mistake_raises_our_error_and_pythons(kind, mistake):
    with pytest.raises(kind) as caught:
        mistake()
    assert isinstance(caught.value, xo.ExactopError)
