"""The functional of 1/|p|², against quadrature and against Theorem 7.2."""

import json
import pickle
import shlex

import mpmath
import pytest
from click.testing import CliRunner

import exactop as xo
from exactop.cli import main
from exactop.stability.fejer_riesz import factorisation
from tests.stability.cases import fft_moments, holds, random_polynomial
from tests.tex import complaints, needs_tex

from_polynomial = xo.Functional.from_polynomial
BEYOND_REACH = "9 + z + (1 - I)*w + z^3*w + 2*I*w^2 + z^2*w^2 + z^3*w^2"
CASES = {
    "4 - z - w": "exact",
    "5*I + I*z + w + (1 + I)*z*w": "exact",
    "4 - sqrt(2)*z + I*w - z*w/3": "exact",
    "6 + z + I*w + z*w^2 + (1 - I)*w^2": "exact",
    "7 + z + w + z^2*w": "exact",
    "9 + z + w + z^2*w + 2*w^2 + z^2*w^2": "exact",
    "(3 + I*z + z^2)*(2 - (1 + I)*w/2)": "exact",
    "5 + I*w - w^3": "exact",
    "4 + I*z^2*w - z^4*w^2": "exact",
    "4 + I*z^2 - w^3": "exact",
    "2 + I": "exact",
    BEYOND_REACH: "certified",
    "pi + I*z - w^2*z": "certified",
}


def typed(line):
    return CliRunner().invoke(main, shlex.split(line))


@pytest.mark.parametrize(("p", "known"), CASES.items())
def test_moments_against_the_fft(p, known):
    functional, q = from_polynomial(p, (4, 3)), xo.polynomial(p)
    assert functional.known == known and bool(functional.fallback) == (known == "certified")
    expected = fft_moments(q * q.conj())
    for index, c in functional.moments.halved().items():
        assert complex(c) == pytest.approx(expected[index], abs=1e-14), index


@pytest.mark.parametrize("degree", [(1, 2), (3, 2)])
def test_a_moment_against_mpmath_to_twenty_digits(degree):
    p = random_polynomial(degree, seed=5, constant=2000)
    terms = {key: complex(c[0, 0]) for key, c in p.terms().items()}
    with mpmath.workdps(30):
        # On a periodic analytic function the trapezoid rule converges geometrically.
        grid = mpmath.unitroots(30)
        total = mpmath.fsum(
            z**2 / w / abs(mpmath.fsum(c * z**i * w**j for (i, j), c in terms.items())) ** 2
            for z in grid
            for w in grid
        )
        found = mpmath.mpc(from_polynomial(p, (2, 1)).moments[-2, 1].rounded(28).to_sympy())
        assert abs(found - total / 30**2) < 1e-20 * abs(found)


@pytest.mark.parametrize("p", [p for p, known in CASES.items() if known == "exact"][:5])
def test_the_bare_moments_lead_back_to_p(p):
    """Nothing here knows p: Theorem 7.2 is checked in exact arithmetic."""
    bare = xo.Functional.from_moments(dict(from_polynomial(p).moments))
    found, q = xo.bernstein_szego(bare), xo.polynomial(p)
    assert found.holds and found.p * found.p.conj() == q * q.conj()


@pytest.mark.parametrize(
    "wrong", [lambda q: [q[0], q[1] + xo.scalar("1e-40"), q[2]], lambda q: q[::-1]]
)
def test_a_wrong_guess_of_the_factor_gives_balls_and_not_wrong_numbers(monkeypatch, wrong):
    """The first guess is a little off. The second has the right modulus, and is not stable."""
    p = "7 + z + w + z^2*w"
    right, recognise = from_polynomial(p), factorisation.scaled_columns

    def guess(*arguments):
        if (found := recognise(*arguments)) is None:
            return None
        weight, q = found[-1]
        return [(weight, wrong(q))]

    monkeypatch.setattr(factorisation, "scaled_columns", guess)
    found = from_polynomial(p)
    assert (right.known, found.known) == ("exact", "certified")
    assert all(holds(found.moments[index], c) for index, c in right.moments.items())


def test_balls_know_what_vanishes():
    functional = from_polynomial(BEYOND_REACH, (4, 2))
    assert functional.level(3, 2).K.is_zero() and functional.level(4, 2).E.is_zero()
    assert functional.swapped().level(2, 4).K.is_zero() and functional.parameters()[4, 2] == 0
    answer = xo.bernstein_szego(functional)
    assert (answer.holds, answer.degree, answer.known) == (True, (3, 2), "certified")
    assert answer.p == xo.polynomial(BEYOND_REACH)
    assert xo.bernstein_szego(functional, (2, 2)).holds is False
    assert functional.parameters().uhat[3, 2] != 0
    again = pickle.loads(pickle.dumps(functional))
    assert xo.bernstein_szego(again).holds and again.moments[1, 1].rounded(40)


def test_what_balls_are_told_is_what_exact_moments_give():
    functional = from_polynomial("7 + I*z + w + z^2*w + z^2", (3, 2))
    u = functional.parameters()
    assert all(u[index] == 0 for index in [(-2, 1), (-3, 1), (-2, 2), (3, 1), (2, 2), (3, 2)])
    assert u.uhat[3, 1] == u.uhat[2, 2] == 0 and u[2, 1] != 0
    assert functional.level(3, 1).E.is_zero() and functional.level(2, 2).Et.is_zero()


def test_setting_a_moment_forgets_p():
    assert not xo.bernstein_szego(from_polynomial("4 - z - w", constraints="c[-1,1]=0"))
    assert not from_polynomial("4 - z - w", constraints="c[1,1]=1").positivity()


