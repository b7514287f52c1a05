import pickle
import re
from dataclasses import replace

import pytest

import exactop as xo
from exactop.spectral.bernstein_szego_examples import random_bernstein_szego
from tests.stability.cases import evaluate, fft_moments, holds
from tests.tex import complaints, needs_tex, paper

LEVELS = [(0, 0), (2, 0), (0, 1), (1, 1), (2, 3), (3, 1)]


@pytest.mark.parametrize("level", LEVELS)
def test_p_is_stable_and_matches_the_moments_at_every_level(level):
    result = xo.bernstein_szego(random_bernstein_szego(level, seed=2))
    assert (result.holds, result.geometric, result.degree) == (True, True, level)
    assert xo.stable(result.p).stable
    extended = result.extend((4, 4)).moments
    assert extended.restricted(level) == result.functional.moments
    enclosures = xo.spectral_moments((4, 4), p=result.p).moments
    assert all(holds(enclosures[index], c) for index, c in extended.items())


def test_the_first_example_of_section_8():
    parameters = {(1, 0): "3/5", (0, 1): "4*I/5", (-1, 1): 0}
    result = xo.bernstein_szego(xo.Functional.from_parameters(parameters, {(1, 1): "1/3 + I/4"}))
    expected = fft_moments(result.p * result.p.conj(), 512)
    for index, c in result.extend((3, 2)).moments.items():
        assert complex(c) == pytest.approx(expected[index], abs=1e-9)


@pytest.mark.parametrize("level", LEVELS)
def test_the_certificate_is_an_identity_off_the_torus(level):
    certificate = xo.bernstein_szego(random_bernstein_szego(level, seed=1)).certificate()
    z, w = 0.3 - 1.2j, 0.5 + 0.4j

    def squares(*polynomials):
        return sum(abs(evaluate(p, z, w)) ** 2 for p in polynomials)

    assert certificate.holds
    assert squares(certificate.p) - squares(certificate.q) == pytest.approx(
        (1 - abs(w) ** 2) * squares(*certificate.a) + (1 - abs(z) ** 2) * squares(*certificate.b)
    )


def test_a_false_certificate_fails():
    certificate = xo.bernstein_szego(random_bernstein_szego((2, 1), seed=1)).certificate()
    assert not replace(certificate, b=certificate.b[1:]).holds


def test_the_least_degree_is_found_and_one_changed_moment_raises_it():
    longer = xo.bernstein_szego(random_bernstein_szego((1, 2), seed=3)).extend((3, 3))
    assert xo.bernstein_szego(longer).degree == (1, 2)
    moments = longer.moments.halved()
    nudge = xo.scalar("10^-20")
    inner = xo.Functional.from_moments(moments | {(-3, 3): moments[-3, 3] + nudge})
    outer = xo.Functional.from_moments(moments | {(3, 3): moments[3, 3] + nudge})
    assert xo.bernstein_szego(inner).degree is None
    assert xo.bernstein_szego(inner, (2, 3)).degree == (1, 2)
    assert xo.bernstein_szego(outer).degree == (3, 3)


def test_the_continued_parameters_vanish_as_theorem_7_7_says():
    longer = xo.bernstein_szego(random_bernstein_szego((2, 2), seed=4)).extend((3, 3))
    u = longer.parameters()
    assert all(u[index] == 0 for index in [(2, 3), (3, 2), (3, 3), (-3, 3), (-2, 3), (-3, 2)])
    assert u[2, 2] != 0
    assert longer.level(3, 2).E.is_zero()
    assert longer.level(2, 3).Et.is_zero()


def test_a_general_functional_is_not_of_this_form():
    result = xo.bernstein_szego(xo.random_functional((1, 2), seed=1))
    assert (result.holds, result.geometric, result.p, result.status) == (False, False, None, 1)
    with pytest.raises(xo.NotPositiveError, match=r"K\[1,2\] = 0"):
        result.extend((2, 2))


def test_symbols_give_a_proof_or_a_condition():
    assert xo.bernstein_szego(xo.Functional.generic((1, 1))).status == 3
    moments = {(0, 0): 1, (1, 0): "a", (0, 1): "b", (-1, 1): "conjugate(a)*b", (1, 1): "c"}
    result = xo.bernstein_szego(xo.Functional.from_moments(moments))
    assert (result.holds, result.known) == (True, "proved")
    assert result.certificate().holds


def test_a_small_ball_is_no_proof():
    functional = xo.spectral_moments((1, 1), p="3 + z + w", digits=50).functional()
    assert xo.bernstein_szego(functional).holds is None


def test_it_pickles():
    result = xo.bernstein_szego(random_bernstein_szego((1, 2), seed=1))
    assert pickle.loads(pickle.dumps(result)).p == result.p


@needs_tex
def test_every_answer_compiles(tmp_path):
    answers = [
        xo.bernstein_szego(random_bernstein_szego((2, 2), seed=1)),
        xo.bernstein_szego(xo.random_functional((1, 1), seed=1)),
        xo.stable("1 + z + 3*z^2 + z^3"),
        xo.stable("2 - z^3*(3+4*I)/5 - I*w"),
        xo.factor("3 + z + 1/z"),
        xo.factor("5 + z + 1/z + w + 1/w"),
        xo.factor("z"),
        xo.spectral_moments((1, 1), p="3 + z + I*w", digits=10),
        xo.outer_factor([["5 + 2*z + 2/z", "1 + 2/z"], ["1 + 2*z", 2]]),
        xo.maximum_entropy([[[2, 1], [1, 2]], [[1, 0], [0, "I/2"]]]),
        xo.least_squares_inverse("2 - z - w", (1, 1)),
    ]
    body = "\n".join(xo.latex(answer, form="fragment") for answer in answers)
    assert complaints(paper(body), tmp_path) == []


def test_balls_around_zero_are_no_proof():
    result = xo.bernstein_szego(xo.spectral_moments((1, 1), p="3 + z + I*w").functional())
    assert (result.holds, result.known, result.status) == (None, "numeric", 3)


def test_a_certificate_in_balls_prints_but_claims_no_expansion():
    result = xo.bernstein_szego(xo.Functional.from_parameters({(1, 0): "1/pi"}))
    assert (result.holds, result.certificate().holds) == (True, None)
    assert "within" in repr(result)


def test_p_in_symbols_is_factored_and_is_what_numbers_give():
    def found(a, b, c):
        parameters = {(1, 0): a, (0, 1): b, (2, 0): c}
        return xo.bernstein_szego(xo.Functional.from_parameters(parameters, level=(2, 1)))

    assert repr(found("a", "b", 0).p) == (
        "(1 - conjugate(a)*z)*(1 - conjugate(b)*w)/sqrt((1 - Abs(a)**2)*(1 - Abs(b)**2))"
    )
    point = {"a": "(1/2 + I/3)", "b": "(I/4)", "c": "(1/5 - I/2)"}
    general, special = found(*point).certificate(), found(*point.values()).certificate()
    for written, expected in zip(*((x.p, x.q, *x.a) for x in (general, special)), strict=True):
        assert xo.polynomial(re.sub(r"\b[abc]\b", lambda x: point[x[0]], repr(written))) == expected
