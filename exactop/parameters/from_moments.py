"""The parameters of a positive definite table of moments."""

from __future__ import annotations

from operator import or_
from typing import TYPE_CHECKING

from exactop.fields.decimals import UnsettledError
from exactop.moments.table import (
    Index,
    Moments,
    indices_up_to,
    levels_up_to,
    order_of,
    stable_polynomial,
)
from exactop.orthogonal.approximate_level import ApproximateFamily
from exactop.orthogonal.level import Family
from exactop.parameters.parameter_table import Parameters
from exactop.polynomials.laurent import Polynomial
from exactop.runtime.progress import track
from exactop.scalars.scalar import ZERO, Scalar
from exactop.toeplitz.cleared_moments import ParameterTables

if TYPE_CHECKING:
    from exactop.toeplitz.refinement import Refinement

# A level is low if its order is at most the top level's over this.
_LOW_SHARE = 4


def parameters_of(family: Family) -> Parameters:
    if not isinstance(family, ApproximateFamily):
        return Parameters(*_exact_tables(family), family.known)
    found = Parameters(*_approximate_tables(family), family.known)
    # These balls were asked for, so nothing fell back.
    found.fallback = None
    return found


def _exact_tables(family: Family) -> ParameterTables:
    return family.solver.parameters(lambda: _by_definition(family))


def _approximate_tables(family: ApproximateFamily) -> ParameterTables:
    level = family.moments.level

    def exactly(top: Index) -> ParameterTables:
        exact = family.exact if top == level else Family(family.moments.restricted(top))
        u, uhat = ({k: family.rounded(x[k]) for k in x} for x in _exact_tables(exact))
        return u, uhat

    def enclose(refinement: Refinement) -> ParameterTables:
        found: dict[str, dict[Index, Scalar]] = {"u": {}, "uhat": {}}
        # A zero at a low level, such as c[1,0] makes, needs the exact answer up to there only.
        n, m = 0, 0
        for letter, (i, j), ball in family.solver.parameter_balls(refinement):
            try:
                found[letter][i, j] = family.scalar(ball)
            except UnsettledError:
                n, m = max(n, abs(i)), max(m, j)
                if _LOW_SHARE * (n + 1) * (m + 1) > order_of(level):
                    raise
        tables = map(or_, found.values(), exactly((n, m)))
        u, uhat = ({k: x[k] for k in indices_up_to(level) if k in x} for x in tables)
        return u, uhat

    return family.settled(level, enclose, lambda: exactly(level))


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
    return _with_known_zeros(values, uhat, family.moments)


def _with_known_zeros(
    values: dict[Index, Scalar], uhat: dict[Index, Scalar], moments: Moments
) -> ParameterTables:
    """Balls cannot show what vanishes for 1/|p|² past the degree of p: Lemmas 7.5 and 7.6."""
    for n, m in levels_up_to(moments.level) if moments.fallback else ():
        if (p := stable_polynomial(moments, (n, m))) is None:
            continue
        if n and m:
            values[-n, m] = ZERO
        if (n, m) != p.degree:
            values[n, m] = ZERO
            uhat |= {(n, m): ZERO} if n and m else {}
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
