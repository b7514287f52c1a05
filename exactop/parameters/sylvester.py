"""Positivity of a table of moments."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace
from functools import cache
from itertools import accumulate
from operator import mul

from exactop.errors import NotPositiveError, UndecidedError
from exactop.known import Known
from exactop.linalg import minors
from exactop.linalg.cholesky import may_be_positive
from exactop.linalg.inertia import Inertia, classify, indefinite
from exactop.moments.table import Index, Moments, levels_up_to
from exactop.orthogonal.family import Family
from exactop.parameters.ball_witness import indefinite_past_a_zero, with_exact_coefficients
from exactop.parameters.positivity import NEVER, Positivity, Verdict
from exactop.polynomials.laurent import Polynomial, monomials
from exactop.runtime import limits
from exactop.scalars.provisos import provisos
from exactop.scalars.scalar import ZERO, Scalar
from exactop.scalars.transcendental import as_ball
from exactop.toeplitz import integer_route

_DIGITS_OF_A_FIRST_TRY = 100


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
    if not (family.moments.symbols and _pivots_may_be_positive(family, level)):
        positivity(family, level).require()


def _pivots_may_be_positive(family: Family, level: Index) -> bool:
    try:
        return all(map(may_be_positive, family.pivots(level)))
    except (NotPositiveError, UndecidedError):
        return False


def _of_numbers(family: Family, moments: Moments) -> Positivity:
    # Enclosures of exact pivots prove them positive at far less cost than a large number field.
    algebraic = not moments.fallback and not all(c.as_gaussian() for c in moments.values())
    enclosed = Family(moments.map(as_ball)) if algebraic else None

    @cache
    def inertia(level: Index) -> Inertia:
        return classify(moments.gram(monomials(level)))

    @cache
    def is_definite(level: Index) -> bool:
        if (quick := integer_route.is_definite(moments, level)) is not None:
            return quick
        if enclosed is not None:
            with limits.raised(precision=_DIGITS_OF_A_FIRST_TRY):
                if _pivots_may_be_positive(enclosed, level):
                    return True
        return _pivots_may_be_positive(family, level) or inertia(level).definite

    top = moments.level
    if integer_route.is_definite(moments, top) or not (first := _first_failing(top, is_definite)):
        return Positivity(Verdict.POSITIVE_DEFINITE, moments.known)
    # The lowest level that shows the verdict gives the shortest witness.
    for level in (first, top):
        row = integer_route.negative_row(moments, level)
        found = inertia(level) if row is None else indefinite(row)
        if not found.semidefinite:
            return replace(_refutation(moments, level, found), level=first)
    return replace(_refutation(moments, first, inertia(first)), level=first, rank=inertia(top).rank)


def _first_failing(top: Index, is_definite: Callable[[Index], bool]) -> Index | None:
    """Failure is inherited upward, so it is enough to walk along its border."""
    first = None
    for n in range(top[0] + 1):
        m = top[1] if first is None else min(top[1], sum(first) - n - 1)
        while m >= 0 and not is_definite((n, m)):
            first, m = (n, m), m - 1
    return first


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
        yield from accumulate(family.pivots(level), mul)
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
