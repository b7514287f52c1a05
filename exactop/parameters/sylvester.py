"""Positivity of a table of moments."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from contextlib import suppress
from dataclasses import replace
from itertools import accumulate
from operator import mul

from exactop.errors import NotPositiveError, TooLargeError, UndecidedError
from exactop.fields.bounded_products import check_written
from exactop.linalg import minors
from exactop.linalg.cholesky import ldl, may_be_positive
from exactop.linalg.inertia import Inertia, classify
from exactop.linalg.matrix import Matrix
from exactop.moments.table import Index, Moments, levels_below, levels_up_to, new_indices
from exactop.orthogonal.level import Family
from exactop.parameters.ball_witness import indefinite_past_a_zero, with_exact_coefficients
from exactop.parameters.determinants import MomentPolynomials, real_blocks
from exactop.parameters.positivity import Positivity, Verdict
from exactop.polynomials.laurent import Polynomial, monomials
from exactop.regions.boundaries import as_quotient
from exactop.regions.domain import Domain
from exactop.regions.region import Region, region_on_line, region_where
from exactop.results import Known
from exactop.scalars.provisos import provisos
from exactop.scalars.reading import substitution
from exactop.scalars.scalar import ZERO, Scalar
from exactop.toeplitz.solver import ToeplitzSolver


def positivity(family: Family, level: Index, domain: Domain) -> Positivity:
    moments = family.moments.restricted(level)
    try:
        if moments.symbols:
            found = _over_symbols(family, moments, domain)
        else:
            found = _of_numbers(family, moments)
    except UndecidedError as undecided:
        if moments.fallback and (inertia := indefinite_past_a_zero(moments)):
            found = _refutation(moments, level, inertia)
        else:
            found = Positivity(None, Known.NUMERIC, reason=str(undecided))
    provided = provisos(moments.values()) if moments.symbols else ()
    return replace(found, fallback=moments.fallback, provided=provided or None).within(domain)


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


def _over_symbols(family: Family, moments: Moments, domain: Domain) -> Positivity:
    """Sylvester's criterion, unless the numbers among the moments already say no."""
    numeric: set[Index] = set()
    for lower in levels_up_to(moments.level):
        is_plain = not any(moments[index].symbols for index in new_indices(lower))
        if is_plain and numeric.issuperset(levels_below(lower)):
            numeric.add(lower)
    for n, m in sorted(numeric):
        if not {(n + 1, m), (n, m + 1)} & numeric:
            part = _of_numbers(family, moments.restricted((n, m)))
            if part.verdict is Verdict.INDEFINITE:
                return replace(part, known=moments.known)
    region = positive_region(family, moments.level, domain)
    if region.is_empty:
        with suppress(UndecidedError):
            if (inertia := classify(moments.gram())).witness is not None:
                return replace(_refutation(moments, moments.level, inertia), _where=region)
    return Positivity.on(region, moments.known)


def positive_region(family: Family, level: Index, domain: Domain) -> Region:
    """Where moments in symbols are positive definite."""
    moments = family.moments.restricted(level)
    most = _minors_with_symbols(moments)
    if len(domain.symbols) == 1 and (polynomials := MomentPolynomials.of(moments)):
        with suppress(UndecidedError, TooLargeError):
            return _by_determinant(moments, polynomials, domain, most)
    if domain.has_few_real_symbols and not any(c.imag.terms for c in moments.values()):
        values = _minors_of_halves(moments)
    else:
        values = _leading_minors(family, level)
    conditions = sylvester_conditions(map(_writable, values))
    if not all(condition.symbols for condition in conditions):
        return region_where([ZERO], domain)
    # The positive definite matrices are a convex set.
    convex = all(map(_is_affine, moments.values()))
    return region_where(conditions, domain, convex, min(most, len(conditions)))


def _writable(minor: Scalar) -> Scalar:
    """A condition is there to be read, so one that cannot be written is refused at once."""
    if quotient := as_quotient(minor):
        check_written(quotient.numerator)
    return minor


def _by_determinant(
    moments: Moments, polynomials: MomentPolynomials, domain: Domain, most: int
) -> Region:
    """C can cease to be definite only where it is singular, or has a pole."""
    (name,) = domain.symbols

    def is_definite(point: Scalar) -> bool:
        numbers = moments.map(substitution({name: point}, domain.values))
        return ToeplitzSolver(numbers).first_failing_level(moments.level) is None

    if not all(determinants := polynomials.determinants()):
        return region_on_line(domain, lambda _: False)
    convex = polynomials.degree <= 1 and polynomials.denominator.degree() == 0
    outside = [*determinants, polynomials.denominator]
    return region_on_line(domain, is_definite, outside=outside, convex=convex, most=most)


def _minors_with_symbols(moments: Moments) -> int:
    basis = monomials(moments.level)
    for order, (i, j) in enumerate(basis):
        if any(moments[k - i, l - j].symbols for k, l in basis[: order + 1]):
            return len(basis) - order
    return 0


def _is_affine(value: Scalar) -> bool:
    if not value.symbols:
        return True
    quotient = as_quotient(value)
    return bool(
        quotient and quotient.denominator.is_one() and quotient.numerator.total_degree() < 2
    )


def _minors_of_halves(moments: Moments) -> Iterator[Scalar]:
    for rows in real_blocks(moments.level, moments):
        half = Matrix((len(rows), len(rows)), [entry for row in rows for entry in row])
        if len(rows) <= minors.LARGEST_ORDER:
            yield from map(minors.Minors(half).leading, range(1, len(rows) + 1))
            continue
        try:
            yield from accumulate(ldl(half)[1], mul)
        except NotPositiveError:
            yield ZERO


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
