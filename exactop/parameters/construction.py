"""From parameters to moments, level by level, with Theorem 6.1 checked on the way."""

from __future__ import annotations

from dataclasses import replace
from functools import cached_property, partial
from typing import Any

from exactop.errors import InputError, NotPositiveError, UndecidedError
from exactop.fields.fallback import announce, fallback_reason
from exactop.linalg.cholesky import may_be_positive
from exactop.moments.given import ValuesByIndex
from exactop.moments.reading import differ
from exactop.moments.table import Index, Moments, known_from, levels_up_to, new_indices
from exactop.parameters.enclosed_stages import EnclosedStage, Enclosures
from exactop.parameters.growth_limits import Tower
from exactop.parameters.parameter_table import Parameters
from exactop.parameters.positivity import Positivity, Verdict
from exactop.parameters.section5 import Stage, Stages
from exactop.parameters.spectral_norm import spectral_norm
from exactop.parameters.sylvester import sylvester_conditions
from exactop.pickling import Storable
from exactop.polynomials.laurent import Exponents, Polynomial, monomials
from exactop.regions.assumptions import Assumptions
from exactop.regions.fixed_signs import fixed_sign
from exactop.results import Known
from exactop.runtime.progress import track
from exactop.scalars.provisos import provisos
from exactop.scalars.root_extraction import Roots
from exactop.scalars.scalar import ZERO, Scalar
from exactop.scalars.transcendental import ball_root

# Up to this order of the moment matrix a ball for each entry is quick, and keeps more exact.
_SMALL_ORDER = 9


