"""Checking one statement: look for a counterexample first, and then for a proof."""

from __future__ import annotations

from collections.abc import Iterable
from contextlib import suppress
from dataclasses import dataclass, replace
from itertools import chain

from exactop.errors import TooLargeError, UndecidedError
from exactop.identities.checking.generic_expansion import within_reach
from exactop.identities.checking.trial_functionals import TrialFunctionals
from exactop.identities.language.evaluation import IdentityEvaluator
from exactop.identities.language.failures import Beyond, Misfit, Undefined, as_clause
from exactop.identities.language.relations import Finding, decide
from exactop.identities.outcome import Outcome
from exactop.identities.statement import Statement
from exactop.moments.table import Index, is_within
from exactop.printing.formula_text import text
from exactop.results import Known
from exactop.runtime import limits

# No precision proves two balls equal, so there is no use in rising to the usual cap.
_DIGITS_ON_BALLS = 100
_LARGEST_ORDER_TO_PROBE = 16
_LARGEST_ORDER_TO_SEARCH = 49


def check(
    statement: Statement, source: TrialFunctionals, level: Index, points_only: bool = False
) -> Outcome:
    """InputError if a typed identity has no meaning. An entry with none is false.

    `points_only` leaves out the expansion in symbols and the search for a counterexample.
    """
    try:
        return attempt(statement, source, level, expand=not points_only, search=not points_only)
    except Misfit as misfit:
        if statement.entry is None:
            raise misfit.pointing_into(statement.name) from None
        return misfitting(statement, level, misfit)


def misfitting(statement: Statement, level: Index, misfit: Misfit) -> Outcome:
    """What becomes of a statement that claims a level at which it has no meaning."""
    if isinstance(misfit, Undefined | Beyond):
        return Outcome(statement, level, None, reason=misfit.cause, undecided=True)
    return Outcome(statement, level, False, Known.PROVED, reason=misfit.cause)


def attempt(
    statement: Statement,
    source: TrialFunctionals,
    level: Index,
    *,
    expand: bool = False,
    search: bool = False,
    simplify: bool = True,
    largest: int | None = None,
) -> Outcome:
    """`check`, raising Misfit. `simplify` looks for a counterexample in small numbers.

    The statement is undecided if it needs a moment matrix of an order past `largest`.
    """
    least = statement.least
    if level[0] < least[0] or level[1] < least[1]:
        reason = "it applies from level ({},{}) on".format(*least)
        return Outcome(statement, level, None, reason=reason)
    trial = _Trial(statement, source, level, level, expand, search, simplify, largest)
    try:
        with limits.raised(precision=min(limits.current().precision, _DIGITS_ON_BALLS)):
            return trial.widened()
    except UndecidedError as error:
        return trial.undecided(as_clause(error))


