"""Matrices of Gaussian integers, as one or two of FLINT's."""

from __future__ import annotations

from dataclasses import dataclass

from flint import fmpz, fmpz_mat

from exactop.toeplitz.integer_moments import Parts


@dataclass(slots=True)
class WholeMatrix:
    """`imag` is None for a real matrix."""

    real: fmpz_mat
    imag: fmpz_mat | None = None

    def __add__(self, other: WholeMatrix) -> WholeMatrix:
        b, d = self.imag, other.imag
        return WholeMatrix(self.real + other.real, d if b is None else b if d is None else b + d)

    def __matmul__(self, other: WholeMatrix) -> WholeMatrix:
        a, b, c, d = self.real, self.imag, other.real, other.imag
        if b is None:
            return WholeMatrix(a * c, None if d is None else a * d)
        if d is None:
            return WholeMatrix(a * c, b * c)
        return WholeMatrix(a * c - b * d, a * d + b * c)

    def __mul__(self, factor: fmpz) -> WholeMatrix:
        return WholeMatrix(self.real * factor, None if self.imag is None else self.imag * factor)

    def __truediv__(self, divisor: fmpz) -> WholeMatrix:
        """FLINT raises unless the division is exact."""
        return WholeMatrix(self.real / divisor, None if self.imag is None else self.imag / divisor)

    def conj(self) -> WholeMatrix:
        return self if self.imag is None else WholeMatrix(self.real, -self.imag)

    @property
    def T(self) -> WholeMatrix:
        imag = None if self.imag is None else self.imag.transpose()
        return WholeMatrix(self.real.transpose(), imag)

    def entries(self) -> Parts:
        """Row by row."""
        return tuple(part.entries() for part in (self.real, self.imag) if part is not None)
