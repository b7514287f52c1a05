"""The two ways from the given entries to the rest: from moments, and from parameters."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace
from functools import cached_property, partial

from exactop.closed_forms.admissibility import admissibility
from exactop.closed_forms.derived_level import DerivedLevel, reads_better_derived
from exactop.closed_forms.mixed_entries import moments_of
from exactop.errors import NotPositiveError
from exactop.moments.given import MOMENT, UHAT, Given, ValuesByIndex
from exactop.moments.reading import read_moments
from exactop.moments.table import Index, Moments, levels_below, stable_polynomial
from exactop.orthogonal.level import Family
from exactop.parameters import sylvester
from exactop.parameters.construction import Construction
from exactop.parameters.from_moments import parameters_of
from exactop.parameters.parameter_table import Parameters
from exactop.parameters.positivity import Positivity, Verdict
from exactop.printing.blocks import Block
from exactop.regions.fixed_signs import fixed_sign
from exactop.regions.region import Region
from exactop.scalars.root_extraction import Roots


def source_of(given: Given) -> MomentSource:
    if given.parameters:
        return ParameterSource(given, *given.parameters)
    if any(entry.letter != MOMENT for entry in given.entries.values()):
        given = Given.of(moments_of(given)).assuming(given.stated)
    return (MomentSource if stable_polynomial(given.moments) is None else WeightSource)(given)


class MomentSource:
    """All comes from the moment matrix."""

    def __init__(self, given: Given) -> None:
        self.given = given
        self._verdicts: dict[Index, Positivity] = {}

    @property
    def moments(self) -> Moments:
        return self.given.moments

    @cached_property
    def family(self) -> Family:
        prover = partial(fixed_sign, assumed=self.given.domain.assumed)
        return Family(self.moments, Roots(prover=prover))

    @cached_property
    def _derived_levels(self) -> dict[Index, DerivedLevel | None]:
        return {}

    def derived_level(self, level: Index) -> DerivedLevel | None:
        """The level, if it is better printed from closed forms."""
        if level not in self._derived_levels:
            self._derived_levels[level] = None
            if self.given.symbols and reads_better_derived(entries := self.entries(level)):
                self._derived_levels[level] = DerivedLevel(self.family, entries)
        return self._derived_levels[level]

    def entries(self, level: Index, fill: bool = False) -> Given:
        return self.given.up_to(level, fill)

    def positivity(self, level: Index) -> Positivity:
        if level not in self._verdicts:
            self._verdicts[level] = self._decided(level)
        return self._verdicts[level]

    def _decided(self, level: Index) -> Positivity:
        return sylvester.positivity(self.family, level, self.given.domain)

    def require_positive(self, level: Index) -> None:
        """Over symbols this skips the conditions, which can be far longer than the result."""
        solver, domain = self.family.solver, self.given.domain
        if level in self._verdicts or not (self.moments.symbols and solver.may_be_definite(level)):
            self.positivity(level).require()
        elif domain.plainly_excludes(list(solver.pivots(level))):
            allowed = " that meet the assumptions" * bool(domain.assumed)
            raise NotPositiveError(
                "This needs a positive definite functional, and no values of the symbols"
                "{} make level ({},{}) so.".format(allowed, *level)
            )

    def parameters(self, family: Callable[[], Family]) -> Parameters:
        return parameters_of(family())

    def moments_below(self, level: Index) -> Moments:
        """Those of the levels (n-1,m) and (n,m-1)."""
        return read_moments(self.moments, level, open_corners=True)

    def blocks(self) -> list[Block]:
        return self.moments.blocks()


class WeightSource(MomentSource):
    """The moments are those of a positive weight, so every level is positive definite."""

    def _decided(self, level: Index) -> Positivity:
        known, fallback = self.moments.known, self.moments.fallback
        found = Positivity(Verdict.POSITIVE_DEFINITE, known, fallback=fallback)
        return found.within(self.given.domain)

    def require_positive(self, level: Index) -> None:
        pass


class ParameterSource(MomentSource):
    """The moments come from Section 5, and positivity is (6.1)."""

    def __init__(self, given: Given, plain: ValuesByIndex, hatted: ValuesByIndex) -> None:
        super().__init__(given)
        self._construction = Construction(plain, hatted, given.domain.assumed)

    @cached_property
    def moments(self) -> Moments:
        self._obstacle.require()
        return self._construction.moments(self.given.level)

    @cached_property
    def family(self) -> Family:
        return Family(self.moments, self._construction.roots)

    @cached_property
    def _obstacle(self) -> Positivity:
        """Enough of the verdict to go on with. It also holds each û against its parameter."""
        if self._construction.has_symbols:
            return self._section5(self.given.level, every_condition=False)
        return self.positivity(self.given.level)

    def _section5(self, level: Index, every_condition: bool = True) -> Positivity:
        found = self._construction.admissibility(level, every_condition=every_condition)
        return found.within(self.given.domain) if every_condition else self._possible(found, level)

    def _possible(self, found: Positivity, level: Index) -> Positivity:
        """The conditions stay as they are, unless it is cheap to see that they never hold."""
        domain = self.given.domain
        if found.status != 1 and found.verdict is not None:
            entries = self.given.up_to(level).entries.items()
            in_unit_disc = [x for key, (letter, x) in entries if letter == UHAT or 0 in key][1:]
            margins = [self.given.entries[0, 0].value, *(1 - x.abs2() for x in in_unit_disc)]
            if domain.plainly_excludes([*margins, *(found.conditions or ())]):
                found = Positivity.on(Region(()), found.known)
        return replace(found, assumed=domain.assumed)

    def entries(self, level: Index, fill: bool = False) -> Given:
        if self._construction.values.keys() & self._construction.uhat.keys():
            _ = self._obstacle
        return self.given.up_to(level)

    def _decided(self, level: Index) -> Positivity:
        if not self._construction.has_symbols:
            return self._section5(level)
        return admissibility(self.entries(level), self._section5)

    def require_positive(self, level: Index) -> None:
        self._obstacle.require()

    def parameters(self, family: Callable[[], Family]) -> Parameters:
        return self._construction.parameters(self.given.level)

    def moments_below(self, level: Index) -> Moments:
        # A new construction, since levels past this functional's own assume more of its symbols.
        own, assumed = self._construction, self.given.domain.assumed
        construction = Construction(own.values, own.uhat, assumed)
        for lower in levels_below(level):
            construction.admissibility(lower, every_condition=False).require()
        return construction.moments(level, open_corners=True)

    def blocks(self) -> list[Block]:
        return self._obstacle.blocks() if self._obstacle.status == 1 else super().blocks()
