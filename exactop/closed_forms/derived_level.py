"""A level in many symbols, which is printed from closed forms and not from their expansions."""

from __future__ import annotations

from collections.abc import Iterable, Mapping

from exactop.closed_forms.coefficients import coefficient_matrix
from exactop.closed_forms.criterion import Criterion
from exactop.closed_forms.formula import FormulaMatrix, told_together
from exactop.closed_forms.polynomials import FormulaColumn, polynomials
from exactop.closed_forms.size_limits import check_size
from exactop.errors import TooLargeError
from exactop.moments.constraints import constrained
from exactop.moments.given import MOMENT, Given
from exactop.orthogonal.level import POLYNOMIALS, Family, Level
from exactop.polynomials.laurent import Polynomial
from exactop.printing.blocks import Block
from exactop.results import Known

_FEW_SYMBOLS = 3


class DerivedLevel(Level):
    __doc__ = Level.__doc__

    def __init__(self, family: Family, criterion: Criterion, n: int, m: int) -> None:
        super().__init__(family, n, m)
        self._criterion = criterion

    def _with_forms(self, column: Polynomial, name: str) -> Polynomial:
        return column._written_as(polynomials(self._criterion, name, (self.n, self.m)).entries)

    def _objects(self, names: Iterable[str]) -> dict[str, object]:
        return {name: self._derived(name) if self._has(name) else None for name in names}

    def _derived(self, name: str) -> FormulaColumn | FormulaMatrix:
        derive = polynomials if name in POLYNOMIALS else coefficient_matrix
        return derive(self._criterion, name, (self.n, self.m))

    def _listed(self, objects: Mapping[str, object]) -> dict[str, object]:
        return {
            name: x.facts()[x.label] if isinstance(x, FormulaColumn | FormulaMatrix) else x
            for name, x in objects.items()
        }

    def _told(self, objects: Mapping[str, object]) -> list[Block]:
        parts = [x for x in objects.values() if isinstance(x, FormulaColumn | FormulaMatrix)]
        return told_together(self._criterion.forms, parts)


def criterion_to_print_from(given: Given) -> Criterion | None:
    """The closed forms, if the moments are in so many symbols or roots that those read better."""
    in_parameters = [x for (i, j), x in given.entries.items() if i and j and x.letter != MOMENT]
    brings_roots = any(x.value.terms for x in in_parameters) and len(given.symbols) > 1
    if given.known is not Known.PROVED or 0 in given.level:
        return None
    if not (brings_roots or len(given.symbols) > _FEW_SYMBOLS):
        return None
    try:
        check_size(given)
        return Criterion.of(constrained(given, []))
    except TooLargeError:
        return None
