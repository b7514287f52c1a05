import json
import pickle

import pytest
import sympy

import exactop as xo
from tests.cli.running import answer, run

RIDGE = {"moments": {"0,0": "1 + s", "1,0": 1}}
ONE_SYMBOL = {"moments": {"0,0": 1, "1,0": "t"}}
PARAMETERS = {"parameters": {"1,0": "t", "0,1": "a"}}


def line(*moments, **options):
    return xo.Functional.from_moments({(k, 0): c for k, c in enumerate(moments)}, **options)


def test_implied_conditions_are_dropped_and_the_answer_says_what_it_assumed():
    found = answer("check", RIDGE, "--assume", "s > 0")
    assert (found["verdict"], found["known"]) == ("positive_definite", "proved")
    assert (found["assumed"], found["real_symbols"]) == (["s > 0"], ["s"])
    assert "This assumes:\ns > 0" in run("check", RIDGE, "--assume", "s > 0").stdout
    assert "s > 0" in run("check", RIDGE, "--assume", "s > 0", "--format", "latex").stdout
    assert answer("check", RIDGE, "--assume", "s >= 0", status=3)["conditions"] == ["s"]


def test_sympy_relations_and_sympy_assumptions():
    plain, positive = sympy.Symbol("s"), sympy.Symbol("s", positive=True)
    assert line(1 + plain, 1, assume=plain > 0).positivity()
    assert line(1 + positive, 1).positivity().facts()["assumed"]
    assert line(1 + positive, 1).positivity()
    assert line(1, positive, assume=["s < 1", positive > 0]).positivity()
    assert not line(1 - positive, 1).positivity()
    assert xo.derive(line(1 + positive, 1)).conditions == []
    with pytest.raises(xo.InputError, match="No values"):
        line(1, positive, assume="s < 0")


@pytest.mark.parametrize("source", [ONE_SYMBOL, PARAMETERS])
@pytest.mark.parametrize("command", ["check", "derive", "polynomials", "parameters"])
def test_assumptions_that_contradict_the_conditions(command, source):
    assert run(command, source, "--assume", "t >= 1").exit_code == 1
    assert run(command, source, "--assume", "t >= 1/2").exit_code in (0, 3)


@pytest.mark.parametrize("command", ["check", "derive"])
@pytest.mark.parametrize(
    ("assumed", "cause"),
    [
        ("1 < t < 0", "No values"),
        ("t^2 < 0", "No values"),
        ("t", "cannot be assumed"),
        ("t = 1", "For an equation"),
        ("t >", "empty"),
        ("q > 0", "no symbol q"),
        ("t > I", "not both real"),
        ("1 > 2", "does not hold"),
        ("1/(t - t) > 0", "divides by zero"),
    ],
)
def test_bad_assumptions(command, assumed, cause):
    result = run(command, ONE_SYMBOL, "--assume", assumed)
    assert result.exit_code == 2
    assert cause in result.output


def test_a_modulus_leaves_its_symbol_complex():
    found = answer("check", PARAMETERS, "--assume", "|a| < 1", "--assume", "0 < t < 1")
    assert found["real_symbols"] == ["t"]


def test_values_must_meet_the_assumptions():
    functional = pickle.loads(pickle.dumps(line(1, "s*t", assume="0 < s < t")))
    assert [functional.swapped().assumed] == [functional.assumed]
    with pytest.raises(xo.InputError, match="does not hold"):
        functional.substitute({"s": "1/2", "t": "1/3"})
    assert functional.substitute({"t": 1}).positivity()
    derived = xo.derive(functional)
    assert derived.holds_at({"s": "1/3", "t": "1/2"})
    assert not derived.holds_at({"s": "1/2", "t": "1/3"})


def test_constraints_and_assumptions_meet():
    found = xo.derive(level=(1, 0), constraints="u[1,0]=t/2", assume="0 < t < 2")
    assert found.conditions == []
    with pytest.raises(xo.InputError, match="does not hold"):
        xo.derive(line(1, "t", assume="t > 0"), constraints="t=-1/2")
    assert xo.derive(line(1, "t"), assume="0 < t < 1").conditions == []


