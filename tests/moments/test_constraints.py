import pytest

import exactop as xo
from exactop.moments.constraints import constrained, generic_for, read_constraints
from exactop.moments.given import Given


def entries(constraints, given=None, real=False):
    read = read_constraints(constraints)
    given = constrained(given or generic_for((1, 1), read, "u", real), read, real)
    return {f"{letter}[{i},{j}]": repr(x) for (i, j), (letter, x) in given.entries.items()}


def test_the_order_of_two_constraints_does_not_matter():
    pair = ["u[0,1]=u[1,0]", "u[1,0]=1/2"]
    assert entries(pair) == entries(pair[::-1])
    assert entries(pair)["u[0,1]"] == "1/2"


def test_the_other_index_of_a_pair_is_conjugated():
    found = entries(["u[1,-1]=I/3", "u[0,1]=u[-1,0]"])
    assert (found["u[-1,1]"], found["u[0,1]"]) == ("-I/3", "conjugate(u_1_0)")


def test_constraints_on_moments_alone_make_the_moments_generic():
    assert entries({"c[1,1]": 0})["c[1,0]"] == "c_1_0"
    assert entries(["c[1,1]=0", "u[1,0]=0"])["u[0,1]"] == "u_0_1"


def test_an_entry_that_is_one_symbol_sets_that_symbol_everywhere():
    given = Given.of_moments({(0, 0): 1, (1, 0): "t", (0, 1): "t/2", (1, 1): 0, (-1, 1): 0})
    assert entries("c[1,0]=1/3", given)["c[0,1]"] == "1/6"
    assert entries("c[1,1]=t^2", given)["c[1,1]"] == "t**2"
    with pytest.raises(xo.InputError, match="tied to other entries by t"):
        entries("u[1,0]=0", given)


@pytest.mark.parametrize(
    ("constraints", "message"),
    [
        ("u[1,0]", "must be NAME=VALUE"),
        ("2*u[1,0]=1", "one symbol or entry"),
        ("u[2,0]=0", r"u\[2,0\] lies beyond level \(1,1\)"),
        ("uhat[1,0]=0", "needs n and m of 1 or more"),
        ("t=1", "there is no symbol t"),
        ("u[0,0]=I", "must be real"),
        ("u[1,0]=u[1,0]/2", "both sides"),
        ("u[1,0]=c[0,1]", "cannot stand on the right"),
        ("u[1,0]=1/0", "divides by zero"),
        (["u[1,0]=1/t", "t=0"], "divides by zero"),
        (["u[1,0]=1/2", "u[1,0]=1/3"], "set already"),
        ("u[1,0]=__import__('os')", "In the constraint"),
    ],
)
def test_bad_constraints(constraints, message):
    with pytest.raises(xo.InputError, match=message):
        entries(constraints)


def test_a_real_symbol_takes_real_values_only():
    with pytest.raises(xo.InputError, match="u_1_0 is real"):
        entries("u[1,0]=I/2", real=True)


def test_constraints_of_the_wrong_type_are_named():
    with pytest.raises(xo.InputError, match="Give constraints"):
        xo.derive(constraints=3)
