"""Derived forms against the paper's Section 8, and against the engine's exact numbers."""

import json
import pickle
import random

import pytest
import sympy

import exactop as xo
from exactop.expressions.parser import parse
from exactop.functional import Functional
from exactop.functional.derivation import derive
from exactop.orthogonal.level import COEFFICIENTS
from exactop.printing.json_values import jsonable
from exactop.scalars.polish import cost
from tests.closed_forms.cases import (
    CASES,
    FIRST_EXAMPLE,
    GENERAL,
    SECOND_EXAMPLE,
    derived,
    numeric,
    random_point,
    section_8,
)


@pytest.mark.parametrize(
    ("values", "formula"), [({"k": 0}, FIRST_EXAMPLE), ({"b": 0}, SECOND_EXAMPLE), ({}, GENERAL)]
)
def test_section_8_is_derived_and_is_no_longer_than_by_hand(values, formula):
    found, by_hand = section_8(**values), parse(formula)
    uhat, point = found.uhat[1, 1], {"a": "3/5", "b": "5i/13", "k": "(1 + i)/7", "v": "1/3 - i/9"}
    assert uhat.at(point) == xo.scalar(by_hand).substitute(
        {x: xo.scalar(y) for x, y in point.items()}
    )
    assert found.compare(by_hand)
    assert cost(uhat.expression()) <= cost(by_hand) or not values
    assert len(repr(uhat).splitlines()) <= 5


def test_the_quadratic_of_the_first_example():
    quadratic = section_8(k=0).quadratics[1, 1]
    a, b, v = sympy.symbols("a b v")
    point = {a: sympy.Rational(3, 5) * sympy.I, b: sympy.Rational(5, 13), v: (1 + 2 * sympy.I) / 7}
    first = (1 - abs(a * b) ** 2) / (1 - abs(a) ** 2)
    second = sympy.sqrt((1 - abs(b) ** 2) / (1 - abs(a) ** 2))
    expected = first * abs(v) ** 2 - 2 * second * sympy.re(v * a * b) + abs(b) ** 2
    assert sympy.simplify((quadratic.to_sympy().doit() - expected).subs(point)) == 0


def test_the_contractive_toeplitz_matrix():
    conditions = jsonable(section_8(b=0))["short"]["conditions"]
    assert conditions == ["1 - Abs(a)**2", "1 - Abs(k)**2", "1 - Abs(uhat_1_1)**2"]


def test_the_obstruction_of_the_last_example():
    found = derive(level=(1, 2), extend=True, constraints=["u[0,2]=0", "u[1,0]=0", "u[0,1]=0"])
    assert list(map(repr, found.extension)) == ["1 - Abs(u_m1_1)**2 - Abs(u_1_1)**2"]
    assert not found.holds_at({"u[1,1]": "4/5", "u[-1,1]": "4/5"})


def test_one_real_symbol_gives_plain_polynomials():
    moments = {(0, 0): 1, (1, 0): "t", (0, 1): "t", (-1, 1): 0, (1, 1): 0}
    found = derive(moments, real=True)
    assert list(map(repr, found.conditions)) == ["1 + 2*t", "1 - 2*t"]


@pytest.mark.parametrize("case", CASES)
def test_conditions_agree_with_the_exact_verdict_on_both_sides(case):
    found, draws = derived(case), random.Random(case)
    verdicts = []
    while len(verdicts) < 4 or len(set(verdicts)) < 2:
        assert len(verdicts) < 40
        point = random_point(found, draws, 8)
        functional = numeric(found, point)
        verdicts.append(functional.positivity().status == 0)
        assert found.holds_at(point) == verdicts[-1]
        if verdicts[-1] and verdicts.count(True) == 1:
            for level, formula in found.uhat.items():
                assert formula.at(point) == functional.parameters().uhat[level]


@pytest.mark.parametrize("case", ["parameters 1,1", "moments 1,2"])
def test_each_disc_is_sharp(case):
    """An entry just inside its disc is admissible, and one on the circle or outside is not."""
    found = derived(case)
    point = random_point(found, random.Random(1), 2)
    for key, disc in found.discs.items():
        name = disc.value.expression().name
        for reach, inside in (("999/1000", True), ("1", False), ("1001/1000", False)):
            offset = disc.radius.at(point) * xo.scalar(f"{reach}*(3 + 4i)/5")
            moved = point | {name: disc.centre.at(point) + offset}
            level = (abs(key[0]), key[1])
            if key[0] < 0 and inside:
                moved[found.discs[level].value.expression().name] = found.discs[level].centre.at(
                    moved
                )
            assert (numeric(found, moved).positivity(level).status == 0) == inside
            assert level != found.level or found.holds_at(moved) == inside


def test_parameters_at_2_2():
    values = {"u[1,0]": "3/5", "u[0,1]": "4i/5", "u[-1,1]": "1/7", "uhat[1,1]": "i/9"}
    values |= {"u[2,0]": "1/8", "u[0,2]": "i/8", "uhat[1,2]": "1/9", "uhat[2,1]": "-i/7"}
    found = derive(level=(2, 2), constraints=values | {"u[-2,1]": "1/50"})
    point = {"u_m1_2": xo.scalar("i/40"), "u_m2_2": xo.scalar("1/30"), "u_2_2": xo.scalar("i/11")}
    assert found.uhat[2, 2].at(point) == numeric(found, point).parameters().uhat[2, 2]


