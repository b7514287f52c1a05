"""The list of what an answer assumes, as short as any other region."""

from __future__ import annotations

from collections.abc import Iterable
from contextlib import suppress

from exactop.errors import ExactopError
from exactop.expressions.tree import ZERO, Relation
from exactop.printing.blocks import AssumptionsOpening, Block, Equation
from exactop.regions.region_text import bound_blocks
from exactop.scalars.reading import scalar
from exactop.scalars.scalar import Scalar


def assumption_blocks(assumptions: Iterable[Relation]) -> list[Block]:
    """Those of the form f > 0 are joined by bars, unless that takes more lines."""
    listed = list(assumptions)
    margins = list(map(_margin, listed))
    told = _as_typed(listed)
    if positive := [x for x in margins if x is not None]:
        others = [each for each, x in zip(listed, margins, strict=True) if x is None]
        told = min([*_as_typed(others), *bound_blocks(positive)], told, key=len)
    return [AssumptionsOpening("This assumes:"), *told] if told else []


def _as_typed(assumptions: Iterable[Relation]) -> list[Block]:
    return [Equation(each.left, each.right, each.operator) for each in assumptions]


def _margin(assumption: Relation) -> Scalar | None:
    """f, if it reads f > 0 for an f in real symbols."""
    if assumption.operator == ">" and assumption.right == ZERO:
        # A transcendental number beside a symbol is no Scalar.
        with suppress(ExactopError):
            value = scalar(assumption.left)
            if value.symbols and all(symbol.real for symbol in value.symbols):
                return value
    return None