def test_extension():
    moments = {(0, 0): 1, (1, 0): "t", (0, 1): "t/2"}
    assert xo.extend(moments, (1, 1), assume="0 < t < 1").extendable is True
    assert xo.extend(moments, (1, 1), assume="t > 0").extendable is None
    assert xo.extend(moments, (1, 1), assume="t >= 1").extendable is False
    found = answer("extend", ONE_SYMBOL, "--level", "2,0", "--assume", "|t| < 1")
    assert found["assumed"] == ["Abs(t) < 1"]
    assert run("extend", PARAMETERS, "--level", "1,1", "--assume", "t > 1").exit_code == 1


def test_a_counterexample_meets_the_assumptions():
    derived = xo.derive(constraints="u[-1,1]=0", assume=["u[1,0] < 0", "u[0,1] > 0"])
    point = derived.compare("u[1,1]").counterexample
    assert point["u_1_0"] < 0 < point["u_0_1"]


def test_a_file_read_from_python(tmp_path):
    (path := tmp_path / "ridge.json").write_text(json.dumps(RIDGE))
    assert xo.read_functional(path, assume="s > 0").positivity()


def test_bernstein_szego():
    moments = {(0, 0): 1, (1, 0): 0, (0, 1): 0, (1, 1): 0, (-1, 1): "t"}
    found = xo.bernstein_szego(xo.Functional.from_moments(moments, assume="t > 0"))
    assert found.holds is False
    assert "This assumes:\nt > 0" in repr(found)
    assert xo.bernstein_szego(xo.Functional.from_moments(moments, assume="t >= 0")).holds is None


def test_verify_looks_for_counterexamples_within_the_assumptions():
    claim = "u[1,0] >= 0"
    assert xo.verify(claim, line(1, "t", 0, assume="t > 0"), level=(1, 0)).status == 0
    assert xo.verify(claim, line(1, "t", 0, assume="t < 0"), level=(1, 0)).status == 1


@pytest.mark.parametrize(
    ("p", "real"),
    [
        ("1 - a*z - b*w", True),
        ("1 - t*z - t*w", True),
        ("1 - a*z - b*w - c*z*w", True),
        ("1 - a*z - b*z^2", True),
        ("1 - a*z - b*w", False),
    ],
)
def test_a_reciprocal_assumes_what_stable_prints_and_no_more(p, real):
    region = repr(xo.stable(p, real=real)).split("\n", 1)[1]
    flags = ["--real"] * real
    for more in ([], ["--set", "c[1,1]=0", "--level", "1,1"]):
        told = run("check", None, "--reciprocal", p, *flags, *more).stdout
        assert f"This assumes:\n{region}\nThe assumptions make p stable." in told


@pytest.mark.parametrize(("assume", "is_needed"), [("t < 1/2", False), ("t < 2", True)])
def test_a_root_is_provided_for_only_if_the_assumptions_leave_it_open(assume, is_needed):
    moments = {(0, 0): 2, (1, 0): "sqrt(1 - t)", (0, 1): 0}
    L = xo.Functional.from_moments(moments, (1, 0), assume=assume)
    given = xo.Functional.from_parameters({(1, 0): "sqrt(1 - t)"}, assume=assume)
    for found in (L.positivity(), given.positivity(), xo.extend(moments, (1, 1), assume=assume)):
        assert ("1 - t >= 0" in repr(found)) == ("provided" in found.facts()) == is_needed


@pytest.mark.parametrize("command", ["check", "derive", "extend"])
def test_a_pole_that_clearing_roots_brings_in_is_told(command):
    def told(moment):
        moments = {"moments": {"0,0": 1, "1,0": moment, "0,1": 0, "1,1": 0, "-1,1": 0}}
        return run(command, moments, "--real", "--level", "1,1").stdout

    assert "This holds where 1 - a != 0" in told("1/(1 + sqrt(a))")
    assert "This holds where" not in told("1/(1 - sqrt(a))")


def test_such_a_pole_is_told_each_time():
    L = line(1, "1/(1 + sqrt(a))", 0, real=True)
    for level in ((1, 0), (1, 0), (2, 0), (2, 0)):
        assert "This holds where 1 - a != 0" in repr(L.positivity(level))
