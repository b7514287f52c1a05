"""The quick way for rational and Gaussian rational moments. None means: take the general way."""

from __future__ import annotations

from exactop.bivariate.rows import OrthogonalRows
from exactop.fields.scalar import ONE
from exactop.linalg.cholesky import ldl
from exactop.linalg.matrix import Matrix
from exactop.moments import Moments
from exactop.moments.table import Index


def applies(moments: Moments) -> bool:
    return all(value.as_gaussian() for value in moments.values())


def proves_definite(moments: Moments, level: Index) -> bool:
    """True is a proof. False decides nothing."""
    return False


def orthogonal_rows(moments: Moments, level: Index) -> OrthogonalRows | None:
    """The rows of a positive definite level."""
    if not applies(moments):
        return None
    gram, size = moments.restricted(level).gram(), level[1] + 1
    top = gram.solve(Matrix.identity(gram.shape[0])[:, :size]).H
    unit, inverse_pivots = ldl(top[:, :size])
    pivots = tuple(pivot.inverse() for pivot in inverse_pivots)
    return OrthogonalRows(Matrix.diagonal(pivots) @ unit.solve(top), (ONE,) * size, pivots)
