"""Filters as engineers hold them: tables, z1 and z2, delays, and the margin."""

import json
import pickle
import random

import numpy as np
import pytest
import sympy
from click.testing import CliRunner
from flint import fmpq

import exactop as xo
from exactop.cli import main
from exactop.stability.stability_test import stability_radius

TABLE = [[8, -1, 2], [3, 0.5, -1]]
P = "8 - w + 2*w^2 + 3*z + z*w/2 - z*w^2"


def run(*arguments, content=None):
    result = CliRunner().invoke(main, [*arguments, "--format", "json"], input=content)
    return result.exit_code, json.loads(result.stdout) if result.stdout else result.stderr


def says(answer, words):
    return words in " ".join(answer.notes)


# Tables

TEXTS = {
    "plain.csv": "8,-1,2\n3,0.5,-1\n",
    "pandas.csv": ",0,1,2\n0,8,-1,2\n1,3,0.5,-1\n",
    "r.csv": '"","V1","V2","V3"\n"1",8,-1,2\n"2",3,0.5,-1\n',
    "german.csv": "8;-1;2\r\n3;0,5;-1\r\n",
    "rows.json": '[[8, -1, 2], [3, "1/2", -1]]',
    "list.wl": "{{8, -1, 2}, {3, 1/2, -1}}",
    "octave.txt": "# name: a\n# type: matrix\n# rows: 2\n# columns: 3\n 8 -1 2\n 3 0.5 -1\n",
    "dense.mtx": "%%MatrixMarket matrix array real general\n2 3\n8\n3\n-1\n0.5\n2\n-1\n",
}


@pytest.mark.parametrize("name", [*TEXTS, "a.npy", "a.npz", "a.mat", "a.xlsx"])
def test_every_kind_of_file_gives_the_same_polynomial(name, tmp_path):
    path = tmp_path / name
    if name in TEXTS:
        path.write_text(TEXTS[name])
    elif name.endswith("xlsx"):
        book = pytest.importorskip("openpyxl").Workbook()
        for row in TABLE:
            book.active.append(row)
        book.save(path)
    elif name.endswith("mat"):
        pytest.importorskip("scipy.io").savemat(path, {"a": np.array(TABLE)})
    else:
        (np.save if name.endswith("npy") else np.savez)(path, np.array(TABLE))
    found = xo.stable(xo.read_coefficients(path))
    assert found.p == xo.polynomial(P)
    assert says(found, "2×3 table")


def test_the_functions_beside_stable_take_a_file(tmp_path):
    (path := tmp_path / "p.csv").write_text(TEXTS["plain.csv"])
    table = xo.read_coefficients(path)
    inverse = xo.least_squares_inverse(table, (1, 0))
    assert inverse.a == xo.least_squares_inverse(P, (1, 0)).a
    assert says(inverse, "2×3 table")
    assert (
        xo.spectral_moments((0, 0), p=table, digits=3).f
        == xo.polynomial(P) * xo.polynomial(P).conj()
    )


def test_a_column_that_counts_is_kept_and_named():
    status, facts = run("stable", "--coefficients", "-", content="1\n2\n3\n")
    assert (status, "3×1" in facts["notes"][0]) == (1, True)
    _, facts = run("stable", "--coefficients", "-", content="1 0.5\n2 0.1\n3 0.3\n")
    assert "3×2" in facts["notes"][0]
    assert "--column 2" in facts["notes"][1]
    assert run("stable", "--coefficients", "-", "--column", "2", content="0 4\n1 1\n2 1\n")[0] == 0


@pytest.mark.parametrize(
    ("content", "words"),
    [
        ("0,1,2\n8,-1,2\n3,0.5,-1", "--skip-rows 1"),
        ("1,2,3\n8,-1,2\n3,0.5,-1", "--skip-rows 1"),
        ("a,b\n8,-1\n3,0.5", "--skip-rows 1"),
        ("0,0,1\n1,0,-0.5\n0,1,-0.25", "could be powers"),
        ("8,-1\n3,1/0", "row 2"),
        ('{"moments": {"0,0": 1}}', "list of rows"),
    ],
)
def test_labels_are_not_taken_for_coefficients_without_a_word(content, words):
    assert words in str(run("stable", "--coefficients", "-", content=content)[1])


