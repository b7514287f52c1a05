"""The verdict on parameters in symbols, with the derived conditions and not their expansions."""

from __future__ import annotations

from dataclasses import dataclass, field, replace

from exactop.closed_forms.conversion import given_of
from exactop.closed_forms.covariances import NeverPositiveError
from exactop.closed_forms.derivation import Derivation, derive
from exactop.closed_forms.formula import where
from exactop.closed_forms.given import UHAT, Given
from exactop.closed_forms.writer import FormulaWriter
from exactop.errors import TooLargeError
from exactop.functional import Functional
from exactop.known import Known
from exactop.moments.table import Index, indices_up_to, levels_up_to
from exactop.parameters.positivity import Positivity, Verdict
from exactop.printing.blocks import Block, Equation
from exactop.scalars.scalar import ONE, ZERO

# With so few symbols Section 5 reaches levels that are too high for closed forms.
_SYMBOLS_FOR_SECTION_5 = 2


@dataclass(frozen=True, repr=False, eq=False)
class _Conditional(Positivity):
    derivation: Derivation = field(kw_only=True)

    def facts(self) -> dict[str, object]:
        writer = FormulaWriter(self.derivation.forms)
        conditions = [condition.written(writer) for condition in self.derivation.conditions]
        return {**super().facts(), "conditions": conditions}

    def blocks(self) -> list[Block]:
        conditions = self.derivation.conditions
        writer = FormulaWriter.naming(
            self.derivation.forms, [condition.terms for condition in conditions]
        )
        inequalities = [Equation(condition.written(writer), 0, ">") for condition in conditions]
        claim, *provisos = super().blocks()
        return [claim, *inequalities, *where(writer.definitions), *provisos]


def verdict_on(functional: Functional) -> Positivity:
    """As `functional.positivity()`, but for parameters in symbols the conditions are short.

    >>> verdict_on(Functional.from_parameters({(1, 0): "a"}, {(1, 1): "v"}))
    Positive definite exactly when (proved):
    1 - Abs(a)**2 > 0
    1 - Abs(v)**2 > 0
    """
    tables = functional.given_parameters or ()
    if not any(value.symbols for table in tables for value in table.values()):
        return functional.positivity()
    given = given_of(functional)
    try:
        derivation = derive(functional)
    except NeverPositiveError as failure:
        return _refusal(functional, given, failure)
    except TooLargeError:
        if 0 in given.level or len(given.symbols) <= _SYMBOLS_FOR_SECTION_5:
            return functional.positivity()
        for level in levels_up_to(given.level):
            if (found := _refusal_by_numbers(functional, given, level)) is not None:
                return found
        raise
    if not derivation.conditions:
        return _stating(given, Positivity(Verdict.POSITIVE_DEFINITE, given.known))
    return _stating(given, _Conditional(Verdict.CONDITIONAL, given.known, derivation=derivation))


def _stating(given: Given, found: Positivity) -> Positivity:
    return replace(found, provided=given.provided or None, assumed=given.domain.assumed)


def _has_numbers_only(given: Given, level: Index) -> bool:
    return not any(given.entries[key].value.symbols for key in indices_up_to(level))


def _refusal_by_numbers(functional: Functional, given: Given, level: Index) -> Positivity | None:
    """What fails at this level whatever the symbols are, if that shows without deriving."""
    if _has_numbers_only(given, level):
        found = functional.positivity(level)
        return found if found.status == 1 else None
    letter, value = given.entries[level]
    in_unit_disc = letter == UHAT or (0 in level and any(level))
    if not in_unit_disc or value.symbols or (ONE - value.abs2()).sign() > 0:
        return None
    condition, size = "|{}[{},{}]| < 1".format(letter, *level), value.abs2().sqrt()
    return Positivity(Verdict.INADMISSIBLE, Known.EXACT, level, condition=condition, value=size)


def _refusal(functional: Functional, given: Given, failure: NeverPositiveError) -> Positivity:
    """The condition of (6.1) that fails, at the level where the derivation stopped."""
    found = _refusal_by_numbers(functional, given, failure.level)
    if found is None and not given.domain.assumed:
        found = functional.positivity(failure.level)
    if found is not None and found.status == 1:
        return found
    never = Positivity(Verdict.NEVER_POSITIVE, given.known, conditions=(ZERO,), reason=str(failure))
    return _stating(given, never)
