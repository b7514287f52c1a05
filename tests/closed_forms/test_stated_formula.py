import pytest

from exactop.errors import InputError, TooLargeError
from exactop.functional.derivation import derive
from tests.closed_forms.cases import derived, section_8

S = "s = sqrt((1 - |a|^2)*(1 - |b|^2))"
D = "d = |a|^2/((1 - |a|^2)*(1 - |k|^2))"


def test_the_first_example_with_its_definition():
    first = section_8(k=0)
    assert first.compare(f"û = (1 - |a*b|²)*v/s - conj(a*b), where {S}").equal is True
    assert first.compare(f"û = (1 - |a*b|²)*v/s + b*conj(a), where {S}").equal is False


def test_the_second_example_as_corrected_and_as_printed():
    second, names = section_8(b=0), f"where e = 1/((1 - |k|^2)*r); {D}, and r = sqrt(1 - |a|^2)"
    assert second.compare(f"(1 + d)*r*v + conj(a)^2*k*e {names}").equal is True
    assert second.compare(f"(1 + d)*r*v + |a|^2*conj(k)*e {names}").equal is False


@pytest.mark.parametrize("level", [(1, 1), (1, 2)])
def test_a_printed_uhat_can_be_pasted_back(level):
    found = derived("parameters 1,2")
    comparison = found.compare(repr(found.uhat[level]))
    assert (comparison.equal, comparison.level) == (True, level)


@pytest.mark.parametrize(
    ("formula", "complaint"),
    [
        ("v/s", "as in 'where s = "),
        ("s where", "give definitions"),
        ("s where s = t, t = s", "by itself"),
        ("s where s = 1; s = 2", "defines s twice"),
        ("a where a = 1", "a symbol of the functional"),
        ("v where pi = 3", "reserved"),
        ("v = a", "must be a uhat"),
        ("uhat[2,1] = v", "no level"),
    ],
)
def test_a_bad_claim_is_explained(formula, complaint):
    with pytest.raises(InputError, match=complaint):
        section_8(k=0).compare(formula)


def test_definitions_that_double_each_time_are_refused():
    chain = "; ".join(f"t{k + 1} = t{k} + conj(t{k})" for k in range(40))
    with pytest.raises(TooLargeError):
        section_8(k=0).compare(f"t40 where t0 = a; {chain}")


def test_a_refutation_that_rests_on_a_ball_says_so():
    assert derive(constraints=["u[-1,1]=0"]).compare("pi*u[1,1]").known == "certified"
