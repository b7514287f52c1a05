"""Angles that are symbols. exp(iα) is (1 + it)/(1 - it) in the real symbol t = tan(α/2).

So its conjugate is its inverse, all values stay rational functions, and inequalities in t can be
decided. As t runs over the reals this is every point of the circle but -1.
"""

from __future__ import annotations

from collections.abc import Collection

from flint import fmpq

from exactop.errors import InputError
from exactop.expressions.reading import as_expression, is_sympy
from exactop.expressions.symbols import free_symbols
from exactop.expressions.tree import (
    IMAGINARY_UNIT,
    ONE,
    Call,
    Constant,
    Expression,
    Number,
    Symbol,
    add,
    multiply,
    power,
    with_children,
)
from exactop.notes import note_in_math
from exactop.polynomials.trigonometric import at_zero
from exactop.printing.formula_text import text
from exactop.scalars.reading import scalar

_MINUS_I = multiply(Number(fmpq(-1)), IMAGINARY_UNIT)


class Angles:
    """Rewrites the values of one problem."""

    def __init__(self) -> None:
        self._kept: set[str] = set()
        self._angles: set[str] = set()
        self._others: set[str] = set()

    def rewritten(self, value: object, kept: Collection[str] = ()) -> object:
        """A tree if there is an angle in it, and otherwise the value as it came. `kept` names stay.

        >>> scalar(Angles().rewritten("cos(a)"))
        (1 - t_a**2)/(1 + t_a**2)
        """
        if not (isinstance(value, str | Expression) or is_sympy(value)):
            return value
        tree, self._kept = as_expression(value), {"z", "w", *kept}
        found = self._without_angles(tree)
        for name in sorted(self._angles):
            if name in self._others:
                raise InputError(
                    f"{name} is an angle, so it may stand only inside cos, sin or exp. For its "
                    "other uses, put a new symbol."
                )
            if (tangent := _tangent(name).name) in self._others:
                raise InputError(f"{tangent} is the name for tan({name}/2). Rename that symbol.")
        return value if found == tree else found

    def _without_angles(self, node: Expression) -> Expression:
        match node:
            case Symbol(name) if name not in self._kept:
                self._others.add(name)
            case Call("exp", (argument,)) if self._names(argument):
                return self._wave(multiply(_MINUS_I, argument), node)
            case Call("cos" | "sin" as function, (angle,)) if self._names(angle):
                return Call("re" if function == "cos" else "im", (self._wave(angle, node),))
        return with_children(node, self._without_angles)

    def _names(self, node: Expression) -> list[str]:
        return sorted({symbol.name for symbol in free_symbols(node)} - self._kept)

    def _wave(self, angle: Expression, whole: Expression) -> Expression:
        """exp(i·angle), for whole multiples of symbols plus a real rest."""
        names = self._names(angle)
        rest = at_zero(angle, names)
        varying = scalar(_formal(angle), True) - scalar(_formal(rest), True)
        factors: list[Expression] = [Call("exp", (multiply(IMAGINARY_UNIT, rest),))]
        for name in names:
            count = varying.substitute({other: int(other == name) for other in names}).as_rational()
            if count is not None and count.q == 1:
                varying -= scalar(Symbol(name, real=True)) * count
                factors.append(power(self._on_circle(name), count))
        if not (varying.is_zero() and scalar(_formal(rest), True).imag.may_be_zero()):
            raise InputError(
                f"{text(whole)} holds a symbol, and its angle is not whole multiples of symbols "
                "plus a real constant. Put a new symbol for all of it."
            )
        return multiply(*factors)

    def _on_circle(self, name: str) -> Expression:
        self._angles.add(name)
        t = _tangent(name)
        above, below = (add(ONE, multiply(i, t)) for i in (IMAGINARY_UNIT, _MINUS_I))
        point, angle = multiply(above, power(below, -1)), Symbol(name)
        tangent = Call("tan", (multiply(Number(fmpq(1, 2)), angle),))
        wave = Call("exp", (multiply(IMAGINARY_UNIT, angle),))
        note_in_math(
            *(
                t,
                " is ",
                tangent,
                ", so that ",
                wave,
                " is ",
                point,
                ". This leaves out the angle ",
            ),
            *(Constant("pi"), ", which may be written in place of ", angle, "."),
        )
        return point


def _tangent(name: str) -> Symbol:
    return Symbol(f"t_{name}", real=True)


def _formal(node: Expression) -> Expression:
    """With bare names for pi and the symbols, so that the value is exact."""
    if node == Constant("pi"):
        return Symbol("pi")
    return Symbol(node.name) if isinstance(node, Symbol) else with_children(node, _formal)
