"""Block Levinson in floating point. It proves nothing: it makes the guesses of `refinement`."""

import numpy as np

from exactop.toeplitz.limbs import BlasArray


def inverse_factor(column: BlasArray) -> BlasArray:
    """A lower triangular W with W C W† near 1, from the first block column of a doubly Toeplitz C.

    Its rows are the orthonormal polynomials over the ascending monomials. NumPy's `LinAlgError` is
    raised if rounding has made C look indefinite.
    """
    order, size = column.shape
    factor = np.zeros((order, order), column.dtype)
    rows = factor[:size, :size] = np.linalg.inv(np.linalg.cholesky(column[:size]))
    for start in range(size, order, size):
        mirrored = rows[::-1, ::-1].conj().copy()
        reflection = rows @ column[size : start + size] @ mirrored[:, :size].conj().T
        raised = factor[start : start + size, : start + size]
        raised[:, size:] = rows
        raised[:, :-size] -= reflection @ mirrored
        normaliser = np.linalg.cholesky(np.eye(size) - reflection @ reflection.conj().T)
        rows = raised[:] = np.tril(np.linalg.inv(normaliser)) @ raised
    return factor
