"""How one term of a sum is laid out around its fraction bar."""

from __future__ import annotations

from typing import NamedTuple

from flint import fmpq

from exactop.expressions.tidying import (
    as_power,
    factors_of,
    product_of,
    split_fraction,
    split_sign,
    terms_of,
    with_moduli,
    with_root_below,
)
from exactop.expressions.tree import (
    Array,
    Attribute,
    Call,
    Expression,
    Indexed,
    MatrixProduct,
    Number,
    Sum,
    Symbol,
    multiply,
    walk,
)


class Term(NamedTuple):
    """Polynomials in z and w, and matrices, stand beside the fraction."""

    above: list[Expression]
    below: list[Expression]
    beside: list[Expression]


def without_sign(term: Expression) -> tuple[bool, Expression]:
    """Whether a minus is written in front, and what follows it: -(1 - i) z, and not (-1 + i) z."""
    negative, rest = split_sign(term)
    first, *others = factors_of(rest) or [rest]
    if others and isinstance(first, Sum) and split_sign(first.terms[0])[0] and _is_number(first):
        opposite = (
            x if minus else multiply(Number(fmpq(-1)), x)
            for minus, x in map(split_sign, first.terms)
        )
        return not negative, product_of([Sum(tuple(opposite)), *others])
    return negative, rest


def _is_number(total: Sum) -> bool:
    return not any(isinstance(node, Symbol | Indexed) for node in walk(total))


def split_term(term: Expression) -> Term:
    """The layout of a term that has no sign."""
    factors = list(factors_of(term))
    first_matrix = next((k for k, x in enumerate(factors) if _is_matrix(x)), len(factors))
    scalars, rest = factors[:first_matrix], factors[first_matrix:]
    scalars += [x for x in rest if isinstance(x, Number)]
    matrices = [x for x in rest if not isinstance(x, Number)]
    varying = [x for x in scalars if _varies(x)]
    if not all(map(_is_polynomial, varying)):
        varying = []
    constant = with_root_below(with_moduli([x for x in scalars if x not in varying]))
    above, below = split_fraction(product_of(constant)) if constant else ([], [])
    return Term(above, below, varying + matrices)


def _is_matrix(factor: Expression) -> bool:
    match factor:
        case Indexed(name):
            return name not in ("u", "c", "uhat")
        case Call("kernel" | "proj" | "join"):
            return True
        case Call("rev" | "sum" | "at" | "inv", (value, *_)) | Sum((value, *_)):
            return any(map(_is_matrix, factors_of(value)))
    return isinstance(factor, Array | MatrixProduct | Attribute)


def _varies(factor: Expression) -> bool:
    """Whether z or w is the factor's base, or shows in a term of it."""
    parts = (part for term in terms_of(as_power(factor)[0]) for part in factors_of(term))
    bases = (as_power(part)[0] for part in parts)
    return any(isinstance(base, Symbol) and base.name in ("z", "w") for base in bases)


def _is_polynomial(factor: Expression) -> bool:
    base, exponent = as_power(factor)
    return isinstance(base, Symbol) or (isinstance(base, Sum) and exponent > 0)
