"""Agreement at sample points proves no formula, and a point counts only if it is admissible."""

import pytest

import exactop as xo
from exactop.closed_forms import compare as comparison
from exactop.closed_forms import forms
from exactop.closed_forms.algebra import Algebra
from exactop.expressions.tree import Symbol
from tests.closed_forms.cases import section_8


@pytest.fixture
def derivation():
    """Its û[1,1] is v/sqrt(1 - |a|²), for |a|² + |v|² < 1."""
    return section_8(k=0, b=0)


def test_a_formula_that_is_right_at_every_point_tried_is_not_proved(monkeypatch, derivation):
    point = {"a": xo.scalar("3/5"), "v": xo.scalar("I/2")}
    monkeypatch.setattr(comparison, "_admissible_points", lambda _: iter([point]))
    answer = derivation.compare("5*v/4")
    assert (answer.equal, answer.known) == (None, "numeric")


def test_a_formula_that_is_wrong_only_where_nothing_is_positive_is_not_refuted(derivation):
    assert derivation.compare("Abs(1 - |v|^2)/(1 - |v|^2)*v/sqrt(1 - |a|^2)").equal is not False


def test_a_counterexample_is_made_plainer_only_while_it_is_one(derivation):
    # The plainest values are 0, where the formula is right, and 1, which is not admissible.
    answer = derivation.compare("v/sqrt(1 - |a|^2) + a*v")
    assert derivation.holds_at(answer.counterexample)
    assert answer.claimed != answer.derived


def test_a_root_that_may_be_imaginary_is_not_cancelled(monkeypatch, derivation):
    monkeypatch.setattr(comparison, "_admissible_points", lambda _: iter([]))
    # The first factor is |x|/x for x = re(v), and would be 1 if every root were real.
    assert derivation.compare("Abs(sqrt(re(v)))^2/re(v)*v/sqrt(1 - |a|^2)").equal is None


def test_a_polynomial_is_not_written_as_a_sum_that_it_is_not(monkeypatch):
    monkeypatch.setattr(forms, "_TERMS_POLISHED", 0)
    monkeypatch.setattr(forms, "is_plain", lambda _: False)
    algebra = Algebra()
    a, b = (algebra.symbol(Symbol(name, True)) for name in "ab")
    (atom,) = algebra.sum([a, b]).powers
    atom.terms = (a, -b)
    with pytest.raises(forms.TidyingError):
        forms.Forms(algebra, "ab").polished(atom)
