"""The answer to "is this functional positive definite?"."""

from __future__ import annotations

from dataclasses import dataclass, replace
from enum import StrEnum

from exactop.errors import NotPositiveError, UndecidedError
from exactop.expressions.tree import Expression
from exactop.fields.fallback import notices
from exactop.moments.table import Index
from exactop.parameters.ball_witness import shown, witness_blocks
from exactop.pickling import Storable
from exactop.polynomials.laurent import Polynomial
from exactop.printing.blocks import Block, Paragraph
from exactop.printing.equivalence import exactly_when
from exactop.regions.assumption_text import assumption_blocks
from exactop.regions.assumptions import (
    Assumptions,
    assumption_facts,
)
from exactop.regions.domain import Domain
from exactop.regions.fixed_signs import not_yet_assumed
from exactop.regions.region import Region, WithIntervals, region_where
from exactop.results import Answer, Known
from exactop.scalars.provisos import proviso_blocks
from exactop.scalars.scalar import ZERO, Scalar


class Verdict(Storable, StrEnum):
    """The values of `Positivity.verdict`. Each equals its name in lower case."""

    POSITIVE_DEFINITE = "positive_definite"
    POSITIVE_SEMIDEFINITE = "positive_semidefinite"
    INDEFINITE = "indefinite"
    INADMISSIBLE = "inadmissible"
    CONDITIONAL = "conditional"
    NEVER_POSITIVE = "never_positive"


NEVER = "No values of the symbols make it positive definite."


@dataclass(frozen=True, repr=False, eq=False)
class Positivity(WithIntervals, Answer):
    """Whether a functional is positive definite. In an `if`, an open answer raises an error.

    With symbols, each verdict but "conditional" holds for all their values.

    Attributes
    ----------
    verdict
        "positive_definite", "positive_semidefinite", "indefinite", "inadmissible" for parameters,
        "conditional", or "never_positive", which leaves open whether it is semidefinite. None if it
        could not be decided, and `reason` then says why.
    known
        How the verdict is known.
    level
        The first that is not positive definite. With symbols it fails for all their values, though
        for some an earlier one may.
    rank
        That of a semidefinite C.
    witness, value
        A polynomial p ≠ 0, and L(|p|²) ≤ 0.
    condition
        The condition of (6.1) that fails. `value` is then its left side.
    conditions
        Scalars that are all > 0 exactly when the functional is positive definite. Each is real
        where those before it hold.
    intervals
        With one real symbol, the open intervals (low, high) on which it is positive definite. For a
        complex symbol that enters by its modulus alone, those of the modulus. Otherwise None.
    closed_ends
        The points that belong as well, which an assumption such as t ≥ 0 can bring.
    assumed, provided
        The answer is for values that meet these inequalities, and make these radicands ≥ 0.
    fallback
        Why the answer rests on balls, if it does.

    Examples
    --------
    >>> import exactop as xo
    >>> answer = xo.Functional.from_moments({(0, 0): 1, (1, 0): 2}).positivity()
    >>> bool(answer), answer.verdict.value, answer.level
    (False, 'indefinite', (1, 0))
    """

    verdict: Verdict | None
    known: Known
    level: Index | None = None
    rank: int | None = None
    witness: Polynomial | None = None
    condition: str | None = None
    value: Scalar | Expression | None = None
    conditions: tuple[Scalar, ...] | None = None
    reason: str | None = None
    fallback: str | None = None
    provided: tuple[Scalar, ...] | None = None
    assumed: Assumptions = ()
    _where: Region | None = None

    @property
    def _region(self) -> Region | None:
        return self._where

    @property
    def _truth(self) -> bool | None:
        if self.verdict in (None, Verdict.CONDITIONAL):
            return None
        return self.verdict is Verdict.POSITIVE_DEFINITE

    def require(self) -> None:
        """Raise NotPositiveError or UndecidedError, unless it can be positive definite."""
        if self.verdict is None:
            raise UndecidedError(self.reason)
        if self.status == 1 or self.reason:
            raise NotPositiveError(
                f"This needs a positive definite functional. {self._sentence()}".strip()
            )

    @staticmethod
    def on(region: Region, known: Known) -> Positivity:
        """Positive definite exactly there."""
        if region.is_empty:
            return Positivity(
                Verdict.NEVER_POSITIVE, known, conditions=(ZERO,), reason=NEVER, _where=region
            )
        verdict = Verdict.CONDITIONAL if region.conditions else Verdict.POSITIVE_DEFINITE
        return Positivity(verdict, known, conditions=region.conditions or None, _where=region)

    def within(self, domain: Domain) -> Positivity:
        """The verdict where the assumptions hold, with the conditions made short."""
        found = self
        if self.verdict is Verdict.CONDITIONAL and self._where is None:
            found = Positivity.on(region_where(self.conditions or (), domain), self.known)
        provided = not_yet_assumed(self.provided or (), domain.assumed) or None
        return replace(found, assumed=domain.assumed, provided=provided, fallback=self.fallback)

    def facts(self) -> dict[str, object]:
        names = "level", "rank", "witness", "condition", "value", "conditions", "provided", "reason"
        details = {name: getattr(self, name) for name in names if getattr(self, name) is not None}
        if self.witness is not None:
            details["witness"] = shown(self.witness, self.fallback)
        details |= self._interval_facts() | assumption_facts(self.assumed)
        return {"verdict": self.verdict, "known": self.known, **details}

    def blocks(self) -> list[Block]:
        blocks: list[Block] = [Paragraph(self._sentence())]
        if self.witness is not None:
            blocks += witness_blocks("A witness", self.witness, self.value, self.fallback)
        elif self.value is not None:
            blocks.append(Paragraph("Its left side is ", self.value, "."))
        if not self.reason:
            blocks += self._inequalities()
        blocks += assumption_blocks(self.assumed)
        return blocks + proviso_blocks(self.provided) + notices(self.fallback)

    def _inequalities(self) -> list[Block]:
        return (self._where or Region((self.conditions or (),))).blocks()

    def _sentence(self) -> str:
        where = "level ({},{})".format(*self.level) if self.level else ""
        first = f" The first that is not positive definite is {where}." if where else ""
        if where and self.known is Known.PROVED:
            first = f" For all values of the symbols, {where} is not positive definite."
        match self.verdict:
            case Verdict.POSITIVE_DEFINITE:
                return f"Positive definite ({self.known})."
            case Verdict.POSITIVE_SEMIDEFINITE:
                return f"Positive semidefinite of rank {self.rank} ({self.known}).{first}"
            case Verdict.INDEFINITE:
                return f"Indefinite ({self.known}).{first}"
            case Verdict.INADMISSIBLE:
                earlier = ", or an earlier condition does" * (self.known is Known.PROVED)
                return f"Inadmissible ({self.known}): {self.condition} fails at {where}{earlier}."
            case Verdict.NEVER_POSITIVE:
                allowed = " that meet the assumptions" * bool(self.assumed)
                return (
                    f"Never positive definite ({self.known}). "
                    f"No values of the symbols{allowed} make it so."
                )
            case Verdict.CONDITIONAL:
                clause = "the functional is positive definite"
                return self.reason or exactly_when("Positive definite", self.known, clause)
        return f"Undecided. {self.reason}"
