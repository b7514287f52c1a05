import json

import pytest
import sympy
from click.testing import CliRunner

from exactop.cli import main
from tests.cli.running import answer, run

PRINTED = "(1-|u[0,1]*u[1,0]|^2)*u[1,1]/sqrt((1-|u[0,1]|^2)*(1-|u[1,0]|^2)) + u[0,1]*conj(u[1,0])"


def generic(*options):
    return CliRunner().invoke(main, ["derive", *options])


def test_the_counterexample_of_the_errata():
    facts = json.loads(generic("--level", "1,1", "--set", "u[-1,1]=0", "--format", "json").stdout)
    point = {"u_1_0": "3/5", "u_0_1": "3/5", "u_1_1": "-1/2"}
    assert sympy.sympify(facts["uhat"]["1,1"]).subs(point) == sympy.Rational(-26, 25)
    signs = [sympy.sign(sympy.sympify(condition).subs(point)) for condition in facts["conditions"]]
    assert (signs, facts["known"]) == ([1, 1, -1], "proved")


def test_a_file_of_symbolic_moments():
    moments = {"0,0": 1, "1,0": "t", "0,1": "x", "-1,1": 0, "1,1": 0}
    facts = answer("derive", {"moments": moments}, "--real-symbol", "t", "--set", "x=t")
    assert facts["conditions"] == ["1 + 2*t", "1 - 2*t"]
    assert facts["intervals"] == [["-1/2", "1/2"]]
    assert facts["real_symbols"] == ["t"]


def test_extending_a_file_that_lacks_the_corners():
    moments = {"0,0": 1, "1,0": 0, "0,1": 0, "-1,1": "x", "1,1": "y", "0,2": 0}
    facts = answer("derive", {"moments": moments}, "--extend", "--real")
    assert facts["extension"] == ["1 - x**2 - y**2"]


def test_numbers_are_rounded():
    facts = answer("derive", {"moments": {"0,0": 3, "1,0": 1, "2,0": "x"}}, "--digits", "4")
    assert facts["discs"]["2,0"] == {"of": "c[2,0]", "centre": "0.3333", "radius": "2.667"}


def test_compare_refutes_the_printed_formula():
    refuted = generic("--set", "u[-1,1]=0", "--compare", PRINTED, "--format", "json")
    assert refuted.exit_code == 1
    assert set(json.loads(refuted.stdout)["counterexample"]) == {"u_1_0", "u_0_1", "u_1_1"}
    right = PRINTED.replace("+ u[0,1]*conj(u[1,0])", "- conj(u[0,1]*u[1,0])")
    assert generic("--set", "u[-1,1]=0", "--compare", right).exit_code == 0


def test_matrices_and_k_zero():
    zeros = [f"--set=u[{index}]=0" for index in ("1,0", "0,1", "0,2")]
    options = ["--level", "1,2", *zeros, "--show", "E[1,1]", "--show", "K", "--k-zero"]
    facts = json.loads(generic(*options, "--format", "json").stdout)
    assert facts["matrices"] == {
        "E[1,1]": [["conjugate(u_1_1)", "0"], ["0", "u_m1_1"]],
        "K[1,2]": [["u_m1_1/sqrt(1 - Abs(u_1_1)**2)"], ["u_m1_2/sqrt(1 - Abs(u_m1_1)**2)"]],
    }
    assert facts["k_zero"]["solutions"] == {"u_m1_2": "0", "u_m1_1": "0"}


def test_plot(tmp_path):
    pytest.importorskip("matplotlib")
    assert run("derive", "moments.json", "--plot", str(tmp_path / "discs.svg")).exit_code == 0
    assert "<svg" in (tmp_path / "discs.svg").read_text()


@pytest.mark.parametrize(
    ("options", "status", "message"),
    [
        (["--level", "4,4"], 2, "--set"),
        (["--set", "u[1,0]=2"], 1, "not positive definite at level (1,0)"),
        (["--show", "Q"], 2, "no coefficient matrix Q"),
        (["--show", "K[2,2]"], 2, "ends at (1,1)"),
        (["--show", "E[0,1]"], 2, "does not exist"),
        (["--level", "2,0", "--compare", "0"], 2, "needs n and m"),
        (["--extend", "--k-zero"], 2, "left open"),
    ],
)
def test_refusals(options, status, message):
    result = generic(*options)
    assert result.exit_code == status
    assert message in result.stderr


def test_a_name_means_the_same_in_all_that_is_shown():
    lines = generic("--show", "E", "--show", "At", "--show", "Et").stdout.splitlines()
    names = [line.partition(" = ")[0] for line in lines if " = " in line]
    assert {"s_1", "s_2"} <= set(names)
    assert len(names) == len(set(names))


def test_a_positive_divisor_is_dropped_from_a_condition():
    facts = json.loads(generic("--level", "2,0", "--moments", "--format", "json").stdout)
    assert facts["conditions"][-1] == (
        "(c_0_0**2 - Abs(c_1_0)**2)**2 - Abs(c_0_0*c_2_0 - c_1_0**2)**2"
    )


def test_a_numerator_holds_no_fractions():
    told = generic("--real", "--set", "u[1,0]=3/5", "--set", "u[0,1]=1/2").stdout
    (line,) = (line for line in told.splitlines() if line.startswith("uhat[1,1]"))
    assert line.count("/") == 1
    assert line.endswith("/(120*(1 - u_m1_1**2))")
