"""The values of the symbols that a check in symbols is about."""

from __future__ import annotations

from dataclasses import dataclass

from exactop.expressions.tree import ZERO, Relation, Symbol
from exactop.moments.given import Given, Place
from exactop.pickling import Storable
from exactop.regions.assumptions import Assumptions, assumption_facts
from exactop.scalars.scalar import Scalar


@dataclass(frozen=True)
class SymbolRange(Storable):
    """The symbols that are `real`, what is `assumed` of them, and the radicands `provided` ≥ 0."""

    real: tuple[Symbol, ...] = ()
    all_real: bool = False
    assumed: Assumptions = ()
    provided: tuple[Scalar, ...] = ()

    @staticmethod
    def of(given: Given) -> SymbolRange:
        # The entry at (0,0) is real in every functional, which needs no saying.
        free = [s for s in given.symbols if not ((at := Place.named(s.name)) and at.key == (0, 0))]
        real = tuple(sorted((s for s in free if s.real), key=lambda symbol: symbol.name))
        all_real = bool(real) and len(real) == len(free)
        return SymbolRange(real, all_real, given.domain.assumed, given.provided)

    def facts(self) -> dict[str, object]:
        provided = {"provided": self.provided} if self.provided else {}
        return {**assumption_facts(self.assumed), **provided}

    @property
    def is_restricted(self) -> bool:
        return bool(self.real or self.assumed or self.provided)

    def words(self) -> list[object]:
        """The parts of a phrase such as "real values of the symbols with t >= 0"."""
        conditions: list[list[object]] = [[s, " real"] for s in self.real if not self.all_real]
        conditions += [[relation] for relation in self.assumed]
        conditions += [[Relation(radicand.expression(), ">=", ZERO)] for radicand in self.provided]
        parts: list[object] = ["real " * self.all_real + "values of the symbols"]
        for k, condition in enumerate(conditions):
            joint = " with " if not k else " and " if k == len(conditions) - 1 else ", "
            parts += [joint, *condition]
        return parts
