"""A derived value as users hold it: to print, to evaluate, or to hand to SymPy."""

from __future__ import annotations

import operator
from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property
from numbers import Integral, Number
from typing import Any, Protocol

from exactop.closed_forms.forms import Forms, Summands
from exactop.closed_forms.products import AtomProduct
from exactop.closed_forms.substitution import Expansion, at_a_sample, at_point, substituted
from exactop.closed_forms.writer import Definition, FormulaWriter
from exactop.errors import ExactopError, InputError, NoSuchEntryError, WrongTypeError
from exactop.expressions.reading import is_sympy
from exactop.expressions.sympy_objects import to_sympy
from exactop.expressions.tree import Array, Expression, Symbol
from exactop.linalg.matrix import Matrix
from exactop.moments.reading import differ
from exactop.moments.table import known_from
from exactop.printing.blocks import Block, Equation, Paragraph
from exactop.printing.rounded import as_rounded
from exactop.results import Known, Result
from exactop.scalars.reading import scalar
from exactop.scalars.scalar import ZERO, Scalar
from exactop.scalars.square_roots import RootSum

_SIZE_FOR_SYMPY = 30


def _operator(
    operation: Callable[[Any, Any], Any], reflected: bool = False
) -> Callable[[Formula, object], Any]:
    """A method that stays with short formulas where both operands allow it."""

    def method(self: Formula, other: object) -> Any:
        # SymPy takes a formula as its own operand.
        if is_sympy(other) or not isinstance(other, Formula | Scalar | Number):
            return NotImplemented
        value = other if isinstance(other, Formula) else scalar(other)
        step = -1 if reflected else 1
        if (short := self._beside(value)) is None:
            return operation(*(self._expanded, _as_scalar(value))[::step])
        first, second = (self._product, short)[::step]
        if operation in (operator.add, operator.sub):
            terms = [first, second if operation is operator.add else -second]
            return self._of(self.forms.algebra.sum(terms))
        return self._of(operation(first, second))

    return method


def _as_scalar(value: Formula | Scalar) -> Scalar:
    return value._expanded if isinstance(value, Formula) else value


