"""The paper's statements hold as corrected, fail as printed, and leave no number out."""

import re

import pytest

import exactop as xo
from exactop.identities import catalogue
from exactop.identities.catalogue import ENTRIES, unchecked
from exactop.spectral.bernstein_szego_examples import random_bernstein_szego
from tests.reference import ROOT
from tests.tex import complaints, needs_tex, paper
from tools.pages import pages


@pytest.fixture(scope="module")
def generic():
    return xo.verify()


def test_everything_holds_on_the_reference_moments():
    L = xo.read_functional(ROOT / "examples" / "complex_2x3.json")
    assert all(outcome.holds for outcome in xo.verify(functional=L, only="3.14-3.55"))
    found = xo.verify(functional=L, level=(2, 1))
    assert found.status == 0
    assert {outcome.known for outcome in found if outcome.holds} == {"exact"}
    applicable = [o for o in found if not o.statement.given and max(o.statement.least) < 2]
    assert all(outcome.holds for outcome in applicable)
    # These moments have K ≠ 0, so what Section 7 says about K = 0 must not be reported as true.
    conditional = [o for o in found if o.statement.entry.slack is not None]
    assert conditional and all(o.holds is None and o.reason for o in conditional)


def test_section_3_is_proved_for_generic_complex_moments(generic):
    proved = {(o.equation, o.tilde) for o in generic if o.holds and o.known == "proved"}
    assert proved >= {(f"3.{k}", tilde) for k in range(14, 56) for tilde in (False, True)}
    assert generic.status == 0


def test_what_is_only_sampled_says_so_with_its_seed(generic):
    sampled = [outcome for outcome in generic if outcome.holds and outcome.known != "proved"]
    assert {"2.25", "6.1", "Theorem 7.3"} <= {outcome.equation for outcome in sampled}
    assert all(outcome.sampled and outcome.facts()["seed"] == 0 for outcome in sampled)


def test_a_proof_at_unequal_degrees():
    found = xo.verify(level=(2, 1), only=["3.14", "3.46-3.52"])
    assert {(outcome.holds, outcome.known) for outcome in found} == {(True, "proved")}


def test_a_level_past_proof_is_sampled():
    (outcome, _) = xo.verify(level=(3, 2), only="2.21", seed=7)
    assert (outcome.holds, outcome.known, outcome.seed) == (True, "numeric", 7)


@pytest.mark.parametrize("level", [(0, 0), (2, 0)])
def test_the_edges(level):
    found = xo.verify(functional=xo.random_functional(level, seed=3))
    assert found.holds
    assert all(outcome.reason for outcome in found if outcome.holds is None)


def test_section_7_on_moments_that_parameters_make_bernstein_szego():
    """Here the polynomial is no product, and only the hypotheses are built in."""
    parameters = {(1, 0): "3/5", (0, 1): "5*I/13"}
    L = xo.Functional.from_parameters(parameters, {(1, 1): "1/3 + I/4"})
    moments = dict(L.moments.halved())
    L = xo.bernstein_szego(xo.Functional.from_moments(moments)).extend((2, 2))
    found = xo.verify(functional=L, only="Section 7")
    assert all(outcome.holds for outcome in found)


def test_spectral_matching_is_refused_when_one_moment_moves():
    moments = dict(random_bernstein_szego((1, 2), seed=1).moments.halved())
    statement = "matches(rev(phi[n,m]), n, m)"
    assert xo.verify(statement, xo.Functional.from_moments(moments)).holds
    moments[-1, 2] += xo.scalar("1e-20")
    assert xo.verify(statement, xo.Functional.from_moments(moments)).holds is False


def test_the_printed_3_34_holds_for_real_moments_only():
    assert xo.verify(only="3.34", as_printed=True, real=True, level=(1, 1)).known == "proved"
    outcome = xo.verify(only="3.34", as_printed=True)[0]
    level = xo.Functional.from_moments(outcome.counterexample).level(1, 1)
    printed = level.I1 @ level.I1.H + level.Gamma1.H @ level.Gamma1
    assert printed[outcome.difference.entry] == outcome.difference.left != outcome.difference.right


def test_the_half_of_lemma_7_5_that_is_printed_rightly_is_not_called_false():
    found = xo.verify(only="Lemma 7.5", as_printed=True, level=(2, 2))
    false = [(outcome.name, outcome.tilde) for outcome in found if outcome.holds is False]
    assert false == [("Et = 0 passes down a level", False)]


def test_every_printed_number_is_accounted_for_once():
    numbers = {number for section in range(2, 9) for number in unchecked.printed_numbers(section)}
    covered = {number for entry in ENTRIES for number in (entry.equation, entry.within) if number}
    covered -= {"Section 5", "Section 8"}
    assert covered | set(unchecked.UNCHECKED) == numbers
    assert not covered & set(unchecked.UNCHECKED)
    assert len({entry.name for entry in ENTRIES}) == len(ENTRIES)


def test_the_functions_that_the_map_names_exist():
    notes = " ".join([*unchecked.FUNCTIONS.values(), *unchecked.UNCHECKED.values()])
    paths = re.findall(r"`xo\.(\w+)(?:\.(\w+))?`", notes)
    assert paths
    assert all(hasattr(getattr(xo, name), attribute or "__doc__") for name, attribute in paths)


@pytest.mark.parametrize(
    ("choice", "numbers"),
    [
        ("(3.46)", ["3.46"]),
        ("lemma  3.11", ["3.46", "3.47"]),
        ("3.9-3.11", ["3.9", "3.10", "3.11"]),
        ("4.1", ["4.1b", "4.1c"]),
        ("4", ["4.1b", "4.1c", "Lemma 4.1", "Theorem 4.2", "4.2", "4.4"]),
    ],
)
def test_selection(choice, numbers):
    assert [entry.equation for entry in catalogue.select([choice])] == numbers


@pytest.mark.parametrize(("choice", "cause"), [("3.99", "no statement"), ("3.8", "defines `ip`")])
def test_a_choice_without_entries_says_why(choice, cause):
    with pytest.raises(xo.InputError, match=cause):
        catalogue.select([choice])


def test_the_generated_pages_are_current():
    """Writing the errata also refutes each misprint, or fails."""
    for name, content in pages().items():
        stored = (ROOT / "docs" / name).read_text("utf-8")
        assert stored == content, "run: python -m tools.pages docs"


def test_the_whole_catalogue_is_a_table_in_latex(generic):
    sampled = xo.verify(only=["Theorem 6.1", "Lemma 3.11"], level=(3, 1))
    for found in (generic, sampled):
        assert r"\begin{tabular}" in xo.latex(found)


@needs_tex
def test_the_table_and_the_appendix_compile(generic, tmp_path):
    printed = xo.verify(only=["2.33", "3.30", "4.1c"], as_printed=True)
    body = "\n".join(xo.latex(part) for part in (generic, generic.as_appendix(), printed))
    assert complaints(paper(body), tmp_path) == []
