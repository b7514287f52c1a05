import pickle
from fractions import Fraction

import numpy as np
import pytest
import sympy

import exactop as xo
from exactop.results import Answer
from tests.cli.running import answer, run

F = xo.Functional
PLAIN = {(1, 0): "a", (0, 1): "b", (1, 1): "v"}
GENERIC = PLAIN | {(-1, 1): "k", (0, 2): "d", (-1, 2): "e", (1, 2): "f"}
POINT = {"a": "3i/5", "b": "4/5", "v": "1/10 + i/7"}


def as_file(parameters):
    return {"parameters": {f"{i},{j}": value for (i, j), value in parameters.items()}}


@pytest.fixture(scope="module")
def derived():
    return xo.derive(F.from_parameters(PLAIN))


@pytest.mark.parametrize("parameters", [GENERIC, {(1, 0): "a", (0, 1): "1/a"}, {(1, 1): 2}])
def test_python_and_the_command_give_one_verdict(parameters):
    found = F.from_parameters(parameters).positivity()
    told = run("check", as_file(parameters))
    assert (told.stdout.strip(), told.exit_code) == (repr(found), found.status)


def test_no_value_suits_a_parameter_and_its_inverse():
    parameters = {(1, 0): "a", (0, 1): "1/a"}
    functional = F.from_parameters(parameters)
    assert not functional.positivity()
    assert xo.report(functional).sections[0].content is functional.positivity()
    verdict = answer("report", as_file(parameters), status=1)["verdict"]
    assert verdict == functional.positivity().verdict


def test_derived_conditions_are_scalars():
    first, _, last = F.from_parameters(PLAIN).positivity().conditions
    assert first == xo.scalar("1 - Abs(b)^2") == first != last
    assert (2 * first - 2).substitute(POINT) == Fraction(-32, 25)
    assert first.substitute({"b": "t/2"}) == xo.scalar("1 - Abs(t)^2/4")
    assert first.to_sympy() == 1 - abs(sympy.Symbol("b")) ** 2
    assert xo.Matrix.from_rows([[first]]).det() == first
    assert first.sqrt() ** 2 == first.conj() == first**1
    with pytest.raises(xo.UndecidedError):
        first.sign()
    uhat = F.from_parameters(PLAIN).substitute(POINT).parameters().uhat[1, 1]
    stored = pickle.loads(pickle.dumps(last))
    assert last.substitute(POINT) == (stored + 0).substitute(POINT) == 1 - uhat.abs2()


def test_long_conditions_are_compared_and_evaluated_unexpanded():
    conditions = F.from_parameters(GENERIC).positivity().conditions
    point = dict.fromkeys("abvkdef", "1/10")
    with xo.limits(terms=10_000):
        assert conditions.index(conditions[-1]) == len(conditions) - 1
        assert conditions[-1].substitute(point).sign() == 1


def test_a_lower_level_has_only_its_own_conditions():
    found = F.from_parameters(GENERIC, assume="|f| < 1").positivity(1, 0)
    assert (found.conditions, found.assumed) == ((xo.scalar("1 - Abs(a)^2"),), ())


@pytest.mark.parametrize(
    "work",
    [
        lambda x, y: x + y,
        lambda x, y: 2 - x * y,
        lambda x, y: x / y - Fraction(1, 3),
        lambda x, y: 1 / y + np.int64(2) * x**2,
        lambda x, y: -x.conjugate() * xo.scalar("I"),
        lambda x, y: abs(x) * y**-1,
    ],
)
def test_arithmetic_on_formulas_agrees_with_that_on_their_values(derived, work):
    x, y = derived.uhat[1, 1], derived.conditions[0]
    found = work(x, y)
    assert found.at(POINT) == work(x.at(POINT), y.at(POINT))
    assert xo.scalar(found.to_sympy()).substitute(POINT) == found.at(POINT)


