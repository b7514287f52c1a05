"""Values for symbols: random and extreme ones for a check, and small ones for a counterexample."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from random import Random
from typing import TypeVar

from flint import fmpq

from exactop.expressions.tree import Symbol
from exactop.scalars.scalar import ONE, ZERO, Scalar

DRAWS_FOR_A_POINT = 120
_MASSES = (fmpq(1), fmpq(10**9), fmpq(1, 10**9))
_AXES, _SLANTS, _STEPS_TO_THE_EDGE = 4, 3, 9

Candidate = TypeVar("Candidate")


def random_values(
    origin: list[Symbol], free: list[Symbol], random: Random, draw: int
) -> dict[str, Scalar]:
    """Small values beside a large c[0,0] at first. Later draws try every order of magnitude."""
    wild = 2 * draw >= DRAWS_FOR_A_POINT

    def value(symbol: Symbol, halvings: int, signed: bool) -> Scalar:
        scale = fmpq(1, 2) ** (random.randint(-6, 6) if wild else halvings) / 31
        re, im = (random.randint(1, 30) * random.choice((1, -1) if signed else (1,)) for _ in "ri")
        return Scalar.gaussian(re * scale, 0 if symbol.real else im * scale)

    return {
        **{symbol.name: value(symbol, -2, wild) for symbol in origin},
        **{symbol.name: value(symbol, 1 + draw % 10, True) for symbol in free},
    }


def small_values(
    origin: list[Symbol], free: list[Symbol], random: Random, support: int, mass: int = 1
) -> dict[str, Scalar]:
    values = {symbol.name: ONE * mass if symbol in origin else ZERO for symbol in origin + free}
    for symbol in random.sample(free, min(support, len(free))):
        size = fmpq(1, random.randint(2, 3) * (1 + support // 4))
        is_real = symbol.real or random.random() < 0.5
        values[symbol.name] = Scalar.gaussian(*((size, 0) if is_real else (0, size)))
    return values


def extremes(
    origin: list[Symbol], free: list[Symbol], at: Callable[[dict[str, Scalar]], Candidate | None]
) -> Iterator[Candidate | None]:
    """The centre at three masses, then points near the edge of the set where `at` gives one."""
    centre = small_values(origin, free, Random(0), 0)
    for mass in _MASSES:
        yield at(centre | {symbol.name: Scalar.rational(mass) for symbol in origin})
    axes = [{symbol.name: sign} for symbol in free[:_AXES] for sign in (ONE, -ONE)]
    slants = [random_values([], free, Random(k), 0) for k in range(_SLANTS)]
    for direction in axes + slants:
        farthest, reached, step, growth = None, fmpq(0), fmpq(1), fmpq(2)
        for _ in range(_STEPS_TO_THE_EDGE):
            point = at(centre | {name: x * (reached + step) for name, x in direction.items()})
            if point is None:
                growth = fmpq(1, 2)
            else:
                farthest, reached = point, reached + step
            step *= growth
        yield farthest
