"""What the coefficients are: zero, free of symbols, algebraic, and of what height."""

from __future__ import annotations

from exactop.errors import UndecidedError
from exactop.expressions.tree import Number, walk
from exactop.linalg.matrix import Matrix
from exactop.polynomials.laurent import Polynomial
from exactop.scalars.square_roots import symbol_names


def vanishes(matrix: Matrix) -> bool | None:
    """None where that depends on symbols, or where balls around zero cannot tell."""
    unsure = [entry for entry in matrix.entries() if not (entry.field.exact and entry.is_zero())]
    if any(not entry.symbols and not entry.may_be_zero() for entry in unsure):
        return False
    return None if unsure else True


def symbols_of(p: Polynomial) -> list[str]:
    return sorted(symbol_names(p.stacked.entries()))


def require_numbers(p: Polynomial) -> None:
    if names := symbols_of(p):
        raise UndecidedError(f"The answer depends on {', '.join(names)}. Give values instead.")


def is_algebraic(p: Polynomial) -> bool:
    return all(c.field.exact for c in p.stacked.entries())


def require_algebraic(p: Polynomial) -> None:
    require_numbers(p)
    if not is_algebraic(p):
        raise UndecidedError(
            "An exact decision needs rational or algebraic coefficients, and one here is known "
            "only as an enclosure."
        )


def height_bits(p: Polynomial) -> int:
    """The length of the longest fraction written in an exact coefficient."""
    nodes = (node for c in p.stacked.entries() if c.field.exact for node in walk(c.expression()))
    return max((node.value.height_bits() for node in nodes if isinstance(node, Number)), default=0)
