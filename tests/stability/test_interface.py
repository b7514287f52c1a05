"""The results of this package behave as Python's users expect."""

import numpy
import pytest

import exactop as xo

SZEGO = {(1, 0): "3*I/5", (0, 1): "4/5"}


def szego():
    return xo.Functional.from_parameters(SZEGO, level=(1, 2))


def one_variable(c):
    return xo.Functional.from_moments({(0, 0): 1, (1, 0): c})


def coupled(c):
    return xo.Functional.from_moments({(0, 0): 1, (1, 0): 0, (0, 1): 0, (1, 1): 0, (-1, 1): c})


@pytest.mark.parametrize(
    ("ask", "status", "known"),
    [
        (lambda: xo.stable("3 - z - I*w^2"), 0, "exact"),
        (lambda: xo.stable("1 - 2*z"), 1, "exact"),
        (lambda: xo.stable("a - z"), 3, "proved"),
        (lambda: xo.factor("5 + 4*cos(theta)"), 0, "exact"),
        (lambda: xo.factor("5 + 2*cos(theta) + 2*cos(phi)"), 1, "certified"),
        (lambda: xo.factor("a + cos(theta)"), 3, "numeric"),
        (lambda: xo.bernstein_szego(szego()), 0, "exact"),
        (lambda: xo.bernstein_szego(coupled("1/2")), 1, "exact"),
        (lambda: xo.bernstein_szego(coupled("a")), 3, "proved"),
        (lambda: xo.bernstein_szego(szego()).certificate(), 0, "exact"),
        (lambda: xo.report(one_variable("1/2"), relations=False), 0, "exact"),
        (lambda: xo.report(one_variable(2)), 1, "exact"),
    ],
)
def test_the_truth_of_an_answer_follows_its_status(ask, status, known):
    answer = ask()
    assert (answer.status, answer.known) == (status, known)
    if status == 3:
        with pytest.raises(xo.UndecidedError):
            bool(answer)
    else:
        assert bool(answer) is (status == 0)


@pytest.mark.parametrize(
    "compute",
    [
        lambda *level: xo.bernstein_szego(szego(), *level),
        lambda *level: xo.bernstein_szego(szego()).extend(*level),
        lambda *level: xo.maximum_entropy(szego(), *level),
        lambda *level: xo.spectral_moments(*level, p="3 + z + I*w", digits=5),
        lambda *level: xo.least_squares_inverse("3 + z + I*w", *level),
    ],
)
def test_a_level_is_a_pair_or_two_integers(compute):
    found = compute(numpy.int64(0), 2)
    assert repr(found) == repr(compute((0, 2))) != repr(compute((1, 0)))
    assert found.known in ("exact", "certified")


@pytest.mark.parametrize("wrong", [object(), [[]], "z > 1", numpy.zeros((2, 2, 3))])
@pytest.mark.parametrize(
    "call",
    [
        xo.stable,
        xo.factor,
        xo.bernstein_szego,
        xo.outer_factor,
        xo.maximum_entropy,
        xo.report,
        lambda x: xo.spectral_moments((1, 0), f=x),
        lambda x: xo.spectral_moments(x, p="2 - z"),
        lambda x: xo.least_squares_inverse(x, (1, 0)),
    ],
)
def test_a_wrong_type_is_an_input_error(call, wrong):
    with pytest.raises(xo.InputError):
        call(wrong)


@pytest.mark.parametrize("digits", [None, 0, 2.5, "3"])
def test_digits_are_a_positive_integer(digits):
    with pytest.raises(xo.InputError, match="positive integer"):
        xo.stable("2 - z", digits)
