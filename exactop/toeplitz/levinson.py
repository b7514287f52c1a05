"""Block Levinson in monic form, which needs no square root. One code serves every field.

Block (a, b) of the Hermitian block Toeplitz matrix C is C_(a-b), and powers of z descend.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

from exactop.linalg.matrix import Matrix


@dataclass(frozen=True)
class Predictors:
    """Rows [I, …] and […, I] with forward·C = [error, 0, …] and backward·C = […, 0, error]."""

    forward: Matrix
    forward_error: Matrix
    backward: Matrix
    backward_error: Matrix

    @staticmethod
    def of_degree_zero(block: Matrix) -> Predictors:
        identity = Matrix.identity(block.shape[0])
        return Predictors(identity, block, identity, block)

    def raised(self, blocks: Sequence[Matrix], *, doubly_toeplitz: bool = False) -> Predictors:
        """The predictors of the next degree, from the blocks C_0, C_1, …."""
        size, width = self.forward.shape
        gap = Matrix.zeros(size, size)
        forward = Matrix.blocks([[self.forward, gap]])
        backward = Matrix.blocks([[gap, self.backward]])
        mismatch = self.forward @ Matrix.blocks([blocks[width // size : 0 : -1]]).H
        gain = self.backward_error.solve(mismatch.H).H
        new_forward = forward - gain @ backward
        new_error = self.forward_error - gain @ mismatch.H
        if doubly_toeplitz:
            return Predictors(new_forward, new_error, _mirrored(new_forward), _mirrored(new_error))
        gain = self.forward_error.solve(mismatch).H
        return Predictors(
            new_forward, new_error, backward - gain @ forward, self.backward_error - gain @ mismatch
        )


def _mirrored(matrix: Matrix) -> Matrix:
    """J conj(X) J, which leaves a Hermitian doubly Toeplitz matrix as it is."""
    return matrix.conj()[::-1, ::-1]
