"""The field of the fallback: complex Arb balls that narrow on demand."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import partial
from operator import itemgetter
from typing import Any

from flint import acb, acb_mat, arb_mat, fmpq

from exactop.errors import InputError
from exactop.expressions.tree import Expression
from exactop.fields.base import AnyField, Field, Shape3
from exactop.fields.decimals import decimal_expression, narrowest_ball
from exactop.fields.fallback import DEFAULT_DIGITS, announce
from exactop.fields.gaussian import GAUSSIAN, Pair
from exactop.fields.lazy_balls import LazyBall
from exactop.fields.rationals import RATIONALS
from exactop.fields.working_precision import working_precision


def fall_back(reason: str) -> Balls:
    """The field to go on in. `reason` completes the sentence "This fell back because …"."""
    announce(reason)
    return Balls(reason)


@dataclass(frozen=True)
class Balls(Field[LazyBall]):
    reason: str

    rank = 40
    # What a ball prints when no digits are asked for.
    digits = DEFAULT_DIGITS

    @property
    def fallback(self) -> str:
        return self.reason

    def from_rational(self, value: fmpq) -> LazyBall:
        return LazyBall.of_gaussian(Pair(value, fmpq(0)))

    def absorb(self, other: AnyField) -> AnyField:
        return self

    def lift(self, element: Any, source: AnyField) -> LazyBall:
        if isinstance(element, LazyBall):
            return element
        source, element = source.narrow(element)
        if source.symbols:
            raise InputError(
                f"The symbol {source.symbols[0].name} needs exact numbers beside it, but "
                f"{self.reason}. Give the symbol a value, or put a symbol for that number too."
            )
        if source.without_i == RATIONALS:
            return LazyBall.of_gaussian(GAUSSIAN.lift(element, source))
        return LazyBall(partial(source.enclose, element))

    def narrow(self, element: LazyBall) -> tuple[AnyField, Any]:
        return (self, element) if element.exact is None else GAUSSIAN.narrow(element.exact)

    def conjugate(self, element: LazyBall) -> LazyBall:
        return element.conjugate()

    def real_part(self, element: LazyBall) -> LazyBall:
        return element.real_part()

    def is_zero(self, element: LazyBall) -> bool:
        return element.is_zero

    def enclose(self, element: LazyBall) -> acb:
        ball: acb = element.evaluate()
        return ball

    def expression(self, element: LazyBall) -> Expression:
        def enclose(bits: int) -> acb:
            with working_precision(bits):
                return acb(0) + self.enclose(element)

        return decimal_expression(narrowest_ball(enclose, self.digits), self.digits)

    def square_root(self, element: LazyBall) -> LazyBall:
        return element.square_root()

    def product(
        self, left: Sequence[LazyBall], right: Sequence[LazyBall], shape: Shape3
    ) -> list[LazyBall]:
        """One step for the whole matrix. An entry to which no ball contributes stays exact."""
        rows, inner, columns = shape
        whole = LazyBall(partial(_matrix_product, shape), *left, *right)
        zero = self.from_rational(fmpq(0))
        column_lines = [_RowOrColumn(right[j::columns]) for j in range(columns)]
        entries = []
        for i in range(rows):
            row = _RowOrColumn(left[i * inner : (i + 1) * inner])
            for j, column in enumerate(column_lines):
                met = row.nonzero & column.nonzero
                if met.bit_count() > 1 and met & (row.inexact | column.inexact):
                    entries.append(LazyBall(itemgetter(i * columns + j), whole))
                else:
                    places = (k for k in range(met.bit_length()) if met >> k & 1)
                    entries.append(sum((row.entries[k] * column.entries[k] for k in places), zero))
        return entries

    def solve(
        self, matrix: Sequence[LazyBall], right: Sequence[LazyBall], size: int
    ) -> list[LazyBall] | None:
        """One step. Plain elimination is left to keep exact entries and triangles exact."""
        filled = [divmod(k, size) for k, entry in enumerate(matrix) if not entry.is_zero]
        triangular = all(i <= j for i, j in filled) or all(i >= j for i, j in filled)
        if triangular or all(entry.exact is not None for entry in matrix):
            return None
        whole = LazyBall(partial(_solution, size), *matrix, *right)
        width = len(right) // size
        used = [_RowOrColumn(right[j::width]).nonzero for j in range(width)]
        return [
            LazyBall(itemgetter(k), whole) if used[k % width] else entry
            for k, entry in enumerate(right)
        ]


@dataclass(frozen=True)
class Approximations(Balls):
    """Balls that were asked for. What is computed from them later has fallen back."""

    digits: int
    reason: str = field(default="a value came from `approximate`", kw_only=True)

    rank = 39


class _RowOrColumn:
    """A row or a column, with a bit for each place that is not zero, and for each ball."""

    def __init__(self, entries: Sequence[LazyBall]) -> None:
        self.entries = entries
        self.nonzero = sum(1 << k for k, entry in enumerate(entries) if not entry.is_zero)
        self.inexact = sum(1 << k for k, entry in enumerate(entries) if entry.exact is None)


def _matrix_product(shape: Shape3, *entries: acb) -> list[acb]:
    rows, inner, columns = shape
    left, right = list(entries[: rows * inner]), list(entries[rows * inner :])
    return (acb_mat(rows, inner, left) * acb_mat(inner, columns, right)).entries()


def _solution(size: int, *entries: acb) -> list[acb]:
    """Balls that are not finite, if this precision does not show the matrix to be regular."""
    # The complex solver would blur an imaginary part that is exactly zero.
    real = all(entry.imag.is_zero() for entry in entries)
    kind: Any = arb_mat if real else acb_mat
    numbers = [entry.real if real else entry for entry in entries]
    matrix = kind(size, size, numbers[: size * size])
    right = kind(size, len(entries) // size - size, numbers[size * size :])
    return [acb(entry) for entry in matrix.solve(right, nonstop=True).entries()]
