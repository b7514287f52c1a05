"""What an author would otherwise retype."""

import random
import re

import pytest
from hypothesis import Phase, given, settings

import exactop as xo
from exactop.documents.sections import polynomials_of
from exactop.errors import InputError
from exactop.expressions.parser import parse, parse_identity
from exactop.expressions.tree import Product, Sum, Symbol, substituted
from exactop.identities.catalogue import ENTRIES
from exactop.printing.blocks import Chain, ChainLink, Equation, Paragraph, RunIn
from exactop.printing.latex import CLASS_WIDTHS, latex
from exactop.printing.paper_prose import about_the_paper
from tests.expressions.trees import has_value, trees, value
from tests.printing.test_latex import Told, gallery
from tests.tex import compiled, complaints, has_class, needs_tex, paper

CLASSES = {
    "amsart": ("10pt", "amsart"),
    "IEEEtran": ("journal", "IEEEtran"),
    "revtex": ("reprint", "revtex4-2"),
}
LONG = " + ".join(f"{k}*a^{k}*conj(E)" for k in range(2, 14))
WIDTHS = [18, 19.5, 21, 23, 24.6, 28, 36]


def fragment(*blocks, **options):
    return latex(Told(list(blocks)), **options)


def lines(source):
    rows = re.sub(r"\\(begin|end)\{\w+\*?\}|\\\\\*?(\[3pt\])?|&|\\quad|\{\}", "", source)
    return [row.strip() for row in rows.splitlines() if row.strip()]


@pytest.fixture(scope="module")
def conditions():
    """Of every length, so that some end just at the margin."""
    draw = random.Random(1).randrange

    def bracket():
        return f"(1 - {'*'.join(f'Abs(u[{draw(3)},{k}])^2' for k in range(draw(1, 6)))})"

    sums = (
        " - ".join("*".join(bracket() for _ in range(draw(1, 3))) for _ in range(draw(1, 4)))
        for _ in range(30)
    )
    return [Equation(parse(typed), 0, ">") for typed in sums]


@pytest.mark.parametrize("width", WIDTHS)
def test_no_line_is_left_over(conditions, width):
    written = lines(fragment(*conditions, width=width))
    assert len(written) > len(conditions)
    assert [x for x in written if re.fullmatch(r"[>=] 0[,.]?", x) or re.search(r"\( ?1$", x)] == []


@pytest.mark.parametrize("width", WIDTHS)
def test_a_list_keeps_one_alignment(conditions, width):
    source = fragment(Equation("t", 0, ">"), *conditions, width=width)
    assert source.count(r"\begin{align*}") == 1
    assert re.findall(r"(?m)^[^&\n]+&", source) == []


def test_a_short_left_side_does_not_stand_alone():
    disc = Equation(parse("Abs(u[-1,2] - m_1_2 - m_2_2)"), parse(LONG), "<")
    for count in range(2, 8):
        centre = parse("(" + " + ".join(f"a{k}*b{k}" for k in range(count)) + ")/(1 - a)")
        written = lines(fragment(disc, Equation("m_1_2", centre), width="IEEEtran"))
        assert any(line.startswith("m_{1,2} = ") for line in written)


@pytest.mark.parametrize("typed", [f"1/(1 + {LONG})", f"sqrt({LONG})", f"conj({LONG})"])
def test_what_cannot_be_broken_is_named(typed):
    formula, definition = fragment(Equation("x", parse(typed)), width=20).split("\nwith\n")
    assert re.search(r"x = (\\frac\{1\}\{D_\{1\}\}|\\sqrt\{D_\{1\}\}|\\bar\{D\}_\{1\}),", formula)
    assert definition.count(r"\bar{E}") == 12


def test_a_long_numerator_leaves_its_fraction():
    source = latex(parse(f"s*({LONG})/(1 - a)"), width=20)
    assert lines(source)[0].startswith(r"\frac{s}{1 - a} \Bigl(")
    assert lines(source)[-1].endswith(r"\Bigr)")


def test_a_part_does_not_take_the_users_letter():
    source = fragment(Equation("x", parse(f"sqrt({LONG})")), Equation("y", "D_1"), width=20)
    assert r"\sqrt{Q_{1}}" in source


