"""What was found about one statement at one level."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, replace

from exactop.errors import UndecidedError
from exactop.expressions.tree import Call, Expression, Symbol
from exactop.identities.language.relations import Difference
from exactop.identities.statement import Statement
from exactop.known import Known
from exactop.moments.table import Index, Moments
from exactop.printing.blocks import Block, Equation, Heading, Paragraph
from exactop.results import Result
from exactop.scalars.scalar import Scalar

_SEARCH = {
    None: "",
    True: ", and a search found no counterexample",
    False: ", and the search for a counterexample does not reach this statement",
}


@dataclass(frozen=True, repr=False)
class Outcome(Result):
    """`holds` is None, with a `reason`, if the statement does not apply or is `undecided`.

    If it is False there is a `counterexample` and a `difference`, or else the shapes do not fit.
    `drawn` has the values there of the user's own symbols.
    `sampled` says which random points were tried for want of a proof; `known` is then numeric.
    `searched` says whether the gap of a sampled inequality was minimised too.
    A `vacuous` statement compares nothing.

    As a truth value it follows the exit status: False if it is false, UndecidedError if it is
    undecided, and True if it holds or, not applying, claims nothing.
    """

    statement: Statement
    level: Index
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
    searched: bool | None = None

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

    def __bool__(self) -> bool:
        if self.undecided:
            raise UndecidedError(f"The statement is undecided: {self.reason}.")
        return self.holds is not False

    def if_proved(self) -> Outcome:
        """Undecided, if it holds at sampled points only."""
        if not (self.holds and self.sampled):
            return self
        reason = "it holds at the sampled points, but no proof was found"
        return replace(self, holds=None, undecided=True, vacuous=False, reason=reason)

    @property
    def _by_definition(self) -> bool:
        return bool(self.holds and self.statement.entry and self.statement.entry.definition)

    @property
    def _where_defined(self) -> bool:
        in_symbols = self.holds and (self.known is Known.PROVED or self.sampled)
        return bool(in_symbols) and not self.equation and self.statement.may_be_undefined

    @property
    def label(self) -> str:
        """The printed number."""
        number = self.equation or "typed"
        return (f"({number})" if number[0].isdigit() else number) + " tilde" * self.tilde

    @property
    def verdict(self) -> str:
        if self.undecided:
            numeric = ", numeric" * (self.known is Known.NUMERIC)
            return "undecided" + (", sampled" if self.sampled else numeric)
        if self.holds is None:
            return "not applicable"
        if not self.holds:
            return "FALSE"
        how = "definition" if self._by_definition else "sampled" if self.sampled else self.known
        return f"{how}" + ", empty" * self.vacuous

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
            "definition": self._by_definition or None,
            "where_defined": self._where_defined or None,
            "on_torus": self._on_torus or None,
            "sampled": self.sampled,
            "seed": self.seed,
            "searched": self.searched,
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
        if self._by_definition:
            return f"True {place} by definition: it holds whatever the polynomials are."
        if self.sampled:
            points = f"{self.sampled} (seed {self.seed}){_SEARCH[self.searched]}"
            return f"Sampled {place}: it holds at {points}. Not a proof."
        assert self.known is not None
        proviso = " at which both sides are defined" * self._where_defined
        lead = "Proved" if self.known is Known.PROVED else "Holds"
        return f"{lead} {place}, {self.known.meaning}{proviso}."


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
