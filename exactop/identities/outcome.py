"""What was found about one statement, at one level or at all."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, replace

from exactop.expressions.tree import Symbol
from exactop.identities.language.failures import as_clause
from exactop.identities.language.relations import Difference
from exactop.identities.narration import (
    conventions,
    heading,
    level_text,
    levels_text,
    misprint,
    proved_from,
    statement_blocks,
)
from exactop.identities.proving.prover import Proof
from exactop.identities.statement import Statement
from exactop.identities.symbol_range import SymbolRange
from exactop.identities.writing.lemmas import LemmaWriter
from exactop.moments.table import Index, Moments
from exactop.printing.blocks import Block, Equation, Heading, Paragraph, RunIn
from exactop.printing.formula_text import text
from exactop.results import Answer, Known
from exactop.scalars.scalar import Scalar

_CONTRADICTION = "this contradicts a proof for all levels, which is a bug in exactop"
_SEARCH = {
    None: "",
    True: ", and a search found no counterexample",
    False: ", and the search for a counterexample does not reach this statement",
}


@dataclass(frozen=True, repr=False)
class Outcome(Answer):
    """What `xo.verify` found about one statement at one level, or `xo.prove` at all levels.

    In an `if` it is false for a false statement, and raises `UndecidedError` for an undecided one.
    It is true if the statement holds or, not applying, claims nothing.

    Attributes
    ----------
    statement
        What was checked; see `name`, `equation` and `tilde`.
    level
        The values (n, m). From `xo.prove`, it is the least at which the finding applies.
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
        The random points that were tried for want of an expansion, in words, and their seed. They
        are all the evidence, unless `all_levels` is true.
    searched
        Whether the gap of a sampled inequality was minimised too.
    valid_for
        What a check in symbols takes for granted about them.
    proof
        The proof for all levels, if there is one; see `all_levels`, `least` and `certificate`.
    checked, obstacle
        From `xo.prove`: the levels without a proof at which it held for random moments, and why
        it could be checked at none.
    false_below
        The counterexample to a proved statement at a level that its proof leaves out.
    repair, slip
        A proved statement that differs from a false one by one slip, and in it the kind of slip.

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
    valid_for: SymbolRange | None = None
    proof: Proof | None = None
    checked: tuple[Index, ...] | None = None
    obstacle: str | None = None
    false_below: Outcome | None = None
    repair: Outcome | None = None
    slip: str | None = None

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
    def all_levels(self) -> bool:
        """Whether it is proved for every level from `least` on."""
        return self.proof is not None

    @property
    def least(self) -> Index | None:
        """The level from which it is proved, or None."""
        if self.proof is None:
            return None
        (n, m), (k, l) = self.proof.least, self.statement.least
        return max(n, k), max(m, l)

    @property
    def certificate(self) -> object:
        """The proof as JSON data, which can be replayed, or None."""
        return self.proof and self.proof.certificate

    @property
    def provisos(self) -> tuple[str, ...]:
        """What the proof takes for granted, such as "E[n,m] is invertible"."""
        return self.proof.provisos if self.proof else ()

    def beside(self, proof: Proof) -> Outcome:
        """This check at a level, with a proof that covers the level. A counterexample wins."""
        if self.holds is False:
            return replace(self, reason=_CONTRADICTION)
        return replace(self, known=Known.PROVED, proof=proof) if self.holds else self

    @property
    def only_sampled(self) -> bool:
        """Whether random points are all the evidence."""
        return bool(self.sampled) and not self.all_levels

    @property
    def _truth(self) -> bool | None:
        return None if self.undecided else self.holds is not False

    @property
    def _doubt(self) -> str:
        return f"The statement is undecided: {as_clause(self.reason)}."

    def if_proved(self) -> Outcome:
        """Undecided, if it holds at sampled points only."""
        if not (self.holds and self.only_sampled):
            return self
        reason = "it holds at the sampled points, but no proof was found"
        return replace(self, holds=None, undecided=True, vacuous=False, reason=reason)

    @property
    def _by_definition(self) -> bool:
        entry = self.statement.entry
        return bool(self.holds and entry and entry.definition and self.checked is None)

    @property
    def _where_defined(self) -> bool:
        in_symbols = self.holds and (self.known is Known.PROVED or self.sampled)
        if self.all_levels:
            return bool(self.provisos)
        return bool(in_symbols) and not self.equation and self.statement.may_be_undefined

    @property
    def label(self) -> str:
        """The printed number."""
        return self.statement.label

    @property
    def verdict(self) -> str:
        """The finding in a word or two, as in the table: "proved", "sampled" or "FALSE"."""
        if self.undecided:
            numeric = ", numeric" * (self.known is Known.NUMERIC)
            return "undecided" + (", sampled" if self.sampled else numeric)
        if self.holds is None:
            return "not applicable"
        if not self.holds:
            return "FALSE" + f", at {level_text(self.level)}" * (self.checked is not None)
        if self.checked is not None:
            return f"proved, from {level_text(self.level)}" + ", with a proviso" * bool(
                self.provisos
            )
        how = "sampled" if self.only_sampled else self.known
        return f"{'definition' if self._by_definition else how}" + ", empty" * self.vacuous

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
            **(self.valid_for.facts() if self.valid_for else {}),
            **self._facts_of_all_levels(),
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

    def _facts_of_all_levels(self) -> dict[str, object]:
        if self.checked is None and self.proof is None:
            return {}
        return {
            "all_levels": self.all_levels,
            "least": self.least,
            "given": [text(relation) for relation in self.statement.given] or None,
            "claims": [text(claim) for claim in self.statement.claims],
            "provisos": self.provisos or None,
            "checked": self.checked or None,
            "obstacle": self.obstacle,
            "false_below": self.false_below,
            "repair": self.repair,
            "slip": self.slip,
            "certificate": self.certificate,
        }

    def blocks(self) -> list[Block]:
        return self._told(None)

    def _typeset_blocks(self) -> list[Block]:
        told = self._told(writer := LemmaWriter())
        return [*writer.preliminaries(), *told]

    def _told(self, writer: LemmaWriter | None) -> list[Block]:
        """With a writer, what `prove` has proved is a lemma and its proof."""
        title: list[Block] = [Heading(heading(self.statement), 2)] if self.equation else []
        erratum = self.statement.entry and self.statement.entry.erratum
        note = [misprint(erratum.note)] if erratum else []
        if lemma := self._lemma(writer):
            return lemma + note * (not self.tilde)
        if writer and self.checked is not None:  # lest it read as the end of a proof before it
            title = title or [RunIn("Statement.")]
        told = [*statement_blocks(self.statement), *self._finding_blocks(), *note]
        return [*title, *told, *self._repair_blocks(writer)]

    def _lemma(self, writer: LemmaWriter | None) -> list[Block]:
        if writer is None or self.proof is None or self.checked is None or not self.holds:
            return []
        remarks = conventions(self.statement)
        if self.statement.picks_an_entry:
            remarks.append(" Rows and columns are counted from 0.")
        lemma = writer.lemma(self.statement, self.proof, self.least or self.level)
        if remarks:  # They belong to the statement, so they stand before its proof.
            starts = (k for k, block in enumerate(lemma) if k and isinstance(block, RunIn))
            told = Paragraph(str(remarks[0]).lstrip(), *remarks[1:])
            lemma.insert(next(starts, len(lemma)), told)
        return [*lemma, *self._reservations()]

    def _repair_blocks(self, writer: LemmaWriter | None) -> list[Block]:
        if (repair := self.repair) is None:
            return []
        lead = (
            "Corrected, it is true:"
            if self.equation
            else f"With {repair.slip} changed, it is true:"
        )
        told = [*statement_blocks(repair.statement), *repair._finding_blocks()]
        return [Paragraph(lead), *(repair._lemma(writer) or told)]

    def _finding_blocks(self) -> list[Block]:
        place = f"at level {level_text(self.level)}"
        if self.holds:
            remarks = conventions(self.statement, self.all_levels)
            return [Paragraph(*self._how_it_holds(place), *remarks), *self._reservations()]
        if self.undecided and self.checked is not None:
            return [
                Paragraph(f"Undecided: {self._what_was_checked()}"),
                Paragraph(self.reason),
            ]
        if self.counterexample is None or self.difference is None:
            verdict = self.verdict.partition(",")[0].capitalize()
            return [Paragraph(f"{verdict} {place}: {self.reason}.")]
        bug = [Paragraph(f"{self.reason[0].upper()}{self.reason[1:]}.")] if self.reason else []
        return [*self._counterexample_blocks(f"False {place}"), *bug]

    def _counterexample_blocks(self, lead: str) -> list[Block]:
        assert self.counterexample is not None and self.difference is not None
        moments = {key: c for key, c in self.counterexample.halved().items() if c.terms}
        rest = " (the others are 0)" * (len(moments) < len(self.counterexample.halved()))
        return [
            Paragraph(f"{lead}, for these moments{rest}:"),
            *(Equation(f"c[{i},{j}]", value) for (i, j), value in moments.items()),
            *(Equation(Symbol(name), value) for name, value in (self.drawn or {}).items()),
            *self.difference.blocks(),
        ]

    def _what_was_checked(self) -> str:
        if not self.checked:
            return f"it could not be checked, since {self.obstacle}."
        moments = "moments" + " that meet the hypothesis" * self.statement.assumes_of_moments
        search = ", and a search found no counterexample" * bool(self.searched)
        told = f"it holds for random {moments} at {levels_text(self.checked)}{search}. Not a proof."
        return told + " It is about one level, where verify may prove it." * self.statement.is_fixed

    def _reservations(self) -> list[Block]:
        """Whether a proof may be empty, and what is known of the levels that it leaves out."""
        told: list[Block] = []
        if self.obstacle:  # A hypothesis or a proviso may be one that nothing meets.
            told.append(Paragraph(f"It could not be checked on moments, since {self.obstacle}."))
        if (below := self.false_below) is not None:
            place = f"It is false outside that range: at level {level_text(below.level)}"
            told += below._counterexample_blocks(place)
        elif self.checked:
            levels = levels_text(self.checked)
            told += [Paragraph(f"Outside that range it is only sampled, at {levels}.")]
        return told

    def _how_it_holds(self, place: str) -> list[object]:
        if self.least is not None and self.checked is not None:
            return [*proved_from(self.statement, self.least, self.provisos), "."]
        if self.vacuous:
            return [f"True {place} only because there is no entry to compare."]
        if self._by_definition:
            return [f"True {place} by definition: it holds whatever the polynomials are."]
        if self.least is not None:
            return [
                *proved_from(self.statement, self.least, self.provisos),
                f". Checked on random moments {place}.",
            ]
        restricted = self.valid_for.words() if self.valid_for else []
        if self.sampled:
            points = f"{self.sampled} (seed {self.seed})"
            among = [", among the ", *restricted] if restricted else []
            end = f"{_SEARCH[self.searched]}. Not a proof."
            return [f"Sampled {place}: it holds at {points}", *among, end]
        assert self.known is not None
        proviso = " at which both sides are defined" * self._where_defined
        lead = "Proved" if self.known is Known.PROVED else "Holds"
        meaning = ["for all ", *restricted] if restricted else [self.known.meaning]
        return [f"{lead} {place}, ", *meaning, f"{proviso}."]
