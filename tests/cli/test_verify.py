import json

import pytest
from click.testing import CliRunner

from exactop.cli import main
from tests.cli.running import answer, run


def invoke(*arguments):
    return CliRunner().invoke(main, ["verify", *map(str, arguments)])


def results(*arguments, status=0):
    result = invoke(*arguments, "--format", "json")
    assert result.exit_code == status, result.output
    return json.loads(result.stdout)["results"]


def test_the_keys_of_a_result():
    plain, tilde = results("--only", "3.52")
    assert all(result.pop(key) for result in (plain, tilde) for key in ("claims", "certificate"))
    assert plain == {
        "name": "Gamma1 from the other coefficients",
        "equation": "3.52",
        "tilde": False,
        "level": [1, 1],
        "holds": True,
        "known": "proved",
        "all_levels": True,
        "least": [1, 1],
    }
    assert tilde == {**plain, "tilde": True}


def test_not_applicable_leaves_the_status_alone():
    found = answer("verify", "complex_2x3.json", "--only", "Lemma 7.1")["results"]
    assert {(result["holds"], result["reason"][:16]) for result in found} == {
        (None, "the hypothesis K")
    }


def test_a_misprint_in_a_shape_fails_with_that_reason():
    found = results("--only", "3.30", "--as-printed", status=1)
    assert all(result["holds"] is False and "1×1 and a 2×2" in result["reason"] for result in found)


def test_counterexamples_are_files_that_the_other_commands_read(tmp_path):
    choice = ["--only", "3.34", "--as-printed"]
    found = results(*choice, "--counterexamples", tmp_path / "new", status=1)
    file = tmp_path / "new" / "3.34.json"
    assert json.loads(file.read_text()) == found[0]["counterexample"]
    assert run("check", found[1]["counterexample"]).exit_code == 0
    assert results(file, *choice, status=1)[0]["holds"] is False
    assert invoke(file, "--only", "3.34").exit_code == 0


def test_an_identity_file(tmp_path):
    file = tmp_path / "mine.txt"
    file.write_text("# two claims\nE[n,m] == E[n,m].T\n\nK[n,m] == 0  # false\n")
    found = results("--identity-file", file, status=1)
    assert [result["holds"] for result in found] == [True, False]
    assert results("--identity-file", file, "--set", "u[-1,1]=0")[1]["known"] == "proved"


def test_an_identity_may_look_past_its_level_into_the_file():
    options = "--level", "1,1", "--identity", "E[n+1,m] == E[n+1,m].T"
    assert answer("verify", "complex_2x3.json", *options)["results"][0]["level"] == [1, 1]


@pytest.mark.parametrize(
    "arguments",
    [
        ("--identity", "Phi[n-2,m] == 0"),
        ("--identity", "__import__('os') == 0"),
        ("--identity", ""),
        ("--identity-file", "missing.txt"),
        ("--only", "9.9"),
        ("--set", "u[5,5]=0"),
        ("--level", "60,60"),
    ],
)
def test_bad_input_has_status_2(arguments):
    result = invoke(*arguments)
    assert (result.exit_code, result.stdout) == (2, "")
    assert "Traceback" not in result.stderr


def test_a_sampled_statement_is_numeric_and_undecided_on_request():
    options = "--only", "2.21", "--level", "2,2"
    found = results(*options)[0]
    assert (found["holds"], found["known"], found["seed"]) == (True, "numeric", 0)
    found = results(*options, "--proved-only", status=3)[0]
    assert found["holds"] is None and found["sampled"] and found["reason"]


def test_a_definition_is_shown_as_one():
    assert all(result["definition"] for result in results("--only", "3.21-3.27"))
    assert "proved" not in invoke("--only", "3.22").stdout
    assert "definition" not in results("--only", "2.29")[0]
