"""A derived value as users hold it: to print, to evaluate, or to hand to SymPy."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any, Protocol

from exactop.closed_forms.forms import Forms, Summands
from exactop.closed_forms.substitution import Expansion, at_point, substituted
from exactop.closed_forms.writer import Definition, FormulaWriter
from exactop.errors import InputError
from exactop.expressions.sympy_objects import to_sympy
from exactop.expressions.tree import Array, Expression
from exactop.printing.blocks import Block, Equation, Paragraph
from exactop.printing.rounded import as_rounded
from exactop.results import Result
from exactop.scalars.scalar import ZERO, Scalar
from exactop.scalars.square_roots import RootSum

_SIZE_FOR_SYMPY = 30


@dataclass(frozen=True, repr=False, eq=False)
class Formula(Result):
    """A sum of products. It prints with names for its large parts, and `label` on the left."""

    forms: Forms
    terms: Summands
    label: object = None

    @property
    def number(self) -> Scalar | None:
        """The value, if no symbol is in it."""
        if any(term.powers for term in self.terms):
            return None
        return sum((term.constant for term in self.terms), ZERO)

    def written(self, writer: FormulaWriter) -> Expression | Scalar:
        """A number stays a Scalar, so that it can be rounded."""
        number = self.number
        return writer.sum(self.terms) if number is None else number

    def expression(self) -> Expression:
        """Written out in the symbols alone."""
        return FormulaWriter(self.forms).sum(self.terms)

    def rounded(self, digits: int) -> Expression:
        number = self.number
        return as_rounded(self.expression() if number is None else number.rounded(digits))

    @cached_property
    def _short(self) -> tuple[Expression, list[Definition]]:
        writer = FormulaWriter.naming(self.forms, [self.terms])
        return writer.sum(self.terms), writer.definitions

    def at(self, values: Mapping[Any, object]) -> Scalar:
        """The exact value, with a number for each symbol. Earlier conditions must hold there."""
        found: Scalar = at_point(values).sum(self.terms)
        return found.narrowed()

    def substitute(self, values: Mapping[Any, object]) -> Scalar:
        """The value with numbers or expressions for some symbols, by name, multiplied out."""
        found: Scalar = substituted(values).sum(self.terms)
        return found.narrowed()

    def to_sympy(self) -> Any:
        import sympy

        expression, definitions = self._short
        named: dict[Any, Any] = {}

        def inlined(tree: Expression) -> Any:
            short = to_sympy(tree)
            # SymPy would expand what stands between bars, which can take hours.
            with sympy.evaluate(sum(term.size for term in self.terms) <= _SIZE_FOR_SYMPY):
                return short.xreplace(named)

        for name, definition in definitions:
            named[to_sympy(name)] = inlined(definition)
        return inlined(expression)

    def _sympy_(self) -> Any:
        return self.to_sympy()

    def facts(self) -> dict[str, object]:
        return {"value": self.written(FormulaWriter(self.forms))}

    def blocks(self) -> list[Block]:
        writer = FormulaWriter.naming(self.forms, [self.terms])
        return [Equation(self.label, self.written(writer)), *where(writer.definitions)]


class FormulaScalar(Scalar):
    """A Scalar that is written as a formula, and is multiplied out only for arithmetic."""

    __slots__ = ("_formula",)

    def __init__(self, formula: Formula) -> None:
        self._formula = formula

    def __getattr__(self, name: str) -> Any:
        if name not in RootSum.__slots__:
            raise AttributeError(name)
        expanded = Expansion().sum(self._formula.terms)
        super().__init__(expanded.field, expanded.terms)
        return getattr(self, name)

    def substitute(self, values: Mapping[Any, object]) -> Scalar:
        try:
            return self._formula.substitute(values)
        except InputError:
            # A part may have a pole, or a root that is not real, which cancels from the whole.
            return super().substitute(values)

    at = substitute

    def expression(self) -> Expression:
        return self._formula.expression()

    def rounded(self, digits: int) -> Expression:
        return self._formula.rounded(digits)

    def to_sympy(self) -> Any:
        return self._formula.to_sympy()

    def __reduce__(self) -> tuple[Any, ...]:
        return FormulaScalar, (self._formula,)


@dataclass(frozen=True, repr=False, eq=False)
class FormulaMatrix(Result):
    """A coefficient matrix. `M[i, j]` is a Formula, counted from 0."""

    forms: Forms
    rows: tuple[tuple[Formula, ...], ...]
    columns: int
    label: str

    @property
    def shape(self) -> tuple[int, int]:
        return len(self.rows), self.columns

    def __getitem__(self, place: tuple[int, int]) -> Formula:
        return self.rows[place[0]][place[1]]

    def _written(self, writer: FormulaWriter) -> object:
        rows = [[entry.written(writer) for entry in row] for row in self.rows]
        return rows if all(self.shape) else Array(((),) * len(rows), self.columns)

    def to_sympy(self) -> Any:
        import sympy

        entries = [entry.to_sympy() for entry in self.formulas]
        return sympy.ImmutableMatrix(*self.shape, entries)

    def _sympy_(self) -> Any:
        return self.to_sympy()

    def __array__(self, dtype: Any = None, copy: object = None) -> Any:
        """For `sympy.Matrix`, which does not ask for `_sympy_`."""
        import numpy

        return numpy.array(list(self.to_sympy()), dtype or object).reshape(self.shape)

    def facts(self) -> dict[str, object]:
        return {self.label: self._written(FormulaWriter(self.forms))}

    @property
    def formulas(self) -> list[Formula]:
        return [entry for row in self.rows for entry in row]

    def told(self, writer: FormulaWriter) -> list[Block]:
        return [Equation(self.label, self._written(writer)), *where(writer.new_definitions())]

    def blocks(self) -> list[Block]:
        return told_together(self.forms, [self])


class Part(Protocol):
    """A result that can share the names of its large parts with others."""

    @property
    def formulas(self) -> list[Formula]: ...

    def told(self, writer: FormulaWriter) -> list[Block]: ...


def told_together(forms: Forms, parts: Sequence[Part]) -> list[Block]:
    """One after another, with each name meaning the same in all of them."""
    writer = FormulaWriter.naming(
        forms, [formula.terms for part in parts for formula in part.formulas]
    )
    return [block for part in parts for block in part.told(writer)]


def where(definitions: Sequence[Definition]) -> list[Block]:
    equations = [Equation(name, form) for name, form in definitions]
    return [Paragraph("where"), *equations] if equations else []
