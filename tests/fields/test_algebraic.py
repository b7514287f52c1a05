"""Number fields, against classical identities, SymPy and mpmath."""

import pytest
import sympy
from flint import fmpq, fmpq_poly, fmpz_poly

from exactop.fields.fallback import watching
from exactop.printing.formula_text import text
from exactop.runtime import limits
from exactop.scalars.algebraic_numbers import cos_pi, indexed_root, real_roots, root_of_unity
from exactop.scalars.primitive_element import annihilator, primitive_element
from exactop.scalars.scalar import ZERO
from tests.fields.specimens import close, mp, numeric, read


def at(polynomial, point):
    return sum((point**k * c for k, c in enumerate(polynomial.coeffs())), ZERO)


@pytest.mark.parametrize(
    ("left", "right"),
    [
        # Ramanujan's.
        ("(2^(1/3) - 1)^(1/3)", "(1/9)^(1/3) - (2/9)^(1/3) + (4/9)^(1/3)"),
        ("3*sqrt(5^(1/3) - 4^(1/3))", "2^(1/3) + 20^(1/3) - 25^(1/3)"),
        # Gauss sums.
        ("2*(sin(2*pi/7) + sin(4*pi/7) + sin(8*pi/7))", "sqrt(7)"),
        ("sin(3*pi/11)/cos(3*pi/11) + 4*sin(2*pi/11)", "sqrt(11)"),
        # Morrie's law.
        ("cos(pi/9)*cos(2*pi/9)*cos(4*pi/9)", "1/8"),
        (
            "16*cos(2*pi/17)",
            "-1 + sqrt(17) + sqrt(34 - 2*sqrt(17))"
            " + 2*sqrt(17 + 3*sqrt(17) - sqrt(34 - 2*sqrt(17)) - 2*sqrt(34 + 2*sqrt(17)))",
        ),
        ("(2 + sqrt(5))^(1/3) - (sqrt(5) - 2)^(1/3)", "1"),
        ("(2 + 11*I)^(1/3)", "2 + I"),
        ("CRootOf(x^3 + x^2 - 2*x - 1, 2)", "2*cos(2*pi/7)"),
        ("2^(1/3) * 3^(1/3)", "6^(1/3)"),
        ("2^(1/6) * 2^(1/3)", "sqrt(2)"),
        ("(-1)^(2/7)", "exp(2*pi*I/7)"),
    ],
)
def test_identities(left, right):
    difference = read(left) - read(right)
    assert difference.field.exact
    assert difference.is_zero()
    assert (difference + fmpq(1, 10**150)).sign() == 1
    assert (difference - fmpq(1, 10**150)).sign() == -1


@pytest.mark.parametrize(
    ("given", "printed"),
    [
        ("1/(1 + 2^(1/3))", "1/3 - 2**(1/3)/3 + 2**(2/3)/3"),
        ("sqrt((1 - 2^(1/3))^2)", "-1 + 2**(1/3)"),
        ("2*cos(pi/7)^2", "1 + cos(2*pi/7)"),
        ("sqrt(2)*cos(pi/8)", "cos(pi/8) + cos(3*pi/8)"),
        ("cos(pi/5)", "1/4 + sqrt(5)/4"),
        ("CRootOf(z^5 - z - 1, 0)^5", "1 + CRootOf(x**5 - x - 1, 0)"),
        ("(t^3 - 2)/(t^2 + 2^(1/3)*t + 2^(2/3))", "-2**(1/3) + t"),
    ],
)
def test_printing(given, printed):
    assert text(read(given).expression()) == printed


@pytest.mark.parametrize("order", [*range(1, 17), 24, 35])
def test_roots_of_unity(order):
    roots = [root_of_unity(fmpq(k, order)) for k in range(order)]
    assert all(close(root, mp.expjpi(mp.mpf(2 * k) / order)) for k, root in enumerate(roots))
    assert roots[-1] ** order == 1
    assert sum(roots, ZERO).as_rational() == (order == 1)
    assert close(cos_pi(fmpq(-37, order)), mp.cospi(mp.mpf(37) / order))


def test_real_roots_are_distinct_and_in_order():
    x = fmpz_poly([0, 1])
    # Mignotte's polynomial has two roots that agree to 20 digits.
    polynomial = (x**9 - 2 * (10**4 * x - 1) ** 2) * (x**2 - 2) ** 2 * (10**4 * x - 1) * (x**2 + 1)
    roots = real_roots(polynomial)
    assert (
        len(roots)
        == sympy.Poly([int(c) for c in polynomial.coeffs()[::-1]], sympy.Dummy()).count_roots()
    )
    assert all(at(polynomial, root).is_zero() for root in roots)
    decimals = [numeric(root).real for root in roots]
    assert decimals == sorted(set(decimals))


@pytest.mark.parametrize(
    "coefficients", [[1, 1, 0, 1], [3, 0, 1, 0, 1], [1, 1, 1, 1, 1], [5, 2, 3]]
)
def test_complex_roots(coefficients):
    roots = [indexed_root(fmpq_poly(coefficients), k) for k in range(len(coefficients) - 1)]
    assert all(at(fmpz_poly(coefficients), root).is_zero() for root in roots)
    for expected in mp.polyroots(coefficients[::-1]):
        assert sum(close(root, expected) for root in roots) == 1


@pytest.mark.parametrize("polynomial", ["x**3 - 8*x + 16", "(x**2 + 1)*(x - 1)**2*(x**2 + x + 2)"])
def test_crootof_counts_as_sympy_does(polynomial):
    for index in range(-1, sympy.Poly(polynomial).degree()):
        theirs = sympy.CRootOf(sympy.sympify(polynomial), index)
        ours = read(f"CRootOf({polynomial}, {index})")
        assert complex(ours) == pytest.approx(complex(theirs.n(8)), rel=1e-5)


@pytest.mark.parametrize(
    ("texts", "degree"),
    [
        (["1/2", "0"], 1),
        (["sqrt(2)", "sqrt(3)", "sqrt(6)"], 4),
        (["sqrt(2 + sqrt(2))", "sqrt(2 - sqrt(2))"], 4),
        (["sqrt(1 + 2^(1/3))", "cos(pi/7)"], 18),
    ],
)
def test_primitive_element(texts, degree):
    values = list(map(read, texts))
    generator, minimal, coordinates = primitive_element(values)
    assert minimal.degree() == degree
    assert at(minimal, generator).is_zero()
    assert [at(coordinate, generator) for coordinate in coordinates] == values


def test_annihilator():
    assert annihilator(read("2^(1/3) + I")) == fmpq_poly([5, 12, 3, -4, 3, 0, 1])


def test_a_field_past_the_limit_falls_back_and_says_so():
    with limits.raised(field_degree=8), watching() as reasons:
        value = read("2^(1/3) + I*3^(1/5)")
    assert reasons == [value.field.fallback]
    assert "degree 15" in reasons[0]
    assert close(value, mp.cbrt(2) + mp.j * mp.root(3, 5))