@pytest.mark.parametrize("case", ["parameters 1,1", "real parameters 2,1", "moments 1,2"])
def test_coefficient_matrices_and_quadratics_agree_with_the_engine(case):
    found = derived(case)
    point = random_point(found, random.Random(2), 2)
    level = numeric(found, point).level(*found.level)
    for name in COEFFICIENTS:
        matrix, expected = found.coefficient(name), getattr(level, name)
        assert matrix.shape == expected.shape
        assert [[entry.at(point) for entry in row] for row in matrix.rows] == [
            list(row) for row in expected.rows()
        ], name
    quadratic = found.quadratics[found.level]
    distance = quadratic.disc.value.at(point) - quadratic.disc.centre.at(point)
    value = quadratic.leading.at(point) * distance.abs2() + quadratic.minimum.at(point)
    assert value == 1 - level.Gamma1[0, 0].abs2()


@pytest.mark.parametrize("level", [(1, 2), (2, 1), (2, 2)])
def test_extension_conditions_agree_with_the_exact_test(level):
    found = derive(level=level, generic="moments", real=True, extend=True, constraints="c[0,0]=1")
    below = found.conditions[: -len(found.extension)]
    draws, verdicts = random.Random(3), []
    while len(verdicts) < 4 or len(set(verdicts)) < 2:
        point = random_point(found, draws, 9)
        if all(condition.at(point).sign() > 0 for condition in below):
            moments = {
                key: found.given.entries[key].value.substitute(point) for key in found.entries
            }
            verdicts.append(xo.extend(moments, level).extendable)
            assert found.holds_at(point) == verdicts[-1]


def test_a_moment_may_be_set_among_parameters():
    found = derive(constraints=["c[1,1]=0", "u[-1,1]=0", "u[1,0]=3/5"])
    functional = Functional(found.given).substitute({"u_0_1": "5i/13"})
    assert functional.moments[1, 1] == 0
    assert functional.parameters()[-1, 1] == 0
    assert found.uhat[1, 1].at({"u_0_1": "5i/13"}) == functional.parameters().uhat[1, 1]


def test_json_stands_alone_and_lambdify_takes_the_formulas():
    found = derived("parameters 1,2")
    point = random_point(found, random.Random(4), 2)
    numbers = [complex(value) for value in point.values()]
    exact = complex(found.uhat[1, 2].at(point))
    facts = json.loads(json.dumps(jsonable(found)))
    assert sympy.lambdify(found.symbols, found.uhat[1, 2].to_sympy())(*numbers) == pytest.approx(
        exact
    )
    from_json = sympy.sympify(facts["uhat"]["1,2"], evaluate=False)
    assert sympy.lambdify(found.symbols, from_json)(*numbers) == pytest.approx(exact)
    assert len(facts["conditions"]) == len(found.conditions)


def test_a_derivation_pickles():
    found = section_8()
    assert repr(pickle.loads(pickle.dumps(found))) == repr(found)


def test_names_avoid_the_symbols_of_the_user():
    found = derive(constraints={"u[1,0]": "s_1", "u[0,1]": "t_1", "u[-1,1]": "m_1_1"})
    assert "sigma_1 = sqrt" in repr(found)
    assert "t_1 = " not in repr(found)
    assert "mu_1_1 = " in repr(found)


@pytest.mark.parametrize(
    "arguments",
    [
        {"constraints": "u[1,0]=1"},
        {"functional": {(0, 0): "t", (1, 0): "2*t"}},
        {"functional": {(0, 0): 1, (1, 0): "3/4", (2, 0): 0}},
        {"level": (1, 2), "constraints": ["u[1,1]=4/5", "u[-1,1]=4/5", "u[0,2]=0"]},
    ],
)
def test_what_is_never_positive_is_refused(arguments):
    with pytest.raises(xo.NotPositiveError, match="not positive definite at level"):
        derive(**arguments)


def test_a_request_too_large_is_refused_with_advice():
    with pytest.raises(xo.TooLargeError, match="Choose a lower level"):
        derive(level=(30, 30))
    with pytest.raises(xo.TooLargeError, match=r"at level \(6,6\)"):
        derive(xo.Functional.from_parameters({(1, 0): "a"}, level=(6, 6)))
    with pytest.raises(xo.TooLargeError, match="With 24 symbols"):
        derive(level=(3, 3))
    with xo.limits(terms=20_000), pytest.raises(xo.TooLargeError, match=r"Written out.*a value"):
        derive(level=(1, 3))


def test_sympy_matrix_takes_a_coefficient_matrix():
    k = sympy.Symbol("u_m1_1")
    assert sympy.Matrix(derive().coefficient("Gamma")).tolist() == [
        [0, sympy.sqrt(1 - abs(k) ** 2)]
    ]
