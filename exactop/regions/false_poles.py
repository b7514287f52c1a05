"""Zeros of a denominator at which the input, as it was given, may still have a value.

1/(1 + √a) is held as (1 − √a)/(1 − a), so nothing that is computed from it speaks for a = 1.
"""

from __future__ import annotations

from collections.abc import Iterator
from math import prod

from exactop.expressions.tree import ZERO, Expression, Number, Power, Relation, walk
from exactop.fields.algebraic.functions import AlgebraicFunctions
from exactop.notes import note
from exactop.regions.assumptions import names_in, spelled
from exactop.regions.domain import Domain
from exactop.scalars.reading import scalar
from exactop.scalars.scalar import Scalar
from exactop.scalars.square_roots import all_roots


def without_false_poles(domain: Domain) -> Domain:
    """The domain, with the assumption that no such denominator is zero."""
    if not (added := _no_false_pole(domain)):
        return domain
    note(
        f"The assumption {', '.join(map(spelled, added))} comes from clearing a denominator of "
        "roots. To decide a value that it leaves out, write that value into the polynomial."
    )
    return Domain.of(domain.values, (*domain.stated, *added))


def note_false_poles(domain: Domain) -> None:
    """Say so, if a region in a few real symbols is silent at such a zero."""
    if domain.has_few_real_symbols and (needed := _no_false_pole(domain)):
        note(
            f"This holds where {', '.join(map(spelled, needed))}, since a denominator was cleared "
            "of roots. To decide a value that this leaves out, write that value into the input."
        )


def _no_false_pole(domain: Domain) -> list[Relation]:
    parts = [*domain.values, *(root.radicand for root in all_roots(domain.values))]
    bases = dict.fromkeys(base for part in parts for base in _doubtful_bases(part, domain))
    return [Relation(base, "!=", ZERO) for base in bases]


def _doubtful_bases(value: Scalar, domain: Domain) -> Iterator[Expression]:
    """The factors of the denominator that may vanish together with the numerator."""
    is_algebraic = isinstance(value.narrowed().field.without_i, AlgebraicFunctions)
    if not (len(value.terms) > 1 or is_algebraic):
        return
    orders: dict[Expression, int] = {}
    for node in walk(value.expression()):
        match node:
            case Power(base=base, exponent=Number(value=order)) if order < 0 and names_in(base):
                orders[base] = max(orders.get(base, 0), int((-order).ceil()))
    numerator = prod((scalar(base) ** order for base, order in orders.items()), start=value)
    with_poles = Domain((numerator, *map(scalar, domain.symbols.values())), domain.stated)
    for base in orders:
        if not with_poles.excludes_zero([base, numerator.expression()]):
            yield base
