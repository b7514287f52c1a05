"""`approximate` against the exact route. Each ball must hold the exact value, to all its digits."""

import pickle

import numpy as np
import pytest

import exactop as xo
from exactop.fields.fallback import bits_for
from exactop.runtime import progress
from exactop.toeplitz import refinement
from exactop.toeplitz.solver import ToeplitzSolver
from tests.cli.running import answer, run


def entries(functional):
    """Every value of the top level, and every parameter, by name."""
    level, u = functional.level(functional.degree), functional.parameters()
    matrices = {name: x for name, x in level.coefficients().items() if x is not None}
    matrices |= {name: getattr(level, name).stacked for name in ("Phi", "Phit", "monic", "monict")}
    found = {(name, k): x for name, M in matrices.items() for k, x in enumerate(M.entries())}
    found |= {("pivot", k): x for k, x in enumerate(level.pivots + level.pivotst)}
    return found | {("u", k): u[k] for k in u} | {("uhat", k): u.uhat[k] for k in u.uhat}


def assert_encloses(found, exact, digits):
    assert list(found) == list(exact)
    for name, value in exact.items():
        ball, truth = found[name].enclose(2000), value.enclose(2000)
        for part, true_part in ((ball.real, truth.real), (ball.imag, truth.imag)):
            assert part.overlaps(true_part), name
            assert part.is_zero() == true_part.is_zero(), name
            assert part.is_zero() or part.rel_accuracy_bits() >= bits_for(digits), name


@pytest.fixture
def exact_work(monkeypatch):
    """The calls of the exact route, on moments past the first three."""
    calls = []

    def watched(method):
        def call(solver, *arguments):
            if sum(solver.moments.level) > 1:
                calls.append(method)
            return method(solver, *arguments)

        return call

    for name in ("rows", "parameters"):
        monkeypatch.setattr(ToeplitzSolver, name, watched(getattr(ToeplitzSolver, name)))
    return calls


def held_to_the_exact_route(L, exact_work, digits=15):
    """Whether the balls were found without it."""
    found = entries(L.approximate(digits))
    was_quick = not exact_work
    assert_encloses(found, entries(L), digits)
    return was_quick


@pytest.mark.parametrize("real", [False, True])
@pytest.mark.parametrize("level", [(0, 0), (0, 3), (3, 0), (1, 1), (2, 3), (4, 2)])
def test_generic_moments_need_no_exact_work(level, real, exact_work):
    assert held_to_the_exact_route(xo.random_functional(level, 1, real=real), exact_work)


def test_a_zero_at_a_low_level_leaves_the_other_parameters_quick(exact_work):
    L = xo.random_functional((4, 2), 1)
    assert L.moments[1, 0].real == 0
    assert L.approximate(15).parameters()[1, 0].enclose(64).real.is_zero()
    assert not exact_work


def test_a_level_of_several_panels(monkeypatch, exact_work):
    monkeypatch.setattr(refinement, "_PANEL", 7)
    assert held_to_the_exact_route(xo.random_functional((4, 2), 1), exact_work, digits=60)


@pytest.mark.parametrize(("margin", "quick"), [("1e-6", True), ("1e-10", True), ("1e-30", False)])
def test_near_a_singular_matrix(margin, quick, exact_work):
    L = xo.random_functional((2, 3), 1, margin=margin)
    assert held_to_the_exact_route(L, exact_work) == quick


@pytest.mark.parametrize("scale", [1e-150, 1.0, 1e150])
def test_floats_of_any_size(scale, exact_work):
    real, imaginary = np.random.default_rng(0).normal(size=(2, 5, 4)) * scale
    assert held_to_the_exact_route(xo.Functional.from_data(real + 1j * imaginary, 2, 1), exact_work)


def test_moments_longer_than_the_precision(exact_work):
    first, second = (xo.random_functional((1, 2), seed).moments for seed in (1, 2))
    L = xo.Functional.from_moments({k: first[k] / 7**150 + second[k] / 3**266 for k in first})
    assert held_to_the_exact_route(L, exact_work)


def product_measure(disturbance):
    z, w = (xo.random_functional(level, 1).moments for level in ((2, 0), (0, 3)))
    other = xo.random_functional((2, 3), 2).moments
    small = xo.scalar(disturbance)
    return xo.Functional.from_moments(
        {(i, j): z[i, 0] * w[0, j] + small * c for (i, j), c in other.items()}
    )


@pytest.mark.parametrize(
    ("disturbance", "quick"), [("0", False), ("1e-25", True), ("1e-200", False)]
)
def test_a_zero_is_told_from_a_tiny_number(disturbance, quick, exact_work):
    L = product_measure(disturbance)
    assert held_to_the_exact_route(L, exact_work) == quick
    assert (str(L.approximate(15).level(2, 3).K[0, 0]) == "0") == (disturbance == "0")


