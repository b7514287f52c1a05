"""Trying a statement at one level after another, the least first."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from contextlib import suppress
from dataclasses import dataclass, field
from itertools import product

from exactop.errors import InputError
from exactop.expressions.tree import Indexed, has_symbols, walk
from exactop.identities.checking.checker import attempt, misfitting
from exactop.identities.checking.hypotheses import MeetingHypotheses, chosen_by_entry
from exactop.identities.checking.trial_functionals import Generic, TrialFunctionals, WithFreeSymbols
from exactop.identities.language.failures import Misfit, Undefined
from exactop.identities.language.indices import level_of
from exactop.identities.language.names import NUMBERS
from exactop.identities.narration import level_text
from exactop.identities.outcome import Outcome
from exactop.identities.statement import Statement
from exactop.moments.table import Index, is_within, order_of

# The effort is in counts, not in time, so that every machine gives the same answer.
_FARTHEST_STEP, _LARGEST_ORDER = 6, 20
_LARGEST_ORDER_WITH_HYPOTHESES = 12
_MOST_SEARCHES, _LARGEST_ORDER_TO_SEARCH = 6, 9
# A statement may look past its level. Until one level has been checked, it may look farther.
_LARGEST_REACH, _LARGEST_FIRST_REACH = 42, 64
_FAR = 10_000


@dataclass
class Survey:
    """`held` has the levels at which something was compared and nothing differed.

    `ill_shaped` is the least level without meaning above one with. `obstacle` is why some level
    that has a meaning could not be checked.
    """

    refuted: Outcome | None = None
    held: list[Index] = field(default_factory=list)
    meaningful: list[Index] = field(default_factory=list)
    ill_shaped: Outcome | None = None
    misfits: dict[Index, Misfit] = field(default_factory=dict)
    obstacle: str | None = None
    searched: bool = False

    @property
    def false(self) -> Outcome | None:
        return self.ill_shaped if self.refuted is None else self.refuted

    def meaningless(self) -> Misfit | None:
        """The fault, as it shows inside the quadrant, if no level gives the statement a value."""
        if self.meaningful or not self.misfits:
            return None
        level = max(self.misfits, key=lambda level: (min(level), -sum(level)))
        misfit = self.misfits[level]
        sizes = f" at level {level_text(level)}" * ("×" in misfit.cause)
        return Misfit(misfit.cause + sizes, misfit.position)


class Surveyor:
    """Keeps its functionals, and so their values, from one statement to the next."""

    def __init__(self, seed: int = 0) -> None:
        self.seed = seed
        self._random = Generic([], False, seed)
        self._special: dict[object, TrialFunctionals] = {}

    def survey(
        self,
        statement: Statement,
        levels: Iterable[Index],
        *,
        search: bool = False,
        simplify: bool = True,
    ) -> Survey:
        """Stop at the first counterexample. `search` minimises the gap of an inequality too."""
        found = Survey()
        for level in levels:
            source = self._source(statement, level)
            largest = _LARGEST_REACH if found.held else _LARGEST_FIRST_REACH
            try:
                outcome = attempt(statement, source, level, simplify=simplify, largest=largest)
            except Misfit as misfit:
                _note_misfit(found, statement, level, misfit)
                continue
            found.meaningful.append(level)
            if outcome.holds is False:
                found.refuted = outcome
                break
            if outcome.undecided:
                found.obstacle = found.obstacle or outcome.reason
            elif outcome.holds and not outcome.vacuous:
                found.held.append(level)
        if search and statement.has_signs and not statement.entry:
            self._search(statement, found)
        return found

    def _search(self, statement: Statement, found: Survey) -> None:
        """A search that fails costs seconds. So try two levels, and step down from a success."""
        small = [level for level in found.held if order_of(level) <= _LARGEST_ORDER_TO_SEARCH]
        if found.refuted is not None:
            pending = _just_below(found.refuted.level, small)
        else:
            inner = [level for level in small if min(level) > 0] or small or found.held[:1]
            ends = sorted({*inner[:1], *sorted(inner, key=order_of)[-1:]})
            pending = inner if statement.assumes_of_moments else ends  # That search is quick.
        tried: set[Index] = set()
        while pending and len(tried) < _MOST_SEARCHES:
            if (level := pending.pop(0)) not in tried:
                tried.add(level)
                outcome = attempt(statement, self._source(statement, level), level, search=True)
                found.searched |= bool(outcome.searched)
                if outcome.holds is False:
                    found.refuted, pending = outcome, _just_below(level, small)
        if (refuted := found.refuted) is not None:
            found.held = [level for level in found.held if not is_within(refuted.level, level)]

    def _source(self, statement: Statement, level: Index) -> TrialFunctionals:
        source = self._functionals(statement, level)
        return WithFreeSymbols(source, names) if (names := statement.symbols) else source

    def _functionals(self, statement: Statement, level: Index) -> TrialFunctionals:
        if not statement.assumes_of_moments:
            return self._random
        if not statement.assumptions and (
            own := chosen_by_entry(statement, False, self.seed, 1, self._special)
        ):
            return own
        meeting = MeetingHypotheses(statement.given, level, self.seed)
        return self._special.setdefault((statement.given, level), meeting)


def _just_below(level: Index, among: list[Index]) -> list[Index]:
    n, m = level
    return [lower for lower in ((n, m - 1), (n - 1, m)) if lower in among]


def _note_misfit(found: Survey, statement: Statement, level: Index, misfit: Misfit) -> None:
    found.misfits[level] = misfit
    if isinstance(misfit, Undefined):
        found.obstacle = found.obstacle or f"at level {level_text(level)} a side has no value"
    elif found.ill_shaped is None and (
        statement.entry or any(is_within(lower, level) for lower in found.meaningful)
    ):
        found.ill_shaped = misfitting(statement, level, misfit)


def levels_by_size(statement: Statement) -> list[Index]:
    """The levels worth trying. Each comes after all those below it."""
    first = first_level(statement)
    relations = statement.given + statement.claims
    if statement.entry and statement.entry.example:
        return [first]
    largest = _LARGEST_ORDER_WITH_HYPOTHESES if statement.assumes_of_moments else _LARGEST_ORDER
    spans = (range(_FARTHEST_STEP * any(has_symbols(x, v) for x in relations) + 1) for v in "nm")
    steps = sorted(product(*spans), key=lambda step: (sum(step), max(step), -step[0]))
    levels = [(first[0] + a, first[1] + b) for a, b in steps]
    return [
        level
        for level, step in zip(levels, steps, strict=True)
        if order_of(level) <= largest or max(step) <= 1
    ]


def first_level(statement: Statement) -> Index:
    """No lower level has all the objects that the statement names."""
    first = list(statement.least)
    for node in _objects(statement):
        for axis, (own, other) in enumerate((("n", "m"), ("m", "n"))):
            with suppress(InputError):  # An index may hold the variable of a sum.
                start, onward = (level_of(node, {own: k, other: _FAR}) for k in (0, 1))
                for index, following in zip(start, onward, strict=True):
                    if following == index + 1:
                        first[axis] = max(first[axis], -index)
    return first[0], first[1]


def _objects(statement: Statement) -> Iterator[Indexed]:
    for relation in statement.given + statement.claims:
        for node in walk(relation):
            if isinstance(node, Indexed) and node.name not in (*NUMBERS, "block", "blockt"):
                yield node
