"""What holds of every public name, and how messages name options."""

import ast
import doctest
import inspect
import re
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from contextlib import AbstractContextManager
from functools import cache, cached_property

import pytest
from click.testing import CliRunner

import exactop as xo
from exactop.cli import main
from exactop.runtime import jobs, wording
from tests.reference import ROOT

CLASSES = [name for name in xo.__all__ if inspect.isclass(getattr(xo, name))]
FUNCTIONS = [name for name in xo.__all__ if name not in CLASSES]
MOMENTS = {(0, 0): 1, (1, 0): "1/4", (0, 1): "I/5", (1, 1): "1/7", (-1, 1): 0}
FLAG = re.compile(r"(?<![\w-])--[a-z][a-z-]*")


def functional():
    return xo.Functional.from_moments(MOMENTS)


@cache
def derivation():
    return xo.derive(level=(1, 1), constraints=["u[-1,1]=0", "u[1,1]=0"], real=True)


# The names


def test_the_manual_lists_every_export():
    page = (ROOT / "docs/api.md").read_text("utf-8")
    assert [name for name in dir(xo) if not re.search(rf"`xo\.{name}\b", page)] == []


def test_a_star_import_gives_the_exports():
    names = {}
    exec("from exactop import *", names)
    assert names["Scalar"] is type(xo.scalar(1))
    assert names.keys() - {"__builtins__"} == set(xo.__all__)
    assert not hasattr(xo, "no_such_name")


def test_the_version_needs_no_mathematics():
    code = "import sys, exactop; print(exactop.__version__, 'flint' in sys.modules)"
    printed = subprocess.check_output([sys.executable, "-c", code], cwd=ROOT, text=True)
    assert printed.split() == [xo.__version__, "False"]
    assert CliRunner().invoke(main, ["--version"]).output.split()[-1] == xo.__version__


@pytest.mark.parametrize("name", xo.__all__)
def test_help_has_an_example(name):
    """The examples run with the other doctests."""
    examples = doctest.DocTestParser().get_examples(getattr(xo, name).__doc__ or "")
    assert any("xo." in example.source for example in examples)


@pytest.mark.parametrize("name", FUNCTIONS)
def test_help_explains_every_parameter(name):
    function = getattr(xo, name)
    parameters = inspect.signature(function).parameters
    assert [x for x in parameters if not re.search(rf"\b{x}\b", function.__doc__)] == []


@pytest.mark.parametrize("name", CLASSES)
def test_help_explains_every_member(name):
    """A member has a docstring, or is named in that of its class."""
    exported = getattr(xo, name)
    ours = [base for base in exported.__mro__ if base.__module__.startswith("exactop.")]
    described = set(re.findall(r"\w+", " ".join(base.__doc__ or "" for base in ours)))
    members = {member for base in ours for member in vars(base)}
    members |= set(getattr(exported, "__dataclass_fields__", ()))

    def has_docstring(member):
        found = [vars(base)[member] for base in exported.__mro__ if member in vars(base)]
        kinds = property | cached_property | staticmethod | classmethod
        return any(x.__doc__ for x in found if callable(x) or isinstance(x, kinds))

    assert sorted(x for x in members - described if x[0] != "_" and not has_docstring(x)) == []


# Results and values

RESULTS = {
    "BernsteinSzego": lambda: xo.bernstein_szego(functional()),
    "Comparison": lambda: derivation().compare("0"),
    "Derivation": derivation,
    "Discovery": lambda: xo.discover("A"),
    "Extension": lambda: xo.extend(MOMENTS, (1, 1)),
    "Factorisation": lambda: xo.factor("5 + 2*z + 2/z"),
    "Formula": lambda: derivation().uhat[1, 1],
    "FormulaMatrix": lambda: derivation().coefficient("E"),
    "Functional": functional,
    "LeastSquaresInverse": lambda: xo.least_squares_inverse("2 + z", (1, 0)),
    "Level": lambda: functional().level(1, 1),
    "Levinson": lambda: xo.levinson(functional()),
    "MatrixPolynomials": lambda: xo.MatrixPolynomials([[[2]], [[1]]]),
    "MaximumEntropy": lambda: xo.maximum_entropy([[[2]], [[1]]]),
    "Moments": lambda: functional().moments,
    "Outcome": lambda: xo.verify("1 == 1")[0],
    "OuterFactor": lambda: xo.outer_factor("5 + 2*z + 2/z"),
    "Parameters": lambda: functional().parameters(),
    "Positivity": lambda: functional().positivity(),
    "Report": lambda: xo.report(functional(), relations=False),
    "SpectralMoments": lambda: xo.spectral_moments((1, 0), p="2 + z"),
    "Stability": lambda: xo.stable("2 - z - w"),
    "Verblunsky": lambda: xo.verblunsky(functional()),
    "Verification": lambda: xo.verify("1 == 2"),
}
ANSWERS = {
    "BernsteinSzego",
    "Comparison",
    "Extension",
    "Factorisation",
    "Outcome",
    "Positivity",
    "Stability",
    "Verification",
}