@dataclass(frozen=True, repr=False, eq=False)
class Formula(Result):
    """A derived formula. It prints with names for its large parts, and `label` on the left.

    Arithmetic with numbers, and with formulas of the same derivation, gives a Formula. With other
    formulas and Scalars it gives a Scalar, which is multiplied out and can be large. With SymPy's
    expressions it gives one of those. `==` is exact, and means "for all values of the symbols".

    Attributes
    ----------
    forms, terms
        The inner representation, which may change: how factors are written, and the summands.

    Examples
    --------
    >>> import exactop as xo
    >>> found = xo.derive(xo.Functional.from_parameters({(1, 0): "a", (1, 1): "v"}))
    >>> first = found.conditions[0]
    >>> first.at({"a": "3/5", "v": 0}), 1 - first == xo.scalar("Abs(a)^2 + Abs(v)^2")
    (16/25, True)
    """

    forms: Forms
    terms: Summands
    label: object = None

    @property
    def number(self) -> Scalar | None:
        """The value, if no symbol is in it."""
        if any(term.powers for term in self.terms):
            return None
        return sum((term.constant for term in self.terms), ZERO)

    @property
    def known(self) -> Known:
        """`proved` with symbols, and otherwise `exact`, or `certified` on balls."""
        return Known.PROVED if self.number is None else known_from([self.number])

    def written(self, writer: FormulaWriter) -> Expression | Scalar:
        """A number stays a Scalar, so that it can be rounded."""
        number = self.number
        return writer.sum(self.terms) if number is None else number

    def expression(self) -> Expression:
        """Written out in the symbols alone."""
        return FormulaWriter(self.forms).sum(self.terms)

    def rounded(self, digits: int) -> Expression:
        """The expression, or the decimal with so many digits if it is a number."""
        number = self.number
        return as_rounded(self.expression() if number is None else number.rounded(digits))

    @cached_property
    def _short(self) -> tuple[Expression, list[Definition]]:
        writer = FormulaWriter.naming(self.forms, [self.terms])
        return writer.sum(self.terms), writer.definitions

    def at(self, values: Mapping[Any, object]) -> Scalar:
        """The exact value at a point, where the earlier conditions must hold.

        Parameters
        ----------
        values
            A number for each symbol, by the symbol or its name.

        Returns
        -------
        Scalar

        Raises
        ------
        InputError
            If a symbol has no number, or the formula divides by zero there.
        """
        found: Scalar = at_point(values).sum(self.terms)
        return found.narrowed()

    def substitute(self, values: Mapping[Any, object]) -> Scalar:
        """As `at`, but values may be expressions, and symbols may be left. It multiplies out."""
        found: Scalar = substituted(values).sum(self.terms)
        return found.narrowed()

    def conjugate(self) -> Formula:
        """The complex conjugate, where the roots in it are real. `conj` is the same."""
        return Formula(self.forms, tuple(term.conjugate() for term in self.terms))

    conj = conjugate

    @cached_property
    def _expanded(self) -> Scalar:
        found: Scalar = Expansion().sum(self.terms)
        return found

    @property
    def _product(self) -> AtomProduct:
        return self.forms.algebra.sum(self.terms)

    def _of(self, value: AtomProduct) -> Formula:
        return Formula(self.forms, () if value.is_zero else (value,))

    def _beside(self, value: Formula | Scalar) -> AtomProduct | None:
        """The value in this formula's algebra, if it is an exact number or is there already."""
        if isinstance(value, Formula):
            return value._product if value.forms is self.forms else None
        return AtomProduct(value) if value.field.exact and not value.symbols else None

    __add__ = __radd__ = _operator(operator.add)
    __mul__ = __rmul__ = _operator(operator.mul)
    __sub__, __rsub__ = _operator(operator.sub), _operator(operator.sub, reflected=True)
    __truediv__ = _operator(operator.truediv)
    __rtruediv__ = _operator(operator.truediv, reflected=True)

    def __neg__(self) -> Formula:
        return self._of(-self._product)

    def __pos__(self) -> Formula:
        return self

    def __abs__(self) -> Formula:
        return self._of(self.forms.algebra.sqrt(self._product.abs2()))

    def __pow__(self, exponent: Any) -> Any:
        if is_sympy(exponent):
            return NotImplemented
        if isinstance(exponent, Integral):
            return self._of(self._product ** int(exponent))
        return self._expanded**exponent

    def __eq__(self, other: object) -> bool:
        if isinstance(other, FormulaScalar):
            other = other._formula
        if not (isinstance(other, Formula | Scalar | Number) or is_sympy(other)):
            return NotImplemented
        try:
            value = other if isinstance(other, Formula) else scalar(other)
        except InputError:
            return NotImplemented
        # Both shortcuts spare an expansion, which can be very large.
        with suppress(ExactopError):
            short = self._beside(value)
            if short is not None and self.forms.algebra.sum([self._product, -short]).is_zero:
                return True
            there = at_a_sample()
            theirs = there.sum(value.terms) if isinstance(value, Formula) else there.scalar(value)
            if differ(there.sum(self.terms), theirs):
                return False
        return self._expanded == _as_scalar(value)

    # Equal formulas have no common form to hash, so as keys they are told by identity.
    __hash__ = object.__hash__

    def __bool__(self) -> bool:
        return self != 0

    def to_sympy(self) -> Any:
        """The SymPy expression, in the symbols alone."""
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
        super().__init__(self._formula._expanded.field, self._formula._expanded.terms)
        return getattr(self, name)

    def substitute(self, values: Mapping[Any, object]) -> Scalar:
        try:
            return self._formula.substitute(values)
        except InputError:
            # A part may have a pole, or a root that is not real, which cancels from the whole.
            return super().substitute(values)

    def __eq__(self, other: object) -> bool:
        return self._formula == other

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
    """A derived coefficient matrix. `M[i, j]` is a Formula, counted from 0.

    Attributes
    ----------
    rows, columns, label
        The rows of formulas, the number of columns, and the name that it prints under.
    forms
        How the factors are written. It is inner, and may change.

    Examples
    --------
    >>> import exactop as xo
    >>> found = xo.derive(xo.Functional.from_parameters({(1, 0): "a", (1, 1): "v"}))
    >>> E = found.coefficient("E", 1, 0)
    >>> E.shape, E[0, 0].at({"a": "1/2"})
    ((1, 1), 1/2)
    """

    forms: Forms
    rows: tuple[tuple[Formula, ...], ...]
    columns: int
    label: str

    @property
    def shape(self) -> tuple[int, int]:
        """The numbers of rows and of columns."""
        return len(self.rows), self.columns

    @property
    def known(self) -> Known:
        """The weakest way in which an entry is known."""
        return Known.weakest(Known.PROVED, *(entry.known for entry in self.formulas))

    def __getitem__(self, place: tuple[int, int]) -> Formula:
        try:
            i, j = map(operator.index, place)
        except (TypeError, ValueError):
            raise WrongTypeError(f"An entry is named by two integers, not {place!r}.") from None
        try:
            return self.rows[i][j]
        except IndexError:
            raise NoSuchEntryError(f"The shape {self.shape} has no entry [{i},{j}].") from None

    def at(self, values: Mapping[Any, object]) -> Matrix:
        """The exact Matrix, with a number for each symbol, as for `Formula.at`."""
        return Matrix(self.shape, [entry.at(values) for entry in self.formulas])

    def substitute(self, values: Mapping[Any, object]) -> Matrix:
        """The Matrix with values for some of the symbols, as for `Formula.substitute`."""
        return Matrix(self.shape, [entry.substitute(values) for entry in self.formulas])

    def conjugate(self) -> FormulaMatrix:
        """With each entry conjugated, and none moved. `conj` is the same."""
        rows = tuple(tuple(entry.conjugate() for entry in row) for row in self.rows)
        return FormulaMatrix(self.forms, rows, self.columns, f"conjugate({self.label})")

    conj = conjugate

    def __eq__(self, other: object) -> bool:
        if isinstance(other, FormulaMatrix | Matrix):
            theirs = other.entries() if isinstance(other, Matrix) else other.formulas
            return self.shape == other.shape and self.formulas == list(theirs)
        return self[0, 0] == other if self.shape == (1, 1) else NotImplemented

    __hash__ = object.__hash__

    def _written(self, writer: FormulaWriter) -> object:
        rows = [[entry.written(writer) for entry in row] for row in self.rows]
        return rows if all(self.shape) else Array(((),) * len(rows), self.columns)

    def to_sympy(self) -> Any:
        """SymPy's matrix, in the symbols alone."""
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
        """The entries, row by row."""
        return [entry for row in self.rows for entry in row]

    def told(self, writer: FormulaWriter) -> list[Block]:
        """Its blocks, in the names of the writer."""
        return [Equation(self.label, self._written(writer))]

    def blocks(self) -> list[Block]:
        return told_together(self.forms, [self])


class Part(Protocol):
    """A result that can share the names of its large parts with others."""

    @property
    def label(self) -> str: ...

    @property
    def formulas(self) -> list[Formula]: ...

    def told(self, writer: FormulaWriter) -> list[Block]: ...


def told_together(forms: Forms, parts: Sequence[Part]) -> list[Block]:
    """One after another, with each name meaning the same in all of them."""
    writer = FormulaWriter.naming(
        forms, [formula.terms for part in parts for formula in part.formulas]
    )
    told: list[Block] = []
    for part in parts:
        writer.introduce(part.label, [formula.terms for formula in part.formulas])
        told += part.told(writer)
    return told + where(writer.new_definitions())


# A name and its value, which may be a number that --digits rounds.
Named = tuple[Symbol, Expression | Scalar]


def where(definitions: Sequence[Named]) -> list[Block]:
    equations = [Equation(name, form) for name, form in definitions]
    return [Paragraph("where"), *equations] if equations else []
