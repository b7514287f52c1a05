import copy
import json
from functools import cache

import pytest
from click.testing import CliRunner

from exactop.cli import main

SPLIT = "Gamma[n,m] @ Phi[n,m] == Phi[n,m-1]"
INVERSE = "inv(E[n,m]) @ E[n,m] == eye(m+1)"


def invoke(*arguments, content=None):
    return CliRunner().invoke(main, ["prove", *arguments], input=content)


@cache
def _saved():
    typed = ["--identity", SPLIT, "--identity", INVERSE, "--identity", "Kt[n,m] == K1[n,m].T"]
    chosen = ["--only", "3.46", "--only", "3.34", "--as-printed", "--assume", "K[n,m] == 0"]
    result = invoke(*typed, *chosen, "--format", "json")
    assert result.exit_code == 1, result.output
    return json.loads(result.stdout)


def saved():
    return copy.deepcopy(_saved())


def checked(document, *options):
    content = document if isinstance(document, str) else json.dumps(document)
    return invoke("--check", "-", *options, content=content)


def test_the_keys_of_each_verdict():
    proved, _, false, *_ = saved()["results"]
    assert (proved["holds"], proved["all_levels"], proved["least"]) == (True, True, [0, 1])
    assert proved["given"] == ["K[n,m] == 0"] and proved["certificate"]
    assert (false["holds"], false["all_levels"], false["level"]) == (False, False, [1, 1])
    assert false["counterexample"]["moments"]["0,0"] == "1"
    result = invoke("--identity", "det(J(m))**2 == 1 + 0*det(C[0,0])", "--format", "json")
    (undecided,) = json.loads(result.stdout)["results"]
    assert (result.exit_code, undecided["holds"], undecided["all_levels"]) == (3, None, False)
    assert undecided["reason"] and undecided["checked"]


def test_saved_proofs_and_repairs_are_replayed():
    found = json.loads(checked(saved(), "--format", "json").stdout)
    assert (found["accepted"], found["unproved"]) == (True, 3)
    assert [x["equation"] for x in found["results"]][-4:] == ["3.34", "3.34", "3.46", "3.46"]
    assert "provided that E[n,m] is invertible" in checked(saved()).output


@pytest.mark.parametrize(
    ("place", "change", "cause"),
    [
        (0, {"certificate": None}, "no certificate"),
        (0, {"certificate": None, "all_levels": None}, "no certificate"),
        (0, {"certificate": "proved"}, "not a JSON object"),
        (0, {"least": [0, 0]}, "from (0,1), and not from (0,0)"),
        (0, {"least": [True, 1]}, "not a pair"),
        (0, {"given": []}, "another statement"),
        (0, {"name": "K[n,m] == 0"}, "not those of one statement"),
        (0, {"name": "K1[n,m] == 0", "claims": None}, "another statement"),
        (0, {"name": "K[n,m] ==", "claims": None}, "a value is missing"),
        (1, {"provisos": None}, "leaves out the proviso"),
        (-1, {"tilde": False}, "not those of one statement"),
        (-1, {"equation": "3.47"}, "not those of one statement"),
        (-1, {"name": "Riemann"}, "no such statement"),
    ],
)
def test_a_false_claim_is_rejected(place, change, cause):
    document = saved()
    document["results"][place] |= change
    result = checked(document)
    assert (result.exit_code, cause in result.output) == (1, True), result.output


def test_a_certificate_with_its_steps_damaged_or_foreign_is_rejected():
    document = saved()
    first, second = (document["results"][k]["certificate"] for k in (0, 1))
    first["goals"], second["goals"] = second["goals"], first["goals"]
    result = checked(document)
    assert (result.exit_code, result.output.count("Rejected")) == (1, 2)


def test_a_file_without_a_proof_is_not_accepted():
    result = checked({"results": [{"name": "K[n,m] == 0", "holds": False}]})
    assert (result.exit_code, "no certificate" in result.output) == (1, True)


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ('{"results": [\n{"name": }]}', "row 2, column 10: This is not valid JSON"),
        ('{"moments": {"0,0": "1"}}', 'no list of "results"'),
        ('{"results": []}', "are empty"),
        ('{"results": [3]}', "key results[0]: It is not an object"),
        ('{"results": [{"name": 3, "holds": true}]}', '"name" must be a text'),
        ('{"results": [{"name": "", "holds": true, "holds": null}]}', '"holds" is there twice'),
        ('{"format": 9, "results": []}', "Upgrade"),
        ("[" * 5000, "nested too deeply"),
        ('{"results": ' + "9" * 5000 + "}", "too long a number"),
    ],
    ids=range(9),
)
def test_another_kind_of_file_is_bad_input(content, cause):
    result = checked(content)
    assert (result.exit_code, cause in result.output) == (2, True), result.output


def test_check_keeps_to_the_limits_and_takes_no_statements():
    assert checked(saved(), "--limit", "file_size=100").exit_code == 2
    assert checked(saved(), "--only", "3.46").exit_code == 2


def test_a_replayed_proof_says_how_its_statement_is_read():
    proof = invoke("--identity", "t * z * conj(z) == t", "--format", "json").stdout
    told = checked(proof).output
    assert "on the torus" in told and "t is any complex number" in told
