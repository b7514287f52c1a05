import json

import pytest
import sympy
from click.testing import CliRunner

from exactop.cli import main


def run(*arguments):
    result = CliRunner().invoke(main, [*arguments, "--format", "json"])
    return result.exit_code, json.loads(result.stdout) if result.stdout else result.stderr


def test_stable_says_yes():
    assert run("stable", "3 + z + w") == (0, {"format": 1, "stable": True, "known": "exact"})


def test_a_coordinate_on_the_circle_stays_exact_under_digits():
    status, facts = run("stable", "-z*(3 + 4*I)/5 + 2 - I*w", "--digits", "5")
    assert (status, facts["zero"]) == (1, ["3/5 - 4*I/5", "-I"])


def test_a_coordinate_inside_may_be_an_enclosure():
    _, facts = run("stable", "1 + z + 3*z^2 + z^3", "--digits", "50")
    centre, radius = (
        sympy.sympify(facts["zero"][0][key], rational=True) for key in ("centre", "radius")
    )
    roots = sympy.Poly([1, 3, 1, 1], sympy.Symbol("z")).nroots(70)
    assert min(abs(root - centre) for root in roots) < radius < 1e-49


def test_factor_says_yes():
    status, facts = run("factor", "5 + 4*sin(phi)")
    assert (status, facts["factorable"], facts["p"]) == (0, True, "-I*w + 2")


@pytest.mark.parametrize(("f", "key"), [("5 + z + 1/z + w + 1/w", "witness"), ("-1", "point")])
def test_factor_says_no_with_a_witness(f, key):
    status, facts = run("factor", f)
    assert (status, facts["factorable"]) == (1, False)
    assert facts["reason"]
    assert facts[key]


@pytest.mark.parametrize(("command", "key"), [("stable", "stable"), ("factor", "factorable")])
def test_symbols_bad_input_and_plots(command, key, tmp_path):
    status, facts = run(command, "a + z")
    assert (status, facts[key]) == (3, None)
    assert run(command, "1 +")[0] == 2
    formula = "3 + z + w" if command == "stable" else "5 + 4*cos(theta)"
    assert run(command, formula, "--plot", str(tmp_path / "plot.svg"))[0] == 0
    assert "<svg" in (tmp_path / "plot.svg").read_text()


def test_stable_gives_the_region_of_what_is_not_set():
    p = "1 + a*z + a*w + k*z*w + z^2/4 + w^2/4"
    status, facts = run("stable", p, "--real", "--set", "a=1/2", "--assume", "k > 0")
    assert (status, facts["known"], facts["stable"]) == (3, "proved", None)
    assert (facts["region"], facts["intervals"]) == ([["1 - 2*k"]], [["0", "1/2"]])
    assert run("stable", p, "--set", "a=1/2", "--set", "k=a/2")[0] == 0
