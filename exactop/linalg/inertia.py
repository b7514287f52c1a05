"""Whether a Hermitian matrix of numbers is definite, semidefinite or indefinite, with a witness."""

from __future__ import annotations

from dataclasses import dataclass

from exactop.fields.rational_functions import depends_on
from exactop.linalg.matrix import Matrix
from exactop.scalars.scalar import ONE, Scalar


@dataclass(frozen=True)
class Inertia:
    """The outcome of symmetric elimination, which stops at the first sign of indefiniteness."""

    # The indices of the positive pivots. Those pivots are sure to be here only if it is definite.
    kept: tuple[int, ...]
    pivots: tuple[Scalar, ...]
    # Rows x with x H = 0, and a row x with x H x† < 0.
    null: Matrix
    negative: Matrix | None = None

    @property
    def semidefinite(self) -> bool:
        return self.negative is None

    @property
    def definite(self) -> bool:
        return self.semidefinite and not self.null.shape[0]

    @property
    def rank(self) -> int | None:
        return len(self.kept) if self.semidefinite else None

    @property
    def witness(self) -> Matrix | None:
        """A row x ≠ 0 with x H x† < 0 if there is one, or else with x H x† = 0."""
        return self.null[:1, :] if self.semidefinite and not self.definite else self.negative


def classify(hermitian: Matrix) -> Inertia:
    """Halve the matrix and recur on the Schur complement, so that FLINT does the work.

    With symbols the outcome holds for all their values, or else there is an UndecidedError.
    """
    size = hermitian.shape[0]
    if size <= 1:
        sign = hermitian[0, 0].real.sign() if size else 0
        if sign > 0:
            return Inertia((0,), (hermitian[0, 0].real,), Matrix.zeros(0, 1))
        unit = Matrix.identity(size)
        return Inertia((), (), unit) if sign == 0 else indefinite(unit)
    half = size // 2
    top = classify(hermitian[:half, :half])

    def padded(rows: Matrix) -> Matrix:
        return Matrix.blocks([[rows, Matrix.zeros(rows.shape[0], size - half)]])

    if top.negative is not None:
        return indefinite(padded(top.negative))
    null = padded(top.null)
    if (negative := _beside_a_null_row(null, hermitian)) is not None:
        return indefinite(negative)
    coupling = hermitian[top.kept, half:]
    projection = hermitian[top.kept, top.kept].solve(coupling).H
    bottom = classify(hermitian[half:, half:] - projection @ coupling)

    def lifted(rows: Matrix) -> Matrix:
        above = rows @ projection @ Matrix.identity(half)[top.kept, :]
        return Matrix.blocks([[-above, rows]])

    if bottom.negative is not None:
        return indefinite(lifted(bottom.negative))
    return Inertia(
        top.kept + tuple(half + k for k in bottom.kept),
        top.pivots + bottom.pivots,
        Matrix.blocks([[null], [lifted(bottom.null)]]),
    )


def indefinite(negative: Matrix) -> Inertia:
    return Inertia((), (), Matrix.zeros(0, negative.shape[1]), negative)


def _beside_a_null_row(null: Matrix, hermitian: Matrix) -> Matrix | None:
    """If x H x† = 0 but (x H)[j] = h ≠ 0, then x - t·h·e_j is negative for a small t > 0.

    An h in symbols may be zero at some values, so it shows nothing.
    """
    open_entry = None
    for k, row in enumerate((null @ hermitian).rows() if null.shape[0] else []):
        for j, entry in enumerate(row):
            if entry.is_zero():
                continue
            if entry.symbols:
                open_entry = entry
            else:
                diagonal = hermitian[j, j].real
                step = entry / (diagonal if diagonal.sign() > 0 else ONE)
                return null[k, :] - Matrix.identity(len(row))[j, :] * step
    if open_entry is not None:
        raise depends_on(sorted(open_entry.symbols, key=lambda symbol: symbol.name))
    return None
