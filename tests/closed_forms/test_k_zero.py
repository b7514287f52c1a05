import random

import pytest

import exactop as xo
from exactop.expressions.tree import indexed_name
from exactop.spectral.bernstein_szego_examples import random_bernstein_szego
from tests.closed_forms.cases import derived, numeric, random_point


def solutions(vanishing):
    return {name: repr(formula) for name, formula in vanishing.solutions.items()}


def test_the_first_levels():
    assert solutions(derived("parameters 1,1").k_vanishes()) == {"u_m1_1": "0"}
    assert solutions(derived("parameters 1,2").k_vanishes()) == {
        "u_m1_2": "0",
        "u_m1_1": "conjugate(u_0_2)*conjugate(u_1_1)",
    }
    assert solutions(derived("parameters 2,1").k_vanishes()) == {
        "u_m2_1": "0",
        "u_m1_1": "u_2_0*u_1_1",
    }


@pytest.mark.parametrize("case", ["parameters 2,1", "moments 1,2"])
def test_the_solutions_make_k_zero(case):
    found = derived(case)
    vanishing, point = found.k_vanishes(), random_point(found, random.Random(5), 2)
    assert not vanishing.unsolved
    assert not numeric(found, point).level(*found.level).K.is_zero()
    for name, formula in reversed(vanishing.solutions.items()):
        point[name] = formula.at(point)
    assert numeric(found, point).level(*found.level).K.is_zero()


def test_the_parameters_of_a_functional_with_k_zero_solve_the_equations_at_2_2():
    vanishing = xo.derive(level=(2, 2)).k_vanishes()
    assert list(vanishing.solutions) == ["u_m2_2", "u_m2_1", "u_m1_2", "u_1_2"]
    moments = random_bernstein_szego((2, 2), 1).moments.halved()
    scaled = xo.Functional.from_moments({key: c / moments[0, 0] for key, c in moments.items()})
    point = {f"u[{i},{j}]": value for (i, j), value in scaled.parameters().items()}
    assert all(equation.at(point) == 0 for equation in vanishing.equations)
    assert vanishing.solutions["u_1_2"].at(point) == point["u[1,2]"]
    assert vanishing.solutions["u_m1_2"].at(point) == point["u[-1,2]"]
    assert vanishing.equations[-1].at(point | {"u[1,2]": 0}) != 0


def test_the_moments_of_such_a_functional_follow_from_the_others():
    moments = random_bernstein_szego((2, 2), 2).moments.halved()
    point = {indexed_name("c", *key): value for key, value in moments.items()}
    solved = derived("moments 2,2").k_vanishes().solutions
    found = {name: value for name, value in point.items() if name not in solved}
    for name, formula in reversed(solved.items()):
        found[name] = formula.at(found)
    assert (len(solved), found) == (4, point)


def test_always_and_never():
    assert "K[1,1] is zero (proved)" in repr(xo.derive(constraints="u[-1,1]=0").k_vanishes())
    assert "never zero" in repr(xo.derive(constraints="u[-1,1]=1/2").k_vanishes())


def test_an_equation_that_is_not_linear_is_left_as_it_is():
    vanishing = xo.derive(constraints="u[-1,1]=t^2 - 1/3").k_vanishes()
    assert (list(map(repr, vanishing.unsolved)), vanishing.solutions) == (["1 - 3*t**2"], {})
