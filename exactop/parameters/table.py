"""The parameters u[i,j], with û[n,m] beside them."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from types import MappingProxyType
from typing import Any

from exactop.fields.precision import fallback_reason, notices
from exactop.fields.scalar import Scalar
from exactop.moments.table import Index
from exactop.notation.blocks import Block, Equation
from exactop.notation.display import Result
from exactop.notation.known import Known


class Parameters(Mapping[Index, Scalar], Result):
    """It lists one of each conjugate pair, and answers for both."""

    def __init__(
        self, values: Mapping[Index, Scalar], uhat: Mapping[Index, Scalar], known: Known
    ) -> None:
        self._values = dict(values)
        self.uhat = MappingProxyType(dict(uhat))
        self.known = known
        self.fallback = fallback_reason([*values.values(), *uhat.values()])

    def __getitem__(self, index: Index) -> Scalar:
        i, j = index
        if (i, j) not in self._values and (-i, -j) in self._values:
            return self._values[-i, -j].conjugate()
        return self._values[i, j]

    def __iter__(self) -> Iterator[Index]:
        return iter(self._values)

    def __len__(self) -> int:
        return len(self._values)

    def __reduce__(self) -> tuple[Any, ...]:
        return Parameters, (self._values, dict(self.uhat), self.known)

    def facts(self) -> dict[str, object]:
        return {"parameters": dict(self), "uhat": dict(self.uhat), "known": self.known}

    def blocks(self) -> list[Block]:
        equations = [
            Equation(f"{name}[{i},{j}]", value)
            for name, table in (("u", self._values), ("uhat", self.uhat))
            for (i, j), value in table.items()
        ]
        return [*equations, *notices(self.fallback)]