def read_back(source):
    source = re.sub(r"\\backslash \\\\\S*\n&\\quad ", "", source)
    source = re.sub(r"\\(begin|end)group.*|\\par|(?m:^\\[][]$)", "", source)
    source = re.sub(r"\\(bigg|Big)[lr]", "", " ".join(lines(source))).replace(r"\qquad", "")
    source = re.sub(r"\\operatorname\{(\w+)\}", r"\1", source)
    source = source.replace(r"\lvert", " Abs(").replace(r"\rvert", ")")
    source = re.sub(r"(\\bar\{\\?\w+)\}(_\{.*?\})", r"\1\2}", source)
    first, *parts = re.split(r",(?: with)?\s+D_\{(\d+)\} =", source)
    tree = parse(first)
    definitions = {f"D_{k}": parse(x) for k, x in zip(parts[::2], parts[1::2], strict=True)}
    for _ in definitions:
        tree = substituted(tree, definitions)
    return tree


@settings(max_examples=30, derandomize=True, deadline=None, database=None, phases=[Phase.generate])
@given(trees(leaves=20).filter(has_value), trees().filter(has_value))
def test_a_broken_formula_means_the_same_value(first, second):
    awkward = parse(f"(-2 + 3*I)*z*sqrt(9 + Abs({LONG}))/(9 + {LONG})")
    tree = Sum((Product((first, Sum((second, awkward)))), Product((awkward, second))))
    source = latex(tree, form="fragment", width=18)
    assert value(read_back(source)) == pytest.approx(value(tree), rel=1e-7, abs=1e-7)


def test_a_complex_coefficient_gives_up_its_sign():
    assert latex("z + (-2 + 3*I)*w") == "z - (2 - 3 i) w"
    assert latex("X @ ((-2 + 3*I)*Y)") == r"X \bigl(-(2 - 3 i) Y\bigr)"


def test_a_matrix_of_one_entry_is_a_scalar():
    assert latex(xo.polynomial("2 - z")) == latex("-z + 2")
    source = latex(xo.polynomial(" + ".join(f"{k}*z^{k}" for k in range(30))), width=20)
    assert "(" not in source and "matrix" not in source


def test_displays_are_part_of_their_sentences():
    told = [Paragraph("If"), Equation("a", 1), Equation("b", 2), Paragraph("then")]
    source = fragment(*told, Equation("x", 3), Paragraph("That is all."))
    assert "If\n\\[\na = 1, \\qquad b = 2,\n\\]\nthen\n\\[\nx = 3.\n\\]\n\nThat is all." in source
    assert "x = 3." in fragment(Equation("x", 3), Paragraph("c[1,0] is free."))
    within = fragment(Paragraph("It is ", parse(LONG), ", as claimed."))
    assert re.search(r"\\bar\{E\},\n\\end\{align\*\}\nas claimed\.", within)


def test_short_equations_stand_in_even_columns():
    source = fragment(*(Equation(Symbol(name), 1) for name in "abdefg"))
    assert "a &= 1, & b &= 1, & d &= 1, \\\\\ne &= 1, & f &= 1, & g &= 1\n" in source


def test_no_page_ends_inside_a_short_equation():
    source = fragment(Equation("x", parse(LONG)), Equation("y", parse(LONG)), width=24)
    assert set(re.findall(r"(\\\\\*?)\n(.)", source)) == {("\\\\*", "&"), ("\\\\", "y")}


def test_a_long_link_of_a_chain_has_its_lines_to_itself():
    long = parse_identity(f"ip(X, {LONG})")
    links = ChainLink("A", "b"), ChainLink("B", long), ChainLink("C", "d")
    written = lines(fragment(Chain("a", links), width=22))
    assert written[1].startswith(r"a \overset") and written[1].endswith("b")
    assert re.match(r"\\overset.*\\langle +X ?, +2 a", written[2])
    assert written[-2] == r"\overset{\mathrm{C}}{=} d"
    for width in WIDTHS:
        ending = lines(fragment(Chain(parse(LONG), (ChainLink("C", 0),)), width=width))[-2]
        assert ending.endswith(r"\bar{E} \overset{\mathrm{C}}{=} 0")


def test_a_counterexample_among_scalars_has_no_rows():
    source = latex(xo.verify("K[n,m] == 0")[0])
    assert r"With \(n = 1\), \(m = 1\), the sides are:" in source


