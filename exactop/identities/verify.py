"""`verify`: which statements are checked, on which functionals, at which level."""

from __future__ import annotations

from dataclasses import dataclass, field, replace
from itertools import groupby
from numbers import Integral

from exactop.errors import WrongTypeError
from exactop.functional import Functional
from exactop.functional.functional import given_of, with_digits
from exactop.identities import catalogue
from exactop.identities.checking.checker import check
from exactop.identities.checking.generic_expansion import within_reach
from exactop.identities.checking.hypotheses import chosen_by_entry
from exactop.identities.checking.trial_functionals import (
    Generic,
    Numbers,
    SmallIntegers,
    Symbolic,
    TrialFunctionals,
)
from exactop.identities.outcome import Outcome
from exactop.identities.proving.prover import Proof, find_proof
from exactop.identities.selection import Texts, selected_statements
from exactop.identities.statement import Statement
from exactop.identities.symbol_range import SymbolRange
from exactop.identities.verification import Verification
from exactop.moments.constraints import Constraint, Constraints, constrained, read_constraints
from exactop.moments.table import Index, is_within, order_of
from exactop.notes import keeps_notes
from exactop.runtime import jobs, limits, progress
from exactop.scalars.reading import RealSymbols, real_names

# With no level given, a misprint that is harmless at the first of these is sought at the others.
_LEVELS_OF_MISPRINTS = ((1, 1), (1, 2), (2, 1), (2, 2))
_LARGEST_ORDER_FOR_TWO_POINTS = 12


@keeps_notes
def verify(
    identity: Texts = None,
    functional: Functional | None = None,
    *,
    level: Index | None = None,
    only: Texts = (),
    as_printed: bool = False,
    constraints: Constraints = (),
    real: RealSymbols = False,
    seed: int = 0,
    proved_only: bool = False,
) -> Verification:
    """Check typed identities, or else the statements of the paper that `only` selects.

    They are checked on the moments of `functional`. Without one they are proved: for all levels as
    by `xo.prove`, with a check on random moments beside it, or else by expansion in generic
    moments. Where neither reaches they are sampled at random points: `holds` is then True, but
    `known` is numeric.

    Parameters
    ----------
    identity : str or list of str, optional
        Equations or inequalities in the paper's names, such as "E[n,m] == E[n,m].T".
    functional : Functional, optional
        In numbers or in symbols.
    level : (int, int), optional
        The values of n and m. The default is the top level of `functional`, or else (1, 1).
    only : str or list of str
        Statements of the paper: "3.46", "3.14-3.55", "Lemma 3.14" or "Section 4". With neither
        this nor `identity`, all are checked. Each comes with its tilde twin.
    as_printed : bool
        Check the paper's own wording, misprints and all.
    constraints : str, list of str or mapping
        Values for moments, parameters or symbols, such as "u[-1,1]=0".
    real : bool or list of str
        True if all symbols are real, or the names of those that are.
    seed : int
        The seed of the random points.
    proved_only : bool
        Call a statement undecided if it is only sampled.

    Returns
    -------
    Verification
        A sequence of one `Outcome` for each statement. A false one has a counterexample.

    Raises
    ------
    InputError
        If an identity has no meaning, or the paper has no statement that `only` names.
    NotPositiveError
        If `functional` is not positive definite at the level.

    References
    ----------
    Geronimo and Woerdeman, "Two variable orthogonal polynomials on the bi-circle and structured
    matrices". The numbers are those of the preprint of March 2006.

    Examples
    --------
    >>> import exactop as xo
    >>> xo.verify("Gamma[n,m] @ Gamma[n,m].H == eye(m) - K[n,m] @ K[n,m].H").known.value
    'proved'
    >>> xo.verify(only="3.34", as_printed=True).holds
    False
    """
    statements = selected_statements(identity, only, as_printed)
    if functional is not None and not isinstance(functional, Functional):
        raise WrongTypeError("`functional` must be a Functional, as from Functional.from_moments.")
    if not isinstance(seed, Integral | int):
        raise WrongTypeError(f"The seed must be an integer, not {seed!r}.")
    seed, typed = int(seed), [statement.entry is None for statement in statements]
    read, real = read_constraints(constraints), real_names(real)
    search = as_printed and level is None and functional is None and not read
    if level is None:
        level = (1, 1) if functional is None else functional.degree
    level = limits.check_level(level)
    order = order_of(level)
    limits.check("identities", order, "The order of the moment matrix")
    free = functional is None and not read
    if free and order > _LARGEST_ORDER_FOR_TWO_POINTS and not any(typed) and isinstance(real, bool):
        source: TrialFunctionals = SmallIntegers([], real, seed)
    else:
        source = _source(functional, level, read, real, seed)
    calculus = functional is None and isinstance(source, Generic)
    valid_for = _valid_for(functional, level, read, real)
    plan = _Plan(source, level, free, search, real, seed, calculus, valid_for)
    sections = [(plan, list(group)) for _, group in groupby(statements, _section)]
    outcomes = tuple(found for part in jobs.run(_checked, sections, "Sections") for found in part)
    if proved_only:
        outcomes = tuple(outcome.if_proved() for outcome in outcomes)
    typed_constraints = tuple(constraint.typed for constraint in read)
    return Verification(outcomes, typed_constraints, in_full=all(typed))


