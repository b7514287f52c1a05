"""Users' SymPy symbols come back as they went in, keep their signs, and never merge."""

import json
import pickle

import pytest
import sympy
from sympy import Dummy, Function, IndexedBase, Rational, Symbol, sqrt

import exactop as xo
from exactop.parameters.ball_witness import witness_blocks
from exactop.printing.json_values import jsonable

sigma, rho = sympy.symbols("sigma rho", positive=True)
KINDS = [
    (sigma, rho),
    (Symbol("s"), Symbol("r")),
    (Dummy("s", real=True), Dummy("r", negative=True)),
    (IndexedBase("r")[0], IndexedBase("r")[-1, 2]),
    (IndexedBase("r", real=True)[Symbol("k")], IndexedBase("r", real=True)[Symbol("k") + 1]),
    (Function("R")(0), Function("R")(1)),
    (Symbol(r"\sigma", nonzero=True), Symbol("r_{xx}", integer=True)),
]


def toeplitz(*row, **options):
    return xo.Functional.from_moments({(k, 0): c for k, c in enumerate(row)}, **options)


def det(functional):
    return functional.C.det()


def test_the_result_can_be_differentiated_by_the_users_symbol():
    found = det(toeplitz(sigma**2, sigma**2 * rho)).to_sympy()
    assert found.diff(rho).expand() == -2 * rho * sigma**4


@pytest.mark.parametrize(("s", "r"), KINDS, ids=str)
def test_the_very_symbols_come_back(s, r):
    L = pickle.loads(pickle.dumps(toeplitz(s, r, real=[r])))
    assert det(L).to_sympy() == s**2 - r**2
    assert L.C.to_sympy() == sympy.Matrix([[s, r], [r, s]])
    assert xo.scalar(det(L).to_sympy()) == det(L)
    assert L.level(1, 0).Phi.to_sympy().subs({s: 5, r: -3}).free_symbols == {Symbol("z")}
    derived = pickle.loads(pickle.dumps(xo.derive(L)))
    assert derived.symbols == (s, r)
    edge = {s: 5, r: -5 if r.is_negative else 5}
    assert 0 in [each.to_sympy().subs(edge) for each in derived.conditions]
    point = {s: 5, r: -3 if r.is_negative else 3}
    assert det(L.substitute(point)) == det(L).substitute(point) == 16
    assert derived.holds_at(point)
    assert not derived.holds_at(point | {s: 1})
    assert derived.discs[1, 0].radius.at(point) == 5


@pytest.mark.parametrize("number", [1, sqrt(2), sympy.cbrt(2), sympy.I])
def test_problems_in_one_session_do_not_share_their_symbols(number):
    for r in (Symbol("r", real=True), Symbol("r", positive=True), Dummy("r", real=True)):
        value = number * r + sqrt(1 - r**2)
        assert (xo.scalar(value) ** 2).to_sympy().expand() == (value**2).expand()


@pytest.mark.parametrize(
    ("a", "b"),
    [
        (Dummy("r", real=True), Dummy("r", real=True)),
        (Symbol("r", real=True), Symbol("r", positive=True)),
        (Symbol("r"), Dummy("r")),
        (Symbol("u_1_0"), IndexedBase("u")[1, 0]),
        (Symbol("R(0)"), Function("R")(0)),
    ],
    ids=str,
)
def test_two_symbols_of_one_name_are_refused(a, b):
    attempts = [
        lambda: toeplitz(1, a, b),
        lambda: toeplitz(1, a, b, real=True),
        lambda: xo.Functional.from_parameters({(1, 0): a, (0, 1): b}),
        lambda: xo.derive({(0, 0): 1, (1, 0): a, (2, 0): "t"}, constraints={"t": b}),
        lambda: xo.derive({(0, 0): 1, (1, 0): a}, constraints={a: b / 2}),
        lambda: xo.scalar(a) - xo.scalar(b),
        lambda: xo.scalar(abs(a) - abs(b)),
        lambda: xo.latex([a, b]),
        lambda: xo.to_text([a, b]),
    ]
    for attempt in attempts:
        with pytest.raises(xo.InputError, match="Two different SymPy symbols"):
            attempt()


def test_a_key_does_not_reach_another_symbol_of_its_name():
    a, b = Dummy("r", real=True), Dummy("r", real=True)
    assert xo.scalar(a).substitute({a: 1, b: 2}) == 1
    assert xo.scalar(a).substitute({b: 2}).to_sympy() == a
    assert xo.scalar(a).substitute({a: b}).to_sympy() == b
    assert xo.scalar(a).substitute({a: 1, Symbol("r"): 2}) == 1
    with pytest.raises(xo.InputError, match="no symbol"):
        toeplitz(1, a).substitute({b: 0})
    with pytest.raises(xo.InputError, match="has no value"):
        xo.derive(toeplitz(1, a)).holds_at({b: 0})
    with pytest.raises(xo.InputError, match="Two different"):
        xo.derive(level=(1, 1), constraints={"u[1,0]": a}).compare(b)
    with pytest.raises(xo.InputError, match="is not the SymPy symbol"):
        xo.derive(toeplitz(1, a), constraints={b: 0})


def test_a_typed_name_means_the_sympy_symbol():
    L = toeplitz(1, rho, "rho^2", real=["rho"])
    assert L.moments[2, 0].to_sympy() == rho**2
    typed = xo.scalar("sqrt(1 - rho^2)", real=True)
    assert typed == xo.scalar(sqrt(1 - rho**2))
    assert (typed * rho).to_sympy() == rho * sqrt(1 - rho**2)


