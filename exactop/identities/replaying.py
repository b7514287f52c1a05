"""Replaying saved proofs. Nothing that a file says of a statement is taken on trust."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace

from exactop.errors import ExactopError, InputError, TooLargeError
from exactop.identities import catalogue
from exactop.identities.language.failures import as_clause
from exactop.identities.narration import (
    conventions,
    heading,
    level_text,
    proved_from,
    statement_blocks,
)
from exactop.identities.proving.replay import replay
from exactop.identities.proving.translation import translate
from exactop.identities.statement import Statement
from exactop.moments.table import Index, is_within
from exactop.printing.blocks import Block, Heading, Paragraph
from exactop.printing.formula_text import text
from exactop.results import Answer, Known, Result


@dataclass(frozen=True)
class SavedProof:
    """One result of a saved answer. `place` is its key there, and `title` is safe to show."""

    place: str
    title: str
    name: str
    equation: str | None
    tilde: bool
    given: Sequence[str]
    claims: Sequence[str] | None
    provisos: Sequence[str]
    least: Index | None
    certificate: object


@dataclass(frozen=True, repr=False)
class Replayed(Result):
    """`fault` says why the proof is rejected. Without one, `statement` is what was replayed."""

    saved: SavedProof
    statement: Statement | None = None
    provisos: tuple[str, ...] = ()
    fault: str | None = None

    def facts(self) -> dict[str, object]:
        saved = self.saved
        found = {"reason": self.fault} if self.fault else {"least": saved.least}
        about = {"name": saved.name, "equation": saved.equation, "tilde": saved.tilde}
        return {**about, "accepted": not self.fault, **found}

    def blocks(self) -> list[Block]:
        saved, statement = self.saved, self.statement
        if statement is None or saved.least is None:
            return [Paragraph(f"Rejected: {saved.place}, {saved.title}: {self.fault}.")]
        title = [Heading(heading(statement), 2)] if statement.entry else []
        proved = proved_from(statement, saved.least, self.provisos)
        verdict = Paragraph(*proved, ".", *conventions(statement))
        return [*title, *statement_blocks(statement), verdict]


@dataclass(frozen=True, repr=False)
class Replays(Answer):
    """The answer of `prove --check`. `unproved` counts the results that claim no proof."""

    results: tuple[Replayed, ...]
    unproved: int

    known = Known.PROVED

    @property
    def _truth(self) -> bool:
        return bool(self.results) and not any(each.fault for each in self.results)

    def facts(self) -> dict[str, object]:
        return {"accepted": self._truth, "results": self.results, "unproved": self.unproved}

    def blocks(self) -> list[Block]:
        rejected = [each for each in self.results if each.fault]
        accepted = [each for each in self.results if not each.fault]
        summary = f"Certificates: {len(accepted)} accepted, {len(rejected)} rejected."
        if not self.results:
            summary = "There is no certificate in this file."
        if self.unproved:
            summary += f" Not replayed, being false or undecided: {self.unproved}."
        return [
            *(block for x in (*accepted, *rejected) for block in x.blocks()),
            Paragraph(summary),
        ]


def replay_all(proofs: Iterable[SavedProof], unproved: int = 0) -> Replays:
    return Replays(tuple(map(_replayed, proofs)), unproved)


def _replayed(saved: SavedProof) -> Replayed:
    try:
        if saved.certificate is None:
            raise InputError("It has no certificate.")
        if saved.least is None:
            raise InputError('Its "least" is not a pair of integers.')
        statement = _statement(saved)
        least = replay(statement, saved.certificate)
        if not is_within(least, saved.least):
            claimed = level_text(saved.least)
            raise InputError(f"It is proved from {level_text(least)}, and not from {claimed}.")
        provisos = translate(statement).proviso_clauses
        if missing := [proviso for proviso in provisos if proviso not in saved.provisos]:
            raise InputError(f"It leaves out the proviso that {missing[0]}.")
    except TooLargeError:
        raise
    except ExactopError as error:
        return Replayed(saved, fault=as_clause(error).splitlines()[0].rstrip(":."))
    return Replayed(saved, statement, provisos)


def _statement(saved: SavedProof) -> Statement:
    """From the name alone, or from the catalogue. The saved wording must agree with it."""
    if saved.equation is None:
        wordings = [] if saved.tilde else [Statement.typed(saved.name)]
    else:
        entry = catalogue.named(saved.name)
        entry = entry.for_twin() if saved.tilde else entry
        forms = (entry, entry.as_printed()) if entry.equation == saved.equation else ()
        wordings = [Statement.of(form, saved.tilde) for form in forms]
    for statement in wordings:
        own = len(statement.given)
        claims = _normal(map(text, statement.claims))
        if (saved.claims is None or _normal(saved.claims) == claims) and _normal(
            saved.given[:own]
        ) == _normal(map(text, statement.given)):
            assumed = (Statement.typed(each).claims[0] for each in saved.given[own:])
            return replace(statement, given=(*statement.given, *assumed))
    raise InputError("Its name, number and wording are not those of one statement.")


def _normal(relations: Iterable[str]) -> list[str]:
    return [text(Statement.typed(relation).claims[0]) for relation in relations]
