"""Products and solutions of matrices given as flat lists of Scalars, by rows.

Entries without roots go to their ground field, and so to FLINT.
"""

from __future__ import annotations

from collections.abc import Sequence
from itertools import chain

from exactop.errors import DivisionByZeroError, UndecidedError
from exactop.fields.base import AnyField, Shape3, schoolbook_product
from exactop.scalars.scalar import ZERO, Scalar
from exactop.scalars.square_roots import common_field

_SINGULAR = "The matrix is singular."


def ground_field(*matrices: Sequence[Scalar]) -> AnyField | None:
    """The ground field that holds all the entries, unless they have roots that it lacks."""
    entries = {id(entry): entry for entry in chain(*matrices)}.values()
    field = common_field(entry.field for entry in entries)
    return field if not field.exact or all(entry.is_ground for entry in entries) else None


def product(left: Sequence[Scalar], right: Sequence[Scalar], shape: Shape3) -> list[Scalar]:
    field = ground_field(left, right)
    if field is None or shape[1] == 1:
        return schoolbook_product(left, right, shape, ZERO)
    raw = field.product(_elements(left, field), _elements(right, field), shape)
    return [Scalar.of(field, element) for element in raw]


def solve(matrix: Sequence[Scalar], right: Sequence[Scalar], size: int) -> list[Scalar]:
    """matrix⁻¹·right. DivisionByZeroError if the matrix is singular."""
    if not right:
        return []
    if field := ground_field(matrix, right):
        try:
            raw = field.solve(_elements(matrix, field), _elements(right, field), size)
        except ZeroDivisionError:
            raise DivisionByZeroError(_SINGULAR) from None
        if raw is not None:
            return [Scalar.of(field, element) for element in raw]
    width = len(right) // size
    rows = [
        [*matrix[k * size : (k + 1) * size], *right[k * width : (k + 1) * width]]
        for k in range(size)
    ]
    _triangulate(rows)
    for k in reversed(range(size)):
        inverse = rows[k][k].inverse()
        solved = rows[k][size:] = [entry * inverse for entry in rows[k][size:]]
        for row in rows[:k]:
            row[size:] = [a - row[k] * b for a, b in zip(row[size:], solved, strict=True)]
    return [entry for row in rows for entry in row[size:]]


def determinant(matrix: Sequence[Scalar], size: int) -> Scalar:
    rows = [list(matrix[k * size : (k + 1) * size]) for k in range(size)]
    try:
        result = Scalar.rational(_triangulate(rows))
    except ZeroDivisionError:
        return ZERO
    for k in range(size):
        result *= rows[k][k]
    return result


def _triangulate(rows: list[list[Scalar]]) -> int:
    """Eliminate in place, and give the sign of the row exchanges."""
    sign = 1
    for k in range(len(rows)):
        chosen = k + _first_nonzero([row[k] for row in rows[k:]])
        if chosen != k:
            rows[k], rows[chosen], sign = rows[chosen], rows[k], -sign
        below = [row for row in rows[k + 1 :] if row[k].terms]
        inverse = rows[k][k].inverse() if below else ZERO
        for row in below:
            ratio = row[k] * inverse
            pairs = zip(row[k + 1 :], rows[k][k + 1 :], strict=True)
            row[k + 1 :] = [a - ratio * b for a, b in pairs]
    return sign


def _first_nonzero(column: Sequence[Scalar]) -> int:
    failure: Exception = DivisionByZeroError(_SINGULAR)
    for k, entry in enumerate(column):
        try:
            if not entry.is_zero():
                return k
        except UndecidedError as undecided:
            failure = undecided
    raise failure


def _elements(entries: Sequence[Scalar], field: AnyField) -> list[object]:
    # A moment matrix repeats few Scalars many times.
    distinct = {id(entry): entry for entry in entries}
    raw = {key: entry.element_of(field) for key, entry in distinct.items()}
    return [raw[id(entry)] for entry in entries]
