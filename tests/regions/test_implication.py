import random
from itertools import product

import pytest
from flint import fmpq, fmpq_mpoly_ctx

import exactop as xo
from exactop.regions import implication, z3_process
from exactop.regions.assumptions import read_assumptions, with_ordered
from exactop.regions.domain import Domain
from exactop.regions.implication import COMPARISONS, Inequality, implies, satisfiable

x, y = fmpq_mpoly_ctx.get(("x", "y")).gens()


def test_sign_rules_need_no_solver_and_keep_strict_apart_from_weak(monkeypatch):
    monkeypatch.setattr(implication, "_by_z3", lambda system: None)
    assert implies([Inequality(x, ">")], Inequality(x**2 + 2 * x + y**2, ">"))
    assert implies([Inequality(-x, ">"), Inequality(y, "!=")], Inequality(x * y**2, "<"))
    assert not implies([Inequality(x, ">=")], Inequality(x**2 + 2 * x, ">"))
    assert not implies([Inequality(x, ">")], Inequality(x * y**2, ">"))


def test_what_the_solver_does_not_settle_is_not_implied(monkeypatch):
    facts, claim = [Inequality(1 - x**2 - y**2, ">")], Inequality(1 - 2 * x * y, ">")
    assert implies(facts, claim)
    monkeypatch.setattr(z3_process, "_STEPS", 1)
    assert not implies(facts, claim)


def test_a_system_with_a_solution_on_a_grid_is_never_refuted():
    draws, outcomes = random.Random(1), set()
    terms = [x, y, x * x, y * y, x * y, x**0]
    for _ in range(60):
        system = [
            Inequality(
                sum(draws.choice((-1, 1, 2)) * t for t in draws.sample(terms, draws.randint(1, 2))),
                draws.choice(list(COMPARISONS)),
            )
            for _ in range(3)
        ]
        outcomes.add(found := satisfiable(system))
        for point in product([fmpq(k, 2) for k in range(-4, 5)], repeat=2):
            assert found or not all(COMPARISONS[r](p(*point), 0) for p, r in system)
    assert outcomes == {True, False}


@pytest.mark.parametrize(
    ("assumed", "condition", "implied"),
    [
        ("|a| < 1", "1 - re(a)", True),
        ("re(a) > 0 and re(a) < 1", "1 - |a|^2", False),
        ("a != 0", "|a|^2", True),
        ("a != 0", "re(a)^2", False),
        ("t > 2", "t - sqrt(2*t)", True),
        ("t >= 2", "t - sqrt(2*t)", False),
        ("t > 0", "(t - 1)^2/(t - 1)^2", False),
        ("t > 1", "1/(t - 1)", True),
        ("t > pi", "t - 3.14159", True),
        ("t > pi", "t - 3.1416", False),
        ("t > 2^(1/3)", "t - 5/4", True),
        ("t^2 > 2", "|t| - sqrt(2)", True),
    ],
)
def test_roots_poles_constants_and_complex_symbols(assumed, condition, implied):
    stated = read_assumptions(assumed)
    symbols = [xo.scalar("a", with_ordered(False, stated)), xo.scalar("t", real=True)]
    (claim,) = read_assumptions(f"{condition} > 0")
    assert Domain.of(symbols, stated).implies(claim.left) == implied


def test_in_the_plane_a_claim_that_fails_at_one_point_is_not_implied(monkeypatch):
    """No open cell holds such a point. z3 is kept out, so it is the cells that answer."""
    monkeypatch.setattr("exactop.regions.implication._by_z3", lambda system: None)
    x, _, y = fmpq_mpoly_ctx.get(("x", 3), "lex").gens()
    claim = Inequality((x**2 - 2) ** 4 + (y - 1) ** 2, ">")
    assert implies([Inequality(1 - x**2, ">")], claim)
    assert not implies([Inequality(3 - x**2, ">")], claim)
    assert not implies([Inequality(x, ">")], Inequality(claim.polynomial**2, ">"))
    assert not implies([Inequality(2 - x**2, ">=")], claim)
    assert satisfiable([Inequality(claim.polynomial - 1, "<"), Inequality(x, ">")])


def test_the_signs_of_factors_need_no_solver(monkeypatch):
    monkeypatch.setattr(implication, "_by_z3", lambda system: None)
    a, b, c = fmpq_mpoly_ctx.get(("x", 3), "lex").gens()
    f, g = 1 - a * b - c, a + b * c - 2
    facts = [Inequality(f / 3, ">"), Inequality(-2 * g, ">=")]
    assert implies(facts, Inequality(f * g * (a - c) ** 2, "<="))
    assert implies(facts, Inequality(-(f**3), "<"))
    for wrong in ((f * g, "<"), (f * g, ">="), (f * (a - c) ** 2, ">"), (f * (a - c), ">=")):
        assert not implies(facts, Inequality(*wrong))


def test_cubics_in_the_plane_are_kept_from_z3_whose_steps_on_them_are_slow(monkeypatch):
    monkeypatch.setattr(implication, "_by_z3", lambda system: pytest.fail("z3 was asked"))
    facts = [Inequality(1 - x**2 - y**2, ">"), Inequality(y - x**3, ">")]
    assert implies(facts, Inequality(10 * y + 6, ">"))
    assert not implies(facts, Inequality(10 * y + 5, ">"))
