"""What was found about one statement at one level."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass

from exactop.fields.scalar import Scalar
from exactop.identities.entry import Level
from exactop.identities.relations import Difference
from exactop.identities.statement import Statement
from exactop.moments.table import Moments
from exactop.notation.blocks import Block, Equation, Heading, Paragraph
from exactop.notation.display import Result
from exactop.notation.expression import Call, Expression, Symbol
from exactop.notation.known import Known


@dataclass(frozen=True, repr=False)
class Outcome(Result):
    """`holds` is None, with a `reason`, if the statement does not apply or is `undecided`.

    If it is False there is a `counterexample` and a `difference`, or else the shapes do not fit.
    `drawn` has the values there of the user's own symbols.
    `sampled` says which random points stand in for a proof. A `vacuous` statement compares nothing.
    """

    statement: Statement
    level: Level
    holds: bool | None
    known: Known | None = None
    reason: str | None = None
    counterexample: Moments | None = None
    difference: Difference | None = None
    drawn: Mapping[str, Scalar] | None = None
    undecided: bool = False
    vacuous: bool = False
    sampled: str | None = None
    seed: int | None = None

    @property
    def name(self) -> str:
        return self.statement.name

    @property
    def equation(self) -> str | None:
        return self.statement.equation

    @property
    def tilde(self) -> bool:
        return self.statement.tilde

    @property
    def status(self) -> int:
        return 1 if self.holds is False else 3 if self.undecided else 0

    @property
    def label(self) -> str:
        """The printed number."""
        number = self.equation or "typed"
        return (f"({number})" if number[0].isdigit() else number) + " tilde" * self.tilde

    @property
    def verdict(self) -> str:
        if self.undecided:
            return "undecided" + ", numeric" * (self.known is Known.NUMERIC)
        if self.holds is None:
            return "not applicable"
        if not self.holds:
            return "FALSE"
        return f"{self.known}" + (", empty" if self.vacuous else ", sampled" * bool(self.sampled))

    @property
    def _on_torus(self) -> bool:
        return bool(self.holds) and not self.equation and self.statement.conjugates_a_variable

    def counterexample_file(self) -> dict[str, object] | None:
        """The counterexample in the layout of a JSON file of moments."""
        if self.counterexample is None:
            return None
        return {"format": 1, "moments": self.counterexample.halved()}

    def facts(self) -> dict[str, object]:
        optional = {
            "reason": self.reason,
            "counterexample": self.counterexample_file(),
            "difference": self.difference,
            "symbols": self.drawn,
            "vacuous": self.vacuous or None,
            "on_torus": self._on_torus or None,
            "sampled": self.sampled,
            "seed": self.seed,
        }
        return {
            "name": self.name,
            "equation": self.equation,
            "tilde": self.tilde,
            "level": self.level,
            "holds": self.holds,
            "known": self.known,
            **{key: value for key, value in optional.items() if value is not None},
        }

    def blocks(self) -> list[Block]:
        title = [Heading(f"{self.label}: {self.name}", 2)] if self.equation else []
        erratum = self.statement.entry and self.statement.entry.erratum
        note = [Paragraph(f"The paper has a misprint here. {erratum.note}")] if erratum else []
        return [*title, *_statement_blocks(self.statement), *self._finding_blocks(), *note]

    def _finding_blocks(self) -> list[Block]:
        place = "at level ({},{})".format(*self.level)
        if self.holds:
            torus = " The variables lie on the torus: the conjugate of z is 1/z." * self._on_torus
            return [Paragraph(self._how_it_holds(place) + torus)]
        if self.counterexample is None or self.difference is None:
            verdict = self.verdict.partition(",")[0].capitalize()
            return [Paragraph(f"{verdict} {place}: {self.reason}.")]
        moments = {key: c for key, c in self.counterexample.halved().items() if c.terms}
        rest = " (the others are 0)" * (len(moments) < len(self.counterexample.halved()))
        return [
            Paragraph(f"False {place}, for these moments{rest}:"),
            *(Equation(f"c[{i},{j}]", value) for (i, j), value in moments.items()),
            *(Equation(Symbol(name), value) for name, value in (self.drawn or {}).items()),
            *self.difference.blocks(),
        ]

    def _how_it_holds(self, place: str) -> str:
        if self.vacuous:
            return f"True {place} only because there is no entry to compare."
        if self.sampled:
            return f"Holds {place}, exactly, at {self.sampled} (seed {self.seed}). Not a proof."
        assert self.known is not None
        lead = "Proved" if self.known is Known.PROVED else "Holds"
        return f"{lead} {place}, {self.known.meaning}."


def _statement_blocks(statement: Statement) -> list[Block]:
    claims = [block for claim in statement.claims for block in _displayed(claim)]
    if not statement.given:
        return claims
    given = [block for relation in statement.given for block in _displayed(relation)]
    return [Paragraph("If"), *given, Paragraph("then"), *claims]


def _displayed(relation: Expression) -> list[Block]:
    match relation:
        case Call("all", (body, Symbol() as index, first, last)):
            lead = Paragraph("For ", index, " from ", first, " to ", last, ":")
            return [lead, *_displayed(body)]
    return [Equation(None, relation)]