class Construction(Storable):
    """The functional of some parameters. Those not given are 0, and u[0,0] is 1."""

    _caches = ("_stages", "_tower", "_enclosures")

    def __init__(
        self, values: ValuesByIndex, uhat: ValuesByIndex, assumed: Assumptions = ()
    ) -> None:
        """`values` holds both of each conjugate pair. Where u[n,m] is given too, û governs."""
        self.values = values
        self.uhat = uhat
        self.roots = Roots(prover=partial(fixed_sign, assumed=assumed))
        self._moments: dict[Index, Scalar] = {(0, 0): self._stages.given((0, 0))}
        self._given = given = [*values.values(), *uhat.values()]
        self.has_symbols = any(value.symbols for value in given)
        self._why_roots_are_balls: str | None = None

    @cached_property
    def _stages(self) -> Stages:
        return Stages(self.values, self.uhat, self.sqrt)

    @cached_property
    def _tower(self) -> Tower | None:
        """Balls cannot stand beside symbols, so with symbols the tower has no limit."""
        return None if self.has_symbols or self._why_roots_are_balls else Tower(self._given)

    @cached_property
    def _enclosures(self) -> Enclosures | None:
        reason = None if self.has_symbols else self.fallback
        return Enclosures(self.values, self.uhat, reason) if reason else None

    def stage(self, n: int, m: int) -> Stage:
        """The matrices of a level. They mean something only where `admissibility` allows."""
        return self._stages.at(n, m)

    def _findings(self, n: int, m: int) -> Stage | EnclosedStage:
        """A large level that rests on balls is computed in whole matrices of them."""
        if n and m and (n + 1) * (m + 1) > _SMALL_ORDER and self._enclosures:
            given = (*self.values.items(), *self.uhat.items())
            within = (x for (i, j), x in given if abs(i) <= n and abs(j) <= m)
            if self._why_roots_are_balls or fallback_reason(within):
                return self._enclosures.at(n, m)
        return self.stage(n, m)

    def sqrt(self, pivot: Scalar) -> Scalar:
        if self._why_roots_are_balls:
            return ball_root(pivot, self._why_roots_are_balls)
        return self.roots.sqrt(pivot)

    @property
    def fallback(self) -> str | None:
        """Why the levels computed so far rest on balls, if they do."""
        return fallback_reason(self._given) or self._why_roots_are_balls

    def _falls_back_at(self, stage: Stage | EnclosedStage, to_come: int) -> bool:
        """If so, what was computed is forgotten, and from now on each root is a ball."""
        if self._tower is None or isinstance(stage, EnclosedStage) or not (stage.n and stage.m):
            return False
        if reason := self._tower.excess(stage, to_come):
            announce(reason)
            self._tower, self._why_roots_are_balls = None, reason
            del self._stages
            vars(self).pop("_enclosures", None)
        return reason is not None

    def admissibility(self, level: Index, *, every_condition: bool = True) -> Positivity:
        """(6.1) at every level up to this one.

        In symbols, the conditions of the top level are far longer than its moments, and nothing
        is built on them. Without `every_condition` they are left out.
        """
        found = self._verdict(level, every_condition)
        found = replace(found, provided=provisos(self._given) or None)
        on_balls = found.known not in (Known.PROVED, Known.EXACT)
        return replace(found, fallback=self.fallback) if on_balls else found

    def _verdict(self, level: Index, every_condition: bool) -> Positivity:
        margins: list[Scalar] = []
        levels = levels_up_to(level)
        stage = self._findings(0, 0)
        try:
            for done, (n, m) in enumerate(track(levels, "Parameters to moments"), 1):
                stage = self._findings(n, m)
                if not every_condition and (n, m) == level and _rests_on_symbols(stage):
                    self._check_agreement(stage)
                    break
                if n and m and not _is_contraction(stage, margins):
                    return _inadmissible(stage, f"‖K[{n},{m}]‖ < 1", spectral_norm(stage.K))
                if self._falls_back_at(stage, to_come=len(levels) - done):
                    return self._verdict(level, every_condition)
                margins.append(stage.margin)
                if not may_be_positive(stage.margin):
                    return _inadmissible(stage, *self._last_condition(stage))
                self._check_agreement(stage)
                if self.has_symbols:
                    self.roots.assume(*(x for x in margins[-n - m - 2 :] if x.symbols))
                if all(level) and (n, m) != level:
                    stage.complete()
        except UndecidedError as undecided:
            if isinstance(stage, EnclosedStage):
                # Single entries stay exact where they can, and so may show a margin to be zero.
                self._enclosures = None
                return self._verdict(level, every_condition)
            return Positivity(None, Known.NUMERIC, reason=str(undecided))
        conditions = sylvester_conditions(margins)
        verdict = Verdict.CONDITIONAL if conditions else Verdict.POSITIVE_DEFINITE
        return Positivity(verdict, known_from(margins), conditions=conditions or None)

    def _last_condition(self, stage: Stage | EnclosedStage) -> tuple[str, Scalar]:
        n, m = stage.n, stage.m
        if n and m:
            return f"e₁ᵀH³[{n},{m}]e₁ < 1", stage.H3[0, 0].real
        if n or m:
            return f"|u[{n},{m}]| < 1", self._stages.given((n, m)).abs2().sqrt()
        return "u[0,0] > 0", stage.margin

    def _check_agreement(self, stage: Stage | EnclosedStage) -> None:
        index = n, m = stage.n, stage.m
        if index in self.uhat and index in self.values and differ(stage.u, self.values[index]):
            raise InputError(
                f"u[{n},{m}] = {self.values[index]} conflicts with "
                f"uhat[{n},{m}] = {self.uhat[index]}, which gives u[{n},{m}] = {stage.u}."
            )

    def parameters(self, level: Index) -> Parameters:
        """Those of an admissible level, with both u[n,m] and û[n,m]."""
        values: dict[Index, Scalar] = {}
        uhat: dict[Index, Scalar] = {}
        for n, m in levels_up_to(level):
            values |= {index: self._stages.given(index) for index in new_indices((n, m))}
            if n and m:
                stage = self._findings(n, m)
                values[n, m], uhat[n, m] = stage.u, stage.uhat
        return Parameters(values, uhat, known_from([*values.values(), *uhat.values()]))

    def moments(self, level: Index, *, open_corners: bool = False) -> Moments:
        """Those of an admissible level, or with `open_corners` those of the levels below it."""
        levels = levels_up_to(level)[: -1 if open_corners else None]
        for n, m in track(levels, "Moments"):
            if (n, m) in self._moments:
                continue
            stage = self._findings(n, m) if n else self._stages.at(m, 0, swapped=True)
            rows = Polynomial.column(monomials((n, m)), stage.outer_rows)
            if n and m:
                self._solve_for_moment(rows[-1], (n, 0), (0, m))
            self._solve_for_moment(rows[0], (n, m), (0, 0))
        indices = [index for lower in levels for index in new_indices(lower)]
        return Moments(level, {index: self._moments[index] for index in indices})

    def _solve_for_moment(self, row: Polynomial, leading: Exponents, other: Exponents) -> None:
        """The row is orthogonal to the other monomial, and only its leading term is news."""
        coefficients = dict(zip(row.support, row.stacked.entries(), strict=True))
        k, l = other
        known = ZERO
        for (i, j), coefficient in coefficients.items():
            if (i, j) < leading and coefficient.terms:
                known += coefficient * self._moments[k - i, l - j]
        value = (-known / coefficients[leading]).narrowed()
        i, j = k - leading[0], l - leading[1]
        self._moments[i, j], self._moments[-i, -j] = value, value.conjugate()


def _rests_on_symbols(stage: Stage | EnclosedStage) -> bool:
    return min(stage.n, stage.m) > 0 and any(entry.symbols for entry in stage.K.entries())


def _is_contraction(stage: Stage | EnclosedStage, margins: list[Scalar]) -> bool:
    try:
        new = stage.contraction_margins
    except NotPositiveError:
        return False
    margins += new
    return all(map(may_be_positive, new))


def _inadmissible(stage: Stage | EnclosedStage, condition: str, value: Any) -> Positivity:
    known = known_from(stage.K.entries() + ([value] if isinstance(value, Scalar) else []))
    level = stage.n, stage.m
    return Positivity(Verdict.INADMISSIBLE, known, level, condition=condition, value=value)
