"""Two parts of a derivation: the disc of an entry, and the quadratic e₁ᵀH³e₁."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

from exactop.closed_forms.formula import Formula, Named, where
from exactop.closed_forms.writer import FormulaWriter
from exactop.expressions.symbols import fresh_name
from exactop.expressions.tidying import modulus_squared, terms_of
from exactop.expressions.tree import (
    Call,
    Expression,
    Number,
    Symbol,
    add,
    indexed_name,
    multiply,
)
from exactop.moments.given import Place
from exactop.moments.table import Index
from exactop.printing.blocks import Block, Equation
from exactop.printing.values import expression_of
from exactop.results import Result
from exactop.scalars.polish import MINUS, cost

# A centre or a radius no longer than this stands in the inequality itself.
_SHORT = 6.0


@dataclass(frozen=True, repr=False, eq=False)
class DerivedDisc(Result):
    """The open disc in which an entry must lie, given those before it.

    Attributes
    ----------
    letter, key
        Which entry it is: "c", "u" or "uhat", and (i, j).
    value, centre, radius
        Formulas, with |value - centre| < radius.

    Examples
    --------
    >>> import exactop as xo
    >>> found = xo.derive(xo.Functional.from_parameters({(1, 0): "a", (1, 1): "v"}))
    >>> found.discs[1, 0].radius == 1
    True
    """

    letter: str
    key: Index
    value: Formula
    centre: Formula
    radius: Formula

    @property
    def formulas(self) -> tuple[Formula, ...]:
        return self.centre, self.radius

    @property
    def has_symbols(self) -> bool:
        return any(part.number is None for part in (self.value, *self.formulas))

    def written(self, writer: FormulaWriter) -> dict[str, object]:
        return {
            "of": "{}[{},{}]".format(self.letter, *self.key),
            "centre": self.centre.written(writer),
            "radius": self.radius.written(writer),
        }

    def distance(self, writer: FormulaWriter) -> tuple[Expression, list[Named]]:
        """The entry less the centre, and the definition of the centre if it needs a name."""
        value = self.value.expression()
        name = indexed_name(self.letter, *self.key)
        entry: Expression = Symbol(name)
        is_taken = name in self.value.forms.age
        if is_taken or (isinstance(value, Symbol) and not Place.named(value.name)):
            entry = value
        centre, definition = self._short(self.centre, "m mu", writer)
        return add(entry, *(multiply(MINUS, term) for term in terms_of(centre))), definition

    def inequality(self, writer: FormulaWriter) -> tuple[Equation, list[Named]]:
        """The disc, and the definitions of its centre and radius where they need names."""
        distance, centre = self.distance(writer)
        bound, radius = self._short(self.radius, "r R", writer)
        return Equation(Call("Abs", (distance,)), bound, "<"), [*centre, *radius]

    def _short(
        self, part: Formula, letters: str, writer: FormulaWriter
    ) -> tuple[Expression, list[Named]]:
        written = part.written(writer)
        expression = expression_of(written)
        number = part.number
        if cost(expression) <= _SHORT if number is None else _is_integer(expression):
            return expression, []
        name = Symbol(indexed_name(fresh_name(letters, part.forms.age), *self.key))
        return name, [(name, written)]

    def to_sympy(self) -> dict[str, Any]:
        return {"centre": self.centre.to_sympy(), "radius": self.radius.to_sympy()}

    def facts(self) -> dict[str, object]:
        return self.written(FormulaWriter(self.centre.forms))

    def blocks(self) -> list[Block]:
        writer = FormulaWriter.naming(self.centre.forms, [part.terms for part in self.formulas])
        inequality, named = self.inequality(writer)
        return [inequality, *where([*named, *writer.definitions])]


def _is_integer(expression: Expression) -> bool:
    return isinstance(expression, Number) and expression.value.q == 1


@dataclass(frozen=True, repr=False, eq=False)
class Quadratic(Result):
    """e₁ᵀH³e₁ of (5.13), which must be < 1, as leading · |entry - centre|² + minimum.

    Attributes
    ----------
    disc
        The DerivedDisc with the entry and the centre.
    leading, minimum
        Formulas.

    Examples
    --------
    >>> import exactop as xo
    >>> found = xo.derive(xo.Functional.from_parameters({(1, 0): "a", (1, 1): "v"}))
    >>> found.quadratics[1, 1].minimum.at({"a": "1/2"})
    0
    """

    disc: DerivedDisc
    leading: Formula
    minimum: Formula

    @property
    def formulas(self) -> tuple[Formula, ...]:
        return self.leading, self.disc.centre, self.minimum

    def written(self, writer: FormulaWriter) -> dict[str, object]:
        return {"leading": self.leading.written(writer), "minimum": self.minimum.written(writer)}

    def equation(self, writer: FormulaWriter) -> Equation:
        label = "e_1.T @ H3[{},{}] @ e_1".format(*self.disc.key)
        numbers = [x for f in (self.disc.value, *self.formulas) if (x := f.number) is not None]
        if len(numbers) == 4:
            value, factor, centre, least = numbers
            return Equation(label, factor * (value - centre).abs2() + least)
        square = modulus_squared(self.disc.distance(writer)[0])
        writer.introduce(
            "quadratic[{},{}]".format(*self.disc.key), [part.terms for part in self.formulas]
        )
        leading, minimum = writer.sum(self.leading.terms), writer.sum(self.minimum.terms)
        return Equation(label, add(multiply(leading, square), minimum))

    def to_sympy(self) -> Any:
        import sympy

        distance = self.disc.value.to_sympy() - self.disc.centre.to_sympy()
        square = sympy.Pow(sympy.Abs(distance, evaluate=False), 2, evaluate=False)
        return self.leading.to_sympy() * square + self.minimum.to_sympy()

    def _sympy_(self) -> Any:
        return self.to_sympy()

    def facts(self) -> dict[str, object]:
        writer = FormulaWriter(self.leading.forms)
        return {**self.written(writer), "centre": self.disc.centre.written(writer)}

    def blocks(self) -> list[Block]:
        writer = FormulaWriter.naming(self.leading.forms, [part.terms for part in self.formulas])
        equation, (_, centre) = self.equation(writer), self.disc.distance(writer)
        return [equation, *where([*centre, *writer.definitions])]