def wrong_factor(column, right=refinement.inverse_factor):
    return right(column) + 0.3


def no_factor(column):
    raise np.linalg.LinAlgError


def rough(*arguments, right=refinement.correction):
    found = right(*arguments)
    return found + np.abs(found).max() * np.random.default_rng(0).normal(size=found.shape) / 2**15


@pytest.mark.parametrize(
    ("name", "guess", "quick"),
    [
        ("inverse_factor", wrong_factor, False),
        ("inverse_factor", no_factor, False),
        ("correction", rough, True),
        ("correction", lambda _, residual, __: 0 * residual, False),
        ("correction", lambda _, residual, __: np.nan * residual, False),
    ],
)
def test_a_wrong_guess_costs_only_time(monkeypatch, exact_work, name, guess, quick):
    monkeypatch.setattr(refinement, name, guess)
    assert held_to_the_exact_route(xo.random_functional((1, 2), 1), exact_work) == quick


def test_the_result_is_certified_and_nothing_fell_back():
    exact = xo.random_functional((2, 1), 1)
    L = exact.approximate(6)
    for result in (L, L.level(2, 1), L.parameters(), L.swapped(), L.conj().level(1, 1)):
        assert (result.known, result.fallback) == ("certified", None)
        assert "fell back" not in str(result)
    assert str(L.parameters()[1, 0]) == str(exact.parameters()[1, 0].rounded(6))
    assert complex(L.parameters()[1, 0]) == pytest.approx(complex(exact.parameters()[1, 0]), 1e-15)
    assert (exact.known, exact.level(2, 1).known, L.positivity().known) == ("exact",) * 3
    assert exact == L
    assert exact.det() == L.det()
    assert xo.verify(functional=L, only="3.14").known == "exact"


def test_it_pickles():
    L = xo.random_functional((1, 2), 1).approximate(20)
    before = str(L.level(1, 2).Phi)
    again = pickle.loads(pickle.dumps(L))
    assert str(again.level(1, 2).Phi) == before
    assert str(again.level(1, 2)) == str(L.level(1, 2))


def test_other_input_keeps_its_route():
    for moment, known in (("a", "proved"), ("sqrt(2)/3", "exact")):
        L = xo.Functional.from_moments({(0, 0): 1, (1, 0): moment}).approximate(10)
        assert L.level(1, 0).known == known
        assert L.parameters()[1, 0] == xo.scalar(moment).conjugate()
    with xo.exactly():
        assert xo.random_functional((1, 1)).approximate(10).level(1, 1).known == "exact"


def test_refusals():
    L = xo.Functional.from_moments({(0, 0): 3, (1, 0): 1, (2, 0): 5})
    assert str(L.approximate(3).level(1, 0).E[0, 0]) == "0.333"
    with pytest.raises(xo.NotPositiveError):
        L.approximate(3).level(2, 0)
    with pytest.raises(xo.InputError, match="needs n ≥ 1"):
        _ = L.approximate(3).level(0, 0).E
    for digits in (0, None, 2.5, "3"):
        with pytest.raises(xo.InputError, match="positive integer"):
            L.approximate(digits)


def test_it_shows_progress():
    labels = set()
    with progress.listening(lambda label, *_: labels.add(label)):
        xo.random_functional((1, 1), 1).approximate(5).parameters()
    assert {"Parameters", "Refining level (1,1)"} <= labels


@pytest.mark.parametrize("command", ["polynomials", "parameters", "coefficients", "report"])
def test_the_commands_print_what_the_exact_route_prints(command, exact_work):
    options = "brick_32x32.csv", "--level", "8,5", "--digits", "12"
    quick = answer(command, *options)
    assert not exact_work
    exact = answer(command, *options, "--exact")
    assert (quick["known"], exact["known"]) == ("certified", "exact")
    assert list((quick | {"known": "exact"}).items()) == list(exact.items())


def test_reflections_in_one_variable():
    moments = {"moments": {f"{k},0": f"{9**6 // (k + 1)}" for k in range(121)}}
    options = "reflections", moments, "--convention", "levinson", "--digits", "8"
    quick = answer(*options)
    assert quick["known"] == "certified"
    assert quick | {"known": "exact"} == answer(*options, "--exact")


def test_text_has_no_notice_and_small_levels_stay_exact():
    options = "parameters", "brick_32x32.csv", "--digits", "12", "--level"
    assert run(*options, "8,5").stdout == run(*options, "8,5", "--exact").stdout
    assert answer(*options, "3,3")["known"] == "exact"
