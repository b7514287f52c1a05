import json
import re
from fractions import Fraction

import mpmath
import pytest

from tests.cli.running import ROOT, answer, run

EXPECTED = json.loads((ROOT / "tests/cases/complex_2x3.expected.json").read_text())
SYMBOLIC = {"moments": {"0,0": 1, "1,0": "t", "0,1": "a", "-1,1": 0, "1,1": 0}}
INDEFINITE = {"moments": {"0,0": 1, "1,0": "3/4", "2,0": 0}}


def number(text):
    """To 40 digits, by mpmath's arithmetic: SymPy would spend seconds on the roots."""
    context = mpmath.mp.clone()
    context.dps = 50
    source = re.sub(r"[0-9][0-9.]*(e[-+]?[0-9]+)?", r"mpf('\g<0>')", text)
    return eval(source, {"mpf": context.mpf, "sqrt": context.sqrt, "I": context.j, "z": 2, "w": 3})


def close(found, expected):
    return abs(number(found) - number(expected)) < 1e-33


@pytest.mark.parametrize("options", [(), ("--digits", "36")], ids=["exact", "rounded"])
def test_the_json_agrees_with_the_reference(options):
    matrices = answer("coefficients", "complex_2x3.json", *options)
    for name in EXPECTED.keys() - {"moments", "parameters", "uhat", "Phi", "Phit"}:
        for found, expected in zip(matrices[name], EXPECTED[name], strict=True):
            assert all(close(*pair) for pair in zip(found, expected, strict=True)), name
    tables = answer("parameters", "complex_2x3.json", *options)
    for name in ("parameters", "uhat"):
        assert all(close(tables[name][key], value) for key, value in EXPECTED[name].items())
    polynomials = answer("polynomials", "complex_2x3.json", *options)
    for name in ("Phi", "Phit"):
        for found, terms in zip(polynomials[name], EXPECTED[name], strict=True):
            expected = (f"({c})*z**{key.replace(',', '*w**')}" for key, c in terms.items())
            assert close(found, " + ".join(expected))


def test_what_does_not_exist_at_an_edge_is_null():
    found = answer("coefficients", "moments.json", "--level", "1,0")
    assert (found["E"], found["A"], found["Et"], found["At"]) == ([["3/5"]], [["4/5"]], None, None)


def test_monic_polynomials():
    assert answer("polynomials", "moments.json", "--level", "1,0", "--monic")["monic"] == [
        "z - 3/5"
    ]


@pytest.mark.parametrize("command", ["moments", "parameters"])
@pytest.mark.parametrize("source", ["moments.json", SYMBOLIC], ids=["numbers", "symbols"])
def test_json_is_readable_again(command, source):
    written = answer(command, source, "--real-symbol", "t")
    assert written["format"] == 1
    assert written.get("real_symbols") == (["t"] if source is SYMBOLIC else None)
    assert answer("moments", written) == answer("moments", source, "--real-symbol", "t")


def test_rounded_json_records_its_digits_and_is_readable_again():
    written = answer("parameters", "moments.json", "--digits", "12")
    assert written["digits"] == 12
    found = answer("moments", written, "--digits", "8")["moments"]
    assert Fraction(found["1,0"]) == Fraction(3, 5)
    assert abs(number(found["-1,1"]) - 0.2) < 1e-8


@pytest.mark.parametrize("command", ["polynomials", "coefficients", "parameters"])
def test_a_functional_that_is_not_positive_is_refused_with_the_level(command):
    result = run(command, INDEFINITE)
    assert (result.exit_code, result.stdout) == (1, "")
    assert "(2,0)" in result.stderr


def test_the_statuses_of_check():
    assert answer("check", "moments.json")["verdict"] == "positive_definite"
    assert answer("check", INDEFINITE, status=1)["level"] == [2, 0]
    assert answer("check", SYMBOLIC, status=3)["verdict"] == "conditional"


def test_extend_from_moments_and_from_parameters():
    lower = {"0,0": 1, "1,0": "3/5", "0,1": "4/5"}
    for kind in ("moments", "parameters"):
        found = answer("extend", {kind: lower}, "--level", "1,1")
        assert found["discs"]["-1,1"] == {"centre": "12/25", "radius": "12/25"}
        assert answer("check", found)["verdict"] == "positive_definite"
    chosen = answer("extend", {"moments": lower}, "--level", "1,1", "--choose", "1/2")
    assert chosen["moments"]["-1,1"] == "1/2"


def test_no_extension_has_status_1_and_a_witness():
    blocked = {"parameters": {"1,1": "4/5", "-1,1": "4/5", "0,2": 0}}
    found = answer("extend", blocked, "--level", "1,2", status=1)
    assert found["extendable"] is False
    assert number(found["value"]) < 0


def test_a_fallback_is_announced_or_refused():
    source = {"moments": {"0,0": 1, "1,0": "pi/4"}}
    found = answer("coefficients", source)
    assert (found["known"], found["digits"]) == ("certified", 30)
    assert "pi" in found["fallback"]
    assert abs(number(found["E"][0][0]) - 0.7853981633974483) < 1e-15
    assert "fell back" in run("coefficients", source).stdout
    assert run("coefficients", source, "--exact").exit_code == 2


def test_a_real_symbol_is_named_as_it_is_typed():
    moments = {"moments": {"0,0": 1, "1,0": "c[1,0]"}}
    found = answer("check", moments, "--real-symbol", "c[1,0]", status=3)
    assert found["conditions"] == ["1 - c_1_0**2"]
    assert run("check", moments, "--real-symbol", "a,b").exit_code == 2
