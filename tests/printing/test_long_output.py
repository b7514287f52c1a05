import json
import re

import pytest
from IPython.core.formatters import DisplayFormatter

import exactop as xo
from exactop.printing.long_output import is_too_long
from tests.cli.running import run
from tests.reference import ROOT

NOTICE = "so these are decimals of 15 significant digits"
BRICK = "brick_32x32.csv"


@pytest.fixture(scope="module")
def tower():
    return xo.read_functional(ROOT / "examples" / "parameters_2x2.json")


def test_the_length_is_told_without_writing(tower):
    for value in (tower.moments[2, 2], tower.level(1, 1).Phi, tower.level(1, 2).A):
        digits = sum(character.isdigit() for character in str(value))
        with xo.limits(printed=digits // 4):
            assert is_too_long(value)
        with xo.limits(printed=4 * digits):
            assert not is_too_long(value)


def test_a_notebook_shows_long_polynomials_in_decimals_that_are_right(tower):
    Phi = tower.level(2, 2).Phi
    shown, _ = DisplayFormatter().format(Phi)
    exact = Phi.stacked.entries()[1]
    for form in (shown["text/plain"], shown["text/latex"]):
        assert len(form) < 4000
        assert "decimals" in form
        assert exact.real.rounded(15).text.lstrip("-") in form
        assert exact.imag.rounded(15).text.lstrip("-") in form


def test_a_short_value_shows_in_a_notebook_as_it_prints(tower):
    A = tower.level(1, 1).A
    assert DisplayFormatter().format(A)[0]["text/plain"] == repr(A)


def test_sums_of_roots_round_as_their_entries_do(tower):
    matrix = tower.level(1, 2).Gamma1
    assert any(len(entry.terms) > 2 for entry in matrix.core)
    entries = [x for row in matrix.rounded(20).rows for x in row]
    assert entries == [entry.rounded(20) for entry in matrix.entries()]


@pytest.mark.parametrize(
    ("command", "level"),
    [
        ("polynomials", "2,1"),
        ("coefficients", "2,1"),
        ("report", "2,1"),
        ("parameters", "8,6"),
        ("report", "8,6"),
    ],
)
def test_long_text_is_what_digits_gives_and_says_so_once(command, level):
    request = command, BRICK, "--level", level, *["--no-relations"] * (command == "report")
    limit = "printed=200" if level == "2,1" else "printed=16000"
    lines = run(*request, "--limit", limit).stdout.splitlines()
    assert sum(NOTICE in line for line in lines) == 1
    decimals = re.compile(r"\d+\.\d+")
    expected = decimals.findall(run(*request, "--digits", "15").stdout)
    found = decimals.findall("\n".join(lines))
    assert len(found) > 3
    assert found[-3:] == expected[-3:]


def test_exact_insists_and_programs_read_exact_values():
    request = "polynomials", BRICK, "--level", "2,1"
    short = "--limit", "printed=10"
    assert NOTICE in run(*request, *short, "--format", "latex").stdout
    assert run(*request, *short, "--exact").stdout == run(*request).stdout
    assert NOTICE not in run(*request, *short, "--digits", "4").stdout
    for form in ("json", "pari"):
        whole = run(*request, "--format", form).stdout
        assert run(*request, *short, "--format", form).stdout == whole
    large = run("parameters", BRICK, "--level", "8,6", *short, "--format", "json").stdout
    assert json.loads(large)["known"] == "exact"


def test_exactly_insists_in_python_and_single_values_stay_exact():
    level = xo.random_functional((1, 2), seed=1).level(1, 2)
    whole = repr(level), xo.latex(level), str(level.Phi), xo.latex(level.Phi)
    with xo.limits(printed=10):
        assert NOTICE in repr(level) and NOTICE in xo.latex(level)
        assert (str(level.Phi), xo.latex(level.Phi)) == whole[2:]
        with xo.exactly():
            assert (repr(level), xo.latex(level)) == whole[:2]


def test_a_report_leaves_out_what_is_too_long_even_in_decimals():
    L = xo.read_functional(ROOT / "examples" / BRICK, level=(8, 6))
    with xo.limits(printed=1000):
        short, asked = xo.report(L), xo.report(L.approximate(15))
    assert [section.title for section in short.sections] == ["Moments", "Positivity"]
    assert "are left out" in repr(short)
    assert len(asked.sections) == 5


def test_short_numbers_stay_exact_at_a_high_level():
    L = xo.Functional.from_formula(0, (8, 6), constraints=["c[0,0]=2^32"])
    with xo.limits(printed=3000):
        found = xo.report(L)
        assert (len(found.sections), found.known) == (5, "exact")
        assert "decimals" not in repr(found)


def test_a_certificate_in_a_number_field_is_measured_and_rounded():
    answer = xo.stable("1 - z/2 - 3*w/4 + z*w/2 + w^2/8 + z^2/10 - z*w^2/16", certificate=True)
    exact = repr(answer)
    assert "CRootOf" in exact
    digits = sum(character.isdigit() for character in exact)
    with xo.limits(printed=2 * digits):
        assert repr(answer) == exact
    with xo.limits(printed=digits // 2):
        assert NOTICE in repr(answer) and "CRootOf" not in repr(answer)
