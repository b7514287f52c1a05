"""A rational polynomial from its values at integers, which is how long resultants are found."""

from __future__ import annotations

from collections.abc import Sequence
from math import prod

from flint import fmpq, fmpq_poly


def interpolated_at(nodes: Sequence[int], values: Sequence[fmpq]) -> fmpq_poly:
    """Lagrange's sum of partial fractions, added in pairs so that the products are balanced."""
    weights = (prod(x - y for y in nodes if y != x) for x in nodes)
    fractions = [
        (fmpq_poly([value / weight]), fmpq_poly([-x, 1]))
        for x, value, weight in zip(nodes, values, weights, strict=True)
    ]
    while len(fractions) > 1:
        pairs = zip(fractions[::2], fractions[1::2], strict=False)
        unpaired = fractions[len(fractions) // 2 * 2 :]
        fractions = [(a * d + b * c, b * d) for (a, b), (c, d) in pairs] + unpaired
    return fractions[0][0]
