"""What square roots in the input take for granted, and how an answer says so."""

from __future__ import annotations

from collections.abc import Iterable, Sequence

from exactop.printing.blocks import Block, Equation, Paragraph
from exactop.scalars.factor_signs import as_real_product
from exactop.scalars.scalar import Scalar
from exactop.scalars.square_roots import all_roots


def provisos(values: Iterable[Scalar]) -> tuple[Scalar, ...]:
    """The radicands in symbols, inner ones first, but for those that are plainly squares."""
    in_symbols = (root for root in all_roots(values) if root.radicand.symbols)
    ordered = sorted(in_symbols, key=lambda root: (root.depth, repr(root.radicand)))
    return tuple(root.radicand for root in ordered if not _is_a_square(root.radicand))


def proviso_blocks(radicands: Sequence[Scalar] | None) -> list[Block]:
    if not radicands:
        return []
    return [
        Paragraph("This takes the square roots in the input to be real, that is:"),
        *(Equation(radicand, 0, ">=") for radicand in radicands),
    ]


def has_bars(value: Scalar) -> bool:
    """Whether it holds some |f| in symbols, which is kept as the root of a square."""
    return any(root.radicand.symbols and _is_a_square(root.radicand) for root in value.roots)


def _is_a_square(value: Scalar) -> bool:
    found = as_real_product(value)
    if found is None or found.content < 0:
        return False
    return all(e % 2 == 0 or factor in found.moduli for factor, e in found.exponents.items())