@pytest.mark.parametrize(
    "arguments", [[], ["2 + z", "--coefficients", "-"], ["2 + z", "--column", "1"]]
)
def test_a_command_takes_a_formula_or_a_file(arguments):
    status, message = run("stable", *arguments)
    assert (status, "--coefficients FILE" in message) == (2, True)


def test_a_centred_table_is_factored():
    p = np.array([[6, 1j, -1], [2, 1 - 1j, 0.5]])
    f = pytest.importorskip("scipy.signal").convolve2d(p, p[::-1, ::-1].conj())
    found = xo.factor(f)
    assert found.p == xo.stable(p).p
    assert says(found, "z^-1 to z^1, and its columns with w^-2 to w^2")
    with pytest.raises(xo.InputError, match="no centre"):
        xo.factor(p)


def test_blocks_give_the_outer_factor():
    A, B = np.array([[3, 0], [1j, 2]]), np.array([[1, 1j], [0, -1]])
    Q = np.array([A @ B.conj().T, A @ A.conj().T + B @ B.conj().T, B @ A.conj().T])
    expected = xo.polynomial([["3 + z", "I*z"], ["I", "2 - z"]])
    assert xo.outer_factor(Q).P == xo.outer_factor(Q.reshape(6, 2)).P == expected
    assert run("outer-factor", "--coefficients", "-", content="1 2 1")[1]["P"] == "z + 1"
    with pytest.raises(xo.InputError, match="constant matrix"):
        xo.outer_factor(Q[1])


# Variables


@pytest.mark.parametrize(
    "p", ["1 - 0.5*z1 - 0.25*z2", "1 - 0.5*z_1^-1 - 0.25/z_2", "1 - .5/z - .25/w"]
)
def test_other_variables_are_read_and_named(p):
    found = xo.stable(p)
    assert (found.stable, found.p) == (True, xo.polynomial("1 - z/2 - w/4"))
    assert says(found, "read as")


@pytest.mark.parametrize(
    "p",
    [
        "1 - 2/z1 - 1/(4*z2**2)",
        "1 - 3/z2",
        "2 - (3 + 4*I)/(5*z1) - I/z2",
        "1 + I/z1 + 3/z1**2 + 1/(z1**3*z2)",
        "1 - 3/z1 + 3/(z1*z2) - 1/z2",
    ],
)
def test_the_zero_is_in_the_variables_of_the_user(p):
    found = xo.stable(sympy.sympify(p))
    z1, z2 = map(complex, found.zero)
    assert min(abs(z1), abs(z2)) > 1 - 1e-12
    assert abs(complex(sympy.sympify(p).subs({"z1": z1, "z2": z2}))) < 1e-12
    assert "z1 = " in str(pickle.loads(pickle.dumps(found)))


def test_a_pure_delay_vanishes_at_infinity():
    assert run("stable", "z^-1")[1]["zero"][0] == "oo"
    assert r"\infty" in xo.latex(xo.stable("z^-1"))


@pytest.mark.parametrize(
    ("p", "words"),
    [
        ("3 + z + z1", "another name"),
        ([["z1", 0], [0, "w"]], "another name"),
        ("3 + z1 + z3", "two variables"),
        ("3 + z1 + 1/z2", "z1 and z2\\^-1"),
        ("3 + conjugate(z)", "conjugate"),
    ],
)
def test_a_mix_is_refused(p, words):
    with pytest.raises(xo.InputError, match=words):
        xo.stable(p)


def test_the_weight_of_a_polynomial_in_delays_is_its_modulus_as_written():
    assert xo.spectral_moments((0, 0), p="2 + I/z", digits=3).f == xo.polynomial(
        "(2 + I/z)*(2 - I*z)"
    )


def test_answers_are_printed_in_the_variables_of_the_user():
    assert run("factor", "Abs(3 + z1 + 2*I*z2/3)^2")[1]["p"] == "z1 + 2*I*z2/3 + 3"
    assert "4/(21*z1)" in str(xo.least_squares_inverse("2 - 1/z1", (1, 0)))


# The margin


