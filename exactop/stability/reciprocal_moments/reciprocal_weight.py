"""The weight 1/|p|², from a polynomial as a user gives it."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass

from exactop.errors import InputError, NotPositiveError
from exactop.expressions import tree
from exactop.expressions.tree import Relation
from exactop.moments.constraints import Constraint, with_symbols_set
from exactop.moments.families import family
from exactop.moments.given import Given
from exactop.moments.reading import level_of
from exactop.moments.table import Index
from exactop.notes import note_in_math
from exactop.polynomials.laurent import Polynomial, nonzero_terms
from exactop.regions.assumptions import Assumptions, made_real
from exactop.regions.domain import Domain
from exactop.scalars.reading import RealSymbols
from exactop.scalars.scalar import Scalar
from exactop.stability.coefficient_checks import symbols_of
from exactop.stability.reading import of_same_modulus, only_scalar
from exactop.stability.reciprocal_moments.stable_moments import stable_moments
from exactop.stability.stability_test.stable import stable
from exactop.stability.stable_regions.conditions import stability_conditions
from exactop.stability.stable_regions.stable_region import stable_region

_NEEDS = "The functional of 1/|p|² needs a stable p"


@dataclass(frozen=True)
class ReciprocalWeight:
    """1/|p|² for a p that is stable, or with symbols is so wherever `assumed` holds.

    `degree` is that of p as it was typed. `constraints` are those that are still to be imposed.
    """

    p: Polynomial
    degree: Index
    assumed: Assumptions
    constraints: list[Constraint]

    @staticmethod
    def read(
        value: object, constraints: list[Constraint], real: RealSymbols, stated: Assumptions
    ) -> ReciprocalWeight:
        p = only_scalar(of_same_modulus(value), "p")
        degree = p.degree
        if symbols_of(p):
            terms = {key: made_real(c, real) for key, c in nonzero_terms(p).items()}
            terms, stated, constraints = with_symbols_set(terms, constraints, real, stated)
            value = p = Polynomial.from_terms(terms)
        if symbols_of(p):
            return ReciprocalWeight(p, degree, (*stated, *_proviso(p, stated)), constraints)
        _require_stable(value)
        return ReciprocalWeight(p, degree, stated, constraints)

    def moments(self, indices: Iterable[Index]) -> dict[Index, Scalar]:
        wanted = list(indices)
        table = stable_moments(self.p, level_of(wanted, None))
        return {index: table[index] for index in wanted}

    def given(self, level: Index | None, real: RealSymbols) -> Given:
        """The moments up to a level. They still know p, unless a constraint sets one of them."""
        level = level_of([self.degree], level)
        if self.constraints:
            return family(self.moments, level, self.constraints, real, self.assumed)
        return reciprocal_given(self.p, level, self.assumed)


def reciprocal_given(p: Polynomial, level: Index, assumed: Assumptions) -> Given:
    """For a p that `assumed` makes stable. Its domain is that of p, which has no false poles."""
    return Given.of(stable_moments(p, level)).on(Domain.of(p.stacked.entries(), assumed))


def _require_stable(value: object) -> None:
    if not (answer := stable(value)):
        raise NotPositiveError(f"{_NEEDS}. {answer!r}")


def _proviso(p: Polynomial, stated: Assumptions) -> Assumptions:
    """The region in which p is stable, but for what the `stated` inequalities imply."""
    if stability_conditions(p) is None:
        raise InputError(
            "With symbols, p must have degree (1,1), or be a polynomial in one variable or a "
            f"product of two. Give values for {', '.join(symbols_of(p))}."
        )
    region = stable_region(p, Domain(tuple(p.stacked.entries()), stated))
    if region.is_empty:
        if not stated and (answer := stable(p)).witness:
            raise NotPositiveError(f"{_NEEDS}. {answer!r}")
        allowed = " that meet the assumptions" * bool(stated)
        raise NotPositiveError(f"{_NEEDS}, and no values of the symbols{allowed} make it so.")
    if not region.is_everything:
        name = tree.Symbol("p")
        brief = "The assumptions make ", name, " stable."
        note_in_math("This takes ", name, " to be stable, that is: ", *region.inline(), brief=brief)
    return tuple(Relation(x.expression(), ">", tree.ZERO) for x in region.conditions)
