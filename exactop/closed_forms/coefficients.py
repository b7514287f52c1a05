"""The coefficient matrices (3.20)-(3.27) in closed form.

Each orthonormal polynomial is a monomial less a projection, normalised, and so is its reverse.
"""

from __future__ import annotations

from exactop.closed_forms.covariances import Covariances, Residual, box
from exactop.closed_forms.criterion import Criterion
from exactop.closed_forms.formula import FormulaMatrix
from exactop.closed_forms.products import AtomProduct
from exactop.errors import InputError
from exactop.moments.table import Index
from exactop.runtime.wording import either

Column = list[Residual]


def _phi(n: int, m: int) -> Column:
    below = box(n - 1, m)
    return [Residual((n, l), below | {(n, j) for j in range(l)}) for l in range(m, -1, -1)]


def _swapped(residuals: Column) -> Column:
    return [Residual((j, i), frozenset((b, a) for a, b in span)) for (i, j), span in residuals]


def _phit(n: int, m: int) -> Column:
    return _swapped(_phi(m, n))


def column(level: Index, tilde: bool) -> Column:
    """Φ or Φ~, before they are normalised."""
    return _phit(*level) if tilde else _phi(*level)


def _times(i: int, j: int, residuals: Column) -> Column:
    return [residual.shifted(i, j) for residual in residuals]


def _reversed(n: int, m: int, residuals: Column) -> Column:
    return [residual.reversed(n, m) for residual in residuals]


def _sides(n: int, m: int) -> dict[str, tuple[Column, Column]]:
    """X and Y of each matrix ⟨X, Y⟩."""
    phi, phit, before, below = _phi(n, m), _phit(n, m), _phi(n - 1, m), _phi(n, m - 1)
    return {
        "E": (_times(1, 0, before), _reversed(n - 1, m, before)),
        "A": (_times(1, 0, before), phi),
        "K": (below, _phit(n - 1, m)),
        "Gamma": (below, phi),
        "K1": (_times(0, 1, below), _reversed(n - 1, m, _phit(n - 1, m))),
        "Gamma1": (_times(0, 1, below), phi),
        "I": (phi, phit),
        "I1": (_reversed(n, m, phi), phit),
    }


def sides(name: str, level: Index) -> tuple[Column, Column]:
    plain = name.removesuffix("t")
    n, m = level if name == plain else level[::-1]
    known = _sides(n, m)
    if plain not in known:
        others = either("Phi and Phit may be shown too", "Phi comes from polynomials()")
        raise InputError(
            f"There is no coefficient matrix {name}. There are {', '.join(known)}, "
            f"and each with a trailing t. {others}."
        )
    if plain in ("E", "A") and not n:
        letter = "n" if name == plain else "m"
        raise InputError("{}[{},{}] does not exist: it needs {} ≥ 1.".format(name, *level, letter))
    first, second = known[plain]
    return (first, second) if name == plain else (_swapped(first), _swapped(second))


def coefficient_matrix(criterion: Criterion, name: str, level: Index) -> FormulaMatrix:
    left, right = sides(name, level)
    if criterion._family is not None:
        matrix = getattr(criterion._family.level(*level), name)
        rows = tuple(tuple(map(criterion._as_it_stands, row)) for row in matrix.rows())
    else:
        rows = tuple(
            tuple(criterion.formula(correlation(criterion.covariances, x, y)) for y in right)
            for x in left
        )
    return FormulaMatrix(criterion.forms, rows, len(right), "{}[{},{}]".format(name, *level))


def correlation(covariances: Covariances, first: Residual, second: Residual) -> AtomProduct:
    """The inner product of the two, once they are normalised."""
    inner = covariances.inner(first, second)
    return inner if inner.is_zero else inner / covariances.norms(first, second)
