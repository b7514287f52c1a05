"""Square roots over symbols: bars may go only where the assumptions fix the sign."""

import random
from itertools import product
from math import prod

import pytest
from flint import fmpq

from exactop.printing.formula_text import text
from exactop.scalars.root_extraction import Roots
from exactop.scalars.scalar import ONE, Scalar
from tests.fields.specimens import read

FACTORS = ["s", "t", "1 - s", "t - 1", "s + t", "1 - a*conjugate(a)", "a*conjugate(a)", "-2"]
GRID = [fmpq(-5, 2), fmpq(-1, 3), fmpq(1, 2), fmpq(7, 4)]
POINTS = [
    {"s": Scalar.rational(s), "t": Scalar.rational(t), "a": Scalar.gaussian(re, fmpq(1, 3))}
    for s, t, re in product(GRID, GRID, [fmpq(1, 2), fmpq(-2)])
]


def random_product(chance, exponents):
    factors = chance.sample(FACTORS, chance.randint(1, 3))
    return prod((read(factor) ** chance.choice(exponents) for factor in factors), start=ONE)


@pytest.mark.parametrize("seed", range(8))
def test_a_root_is_right_wherever_the_assumptions_hold(seed):
    chance = random.Random(seed)
    home = chance.choice(POINTS)

    def positive_at_home(exponents):
        value = random_product(chance, exponents)
        return value * value.substitute(home).sign()

    assumed = [positive_at_home([1, -1]) for _ in range(2)]
    radicands = [positive_at_home([1, 2, -2, 3]) for _ in range(3)]
    roots = Roots(assumed)
    found = [roots.sqrt(radicand) for radicand in radicands]
    inside = [p for p in POINTS if all(x.substitute(p).sign() > 0 for x in assumed + radicands)]
    for point, (radicand, root) in product(inside, zip(radicands, found, strict=True)):
        value = root.substitute(point)
        assert value.sign() == 1
        assert value * value == radicand.substitute(point)


@pytest.mark.parametrize(
    ("assumed", "radicand", "root"),
    [
        (["1 - a*conjugate(a)"], "(1 - a*conjugate(a))^2", "1 - Abs(a)**2"),
        (["a*conjugate(a) - 1"], "(1 - a*conjugate(a))^2", "Abs(a)**2 - 1"),
        (["-t"], "4*t^2", "-2*t"),
        (["s*t"], "s^2*t^2", "s*t"),
        (["s*t"], "t^2", "Abs(t)"),
        ([], "(a*conjugate(a))^2", "Abs(a)**2"),
    ],
)
def test_bars_go_where_the_sign_is_known(assumed, radicand, root):
    assert text(Roots(map(read, assumed)).sqrt(read(radicand)).expression()) == root


def test_substituting_a_pole_raises():
    with pytest.raises(ZeroDivisionError):
        read("1/sqrt(1 - t^2)").substitute({"t": ONE})
