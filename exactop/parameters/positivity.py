"""The answer to "is this functional positive definite?"."""

from __future__ import annotations

from dataclasses import dataclass, replace
from enum import StrEnum

from exactop.errors import NotPositiveError, UndecidedError
from exactop.expressions.tree import Expression
from exactop.fields.fallback import notices
from exactop.known import Known
from exactop.moments.table import Index
from exactop.parameters.ball_witness import shown, witness_blocks
from exactop.pickling import Storable
from exactop.polynomials.laurent import Polynomial
from exactop.printing.blocks import Block, Paragraph
from exactop.regions.assumptions import (
    Assumptions,
    assumption_blocks,
    assumption_facts,
    condition_blocks,
)
from exactop.regions.domain import Domain
from exactop.results import Answer
from exactop.scalars.provisos import proviso_blocks
from exactop.scalars.scalar import ZERO, Scalar


class Verdict(Storable, StrEnum):
    POSITIVE_DEFINITE = "positive_definite"
    POSITIVE_SEMIDEFINITE = "positive_semidefinite"
    INDEFINITE = "indefinite"
    INADMISSIBLE = "inadmissible"
    CONDITIONAL = "conditional"
    NEVER_POSITIVE = "never_positive"


NEVER = "No values of the symbols make it positive definite."


@dataclass(frozen=True, repr=False, eq=False)
class Positivity(Answer):
    """`verdict` is None where it could not be decided, and `reason` then says why.

    `level` is the first that is not positive definite. `witness` is a polynomial p ≠ 0 with
    L(|p|²) = `value` ≤ 0. For parameters, `value` is the left side of the failing `condition`.
    With symbols, all `conditions` are > 0 exactly when the functional is positive definite.
    Any other verdict holds for all their values, and `level` then fails for all of them, though
    for some an earlier one may. `never_positive` leaves open whether it is semidefinite.
    The answer is for values that meet the inequalities in `assumed`, and make all of `provided`,
    the radicands of the input, ≥ 0.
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

    @property
    def _truth(self) -> bool | None:
        if self.verdict in (None, Verdict.CONDITIONAL):
            return None
        return self.verdict is Verdict.POSITIVE_DEFINITE

    def require(self) -> None:
        """Raise unless the functional is positive definite, for some values of its symbols."""
        if self.verdict is None:
            raise UndecidedError(self.reason)
        if self.status == 1 or self.reason:
            raise NotPositiveError(
                f"This needs a positive definite functional. {self._sentence()}".strip()
            )

    def within(self, domain: Domain) -> Positivity:
        """The verdict where the assumptions hold, without the conditions that they imply."""
        if not domain.assumed:
            return self
        found = replace(self, assumed=domain.assumed)
        if self.verdict is not Verdict.CONDITIONAL:
            return found
        left = domain.undecided(self.conditions or ())
        if left is None:
            return replace(found, verdict=Verdict.NEVER_POSITIVE, conditions=(ZERO,), reason=NEVER)
        verdict = Verdict.CONDITIONAL if left else Verdict.POSITIVE_DEFINITE
        return replace(found, verdict=verdict, conditions=left or None)

    def facts(self) -> dict[str, object]:
        names = "level", "rank", "witness", "condition", "value", "conditions", "provided", "reason"
        details = {name: getattr(self, name) for name in names if getattr(self, name) is not None}
        if self.witness is not None:
            details["witness"] = shown(self.witness, self.fallback)
        details |= assumption_facts(self.assumed)
        return {"verdict": self.verdict, "known": self.known, **details}

    def blocks(self) -> list[Block]:
        blocks: list[Block] = [Paragraph(self._sentence())]
        if self.witness is not None:
            blocks += witness_blocks("A witness", self.witness, self.value, self.fallback)
        elif self.value is not None:
            blocks.append(Paragraph("Its left side is ", self.value, "."))
        if not self.reason:
            blocks += self._region()
        blocks += assumption_blocks(self.assumed)
        return blocks + proviso_blocks(self.provided) + notices(self.fallback)

    def _region(self) -> list[Block]:
        return condition_blocks(self.conditions or ())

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
                return self.reason or f"Positive definite exactly when ({self.known}):"
        return f"Undecided. {self.reason}"
