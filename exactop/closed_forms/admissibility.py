"""The verdict on parameters in symbols, with the derived conditions and not their expansions."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, field, replace
from typing import Any

from exactop.closed_forms.covariances import NeverPositiveError
from exactop.closed_forms.criterion import Criterion
from exactop.closed_forms.formula import FormulaScalar, where
from exactop.closed_forms.size_limits import check_size
from exactop.closed_forms.writer import FormulaWriter
from exactop.errors import TooLargeError
from exactop.moments.constraints import constrained
from exactop.moments.given import UHAT, Given
from exactop.moments.table import Index, indices_up_to, levels_up_to
from exactop.parameters.positivity import Positivity, Verdict
from exactop.printing.blocks import Block
from exactop.regions.region import region_where
from exactop.results import Known
from exactop.scalars.scalar import ONE, ZERO

# With so few symbols Section 5 reaches levels that are too high for closed forms.
_SYMBOLS_FOR_SECTION_5 = 2

_VerdictAt = Callable[[Index], Positivity]


@dataclass(frozen=True, repr=False, eq=False)
class _Conditional(Positivity):
    __doc__ = Positivity.__doc__

    derivation: Criterion = field(kw_only=True)

    def __setstate__(self, state: dict[str, Any]) -> None:
        # The first release left `conditions` out.
        derived = tuple(map(FormulaScalar, state["derivation"].conditions))
        super().__setstate__(state | {"conditions": derived})

    def _inequalities(self) -> list[Block]:
        conditions = self.derivation.conditions
        writer = FormulaWriter.naming(self.derivation.forms, [each.terms for each in conditions])
        return [*self.derivation._inequalities(writer), *where(writer.definitions)]


def admissibility(given: Given, section5: _VerdictAt) -> Positivity:
    """(6.1) for these parameters. `section5` serves for numbers, and names what fails."""
    # A form with balls in it could not be checked against the value that it came from.
    if given.known is not Known.PROVED:
        return section5(given.level)
    try:
        check_size(given)
        criterion = Criterion.of(constrained(given, []))
    except NeverPositiveError as failure:
        return _refusal(given, failure, section5)
    except TooLargeError:
        if 0 in given.level or len(given.symbols) <= _SYMBOLS_FOR_SECTION_5:
            return section5(given.level)
        for level in levels_up_to(given.level):
            if (found := _refusal_by_numbers(given, level, section5)) is not None:
                return found
        raise
    conditions = tuple(map(FormulaScalar, criterion.conditions))
    if criterion.intervals is not None or not conditions:
        region = replace(criterion._region, parts=(conditions,))
        return _stating(given, Positivity.on(region, given.known))
    return _stating(
        given,
        _Conditional(Verdict.CONDITIONAL, given.known, conditions=conditions, derivation=criterion),
    )


def _stating(given: Given, found: Positivity) -> Positivity:
    return replace(found, provided=given.provided or None, assumed=given.domain.assumed)


def _has_numbers_only(given: Given, level: Index) -> bool:
    return not any(given.entries[key].value.symbols for key in indices_up_to(level))


def _refusal_by_numbers(given: Given, level: Index, section5: _VerdictAt) -> Positivity | None:
    """What fails at this level whatever the symbols are, if that shows without deriving."""
    if _has_numbers_only(given, level):
        found = section5(level)
        return found if found.status == 1 else None
    letter, value = given.entries[level]
    in_unit_disc = letter == UHAT or (0 in level and any(level))
    if not in_unit_disc or value.symbols or (ONE - value.abs2()).sign() > 0:
        return None
    condition, size = "|{}[{},{}]| < 1".format(letter, *level), value.abs2().sqrt()
    return Positivity(Verdict.INADMISSIBLE, Known.EXACT, level, condition=condition, value=size)


def _refusal(given: Given, failure: NeverPositiveError, section5: _VerdictAt) -> Positivity:
    """The condition of (6.1) that fails, at the level where the derivation stopped."""
    found = _refusal_by_numbers(given, failure.level, section5)
    if found is None and not given.domain.assumed:
        found = section5(failure.level)
    if found is not None and found.status == 1:
        return found
    never = Positivity.on(region_where([ZERO], given.domain), given.known)
    return _stating(given, replace(never, reason=str(failure)))
