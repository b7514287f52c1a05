import shutil
import subprocess

import pytest
import sympy
from hypothesis import given, settings

import exactop as xo
from exactop.expressions.parser import parse
from tests.expressions.trees import has_value, trees, value

needs_gp = pytest.mark.skipif(not shutil.which("gp"), reason="PARI/GP is not installed (pari-gp)")


def gp(script):
    ended = subprocess.run(["gp", "-q", "-f"], input=script, capture_output=True, text=True)
    assert ended.stderr == ""
    return ended.stdout.split()


@needs_gp
def test_pari_checks_a_relation_on_our_result():
    level = xo.random_functional((2, 1), seed=3).level(2, 1)
    script = f"""r = {xo.to_text(level, "pari")};
        K = mapget(r, "K"); G = mapget(r, "Gamma");
        print(norml2(G*conj(G)~ + K*conj(K)~ - matid(1)) < 1e-60)
        print(matsize(K)[2]); print(poldegree(mapget(r, "Phi")[1], z))
        print(mapget({xo.to_text({"only": level.A}, "pari")}, "only") == mapget(r, "A"))
    """
    assert gp(script) == ["1", "2", "2", "1"]


@needs_gp
def test_pari_does_not_take_a_symbol_for_real_or_for_a_function_of_its_own():
    written = xo.to_text("a*conjugate(a) + gamma", "pari")
    assert gp(f"f = {written}; print(f(3 + 4*I, 1))") == ["26"]


@settings(max_examples=40, derandomize=True, deadline=None, database=None)
@given(trees(leaves=6).filter(has_value))
def test_mathematica_text_means_the_same_value(tree):
    written = xo.to_text(tree, "mathematica")
    assert "_" not in written
    plain = written.replace("Subscript[u, -1, 1]", "u_m1_1").replace("exactop`", "")
    assert value(parse(plain)) == pytest.approx(value(tree), abs=1e-7)


def test_sympys_reader_of_mathematica_takes_a_matrix():
    from sympy.parsing.mathematica import parse_mathematica

    read = parse_mathematica(
        xo.to_text(xo.Matrix.from_rows([[xo.scalar("sqrt(2)/3 - I")]]), "mathematica")
    )
    assert sympy.expand(read[0][0]) == sympy.sqrt(2) / 3 - sympy.I


def test_sympy_reads_a_whole_result():
    level = xo.Functional.from_moments({(0, 0): 1, (1, 0): "3/5"}).level(1, 0)
    read = sympy.parse_expr(xo.to_text(level))
    assert (read["A"], read["At"]) == (sympy.Matrix([[sympy.Rational(4, 5)]]), None)


def test_matlab_keeps_exact_values_exact():
    third = xo.scalar("1/3 - I/4")
    assert xo.to_text(third, "matlab") == "str2sym('1/3 - 1i/4')"
    assert xo.to_text(third, "matlab", digits=3) == "0.333 - 0.250*1i"
    assert xo.to_text(xo.scalar(2**70), "matlab") == f"str2sym('{2**70}')"
    assert xo.to_text({"it's": [True, None]}, "matlab") == (
        "containers.Map({'it''s'}, {{true, []}}, 'UniformValues', false)"
    )


@pytest.mark.parametrize("syntax", ["mathematica", "matlab", "pari"])
def test_what_another_system_would_misread_is_refused(syntax):
    for risky in (sympy.Symbol("x); quit("), parse("CRootOf(x^5 - x - 1, 2)")):
        with pytest.raises(xo.InputError):
            xo.to_text(risky, syntax)
