"""Small inputs of the kinds that break neighbouring tools, each through the command line.

Answers are read with SymPy, so that nothing of ours stands between the output and the check.
"""

import json
import re
import sys
from itertools import product

import pytest
import sympy
from click.testing import CliRunner
from sympy import I, Rational

import exactop as xo
from exactop.cli import main
from tests.tex import complaints, needs_tex, paper

z, w = sympy.symbols("z w")


def T(*moments):
    return {"moments": {f"{k},0": value for k, value in enumerate(moments)}}


def box(n, m, given):
    zeros = {f"{i},{j}": 0 for i, j in product(range(-n, n + 1), range(m + 1)) if j or i >= 0}
    return {"moments": zeros | given}


def run(command, document, *options):
    return CliRunner().invoke(main, [command, "-", *options], input=json.dumps(document))


def answer(command, document, *options, status=0):
    result = run(command, document, "--format", "json", *options)
    assert result.exit_code == status, result.output
    return json.loads(result.stdout)


def squared_norm(polynomial, document):
    """L(|p|²), from the definition."""
    c = {}
    for key, value in document["moments"].items():
        i, j = map(int, key.split(","))
        c[i, j] = sympy.sympify(value, rational=True)
        c[-i, -j] = c[i, j].conjugate()
    terms = sympy.Poly(sympy.sympify(polynomial), z, w, domain="EX").terms()
    pairs = product(terms, terms)
    return sympy.expand(
        sum(a * b.conjugate() * c[k - i, l - j] for ((i, j), a), ((k, l), b) in pairs)
    )


def test_the_pivots_of_complex_moments():
    document = box(1, 1, {"0,0": 1, "1,0": "i/3", "0,1": "1/4", "1,1": "i/5"})
    _, diagonal = xo.Functional.from_moments(document["moments"]).ldl()
    pivots = [1, Rational(15, 16), Rational(119, 135), Rational(353449, 428400)]
    assert diagonal.to_sympy() == sympy.diag(*pivots)
    leading = sympy.Poly(answer("polynomials", document)["Phi"][0], z, w, domain="EX").LC()
    assert leading**-2 == pivots[-1]


def test_a_complex_mass_is_refused():
    result = run("check", T("2+i", "1/2"))
    assert (result.exit_code, "c[0,0] = 2+i must be real" in result.stderr) == (2, True)


def test_zero_minors_do_not_hide_indefiniteness():
    found = answer("check", T(1, 1, 1, 0), status=1)
    assert found["verdict"] == "indefinite"
    assert squared_norm(found["witness"], T(1, 1, 1, 0)) < 0


def test_a_semidefinite_functional_gives_its_rank_and_null_polynomial():
    found = answer("check", T(1, "1/2", "-1/2", -1), status=1)
    assert (found["verdict"], found["rank"]) == ("positive_semidefinite", 2)
    assert sympy.Poly(found["witness"], z).monic() == sympy.Poly(z**2 - z + 1, domain="QQ")


def test_no_parameter_is_handed_back_past_the_first_failure():
    assert answer("check", T(1, "3/4", 0), status=1)["level"] == [2, 0]
    result = run("parameters", T(1, "3/4", 0))
    assert (result.exit_code, result.stdout) == (1, "")
    assert "(2,0)" in result.stderr


@pytest.mark.parametrize(
    ("shift", "verdict", "status"),
    [
        ("-1e-150", "positive_definite", 0),
        ("0", "positive_semidefinite", 1),
        ("1e-150", "indefinite", 1),
    ],
)
def test_an_algebraic_moment_next_to_the_boundary(shift, verdict, status):
    found = answer("check", T(1, f"√2/2 + {shift}", 0), status=status)
    assert (found["verdict"], found["known"]) == (verdict, "exact")


def test_decimals_are_exact():
    assert answer("check", T(1, 0.6, -0.28), status=1)["verdict"] == "positive_semidefinite"


def test_a_symbol_gives_a_condition_and_no_verdict():
    found = answer("check", box(1, 1, {"0,0": 1, "1,0": "t", "0,1": "t"}), "--real", status=3)
    assert found["verdict"] == "conditional"
    t = sympy.Symbol("t", real=True)
    holds = [sympy.sympify(condition, {"t": t}) > 0 for condition in found["conditions"]]
    half = Rational(1, 2)
    assert sympy.Intersection(*(x.as_set() for x in holds)) == sympy.Interval.open(-half, half)