def _source(
    functional: Functional | None,
    level: Index,
    constraints: list[Constraint],
    real: RealSymbols,
    seed: int,
) -> TrialFunctionals:
    if functional is None:
        generic = Generic(constraints, real, seed)
        given = generic.given(level)
        if given.symbols:
            return generic
        functional = Functional(given)
    elif constraints:
        functional = Functional(constrained(given_of(functional), constraints, real))
    # Balls cannot show an equality.
    functional = with_digits(functional, None)
    if functional.moments.symbols:
        return Symbolic(functional, seed)
    functional.level(*level)  # Refuses a level that is missing or not positive definite.
    return Numbers(functional)


def _valid_for(
    functional: Functional | None, level: Index, constraints: list[Constraint], real: RealSymbols
) -> SymbolRange | None:
    """What the input takes for granted about its symbols, if anything."""
    if functional is not None:
        given = given_of(functional)
        given = constrained(given, constraints, real) if constraints else given
    elif constraints or real:
        given = Generic(constraints, real, 0).given(level)
    else:
        return None
    return found if (found := SymbolRange.of(given)).is_restricted else None


def _section(statement: Statement) -> object:
    """Statements of one section share most of their values, so they make one job."""
    return catalogue.section_of(statement.equation) if statement.equation else statement.name


@dataclass(frozen=True)
class _Plan:
    """`free` means that the user fixed nothing, so a hypothesis may choose the functionals."""

    source: TrialFunctionals
    level: Index
    free: bool
    search: bool
    real: RealSymbols
    seed: int
    # Whether a proof for all levels may stand for the expansion at this one.
    calculus: bool
    valid_for: SymbolRange | None
    _special: dict[object, TrialFunctionals] = field(default_factory=dict)

    def outcome(self, statement: Statement) -> Outcome:
        first = self._at(statement, self.level)
        if (
            not (self.search and statement.entry and statement.entry.erratum)
            or first.holds is False
        ):
            return first
        others = (self._at(statement, level) for level in _LEVELS_OF_MISPRINTS[1:])
        return next((outcome for outcome in others if outcome.holds is False), first)

    def _at(self, statement: Statement, level: Index) -> Outcome:
        if statement.entry and statement.entry.example:
            level = min(level[0], statement.least[0]), min(level[1], statement.least[1])
        source = self._source_for(statement)
        proof = (
            find_proof(statement) if self.calculus and is_within(statement.least, level) else None
        )
        if isinstance(proof, Proof) and is_within(proof.least, level):
            outcome = check(statement, source, level, points_only=True).beside(proof)
            # Programs read `sampled` as "no proof" where an expansion would have given one.
            if outcome.holds and within_reach(level, None, plain=True):
                return replace(outcome, sampled=None, seed=None)
            return outcome
        outcome = check(statement, source, level)
        return replace(outcome, valid_for=self.valid_for) if outcome.holds else outcome

    def _source_for(self, statement: Statement) -> TrialFunctionals:
        if not self.free:
            return self.source
        own = chosen_by_entry(statement, self.real, self.seed, self.source.enough, self._special)
        return own or self.source


def _checked(job: tuple[_Plan, list[Statement]]) -> list[Outcome]:
    plan, statements = job
    return [plan.outcome(statement) for statement in progress.track(statements, "Statements")]
