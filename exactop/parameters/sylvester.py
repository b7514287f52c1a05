"""Positivity of a table of moments."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import replace
from itertools import accumulate
from operator import mul

from exactop.errors import NotPositiveError, UndecidedError
from exactop.linalg import minors
from exactop.linalg.cholesky import may_be_positive
from exactop.linalg.inertia import Inertia, classify
from exactop.moments.table import Index, Moments, levels_up_to
from exactop.orthogonal.level import Family
from exactop.parameters.ball_witness import indefinite_past_a_zero, with_exact_coefficients
from exactop.parameters.positivity import NEVER, Positivity, Verdict
from exactop.polynomials.laurent import Polynomial, monomials
from exactop.results import Known
from exactop.scalars.provisos import provisos
from exactop.scalars.scalar import ZERO, Scalar


def positivity(family: Family, level: Index) -> Positivity:
    moments = family.moments.restricted(level)
    try:
        found = _over_symbols(family, moments) if moments.symbols else _of_numbers(family, moments)
    except UndecidedError as undecided:
        if moments.fallback and (inertia := indefinite_past_a_zero(moments)):
            found = _refutation(moments, level, inertia)
        else:
            found = Positivity(None, Known.NUMERIC, reason=str(undecided))
    provided = provisos(moments.values()) if moments.symbols else ()
    return replace(found, fallback=moments.fallback, provided=provided or None)


def require_positive(family: Family, level: Index) -> None:
    """Over symbols this skips the list of conditions, which can be far longer than the result."""
    if not (family.moments.symbols and family.solver.may_be_definite(level)):
        positivity(family, level).require()


def _of_numbers(family: Family, moments: Moments) -> Positivity:
    top, inertia = moments.level, family.solver.inertia
    if not (first := family.solver.first_failing_level(top)):
        return Positivity(Verdict.POSITIVE_DEFINITE, moments.known)
    # The lowest level that shows the verdict gives the shortest witness.
    for level in (first, top):
        if not inertia(level).semidefinite:
            return replace(_refutation(moments, level, inertia(level)), level=first)
    return replace(_refutation(moments, first, inertia(first)), level=first, rank=inertia(top).rank)


def _refutation(moments: Moments, level: Index, inertia: Inertia) -> Positivity:
    assert inertia.witness is not None
    # By the symmetry of C the reverse is a witness too, and its leading term is the plainer one.
    witness = Polynomial.column(monomials(level), inertia.witness)[0].reversed(level)
    if not inertia.semidefinite:
        witness = with_exact_coefficients(witness, moments)
    return Positivity(
        Verdict.POSITIVE_SEMIDEFINITE if inertia.semidefinite else Verdict.INDEFINITE,
        moments.known,
        rank=inertia.rank,
        witness=witness,
        value=ZERO if inertia.semidefinite else moments.inner(witness, witness)[0, 0].real,
    )


def _over_symbols(family: Family, moments: Moments) -> Positivity:
    """Sylvester's criterion, unless the numbers among the moments already say no."""
    numeric = {lower for lower in levels_up_to(moments.level) if _has_numbers_only(moments, lower)}
    for n, m in sorted(numeric):
        if not {(n + 1, m), (n, m + 1)} & numeric:
            part = _of_numbers(family, moments.restricted((n, m)))
            if part.verdict is Verdict.INDEFINITE:
                return replace(part, known=moments.known)
    conditions = sylvester_conditions(_leading_minors(family, moments.level))
    if all(condition.symbols for condition in conditions):
        verdict = Verdict.CONDITIONAL if conditions else Verdict.POSITIVE_DEFINITE
        return Positivity(verdict, moments.known, conditions=conditions or None)
    try:
        return _refutation(moments, moments.level, classify(moments.gram()))
    except UndecidedError:
        return Positivity(
            Verdict.NEVER_POSITIVE, moments.known, conditions=conditions, reason=NEVER
        )


def _has_numbers_only(moments: Moments, level: Index) -> bool:
    return not moments.restricted(level).symbols


def _leading_minors(family: Family, level: Index) -> Iterator[Scalar]:
    order = len(monomials(level))
    if order <= minors.LARGEST_ORDER:
        expansion = minors.Minors(family.moments.gram(monomials(level)))
        yield from map(expansion.leading, range(1, order + 1))
        return
    try:
        yield from accumulate(family.solver.pivots(level), mul)
    except NotPositiveError:
        yield ZERO


def sylvester_conditions(values: Iterable[Scalar]) -> tuple[Scalar, ...]:
    """The values that are not plainly positive, each once, up to the first that cannot be."""
    conditions: list[Scalar] = []
    for value in values:
        value = value.narrowed()
        if not may_be_positive(value):
            return (*conditions, ZERO if value.symbols else value)
        if value.symbols and not any(_same(value, earlier) for earlier in conditions):
            conditions.append(value)
    return tuple(conditions)


def _same(first: Scalar, second: Scalar) -> bool:
    return first.field == second.field and first.terms == second.terms
