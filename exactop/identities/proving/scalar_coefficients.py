"""Equalities with the imaginary unit or the user's symbols as coefficients. This step is trusted.

The calculus has rational coefficients. So each side is sorted by the monomials in these scalars and
their conjugates, and the sides are equal if they agree in the coefficient of each.
"""

from __future__ import annotations

from collections.abc import Callable, Collection
from dataclasses import dataclass, replace
from itertools import product

from flint import fmpq

from exactop.expressions.tree import (
    IMAGINARY_UNIT,
    ONE,
    ZERO,
    Attribute,
    Call,
    Expression,
    MatrixProduct,
    Number,
    Power,
    Product,
    Relation,
    Sum,
    Symbol,
    walk,
    with_children,
)
from exactop.identities.proving.boxes import OutsideCalculus
from exactop.printing.formula_text import text

# A power of I, 0 or 1, and the sorted symbols, each with whether it is conjugated.
_ScalarMonomial = tuple[int, tuple[tuple[str, bool], ...]]
_ScalarTerm = tuple[_ScalarMonomial, Expression]

_PLAIN: _ScalarMonomial = (0, ())
_MINUS_ONE, _MINUS_HALF = Number(fmpq(-1)), Number(fmpq(-1, 2))
_LINEAR_IN_FIRST = ("trace", "entry", "coeff", "at", "sum")
_MOST_TERMS, _HIGHEST_POWER = 64, 6


@dataclass(frozen=True)
class ScalarCoefficients:
    """I, and the `symbols`, which stand for any complex numbers."""

    symbols: Collection[str]

    def occur_in(self, node: Expression) -> bool:
        return any(self._is_scalar(x) or _is_imaginary_part(x) for x in walk(node))

    def set_to_one(self, node: Expression) -> Expression:
        """An expression whose parts have the same shapes, and exist from the same level."""
        if _is_imaginary_part(node := with_children(node, self.set_to_one)):
            assert isinstance(node, Call)
            return replace(node, function="re")
        return ONE if self._is_scalar(node) else node

    def compared(self, claim: Relation) -> list[Relation]:
        """One equality for each monomial. These do not check the shapes of the claim."""
        left, right = self._terms(claim.left), self._terms(claim.right)

        def coefficient(terms: list[_ScalarTerm], monomial: _ScalarMonomial) -> Expression:
            parts = tuple(part for own, part in terms if own == monomial)
            return Sum(parts) if parts else ZERO

        monomials = sorted({monomial for monomial, _ in left + right})
        return [Relation(coefficient(left, x), "==", coefficient(right, x)) for x in monomials]

    def _is_scalar(self, node: Expression) -> bool:
        return node == IMAGINARY_UNIT or (isinstance(node, Symbol) and node.name in self.symbols)

    def _terms(self, node: Expression) -> list[_ScalarTerm]:
        if not self.occur_in(node):
            return [(_PLAIN, node)]
        match node:
            case Symbol(name):
                return [((0, ((name, False),)), ONE)]
            case _ if node == IMAGINARY_UNIT:
                return [((1, ()), ONE)]
            case Sum(parts):
                return [term for part in parts for term in self._terms(part)]
            case Product(parts) | MatrixProduct(parts):
                return _multiplied(list(map(self._terms, parts)), type(node))
            case Power(base, Number(k)) if k.q == 1 and 0 < k <= _HIGHEST_POWER:
                return self._terms(MatrixProduct((base,) * int(k.p)))
            case Attribute(value, name):
                terms = _conjugated(self._terms(value)) if name == "H" else self._terms(value)
                return _multiplied([terms], lambda x: Attribute(x[0], name))
            case Call("re", (x,)):
                return self._terms(Product((Number(fmpq(1, 2)), Sum((x, _conjugate(x))))))
            case Call("im", (x,)):
                gap = Sum((x, Product((_MINUS_ONE, _conjugate(x)))))
                return self._terms(Product((_MINUS_HALF, IMAGINARY_UNIT, gap)))
            case Call("abs2", (x,)):
                return self._terms(Product((x, _conjugate(x))))
            case Call("ip" | "ipz" | "ipw" as name, (x, y)):
                factors = [self._terms(x), _conjugated(self._terms(y))]
                return _multiplied(factors, lambda pair: Call(name, pair))
            case Call(name, (x, *rest)) if name in (*_LINEAR_IN_FIRST, "conjugate", "rev"):
                terms = self._terms(x) if name in _LINEAR_IN_FIRST else _conjugated(self._terms(x))
                return _multiplied([terms], lambda first: Call(name, (*first, *rest)))
        raise OutsideCalculus(f"{text(node)} is no polynomial in I and the symbols")


def _is_imaginary_part(node: Expression) -> bool:
    return isinstance(node, Call) and node.function == "im"


def _conjugate(node: Expression) -> Expression:
    return Call("conjugate", (node,))


def _signed(node: Expression, is_negated: bool) -> Expression:
    return Product((_MINUS_ONE, node)) if is_negated else node


def _conjugated(terms: list[_ScalarTerm]) -> list[_ScalarTerm]:
    """With the conjugate of each monomial. The caller conjugates the coefficients."""
    return [
        ((units, tuple(sorted((x, not bar) for x, bar in symbols))), _signed(part, bool(units)))
        for (units, symbols), part in terms
    ]


def _multiplied(
    factors: list[list[_ScalarTerm]], join: Callable[[tuple[Expression, ...]], Expression]
) -> list[_ScalarTerm]:
    """Multiplied out, for a `join` that is linear in each argument."""
    terms: list[_ScalarTerm] = []
    for chosen in product(*factors):
        if len(terms) == _MOST_TERMS:
            raise OutsideCalculus("it has too many terms in I and the symbols")
        units = sum(monomial[0] for monomial, _ in chosen)
        symbols = tuple(sorted(x for monomial, _ in chosen for x in monomial[1]))
        joined = join(tuple(part for _, part in chosen))
        terms.append(((units % 2, symbols), _signed(joined, units % 4 > 1)))
    return terms
