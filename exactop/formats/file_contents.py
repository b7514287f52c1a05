"""What a file holds, and the functional that it stands for."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace

from exactop.errors import InputError, located
from exactop.formats.located_values import LocatedValue, Values, collect, within_limits
from exactop.formats.repeated_parameters import require_agreement
from exactop.functional import Functional
from exactop.functional.functional import given_of
from exactop.moments.constraints import Constraint, constrained
from exactop.moments.families import Rule, completed
from exactop.moments.reading import level_of
from exactop.moments.table import Index, new_indices
from exactop.regions.assumptions import Assumptions
from exactop.scalars.reading import RealSymbols
from exactop.scalars.scalar import ZERO, Scalar


@dataclass(frozen=True)
class Contents:
    """The entries of a file, which may be incomplete. What the file does not give is None."""

    name: str
    level: Index
    moments: Mapping[Index, Scalar] | None = None
    parameters: Mapping[Index, Scalar] | None = None
    uhat: Mapping[Index, Scalar] | None = None
    digits: int | None = None
    warnings: tuple[str, ...] = ()

    @classmethod
    def of(
        cls,
        given: Mapping[str, Iterable[LocatedValue]],
        values: Values,
        level: Index | None,
        digits: int | None = None,
    ) -> Contents:
        """Read the entries in `given`, whose keys are moments, parameters and uhat."""
        tables = {
            kind: list(table if level else within_limits(table)) for kind, table in given.items()
        }
        entries = [entry for table in tables.values() for entry in table]
        with located(values.name):
            level = level_of((entry.key for entry in entries), level)
        for key, _, place in tables.get("uhat", ()):
            if min(key) < 1:
                raise place.error("uhat[n,m] needs n and m of 1 or more.")
        for origin in {entry.text for entry in entries if entry.key == (0, 0)}:
            values.take_as_real(origin)
        found = {kind: collect(kind, table, values) for kind, table in tables.items()}
        return cls(values.name, level, digits=digits, warnings=(), **found)

    def completed(self, rule: Rule | None, constraints: list[Constraint]) -> Contents:
        """With the moments that the file lacks: see `families.completed`."""
        if self.moments is not None:
            return replace(self, moments=completed(self.moments, self.level, rule, constraints))
        if rule is not None:
            raise InputError(f"{self.name} holds parameters, so moments cannot be added to it.")
        return self

    def with_corners(self) -> Contents:
        """With 0 for c[-n,m] and c[n,m] if they are missing. An extension does not read them."""
        corners = dict.fromkeys(new_indices(self.level), ZERO)
        if self.moments is None:
            return self
        return self.completed(lambda missing: {i: corners[i] for i in missing if i in corners}, [])

    def functional(
        self,
        assumed: Assumptions = (),
        constraints: Sequence[Constraint] = (),
        real: RealSymbols = False,
    ) -> Functional:
        """Moments govern parameters, which govern uhat. What is given twice must agree."""
        if constraints:
            given = given_of(self.functional())
            return Functional(constrained(given, list(constraints), real, assumed))
        parameters, uhat = self._within_level(self.parameters), self._within_level(self.uhat)
        with located(self.name):
            if self.moments is not None:
                governing = {"moments": self.moments}
                repeated = {"parameters": parameters, "uhat": uhat}
            else:
                twice = {(i, j) for i, j in uhat if {(i, j), (-i, -j)} & parameters.keys()}
                governing = {
                    "parameters": parameters,
                    "uhat": {key: value for key, value in uhat.items() if key not in twice},
                }
                repeated = {"uhat": {key: value for key, value in uhat.items() if key in twice}}
            functional = self._build(governing, assumed)
            require_agreement(functional, governing, repeated, self._build, self.digits)
        return functional

    def _build(
        self, tables: Mapping[str, Mapping[Index, Scalar]], assumed: Assumptions = ()
    ) -> Functional:
        if "moments" in tables:
            return Functional.from_moments(tables["moments"], level=self.level, assume=assumed)
        return Functional.from_parameters(
            tables["parameters"], tables["uhat"], level=self.level, assume=assumed
        )

    def _within_level(self, table: Mapping[Index, Scalar] | None) -> dict[Index, Scalar]:
        n, m = self.level
        return {(i, j): x for (i, j), x in (table or {}).items() if abs(i) <= n and abs(j) <= m}
