import random
import re
from dataclasses import dataclass

import pytest
from flint import fmpq, fmpz
from hypothesis import given, settings

from exactop.errors import InputError
from exactop.expressions.parser import parse, parse_identity
from exactop.expressions.tidying import pulled_out
from exactop.expressions.tree import Array, Decimal, Number, Sum, Symbol, multiply
from exactop.printing.blocks import Equation, Heading, Paragraph, Table
from exactop.printing.latex import for_notebook, latex
from exactop.results import Result
from tests.expressions.trees import has_value, trees, value
from tests.tex import complaints, needs_tex, paper

AWKWARD = [
    "50%",
    "a_b_c",
    "x}{",
    r"\input{none}",
    "$#&^~",
    "Szegő",
    "漢",
    "a b\n\nc",
    "",
    "q" * 150,
]


@dataclass(repr=False)
class Told(Result):
    told: list

    def facts(self):
        return {}

    def blocks(self):
        return self.told


def long_sum(terms, digits=3, seed=0):
    draw = random.Random(seed).randrange
    return " + ".join(
        f"{draw(10**digits)}/{draw(1, 10**digits)}*u[{draw(-2, 3)},1]*conj(a)^{draw(1, 4)}"
        for _ in range(terms)
    )


def grid(rows, columns, entry):
    cells = tuple(tuple(parse(entry(i, j)) for j in range(columns)) for i in range(rows))
    return Array(cells, columns)


def gallery():
    big, bigger = fmpz(7) ** 200, fmpz(3) ** 5000
    values = [
        parse(long_sum(40)),
        parse(f"({long_sum(9)})/({long_sum(9, seed=1)})"),
        parse(f"({long_sum(60)})/({long_sum(60, seed=1)})"),
        parse(f"sqrt({long_sum(12)})*conj({long_sum(12)})*Abs({long_sum(12)})^2/(1-a)"),
        parse(f"sqrt({big}/11)*({big}/{big + 1} + {big}*I)*z^2*w - {bigger}/{big}"),
        parse("1e-2200"),
        Decimal("-0." + "1234567890" * 30 + "e-17"),
        grid(12, 12, lambda i, j: f"c[{j // 4 - i // 4},{j % 4 - i % 4}]"),
        grid(11, 11, lambda i, j: str(int(i == j))),
        grid(3, 3, lambda i, j: f"{i + 2 * j}*sqrt(2)/15"),
        grid(3, 2, lambda i, j: long_sum(8, seed=j) if i else "0"),
        grid(45, 1, lambda i, j: f"z^{i}"),
        Array((), 3),
        Sum(tuple(map(Symbol, AWKWARD))),
        parse_identity(" + ".join(["ip(z*Phi[n-1,m], rev(Phit[n,m]).T) @ inv(K1[n,m]).H"] * 6)),
    ]
    rows = [[f"[{k}]", "a long remark " * (k % 9), Number(fmpq(k, 7))] for k in range(70)]
    return Told(
        [
            Heading("A gallery: 100% of û & Φ", 0),
            *(Equation("Gamma1t[2,3]", value) for value in values),
            Heading("Conditions"),
            Equation(values[0], 0, ">"),
            Equation(None, values[10]),
            Equation("not a formula!", 1),
            Paragraph("The witness for c[1,0] is ", values[0], ", and ", values[9], ". ", *AWKWARD),
            Table(["name", "remark", "value"], rows),
            Table(["name", "value"], [["long", values[0]], ["short", 1]]),
        ]
    )


@pytest.mark.parametrize(
    ("typed", "expected"),
    [
        ("uhat[1,1]", r"\hat{u}_{1,1}"),
        ("K1t[n,m-1].H", r"(\tilde{\mathcal{K}}_{n,m-1}^{1})^{\dagger}"),
        ("Et[1,2] @ E[1,2].T", r"\tilde{\hat{E}}_{1,2} \hat{E}_{1,2}^{T}"),
        ("E/N", r"\frac{E}{N}"),
        ("rev(Phit[n,m])", r"\overleftarrow{\tilde{\Phi}}_{n,m}"),
        ("1 - Abs(u_m1_1)^2", r"1 - \lvert u_{-1,1} \rvert^{2}"),
        ("conj(a*b)*conj(a+b)", r"\overline{a b} \, \overline{a + b}"),
        ("-3*z^2/w/5", r"-\frac{3}{5} z^{2} w^{-1}"),
        ("1 - a^2*conj(a)*b", r"1 - a \lvert a \rvert^{2} b"),
        ("3/202*sqrt(101)*(z - 1)", r"\frac{3}{2 \sqrt{101}} (z - 1)"),
        ("(z - 1)/(w - 2)", r"\frac{z - 1}{w - 2}"),
        ("2*3^a", r"2 \cdot 3^{a}"),
        ("(-2)^a - (a - 1)", r"(-2)^{a} - (a - 1)"),
        ("anorm*rho1", r"\mathit{anorm} \, \rho_{1}"),
    ],
)
def test_the_papers_notation(typed, expected):
    assert latex(typed) == expected


