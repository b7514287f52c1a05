"""Statements and levels, in the words of an answer."""

from __future__ import annotations

from collections.abc import Sequence

from flint import fmpq

from exactop.expressions.tree import Call, Expression, Number, Relation, Symbol
from exactop.identities.statement import Statement
from exactop.moments.table import Index, is_within
from exactop.printing.blocks import Block, Cited, Equation, MathSentence, Paragraph
from exactop.printing.paper_prose import about_the_paper


def title(statement: Statement) -> str:
    """Its name. LaTeX sets the letters in one of the catalogue as mathematics."""
    return about_the_paper(statement.name) if statement.equation else statement.name


def citation(statement: Statement) -> MathSentence:
    """Its label, which in LaTeX does not read as the author's own number."""
    place = Cited(statement.label.removesuffix(" tilde"))
    return MathSentence.of(statement.label, "the tilde twin of " * statement.tilde, place)


def heading(statement: Statement) -> MathSentence:
    first, *rest = about_the_paper(statement.name).parts
    name = str(first)[:1].upper() + str(first)[1:], *rest
    text = f"{statement.label}: {statement.name}"
    return MathSentence.of(text, *name, ", " if statement.tilde else " ", citation(statement))


def misprint(note: str) -> Paragraph:
    lead = MathSentence.of("The paper", "The paper ", Cited())
    return Paragraph(lead, " has a misprint here. ", about_the_paper(note))


def statement_blocks(statement: Statement) -> list[Block]:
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


def level_text(level: Index) -> str:
    return "({},{})".format(*level)


def level_range(least: Index) -> list[object]:
    """The parts of "n >= 1 and m >= 0"."""
    n, m = (Relation(Symbol(x), ">=", Number(fmpq(k))) for x, k in zip("nm", least, strict=True))
    return [n, " and ", m]


def proved_from(statement: Statement, least: Index, provisos: Sequence[str]) -> list[object]:
    """The parts of "Proved for all n >= 1 and m >= 0, provided that …"."""
    provided = ", provided that " + " and ".join(provisos)
    levels = ["positive definite moments"] if statement.is_fixed else level_range(least)
    return ["Proved for all ", *levels, provided * bool(provisos)]


def conventions(statement: Statement, all_levels: bool = True) -> list[object]:
    """The parts of the sentences on how a typed statement is read, each after a space."""
    told: list[object] = []
    if statement.entry is None and statement.conjugates_a_variable:
        told.append(" The variables lie on the torus: the conjugate of z is 1/z.")
    if all_levels and (symbols := [Symbol(name) for name in statement.symbols]):
        verb = " are any complex numbers." if symbols[1:] else " is any complex number."
        told += [" Here ", *listed(symbols), verb]
    return told


def levels_text(levels: Sequence[Index]) -> str:
    """
    >>> levels_text([(1, 1), (2, 1)]), levels_text([(1, 1), (2, 1), (1, 2), (3, 1)])
    ('levels (1,1) and (2,1)', '4 levels, from (1,1) up to (1,2) and (3,1)')
    """
    if len(levels) <= 3:
        return "level" + "s" * (len(levels) > 1) + " " + _listed(levels)
    tops = [a for a in levels if not any(a != b and is_within(a, b) for b in levels)]
    return f"{len(levels)} levels, from {level_text(levels[0])} up to {_listed(sorted(tops))}"


def _listed(levels: Sequence[Index]) -> str:
    return "".join(map(str, listed(list(map(level_text, levels)))))


def listed(items: Sequence[object]) -> list[object]:
    """The parts of "a, b and c"."""
    gaps = [""] + [", "] * (len(items) - 2) + [" and "]
    return [part for pair in zip(gaps, items, strict=False) for part in pair]
