"""Zeros in the closed bidisk that a polynomial has for all values of its symbols."""

from __future__ import annotations

from collections.abc import Iterator, Mapping

from exactop.polynomials.laurent import Exponents, Polynomial, nonzero_terms
from exactop.scalars.scalar import ONE, ZERO, I, Scalar
from exactop.stability.schur_cohn import value_at
from exactop.stability.slices import Grid
from exactop.stability.stability_test.witness_points import (
    Point,
    PointPair,
)
from exactop.stability.stability_test.zero_search import (
    zero_in_bidisk,
)

# Where a variable is held, to look for a zero that the symbols do not move.
_SLICES = (ZERO, ONE, -ONE, I, -I)


def common_zeros(p: Polynomial, digits: int) -> Iterator[PointPair]:
    """Zeros of p that are free of its symbols, as far as simple slices and factors show them."""
    terms = nonzero_terms(p)
    multiple = _without_symbols(terms)
    if multiple is not None and (found := zero_in_bidisk(multiple, digits)):
        yield found
    grid = Grid.of(p)
    for fixed in _SLICES:
        for swapped in (False, True):
            slice_in_w = (grid.swapped() if swapped else grid).slice(fixed)
            q = _without_symbols({(0, j): c for j, c in enumerate(slice_in_w)})
            free = [Point(x) for x in _SLICES if value_at(slice_in_w, x).is_zero()]
            if not free and q is not None and (found := zero_in_bidisk(q, digits)):
                free = [found[1]]
            yield from ((x, Point(fixed)) if swapped else (Point(fixed), x) for x in free)


def _without_symbols(terms: Mapping[Exponents, Scalar]) -> Polynomial | None:
    """The polynomial of numbers of which this one is a multiple, if there is one."""
    kept = {key: c for key, c in terms.items() if not c.is_zero()}
    lead = next(iter(kept.values()), ONE)
    ratios = {key: (c / lead).narrowed() for key, c in kept.items()}
    if not ratios or any(c.symbols for c in ratios.values()):
        return None
    return Polynomial.from_terms(ratios)
