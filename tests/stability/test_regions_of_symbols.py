"""The region in which a polynomial is stable, held to formulas and to the verdict on numbers."""

import pickle
from fractions import Fraction
from random import Random

import pytest

import exactop as xo
from exactop.stability.stable_regions import stable_region

FILTER = "1 + a*z + a*w + k*z*w + z^2/4 + w^2/4"


def inequalities(p, real=True, **options):
    return str(xo.stable(p, real=real, **options)).splitlines()[1:]


def is_inside(answer, point):
    return any(all(x.substitute(point).real > 0 for x in part) for part in answer.region)


def agrees_at(answer, point):
    verdict = xo.stable(answer.p.substitute(point)).stable
    assert is_inside(answer, point) == verdict, (answer.p, point)
    return verdict


def test_degree_one_one_has_four_linear_conditions():
    answer = xo.stable("1 - a*z - b*w - c*z*w", real=True)
    (part,) = answer.region
    expected = ["1 - a - b - c", "1 - a + b + c", "1 + a - b + c", "1 + a + b - c"]
    assert sorted(map(str, part)) == sorted(expected)
    assert (answer.stable, answer.status, answer.known) == (None, 3, "proved")


@pytest.mark.parametrize(
    ("p", "options", "expected"),
    [
        (FILTER, {}, ["a**2 - 1/2 < k < 1/2"]),
        (FILTER, {"constraints": "a=1/2"}, ["-1/4 < k < 1/2"]),
        ("1 + (K - 1)*z + K*z^2/2", {}, ["0 < K < 2"]),
        ("1 + a*z + b*z^2", {}, ["b < 1", "Abs(a) < 1 + b"]),
        ("1 - a*z", {"real": False}, ["Abs(a) < 1"]),
        ("1 - a*z - b*w", {"real": False}, ["1 - Abs(a) - Abs(b) > 0"]),
        ("1 - a*z^9*w - b*w^7", {}, ["Abs(a) + Abs(b) < 1"]),
        ("1 - a*z", {"real": False, "assume": "a >= 0"}, ["0 <= a < 1", "This assumes:", "a >= 0"]),
        ("a*(3 + z + w + z^2*w/2)", {}, ["a != 0"]),
        ("1 + sqrt(a)*z + w/3", {}, ["0 <= a < 4/9"]),
        ([[1, "a*z"], ["w", 2]], {}, ["Abs(a) < 2"]),
    ],
)
def test_regions_as_they_are_written_by_hand(p, options, expected):
    assert inequalities(p, **options) == expected


@pytest.mark.parametrize(
    ("p", "assume", "truth"),
    [
        ("3 + a^2 - z - w", None, True),
        ("9 + a^2 + b^2 + z + w + z^2*w^2", None, True),
        ("1 + a*z", "0 < a < 1", True),
        ("1 + a*z", "a >= 1", False),
        ("1 - 2*z + a*w", None, False),
        ("1 + a*z + b*w + 2*z^2*w^2", None, False),
        ([[1, "a*z"], [0, "2 + w"]], None, True),
    ],
)
def test_all_values_or_none(p, assume, truth):
    answer = xo.stable(p, real=True, assume=assume)
    assert (answer.stable, answer.known, answer.reason) == (truth, "proved", None)
    assert answer.region == [[]] * truth
    assert str(answer).startswith(f"Stable for {'all' if truth else 'no'} values")


def test_a_point_where_a_zero_only_touches_the_torus_is_left_out():
    # The least modulus on the bidisk is (a - 1)², at a point of the torus with z, w ≠ ±1.
    answer = xo.stable("3 + (a - 1)^2 + I*z + I*w - z^2*w^2", real=True)
    assert [str(end) for pair in answer.intervals for end in pair] == ["-oo", "1", "1", "oo"]


@pytest.mark.parametrize(
    ("p", "value", "assumed"),
    [
        ("3 + z/(1 + sqrt(a)) + w + z^2*w/2", "1", "1 - a != 0"),
        ("3 + z/(1 + Abs(a)) + w + z^2*w/2", "-1", "1 - a**2 != 0"),
        ("3 + z/(a + sqrt(2)) + w + z^2*w/2", "sqrt(2)", "2 - a**2 != 0"),
        ("3 + z*sqrt(1/(1 + sqrt(a))) + w", "1", "1 - a != 0"),
        ("2 + 3*z/(1 + sqrt(a))", "1", "1 - a != 0"),
    ],
)
def test_a_pole_that_clearing_roots_brings_in_is_not_called_unstable(p, value, assumed):
    assert xo.stable(p.replace("a", f"({value})")).stable
    assert f"This assumes:\n{assumed}\n" in str(xo.stable(p, real=True))


def test_a_true_pole_needs_no_assumption():
    lines = inequalities("3 + z/(1 - sqrt(a)) + w + z^2*w/2")
    assert lines == ["0 <= a < 1/9", "or", "a > 25/9"]


