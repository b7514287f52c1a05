"""Families typed as they are defined, against SymPy, quadrature and the published formulas."""

import mpmath
import numpy
import pytest
import sympy

import exactop as xo

from_formula, from_measure = xo.Functional.from_formula, xo.Functional.from_measure
k, l, r = sympy.symbols("k l r", integer=True)
a = sympy.Symbol("a")


@pytest.mark.parametrize(
    ("typed", "meant"),
    [
        ("a^(Abs(k) + |l|)", a ** (abs(k) + abs(l))),
        ("a^(k^2 + l^2)*I^(k - l)", a ** (k**2 + l**2) * sympy.I ** (k - l)),
        ("rf(a, k)/factorial(l)", sympy.rf(a, k) / sympy.factorial(l)),
        ("binomial(a, k) + binomial(k, l)", sympy.binomial(a, k) + sympy.binomial(k, l)),
        ("sum(r*a^r, r, 0, l + 2*Abs(k))", sympy.Sum(r * a**r, (r, 0, l + 2 * abs(k)))),
        ("prod(a + j, j, 1, Abs(k))", sympy.Product(a + r, (r, 1, abs(k)))),
        ("delta(k, l) + 2*delta(k)", sympy.KroneckerDelta(k, l) + 2 * sympy.KroneckerDelta(k, 0)),
        ("max(k, l) - 3*min(k, 0)", sympy.Max(k, l) - 3 * sympy.Min(k, 0)),
    ],
)
def test_a_formula_means_what_it_does_in_sympy(typed, meant):
    for (i, j), c in from_formula(typed, (3, 2)).moments.halved().items():
        assert c == sympy.expand_func(meant.subs({k: i, l: j}).doit()), (i, j)


def test_text_function_and_sympy_agree():
    typed = from_formula("(k + 2*l*I + 1)/(1 + k^2)", 2, 1)
    assert typed == from_formula(lambda k, l: f"({k} + 2*{l}*I + 1)/(1 + {k * k})", (2, 1))
    assert typed == from_formula((k + 2 * l * sympy.I + 1) / (1 + k**2), (2, 1))
    assert typed.moments[1, -1] == xo.scalar("-I")


def test_circular_jacobi():
    """The weight |1 - z|^(2a) has the Verblunsky coefficients -a/(n + 1 + a)."""
    jacobi = from_formula("prod((l - a)/(l + 1 + a), l, 0, k - 1)", (4, 0), real=True)
    for n in range(1, 5):
        assert jacobi.parameters()[n, 0] == xo.scalar(f"-a/({n} + a)", real=True)


def test_the_formula_is_not_asked_for_what_is_set():
    found = from_formula("1/(k^2 + l^2)", (1, 1), constraints=["c[0,0]=s", "c[0,-1]=I*s"])
    assert (found.moments[0, 1], found.moments[1, 1]) == (xo.scalar("-I*s", True), 0.5)


def test_a_delta_that_is_zero_switches_a_term_off():
    found = from_formula("5*delta(k) + (1 - delta(k))/k", (2, 0))
    assert [found.moments[i, 0] for i in range(3)] == [5, 1, 0.5]


@pytest.mark.parametrize(
    ("typed", "message"),
    [
        ("1/(k - 2)", "k = 2, l = 0: The value divides by zero"),
        ("factorial(k)", "k = -1, l = 1: There is no factorial of -1"),
        ("a^(i + j)", "indices are k and l"),
        ("rf(1, k/2)", "k = 1, l = 0: The second argument of rf must be an integer"),
        ("sum(1, 2, 0, k)", "with a name for r"),
        ("sum(k)", "sum takes 4 arguments"),
        ("gamma(k)", "no function gamma.*factorial"),
        ("sum(sum(1, r, 0, 1000), s, 0, 1000)", "length of a sum or a product"),
        ("factorial(10^9*k)", "k = 1, l = 0: The argument of a factorial"),
        ("(a + b + c + d)^(200*k)", "k = 1, l = 0: The estimate"),
        ("a*cos(k*a)", "a is an angle"),
        ("cos(k*a/2)", "not whole multiples"),
        ("cos(k*a^2)", "not whole multiples"),
        ("exp(k*a)", "not whole multiples"),
        ("cos(k*a) + k*t_a", "Rename that symbol"),
    ],
)
def test_bad_formulas(typed, message):
    with pytest.raises(xo.InputError, match=message):
        from_formula(typed, (2, 1))


def test_weights_are_read_as_factor_reads_them():
    assert from_measure(weight="2+cos(theta)+cos(phi)") == from_measure(
        weight="2 + (z + 1/z + w + 1/w)/2"
    )
    assert from_measure(weight="Abs(2 - I*z1)^2 + z2 + 1/z2") == from_measure(
        weight=numpy.array([[0, 2j, 0], [1, 5, 1], [0, -2j, 0]])
    )
    c = from_measure(weight="Abs(2-z-I*w)^2").moments
    assert (c[0, 0], c[1, 0], c[0, 1], c[-1, 1]) == (6, -2, -2j, 1j)


def test_only_the_symbols_that_must_be_real_become_so():
    found = from_measure([(1, 1, "M")], "Abs(1 - a*z)^2 + t*cos(phi)")
    assert {s.name: s.real for s in found.moments.symbols} == {"M": True, "t": True, "a": False}
    assert "M, t" in found.notes[0]
    with pytest.raises(xo.InputError, match="not real on the torus"):
        from_measure(weight="1 + a*z + b/z")


def test_symbolic_points_and_phases_against_their_values():
    masses = [("exp(I*alpha)", "exp(I*(pi/2 - 2*beta))", "M")]
    found = from_measure(masses, "3 + sin(theta - phi + alpha)", (2, 1))
    assert "t_alpha is tan(alpha/2)" in " ".join(found.notes)
    alpha, beta = 2 * mpmath.atan(3), 2 * mpmath.atan(-0.5)
    for (i, j), c in found.at({"t_alpha": 3, "t_beta": "-1/2", "M": 2}).moments.items():
        wave = {(1, -1): mpmath.expj(alpha) / 2j, (-1, 1): -mpmath.expj(-alpha) / 2j, (0, 0): 3}
        mass = 2 * mpmath.expj(-i * alpha - j * (mpmath.pi / 2 - 2 * beta))
        assert complex(c) == pytest.approx(complex(mass + wave.get((i, j), 0)))


def test_an_inserted_mass_has_the_same_moduli_wherever_it_is():
    """Those of a mass at 1 are γ/(1 + nγ)."""
    u = from_measure([("exp(I*alpha)", 1, "g")], "1 - g", (3, 0)).parameters()
    for n in range(3):
        assert u[n + 1, 0].abs2() == xo.scalar(f"(g/(1 + {n}*g))^2", real=True)
