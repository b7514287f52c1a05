import pickle

import pytest

import exactop as xo
from tests.cli.running import answer, run
from tests.tex import complaints, needs_tex

SYMBOLIC = {"moments": {"0,0": 1, "1,0": "t", "0,1": "lambda", "-1,1": 0, "1,1": 0}}
INDEFINITE = {"moments": {"0,0": 1, "1,0": 2, "2,0": "1e-300"}}


def test_the_report_holds_what_the_other_commands_say():
    found = answer("report", "moments.json")
    for command in ("check", "moments", "parameters", "polynomials", "coefficients"):
        assert answer(command, "moments.json").items() <= found.items()
    assert {result["equation"] for result in found["results"] if result["holds"]} >= {
        "3.14",
        "3.55",
    }
    assert answer("moments", found)["moments"] == found["moments"]


def test_with_symbols_it_states_the_conditions_and_is_done():
    found = answer("report", SYMBOLIC, "--no-relations")
    assert (found["verdict"], found["known"]) == ("conditional", "proved")
    assert found["conditions"]
    assert "results" not in found


def test_it_says_when_it_leaves_the_relations_unchecked():
    found = answer("report", {"moments": {"0,0": "pi", "1,0": 1}})
    assert (found["known"], "results" in found) == ("certified", False)
    assert "interval arithmetic" in found["unchecked"]
    long = run("report", {"moments": {f"{k},0": int(k == 0) for k in range(26)}})
    assert "Ask for it with --relations" in long.stdout


def test_it_ends_at_a_negative_verdict():
    found = answer("report", INDEFINITE, status=1)
    assert (found["verdict"], found["failing_level"]) == ("indefinite", [1, 0])
    assert "Phi" not in found
    assert "2,0" in answer("moments", found)["moments"]
    found = answer("report", {"parameters": {"1,0": 2}}, status=1)
    assert (found["verdict"], found["level"]) == ("inadmissible", [1, 0])


def test_a_report_pickles_and_goes_to_sympy():
    report = xo.report(xo.Functional.from_moments({(0, 0): 4, (1, 0): 2}), relations=False)
    assert repr(pickle.loads(pickle.dumps(report))) == repr(report)
    assert 2 * report.to_sympy()["E"][0, 0] == 1


@needs_tex
@pytest.mark.parametrize(
    ("source", "options"),
    [
        ("brick_32x32.csv", ["--level", "2,1"]),
        ("complex_2x3.json", ["--no-relations", "--width", "32"]),
        ("complex_2x3.json", ["--no-relations", "--level", "1,2", "--digits", "25"]),
        ("moments.json", ["--level", "0,0"]),
        (SYMBOLIC, ["--no-relations"]),
        (INDEFINITE, []),
    ],
    ids=["brick", "complex", "rounded", "edge", "symbols", "indefinite"],
)
def test_the_document_compiles_and_fits(source, options, tmp_path):
    written = run("report", source, "--format", "latex", *options).stdout
    assert written.startswith(r"\documentclass")
    assert complaints(written, tmp_path) == []
