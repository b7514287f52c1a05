"""Q, on FLINT's fmpq and fmpq_mat."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from flint import acb, fmpq, fmpq_mat, fmpz

from exactop.expressions.tree import Expression, Number
from exactop.fields.base import AnyField, Field, Shape3
from exactop.pickling import find


@dataclass(frozen=True)
class Rationals(Field[fmpq]):
    rank = 0

    def __reduce__(self) -> tuple[Any, ...]:
        return find, ("RATIONALS", __name__)

    def from_rational(self, value: fmpq) -> fmpq:
        return value

    def absorb(self, other: AnyField) -> AnyField:
        return self

    def lift(self, element: Any, source: AnyField) -> fmpq:
        return fmpq(element)

    def narrow(self, element: fmpq) -> tuple[AnyField, Any]:
        return self, element

    def conjugate(self, element: fmpq) -> fmpq:
        return element

    def is_zero(self, element: fmpq) -> bool:
        return not element

    def enclose(self, element: fmpq) -> acb:
        return acb(element)

    def expression(self, element: fmpq) -> Expression:
        return Number(element)

    def denominator(self, element: fmpq) -> fmpz:
        return element.q

    def square_root(self, element: fmpq) -> fmpq | None:
        if element.p.is_square() and element.q.is_square():
            return fmpq(element.p.isqrt(), element.q.isqrt())
        return None

    def sample(self, element: fmpq) -> fmpq:
        return element

    def product(self, left: Sequence[fmpq], right: Sequence[fmpq], shape: Shape3) -> list[fmpq]:
        rows, inner, columns = shape
        return (fmpq_mat(rows, inner, list(left)) * fmpq_mat(inner, columns, list(right))).entries()

    def solve(self, matrix: Sequence[fmpq], right: Sequence[fmpq], size: int) -> list[fmpq]:
        columns = fmpq_mat(size, len(right) // size, list(right))
        return fmpq_mat(size, size, list(matrix)).solve(columns).entries()


RATIONALS = Rationals()
