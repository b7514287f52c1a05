"""Witnesses for moments that are balls. Their coefficients are exact, so anyone can check them."""

from __future__ import annotations

from functools import partial

from flint import fmpq

from exactop.errors import UndecidedError
from exactop.expressions.symbols import fresh_name
from exactop.expressions.tree import Expression
from exactop.fields.fallback import undecided
from exactop.linalg.inertia import Inertia, classify
from exactop.linalg.matrix import Matrix
from exactop.moments.table import Moments
from exactop.polynomials.laurent import Polynomial
from exactop.printing.blocks import Block, Equation, Paragraph
from exactop.runtime import limits
from exactop.scalars.rounding import nearby_decimal
from exactop.scalars.scalar import Scalar
from exactop.scalars.square_roots import symbol_names

_SHIFT = fmpq(1, 10**100)


def with_exact_coefficients(witness: Polynomial, moments: Moments) -> Polynomial:
    """Round a p with L(|p|²) < 0, to few digits that keep it so. For exact moments it is p."""
    if not moments.fallback:
        return witness
    for doubling in range(1, limits.current().precision.bit_length() + 1):
        rounded = witness.map(partial(nearby_decimal, digits=2**doubling))
        value = moments.inner(rounded, rounded)[0, 0].real
        if not value.may_be_zero() and value.sign() < 0:
            return rounded
    raise undecided()


def shown(witness: Polynomial | None, fallback: str | None) -> Polynomial | Expression | None:
    """After a fallback all numbers print rounded, but a witness must keep every digit."""
    return witness.expression() if witness is not None and fallback else witness


def indefinite_past_a_zero(moments: Moments) -> Inertia | None:
    """A pivot that may be zero stops elimination, but C + εI has none and may be indefinite."""
    gram = moments.gram()
    try:
        shift = moments[0, 0].real * (_SHIFT * moments[0, 0].sign())
        found = classify(gram + Matrix.identity(gram.shape[0]) * shift)
    except UndecidedError:
        return None
    return None if found.semidefinite else found


def witness_blocks(
    opening: str, witness: Polynomial, value: object, fallback: str | None
) -> list[Block]:
    values = [*witness.stacked.entries(), *([value] if isinstance(value, Scalar) else [])]
    p = fresh_name("p P", symbol_names(values))
    return [
        Paragraph(f"{opening}, with L(|{p}|²) = ", value, ":"),
        Equation(p, shown(witness, fallback)),
    ]
