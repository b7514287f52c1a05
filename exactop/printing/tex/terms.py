"""How one term of a sum is laid out around its fraction bar."""

from __future__ import annotations

from typing import NamedTuple

from flint import fmpq

from exactop.expressions.tidying import HALF, factors_of, product_of, split_fraction, terms_of
from exactop.expressions.tree import (
    ONE,
    Array,
    Attribute,
    Call,
    Expression,
    Indexed,
    MatrixProduct,
    Number,
    Power,
    Sum,
    Symbol,
    power,
)

# Below this, √2/2 is as good as 1/√2.
_LONG_RADICAND = 100


class Term(NamedTuple):
    """Polynomials in z and w, and matrices, stand beside the fraction."""

    above: list[Expression]
    below: list[Expression]
    beside: list[Expression]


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
    constant = _with_root_below(_with_moduli([x for x in scalars if x not in varying]))
    above, below = split_fraction(product_of(constant)) if constant else ([], [])
    return Term(above, below, varying + matrices)


def _is_matrix(factor: Expression) -> bool:
    if isinstance(factor, Indexed):
        return factor.name not in ("u", "c", "uhat")
    return isinstance(factor, Array | MatrixProduct | Attribute)


def _varies(factor: Expression) -> bool:
    """Whether z or w is the factor's base, or shows in a term of it."""
    parts = (part for term in terms_of(_as_power(factor)[0]) for part in factors_of(term))
    bases = (_as_power(part)[0] for part in parts)
    return any(isinstance(base, Symbol) and base.name in ("z", "w") for base in bases)


def _is_polynomial(factor: Expression) -> bool:
    base, exponent = _as_power(factor)
    return isinstance(base, Symbol) or (isinstance(base, Sum) and exponent > 0)


def _as_power(factor: Expression) -> tuple[Expression, int]:
    match factor:
        case Power(base, Number(exponent)) if exponent.q == 1:
            return base, int(exponent.p)
    return factor, 1


def _with_moduli(factors: list[Expression]) -> list[Expression]:
    """a² ā is a |a|²."""
    powers = [_as_power(factor) for factor in factors]
    for k, (base, exponent) in enumerate(powers):
        if not isinstance(base, Symbol) or exponent < 1:
            continue
        conjugate = Call("conjugate", (base,))
        for l, (other, other_exponent) in enumerate(powers):
            if other == conjugate and other_exponent > 0:
                paired = min(exponent, other_exponent)
                changed = [[factor] for factor in factors]
                changed[k] = [
                    power(base, exponent - paired),
                    power(Call("Abs", (base,)), 2 * paired),
                ]
                changed[l] = [power(conjugate, other_exponent - paired)]
                return _with_moduli([x for group in changed for x in group if x != ONE])
    return factors


def _with_root_below(factors: list[Expression]) -> list[Expression]:
    """3√d/(2d) is 3/(2√d), which writes a long d once."""
    match factors:
        case [Number(scale), Power(Number(radicand) as base, exponent), *rest] if (
            exponent == HALF and radicand.q == 1 and radicand >= _LONG_RADICAND
        ) and scale.q % radicand.p == 0:
            moved = [Number(scale * radicand), Power(base, Number(fmpq(-1, 2))), *rest]
            return [factor for factor in moved if factor != ONE]
    return factors