@pytest.mark.parametrize(
    ("p", "known"), [("6 + z + I*w + z*w^2", "exact"), (BEYOND_REACH, "certified")]
)
def test_the_certificate_at_a_point(p, known):
    squares = xo.stable(p, certificate=True).certificate
    assert squares.holds and squares.known == known and squares.p == xo.polynomial(p)
    z, w = xo.scalar("1/3 + 2*I"), xo.scalar("I/2 - 1/5")

    def size(*parts):
        return sum(abs(complex(part(z, w)[0, 0])) ** 2 for part in parts)

    right = float(1 - w.abs2()) * size(*squares.a) + float(1 - z.abs2()) * size(*squares.b)
    assert size(squares.p) - size(squares.q) == pytest.approx(right, rel=1e-12)


def test_three_real_symbols():
    functional = from_polynomial("1 - a*z - b*w - c*z*w", real=True)
    corners = ["1-a-b-c", "1-a+b+c", "1+a-b+c", "1+a+b-c"]
    assert repr(functional).count("sqrt") == 1 and "c[0,0] = 1/s" in repr(functional)
    assert pickle.loads(pickle.dumps(functional)).notes == functional.notes
    assert functional.moments[0, 0] ** -2 == xo.scalar("*".join(f"({x})" for x in corners), True)
    assert len(functional.moments[1, 1].roots) == 1 and functional.positivity()
    assert xo.bernstein_szego(functional).certificate().holds
    # Here a + bc = 0, a pole of the formulas and not of the moments.
    at_pole = functional.at({"a": "-1/12", "b": "1/3", "c": "1/4"})
    assert at_pole == from_polynomial("1 + z/12 - w/3 - z*w/4")


@pytest.mark.parametrize(
    ("p", "real"),
    [
        ("1 - a*z - b*w - z*w/3", True),
        ("1 - a*z - b*w + I*z*w/3", False),
        ("a - z - b*w", True),
        ("1 - a*z - b*z^2", False),
        ("(1 - a*z)*(1 + w/2 + b*w^2)", True),
    ],
)
def test_symbols_against_numbers_inside_and_outside(p, real):
    functional, verdicts = from_polynomial(p, (2, 1), real=real), set()
    for a in ("1/5", "-3/5", "-9/4"):
        for b in ("1/7", "-3/4", "5/4"):
            point = {"a": a, "b": b if real else f"{b}*(3 + 4*I)/5"}
            q = xo.polynomial(p, real).substitute(point)
            verdicts.add(is_stable := bool(xo.stable(q)))
            if is_stable:
                for index, c in from_polynomial(q, (2, 1)).moments.items():
                    assert functional.moments[index].substitute(point) == c
            else:
                with pytest.raises(xo.InputError, match=r"does not hold|divides by zero"):
                    functional.at(point)
    assert verdicts == {True, False}


def test_delays_give_the_weight_that_was_typed():
    c = from_polynomial("2 - I/z", (1, 0)).moments
    assert c[1, 0] == from_polynomial("2 + I*z").moments[1, 0] == xo.scalar("-I/6")


def test_what_is_set_in_p_is_set_in_the_entries_too():
    found = from_polynomial("1 - a*z - b*w", constraints=["c[1,1]=b", "b=0", "a=1/2"])
    assert (found.moments[1, 1], found.moments[0, 0]) == (0, xo.scalar("4/3"))


@pytest.mark.parametrize(
    ("line", "status", "message"),
    [
        ("check --reciprocal 1-2*z*w", 1, "z = 1\nw = 1/2"),
        ("moments --reciprocal 1-2*z+a*w", 1, "z = 1/2\nw = 0"),
        ("check --reciprocal 1-a*z-b*w --set a=0 --set b=2", 1, "w = 1/2"),
        ("check --reciprocal 1-a*z-b*w --assume a>1", 1, "no values of the symbols that meet"),
        ("check --reciprocal 3-z-a*z^2-w", 2, "Give values for a"),
        (f"moments --reciprocal '{BEYOND_REACH}' --exact", 2, "too high a degree"),
        ("extend --reciprocal 4-z-w --level 2,1", 0, "centre = -15/8 + 13*sqrt(3)/12"),
        ("derive --reciprocal 3-z-w-z*w/2", 0, "uhat[1,1] = 1/6"),
        ("derive --reciprocal 1-a*z-a*w --real", 0, "uhat[1,1] = 0\n"),
        ("verify --reciprocal 4-z-w --level 1,2 --identity E[n+1,m]==0", 0, "exact"),
    ],
)
def test_commands(line, status, message):
    result = typed(line)
    assert result.exit_code == status and message in result.output


def test_the_certificate_in_json_and_none_for_an_unstable_p():
    assert json.loads(typed("stable 3-z --certificate --format json").stdout)["certificate"][
        "b"
    ] == ["2*sqrt(2)"]
    assert xo.stable("1 - z", certificate=True).certificate is None


def test_a_long_root_gets_a_letter_that_decimals_do_without():
    line = "moments --reciprocal 7+I*z+2*w+z^2*w+z^2+z*w --level 1,0"
    assert typed(line).stdout.count("CRootOf") == 1
    assert "alpha" not in typed(f"{line} --digits 5").stdout


@needs_tex
def test_answers_in_symbols_compile(tmp_path):
    for line in ("moments --reciprocal 1-a*z-b*w --real", "moments --weight 2+t*cos(theta-alpha)"):
        source = typed(f"{line} --format latex --document").stdout
        assert "t\\_alpha" not in source and not complaints(source, tmp_path)
