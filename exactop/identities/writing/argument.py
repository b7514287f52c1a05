"""The written argument for one claim, and how it draws on hypotheses."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from fractions import Fraction

from exactop.expressions.tree import (
    ZERO,
    Expression,
    Relation,
    Symbol,
    add,
    multiply,
)
from exactop.identities.proving import operators
from exactop.identities.proving.boxes import LevelRange, OutsideCalculus
from exactop.identities.proving.relations import OperatorRelation
from exactop.identities.summands import (
    number,
)
from exactop.identities.writing.consequences import rules_from
from exactop.identities.writing.proofreading import proofread
from exactop.identities.writing.sides import Sides, chain, difference
from exactop.identities.writing.symbols import (
    OperatorSymbols,
    Unwritable,
    applied,
)
from exactop.printing.blocks import Block, Chain, Paragraph

LHS, RHS = Symbol("LHS"), Symbol("RHS")
SIDES_ARE_EQUAL = Paragraph("So the two sides are equal.")
MOST_WORDS = 16


@dataclass
class Argument:
    """The `blocks` of the argument. `letters` and `symbols` say what its letters stand for.

    `known` has the hypotheses and the earlier claims. `in_sentences` are equalities of the prose.
    """

    levels: LevelRange
    known: Sequence[Expression]
    blocks: list[Block] = field(default_factory=list)
    in_sentences: list[Chain] = field(default_factory=list)
    letters: dict[str, Expression] = field(default_factory=dict)
    symbols: OperatorSymbols = field(default_factory=OperatorSymbols)

    @property
    def chains(self) -> list[Chain]:
        return [block for block in self.blocks if isinstance(block, Chain)] + self.in_sentences

    def proofread(self) -> None:
        vanishing = [less(source.left, source.right) for source, _ in self._hypotheses()]
        proofread(self.levels, self.chains, self.letters, self.symbols.inverses.values(), vanishing)

    def said(self, left: Expression, right: Expression) -> Relation:
        """An equality for a sentence. It is proofread like the displayed ones."""
        self.in_sentences.append(chain(left, ("", right)))
        return Relation(left, "==", right)

    def _hypotheses(self) -> list[tuple[Relation, Sides]]:
        """Those that can be written as ⟨X, T Y⟩ = 0."""
        found = []
        for source in self.known:
            if isinstance(source, Relation) and source.operator == "==":
                with suppress(Unwritable, OutsideCalculus):
                    sides = Sides(self.levels, difference(source), abbreviate=False)
                    if not (sides.is_column or sides.symbols.inverses) and sides.chains:
                        found.append((source, sides))
        return found

    def draw_on_hypotheses(
        self, relations: Iterable[OperatorRelation], as_adjoints: bool = False
    ) -> dict[str, Symbol]:
        """Show that each relation is 0, other than those of inverses, and give it a letter."""
        waiting = {
            x.name: operators.adjoint(x.operator) if as_adjoints else x.operator
            for x in relations
            if x.kind != "inverse"
        }
        names: dict[str, Symbol] = {}
        for source, sides in self._hypotheses() if waiting else ():
            parts = map(self.symbols.operator, (sides.before, sides.total, sides.after))
            zero, links = (
                self.symbols.operator(sides.normal_form),
                [("A", applied(*parts)), ("H", ZERO)],
            )
            chains = [chain(zero, *links)]
            before = len(names)
            for name, operator in list(waiting.items()):
                if (rules := rules_from(self.levels, sides.normal_form, operator)) is None:
                    continue
                letter = names[name] = Symbol(f"T{len(names) + 1}")
                formula = self.letters[letter.name] = self.symbols.operator(waiting.pop(name))
                if formula == zero:
                    chains[0] = chain(letter, ("", zero), *links)
                else:
                    chains.append(chain(letter, ("", formula), (rules or "H", ZERO)))
            if len(names) > before:
                self.blocks += [*self._since(source, sides), *chains]
        if waiting:
            raise Unwritable
        return names

    def _since(self, source: Relation, sides: Sides) -> list[Block]:
        match sides.chains, source.right == ZERO:
            case [Chain(first, (("D", Expression() as value),))], True if first == source.left:
                defined = Relation(self.said(source.left, value), "==", ZERO)
                return [Paragraph("Since ", defined, ", we have")]
        return [Paragraph("Since ", source, " and"), *sides.chains, Paragraph("we have")]


def less(first: Expression, second: Expression) -> Expression:
    return add(first, multiply(number(Fraction(-1)), second))
