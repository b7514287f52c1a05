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


def test_with_no_file_it_gives_what_derive_and_prove_give():
    options = "--level", "1,2", "--set", "u[-1,1]=0", "--set", "u[0,1]=0"
    found = answer("report", None, *options, "--lemma", "3.50")
    assert answer("derive", None, *options).items() <= found.items()
    assert found["lemmas"] == answer("prove", None, "--only", "3.50")["results"]


def test_lemmas_stand_beside_the_relations_that_were_checked():
    found = answer("report", "moments.json", "--lemma", "3.46")
    assert {lemma["equation"] for lemma in found["lemmas"] if lemma["all_levels"]} == {"3.46"}
    assert len(found["results"]) > len(found["lemmas"])


def test_a_lemma_without_a_proof_makes_the_report_undecided():
    assert xo.report(xo.derive(), lemma="5.1").status == 3
    assert answer("report", INDEFINITE, "--lemma", "5.1", status=1)["verdict"] == "indefinite"


def test_closed_forms_have_no_relations_to_check():
    with pytest.raises(xo.InputError, match="lemma="):
        xo.report(xo.derive(), relations=True)


def test_in_latex_a_lemma_comes_with_its_proof():
    source = xo.latex(pickle.loads(pickle.dumps(xo.report(xo.derive(), lemma="3.50"))))
    assert source.index(r"\hat{u}_{1,1} ") < source.index("Lemma") < source.index("Proof.")


def test_an_index_j_in_prose_is_not_the_imaginary_unit():
    assert r"The parameters \(u_{i,j}\)" in xo.latex(xo.report(xo.derive()))
