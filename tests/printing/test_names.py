"""Names print as they were meant, and distinct names stay distinct in every output."""

import builtins
import keyword
import random
import re
from itertools import product

import pytest
import sympy

from exactop.errors import InputError
from exactop.expressions.parser import parse
from exactop.expressions.symbols import fresh_name
from exactop.expressions.tree import Symbol
from exactop.printing.dialects import to_text
from exactop.printing.json_values import jsonable
from exactop.printing.latex import for_notebook, latex
from tests.tex import complaints, needs_tex, paper

MEANT = {
    r"\sigma": r"\sigma",
    "σ": r"\sigma",
    "varphi": r"\varphi",
    "r_{xx}": "r_{xx}",
    "rho_{1,-2}": r"\rho_{1,-2}",
    r"\sigma_x": r"\sigma_{x}",
    r"\sigma_\varepsilon^2": r"{\sigma_{\varepsilon}^{2}}",
    r"\hat{\theta}_1": r"\hat{\theta}_{1}",
    r"\tilde a": r"\tilde a",
    r"\mathcal{R}_{\text{in}}": r"\mathcal{R}_{\text{in}}",
    "a^{(1)}_k": "{a_{k}^{(1)}}",
    "a'": r"{a^{\prime}}",
    "R(-1)": "{R(-1)}",
    "r[k + 1]": "r_{k + 1}",
}
STEMS = [
    "a",
    "E",
    "i",
    "pi",
    "gamma",
    "γ",
    r"\gamma",
    "lambda",
    "N",
    "end",
    r"\bar{a}",
    "ab",
    "a b",
]
TAILS = [
    "",
    "_",
    "__",
    "1",
    "_1",
    "_01",
    "_{1}",
    "_m1",
    "_{-1}",
    "_m0",
    "_0",
    "[1]",
    "^2",
    "'",
    " ",
]
NAMES = ["".join(parts) for parts in product(STEMS, TAILS)]


@pytest.mark.parametrize("name", MEANT)
def test_a_name_in_latex_prints_as_meant(name):
    assert latex(Symbol(name)) == MEANT[name]


def test_a_power_of_a_name_with_a_superscript_is_bracketed():
    assert latex(sympy.Symbol(r"\sigma^2") ** 3) == r"({\sigma^{2}})^{3}"


@pytest.mark.parametrize(
    "name", [r"\input{x}", r"a_{\input x}", r"\hat{\def}", "a_{1", "a_{%}", "a^^41", r"\sigmax"]
)
def test_any_other_name_stays_text(name):
    source = latex(Symbol(name))
    assert set(re.findall(r"\\[A-Za-z]+", source)) <= {r"\textit", r"\backslash", r"\wedge"}
    assert not re.search(r"\^|(?<!\\)[%_]", source)


@pytest.mark.parametrize(
    ("typed", "source"),
    [
        ("a1 - a_1", r"{\text{a1}} - a_{1}"),
        ("I - Symbol('i')", r"i - {\text{i}}"),
        ("a^2 - Symbol('a^2')", r"a^{2} - {\text{a}\wedge \text{2}}"),
    ],
)
def test_a_name_that_would_look_like_something_else_is_spelled_out(typed, source):
    assert latex(typed) == source
    assert source in for_notebook(parse(typed))


@pytest.mark.parametrize("seed", range(5))
def test_distinct_names_are_distinct_in_latex(seed):
    names = random.Random(seed).sample(NAMES, 80)
    source = latex(parse(" + ".join(map(repr, map(Symbol, names)))), width=1000)
    terms = re.sub(r"\\(begin|end)\{aligned\}|\\\\\n|\\quad|&|[{}\s]", "", source).split("+")
    assert len(set(terms)) == len(names)


@pytest.mark.parametrize("syntax", ["sympy", "mathematica", "matlab", "pari"])
def test_distinct_names_are_distinct_or_refused_in_each_dialect(syntax):
    written = []
    for name in NAMES:
        try:
            written.append(to_text(Symbol(name), syntax))
        except InputError:
            assert syntax != "sympy"
            assert not (name.isascii() and name.isidentifier())
    assert len(set(written)) == len(written) > 60


def test_json_reads_back_as_the_same_symbols():
    names = {*NAMES, *sympy.__all__, *dir(builtins), *keyword.kwlist, *keyword.softkwlist}
    for name, written in jsonable({name: Symbol(name) for name in names}).items():
        assert parse(written) == Symbol(name)
        if written == name or name in NAMES:
            assert sympy.sympify(written) == sympy.Symbol(name)


def test_a_fresh_name_avoids_every_spelling():
    assert fresh_name("s sigma rho", ["s2", "σ", r"\rho_{x}"]) == "ss"
    assert fresh_name("z1 zeta", ["z2"]) == "z1"


@needs_tex
def test_the_names_compile(tmp_path):
    body = latex([Symbol(name) for name in [*MEANT, *NAMES]], form="fragment")
    assert complaints(paper(body), tmp_path) == []
