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
from exactop.scalars.factor_signs import real_factorization
from exactop.scalars.reading import RealSymbols
from exactop.scalars.scalar import Scalar
from exactop.stability.coefficient_checks import symbols_of
from exactop.stability.reading import of_same_modulus, only_scalar
from exactop.stability.reciprocal_moments.stable_moments import stable_moments
from exactop.stability.slices import compressed
from exactop.stability.stability_test.stable import stable
from exactop.stability.stable_regions.conditions import stability_conditions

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
    """What makes p stable, but for what the rest of it and the `stated` inequalities imply."""
    origin = p.coefficient(0, 0)[0, 0]
    if origin.is_zero():
        _require_stable(p)
    conditions = stability_conditions(compressed(p * origin.inverse())[0])
    if conditions is None:
        raise InputError(
            "With symbols, p must have degree (1,1), or be a polynomial in one variable or a "
            f"product of two. Give values for {', '.join(symbols_of(p))}."
        )
    kept = [Relation(origin.expression(), "!=", tree.ZERO)] if origin.symbols else []
    positive = [_cleared(x.narrowed()).expression() for x in conditions]
    kept += [Relation(x, ">", tree.ZERO) for x in positive]
    values = tuple(p.stacked.entries())
    if Domain(values, stated).excludes(positive):
        if not stated and (answer := stable(p)).stable is False:
            raise NotPositiveError(f"{_NEEDS}. {answer!r}")
        allowed = " that meet the assumptions" * bool(stated)
        raise NotPositiveError(f"{_NEEDS}, and no values of the symbols{allowed} make it so.")
    for each in reversed(kept := list(dict.fromkeys(kept))):
        others = [other for other in kept if other is not each]
        denied = Relation(each.left, "<=" if each.operator == ">" else "==", tree.ZERO)
        if Domain(values, (*stated, *others)).refutes([denied]):
            kept = others
    if kept:
        listed = [part for each in kept for part in (", ", each)][1:]
        note_in_math(
            "This takes ",
            tree.Symbol("p"),
            " to be stable, that is: ",
            *listed,
            ".",
            brief=("The assumptions make ", tree.Symbol("p"), " stable."),
        )
    return tuple(kept)


def _cleared(condition: Scalar) -> Scalar:
    """Without the squares in its denominator. The conditions before it keep them from 0."""
    if (found := real_factorization(condition)) is None:
        return condition
    for factor, exponent in found.exponents.items():
        if exponent < 0 and (exponent % 2 == 0 or factor in found.moduli):
            condition *= Scalar.of_roots([factor]) ** (-2 * exponent)
    return condition
