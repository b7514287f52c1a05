"""Lemmas with their proofs, and the notation and rules that those of one document share."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from itertools import zip_longest
from typing import NamedTuple

from exactop.expressions.parser import parse_identity
from exactop.expressions.tree import Call, Expression, Relation, Symbol, walk
from exactop.identities.language.tilde import twin
from exactop.identities.narration import citation, level_range, listed, statement_blocks
from exactop.identities.proving.boxes import BelowLeastLevel, LevelRange, OutsideCalculus
from exactop.identities.proving.prover import Proof
from exactop.identities.proving.replay import read_steps
from exactop.identities.proving.translation import translate
from exactop.identities.statement import Statement
from exactop.identities.writing.argument import Argument
from exactop.identities.writing.kernels import argue_with_kernels, is_about_kernels
from exactop.identities.writing.preliminaries import preliminaries
from exactop.identities.writing.products import argue_with_bases, argue_with_products
from exactop.identities.writing.steps import Goals
from exactop.identities.writing.symbols import TooLongToWrite, Unwritable
from exactop.identities.writing.traces import argue_with_traces
from exactop.moments.table import Index
from exactop.printing.blocks import Block, Chain, MathSentence, Paragraph, RunIn

_ORDINALS = ("first", "second", "third", "fourth", "fifth", "sixth")
_MOST_STEPS = 12


class LeftToCertificate(NamedTuple):
    why: str
    steps: int

    def told(self) -> Paragraph:
        how = (
            f"a checker has replayed its certificate of {self.steps} step{'s' * (self.steps > 1)}"
            if self.steps
            else "a checker has reduced both sides to the same normal form"
        )
        return Paragraph(f"{self.why}. It is by machine: {how}.")


def arguments(statement: Statement, proof: Proof) -> Iterator[Argument | LeftToCertificate]:
    """One for each claim."""
    translation = translate(statement)
    paired = zip(translation.goals, proof.certificate["goals"], strict=True)
    goals = [(goal, read_steps(goal, steps)) for goal, steps in paired]
    for k, claim in enumerate(statement.claims):
        own = [pair for pair in goals if any(pair[0].claim is node for node in walk(claim))]
        known = statement.given + statement.claims[:k]
        try:
            yield _argument(claim, LevelRange(translation.least), known, own)
        except (Unwritable, OutsideCalculus, BelowLeastLevel) as stop:
            why = stop.why if isinstance(stop, Unwritable) else Unwritable.why
            yield LeftToCertificate(why, sum(len(steps) for _, steps in own))


def _argument(
    claim: Expression, levels: LevelRange, known: Sequence[Expression], goals: Goals
) -> Argument:
    """It has been proofread. `goals` are those of this claim."""
    if sum(len(steps) for _, steps in goals) > _MOST_STEPS:
        raise TooLongToWrite
    if not isinstance(claim, Relation):
        raise Unwritable
    argument = Argument(levels, known, letters={"LHS": claim.left, "RHS": claim.right})
    if goals and goals[0][0].kind == "span":
        argue_with_bases(argument, claim, goals[:1])
    elif len(goals) > 1:
        raise Unwritable
    elif any(isinstance(x, Call) and x.function == "trace" for x in walk(claim)):
        argue_with_traces(argument, claim)
    elif claim.operator == "==" and is_about_kernels(levels, claim):
        argue_with_kernels(argument, claim, goals)
    else:
        argue_with_products(argument, claim, goals)
    argument.proofread()
    return argument


@dataclass
class LemmaWriter:
    """It keeps what it has written, so that `preliminaries` states just the rules that are used."""

    written: list[Argument] = field(default_factory=list)
    refers_to_certificate: bool = False
    last: Statement | None = None

    def lemma(self, statement: Statement, proof: Proof, least: Index) -> list[Block]:
        before, self.last = self.last, statement
        if before is not None and _are_twins(before, statement):
            lead = "Exchanging ", Symbol("z"), " and ", Symbol("w"), " gives the tilde twin, for "
            return [Paragraph(*lead, *level_range(least), ".")]
        return [*_stated(statement, proof, least), *self._proof(statement, proof)]

    def preliminaries(self) -> list[Block]:
        return preliminaries(self.written, self.refers_to_certificate)

    def _proof(self, statement: Statement, proof: Proof) -> list[Block]:
        found = list(arguments(statement, proof))
        left = [x for x in found if isinstance(x, LeftToCertificate)]
        if left == found:
            found = [left[0]._replace(steps=sum(x.steps for x in left))]
        told: list[Block] = []
        for k, argument in enumerate(found):
            if isinstance(argument, LeftToCertificate):
                self.refers_to_certificate = True
                blocks: list[Block] = [argument.told()]
            else:
                blocks = argument.blocks
                self.written.append(argument)
            first, *rest = blocks
            assert isinstance(first, Paragraph)
            which = _ORDINALS[k] if k < len(_ORDINALS) else "next"
            lead = [f"The {which} claim. "] * (len(found) > 1) + [*first.parts]
            told += [Paragraph(*lead) if k else RunIn("Proof.", *lead), *rest]
        *told, last = _punctuated(told)
        if isinstance(last, Chain):
            return [*told, replace(last, ending=". □")]
        assert isinstance(last, Paragraph)
        return [*told, type(last)(*last.parts, " □")]


def _punctuated(blocks: Sequence[Block]) -> list[Block]:
    """A chain ends in a comma if its sentence goes on, and else in a full stop."""

    def goes_on(block: Block | None) -> bool:
        is_clause = isinstance(block, Paragraph) and str(block.parts[0])[:1].islower()
        return is_clause or isinstance(block, Chain)

    return [
        replace(block, ending="," if goes_on(after) else ".") if isinstance(block, Chain) else block
        for block, after in zip_longest(blocks, blocks[1:])
    ]


def _are_twins(first: Statement, second: Statement) -> bool:
    twins = tuple(map(twin, first.given)), tuple(map(twin, first.claims))
    return second.tilde and twins == (second.given, second.claims)


def _stated(statement: Statement, proof: Proof, least: Index) -> list[Block]:
    cited = MathSentence.of(
        f"Lemma (cf. {statement.label}).", "Lemma (cf. ", citation(statement), ")."
    )
    title = cited if statement.equation else "Lemma."
    conditions = [] if statement.is_fixed else ["Let ", *level_range(least), ". "]
    if proof.provisos:
        inverted = (parse_identity(x.removesuffix(" is invertible")) for x in proof.provisos)
        verb = " are" if proof.provisos[1:] else " is"
        conditions += ["Suppose that ", *listed(list(inverted)), f"{verb} invertible. "]
    if not all(isinstance(x, Relation) for x in statement.given):
        return [RunIn(title, *conditions), *statement_blocks(statement)]
    conditions += ["If ", *listed(statement.given), ", then"] if statement.given else ["Then"]
    claims = statement_blocks(Statement(statement.name, statement.claims))
    if all(isinstance(x, Relation) for x in statement.claims):
        claims = _punctuated([Chain(claim) for claim in statement.claims])
    return [RunIn(title, *conditions), *claims]
