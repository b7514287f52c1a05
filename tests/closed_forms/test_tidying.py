"""How forms are written, and that a wrong one cannot get out."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import exactop as xo
from exactop.closed_forms import forms, writer
from exactop.closed_forms.algebra import Algebra
from exactop.closed_forms.evaluation import AlgebraicEvaluator
from exactop.closed_forms.formula import Formula
from exactop.expressions.parser import parse
from exactop.expressions.tree import ONE, add
from tests.closed_forms.cases import derived, section_8
from tests.tex import complaints, needs_tex, paper


def polished(typed):
    return forms.Forms(Algebra(), "abt").polish(xo.scalar(typed, ["t"])).expression


@pytest.mark.parametrize(
    ("value", "written"),
    [
        ("1 - a*b*conj(a*b)", "1 - Abs(a*b)**2"),
        ("1 + a*conj(b) + conj(a)*b", "1 + 2*re(conjugate(a)*b)"),
        ("1 + I*a - I*conj(a)", "1 - 2*im(a)"),
        ("(1 - |a|^2)*(1 - |b|^2)", "(1 - Abs(a)**2)*(1 - Abs(b)**2)"),
        ("1 - Abs(a*t + b + 2)^2", "1 - Abs(a*t + 2 + b)**2"),
        ("1 - |b|^2 + |a*b|^2", "1 - (1 - Abs(a)**2)*Abs(b)**2"),
    ],
)
def test_polynomials_are_written_as_by_hand(value, written):
    assert xo.latex(polished(value)) == xo.latex(parse(written))


ATOMS = st.sampled_from(["a", "conj(a)", "b", "conj(b)", "t", "I", "2", "sqrt(3)", "(-1/3)"])
SUMS = st.lists(st.lists(ATOMS, min_size=1, max_size=3).map("*".join), min_size=1, max_size=3).map(
    " + ".join
)


@settings(max_examples=12)
@given(SUMS, SUMS, SUMS)
def test_what_is_written_reads_back(first, second, third):
    typed = f"({first})*({second} + conj({second})) - Abs({third})^2/(5 + |a|^2)"
    algebra = Algebra()
    value = AlgebraicEvaluator(algebra, lambda s: algebra.symbol(type(s)(s.name, s.name == "t")))(
        parse(typed)
    )
    written = Formula(forms.Forms(algebra, "abt"), (value,)).expression()
    assert xo.scalar(written, ["t"]) == xo.scalar(typed, ["t"])


def test_a_wrong_polynomial_is_caught(monkeypatch):
    right = forms.Polisher.polished
    monkeypatch.setattr(forms.Polisher, "polished", lambda self, p: add(right(self, p), ONE))
    with pytest.raises(forms.TidyingError):
        repr(section_8())


def test_a_wrong_product_is_caught(monkeypatch):
    monkeypatch.setattr(writer, "displayed_powers", lambda value: -value)
    with pytest.raises(forms.TidyingError):
        repr(section_8())


def test_factors_known_to_be_positive_are_dropped():
    found = xo.derive({(0, 0): "N", (1, 0): "N*t/(1 + t^2)", (2, 0): "N*x"}, real=True)
    first, second, third = map(repr, found.conditions)
    assert (first, second) == ("N", "1 - x")
    assert "N" not in third


def test_the_general_result_fits_in_four_lines_of_a_paper():
    source = xo.latex(derived("parameters 1,1").uhat[1, 1])
    displays = source.count(r"\[") + source.count(r"\begin{align")
    assert displays + source.count("\\\\\n") <= 4


@needs_tex
def test_results_compile_without_an_overfull_line(tmp_path):
    odd = xo.derive(constraints={"u[1,0]": "Symbol('%\\\\input{x}$')", "u[0,1]": "λ"})
    results = [derived(case) for case in ("parameters 1,2", "tied", "cube root")]
    results += [odd, odd.compare("λ"), derived("moments 2,2").uhat[2, 2]]
    results += [results[0].coefficient("E"), results[0].k_vanishes(), results[1].discs[-1, 2]]
    assert complaints(paper("\n".join(map(xo.latex, results))), tmp_path) == []