@pytest.mark.parametrize(
    "name", [x for x in CLASSES if xo.Result in getattr(xo, x).__mro__[1:] and x != "Answer"]
)
def test_a_result_says_how_it_is_known(name):
    result = RESULTS[name]()
    assert isinstance(result, getattr(xo, name))
    assert isinstance(result.known, xo.Known)
    assert result.status in (0, 1)
    if name in ANSWERS:
        assert isinstance(result, xo.Answer)
    if isinstance(result, xo.Answer):
        assert bool(result) is (result.status == 0)


VALUES = {
    "Scalar": lambda: xo.scalar("a + I"),
    "Matrix": lambda: xo.Matrix([["a", "I"]]),
    "Polynomial": lambda: xo.polynomial("a*z + I"),
    "Formula": RESULTS["Formula"],
    "FormulaMatrix": RESULTS["FormulaMatrix"],
}


@pytest.mark.parametrize("name", VALUES)
def test_every_value_takes_both_spellings(name):
    value = VALUES[name]()
    point = {"u[1,0]": "1/2", "u[0,1]": "1/3"} if name.startswith("Formula") else {"a": "2*I"}
    assert value.conj() == value.conjugate()
    assert value.conj().conj() == value
    assert value.at(point) == value.substitute(point)


# Wrong types

CALLS = {
    "bernstein_szego": lambda: [functional()],
    "derive": lambda: [functional()],
    "discover": lambda: ["A"],
    "exactly": list,
    "extend": lambda: [MOMENTS, (1, 1)],
    "factor": lambda: ["5 + 2*z + 2/z"],
    "floats": lambda: ["binary"],
    "is_doubly_toeplitz": lambda: [[[2, 1], [1, 2]], 1],
    "is_toeplitz": lambda: [[[2, 1], [1, 2]]],
    "latex": lambda: [xo.scalar(1)],
    "least_squares_inverse": lambda: ["2 + z", (1, 0)],
    "levinson": lambda: [functional()],
    "limits": list,
    "maximum_entropy": lambda: [[[[2]], [[1]]]],
    "outer_factor": lambda: ["5 + 2*z + 2/z"],
    "parallel": lambda: [1],
    "polynomial": lambda: ["z"],
    "prove": lambda: ["1 == 1"],
    "random_functional": lambda: [(1, 0)],
    "read_coefficients": lambda: [ROOT / "examples/filter.csv"],
    "read_functional": lambda: [ROOT / "examples/moments.json"],
    "report": lambda: [xo.Functional.from_moments({(0, 0): 1})],
    "reproducing_kernel": lambda: [functional().level(1, 0)],
    "scalar": lambda: [1],
    "spectral_moments": lambda: [(1, 0)],
    "stable": lambda: ["2 + z"],
    "to_flint": lambda: [xo.scalar(1)],
    "to_mpmath": lambda: [xo.scalar(1)],
    "to_numpy": lambda: [xo.scalar(1)],
    "to_text": lambda: [xo.scalar(1), "pari"],
    "verblunsky": lambda: [functional()],
    "verify": lambda: ["1 == 1", functional()],
}
KEYWORDS = {"spectral_moments": {"p": "2 + z"}}
WRONG = (object(), 1.5, [[object()]], {"a": object()})


def refusal(function, arguments):
    """The error of a call, or of entering the block that it makes."""
    try:
        if isinstance(made := function(**arguments), AbstractContextManager):
            with made:
                pass
    except Exception as error:
        return error
    return None


