"""What every field must do. The expected values come from mpmath and SymPy."""

import pickle

import pytest
import sympy
from flint import fmpq

from exactop.errors import UndecidedError
from exactop.fields.base import join
from exactop.printing.formula_text import text
from exactop.scalars.scalar import ONE, ZERO, I, Scalar
from exactop.scalars.square_roots import common_field
from tests.fields.specimens import KINDS, POINT, close, mp, numeric, read, same, specimens


def kinds(wanted):
    """Run a test on the kinds whose values have a property."""
    return pytest.mark.parametrize("kind", [k for k in KINDS if wanted(specimens(k, 1)[0].value)])


every_kind = kinds(lambda x: True)
exact_kinds = kinds(lambda x: x.field.exact)
number_kinds = kinds(lambda x: not x.symbols)
symbol_kinds = kinds(lambda x: x.symbols)
ground_kinds = kinds(lambda x: x.is_ground)


def values(kind, count):
    return [specimen.value for specimen in specimens(kind, count)]


@every_kind
@pytest.mark.parametrize("seed", range(2))
def test_arithmetic_agrees_with_mpmath(kind, seed):
    (x, a), (y, b) = ((s.value, s.expected) for s in specimens(kind, 2, seed))
    assert close(x + y, a + b)
    assert close(x - y, a - b)
    assert close(x * y, a * b)
    assert close(x / y, a / b)
    assert close(2 - x**3 / 7, 2 - a**3 / 7)
    assert close(1 / x, 1 / a)
    assert close(x.conjugate(), mp.conj(a))
    assert close(x.real, a.real)
    assert close(x.imag, a.imag)
    assert close(x.abs2(), abs(a) ** 2)


@every_kind
def test_field_axioms(kind):
    x, y, z = values(kind, 3)
    assert same((x + y) * z, z * x + z * y)
    assert same((x * y) * z, x * (y * z))
    assert same(x / y * y, x)
    assert same(x**-2 * x**2, ONE)
    assert (x - x).is_zero()
    assert not same(x * y, x * y + fmpq(1, 10**150))
    with pytest.raises(ZeroDivisionError):
        x / (y - y)


@every_kind
def test_conjugation_is_an_involutive_automorphism(kind):
    x, y = values(kind, 2)
    assert same(x.conjugate().conjugate(), x)
    assert same((x / y).conjugate(), x.conjugate() / y.conjugate())
    assert same(x.real + I * x.imag, x)
    assert same(x.real.conjugate(), x.real)


@number_kinds
def test_signs_are_right_close_to_zero(kind):
    x, y = (value.real for value in values(kind, 2))
    hidden_zero = (x + y) * (x - y) - x * x + y * y
    for sign in (-1, 1):
        assert (hidden_zero + fmpq(sign, 10**150)).sign() == sign
    below = fmpq(int(mp.floor(numeric(x).real * 10**50 - 0.5)), 10**50)
    assert (x - below).sign() == 1
    assert (x - below - fmpq(2, 10**50)).sign() == -1


@symbol_kinds
def test_a_sign_that_depends_on_symbols_is_undecided(kind):
    with pytest.raises(UndecidedError, match="depends on"):
        values(kind, 1)[0].real.sign()


@every_kind
def test_square_roots(kind):
    (x,) = specimens(kind, 1)
    positive = x.value.abs2() + 1
    root = positive.sqrt()
    assert same(root * root, positive)
    assert close(root, mp.sqrt(abs(x.expected) ** 2 + 1))


@every_kind
def test_the_root_of_a_square_is_the_modulus(kind):
    for x in specimens(kind, 2):
        real = x.value.real
        root = (real * real).sqrt()
        assert close(root, abs(x.expected.real))
        if not real.symbols:
            assert same(root, real * real.sign())


@exact_kinds
def test_text_reads_back(kind):
    x, y = values(kind, 2)
    for value in (x, x / y, x.abs2().sqrt()):
        assert read(text(value.expression())) == value


@every_kind
def test_sympy_gets_the_same_value(kind):
    x, y = specimens(kind, 2)
    theirs = (x.value / y.value).to_sympy()
    at_point = theirs.subs({s: POINT[s.name].to_sympy() for s in theirs.free_symbols})
    assert complex(sympy.N(at_point, 20)) == pytest.approx(complex(x.expected / y.expected))


@number_kinds
@pytest.mark.parametrize("digits", [1, 12, 55])
def test_rounding_is_right_to_the_last_place(kind, digits):
    for x in specimens(kind, 2):
        shown = numeric(read(text(x.value.rounded(digits))))
        for got, expected in ((shown.real, x.expected.real), (shown.imag, x.expected.imag)):
            last_place = mp.mpf(10) ** (mp.floor(mp.log10(abs(expected))) + 1 - digits)
            assert abs(got - expected) <= last_place


@every_kind
def test_values_pickle(kind):
    x, y = values(kind, 2)
    copy = pickle.loads(pickle.dumps(x / y))
    assert copy.field == (x / y).field
    assert same(copy * y, x)


@every_kind
def test_a_rational_result_is_seen_to_be_rational(kind):
    (x,) = values(kind, 1)
    assert (x - x + fmpq(2, 3)).as_rational() == fmpq(2, 3)
    if x.field.exact:
        assert (x * (I / x)).as_gaussian() == (0, 1)


@pytest.mark.parametrize("other", ["gaussian", "tower", "cubic", "cyclotomic"])
@every_kind
def test_fields_mix(kind, other):
    (x,), (y,) = specimens(kind, 1), specimens(other, 1, seed=1)
    assert close(x.value * y.value, x.expected * y.expected)
    assert same(x.value + y.value - y.value, x.value)
    assert join(x.value.field, y.value.field) == join(y.value.field, x.value.field)


@ground_kinds
def test_raw_elements_are_hashable_values(kind):
    x, y = values(kind, 2)
    field = common_field([x.field, y.field])
    a, b = x.element_of(field), y.element_of(field)
    assert field.is_zero(a - a)
    assert not field.is_zero(a)
    assert len({a, b, a}) == 2
    if field.exact:
        assert len({a * b / b, a}) == 1


@ground_kinds
@pytest.mark.parametrize("shape", [(2, 3, 4), (1, 1, 1), (2, 0, 2), (0, 2, 1)])
def test_matrix_product(kind, shape):
    rows, inner, columns = shape
    entries = values(kind, 20)
    entries[1] = entries[9] = ZERO
    field = common_field(x.field for x in entries)
    left, right = entries[: rows * inner], entries[8 : 8 + inner * columns]
    raw = field.product(*([x.element_of(field) for x in side] for side in (left, right)), shape)
    assert len(raw) == rows * columns
    for place, element in enumerate(raw):
        i, j = divmod(place, columns)
        terms = (left[i * inner + k] * right[k * columns + j] for k in range(inner))
        assert same(Scalar.of(field, element), sum(terms, ZERO))


@ground_kinds
def test_linear_solutions(kind):
    from exactop.linalg.dense import product, solve

    entries = values(kind, 10)
    matrix, right = entries[:4], entries[4:]
    assert all(map(same, product(matrix, solve(matrix, right, 2), (2, 2, 3)), right))
