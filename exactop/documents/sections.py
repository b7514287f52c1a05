"""The parts of a level that are asked for separately: its polynomials and its coefficients."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass

from exactop.functional.functional import Functional, given_of
from exactop.moments.given import Given
from exactop.orthogonal.level import COEFFICIENTS, Level
from exactop.printing.blocks import Block, Paragraph
from exactop.regions.assumption_text import assumption_blocks
from exactop.regions.assumptions import assumption_facts
from exactop.results import Known, Result
from exactop.scalars.provisos import proviso_blocks


@dataclass(frozen=True, repr=False, eq=False)
class LevelPart(Result):
    """Objects of one level by name. None stands for one that does not exist at an edge."""

    level: Level
    objects: Mapping[str, object]

    @property
    def known(self) -> Known:
        return self.level.known

    def facts(self) -> dict[str, object]:
        return {**self.level._listed(self.objects), "known": self.known}

    def blocks(self) -> list[Block]:
        return self.level._told(self.objects)


def polynomials_of(functional: Functional, monic: bool = False) -> LevelPart:
    level = functional.level(functional.degree)
    names = ("monic", "monict") if monic else ("Phi", "Phit")
    return LevelPart(level, level._objects(names))


def coefficients_of(functional: Functional) -> LevelPart:
    level = functional.level(functional.degree)
    return LevelPart(level, level._objects(COEFFICIENTS))


@dataclass(frozen=True, repr=False, eq=False)
class _WithPremises(Result):
    content: Result
    given: Given

    def facts(self) -> dict[str, object]:
        provided = {"provided": self.given.provided} if self.given.provided else {}
        return {**self.content.facts(), **provided, **assumption_facts(self.given.domain.assumed)}

    def blocks(self) -> list[Block]:
        return [
            *self.content.blocks(),
            Paragraph("This holds where the functional is positive definite."),
            *assumption_blocks(self.given.domain.assumed),
            *proviso_blocks(self.given.provided),
        ]


def with_premises(content: Result, functional: Functional) -> Result:
    """A result in symbols, followed by what it takes for granted of them."""
    given = given_of(functional)
    return _WithPremises(content, given) if given.symbols else content
