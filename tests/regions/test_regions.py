"""Regions against known bounds, and against exact verdicts on numbers."""

import json
import pickle
from fractions import Fraction
from math import cos, pi
from random import Random

import pytest
import sympy

import exactop as xo
from exactop.errors import InputError, NotPositiveError, TooLargeError
from exactop.moments.table import indices_up_to
from exactop.printing.json_values import jsonable

BAND = {(1, 0): "t", (0, 1): "t"}
CROSS = {(1, 0): "s", (0, 1): "t"}
JACOBI = 1, "-x/(1+x)", "-x*(1-x)/((1+x)*(2+x))", "-x*(1-x)*(2-x)/((1+x)*(2+x)*(3+x))"


def padded(moments, level, real=True, **options):
    table = dict.fromkeys(indices_up_to(level), 0) | {(0, 0): 1} | moments
    return xo.Functional.from_moments(table, real=real, **options)


def toeplitz(*row, **options):
    return padded({(k, 0): c for k, c in enumerate(row)}, (len(row) - 1, 0), **options)


def inequalities(answer):
    return repr(answer).split("\n")[1:]


@pytest.mark.parametrize(
    ("functional", "lines"),
    [
        (lambda: padded(BAND, (3, 3)), ["Abs(t) < (sqrt(5) - 1)/4"]),
        (lambda: padded(BAND, (3, 3), real=False), ["Abs(t) < (sqrt(5) - 1)/4"]),
        (lambda: padded(CROSS, (2, 2)), ["Abs(s) + Abs(t) < 1/sqrt(2)"]),
        (lambda: padded(CROSS, (3, 3)), ["Abs(s) + Abs(t) < (sqrt(5) - 1)/2"]),
        (lambda: padded(dict.fromkeys(indices_up_to((2, 2))[1:], "g"), (2, 2)), ["-1/8 < g < 1"]),
        (lambda: toeplitz(*JACOBI), ["x > -1/2"]),
        (lambda: toeplitz("t^2", 1), ["Abs(t) > 1"]),
        (lambda: toeplitz("1/t^2", 0), ["t != 0"]),
        (lambda: toeplitz(1, "t^2 - 2"), ["1 < Abs(t) < sqrt(3)"]),
        (lambda: toeplitz("t*(t - 1)", 0), ["t < 0", "or", "t > 1"]),
        (lambda: toeplitz("a*b", 0), ["a*b > 0"]),
        (
            lambda: padded(CROSS | {(1, 1): "c", (-1, 1): "c"}, (1, 1)),
            ["Abs(s + t) < 1 + c", "Abs(s - t) < 1 - c"],
        ),
    ],
)
def test_regions_read_as_a_person_writes_them(functional, lines):
    assert inequalities(functional().positivity()) == lines


@pytest.mark.parametrize("level", [(2, 1), (5, 7), (8, 8), (16, 16)])
def test_the_band_has_its_known_bound(level):
    found = padded(BAND, level).positivity()
    ((low, high),) = found.intervals
    bound = 1 / sum(2 * cos(pi / (k + 2)) for k in level)
    assert (float(low), float(high)) == pytest.approx((-bound, bound), rel=1e-13)
    assert len(found.conditions) <= 4


def test_an_end_without_short_radicals_is_named_in_every_format():
    found = padded(BAND, (5, 5)).positivity()
    bound = 1 / (4 * cos(pi / 7))
    assert inequalities(found) == [
        "Abs(t) < r_1",
        "Here r_1 is the root of 8*x**3 - 8*x**2 - 2*x + 1 near 0.277479.",
    ]
    assert "0.277479" in xo.latex(found)
    facts = json.loads(json.dumps(jsonable(found.facts())))
    assert float(sympy.sympify(facts["intervals"][0][1])) == pytest.approx(bound)
    assert float(facts["decimal_intervals"][0][0]) == pytest.approx(-bound)
    assert "Root[1 + (-2)*#^1 + (-8)*#^2 + (8)*#^3 &, 2]" in xo.to_text(found, "mathematica")
    assert "polrootsreal(Polrev([1, -2, -8, 8]))[2]" in xo.to_text(found, "pari")
    assert "vpasolve" in xo.to_text(found, "matlab")
    assert repr(pickle.loads(pickle.dumps(found))) == repr(found)


def test_always_and_never():
    always = toeplitz("1 + a^2", "-a", 0).positivity()
    assert (always.status, jsonable(always.facts())["intervals"]) == (0, [["-oo", "oo"]])
    assert toeplitz("1 + s", 1, assume="s > 0").positivity().status == 0
    assert toeplitz("1 + a^2 + b^2", "a").positivity().status == 0
    never = toeplitz(1, "2 + t^2").positivity()
    assert (never.status, never.intervals) == (1, [])
    assert toeplitz(1, "1 + s^2 + t^2").positivity().status == 1


@pytest.mark.parametrize(
    "functional",
    [
        lambda: toeplitz(1, "2 + t^2"),
        lambda: toeplitz(1, "2 + s^2 + t^2"),
        lambda: xo.Functional.from_parameters({(1, 0): "2 + t^2"}, real=True),
    ],
)
def test_what_needs_positivity_refuses_a_functional_that_never_has_it(functional):
    for request in (lambda L: L.level(1, 0), lambda L: L.parameters(), xo.derive):
        with pytest.raises(NotPositiveError):
            request(functional())


