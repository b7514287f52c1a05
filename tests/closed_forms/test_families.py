"""The classical families and the general Φ[1,1], against their known formulas."""

import cmath
import json
import pickle
import re

import pytest
import sympy
from click.testing import CliRunner

import exactop as xo
from exactop.cli.program import main
from exactop.regions.fixed_signs import fixed_sign

LETTERS = {(1, 0): "a", (0, 1): "b", (-1, 1): "k", (1, 1): "v"}
POINT = {"a": "3*I/5", "b": "3/13 + 4*I/13", "k": "1/5 - I/7", "v": "1/9 + I/4"}


def family(formula, level, **options):
    return xo.Functional.from_formula(formula, level, real=True, **options)


def jacobi(k, l):
    return "*".join(["1", *(f"({j} - t)/({j + 1} + t)" for j in range(k))])


def run(*arguments, given=None):
    result = CliRunner().invoke(main, arguments, input=given and json.dumps(given))
    assert result.exit_code == 0, result.output
    return result.output


def definitions(told):
    return dict(re.findall(r"^([a-z]_\w+) = (.*)$", told, re.MULTILINE))


@pytest.mark.parametrize(
    ("formula", "level", "uhat"),
    [
        ("q^(abs(k) + abs(l))", (1, 1), "-q**2"),
        ("q^(abs(k) + abs(l))", (1, 2), "0"),
        ("q^(k^2 + l^2)", (2, 2), "-q**4"),
    ],
)
def test_uhat_of_products(formula, level, uhat):
    L = family(formula, level)
    assert repr(xo.derive(L).uhat[level].expression()) == repr(L.parameters().uhat[level]) == uhat


def test_the_two_terms_of_uhat_cancel_in_many_symbols_too():
    powers = {(i, j): f"(a + b)^{abs(i)}*(c + d + e)^{j}" for i in (-1, 0, 1) for j in (0, 1, 2)}
    found = xo.derive(powers, real=True)
    assert repr(found.uhat[1, 1]) == "uhat[1,1] = -(a + b)*(c + d + e)"
    assert repr(found.uhat[1, 2]) == "uhat[1,2] = 0"


def test_determinants():
    geronimus = xo.Functional.from_parameters({(k, 0): "a" for k in range(1, 5)})
    assert repr(geronimus.det()) == "(1 - Abs(a)**2)**10"
    assert repr(family("q^(k^2)", (3, 0)).det()) == "(1 - q**2)**3*(1 - q**4)**2*(1 - q**6)"


@pytest.mark.parametrize(
    ("formula", "level", "written"),
    [
        ("q^(k^2)", (2, 0), "(z**2 - q*(1 + q**2)*z + q**2)/sqrt((1 - q**2)*(1 - q**4))"),
        ("q^(abs(k) + abs(l))", (1, 2), "w*(z - q)*(w - q)/(1 - q**2)"),
        (
            lambda k, l: "t" if k else 1,
            (3, 0),
            "sqrt((1 + 2*t)/((1 - t)*(1 + 3*t)))*(z**3 - t*(z**2 + z + 1)/(1 + 2*t))",
        ),
    ],
)
def test_phi_is_monic_over_the_root_of_its_norm(formula, level, written):
    L = family(formula, level)
    assert repr(L.level(level).Phi[0]) == repr(xo.derive(L).polynomials()[0]) == written


def test_the_json_of_phi_reads_back_exactly():
    level = family("q^(k^2)", (3, 0)).level(3, 0)
    request = ("--formula", "q^(k^2)", "--real", "--level", "3,0", "--format", "json")
    (written,) = json.loads(run("polynomials", *request))["Phi"]
    assert xo.polynomial(written, real=True) == level.Phi[0]


def test_no_bars_where_the_conditions_fix_the_sign():
    L = family(jacobi, (3, 0))
    assert "A[3,0] = [[sqrt(3)*sqrt(3 + 2*t)/(3 + t)]]" in repr(L.level(3, 0))
    assert "Abs" not in repr(L.level(3, 0)) + repr(xo.derive(L).coefficient("Gamma1t"))
    near_the_edge = {"t": "-2/5"}
    assert L.level(3, 0).I1.substitute(near_the_edge) == L.at(near_the_edge).level(3, 0).I1


def test_a_sign_that_is_not_fixed_is_not_claimed():
    t = xo.scalar("t", real=True)
    signs = [fixed_sign(value, [1 - 4 * t * t]) for value in (1 + t, t - 1, 1 + 3 * t, t)]
    assert signs == [1, -1, None, None]


@pytest.mark.parametrize(("level", "tilde"), [((1, 1), False), ((1, 2), True)])
def test_the_general_polynomials_at_a_complex_point(level, tilde):
    entries, point = dict(LETTERS), dict(POINT)
    if level == (1, 2):
        entries |= {(0, 2): "1/8 - I/9", (-1, 2): "I/10", (1, 2): "x"}
        point |= {"x": "1/20 + I/30"}
    found = xo.derive(xo.Functional.from_parameters(entries)).polynomials(tilde=tilde)
    numbers = xo.Functional.from_parameters({key: point.get(x, x) for key, x in entries.items()})
    expected = numbers.level(level).Phit if tilde else numbers.level(level).Phi
    values = found.at(point)("2/3", "I").entries()
    assert list(map(complex, values)) == pytest.approx(
        list(map(complex, expected("2/3", "I").entries())), abs=1e-13
    )


