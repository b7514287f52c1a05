"""`prove`: a proof for all levels, or else a counterexample at the least level that has one."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from itertools import islice

from exactop.errors import InputError, TooLargeError
from exactop.expressions.tree import Attribute, Expression, Indexed, Relation, with_children
from exactop.identities import catalogue
from exactop.identities.checking.across_levels import (
    Survey,
    Surveyor,
    first_level,
    levels_by_size,
)
from exactop.identities.language.names import NUMBERS
from exactop.identities.outcome import Outcome
from exactop.identities.proving.prover import Proof, find_proof
from exactop.identities.selection import Texts, hypotheses_of, selected_statements
from exactop.identities.statement import Statement
from exactop.identities.variants import variants
from exactop.identities.verification import Verification
from exactop.moments.table import Index, is_within
from exactop.notes import keeps_notes
from exactop.printing.formula_text import text
from exactop.results import Known
from exactop.runtime import progress

# So many variants of a false statement are evaluated, and so many of those go to the calculus.
_MOST_VARIANTS, _MOST_PROOFS_OF_VARIANTS = 600, 12
_EMPTY = "there is nothing to compare at any level that was tried"


@keeps_notes
def prove(
    identity: Texts = None, *, only: Texts = (), as_printed: bool = False, assume: Texts = ()
) -> Verification:
    """Prove typed identities, or else statements of the paper, for all levels (n, m).

    A proof is about every positive definite functional. It carries a certificate, which is replayed
    before the statement is called proved. A statement without one is tried at the small levels.

    Parameters
    ----------
    identity : str or list of str, optional
        Equations or inequalities in the paper's names, such as "E[n,m] == E[n,m].T".
    only : str or list of str
        Statements of the paper: "3.46", "3.14-3.55", "Lemma 3.14" or "Section 4". With neither
        this nor `identity`, all are taken. Each comes with its tilde twin.
    as_printed : bool
        Take the paper's own wording, misprints and all.
    assume : str or list of str
        Hypotheses in the same language, such as "K[n,m] == 0". A tilde twin gets their twins.

    Returns
    -------
    Verification
        A sequence of one `Outcome` for each statement. A proved one has `least` and `certificate`.
        A false one has `level`, `counterexample` and perhaps a `repair`. An undecided one has
        `reason` and `checked`.

    Raises
    ------
    InputError
        If an identity or a hypothesis has no meaning at any level, or the paper has no statement
        that `only` names.

    Examples
    --------
    >>> import exactop as xo
    >>> found = xo.prove("Gamma[n-1,m] @ A[n,m] == A[n,m-1] @ Gamma[n,m]")[0]
    >>> found.all_levels, found.least
    (True, (1, 1))
    >>> wrong = xo.prove("Kt[n,m] == K[n,m].T")[0]
    >>> wrong.holds, wrong.level, wrong.repair.all_levels
    (False, (1, 1), True)
    """
    statements = selected_statements(identity, only, as_printed)
    surveyor, hypotheses = Surveyor(), hypotheses_of(assume)
    for each in hypotheses:
        if each.symbols:
            raise InputError(
                f"A hypothesis is about the moments, n and m. It cannot hold {each.symbols[0]}."
            )
        survey = surveyor.survey(each, levels_by_size(each), simplify=False)
        if misfit := survey.meaningless():
            raise misfit.pointing_into(each.name, "hypothesis")
    assumed = [statement.assuming(hypotheses) for statement in statements]
    outcomes = tuple(_settled(x, surveyor) for x in progress.track(assumed, "Statements"))
    return Verification(outcomes, in_full=all(x.entry is None for x in statements))


def _settled(statement: Statement, surveyor: Surveyor) -> Outcome:
    levels = levels_by_size(statement)
    found = find_proof(statement)
    if isinstance(found, Proof):
        return _proved(statement, found, levels, surveyor)
    # The catalogue is tested with the package, so one level guards it well enough.
    tried = levels if _is_new(statement) else _first_inside(levels, statement)
    survey = surveyor.survey(statement, tried, search=True)
    _require_meaning(statement, survey, surveyor)
    if survey.false is not None:
        return _false(survey, surveyor)
    return Outcome(
        statement,
        (survey.held or levels)[0],
        None,
        reason=found.reason,
        undecided=True,
        searched=survey.searched or None,
        checked=tuple(survey.held),
        obstacle=None if survey.held else survey.obstacle or _EMPTY,
    )


def _proved(statement: Statement, proof: Proof, levels: list[Index], surveyor: Surveyor) -> Outcome:
    """The proof is held against moments, and the levels that it leaves out are looked at."""
    least = max(proof.least[0], statement.least[0]), max(proof.least[1], statement.least[1])
    inside = _first_comparison(statement, least, levels, surveyor)
    if inside.refuted is not None:
        return replace(inside.refuted.beside(proof), checked=())
    outside = [level for level in levels if not is_within(least, level)]
    below = surveyor.survey(statement, outside if _is_new(statement) else outside[:2], search=True)
    if statement.entry and below.false is not None:  # An entry says where it starts.
        return _false(below, surveyor)
    return Outcome(
        statement,
        least,
        True,
        Known.PROVED,
        proof=proof,
        checked=tuple(below.held),
        obstacle=None if inside.held else inside.obstacle or _EMPTY,
        false_below=below.refuted,
    )


def _first_comparison(
    statement: Statement, least: Index, levels: list[Index], surveyor: Surveyor
) -> Survey:
    """The check at the first level of the proof where the statement says something."""
    n, m = _inside(least)
    others = (level for level in levels if is_within(least, level))
    for level in dict.fromkeys([(n, m), (n + 1, m + 1), *others]):
        survey = surveyor.survey(statement, [level])
        if survey.held or survey.obstacle or survey.refuted is not None:
            break
    return survey


def _false(survey: Survey, surveyor: Surveyor) -> Outcome:
    false = survey.false
    assert false is not None
    repair = _repair(false.statement, false.level, surveyor)
    return replace(false, checked=tuple(survey.held), repair=repair)


def _require_meaning(statement: Statement, survey: Survey, surveyor: Surveyor) -> None:
    if statement.entry is None and (misfit := survey.meaningless()):
        message = str(misfit.pointing_into(statement.name))
        if (repair := _repair(statement, None, surveyor)) is not None:
            message += f"\nWith {repair.slip} changed, it is proved: {repair.name}"
        raise InputError(message)


def _repair(statement: Statement, failing: Index | None, surveyor: Surveyor) -> Outcome | None:
    """The first variant that is proved, and does not fail where the statement does."""
    n, m = _inside(first_level(statement))
    # Unequal sizes show a wrong shape at once.
    filters = [level for level in (failing, (n + 1, m), (n, m + 1)) if level]
    plausible = (
        (slip, variant)
        for slip, variant in islice(_variants(statement), _MOST_VARIANTS)
        if _passes(variant, filters, surveyor)
    )
    for slip, variant in islice(plausible, _MOST_PROOFS_OF_VARIANTS):
        if isinstance(proof := find_proof(variant), Proof):
            outcome = _proved(variant, proof, levels_by_size(variant), surveyor)
            if outcome.holds and outcome.false_below is None:
                return replace(outcome, slip=slip)
    return None


def _variants(statement: Statement) -> Iterator[tuple[str, Statement]]:
    if statement.entry is None:
        for slip, claim in variants(statement.claims[0]):
            # One that says X == X, or repeats a hypothesis, is no help.
            if not _is_trivial(claim) and claim not in statement.given:
                yield slip, replace(Statement.typed(text(claim)), given=statement.given)
    elif statement.is_misprinted:
        corrected = Statement.of(catalogue.named(statement.name), statement.tilde)
        yield "the misprint", replace(corrected, given=corrected.given + statement.assumptions)


def _is_trivial(claim: Expression) -> bool:
    def plain(node: Expression) -> Expression:
        match node := with_children(node, plain):
            case Attribute(Indexed(name) as number, "T") if name in NUMBERS:
                return number
        return node

    return isinstance(claim, Relation) and plain(claim.left) == plain(claim.right)


def _passes(variant: Statement, levels: list[Index], surveyor: Surveyor) -> bool:
    if variant.entry:
        return True
    with suppress(TooLargeError):
        survey = surveyor.survey(variant, levels, simplify=False)
        return survey.false is None and bool(survey.held)
    return False


def _is_new(statement: Statement) -> bool:
    return statement.entry is None or statement.is_misprinted


def _inside(least: Index) -> Index:
    return max(least[0], 1), max(least[1], 1)


def _first_inside(levels: list[Index], statement: Statement) -> list[Index]:
    """Two, if a hypothesis such as n + m > 2 may rule out the first."""
    count = 1 + (bool(statement.given) and not statement.assumes_of_moments)
    inside = [level for level in levels if is_within(_inside(statement.least), level)]
    return inside[:count] or levels[:1]
