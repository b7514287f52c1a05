import random

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import exactop as xo
from exactop.moments.given import Given
from exactop.moments.table import indices_up_to
from exactop.parameters import enclosed_stages
from exactop.parameters.construction import Construction
from tests.oracle import close, matrix_close, mp, number
from tests.reference import example, expected, gaussian, index, seeds

NAMES = ("E", "A", "K", "Gamma", "K1", "Gamma1", "I", "I1")
from_parameters = xo.Functional.from_parameters


def tables(level, values):
    indices = indices_up_to(level)[1:]
    drawn = st.lists(values, min_size=len(indices), max_size=len(indices))
    return drawn.map(lambda numbers: dict(zip(indices, numbers, strict=True)))


def construction(parameters, real=False):
    return Construction(*Given.of_parameters(parameters, real=real).parameters)


@pytest.mark.parametrize("level", [(2, 3), (3, 1), (0, 2)])
def test_the_recurrences_give_what_the_definitions_give(level):
    functional = xo.random_functional(level, seed=11)
    stage, defined = construction(functional.parameters()).stage(*level), functional.level(*level)
    assert stage.Phi == defined.Phi
    assert stage.tilde.Phi.swapped() == defined.Phit
    for name, matrix in defined.coefficients().items():
        side = stage.tilde if name.endswith("t") else stage
        assert matrix is None or getattr(side, name.removesuffix("t")) == matrix, name


def test_h3_gives_the_first_entry_of_gamma1():
    functional = xo.random_functional((3, 2), seed=1)
    stage = construction(functional.parameters()).stage(3, 2)
    assert 1 - stage.H3[0, 0] == functional.level(3, 2).Gamma1[0, 0] ** 2


@settings(max_examples=6)
@given(seeds, st.sampled_from([(1, 2), (3, 2), (4, 0)]))
def test_moments_come_back_from_their_parameters(seed, level):
    functional = xo.random_functional(level, seed)
    parameters = functional.parameters()
    rest = {key: u for key, u in parameters.items() if key not in parameters.uhat}
    for rebuilt in (from_parameters(parameters), from_parameters(rest, parameters.uhat)):
        assert rebuilt.moments == functional.moments
        assert all(moment.as_gaussian() for moment in rebuilt.moments.values())


@settings(max_examples=6)
@given(st.sampled_from([(1, 2), (2, 1)]).flatmap(lambda level: tables(level, gaussian(2, 12))))
def test_parameters_come_back_from_their_moments(parameters):
    built = from_parameters(parameters)
    found = xo.Functional.from_moments(built.moments).parameters()
    assert found == parameters | {(0, 0): 1}
    assert found.uhat == built.parameters().uhat


@settings(max_examples=20)
@given(seeds, st.sampled_from([(1, 1), (1, 2), (2, 1), (2, 2)]), gaussian(6, 5))
def test_the_last_condition_holds_exactly_when_c_is_positive_definite(seed, level, step):
    functional = xo.random_functional(level, seed)
    parameters, moments = dict(functional.parameters()), functional.moments.halved()
    # u[n,m] is affine in c[n,m], also outside the admissible disc.
    n, m = level
    slope = functional.level(n, m - 1).lead[0, 0] * functional.level(n - 1, m).leadt[0, 0]
    disc = xo.extend(moments, level, moments[-n, m]).discs[level]
    moved = disc.centre + disc.radius * step
    parameters[level] += slope * (moved - moments[level])
    answer = from_parameters(parameters).positivity()
    assert bool(answer) == bool(xo.Functional.from_moments(moments | {level: moved}).positivity())
    assert bool(answer) == ((step.abs2() - 1).sign() < 0)
    assert answer or (answer.level == level and (answer.value - 1).sign() >= 0)


@settings(max_examples=15)
@given(seeds, st.sampled_from([(1, 2), (2, 1), (2, 2)]), gaussian(6, 5))
def test_k_is_a_contraction_exactly_when_the_moments_extend(seed, level, step):
    n, m = level
    functional = xo.random_functional(level, seed)
    parameters, moments = dict(functional.parameters()), functional.moments.halved()
    disc = xo.extend(moments, level).discs[-n, m]
    parameters[-n, m] += disc.centre + disc.radius * step - moments[-n, m]
    del parameters[level]
    answer = from_parameters(parameters, {level: 0}).positivity()
    assert bool(answer) == ((step.abs2() - 1).sign() < 0)
    assert answer or ("K" in answer.condition and (answer.value - 1).sign() >= 0)


def test_the_reference_case():
    parameters = example("parameters_2x2")["parameters"]
    functional, wanted = from_parameters(parameters), expected("parameters_2x2")
    assert functional.known == "exact"
    for name, table in (("moments", functional.moments), ("uhat", functional.parameters().uhat)):
        assert all(close(table[index(key)], number(value)) for key, value in wanted[name].items())
    stage = construction(parameters).stage(2, 2)
    for name in NAMES[:-1]:
        rows = [[number(value) for value in row] for row in wanted[name]]
        assert matrix_close(getattr(stage, name), rows), name


def test_the_last_example_of_the_paper():
    functional = from_parameters({(1, 1): "v", (-1, 1): "k", (-1, 2): "x"})
    assert xo.Matrix.from_rows([["conjugate(v)", 0], [0, "k"]]) == functional.level(1, 1).E
    column = [["k/sqrt(1 - Abs(v)^2)"], ["x/sqrt(1 - Abs(k)^2)"]]
    assert xo.Matrix.from_rows(column) == functional.level(1, 2).K


