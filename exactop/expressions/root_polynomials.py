"""The polynomial inside a `CRootOf`."""

from __future__ import annotations

from flint import fmpq, fmpq_poly

from exactop.errors import InputError
from exactop.expressions.evaluator import Evaluator
from exactop.expressions.tree import Expression, Number, Symbol

NO_POLYNOMIAL = "CRootOf needs a polynomial in one symbol, with rational coefficients."


def as_polynomial(expression: Expression) -> fmpq_poly:
    return _AsPolynomial()(expression)


class _AsPolynomial(Evaluator[fmpq_poly]):
    def number(self, value: fmpq) -> fmpq_poly:
        return fmpq_poly([value])

    def symbol(self, symbol: Symbol) -> fmpq_poly:
        return fmpq_poly([0, 1])

    def power(self, base: Expression, exponent: Expression) -> fmpq_poly | None:
        if not isinstance(exponent, Number) or exponent.value.q != 1:
            return None
        inner, times = self(base), int(exponent.value.p)
        if inner.degree() < 1:
            return fmpq_poly([inner[0] ** times])
        return inner**times if times >= 0 else None

    def other(self, node: Expression) -> fmpq_poly:
        raise InputError(NO_POLYNOMIAL)