@pytest.mark.parametrize("name", FUNCTIONS)
def test_a_wrong_type_raises_our_error(name, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    function = getattr(xo, name)
    signature = inspect.signature(function)
    named = [key for key, x in signature.parameters.items() if x.kind is not x.VAR_KEYWORD]
    if name.startswith("plot_"):  # Drawing is slow, so these get no call that is right.
        pytest.importorskip("matplotlib")
        right, named = {}, named[:1]
    else:
        right = signature.bind(*CALLS[name](), **KEYWORDS.get(name, {})).arguments
        assert refusal(function, right) is None
    errors = {(key, str(x)): refusal(function, right | {key: x}) for key in named for x in WRONG}
    ours = xo.ExactopError | None
    foreign = {key: error for (key, _), error in errors.items() if not isinstance(error, ours)}
    assert not foreign, repr(foreign)
    assert not FLAG.search(" ".join(map(str, errors.values())))
    if named:
        assert errors[named[0], str(WRONG[0])] is not None


# Flags and arguments in messages

ARRAY = "1,2,3,4\n5,6,7,9\n3,1,4,1"
TABLE = "YEAR,VALUE\n1990,3\n1991,1\n1992,2"
SYMBOLIC = "0,0,1\n1,0,a+b+c\n0,1,b*c\n1,1,c+d\n-1,1,a*d"
# A file, how it is read, and what the command and Python then advise.
BAD_FILES = [
    (ARRAY, {}, "--layout", "layout="),
    (ARRAY, {"layout": "data"}, "--level n,m", "level=(n, m)"),
    (ARRAY, {"layout": "list"}, "--decimal comma", 'decimal="comma"'),
    (ARRAY, {"block_size": 2}, "--block-size goes", "block_size= goes"),
    (TABLE, {"layout": "list"}, "--column VALUE", 'column="VALUE"'),
    ("2,1\n1,2", {"layout": "matrix"}, "--level 0,1", "level=(0, 1)"),
    ("0,0,1+t*s+I", {}, "--real-symbol", "real="),
    ("0,0,1\n1,0,t\n-1,0,t", {}, "--real.", "real=True"),
    ("0,0,1\n9999,0,1", {}, "--limit level=N", "xo.limits(level=N)"),
]


def complaint(command, *arguments, content=None):
    """What a command says on failing. Each flag in it is one that the command has."""
    result = CliRunner().invoke(main, [command, *arguments], input=content)
    assert result.exit_code in (2, 3), result.output
    offered = FLAG.findall(CliRunner().invoke(main, [command, "--help"]).output)
    assert set(FLAG.findall(result.output)) <= set(offered)
    assert "xo." not in result.output
    return result.output


@pytest.mark.parametrize(("content", "options", "flag", "argument"), BAD_FILES)
def test_advice_on_a_file_fits_the_caller(content, options, flag, argument, tmp_path):
    flags = [f"--{key.replace('_', '-')}={value}" for key, value in options.items()]
    for command in ("check", "derive", "verify"):
        assert flag in complaint(command, "-", *flags, content=content)
    (path := tmp_path / "table.csv").write_text(content)
    with pytest.raises(xo.InputError, match=re.escape(argument)) as caught:
        xo.read_functional(path, **options)
    assert not FLAG.search(str(caught.value))


def test_a_command_names_only_its_own_flags():
    small = ("-", "--limit", "terms=20")
    assert "--set" in complaint("derive", "--level", "3,3")
    assert "--real" in complaint("coefficients", *small, content=SYMBOLIC)
    assert "--limit" in complaint("stable", "1 + z^5000")
    assert "--exact" in complaint("moments", "-", "--exact", content="0,0,1\n1,0,sin(1)/sqrt(pi+1)")


def test_workers_word_their_errors_for_the_caller():
    def advice(name):
        return wording.option(name, 2)

    with ThreadPoolExecutor(2) as pool, xo.parallel(executor=pool):
        assert jobs.run(advice, ["seed", "digits"]) == ["seed=2", "digits=2"]
        with wording.in_command(frozenset({"--seed", "--digits"})):
            assert jobs.run(advice, ["seed", "digits"]) == ["--seed 2", "--digits 2"]


def test_the_library_spells_flags_only_through_wording():
    def bare_flags(node):
        if isinstance(node, ast.Constant):
            yield from FLAG.findall(str(node.value))
        elif isinstance(node, ast.Call) and ast.unparse(node.func).endswith("either"):
            yield from bare_flags(node.args[1])
        elif not (isinstance(node, ast.Expr) and isinstance(node.value, ast.Constant)):
            for child in ast.iter_child_nodes(node):
                yield from bare_flags(child)

    texts = {path: path.read_text("utf-8") for path in (ROOT / "exactop").rglob("*.py")}
    library = [x for x, text in texts.items() if x.parent.name != "cli" and FLAG.search(text)]
    assert library
    assert [(x.name, flag) for x in library for flag in bare_flags(ast.parse(texts[x]))] == []