def test_calling_one_symbol_real_says_nothing_of_another_spelling():
    L = toeplitz(Symbol(r"\sigma"), Symbol("sigma"))
    assert L.moments[-1, 0].to_sympy() == sympy.conjugate(Symbol("sigma"))


def test_a_complex_symbol_keeps_its_conjugate():
    a = Symbol("a")
    with pytest.raises(xo.InputError, match="both as a real and as a complex"):
        xo.scalar(a, real=True) * xo.scalar(a - sympy.conjugate(a))


def test_symbols_that_cannot_be_honoured_are_refused_by_name():
    y = Symbol("y", imaginary=True)
    for row in ([y], [1, y]):
        with pytest.raises(xo.InputError, match="y is imaginary"):
            toeplitz(*row)
    with pytest.raises(xo.InputError, match="y must be real"):
        toeplitz(Symbol("y", real=False))
    with pytest.raises(xo.InputError, match="polynomials' variables"):
        xo.scalar(Function("f")(Symbol("z")))
    with pytest.raises(xo.InputError, match="would be one symbol"):
        xo.scalar(r"\phi - \varphi")


def test_signs_roots_and_moduli_honour_assumptions():
    n, t, k = Symbol("n", negative=True), Symbol("t", real=True), Symbol("k", nonnegative=True)
    assert xo.scalar(sigma**2).sqrt() == sigma
    assert abs(xo.scalar(n * sigma)) == -n * sigma
    assert abs(xo.scalar(k)) == k
    assert abs(xo.scalar(n - sigma)) == sigma - n
    assert abs(xo.scalar(sigma * t)).to_sympy() == sigma * abs(t)
    assert xo.scalar(n / (sigma + t**2)).sign() == -1
    assert xo.scalar(sqrt(sigma) + k) > 0
    assert xo.scalar(Symbol("d", nonzero=True) ** 2) > 0
    for open_sign in (sigma - rho, k, sigma * t, sigma + n, sigma * Symbol("a"), sqrt(k)):
        with pytest.raises(xo.UndecidedError):
            xo.scalar(open_sign).sign()


def test_a_value_against_an_assumption_is_refused():
    for value in (-1, 0, -rho):
        with pytest.raises(xo.InputError, match="sigma > 0 is assumed"):
            xo.scalar(sigma**2).sqrt().substitute({sigma: value})


def test_the_certificate_leaves_the_users_letters_alone():
    q = Symbol("q", real=True)
    L = xo.Functional.from_moments({(i, j): q ** (abs(i) + j) for i in (-1, 0, 1) for j in (0, 1)})
    lines = repr(xo.bernstein_szego(L).certificate()).splitlines()
    assert "Abs(Q)**2" in lines[1]
    assert [line.split(" = ")[0] for line in lines[2:]] == ["p", "Q", "a_1", "b_1"]


def test_a_witness_and_a_prediction_filter_leave_the_users_letters_alone():
    assert witness_blocks("A witness", xo.polynomial("z - p"), 0, None)[1].label == "P"
    assert "\nepsilon = " in repr(xo.levinson(toeplitz(1, "e")))


def test_the_kernels_second_point_is_not_the_users_symbol():
    z1 = Symbol("z1")
    kernel = xo.reproducing_kernel(toeplitz(1, z1).level(1, 0)).to_sympy()
    plain = xo.reproducing_kernel(toeplitz(1, "1/2").level(1, 0)).to_sympy()
    assert (kernel.subs(z1, Rational(1, 2)) - plain.subs(z1, Symbol("zeta"))).expand() == 0


def test_the_variable_of_a_root_is_not_the_users_x():
    x, y = sympy.symbols("x y")
    value = xo.scalar(x * sympy.CRootOf(y**3 - y - 1, 0))
    assert repr(value) == "CRootOf(y**3 - y - 1, 0)*x"
    assert value.to_sympy() == x * sympy.CRootOf(y**3 - y - 1, 0)


@pytest.mark.parametrize("name", ["uhat_1_1", "t_1", "u_1_1"])
def test_derive_does_not_take_the_users_symbol_for_a_name_of_its_own(name):
    def last_condition(symbol):
        table = {(1, 0): symbol, (0, 1): "b", (-1, 1): "c", (1, 1): "d"}
        condition = xo.derive({(0, 0): 1} | table)
        point = {symbol: Rational(1, 3), "b": Rational(1, 5), "c": 0, "d": Rational(1, 7)}
        return condition.conditions[-1].to_sympy().subs(point)

    assert last_condition(Symbol(name)) == last_condition(Symbol("a"))


def test_a_missing_moment_does_not_become_the_users_symbol():
    with pytest.raises(xo.InputError, match=r"the missing c\[0,1\]"):
        xo.derive({(0, 0): 1, (1, 0): Symbol("c_0_1")}, (1, 1), extend=True)


@pytest.mark.parametrize("name", ["E", "beta", "gamma", "N", "S", "lambda", "α", "r[0]"])
def test_a_json_file_reads_back_as_the_same_symbols(name, tmp_path):
    symbol, other = Symbol(name, real=True), Symbol("alpha")
    L = toeplitz(1, symbol / 4, other)
    document = jsonable(L.moments.facts())
    (tmp_path / "moments.json").write_text(json.dumps(document))
    assert sympy.sympify(document["moments"]["1,0"]) == Symbol(name) / 4
    assert xo.read_functional(tmp_path / "moments.json").C.to_sympy() == L.C.to_sympy()