def test_the_papers_numbers_are_cited():
    found = xo.verify(only="3.52").as_appendix()
    source = latex(found)
    assert r"{\(\Gamma^{1}\) from the other coefficients [GW,~(3.52)]}" in source
    assert source.count("[GW] J. S. Geronimo") == 1
    own = latex(found, cite="gw:06")
    assert r"\cite[(3.52)]{gw:06}" in own and "[GW" not in own
    assert "(3.52): Gamma1 from the other coefficients" in repr(found)


def test_no_title_keeps_a_name_from_the_code():
    titles = (about_the_paper(entry.name).parts for entry in ENTRIES)
    words = " ".join(part for title in titles for part in title if isinstance(part, str))
    assert re.findall(r"Gamma|Phi|uhat|\b[A-Z][1t]?\b", words) == []


def test_a_report_explains_no_word_that_it_does_not_use():
    functional = xo.random_functional((1, 1))
    assert "Empty means" in repr(xo.verify(functional=functional, only="3.46"))
    source = latex(xo.report(functional))
    assert "Empty" not in source
    assert re.findall(r"(?<!\[GW,~)(?<!to )\(3\.\d+\)", source) == []


def test_each_equation_has_one_label_of_its_own():
    told = [Equation("uhat[1,1]", parse(LONG)), Equation("u[-1,1]", 0), Equation("u[-1,1]", 1)]
    lemma = [RunIn("Lemma."), Chain(parse_identity("a == b"), ending=".")]
    source = fragment(*told, Equation("a", 0, ">"), *lemma, label_prefix="sec2", width=20)
    keys = ["uhat-1-1", "u-m1-1", "u-m1-1:2", "1", "2"]
    assert re.findall(r"\\label\{sec2:(.*?)\}", source) == keys
    assert latex("a", label="x", numbered=True) == (
        "\\begin{equation}\nx = a \\label{eq:x}\n\\end{equation}\n"
    )


@pytest.mark.parametrize(
    "options",
    [
        {"width": "poster"},
        {"numbered": True, "form": "formula"},
        {"label_prefix": "a}b"},
        {"cite": ""},
        {"cite": 3},
    ],
)
def test_bad_options(options):
    with pytest.raises(InputError):
        latex("a", **options)


@needs_tex
@pytest.mark.parametrize("name", CLASSES)
def test_a_preset_is_the_width_of_its_class_and_fits_it(name, conditions, tmp_path):
    options, document_class = CLASSES[name]
    if not has_class(document_class):
        pytest.skip(f"The class {document_class} is not installed.")
    body = latex(gallery(), width=name) + latex(xo.prove(only="3.52"), width=name, numbered=True)
    body += fragment(*conditions, width=name, label_prefix="c") + r"\typeout{<\the\columnwidth>}"
    assert complaints(paper(body, options, document_class), tmp_path) == []
    assert f"<{10 * CLASS_WIDTHS[name]:.1f}pt>" in compiled(tmp_path)


@needs_tex
def test_the_general_polynomials_of_level_1_1_take_one_page(tmp_path):
    parameters = {(0, 0): 1, (1, 0): "a", (0, 1): "b", (-1, 1): "k", (1, 1): "v"}
    found = polynomials_of(xo.Functional.from_parameters(parameters))
    source = latex(found, width="amsart")
    assert r"\tilde{\Phi}_{1,1}" in source
    assert complaints(paper(source, "10pt", "amsart"), tmp_path) == []
    assert "(1 page," in compiled(tmp_path)


def test_a_claim_runs_on_into_its_conditions():
    L = xo.Functional.from_parameters({(1, 0): "a", (0, 1): "b", (-1, 1): "c"}, level=(1, 1))
    found = xo.derive(L)
    for answer in (L.positivity(), found, found.k_vanishes(), xo.stable("1 + a*z*w")):
        assert "exactly when (proved):" in repr(answer)
        assert re.search(r"It is proved that [a-z].* if and only if\n", xo.latex(answer))


def test_words_in_equations_are_upright():
    source = xo.latex(xo.random_functional((1, 2), seed=1).extend(1, 2))
    assert r"\mathrm{centre}" in source and r"\mathit" not in source


@pytest.mark.parametrize(
    ("name", "source"),
    [
        ("t_K_2_2_1", r"t_{\mathcal{K},2,2,1}"),
        ("tau_K1t_1_2_10", r"\tau_{\tilde{\mathcal{K}}^{1},1,2,10}"),
    ],
)
def test_a_part_of_a_matrix_bears_its_letter(name, source):
    assert source in xo.latex(Symbol(name))