def test_the_general_phi_as_it_is_printed():
    given = {"parameters": {"{},{}".format(*key): name for key, name in LETTERS.items()}}
    told = run("polynomials", "-", given=given)
    assert len(told) < 1200
    assert definitions(told)["h_1_1"] == (
        "(1 - Abs(a)**2)*(1 - Abs(b)**2)*(1 - Abs(k)**2)*(1 - Abs(uhat_1_1)**2)"
        "/(1 - Abs(c_m1_1)**2)"
    )
    assert told.startswith(run("derive", "-", "--show", "Phi", "--show", "Phit", given=given))
    numbers = xo.Functional.from_parameters({key: POINT[x] for key, x in LETTERS.items()})
    # The text, with its names put in from the last to the first, and the JSON.
    first = re.match(r"Phi\[1,1\] = \[\[(.*)\],", told)[1]
    for name, form in reversed(re.findall(r"^(\w+) = (.*)$", told, re.MULTILINE)):
        first = first.replace(name, f"({form})")
    facts = json.loads(run("polynomials", "-", "--format", "json", given=given))
    level = numbers.level(1, 1)
    pairs = zip(
        [first, *facts["Phi"], *facts["Phit"]], [level.Phi[0], *level.Phi, *level.Phit], strict=True
    )
    for written, expected in pairs:
        typed = re.sub(r"\b[abkv]\b", lambda name: f"({POINT[name[0]]})", written)
        assert xo.polynomial(typed) == expected


def test_a_level_prints_its_values_where_the_closed_forms_are_too_large():
    L = xo.Functional.from_parameters(LETTERS)
    short, Phi = repr(L.level(1, 1).Phi), pickle.loads(pickle.dumps(L.level(1, 1).Phi))
    with xo.limits(terms=500):
        plain = repr(Phi)
    assert repr(pickle.loads(pickle.dumps(Phi))) == short
    assert short != plain and plain.startswith("[[sqrt((1 - Abs(k)**2)/")


def test_a_name_means_the_same_in_every_output():
    requests = [(), ("--show", "K"), ("--show", "Gamma", "--show", "K")]
    told = [run("derive", "--level", "1,2", *request) for request in requests]
    symbols = {(i, j): f"u[{i},{j}]" for i, j in [*LETTERS, (0, 2), (-1, 2), (1, 2)]}
    told.append(repr(xo.Functional.from_parameters(symbols).positivity()))
    names = [*(repr(xo.scalar(name)) for name in symbols.values()), "uhat_1_1", "uhat_1_2"]
    point = {name: 1 / (9 + k) + 1j / (20 - k) for k, name in enumerate(names)}
    functions = {"Abs": abs, "sqrt": cmath.sqrt, "conjugate": lambda x: x.conjugate()}
    functions["re"] = lambda x: x.real
    values = []
    for each in told:
        known = dict(point)
        for name, form in definitions(each).items():
            if name[0] in "stcp":
                known[name] = eval(form, functions, known)
                values.append((name, known[name]))
    meanings = dict(values)
    assert len(values) > len(meanings) + 10
    assert all(value == pytest.approx(meanings[name]) for name, value in values)


def test_derive_answers_first_and_has_discs_for_generic_entries_or_on_request():
    request = ("derive", "--formula", "q^(abs(k) + abs(l))", "--real", "--level", "1,1")
    told = run(*request)
    assert told.startswith("Conditions\n") and "uhat[1,1] = -q**2" in told and "Discs" not in told
    assert "Quadratics" in run(*request, "--discs") and "Quadratics" in run("derive")
    assert {"discs", "quadratics"} <= json.loads(run(*request, "--format", "json")).keys()


@pytest.mark.parametrize("command", ["polynomials", "coefficients", "parameters"])
def test_results_in_symbols_state_what_they_assume(command):
    given = {"moments": {"0,0": "1", "1,0": "sqrt(1 - t)/2"}}
    told = run(command, "-", "--assume", "t > 0", given=given)
    assert "This assumes:\nt > 0" in told and "1 - t >= 0" in told
    facts = json.loads(run(command, "-", "--assume", "t > 0", "--format", "json", given=given))
    assert (facts["assumed"], facts["provided"]) == (["t > 0"], ["1 - t"])
    if command == "parameters":
        assert "c[1,0] = sqrt(1 - t)/2" in run("moments", "-", given=facts)


