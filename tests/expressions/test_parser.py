import contextlib
import math
import re

import pytest
from flint import fmpq, fmpz
from hypothesis import example, given, settings
from hypothesis import strategies as st

from exactop.errors import InputError, TooLargeError
from exactop.expressions.parser import parse, parse_identity
from exactop.expressions.tree import (
    Attribute,
    Call,
    Indexed,
    MatrixProduct,
    Number,
    Relation,
    Symbol,
    walk,
)
from exactop.printing.formula_text import text
from exactop.printing.latex import latex
from exactop.runtime import limits
from tests.expressions.trees import POINT, has_value, trees, value

quick = settings(max_examples=200, derandomize=True, deadline=None, database=None)
a, z, w = POINT["a"], POINT["z"], POINT["w"]


@pytest.mark.parametrize(
    ("typed", "expected"),
    [
        ("2i", 2j),
        ("1+2j", 1 + 2j),
        ("(1+2j)", 1 + 2j),
        ("1 - 2 I", 1 - 2j),
        ("3 + 4im", 3 + 4j),
        ("1.5e-3i", 0.0015j),
        ("−3", -3),
        ("2^3", 8),
        ("2**3**2", 512),
        ("-2^2", -4),
        ("2^-1", 0.5),
        ("8/2/2", 2),
        ("1-2-3", -4),
        ("1//3", 1 / 3),
        ("¾", 0.75),
        ("1.5×10⁻³", 0.0015),
        (r"\frac{1}{3}", 1 / 3),
        (r"$-\dfrac{\sqrt{2}}{2} \cdot i$", -1j * math.sqrt(2) / 2),
        (r"\left(1+\sqrt[3]{8}\right)^{2}", 9),
        (r"\overline{a} + \bar z", (a + z).conjugate()),
        ("Sqrt[2]", math.sqrt(2)),
        ("2√2/3", 2 * math.sqrt(2) / 3),
        ("√(1+3)z", 2 * z),
        ("π/2 + Pi/2", math.pi),
        ("2z", 2 * z),
        ("2z^2w", 2 * z**2 * w),
        ("z(1+w)(1-w)", z * (1 + w) * (1 - w)),
        ("1/2 z", z / 2),
        ("z²w⁻¹", z**2 / w),
        ("1 - |a|^2|z|", 1 - abs(a) ** 2 * abs(z)),
        ("Conjugate[a] - conj(a)", 0),
        ("u[-1,1] + u_{-1,1} + u_m1_1", 3 * POINT["u_m1_1"]),
        (r"λ + \lambda + lambda", 3 * POINT["lambda"]),
        ("E/4", POINT["E"] / 4),
    ],
)
def test_other_tools_spellings(typed, expected):
    assert value(parse(typed)) == pytest.approx(expected)


@pytest.mark.parametrize(
    "typed",
    ["0.0015", "1.5E-3", "+.15e-2", "1.5*^-3", "1.5`20*^-3", "1.5 E-3", "1.5D-03", "15.e−4"],
)
def test_decimals_are_exact(typed):
    assert parse(typed) == Number(fmpq(3, 2000))


@pytest.mark.parametrize(
    ("typed", "cause"),
    [
        ("", "empty"),
        ("1/0", "divides by zero"),
        ("1 1/2", "character 3: an operator"),
        ("1½", "an operator"),
        ("1 000", "an operator"),
        ("1.2.3", "an operator"),
        ("0x10", "not decimal"),
        ("0,5", "with a point"),
        ("(1,2)", "complex number"),
        ("1/2z", "add * or brackets"),
        ("3/5i", "add * or brackets"),
        ("√2z", "add * or brackets"),
        (r"\frac12", "braces"),
        ("NaN", "not a finite number"),
        ("-inf", "not a finite number"),
        ("log(2)", "no function log"),
        ("log 2", "an operator"),
        ("ln z", "no function ln"),
        ("a(1+z)", "write a*(...)"),
        ("sqrt 2", "sqrt(...)"),
        ("sqrt(1,2)", "takes 1 argument"),
        ("(1+2", "at the end: ')' is missing"),
        ("1+2)", "closes no bracket"),
        ("1+*2", "missing before '*'"),
        ("u[1/2,0]", "integers"),
        ("a == 1", "not expected"),
        ("5%", "no meaning"),
        (r"\input{x}", "not known"),
        ("print('1')", "no meaning"),
    ],
)
def test_what_is_wrong_or_ambiguous_is_refused_with_its_cause(typed, cause):
    with pytest.raises(InputError, match=re.escape(cause)):
        parse(typed)


