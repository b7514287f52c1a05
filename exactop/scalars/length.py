"""About how many digits an exact number takes to write, told without writing it."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from functools import cache
from typing import Any

from exactop.fields.algebraic.residues import Residue
from exactop.fields.base import AnyField
from exactop.fields.gaussian import Pair
from exactop.fields.rationals import RATIONALS
from exactop.scalars.square_roots import Root, RootSum


def written_digits(values: Iterable[RootSum]) -> Iterator[int]:
    """Of each value in turn. Balls and values in symbols count for nothing."""

    @cache
    def under(root: Root) -> int:
        return bits(root.radicand)

    def bits(value: RootSum) -> int:
        terms = value.terms.items()
        return sum(_bits(value.field, c) + sum(map(under, roots)) for roots, c in terms)

    return (3 * bits(x) // 10 for x in values if x.field.exact and not x.symbols)


def _bits(field: AnyField, element: Any) -> int:
    if isinstance(element, Pair):
        return _bits(field.without_i, element.re) + _bits(field.without_i, element.im)
    if isinstance(element, Residue):
        return sum(_bits(RATIONALS, c) for c in element.polynomial.coeffs())
    if field != RATIONALS:
        return 2 * int(field.denominator(element).bit_length())
    return int(element.p.bit_length() + element.q.bit_length()) if element else 0