def test_formulas_are_equal_when_they_are_for_all_values(derived):
    uhat = derived.uhat[1, 1]
    assert uhat == F.from_parameters(PLAIN).parameters().uhat[1, 1]
    assert uhat == xo.derive(F.from_parameters(PLAIN)).uhat[1, 1]
    assert (uhat + 1) ** 2 == uhat**2 + 2 * uhat + 1
    assert not uhat - uhat
    assert uhat not in (0, "a", None, derived.conditions[0])
    # These two agree at every real point.
    assert uhat != uhat.conj()
    assert (uhat * xo.scalar("t")).substitute({"t": 1}) == uhat
    assert isinstance(uhat + sympy.Symbol("t"), sympy.Expr)


def test_derived_matrices_take_values_and_conjugates(derived):
    matrix, numeric = derived.coefficient("E", 1, 1), F.from_parameters(PLAIN).at(POINT)
    expected = numeric.level((1, 1)).E
    assert matrix.at(POINT) == matrix.substitute(POINT) == expected
    assert matrix.conj().at(POINT) == expected.conj() == numeric.conj().level(1, 1).E
    assert matrix == matrix.conj().conjugate() != matrix.conj()
    assert "conj" in repr(matrix.conj())
    assert xo.latex(matrix.conj()) != xo.latex(matrix)


def test_a_level_is_a_pair_or_two_integers():
    n, m = np.int64(1), np.int32(2)
    functional = xo.random_functional(n, m, 5)
    assert functional == xo.random_functional((1, 2), seed=5)
    assert functional.level((n, m)) is functional.level(1, 2) is functional.level(n=1, m=2)
    assert functional.positivity(n, 1) is functional.positivity(np.array([1, 1]))
    assert functional.extend(1, 1).level == xo.extend(functional.moments, n, n).level == (1, 1)
    assert F.generic(1, 0).degree == xo.derive(functional, 1, 0).level == (1, 0)


def test_answers_share_one_base(derived):
    functional = F.from_parameters(PLAIN)
    answers = functional.positivity(), functional.extend(1, 0), derived.compare("v")
    answers += derived.k_vanishes(), xo.derive().k_vanishes()
    assert all(isinstance(each, Answer) and each.known for each in answers)
    assert [each.status for each in answers] == [3, 0, 1, 0, 3]


@pytest.mark.parametrize(
    "work",
    [
        lambda L, d: F(3),
        lambda L, d: L.level(1),
        lambda L, d: L.level((1, 1), 1),
        lambda L, d: L.positivity("11"),
        lambda L, d: L.moments[3, 3],
        lambda L, d: L.moments[[1, 1]],
        lambda L, d: L.parameters()[3, 3],
        lambda L, d: L.parameters()[1],
        lambda L, d: L.parameters().uhat[1, 0],
        lambda L, d: L.substitute(3),
        lambda L, d: L.inner(None, 1),
        lambda L, d: F.from_measure(3),
        lambda L, d: F.from_parameters(3),
        lambda L, d: xo.random_functional((1, 1), seed=[1]),
        lambda L, d: xo.extend(L, (1, 1)),
        lambda L, d: xo.derive(3),
        lambda L, d: xo.derive(generic=[]),
        lambda L, d: d.uhat[3, 3],
        lambda L, d: d.discs[1],
        lambda L, d: d.uhat[1, 1] / 0,
        lambda L, d: d.uhat[1, 1].at([1]),
        lambda L, d: d.uhat[1, 1].substitute([1]),
        lambda L, d: d.coefficient(3),
        lambda L, d: d.coefficient("K")[1, 1],
        lambda L, d: d.coefficient("K")[0],
        lambda L, d: d.compare(None),
        lambda L, d: d.holds_at(3),
    ],
)
def test_misuse_raises_our_own_errors(derived, work):
    with pytest.raises(xo.InputError):
        work(xo.random_functional((1, 1)), derived)
