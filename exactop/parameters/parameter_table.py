"""The parameters u[i,j], with û[n,m] beside them."""

from __future__ import annotations

from collections.abc import Iterator, Mapping

from exactop.fields.fallback import fallback_reason, notices
from exactop.known import Known
from exactop.moments.table import Index
from exactop.printing.blocks import Block, Equation
from exactop.results import Result
from exactop.scalars.scalar import Scalar


class _LetterTable(Mapping[Index, Scalar], Result):
    """Values of one letter, by index."""

    def __init__(self, letter: str, values: Mapping[Index, Scalar]) -> None:
        self._letter = letter
        self._values = dict(values)

    def __getitem__(self, index: Index) -> Scalar:
        return self._values[index]

    def __iter__(self) -> Iterator[Index]:
        return iter(self._values)

    def __len__(self) -> int:
        return len(self._values)

    def facts(self) -> dict[str, object]:
        return {self._letter: self._values}

    def blocks(self) -> list[Block]:
        return [Equation(f"{self._letter}[{i},{j}]", value) for (i, j), value in self.items()]


class Parameters(_LetterTable):
    """It lists one of each conjugate pair, and answers for both."""

    def __init__(
        self, values: Mapping[Index, Scalar], uhat: Mapping[Index, Scalar], known: Known
    ) -> None:
        super().__init__("u", values)
        self.uhat = _LetterTable("uhat", uhat)
        self.known = known
        self.fallback = fallback_reason([*values.values(), *uhat.values()])

    def __getitem__(self, index: Index) -> Scalar:
        i, j = index
        if (i, j) not in self._values and (-i, -j) in self._values:
            return self._values[-i, -j].conjugate()
        return self._values[i, j]

    def facts(self) -> dict[str, object]:
        return {"parameters": dict(self), "uhat": dict(self.uhat), "known": self.known}

    def blocks(self) -> list[Block]:
        return [*super().blocks(), *self.uhat.blocks(), *notices(self.fallback)]