def test_a_symbol_beside_its_modulus():
    answer = xo.stable("3 + Abs(a)*z + a*w + z^2*w", real=True)
    points = ["-32/17", "-31999/17000", 0, "999/1000", 1]
    assert [agrees_at(answer, {"a": a}) for a in points] == [False, True, True, True, False]


def seeded(degree, names, seed, unit=1):
    random, (n, m) = Random(seed), degree
    places = [(i, j) for i in range(n + 1) for j in range(m + 1)][1:]
    terms = {key: f"{random.randint(-2, 2)}*{random.choice([1, unit])}" for key in places}
    terms |= dict(zip(random.sample(places, len(names)), names, strict=True))
    return terms | {(0, 0): 2 * len(places)}


@pytest.mark.parametrize(
    "p",
    [
        *(seeded((n, 0), "aa", n) for n in (2, 3, 4, 5, 10)),
        seeded((4, 0), "a", 1, "I"),
        seeded((2, 1), "aa", 2, "I"),
        seeded((2, 2), "a", 3),
        seeded((3, 2), "aa", 4),
        seeded((1, 2), "a", 5, "sqrt(2)"),
    ],
)
def test_each_end_of_an_interval_parts_the_verdicts(p):
    answer = xo.stable(p, real=True)
    assert answer.intervals
    step = Fraction(1, 10**9)
    for low, high in answer.intervals:
        for end, inwards in ((low, step), (high, -step)):
            near = Fraction(float(end))
            assert agrees_at(answer, {"a": near + inwards})
            assert not agrees_at(answer, {"a": near - inwards})
            assert not is_inside(answer, {"a": end})


@pytest.mark.parametrize(
    ("p", "names"),
    [
        (seeded((4, 0), "abc", 1), "abc"),
        (seeded((1, 1), "ab", 2, "I"), "ab"),
        (seeded((2, 1), "ab", 3), "ab"),
        (seeded((1, 2), "abc", 4), "abc"),
        ("1 + a*(z + w) + b*(z^2 + w^2)", "ab"),
        ("10 + a*z^2*w + z*w^2 - z + b*w", "ab"),
    ],
)
def test_the_boundary_along_seeded_rays_parts_the_verdicts(p, names):
    answer, random = xo.stable(p, real=True), Random(0)
    for _ in range(4):
        ray = {name: random.randint(1, 9) * random.choice([1, -1]) for name in names}
        inner, outer = Fraction(0), Fraction(64)
        for _ in range(24):
            middle = (inner + outer) / 2
            held = is_inside(answer, {name: x * middle for name, x in ray.items()})
            inner, outer = (middle, outer) if held else (inner, middle)
        assert agrees_at(answer, {name: x * inner for name, x in ray.items()})
        assert not agrees_at(answer, {name: x * outer for name, x in ray.items()})


def test_points_on_the_curves_that_cross_a_region():
    # The discriminant vanishes on 4b = a² + 8b², both inside the region and on its edge.
    answer = xo.stable("1 + a*(z + w) + b*(z^2 + w^2)", real=True)
    points = [(0, 0), ("4/9", "1/18"), ("2/3", "1/6"), ("2/3", "1/3"), (0, "1/2")]
    assert [agrees_at(answer, {"a": a, "b": b}) for a, b in points] == [True] * 2 + [False] * 3


def test_a_singular_point_of_the_boundary_curve_may_lie_inside():
    answer = xo.stable("3 + a*z + conjugate(a)*w + z^2*w")
    points = ["-4/3", "-3/2", "-284/143 + I/11", "99/100", 1, "I/2", "2*I"]
    verdicts = [agrees_at(answer, {"a": a}) for a in points]
    assert (verdicts[0], verdicts[2]) == (True, False)


def test_a_region_out_of_reach_says_what_is_known(monkeypatch):
    monkeypatch.setattr(stable_region, "_MOST_RESULTANT_DEGREE", 3)
    answer = xo.stable(FILTER, real=True, constraints={"a": "1/2"})
    assert (answer.stable, answer.known, answer.region, answer.status) == (None, "numeric", None, 3)
    assert all(x.substitute({"k": "49/100"}) > 0 for x in answer.necessary)
    assert any(x.substitute({"k": 2}) < 0 for x in answer.necessary)
    assert "only if" in str(answer)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"constraints": "b=1"}, "The symbols are: a"),
        ({"constraints": "a=z"}, "cannot hold a variable"),
        ({"constraints": "a=2", "assume": "a < 1"}, "does not hold"),
        ({"assume": "t > 0"}, "no symbol t"),
    ],
)
def test_bad_options(options, message):
    with pytest.raises(xo.InputError, match=message):
        xo.stable("1 + a*z", **options)


def test_a_region_is_stored_and_typeset():
    answer = pickle.loads(pickle.dumps(xo.stable(FILTER, real=True)))
    assert r"< k < \frac{1}{2}" in xo.latex(answer)


def test_the_proviso_of_a_reciprocal_is_the_short_region():
    L = xo.Functional.from_polynomial("1 + (K - 1)*z + K*z^2/2", (2, 0), real=True)
    assert L.notes == ("This takes p to be stable, that is: 0 < K < 2.",)