@pytest.mark.parametrize(
    ("p", "r"),
    [
        ("4 - z - I*w", "2"),
        ("2 - z - w", "1"),
        ("1 - 2*z*w", "sqrt(2)/2"),
        ("(3 - 2*w)^3*(5 + w^2)", "3/2"),
        ("z + w", "0"),
        ("1 - 10^400*z - 10^400*w", "10^-400/2"),
    ],
)
def test_margins_in_closed_form(p, r):
    margin = xo.stable(p, margin=True).margin
    assert (margin.low - xo.scalar(r)).sign() <= 0 <= (margin.high - xo.scalar(r)).sign()
    assert margin.known == ("certified" if "400" in p else "exact")


def test_a_constant_has_an_infinite_margin():
    assert float(xo.stable("3", margin=True).margin) == float("inf")
    assert run("stable", "3", "--margin")[1]["margin"] == "oo"


@pytest.mark.parametrize("seed", range(4))
def test_the_margin_agrees_with_a_scan_of_the_roots(seed):
    draw = random.Random(seed).randint
    a = np.array([[complex(draw(-4, 4), draw(-4, 4)) for _ in range(3)] for _ in range(2)])
    a[0, 0] = (3, 30)[seed % 2]
    found = xo.stable(a, margin=True, margin_digits=6)
    r = float(found.margin)
    assert (r > 1) == found.stable
    # The root z for each w of a polar grid.
    w = np.outer(r * np.linspace(0.9, 1.1, 41), np.exp(2j * np.pi * np.arange(2000) / 2000))
    z = -np.polyval(a[0, ::-1], w) / np.polyval(a[1, ::-1], w)
    assert np.maximum(abs(z), abs(w)).min() == pytest.approx(r, rel=1e-4)


@pytest.mark.parametrize("guess", [fmpq(1, 10**9), fmpq(13, 10), fmpq(131, 100), fmpq(10**9)])
def test_a_wrong_guess_does_not_move_the_margin(guess, monkeypatch):
    monkeypatch.setattr(stability_radius, "_guess", lambda _: guess)
    margin = xo.stable("3 - w + z*w", margin=True, margin_digits=3).margin
    r = xo.scalar("(sqrt(13) - 1)/2")
    assert (margin.low - r).sign() < 0 < (margin.high - r).sign()
    assert complex(margin.high - margin.low).real < 1e-4


@pytest.mark.parametrize("p", ["2 - z", "4 - z - w"])
@pytest.mark.parametrize("shift", ["+", "-"])
def test_a_simple_fraction_in_the_enclosure_need_not_be_the_margin(p, shift):
    margin = xo.stable(f"{p} {shift} 10^-30", margin=True).margin
    assert margin.known == "certified"


# Outer factors


@pytest.mark.parametrize(
    ("f", "monomial"),
    [
        ("2 + 2*cos(theta)", (1, 0)),
        ("2 + 2*sin(phi)", (0, 1)),
        ("1 + cos(theta + 2*phi)", (1, 2)),
        ("sin(theta)", None),
        ("(1 - cos(theta))*cos(2*theta)", None),
        ("1 + cos(theta - phi)", None),
        ("0", None),
    ],
)
def test_factor_points_to_an_outer_factor_only_if_there_is_one(f, monomial):
    found = xo.factor(f)
    assert (found.factorable, found.outer_in) == (False, monomial)
    assert (
        ("xo.outer_factor" in str(found)) == ("has_outer_factor" in found.facts()) == bool(monomial)
    )


def test_the_command_for_an_outer_factor():
    status, facts = run("outer-factor", "[[5 + 2*z + 2/z, 1 + 2/z], [1 + 2*z, 2]]")
    assert (status, facts["P"]) == (0, [["z + 2", "0"], ["z", "1"]])
    assert run("outer-factor", "[[4, 0], [0, 9]]")[1]["P"] == [["2", "0"], ["0", "3"]]
    statuses = [run("outer-factor", Q)[0] for Q in ("1 + z + 1/z", "[1, 2]", "[[1], [2, z]]", "a")]
    assert statuses == [1, 2, 2, 3]


def test_the_functional_of_a_polynomial_in_delays_has_its_modulus_as_written():
    found = xo.Functional.from_polynomial("2 + I/z", (1, 0)).moments[1, 0]
    z = np.exp(2j * np.pi * np.arange(128) / 128)
    assert complex(found) == pytest.approx(np.mean(1 / z / abs(2 + 1j / z) ** 2))