def test_renaming_reaches_tildes_indices_and_single_symbols():
    names = {"K": r"\kappa", "u[1,0]": "a", "Gamma": "G^*"}
    assert latex("K1t[1,2]*u[1,0]*u_1_0*u_0_1", names=names) == (
        r"\tilde{\kappa}_{1,2}^{1} a a u_{0,1}"
    )
    assert latex("Gamma[1,1].T", names=names) == r"({G^*}_{1,1})^{T}"
    with pytest.raises(InputError, match="matching braces"):
        latex("a", names={"a": r"\hat{a"})


@settings(max_examples=150, derandomize=True, deadline=None, database=None)
@given(trees().filter(has_value))
def test_latex_means_the_same_value(tree):
    source = re.sub(r"\\operatorname\{(\w+)\}", r"\1", latex(tree, width=1000))
    source = source.replace(r"\lvert", " Abs(").replace(r"\rvert", ")")
    source = re.sub(r"(\\bar\{\\?\w+)\}(_\{.*?\})", r"\1\2}", source)
    assert value(parse(source)) == pytest.approx(value(tree), abs=1e-7)


def test_breaking_loses_no_digit_and_no_term():
    number = fmpz(7) ** 900
    broken = latex(Number(fmpq(number)))
    assert broken.count(r"\backslash") >= 10
    assert re.sub(r"\D", "", broken) == str(number)
    total = parse(long_sum(30))
    unbroken = " ".join(latex(term) for term in total.terms)
    assert re.findall(r"\d+", latex(total).replace("[3pt]", "")) == re.findall(r"\d+", unbroken)


def test_a_common_scaling_stands_in_front():
    assert latex(grid(1, 2, lambda i, j: f"{2 + 4 * j}*sqrt(3)/7")) == (
        "\\frac{2 \\sqrt{3}}{7} \\begin{pmatrix}\n1 & 3\n\\end{pmatrix}"
    )


@settings(max_examples=100, derandomize=True, deadline=None, database=None)
@given(trees().filter(has_value), trees().filter(has_value))
def test_pulling_out_keeps_the_value(first, second):
    scale = parse("-(2/3 - 5*I/6)*sqrt(7)/(1+a)")
    total = Sum((multiply(scale, first), multiply(second, scale)))
    assert value(pulled_out(total)) == pytest.approx(value(total), abs=1e-6)


def test_a_wide_matrix_is_listed_by_entry():
    listed = latex(grid(3, 2, lambda i, j: long_sum(3, seed=j) if i == 1 else "0"), label="K[2,2]")
    assert re.findall(r"K\}_\{2,2\}\)_\{(.*?)\}", listed) == ["2,1", "2,2"]
    assert "other entries are" in listed


@pytest.mark.parametrize("options", [{"width": 3}, {"digits": 0}, {"form": "poster"}])
def test_bad_options(options):
    with pytest.raises(InputError):
        latex("a", **options)


@needs_tex
def test_the_check_sees_an_overfull_line(tmp_path):
    source = latex(parse(long_sum(20)), form="fragment", width=200)
    assert "Overfull" in complaints(paper(source), tmp_path)[0]


@needs_tex
@pytest.mark.parametrize("width", [20, None])
def test_a_document_compiles_and_fits(width, tmp_path):
    assert complaints(latex(gallery(), form="document", width=width), tmp_path) == []


@needs_tex
@pytest.mark.parametrize("size", ["10pt", "12pt"])
def test_a_fragment_fits_somebodys_paper(size, tmp_path):
    formula = rf"\begin{{equation*}}{latex(parse(long_sum(20)))}\end{{equation*}}"
    assert complaints(paper(latex(gallery()) + formula, size), tmp_path) == []


@needs_tex
def test_notebook_output_survives_export(tmp_path):
    page = "\\setlength{\\hsize}{46em}\\setlength{\\linewidth}{46em}\n"
    shown = [for_notebook(gallery()), for_notebook(parse(long_sum(20)))]
    assert complaints(paper(page + "\n\n\\noindent".join(shown)), tmp_path) == []


@pytest.mark.parametrize(
    ("typed", "written"),
    [
        ("prod(A[k,m], k, 1, n) @ A[n,m]", r"(\prod_{k=1}^{n} A_{k,m}) A_{n,m}"),
        ("A[n,m] @ prod(A[k,m], k, 1, n)", r"A_{n,m} \prod_{k=1}^{n} A_{k,m}"),
        ("at(z * Phi[n,m], 0, 0)", r"(z \Phi_{n,m})(0, 0)"),
        ("rev(Phi[n,m], n, 7)", r"\operatorname{rev}_{n,7}(\Phi_{n,m})"),
    ],
)
def test_an_operation_is_written_with_its_whole_reach(typed, written):
    assert latex(parse_identity(typed)) == written
