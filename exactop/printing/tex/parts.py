"""What cannot be broken across lines, and is too wide for one, gets a name.

That is a denominator, a radicand, or what stands under a bar. The short forms of `closed_forms`
name parts for what they are; here they are named only for want of room.
"""

from __future__ import annotations

from flint import fmpq

from exactop.expressions.tidying import product_of, split_sign
from exactop.expressions.tree import (
    ONE,
    Call,
    Expression,
    Number,
    Power,
    Product,
    children,
    with_children,
)
from exactop.printing.tex.formulas import Formulas, NamedPart
from exactop.printing.tex.notation import ACCENTS
from exactop.printing.tex.terms import split_term

_MINUS_ONE = Number(fmpq(-1))
_MOST_ZEROS = 20
_ROOT_SIGN = 1.4
_NARROWEST = 5.0


class PartNamer:
    """Serves one output, in which equal parts have one name."""

    def __init__(self, formulas: Formulas) -> None:
        self.formulas = formulas
        self._names: dict[Expression, NamedPart] = {}
        self.undefined: list[tuple[NamedPart, Expression]] = []

    def shortened(self, node: Expression, room: float) -> Expression:
        """The same value, in which nothing unbreakable is wider than `room`."""
        room = max(room, _NARROWEST)
        if self.formulas.width(node) <= room:
            return node
        match node:
            case Number() | Product() | Power():
                return self._term(node, room)
            case Call(function, (value, *rest)) if function in ACCENTS:
                return Call(function, (self._name(value), *rest))
        return self._inside(node, room)

    def _inside(self, node: Expression, room: float) -> Expression:
        changed = with_children(node, lambda child: self.shortened(child, room))
        return node if children(changed) == children(node) else changed

    def _term(self, term: Expression, room: float) -> Expression:
        negative, rest = split_sign(term)
        above, below, beside = before = split_term(rest)
        above = [self._factor(x, room) for x in above]
        beside = [self._factor(x, room) for x in beside]
        if below:
            above = [self._side([x], room)[0] if isinstance(x, Number) else x for x in above]
            below = self._side([self._factor(x, room) if _is_root(x) else x for x in below], room)
        if (above, below, beside) == before:
            return term
        return _quotient([_MINUS_ONE] * negative + above, below, beside)

    def _factor(self, factor: Expression, room: float) -> Expression:
        if self.formulas.width(factor) <= room:
            return factor
        if isinstance(factor, Number):
            return _with_power_of_ten(factor)
        if not isinstance(factor, Power):
            return self.shortened(factor, room)
        if not _is_root(factor):
            return self._inside(factor, room)
        negative, radicand = split_sign(factor.base)
        above, below, beside = split_term(radicand)
        if negative or beside or not below:
            return Power(self._name(factor.base), factor.exponent)
        above, below = (self._side(side, room - _ROOT_SIGN) for side in (above, below))
        return Power(_quotient(above, below, []), factor.exponent)

    def _side(self, factors: list[Expression], room: float) -> list[Expression]:
        """One side of a fraction bar: as it is, or its name."""
        if self.formulas.width(whole := product_of(factors)) <= room:
            return factors
        short = product_of([_with_power_of_ten(x) for x in factors])
        return [short if self.formulas.width(short) <= room else self._name(whole)]

    def _name(self, part: Expression) -> NamedPart:
        if part not in self._names:
            self._names[part] = NamedPart(str(len(self._names) + 1))
            self.undefined.append((self._names[part], part))
        return self._names[part]


def _is_root(factor: Expression) -> bool:
    match factor:
        case Power(_, Number(exponent)):
            return exponent.q != 1
    return False


def _quotient(
    above: list[Expression], below: list[Expression], beside: list[Expression]
) -> Expression:
    return product_of([*above, *(Power(x, _MINUS_ONE) for x in below), *beside])


def _with_power_of_ten(factor: Expression) -> Expression:
    if not (isinstance(factor, Number) and factor.value.q == 1):
        return factor
    digits = str(factor.value)
    if (zeros := len(digits) - len(digits.rstrip("0"))) < _MOST_ZEROS:
        return factor
    mantissa = Number(factor.value / fmpq(10) ** zeros)
    power = Power(Number(fmpq(10)), Number(fmpq(zeros)))
    return power if mantissa == ONE else Product((mantissa, power))