def test_a_weak_assumption_closes_an_end():
    found = toeplitz(1, "t", assume="t >= 0").positivity()
    assert inequalities(found)[0] == "0 <= t < 1"
    facts = jsonable(found.facts())
    assert (facts["intervals"], facts["closed_ends"]) == ([["0", "1"]], ["0"])
    assert toeplitz(1, "t", assume="t > 0").positivity().closed_ends == []
    assert inequalities(toeplitz(1, "sqrt(t)", 0).positivity())[0] == "0 <= t < 1/2"


def test_a_transcendental_assumption_prunes_but_gives_no_intervals():
    found = toeplitz(1, "t", assume="t < pi/4").positivity()
    assert (inequalities(found)[0], found.intervals) == ("t > -1", None)


def test_square_roots_that_are_never_real_are_refused():
    x = sympy.Symbol("x", negative=True)
    with pytest.raises(InputError, match="No values"):
        toeplitz(1, sympy.sqrt(x)).positivity()
    with pytest.raises(InputError, match="No values"):
        xo.extend({(0, 0): 1, (1, 0): sympy.sqrt(x)}, (2, 0))


def test_a_value_against_a_declared_sign_does_not_hold():
    x = sympy.Symbol("x", positive=True)
    found = xo.derive(toeplitz(1, x))
    assert [found.holds_at({x: value}) for value in ("-1/2", 0, "1/2")] == [False, False, True]


def test_every_route_gives_the_same_region():
    L = padded(BAND, (2, 2))
    assert xo.derive(L).intervals == L.positivity().intervals
    assert "Abs(t) < " in repr(xo.derive(L))
    assert toeplitz(1, "t", 0).extend(3, 0).intervals == toeplitz(1, "t", 0).positivity().intervals


def test_derive_gives_the_region_where_its_formulas_are_too_large():
    L = padded(BAND, (8, 8))
    found = xo.derive(L)
    assert found.intervals == L.positivity().intervals
    assert "left out" in repr(found)
    assert (found.holds_at({"t": "0.26"}), found.holds_at({"t": "0.27"})) == (True, False)
    with pytest.raises(TooLargeError):
        found.coefficient("K")


def is_definite(functional, point):
    try:
        return bool(functional.at(point).positivity())
    except (InputError, ZeroDivisionError):
        return False


def meets(answer, point):
    try:
        return answer.status != 1 and all(x.at(point) > 0 for x in answer.conditions or ())
    except ZeroDivisionError:
        return False


def drawn(random, terms, level):
    def entry():
        return "+".join(f"({random.randint(-2, 2)}/3)*{t}" for t in random.sample(terms, 2))

    moments = {key: entry() for key in indices_up_to(level)[1:] if random.random() < 0.7}
    return moments | {
        (0, 0): random.choice(["1", "2", f"1 + {terms[1]}*conjugate({terms[1]})"]),
        (1, 0): terms[0],
    }


@pytest.mark.parametrize("seed", range(24))
def test_intervals_agree_with_numbers(seed):
    random = Random(seed)
    extra = [["1/2"], ["I*t"], ["t^2", "I/2"], ["1/(t + 2)"], ["Abs(t)"], ["sqrt(2)"]][seed % 6]
    level = (1, 1) if seed % 6 > 3 else random.choice([(2, 0), (1, 2), (2, 1)])
    L = padded(drawn(random, ["t", "t/2", "1/4", *extra], level), level)
    found = L.positivity()
    ends = [end for pair in found.intervals for end in pair if isinstance(end, xo.Scalar)]
    near = [round(end, 14) + Fraction(side, 10**12) for end in ends for side in (-1, 1)]
    for t in [*near, *(xo.scalar(Fraction(random.randint(-24, 24), 12)) for _ in range(6))]:
        truth = is_definite(L, {"t": t})
        assert any(low < t < high for low, high in found.intervals) == truth
        assert meets(found, {"t": t}) == truth


@pytest.mark.parametrize("seed", range(12))
def test_conditions_agree_with_numbers_on_both_sides_of_the_boundary(seed):
    random = Random(seed)
    extra = [["1/4"], ["a*b"], ["c"], ["I*b"]][seed % 4]
    level = random.choice([(2, 0), (1, 1)])
    L = padded(drawn(random, ["a", "b", *extra], level), level, real=seed % 6 != 5)
    found, names = L.positivity(), sorted(symbol.name for symbol in L.moments.symbols)
    assert len(inequalities(found)) <= (level[0] + 1) * (level[1] + 1)
    for _ in range(4):
        ray = {name: Fraction(random.randint(-30, 30), 10) for name in names}
        low, high = Fraction(0), Fraction(1)
        # Bisection by the conditions ends just inside and just outside their boundary.
        for _ in range(16):
            middle = (low + high) / 2
            is_met = meets(found, {name: middle * x for name, x in ray.items()})
            low, high = (middle, high) if is_met else (low, middle)
        for scale in (low, high, Fraction(1)):
            point = {name: scale * x for name, x in ray.items()}
            assert meets(found, point) == is_definite(L, point)
