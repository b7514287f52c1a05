"""A side of an identity, multiplied out."""

from __future__ import annotations

from fractions import Fraction
from itertools import product
from math import prod
from typing import NamedTuple

from flint import fmpq

from exactop.expressions.tree import (
    Attribute,
    Call,
    Expression,
    Indexed,
    MatrixProduct,
    Number,
    Power,
    Product,
    Sum,
    add,
    multiply,
    walk,
)
from exactop.identities.proving.boxes import OutsideCalculus

_MOST_SUMMANDS, _MOST_FACTORS = 16, 12


class MatrixSummand(NamedTuple):
    """The `scalars`, in z, w, z1 and w1, are not multiplied out. No factor is an identity."""

    coefficient: Fraction
    scalars: tuple[Expression, ...] = ()
    factors: tuple[Expression, ...] = ()

    def around(self, middle: Expression) -> Expression:
        """With something else in place of the factors."""
        return multiply(number(self.coefficient), *self.scalars, middle)


def number(value: Fraction) -> Number:
    return Number(fmpq(value.numerator, value.denominator))


def product_of_matrices(*factors: Expression) -> Expression:
    return MatrixProduct(factors) if len(factors) > 1 else (*factors, number(Fraction(1)))[0]


def signed_sum(terms: list[tuple[Fraction, Expression]]) -> Expression:
    """It starts with a positive term, if there is one."""
    first = next((k for k, (c, _) in enumerate(terms) if c > 0), 0)
    ordered = terms[first : first + 1] + terms[:first] + terms[first + 1 :]
    return add(*(multiply(number(c), term) for c, term in ordered))


def summands(node: Expression) -> list[MatrixSummand]:
    """
    >>> from exactop.expressions.parser import parse_identity
    >>> [x.factors for x in summands(parse_identity("(K[n,m] @ (eye(n) - 2*At[n,m-1])).H"))]
    [(K[n,m].H,), (At[n,m-1].H, K[n,m].H)]
    """
    match node:
        case Number(value):
            return [MatrixSummand(Fraction(int(value.p), int(value.q)))] * (value != 0)
        case Call("eye", _):
            return [MatrixSummand(Fraction(1))]
        case Call("zeros", _):
            return []
        case Product(parts) | MatrixProduct(parts):
            return _multiplied(parts)
        case _ if not any(isinstance(x, Indexed | Call) and _is_matrix(x) for x in walk(node)):
            return [MatrixSummand(Fraction(1), (node,))]
        case Sum(terms):
            return [summand for term in terms for summand in summands(term)]
        case Power(base, Number(k)) if k.q == 1 and 0 <= k <= _MOST_FACTORS:
            return _multiplied((base,) * int(k.p))
        case Attribute(value, how):
            return [_turned(summand, how) for summand in summands(value)]
        case Call("conjugate", (value,)):
            return [_turned(summand, "conjugate") for summand in summands(value)]
    return [MatrixSummand(Fraction(1), (), (node,))]


def _is_matrix(node: Indexed | Call) -> bool:
    return isinstance(node, Indexed) or node.function != "conjugate"


def _multiplied(parts: tuple[Expression, ...]) -> list[MatrixSummand]:
    choices = list(map(summands, parts))
    if prod(map(len, choices)) > _MOST_SUMMANDS:
        raise OutsideCalculus("it has too many terms to multiply out")
    return [
        MatrixSummand(
            prod((x.coefficient for x in chosen), start=Fraction(1)),
            tuple(scalar for x in chosen for scalar in x.scalars),
            tuple(factor for x in chosen for factor in x.factors),
        )
        for chosen in product(*choices)
    ]


def _turned(summand: MatrixSummand, how: str) -> MatrixSummand:
    coefficient, scalars, factors = summand
    if how != "T":
        scalars = tuple(Call("conjugate", (x,)) for x in scalars)
    if how == "conjugate":
        return MatrixSummand(coefficient, scalars, tuple(Call(how, (x,)) for x in factors))
    return MatrixSummand(coefficient, scalars, tuple(Attribute(x, how) for x in reversed(factors)))
