"""The answer of `verify`."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, replace
from statistics import mode

from exactop.errors import NoSuchEntryError
from exactop.expressions.tree import Indexed, Symbol, walk
from exactop.identities.language.names import NAMES, split_tilde
from exactop.identities.outcome import Outcome
from exactop.printing.blocks import Block, Heading, Paragraph, Table
from exactop.results import Answer, Known


@dataclass(frozen=True, repr=False)
class Verification(Answer):
    """The answer of `xo.verify`: a sequence of one `Outcome` for each statement.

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
        return {"results": self.results, "known": self.known, **constraints}

    def blocks(self) -> list[Block]:
        return self.appendix() if self.in_full else self._table()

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
            Paragraph(Indexed(key, level), f" is {name.meaning}.")
            for key, name in NAMES.items()
            if key in used and (name.definition or key == "lead")
        ]
        return [Heading("Notation", 2), *lines] if lines else []

    def _table(self) -> list[Block]:
        # A column for the level would leave the statements no room on a printed page.
        usual = mode(outcome.level for outcome in self)
        rows = [
            (o.label, o.name + ", at ({},{})".format(*o.level) * (o.level != usual), o.verdict)
            for o in self
        ]
        header = "Number", "Statement at level ({},{})".format(*usual), "Verdict"
        blocks = [*self._setting(), Table(header, rows)]
        blocks += self._summary()
        if false := [outcome for outcome in self if outcome.holds is False]:
            blocks.append(Heading("What does not hold"))
            blocks += [block for outcome in false for block in outcome.blocks()]
        return blocks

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
        samples = dict.fromkeys(f"{o.sampled} (seed {o.seed})" for o in self if o.sampled)
        if samples:
            sentences.append(f"Sampled means checked at {' or '.join(samples)}: no proof.")
        if "hold (definition)" in kinds:
            sentences.append(
                "A definition holds whatever the polynomials are, so it tests nothing."
            )
        if any("where_defined" in outcome.facts() for outcome in self if outcome.holds):
            sentences.append("A typed identity is claimed only where both its sides are defined.")
        if any(outcome.vacuous for outcome in self):
            sentences.append("Empty means that at this level there is no entry to compare.")
        reasons = dict.fromkeys(outcome.reason for outcome in self if outcome.undecided)
        sentences += [f"Undecided: {reason}." for reason in reasons]
        return [Paragraph(sentence) for sentence in sentences]
