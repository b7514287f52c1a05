"""Boxes, frames and operators as formulas.

The calculus lets operators act from the right, and a paper from the left. Since ⟨X·pq, Y⟩ is
⟨X, p*q*Y⟩, a word keeps its order in the second place of an inner product. A printed Q is the
adjoint of the letter.
"""

from __future__ import annotations

from dataclasses import dataclass, field, replace
from fractions import Fraction
from functools import reduce
from typing import NamedTuple

from exactop.expressions.tree import (
    ONE,
    Attribute,
    Call,
    Expression,
    Indexed,
    MatrixProduct,
    Symbol,
    add,
    multiply,
    power,
)
from exactop.identities.proving.boxes import ORIGIN, UNIT, Affine, Box, BoxCorner, BoxUnion
from exactop.identities.proving.frames import End, Frame
from exactop.identities.proving.operators import Inverse, Letter, Operator
from exactop.identities.summands import number, product_of_matrices, signed_sum


class Unwritable(Exception):
    """The proof is left to its certificate. `why` is what the reader is told."""

    why = "This proof needs more notation than is set up here"


class TooLongToWrite(Unwritable):
    why = "This proof is too long for a page"


def index(value: Affine, variable: str = "k") -> Expression:
    names = (Symbol("n"), Symbol("m"), Symbol(variable), Symbol("l"), ONE)
    return add(*(multiply(number(Fraction(c)), x) for c, x in zip(value, names, strict=True)))


def monomial(exponents: BoxCorner) -> Expression:
    if not all(x.is_constant for x in exponents):
        raise Unwritable
    return multiply(*(power(Symbol(v), x.constant) for v, x in zip("zw", exponents, strict=True)))


def column(frame: End) -> Expression:
    """A shift of Φ, of Φ~, of their first entry φ, or of the reverse of one of these."""
    if not isinstance(frame, Frame) or frame.kind != "orthonormal":
        raise Unwritable
    low, high = frame.box
    level = high[0] - low[0], high[1] - low[1]
    whole = Frame.orthonormal(level, frame.axis)
    for name, plain in (("Phi", whole), ("phi", replace(whole, length=UNIT))):
        value: Expression = Indexed(name + "t" * (1 - frame.axis), tuple(map(index, level)))
        if frame.conjugated:
            plain, value = plain.reflected().shifted(level), Attribute(Call("rev", (value,)), "T")
        if plain.shifted(low) == frame:
            return multiply(monomial(low), value)
    raise Unwritable


def of_region(name: str, region: BoxUnion, variable: str = "k") -> Expression:
    """`name` is proj or kernel."""

    def of_box(box: Box) -> Expression:
        low, high = (tuple(index(x, variable) for x in corner) for corner in box)
        return Indexed(name, high) if box.low == ORIGIN else Call(name, low + high)

    return reduce(lambda a, b: Call("join", (a, b)), map(of_box, region))


def kernels(operator: Operator, variable: str = "k") -> Expression:
    """The kernel of a sum of projections."""
    terms = []
    for word, c in operator.items():
        if len(word) != 1 or isinstance(letter := word[0], Inverse) or letter.kind != "P":
            raise Unwritable
        terms.append((c, of_region("kernel", letter.region, variable)))
    return signed_sum(terms)


def inner(left: Expression, right: Expression) -> Expression:
    return Call("ip", (left, right))


def applied(*factors: Expression) -> Expression:
    """A product of operators, and perhaps a column, without the factors that are 1."""
    parts = (y for x in factors for y in (x.factors if isinstance(x, MatrixProduct) else (x,)))
    return product_of_matrices(*(x for x in parts if x != ONE))


class InvertedMatrix(NamedTuple):
    """The operator `name` belongs to ⟨left, middle right⟩."""

    name: Symbol
    left: Expression
    middle: Expression
    right: Expression


@dataclass
class OperatorSymbols:
    inverses: dict[Inverse, InvertedMatrix] = field(default_factory=dict)

    def letter(self, letter: Letter) -> Expression:
        if isinstance(letter, Inverse):
            if letter in self.inverses:
                return self.inverses[letter].name
            if letter.H in self.inverses:
                return Attribute(self.inverses[letter.H].name, "H")
        elif letter.kind == "P":
            return of_region("proj", letter.region)
        raise Unwritable

    def operator(self, operator: Operator) -> Expression:
        words = sorted(operator, key=len)
        return signed_sum([(operator[w], applied(*map(self.letter, w))) for w in words])
