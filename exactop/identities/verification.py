"""The answer of `verify` and of `prove`."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, replace
from statistics import mode

from exactop.errors import NoSuchEntryError
from exactop.expressions.tree import Indexed, Symbol, walk
from exactop.identities.language.names import NAMES, split_tilde
from exactop.identities.narration import title
from exactop.identities.outcome import Outcome
from exactop.identities.symbol_range import SymbolRange
from exactop.identities.writing.lemmas import LemmaWriter
from exactop.printing.blocks import (
    Block,
    Cited,
    Heading,
    KeyToTable,
    MathSentence,
    Paragraph,
    Table,
)
from exactop.printing.formula_text import text
from exactop.printing.paper_prose import about_the_paper
from exactop.results import Answer, Known
from exactop.runtime.wording import either

# With no more undecided statements than this, a table of proofs is followed by each in full.
_FEW_UNDECIDED = 4


@dataclass(frozen=True, repr=False)
class Verification(Answer):
    """The answer of `xo.verify` and `xo.prove`: a sequence of one `Outcome` for each statement.

    In an `if` it is `holds`, and raises `UndecidedError` where that is None.

    Attributes
    ----------
    results
        The outcomes: those of typed identities first, then the paper's in its order.
    constraints
        The constraints, as text.
    in_full
        Whether it is shown with each statement, and not as a table.

    Examples
    --------
    >>> import exactop as xo
    >>> found = xo.verify(only="3.46")
    >>> bool(found), [outcome.label for outcome in found]
    (True, ['(3.46)', '(3.46) tilde'])
    """

    results: tuple[Outcome, ...]
    constraints: tuple[str, ...] = ()
    in_full: bool = False

    _doubt = "Nothing is false, but something is undecided or nothing applies."

    def __iter__(self) -> Iterator[Outcome]:
        return iter(self.results)

    def __len__(self) -> int:
        return len(self.results)

    def __getitem__(self, k: int) -> Outcome:
        try:
            return self.results[k]
        except (IndexError, TypeError):
            raise NoSuchEntryError(f"There is no outcome {k!r} among {len(self)}.") from None

    @property
    def holds(self) -> bool | None:
        """False if any statement is, True if all that apply hold and one does, and else None."""
        if self.status:
            return False if self.status == 1 else None
        return any(outcome.holds for outcome in self.results) or None

    @property
    def _truth(self) -> bool | None:
        return self.holds

    @property
    def known(self) -> Known | None:
        """The weakest way in which an outcome is known, or None if none is."""
        ways = [outcome.known for outcome in self.results if outcome.known]
        return Known.weakest(*ways) if ways else None

    @property
    def status(self) -> int:
        """1 if a statement is false, else 3 if one is undecided, and else 0."""
        return min((outcome.status for outcome in self.results if outcome.status), default=0)

    def as_appendix(self) -> Verification:
        """The same, shown with each statement and its status."""
        return replace(self, in_full=True)

    def facts(self) -> dict[str, object]:
        constraints = {"constraints": self.constraints} if self.constraints else {}
        valid_for = self._valid_for.facts() if self._valid_for else {}
        return {"results": self.results, "known": self.known, **constraints, **valid_for}

    @property
    def _valid_for(self) -> SymbolRange | None:
        return next((outcome.valid_for for outcome in self if outcome.valid_for), None)

    @property
    def _of_all_levels(self) -> bool:
        return any(outcome.checked is not None for outcome in self)

    def blocks(self) -> list[Block]:
        return self.appendix() if self.in_full else self._table()

    def _typeset_blocks(self) -> list[Block]:
        if not self._of_all_levels:
            return self.blocks()
        writer = LemmaWriter()
        told = [block for outcome in self for block in outcome._told(writer)]
        return [*writer.preliminaries(), *told, *self._legend()]

    def appendix(self) -> list[Block]:
        """The blocks of `as_appendix()`."""
        statements = (block for outcome in self for block in outcome.blocks())
        return [*self._setting(), *statements, *self._legend()]

    def _legend(self) -> list[Block]:
        """What the names mean that the catalogue adds to those of Section 3."""
        relations = (x for o in self if o.equation for x in o.statement.given + o.statement.claims)
        nodes = (node for relation in relations for node in walk(relation))
        used = {split_tilde(node.name)[0] for node in nodes if isinstance(node, Indexed)}
        level = Symbol("n"), Symbol("m")
        lines: list[Block] = [
            Paragraph(Indexed(key, level), about_the_paper(f" is {name.meaning}."))
            for key, name in NAMES.items()
            if key in used and (name.definition or key == "lead")
        ]
        return [Heading("Notation", 2), *lines] if lines else []

    def _table(self) -> list[Block]:
        told = self._table_of_proofs() if self._of_all_levels else self._table_of_checks()
        if false := [outcome for outcome in self if outcome.holds is False]:
            told.append(Heading("What does not hold"))
            told += [block for outcome in false for block in outcome.blocks()]
        if reserved := [
            o for o in self if o.holds and (o.provisos or o.obstacle or o.false_below is not None)
        ]:
            told.append(Heading("What is proved with a reservation"))
            told += [block for outcome in reserved for block in outcome.blocks()]
        return told

    @property
    def _number_heading(self) -> str:
        cited = any(outcome.equation for outcome in self)
        return MathSentence.of("Number", "In ", Cited()) if cited else "Number"

    def _table_of_checks(self) -> list[Block]:
        # A column for the level would leave the statements no room on a printed page.
        usual = mode(outcome.level for outcome in self)
        rows = [
            (o.label, _titled(o, ", at ({},{})".format(*o.level) * (o.level != usual)), o.verdict)
            for o in self
        ]
        header = self._number_heading, "Statement at level ({},{})".format(*usual), "Verdict"
        return [*self._setting(), Table(header, rows), *self._summary()]

    def _table_of_proofs(self) -> list[Block]:
        rows = [(o.label, title(o.statement), o.verdict) for o in self]
        kinds = Counter(outcome.verdict.partition(",")[0].lower() for outcome in self)
        sentences = [", ".join(f"{count} {kind}" for kind, count in kinds.items()) + "."]
        if "proved" in kinds:
            sentences.append("Proved from (k,l) means for all n >= k and m >= l.")
        if any(outcome.holds and outcome.statement.given for outcome in self):
            sentences.append("A statement with a hypothesis is proved under it.")
        if assumed := self.results[0].statement.assumptions:
            listed = " and ".join(map(text, assumed))
            sentences.append(f"Each assumes {listed}, and a tilde twin the twin of that.")
        if (undecided := [o for o in self if o.undecided]) and len(undecided) > _FEW_UNDECIDED:
            appendix = either("--appendix", ".as_appendix()")
            held = sum(bool(outcome.checked) for outcome in undecided)
            sentences.append(
                f"Undecided means that the calculus found no proof; {held} of those hold for "
                f"random moments at a small level. {appendix} says more."
            )
            undecided = []
        told: list[Block] = [Table((self._number_heading, "Statement", "Verdict"), rows)]
        told += map(Paragraph, sentences)
        return told + [block for outcome in undecided for block in outcome.blocks()]

    def _setting(self) -> list[Block]:
        return [Paragraph(f"Given {', '.join(self.constraints)}:")] if self.constraints else []

    def _summary(self) -> list[Block]:
        kinds = Counter(
            f"hold ({outcome.verdict.partition(',')[0]})"
            if outcome.holds
            else outcome.verdict.partition(",")[0].lower()
            for outcome in self
        )
        counts = ", ".join(f"{count} {kind}" for kind, count in kinds.items())
        sentences = [counts.replace("(definition)", "(by definition)") + "."]
        samples = dict.fromkeys(f"{o.sampled} (seed {o.seed})" for o in self if o.only_sampled)
        if count := sum(o.all_levels and o.verdict.startswith("proved") for o in self):
            sentences.append(f"Proved for all levels, and checked here on random moments: {count}.")
        if samples:
            sentences.append(f"Sampled means checked at {' or '.join(samples)}: no proof.")
        if "hold (definition)" in kinds:
            sentences.append(
                "A definition holds whatever the polynomials are, so it tests nothing."
            )
        if any("where_defined" in outcome.facts() for outcome in self if outcome.holds):
            sentences.append("A typed identity is claimed only where both its sides are defined.")
        reasons = dict.fromkeys(outcome.reason for outcome in self if outcome.undecided)
        sentences += [f"Undecided: {reason}." for reason in reasons]
        told: list[Block] = [Paragraph(sentence) for sentence in sentences]
        if any(outcome.vacuous for outcome in self):
            told.append(KeyToTable("Empty means that at this level there is no entry to compare."))
        if self._valid_for:
            told.append(Paragraph("This is for the ", *self._valid_for.words(), "."))
        return told


def _titled(outcome: Outcome, remark: str) -> str:
    return MathSentence.of(outcome.name + remark, title(outcome.statement), remark)
