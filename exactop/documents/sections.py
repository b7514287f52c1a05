"""The parts of a level that are asked for separately: its polynomials and its coefficients."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass

from exactop.linalg.matrix import Matrix
from exactop.orthogonal.level import Level
from exactop.polynomials.laurent import Polynomial
from exactop.printing.blocks import Block, Equation
from exactop.results import Known, Result
from exactop.runtime import progress


@dataclass(frozen=True, repr=False, eq=False)
class LevelPart(Result):
    """Objects of one level by name. None stands for one that does not exist at an edge."""

    level: Level
    objects: Mapping[str, Matrix | Polynomial | None]

    @property
    def known(self) -> Known:
        return self.level.known

    def facts(self) -> dict[str, object]:
        listed = {
            name: list(value) if isinstance(value, Polynomial) else value
            for name, value in self.objects.items()
        }
        return {**listed, "known": self.known}

    def blocks(self) -> list[Block]:
        return [
            Equation(f"{name}[{self.level.n},{self.level.m}]", value)
            for name, value in self.objects.items()
            if value is not None
        ]


def polynomials_of(level: Level, monic: bool = False) -> LevelPart:
    names = ("monic", "monict") if monic else ("Phi", "Phit")
    return LevelPart(
        level, {name: getattr(level, name) for name in progress.track(names, "Polynomials")}
    )


def coefficients_of(level: Level) -> LevelPart:
    return LevelPart(level, level.coefficients())
