"""Trigonometric polynomials as users write them, with z = exp(i·theta) and w = exp(i·phi)."""

from __future__ import annotations

from collections.abc import Collection

from flint import fmpq

from exactop.errors import InputError
from exactop.expressions import tree
from exactop.expressions.tree import Call, Expression, Number, Symbol, multiply
from exactop.polynomials.laurent import Polynomial, expanded_product, nonzero_terms
from exactop.polynomials.reading import PolynomialEvaluator
from exactop.printing.formula_text import text
from exactop.scalars.reading import scalar
from exactop.scalars.scalar import ONE, ZERO, I

ANGLES = ("theta", "phi")


class TrigonometricEvaluator(PolynomialEvaluator):
    """Also reads cos, sin and exp of the angles, re, im, and even powers of a modulus.

    >>> from exactop.expressions.parser import parse
    >>> TrigonometricEvaluator()(parse("2*cos(theta - 2*phi)"))
    z/w**2 + w**2/z
    """

    variables = ("z", "w", *ANGLES)

    def symbol(self, symbol: Symbol) -> Polynomial:
        if symbol.name in ANGLES:
            raise InputError(f"The angle {symbol.name} may stand only inside cos, sin or exp.")
        return super().symbol(symbol)

    def real_part(self, value: Polynomial) -> Polynomial:
        return self.sum([value, value.conj()]) * fmpq(1, 2)

    def imaginary_part(self, value: Polynomial) -> Polynomial:
        return self.real_part(value * -I)

    def power(self, base: Expression, exponent: Expression) -> Polynomial | None:
        match base, exponent:
            case Call("Abs", (argument,)), Number(count) if (count / 2).q == 1:
                inside = self(argument)
                return expanded_product([inside, inside.conj()]) ** int(count.p // 2)
        return super().power(base, exponent)

    def other(self, node: Expression) -> Polynomial:
        minus = Number(fmpq(-1))
        match node:
            case Call("exp", (argument,)):
                return self._wave(multiply(minus, tree.IMAGINARY_UNIT, argument), node)
            case Call("cos" | "sin" as function, (angle,)):
                forth, back = self._wave(angle, node), self._wave(multiply(minus, angle), node)
                if function == "cos":
                    return self.sum([forth, back]) * fmpq(1, 2)
                return self.sum([back, -forth]) * (I / 2)
        return super().other(node)

    def _wave(self, angle: Expression, whole: Expression) -> Polynomial:
        """exp(i·angle), for an angle k·theta + l·phi + a constant."""
        try:
            terms = nonzero_terms(_AngleEvaluator(self.real)(angle))
        except InputError:
            raise _refusal(whole) from None
        k, l = (terms.pop(exponents, ZERO).as_rational() for exponents in ((1, 0), (0, 1)))
        is_linear = terms.keys() <= {(0, 0)} and not tree.has_symbols(angle, "z", "w")
        if not is_linear or k is None or l is None or k.q != 1 or l.q != 1:
            raise _refusal(whole)
        phase = ONE
        if terms:
            exponent = multiply(tree.IMAGINARY_UNIT, at_zero(angle, ANGLES))
            phase = scalar(Call("exp", (exponent,)), self.real)
        return self.symbol(Symbol("z")) ** int(k.p) * self.symbol(Symbol("w")) ** int(l.p) * phase


class _AngleEvaluator(PolynomialEvaluator):
    variables = ANGLES


def at_zero(node: Expression, names: Collection[str]) -> Expression:
    """With these symbols 0, and no zero terms, so that a multiple of pi is still seen to be one."""
    if isinstance(node, Symbol) and node.name in names:
        return tree.ZERO
    return tree.rebuilt(node, lambda child: at_zero(child, names))


def _refusal(node: Expression) -> InputError:
    return InputError(
        f"{text(node)} is not a trigonometric polynomial: an angle must be whole multiples of "
        "theta and phi, plus a constant."
    )
