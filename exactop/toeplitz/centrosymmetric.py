"""Products with a real matrix that is the same read backwards, at half the cost.

Such a matrix keeps the even vectors (u, Ju) apart from the odd ones (u, -Ju).
"""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from exactop.toeplitz.congruence import Doubles


@dataclass(frozen=True)
class Centrosymmetric:
    """Half of what the matrix does to even vectors, and half of what it does to odd ones.

    For whole numbers, a product is exact if the largest entry of the rows, times the largest sum
    of moduli in a column, is under 2^52.
    """

    halves: Doubles
    order: int

    @staticmethod
    def of(matrix: Doubles) -> Centrosymmetric:
        order = len(matrix)
        halves = folded(matrix[: (order + 1) // 2]) / 2
        if order % 2:
            # Folding counts the middle entry of a vector twice.
            halves[0, -1] /= 2
        return Centrosymmetric(halves, order)

    def inverse(self) -> Centrosymmetric:
        halves = self.halves.copy()
        if self.order % 2:
            # An odd vector has no middle entry, so any value serves.
            halves[1, -1, -1] = halves[0, -1, -1]
        return Centrosymmetric(np.linalg.inv(halves) / 4, self.order)

    def after(self, parts: Doubles) -> Doubles:
        """rows @ matrix, given `folded(rows)`."""
        even, odd = parts @ self.halves
        product = np.empty((len(even), self.order))
        np.subtract(even, odd, out=product[:, : -even.shape[1] - 1 : -1])
        np.add(even, odd, out=product[:, : even.shape[1]])
        return product


def folded(rows: Doubles) -> Doubles:
    """The first halves of the rows plus their reverses, and less their reverses."""
    half = (rows.shape[1] + 1) // 2
    front, back = rows[:, :half], rows[:, : -half - 1 : -1]
    parts = np.empty((2, len(rows), half))
    np.add(front, back, out=parts[0])
    np.subtract(front, back, out=parts[1])
    return parts