def test_the_bars_drop_where_the_conditions_fix_the_sign():
    functional = from_parameters({(1, 0): "a", (0, 1): "a", (1, 1): "v"})
    assert functional.moments[1, 1] == xo.scalar("conjugate(a)^2 + (1 - a*conjugate(a))*v")


@pytest.mark.parametrize(
    ("parameters", "level", "condition", "value"),
    [
        ({(0, 0): -2}, (0, 0), "u[0,0] > 0", "-2"),
        ({(0, 2): "1 + I"}, (0, 2), "|u[0,2]| < 1", "sqrt(2)"),
        ({(1, 1): "4/5", (-1, 1): "4/5", (1, 2): 0}, (1, 2), "‖K[1,2]‖ < 1", "4/3"),
        ({(1, 1): "3/2"}, (1, 1), "e₁ᵀH³[1,1]e₁ < 1", "9/4"),
    ],
)
def test_inadmissible_parameters_name_their_condition(parameters, level, condition, value):
    functional = from_parameters(parameters)
    answer = functional.positivity()
    assert (answer.verdict, answer.level, answer.condition) == ("inadmissible", level, condition)
    assert answer.value == xo.scalar(value)
    with pytest.raises(xo.NotPositiveError, match="Inadmissible"):
        _ = functional.moments


def test_the_norm_of_a_larger_k_is_shown_as_a_decimal():
    answer = from_parameters({(-3, 3): "2*I"}).positivity()
    assert mp.mpf(answer.value.text) == 2


def test_u_and_uhat_must_agree():
    with pytest.raises(xo.InputError, match=r"conflicts with uhat\[1,1\]"):
        from_parameters({(1, 1): "1/2"}, {(1, 1): "1/3"}).positivity()


def test_a_long_strip_does_not_exhaust_the_stack():
    moments = from_parameters({(1, 0): "1/2"}, level=(300, 0)).moments
    assert moments[300, 0] == xo.scalar("2^-300")


def test_moments_of_generic_complex_parameters_past_the_first_level():
    indices = indices_up_to((1, 2))[1:]
    point = {key: xo.scalar(f"({k} - {7 - k}*I)/40") for k, key in enumerate(indices)}
    names = {key: f"x{k}" for k, key in enumerate(indices)}
    there = from_parameters(names).substitute({names[key]: point[key] for key in indices})
    assert there.moments == from_parameters(point).moments


def generic_table(level, seed, scale=200):
    draw = random.Random(seed).randint
    return {k: f"({draw(-9, 9)} + {draw(1, 9)}*I)/{scale}" for k in indices_up_to(level)[1:]}


def both_routes(monkeypatch, question, *arguments):
    """The answer from whole matrices of balls, and from a lazy ball for each entry."""
    passes = []
    balls = enclosed_stages._Pass.balls
    monkeypatch.setattr(enclosed_stages._Pass, "balls", lambda *x: passes.append(x) or balls(*x))
    whole, count = question(from_parameters(*arguments)), len(passes)
    monkeypatch.setattr("exactop.parameters.construction._SMALL_ORDER", 10**6)
    plain = question(from_parameters(*arguments))
    assert 0 < count == len(passes)
    return whole, plain


def agree(first, second):
    difference = first.enclose(512) - second.enclose(512)
    return difference.contains(0) and abs(difference) < 1e-40


@pytest.mark.parametrize("level", [(4, 3), (2, 5)])
def test_whole_matrices_of_balls_give_what_single_balls_give(level, monkeypatch):
    table = generic_table(level, 5) | {(0, 0): "pi"}
    hats = {level: table.pop(level), (2, 3): table.pop((2, 3))}

    def tables(functional):
        return functional.moments, functional.parameters(), functional.parameters().uhat

    whole, plain = both_routes(monkeypatch, tables, table, hats)
    for found, wanted in zip(whole, plain, strict=True):
        assert list(found) == list(wanted)
        assert all(agree(found[key], wanted[key]) for key in wanted)


def test_generic_parameters_come_back_from_their_balls_by_the_definitions():
    table = generic_table((2, 3), 6)
    moments = from_parameters(table).moments
    assert moments.fallback
    again = xo.Functional.from_moments(moments).parameters()
    assert all(agree(again[key], xo.scalar(value)) for key, value in table.items())


@pytest.mark.parametrize(("place", "condition"), [((-3, 3), "‖K[3,3]‖"), ((3, 3), "H³[3,3]")])
def test_whole_matrices_of_balls_find_the_same_failing_condition(place, condition, monkeypatch):
    table = generic_table((4, 3), 7) | {(0, 0): "exp(1/9)", place: "6/5"}
    whole, plain = both_routes(monkeypatch, xo.Functional.positivity, table)
    assert whole.level == plain.level == (3, 3)
    assert condition in whole.condition
    assert repr(whole) == repr(plain)


def test_the_norm_of_k_takes_no_more_precision_than_the_verdict(monkeypatch):
    passes, start = [], enclosed_stages._Pass.__init__
    monkeypatch.setattr(enclosed_stages._Pass, "__init__", lambda *x: passes.append(start(*x)))
    table = generic_table((3, 3), 7) | {(0, 0): "exp(1/9)", (-3, 3): "6/5"}
    assert float(from_parameters(table).positivity().value.text) > 1
    assert len(passes) == 1
