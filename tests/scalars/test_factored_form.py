"""A value in symbols is written cancelled and factored, and reads back."""

import random

import pytest
import sympy

import exactop as xo
from exactop.scalars import factored_form

REAL = ["q", "t"]


def read(typed):
    return xo.scalar(typed, REAL)


@pytest.mark.parametrize(
    "written",
    [
        "(1 - Abs(a)**2)**10",
        "q**3*(1 - q**2)**3*(1 - q**4)**2*(1 - q**6)/7",
        "-q*(1 - q**2)",
        "(1 - t)**3*(1 + 3*t)",
        "-6*t**4/(1 - 8*t**2 + 6*t**4)",
        "t**2 - 3*t - 1",
        "(q - 1)/(2 + q)",
        "1 + q/2",
        "1 + q + t - (q + t)**2",
        "sqrt(3)*(q + t)/2",
        "-q*(1 - q)*(2 - q)",
        "(1 - q**2)**3 + t",
        "Abs(1 - a)**2/(Abs(a)**2*b**2)",
        "1 + 2*re(a)",
        "q*(q + sqrt(2))",
        "1/(1 - q**2)**(3/2)",
        "(b + q)/sqrt(1 - q**2)",
        "Abs(1 - q)",
        "Abs(1 - a)",
        "1/(1 + I*q)",
        "(3 + I)*(1 + I*q)**2",
        "q*(1 + I*t)**3/(1 - I*t)**3",
        "(1 + I*q)*(2 - I*t)",
        "I*q*(1 - q**2)",
        "cos(pi/7)*(1 - q**2)/(q*(3 + q))",
    ],
)
def test_a_value_is_written_as_a_person_would(written):
    assert repr(read(written)) == written


def random_value(rng, atoms):
    def polynomial():
        terms = (rng.choice(atoms) + "*" + rng.choice(atoms) for _ in range(rng.randint(1, 3)))
        return "".join(f"{rng.choice([-3, -2, -1, -1, 1, 1, 2]):+}*{term}" for term in terms)

    while True:
        powers = [f"({polynomial()})**{rng.choice([-2, -1, 1, 1, 2])}" for _ in range(3)]
        try:
            return read("*".join(powers))
        except xo.InputError:
            continue


def test_the_text_reads_back_and_sympy_gets_the_same_value():
    rng = random.Random(14)
    atoms = ["1", "1", "1", "q", "a", "a", "conj(a)", "conj(a)", "b", "I", "sqrt(2)", "sqrt(1 - t)"]
    point = {"q": "2/7", "t": "5/9", "a": "1/3 + I/5", "b": "3/4 - 2*I/11"}
    for k in range(32):
        value = (
            random_value(rng, atoms[: 9 + k % 4]) if k % 4 < 3 else random_value(rng, atoms[-4:])
        )
        assert read(repr(value)) == value
        theirs = value.to_sympy()
        there = theirs.subs({s: sympy.sympify(point[s.name]) for s in theirs.free_symbols})
        assert complex(there) == pytest.approx(complex(value.at(point)))


def test_it_is_never_longer_than_sympys_factored_form_but_for_a_sign():
    rng = random.Random(5)
    for k in range(120):
        value = random_value(rng, ["1", "1", "q", "q", "t"][: 4 + k % 2])
        ours, theirs = repr(value), str(sympy.factor(value.to_sympy()))
        assert len(ours.removeprefix("-")) <= len(theirs), (ours, theirs)


def test_sympy_can_cancel_what_it_is_given():
    a = sympy.Symbol("a")
    value = xo.scalar("(1 - Abs(a)^2)*(1 + 2*re(a))")
    assert sympy.expand(value.to_sympy() - (1 - a * a.conjugate()) * (1 + a + a.conjugate())) == 0


def test_a_large_value_is_not_factored_but_keeps_its_powers():
    assert repr(read("q^3*(1 + q + q^400)^2")) == "q**3*(1 + q + q**400)**2"
    assert len(factored_form.factored(read("1 - q^720")).powers) == 1