def test_a_refusal_advises_only_what_would_help():
    with pytest.raises(xo.TooLargeError, match=r"\. Choose a lower level\.$"):
        xo.derive(level=(9, 9))
    with pytest.raises(xo.TooLargeError, match="a value in the input, or choose a lower level"):
        xo.derive(level=(3, 3), real=True)
    for real, advice in ((True, False), (False, True)):
        large = xo.scalar("(1 + a + b + c)^6", real=real) + xo.scalar("conj(a)", real=real)
        with xo.limits(terms=200), pytest.raises(xo.TooLargeError) as refusal:
            _ = large * large
        assert ("make them real" in str(refusal.value)) == advice


def test_one_symbol_is_not_refused_where_it_is_cheap():
    geronimus = xo.Functional.from_parameters({(k, 0): "a" for k in range(1, 81)})
    assert repr(xo.derive(geronimus).conditions) == "[1 - Abs(a)**2]"
    with xo.limits(terms=10 * 16**3):
        assert xo.derive(family("q^(abs(k) + abs(l))", (3, 3))).uhat[3, 3] == 0


def test_uhat_in_few_symbols_is_its_plain_factored_form():
    L = xo.Functional.from_measure(weight="1 + 2*s*cos(theta) + 2*t*cos(phi)", level=(2, 2))
    told = repr(xo.derive(L).uhat[2, 2])
    assert told == f"uhat[2,2] = {L.parameters().uhat[2, 2]!r}"
    inverse = L.at({"s": "1/5", "t": "-1/7"}).C.to_sympy().inv()
    point = {"s": sympy.Rational(1, 5), "t": sympy.Rational(-1, 7)}
    assert sympy.sympify(told.split("=")[1], point) == -inverse[8, 0] / inverse[0, 0]


def test_a_reciprocal_weight_is_derived_as_shortly_as_it_is_known():
    request = ("derive", "--reciprocal", "1 - a*z - b*w - c*z*w", "--real")
    told = run(*request)
    assert "for all values of the symbols that meet" in told and "uhat[1,1] = c\n" in told
    assert told.count("Abs(b + c) < 1 - a") == 1 and len(told) < 500
    found = xo.derive(xo.Functional.from_polynomial("1 - a*z - b*w", real=True))
    assert found.holds_at({"a": 0, "b": "1/2"}) and not found.holds_at({"a": "3/4", "b": "1/2"})
    point = {"a": "-1/4", "b": "1/4"}
    level = xo.Functional.from_polynomial("1 + z/4 - w/4").level(1, 1)
    assert repr(found.polynomials()[0]) == "z*w - b*z - a*w"
    assert found.polynomials(tilde=True).at(point) == level.Phit
    assert found.coefficient("E").at(point) == level.E


def test_assumptions_take_bars_away():
    assume = ["s >= 0", "t > 0"]
    L = xo.Functional.from_parameters({(0, 0): "(s + t)^2", (1, 0): "x"}, assume=assume)
    assert repr(L.level(0, 0).Phi[0]) == repr(xo.derive(L).polynomials(0, 0)[0]) == "1/(s + t)"
    typed = {(0, 0): "Abs(-s - t)", (1, 0): "Abs(s - t)"}
    moments = xo.Functional.from_moments(typed, assume=assume).moments
    assert (repr(moments[0, 0]), repr(moments[1, 0])) == ("s + t", "Abs(s - t)")


@pytest.mark.parametrize(
    ("origin", "is_noted", "det"),
    [("1 + Abs(a)^2", False, "1 + Abs(a)**2 + Abs(a)**4"), ("1 + a^2", True, "1 + a**2 + a**4")],
)
def test_setting_the_first_moment_makes_a_symbol_real_only_if_it_must(origin, is_noted, det):
    L = xo.Functional.from_formula(0, (1, 0), constraints=[f"c[0,0]={origin}", "c[1,0]=a"])
    assert ("taken as real: a." in "".join(L.notes)) == is_noted
    assert L.det() == xo.scalar(det, real=is_noted)


def test_phi_is_compared_and_multiplied_with_sympys_polynomials():
    (z, w), q = sympy.symbols("z w"), sympy.Symbol("q", real=True)
    monic = family("q^(abs(k) + abs(l))", (1, 1)).level(1, 1).monic[0]
    assert monic == (z - q) * (w - q) and monic != (z - q) * (w + q) and monic != sympy.sin(z)
    assert monic * (z + q) / w - z**2 == -q * (z**2 - q**2) / w - q**2


def test_a_family_on_which_z3_would_not_end():
    entries = ["c[0,0]=2", "c[1,0]=1/7", "c[-1,1]=s^2", "c[0,1]=s"]
    L = xo.Functional.from_formula(0, (2, 1), constraints=entries)
    found = xo.derive(L)
    points = [{"s": s} for s in ("1/2", "9/10", "1 + I/9", "9*I/10", "I", "2/3 + 2*I/3", "3/2")]
    verdicts = [bool(L.at(point).positivity()) for point in points]
    assert list(map(found.holds_at, points)) == verdicts and len(set(verdicts)) == 2


def test_a_complex_p_can_be_read_again_and_again():
    assumed = [xo.Functional.from_polynomial("1 - a*z - b*w - c*z*w").assumed for _ in range(3)]
    assert assumed[0] == assumed[2] and len(assumed[0]) == 3
