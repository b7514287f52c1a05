import pickle

import pytest
import sympy

import exactop as xo
from tests.cli.running import answer, run

LOWER = {"1,0": "a", "0,1": "b", "-1,1": "k", "1,1": "v", "0,2": "d", "-1,2": "e"}


def test_generic_parameters_get_the_derived_conditions():
    source = {"parameters": LOWER | {"1,2": "f"}}
    found = answer("check", source, status=3)
    assert (found["verdict"], found["known"]) == ("conditional", "proved")
    assert found["conditions"] == answer("derive", source)["conditions"]


def test_the_conditions_fail_at_the_counterexample_of_the_errata():
    source = {"parameters": {"1,0": "a", "0,1": "a", "1,1": "v"}}
    found = answer("check", source, status=3)
    point = {"a": "3/5", "v": "-1/2"}
    values = [sympy.sympify(condition).subs(point) for condition in found["conditions"]]
    assert [sympy.sign(value) for value in values] == [1, -1]
    assert answer("report", source, "--no-relations")["conditions"] == found["conditions"]


def test_the_text_defines_the_names_that_it_uses():
    told = run("check", {"parameters": {"1,0": "a", "0,1": "b", "1,1": "v"}}).stdout
    assert "1 - Abs(uhat_1_1)**2 > 0\nwhere\nuhat_1_1 = " in told


@pytest.mark.parametrize(
    ("source", "level", "condition", "value"),
    [
        ({"parameters": LOWER, "uhat": {"1,2": 2}}, [1, 2], "|uhat[1,2]| < 1", "2"),
        ({"parameters": LOWER | {"2,0": "3i/2"}}, [2, 0], "|u[2,0]| < 1", "3/2"),
        ({"parameters": LOWER | {"2,0": 1, "6,6": "x"}}, [2, 0], "|u[2,0]| < 1", "1"),
        ({"parameters": {"1,0": "a", "-1,1": 2}}, [1, 1], "‖K[1,1]‖ < 1", "2"),
        ({"parameters": {"0,0": -1, "1,0": "a"}}, [0, 0], "u[0,0] > 0", "-1"),
    ],
)
def test_numbers_alone_make_parameters_inadmissible(source, level, condition, value):
    found = answer("check", source, status=1)
    assert (found["verdict"], found["level"]) == ("inadmissible", level)
    assert (found["condition"], found["value"]) == (condition, value)


def test_conditions_that_plainly_hold_are_no_conditions():
    found = answer("check", {"parameters": {"0,0": "1 + |t|^2", "1,0": "t/(1 + |t|^2)"}})
    assert (found["verdict"], found["known"]) == ("positive_definite", "proved")


def test_conditions_that_contradict_each_other_are_never_met():
    found = answer("check", {"parameters": {"1,0": "a", "0,1": "1/a"}}, status=1)
    assert found["verdict"] in ("inadmissible", "never_positive")


def test_a_level_past_the_closed_forms_is_still_checked():
    found = answer("check", {"parameters": {"60,0": "t"}}, "--real", status=3)
    assert [sympy.sympify(x).expand() for x in found["conditions"]] == [sympy.sympify("1 - t**2")]


def test_a_report_in_symbolic_parameters_pickles():
    report = xo.report(xo.Functional.from_parameters({(1, 0): "a"}), relations=False)
    assert repr(pickle.loads(pickle.dumps(report))) == repr(report)
    assert report.to_sympy()["conditions"] == [1 - abs(sympy.Symbol("a")) ** 2]


@pytest.mark.parametrize("command", ["check", "derive"])
def test_a_transcendental_number_beside_a_symbol_is_refused(command):
    result = run(command, {"parameters": {"1,0": "pi/4", "1,1": "t"}})
    assert result.exit_code == 2
    assert "put a symbol for that number" in result.output


@pytest.mark.parametrize(("command", "status"), [("check", 3), ("derive", 0)])
def test_a_given_root_is_said_to_be_taken_as_real(command, status):
    source = {"parameters": {"1,0": "sqrt(t)"}}
    assert answer(command, source, "--real", status=status)["provided"] == ["t"]
    assert "t >= 0" in run(command, source, "--real").stdout


def test_a_ball_that_never_meets_the_symbol_is_allowed():
    found = answer("check", {"parameters": {"1,0": "pi/4", "2,0": "t"}}, "--real", status=3)
    assert (found["known"], found["conditions"]) == ("certified", ["1 - t**2"])
