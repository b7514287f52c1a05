"""--formula, --weight and --set, on every command that takes a FILE."""

import json
import shlex

import pytest
from click.testing import CliRunner

import exactop as xo
from exactop.cli import main
from tests.cli.running import EXAMPLES, answer, run

TABLE = {"moments": {"0,0": 2, "1,0": "1/2", "0,1": "I/3", "1,1": 0, "-1,1": 0}}
COMMANDS = ["check", "polynomials", "coefficients", "parameters", "moments", "reflections"]


def typed(line):
    return CliRunner().invoke(main, shlex.split(line))


@pytest.mark.parametrize("command", [*COMMANDS, "report", "extend", "derive", "verify --only 3.14"])
@pytest.mark.parametrize(
    "family",
    [
        "--formula 0 --set c[0,0]=2 --set c[1,0]=1/2 --set c[0,-1]=-I/3",
        "--weight '2 + t*cos(theta) - 2*sin(phi)/3' --set t=1",
    ],
)
def test_a_family_is_as_good_as_its_file(command, family):
    name, *options = command.split()
    found = json.loads(typed(f"{command} {family} --level 1,1 --format json").stdout)
    expected = answer(name, TABLE, "--level", "1,1", *options)
    assert {key: found[key] for key in expected} == expected


def test_a_formula_pads_a_file_and_set_fills_one():
    short = {"moments": {"0,0": 2, "-1,0": "1/2", "0,1": "I/3"}}
    whole = answer("moments", TABLE)
    assert answer("moments", short, "--formula", "0") == whole
    assert answer("moments", short, "--set", "c[1,1]=0", "--set", "c[1,-1]=c[1,1]") == whole


def test_set_on_a_file_and_its_python_twin():
    found = answer("moments", "moments.json", "--set", "c[1,1]=I/7")["moments"]
    twin = xo.read_functional(EXAMPLES / "moments.json", constraints="c[1,1]=I/7")
    assert found["1,1"] == str(twin.moments[1, 1]) == "I/7"
    assert found["1,0"] == "3/5"


def test_set_on_parameters_and_on_nothing():
    assert run("check", {"parameters": {"1,0": "a"}}, "--set", "a=2").exit_code == 1
    assert typed("check --set u[1,0]=1/2 --level 1,0").exit_code == 0


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("check", "needs a FILE"),
        ("check --formula 0", "--formula needs --level"),
        ("check --formula 0 --weight 1", "only one of --formula and --weight"),
        (f"check '{EXAMPLES}/parameters_2x2.json' --formula 0", "holds parameters"),
        ("check --formula 0 --level 1,1 --set c[2,0]=1", "beyond level (1,1)"),
        ("check --weight 1/cos(theta)", "In the weight"),
    ],
)
def test_refusals(line, message):
    result = typed(line)
    assert result.exit_code == 2 and message in result.stderr
