"""Minors by expansion, with the subminors shared. No division, so it suits many symbols."""

from __future__ import annotations

from collections.abc import Sequence

from exactop.linalg.dense import ground_field
from exactop.linalg.matrix import Matrix
from exactop.scalars.scalar import ONE, ZERO, Scalar

# The number of subminors doubles with each row.
LARGEST_ORDER = 9


class Minors:
    """The minors of one matrix on its first rows."""

    def __init__(self, matrix: Matrix) -> None:
        entries = matrix.entries()
        if field := ground_field(entries):
            entries = [Scalar.of(field, entry.element_of(field)) for entry in entries]
        self._rows = Matrix(matrix.shape, entries).rows()
        self._known: dict[tuple[int, ...], Scalar] = {(): ONE}

    def of_columns(self, columns: Sequence[int]) -> Scalar:
        """The determinant of these columns in as many leading rows."""
        key = tuple(columns)
        if key not in self._known:
            row, total = self._rows[len(key) - 1], ZERO
            for k, column in enumerate(key):
                if row[column].terms:
                    entry = row[column] if (len(key) - k) % 2 else -row[column]
                    total += entry * self.of_columns(key[:k] + key[k + 1 :])
            self._known[key] = total
        return self._known[key]

    def leading(self, order: int) -> Scalar:
        return self.of_columns(range(order))