@pytest.mark.parametrize(
    ("typed", "limit"),
    [
        ("9^9^9", "exponent"),
        ("1e999999999", "exponent"),
        ("1e-" + "9" * 5000, "exponent"),
        ("2^(1/10^-9)", "exponent"),
        ("2^(1/1000000000)", "exponent"),
        ("(9^99999)^99999", "number_length"),
        ("1e99999*" * 2000 + "1", "number_length"),
        ("1e99999+" * 20000 + "1", "number_length"),
        ("1" * 1_000_001, "number_length"),
        ("(1+z)^5000", "degree"),
        ("(z^100)^100", "degree"),
        ("(" * 5000 + "1" + ")" * 5000, "nesting"),
        ("√" * 5000 + "2", "nesting"),
        ("[" * 1_000_000, "nesting"),
        ("1+" * 2_000_000, "terms"),
        ("+".join(f"a{k}" for k in range(300)), "symbols"),
        ("1^" * 5000 + "1", "nesting"),
    ],
    ids=lambda typed: typed[:16],
)
def test_limits(typed, limit):
    with pytest.raises(TooLargeError, match=rf"xo.limits\({limit}="):
        parse(typed)


def test_a_limit_can_be_raised_and_the_deepest_nesting_still_prints():
    deep = "2*(1+" * 99 + "a" + ")" * 99
    with limits.raised(nesting=100):
        assert text(parse(deep)).replace(" ", "") == deep
        assert latex(parse(deep), width=1000).count("+") == 99


def test_numbers_past_pythons_limit_on_digits():
    assert text(parse("1e-5000")) == "1/1" + "0" * 5000
    assert parse("7" * 5000) == Number(fmpq(fmpz("7" * 5000)))


def test_an_identity():
    K = Indexed("K", (Symbol("n"), Number(fmpq(2))))
    product = MatrixProduct((K, Attribute(K, "H")))
    assert parse_identity("K[n,2] @ K[n,2].H <= eye(m)") == Relation(
        product, "<=", Call("eye", (Symbol("m"),))
    )


@pytest.mark.parametrize(
    "typed",
    [
        "A[n,m] @ Phi[n,m] == z*Phi[n-1,m] - E[n,m] @ rev(Phi[n-1,m]).T",
        "all(I[k,m][0,1] == I*u[-n,m], k, 0, n)",
        "(z*A[n,m]) @ (K[n,m] + 1).H.T",
    ],
)
def test_identities_print_as_typed_and_every_node_knows_its_place(typed):
    tree = parse_identity(typed)
    assert text(tree) == typed
    assert all(node.position is not None for node in walk(tree))


@quick
@given(trees().filter(has_value))
def test_what_we_print_we_read_back(tree):
    assert value(parse(text(tree))) == pytest.approx(value(tree), abs=1e-7)


@quick
@given(st.text(max_size=8))
@example("i")
@example("it's \\")
def test_any_symbol_name_reads_back(name):
    assert parse(text(Symbol(name))) == Symbol(name)


FRAGMENTS = [
    *"0129.,eE+-*/^()[]{}|@_ izu√²⁻½'\\<=",
    "sqrt",
    r"\frac",
    r"\sqrt",
    ".H",
    "Symbol('",
    "im",
]


@quick
@given(st.text(max_size=20) | st.lists(st.sampled_from(FRAGMENTS), max_size=12).map("".join))
def test_any_text_gives_a_printable_value_or_a_clear_error(typed):
    for read in (parse, parse_identity):
        with contextlib.suppress(InputError):
            tree = read(typed)
            assert text(tree)
            assert latex(tree)
