"""The parameters of a positive definite table of moments."""

from __future__ import annotations

from exactop.moments.table import Index, levels_up_to
from exactop.orthogonal.level import Family
from exactop.parameters.parameter_table import Parameters
from exactop.polynomials.laurent import Polynomial
from exactop.runtime.progress import track
from exactop.scalars.scalar import Scalar
from exactop.toeplitz.cleared_moments import ParameterTables


def parameters_of(family: Family) -> Parameters:
    tables = family.solver.parameters(lambda: _by_definition(family))
    return Parameters(*tables, family.moments.known)


def _by_definition(family: Family) -> ParameterTables:
    values: dict[Index, Scalar] = {}
    uhat: dict[Index, Scalar] = {}
    for n, m in track(levels_up_to(family.moments.level), "Parameters"):
        if n and m:
            values[-n, m] = _corner_of_k(family, n, m)
            values[n, m] = _corner_of_k1(family, n, m).conjugate()
            uhat[n, m] = _reflection(family, n, m).conjugate()
        else:
            values[n, m] = _reflection(family, n, m) if n or m else family.moments[0, 0]
    return values, uhat


def _reflection(family: Family, n: int, m: int) -> Scalar:
    """Minus the constant term of the first monic polynomial. On an edge it is Ê or Ê~."""
    level = family.level(n, m) if n else family.tilde.level(m, 0)
    return -level.monic.stacked[0, -1]


def _corner_of_k(family: Family, n: int, m: int) -> Scalar:
    """(5.4). Dividing by the leading coefficients leaves the last monic polynomials."""
    below, beside = family.level(n, m - 1), family.level(n - 1, m)
    if (n, m) == (1, 1):
        return _inner(family, below.Phi[0], beside.Phit[0])
    return _inner(family, below.monic[-1], beside.monict[-1])


def _corner_of_k1(family: Family, n: int, m: int) -> Scalar:
    """(5.7)."""
    below, beside = family.level(n, m - 1), family.level(n - 1, m)
    return _inner(family, below.Phi[0].shifted(0, 1), beside.Phit[0].reversed())


def _inner(family: Family, first: Polynomial, second: Polynomial) -> Scalar:
    return family.moments.inner(first, second)[0, 0]
