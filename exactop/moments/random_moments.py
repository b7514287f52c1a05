"""Exact positive definite moments from a seed."""

from __future__ import annotations

from random import Random

from exactop.errors import InputError
from exactop.moments.autocorrelation import autocorrelation
from exactop.moments.measure import TorusMeasure
from exactop.moments.table import Index, Moments, indices_up_to, order_of
from exactop.scalars.scalar import ONE, Scalar

_LARGEST_SAMPLE = 5
_MOST_MASSES = 6


def random_moments(level: Index, seed: int, real: bool, margin: Scalar | None) -> Moments:
    """The autocorrelation of any data but zeros is positive definite at every level."""
    random = Random(seed)

    def part() -> int:
        return random.randint(-_LARGEST_SAMPLE, _LARGEST_SAMPLE)

    data = [
        [Scalar.gaussian(part(), 0 if real else part()) for _ in range(level[1] + 2)]
        for _ in range(level[0] + 2)
    ]
    data[0][0] = data[0][0] or ONE
    definite = autocorrelation(data, level)
    if margin is None:
        return definite
    if margin.symbols or not margin.imag.is_zero() or margin.sign() <= 0:
        raise InputError(f"The margin must be a positive number, not {margin}.")
    singular = _few_masses(level, random, real)
    weight = margin / definite[0, 0]
    return Moments(level, {key: singular[key] + weight * c for key, c in definite.halved().items()})


def _few_masses(level: Index, random: Random, real: bool) -> Moments:
    """Fewer points than monomials give a singular matrix."""

    def on_the_circle() -> Scalar:
        point = Scalar.gaussian(random.randint(1, 4), random.randint(-4, 4))
        return point / point.conjugate()

    count = min(order_of(level) - 1, _MOST_MASSES)
    points = [(on_the_circle(), on_the_circle()) for _ in range(count // 2 if real else count)]
    if real:
        points += [(z.conjugate(), w.conjugate()) for z, w in points] + [(ONE, ONE)] * (count % 2)
    return Moments(
        level, TorusMeasure([(z, w, ONE) for z, w in points], {}).moments(indices_up_to(level))
    )
