import pytest

import exactop as xo
from exactop.printing.json_values import jsonable
from tests.closed_forms.cases import FIRST_EXAMPLE, D, S, derived, numeric, section_8

PRINTED_FIRST = f"(1 - |a*b|^2)*v/{S} + b*conj(a)"
PRINTED_SECOND = f"(1 + {D})*sqrt(1 - |a|^2)*v + |a|^2*conj(k)/((1 - |k|^2)*sqrt(1 - |a|^2))"


@pytest.mark.parametrize(
    ("values", "formula"),
    [
        ({"k": 0}, PRINTED_FIRST),
        ({"b": 0}, PRINTED_SECOND),
        ({"k": 0}, f"{FIRST_EXAMPLE} + 1e-60*a*b"),
        ({"k": 0, "a": 0, "b": 0}, "Abs(v)"),
    ],
)
def test_a_wrong_formula_gets_a_counterexample_that_stands_alone(values, formula):
    found = section_8(**values)
    answer = found.compare(formula)
    assert (answer.equal, answer.status) == (False, 1)
    assert all(value.as_gaussian() for value in answer.counterexample.values())
    functional = numeric(found, answer.counterexample)
    assert functional.positivity().status == 0
    assert answer.derived == functional.parameters().uhat[1, 1]
    assert answer.claimed == xo.scalar(formula).substitute(answer.counterexample) != answer.derived


def test_the_printed_examples_for_real_values():
    letters = ["u[1,0]=a", "u[1,1]=v"]
    first = xo.derive(constraints=[*letters, "u[0,1]=b", "u[-1,1]=0"], real=True)
    second = xo.derive(constraints=[*letters, "u[0,1]=0", "u[-1,1]=k"], real=True)
    assert not first.compare(PRINTED_FIRST)
    assert second.compare(PRINTED_SECOND).known == "proved"
    assert second.compare(PRINTED_SECOND)


def test_a_formula_may_name_moments_and_entries():
    formula = f"(1 - |c[-1,1]|^2)*u[1,1]/{S} - c[1,0]*conj(c[0,-1]^0*u[0,1])"
    assert section_8(k=0).compare(formula)


def test_the_written_out_formula_of_a_higher_level_is_proved():
    found = derived("parameters 1,2")
    assert found.compare(jsonable(found.uhat[1, 2])["value"])


@pytest.mark.parametrize(
    "formula", ["Abs(sqrt(v))^2/sqrt(1 - |a|^2)", "v/(sqrt(1 - |a|)*sqrt(1 + |a|))"]
)
def test_what_rests_on_an_unknown_sign_is_not_called_proved(formula):
    answer = section_8(k=0, b=0).compare(formula)
    assert (answer.equal, answer.status) == (None, 3)
    with pytest.raises(xo.UndecidedError):
        bool(answer)


@pytest.mark.parametrize(
    ("formula", "message"),
    [
        ("x", "uses x, but the symbols are"),
        ("v/(a - a)", "divides by zero"),
        ("exp(v)", "algebraic"),
    ],
)
def test_bad_formulas(formula, message):
    with pytest.raises(xo.InputError, match=message):
        section_8().compare(formula)