@pytest.mark.parametrize(("first", "second"), [("N", "S"), ("lambda", "gamma"), ("1", "E")])
def test_names_that_mean_something_to_python_or_sympy_are_symbols(tmp_path, first, second):
    document = T(first, second + "/4" * (second == "E"))
    (path := tmp_path / "m.json").write_text(json.dumps(document))
    a = 1 if first == "1" else sympy.Symbol(first, real=True)
    b = sympy.Symbol(second, real=True) / (4 if second == "E" else 1)
    assert sympy.expand(xo.read_functional(path, real=True).det().to_sympy()) == a**2 - b**2
    assert second in answer("check", document, "--real", status=3)["conditions"][-1]


def test_a_caret_is_a_power_and_2i_is_imaginary():
    assert answer("moments", T("2^3", "2i"))["moments"] == {"0,0": "8", "1,0": "2*I"}
    assert xo.Functional.from_moments(T("2^3", "2i")["moments"]).det() == 60


def test_numbers_longer_than_python_prints():
    document = T(1, "1e-2200")
    [[a]] = answer("coefficients", document)["A"]
    assert 1 - xo.scalar(a) ** 2 == xo.scalar("1e-4400")
    longest = max(re.findall(r"\d+", a), key=len)
    assert len(longest) > sys.get_int_max_str_digits()
    for form in ("text", "latex"):
        printed = run("coefficients", document, "--format", form).stdout
        assert longest in re.sub(r"\D", "", printed)


@needs_tex
def test_a_matrix_of_twelve_columns_compiles(tmp_path):
    matrix = xo.Functional.from_moments(box(2, 3, {"0,0": 1, "2,3": "I/2"})["moments"]).C
    source = xo.latex(matrix)
    assert source.count("&") == 12 * 11
    assert complaints(paper(f"\\[{source}\\]"), tmp_path) == []


@pytest.mark.parametrize(
    ("moment", "options", "cause"),
    [
        ("0", ["--level", "-2,0"], "must be 0 or more"),
        ("1/0", [], "divides by zero"),
        ("1 1/2", [], "is missing"),
        ("9^9^9", [], "past the limit"),
    ],
)
def test_bad_input_gets_a_clear_error(moment, options, cause):
    result = run("check", T(1, moment), *options)
    assert (result.exit_code, result.stdout) == (2, "")
    assert cause in result.stderr


def test_level_zero():
    assert answer("polynomials", T(4))["Phi"] == ["1/2"]
    found = answer("coefficients", T(4))
    assert [found[name] for name in ("E", "A", "K", "Gamma", "I")] == [None, None, [], [], [["1"]]]
    level = xo.Functional.from_moments({(0, 0): 4}).level(0, 0)
    shapes = [x.shape for x in (level.K, level.K1, level.Gamma, level.Gamma1, level.I, level.I1)]
    assert shapes == [(0, 0), (0, 0), (0, 1), (0, 1), (1, 1), (1, 1)]


def test_positive_levels_without_an_extension():
    document = {"parameters": {"1,1": "4/5", "-1,1": "4/5", "0,2": 0}}
    for level in ("1,1", "0,2"):
        assert answer("check", document, "--level", level)["verdict"] == "positive_definite"
    found = answer("extend", document, "--level", "1,2", status=1)
    assert found["extendable"] is False
    known = {"0,0": 1, "1,1": "4/5", "-1,1": "4/5"}
    # The witness must not depend on the two unknown moments.
    unknown = {"1,2": "x", "-1,2": "y"}
    assert squared_norm(found["witness"], box(1, 2, known | unknown)) <= 0


@pytest.mark.parametrize(("k", "corner"), list(product([0, Rational(1, 9)], repeat=2)))
def test_when_K_vanishes_at_level_1_2(k, corner):
    v, b = Rational(1, 3) + I / 4, Rational(1, 5) - I / 2
    given = {"1,0": I / 7, "0,1": Rational(1, 6), "1,1": v, "0,2": b, "-1,2": corner}
    given["-1,1"] = sympy.expand((v * b).conjugate()) + k
    found = answer("coefficients", {"parameters": {key: str(x) for key, x in given.items()}})
    assert (found["K"] == [["0"], ["0"]]) == (k == corner == 0)