@dataclass(frozen=True)
class _Trial:
    """`reach` is the level of the functionals, which an identity in n + 1 takes past `level`."""

    statement: Statement
    source: TrialFunctionals
    level: Index
    reach: Index
    expand: bool
    search: bool
    simplify: bool
    largest: int | None

    def widened(self) -> Outcome:
        if self.largest and (self.reach[0] + 1) * (self.reach[1] + 1) > self.largest:
            return self.undecided("it needs level ({},{}), which is too high".format(*self.reach))
        try:
            return self._outcome()
        except Beyond as beyond:
            reach = max(self.reach[0], beyond.needed[0]), max(self.reach[1], beyond.needed[1])
            last = self.source.last_level or reach
            if not is_within(reach, last):
                raise Beyond(reach, last, beyond.position) from None
        return replace(self, reach=limits.check_level(reach)).widened()

    def _outcome(self) -> Outcome:
        held, unmet, undefined = [], None, None
        for point in self.source.points(self.reach):
            try:
                if (unmet := self._unmet(point)) is not None:
                    break
                finding = self._finding(point)
            except Undefined as failure:
                undefined = failure
                continue
            if finding.difference is not None:
                return self._refuted([point])
            held.append((point, finding))
            if len(held) == self.source.enough:
                break
        if unmet is not None:
            if self.source.seed is not None and self.statement.assumes_of_moments:
                unmet += " at random values of the symbols, though it may be at others"
            return Outcome(self.statement, self.level, None, reason=unmet)
        if not held and undefined is not None:
            undefined.cause += " at every point tried" * (self.source.seed is not None)
            raise undefined
        if not held:  # A proof might then be about no functional at all.
            return self.undecided(self.source.none_found)
        if (proof := self._proof()) is not None:
            return proof
        suspect, searched = self._search()
        if suspect is not None:
            return self._refuted([suspect])
        point, finding = held[0]
        if any(found.unproved for _, found in held):
            agreement = self.undecided(
                "the sides agree within the radii of balls, which is no proof"
            )
            return replace(agreement, known=Known.NUMERIC)
        outcome = self._holding(finding, point.functional.known)
        if self.source.seed is None:
            return outcome
        sampled = self.source.points_are.format(count=len(held), s="s" * (len(held) > 1))
        return replace(
            outcome, known=Known.NUMERIC, sampled=sampled, seed=self.source.seed, searched=searched
        )

    def _proof(self) -> Outcome | None:
        if not (self.expand and self.statement.is_algebraic):
            return None
        if self.source.wider and within_reach(self.reach, None, plain=True):
            with suppress(Misfit, UndecidedError):
                outcome = replace(self, source=self.source.wider)._outcome()
                if outcome.holds and outcome.known is Known.PROVED:
                    return outcome
        try:
            if not (general := self.source.general(self.reach)):
                return None
            finding = self._finding(general)
        except (UndecidedError, TooLargeError):
            return None
        if finding.unproved:
            return None
        if finding.difference is None:
            return self._holding(finding, general.functional.known)
        refuted = self._refuted(self.source.points(self.reach))
        if refuted.undecided and (suspect := self._search()[0]) is not None:
            return self._refuted([suspect])
        return refuted

    def _search(self) -> tuple[IdentityEvaluator | None, bool | None]:
        """A point at which the claims fail, and whether their gap was minimised if it needs to be.

        Random points expose a false rational identity, but seldom a false inequality.
        """
        if self.statement.entry or not (self.search and self.statement.has_signs):
            return None, None
        order = (self.reach[0] + 1) * (self.reach[1] + 1)
        if order <= _LARGEST_ORDER_TO_SEARCH:
            with suppress(TooLargeError, UndecidedError):
                suspects = self.source.suspects(self.reach, self.statement.claims, self._scope)
                return self._first_failing(suspects), True
        # Stability and the like have no gap to minimise.
        if order <= _LARGEST_ORDER_TO_PROBE:
            with suppress(TooLargeError, UndecidedError):
                return self._first_failing(self.source.extreme_points(self.reach)), False
        return None, False

    def _first_failing(self, points: Iterable[IdentityEvaluator]) -> IdentityEvaluator | None:
        for point in points:
            with suppress(Undefined, UndecidedError):
                if self._finding(point).difference is not None:
                    return point
        return None

    def _refuted(self, suspects: Iterable[IdentityEvaluator]) -> Outcome:
        small = self.source.small_points(self.reach) if self.simplify else ()
        for point in chain(small, suspects):
            try:
                difference = None if self._unmet(point) else self._finding(point).difference
            except Undefined:
                continue
            if difference is not None:
                return Outcome(
                    self.statement,
                    self.level,
                    False,
                    point.functional.known,
                    counterexample=point.functional.moments,
                    difference=difference,
                    drawn=point.drawn or None,
                )
        return self.undecided("the sides differ as formulas, but at no point that was tried")

    def _holding(self, finding: Finding, known: Known) -> Outcome:
        return Outcome(self.statement, self.level, True, known, vacuous=not finding.compared)

    def undecided(self, reason: str) -> Outcome:
        return Outcome(self.statement, self.level, None, reason=reason, undecided=True)

    def _unmet(self, point: IdentityEvaluator) -> str | None:
        for hypothesis in self.statement.given:
            finding = decide(point, [hypothesis], self._scope)
            if finding.difference is not None:
                return f"the hypothesis {text(hypothesis)} is not met"
            if finding.unproved:
                raise UndecidedError("Balls cannot show that the hypothesis is met.")
        return None

    def _finding(self, point: IdentityEvaluator) -> Finding:
        return decide(point, self.statement.claims, self._scope)

    @property
    def _scope(self) -> dict[str, int]:
        return dict(zip("nm", self.level, strict=True))
