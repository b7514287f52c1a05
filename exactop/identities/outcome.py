"""What was found about one statement at one level."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, replace

from exactop.expressions.tree import Call, Expression, Symbol
from exactop.identities.language.relations import Difference
from exactop.identities.statement import Statement
from exactop.moments.table import Index, Moments
from exactop.printing.blocks import Block, Equation, Heading, Paragraph
from exactop.results import Answer, Known
from exactop.scalars.scalar import Scalar

_SEARCH = {
    None: "",
    True: ", and a search found no counterexample",
    False: ", and the search for a counterexample does not reach this statement",
}


@dataclass(frozen=True, repr=False)
class Outcome(Answer):
    """What `xo.verify` found about one statement at one level.

    In an `if` it is false for a false statement, and raises `UndecidedError` for an undecided one.
    It is true if the statement holds or, not applying, claims nothing.

    Attributes
    ----------
    statement
        What was checked; see `name`, `equation` and `tilde`.
    level
        The values (n, m).
    holds
        True, False, or None if the statement does not apply or is `undecided`.
    known
        How it is known, or None if nothing is. It is numeric for a sampled statement.
    reason
        Why it does not apply, is undecided, or has sides whose shapes do not fit.
    counterexample, difference, drawn
        If it is false: the moments, how the sides differ there, and the values of your symbols.
    undecided
        Whether it applies, but was neither confirmed nor refuted.
    vacuous
        Whether it holds only because there is no entry to compare.
    sampled, seed
        The random points that were tried for want of a proof, in words, and their seed.
    searched
        Whether the gap of a sampled inequality was minimised too.

    Examples
    --------
    >>> import exactop as xo
    >>> outcome = xo.verify(only="3.34", as_printed=True)[0]
    >>> outcome.label, outcome.verdict, bool(outcome)
    ('(3.34)', 'FALSE', False)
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
        """The title of a statement of the paper, or the text of a typed one."""
        return self.statement.name

    @property
    def equation(self) -> str | None:
        """Its number in the paper, such as "3.46", or None if it is typed."""
        return self.statement.equation

    @property
    def tilde(self) -> bool:
        """Whether it is the twin of the printed statement, with z and w exchanged."""
        return self.statement.tilde

    @property
    def _truth(self) -> bool | None:
        return None if self.undecided else self.holds is not False

    @property
    def _doubt(self) -> str:
        return f"The statement is undecided: {self.reason}."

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
        """The finding in a word or two, as in the table: "proved", "sampled" or "FALSE"."""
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
