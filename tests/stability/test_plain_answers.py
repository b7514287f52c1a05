"""An answer says why it fell back, what it left out, and when the input may have been misread."""

from fractions import Fraction

import mpmath
import numpy as np
import pandas as pd
import pytest
from click.testing import CliRunner

import exactop as xo
from exactop.cli import main

BECAUSE = "because pi is transcendental."


def run(*arguments):
    result = CliRunner().invoke(main, arguments)
    return result.exit_code, result.output


def on_balls():
    return xo.Functional.from_moments({(0, 0): "pi", (1, 0): 1, (0, 1): 1, (1, 1): 0, (-1, 1): 0})


@pytest.mark.parametrize(
    ("compute", "reason"),
    [
        (lambda: xo.stable("pi - z - w"), BECAUSE),
        (lambda: xo.stable("1 - pi*z - w"), BECAUSE),
        (lambda: xo.stable("pi - z", certificate=True), BECAUSE),
        (lambda: xo.stable("pi - z", certificate=True).certificate, BECAUSE),
        (lambda: xo.levinson(on_balls()), BECAUSE),
        (lambda: xo.verblunsky(on_balls()), BECAUSE),
        (lambda: xo.bernstein_szego(on_balls()), BECAUSE),
        (lambda: xo.bernstein_szego(on_balls(), (1, 0)), BECAUSE),
        (lambda: xo.maximum_entropy(on_balls(), (1, 0)), BECAUSE),
        (lambda: xo.least_squares_inverse("pi - z", (1, 0)), BECAUSE),
        (lambda: xo.factor("9 + cos(theta) + cos(3*theta) + cos(7*theta)"), "no exact form"),
        (lambda: xo.outer_factor("9 + cos(theta) + cos(3*theta) + cos(7*theta)"), "no exact form"),
    ],
)
def test_a_fallback_is_told_once(compute, reason):
    answer = compute()
    assert answer.known is xo.Known.CERTIFIED
    assert repr(answer).count(reason) == 1


def test_the_command_tells_it_once_and_an_exact_answer_has_none():
    assert run("stable", "pi - z", "--certificate")[1].count(BECAUSE) == 1
    assert xo.stable("pi - z").fallback == xo.levinson(on_balls()).fallback == BECAUSE[8:-1]
    assert xo.stable("3 - z - w").fallback is None


def test_a_certificate_out_of_reach_leaves_the_verdict():
    answer = xo.stable("1 - a*z - a*z^2*w/2 - w/4", assume="0 < a < 1/4", certificate=True)
    assert (answer.stable, answer.known, answer.certificate) == (True, xo.Known.PROVED, None)
    assert "no certificate" in repr(answer)
    assert "no certificate" in repr(xo.stable("1 - a*z", certificate=True))


@pytest.mark.parametrize(
    ("p", "words"),
    [
        ("1 + x^2 + y^2", "a constant that depends on x, y"),
        ("1 - 0.5*Z^-1", "a constant that depends on Z"),
        ("1 - z/2 + zw/10", "zw was read as one symbol"),
        ("1 - z1/2 + z1z2/10", "z1z2 was read as one symbol"),
    ],
)
def test_a_symbol_that_looks_like_a_variable_is_pointed_out(p, words):
    assert words in " ".join(xo.stable(p, real=True).notes)
    assert not xo.stable("1 - a*z").notes


def test_an_angle_by_another_name():
    with pytest.raises(xo.InputError, match="theta and phi"):
        xo.factor("5 + 4*cos(omega)")


@pytest.mark.parametrize("p", [np.poly1d([1, -0.5]), np.polynomial.Chebyshev([1, 0, 0.6])])
def test_numpys_polynomials_are_not_taken_for_tables(p):
    # Each has a zero in the disc, while its list of coefficients is stable.
    with pytest.raises(xo.InputError, match="own order and basis"):
        xo.stable(coefficients=p)


def test_an_array_of_fractions_is_a_table():
    table = np.array([[1, Fraction(-1, 3)], [Fraction(1, 7), 0]])
    assert xo.stable(table).p == xo.polynomial("1 - w/3 + z/7")


def test_labels_that_look_like_powers():
    assert "not read as powers" in repr(xo.stable(pd.Series([1, 0.5], index=[1, 0])))
    assert not xo.stable(pd.Series([1, 0.5])).notes


def test_matrices_lists_and_files_in_place_of_a_formula(tmp_path):
    assert run("stable", "[[2, z], [z*w, 1]]")[0] == 0
    assert run("stable", "[[1, 2/z1], [1/z2, 1]]")[0] == 1
    (path := tmp_path / "filter.csv").write_text("1\n0.5\n")
    for typed in ("[[1, -0.9], [-0.9, 0.5]]", "[[1, a], [a, 0]]", "[1, -0.5]", str(path)):
        status, output = run("stable", typed)
        assert (status, "--coefficients FILE" in output) == (2, True)


def test_a_file_is_read_at_a_level_of_two_integers(tmp_path):
    (path := tmp_path / "moments.csv").write_text("i,j,value\n0,0,2\n1,0,1\n2,0,0\n")
    assert xo.read_functional(path, 1, 0).det() == 3


def test_approximate_values_claim_no_more_digits_than_they_have():
    exact = xo.random_functional((2, 1))
    value, right = (L.level(2, 1).A[0, 0] for L in (exact.approximate(8), exact))
    assert mpmath.almosteq(xo.to_mpmath(value), xo.to_mpmath(right), 1e-14)
    with pytest.raises(xo.InputError, match="does not have 200 digits"):
        xo.to_mpmath(value, 200)
    found = xo.levinson(exact.approximate(8))
    assert (found.known, found.fallback) == (xo.Known.CERTIFIED, None)
    assert float(found.e) == pytest.approx(float(xo.levinson(exact).e), rel=1e-14)
