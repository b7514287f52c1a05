"""A level in many symbols, which is printed from closed forms and not from their expansions.

The values are those of any level. The closed forms are derived only when something is printed, and
where they are out of reach the values are printed as they are.
"""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property

from exactop.closed_forms.coefficients import coefficient_matrix
from exactop.closed_forms.criterion import Criterion
from exactop.closed_forms.formula import FormulaMatrix, told_together
from exactop.closed_forms.polynomials import FormulaColumn, polynomials
from exactop.closed_forms.size_limits import check_size
from exactop.errors import TooLargeError
from exactop.expressions.tree import Expression
from exactop.moments.constraints import constrained
from exactop.moments.given import MOMENT, Given
from exactop.orthogonal.level import POLYNOMIALS, Family, Level
from exactop.pickling import Storable
from exactop.polynomials.laurent import Polynomial
from exactop.printing.blocks import Block
from exactop.results import Displayable, Known

_FEW_SYMBOLS = 3

_DerivedObject = FormulaColumn | FormulaMatrix


def reads_better_derived(given: Given) -> bool:
    """Whether the moments are in so many symbols or roots that the closed forms are shorter."""
    if given.known is not Known.PROVED or 0 in given.level:
        return False
    in_parameters = [x for (i, j), x in given.entries.items() if i and j and x.letter != MOMENT]
    brings_roots = any(entry.value.terms for entry in in_parameters)
    return len(given.symbols) > (1 if brings_roots else _FEW_SYMBOLS)


class _ClosedForms(Storable):
    """The objects of the top level by name, or None for one that is too large."""

    _caches = ("criterion", "_found")

    def __init__(self, given: Given) -> None:
        self._given = given

    @cached_property
    def criterion(self) -> Criterion | None:
        with suppress(TooLargeError):
            check_size(self._given)
            return Criterion.of(constrained(self._given, []))
        return None

    @cached_property
    def _found(self) -> dict[str, _DerivedObject]:
        return {}

    def get(self, name: str) -> _DerivedObject | None:
        if name not in self._found and self.criterion is not None:
            derive = polynomials if name in POLYNOMIALS else coefficient_matrix
            with suppress(TooLargeError):
                self._found[name] = derive(self.criterion, name, self._given.level)
        return self._found.get(name)


@dataclass(frozen=True, repr=False, eq=False)
class _DerivedEntry(Displayable):
    forms: _ClosedForms
    name: str
    place: int
    plain: Polynomial

    def expression(self) -> Expression:
        column = self.forms.get(self.name)
        return (
            column[self.place] if isinstance(column, FormulaColumn) else self.plain
        ).expression()


class DerivedLevel(Level):
    __doc__ = Level.__doc__

    def __init__(self, family: Family, given: Given) -> None:
        super().__init__(family, *given.level)
        self._forms = _ClosedForms(given)

    def _with_forms(self, column: Polynomial, name: str) -> Polynomial:
        plain = enumerate(super()._with_forms(column, name))
        return column._written_as([_DerivedEntry(self._forms, name, *entry) for entry in plain])

    def _objects(self, names: Iterable[str]) -> dict[str, object]:
        found: dict[str, object] = {
            name: self._forms.get(name) if self._has(name) else None for name in names
        }
        is_whole = all(value is not None or not self._has(name) for name, value in found.items())
        return found if is_whole else super()._objects(found)

    def _listed(self, objects: Mapping[str, object]) -> dict[str, object]:
        derived = {
            name: x.facts()[x.label] for name, x in objects.items() if isinstance(x, _DerivedObject)
        }
        return super()._listed(objects) | derived

    def _told(self, objects: Mapping[str, object]) -> list[Block]:
        parts = [value for value in objects.values() if isinstance(value, _DerivedObject)]
        if not parts:
            return super()._told(objects)
        return told_together(parts[0].forms, parts)
