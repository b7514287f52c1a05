"""The parameters u[i,j], with û[n,m] beside them."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from contextlib import suppress

from exactop.errors import NoSuchEntryError
from exactop.fields.fallback import fallback_reason, notices
from exactop.moments.table import Index
from exactop.printing.blocks import Block, Equation
from exactop.results import Known, Result
from exactop.scalars.scalar import Scalar


class _LetterTable(Mapping[Index, Scalar], Result):
    """Values of one letter, by index."""

    def __init__(self, letter: str, values: Mapping[Index, Scalar]) -> None:
        self._letter = letter
        self._values = dict(values)

    def __getitem__(self, index: Index) -> Scalar:
        if not isinstance(index, tuple) or index not in self._values:
            raise NoSuchEntryError(f"There is no {self._letter} at {index!r}.")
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
    """The parameters u[i,j] of Section 5, as a mapping by (i, j).

    It lists one of each conjugate pair, and answers for both. Another key raises a KeyError.

    Attributes
    ----------
    uhat
        û[n,m] by (n, m), for n, m ≥ 1: the place of u[n,m] in its disc, scaled to the unit disc.
    known
        How the values are known.
    fallback
        Why they are balls, if they are.

    Examples
    --------
    >>> import exactop as xo
    >>> u = xo.Functional.from_parameters({(1, 0): "I/2", (1, 1): 0}).parameters()
    >>> u[-1, 0], u.uhat[1, 1]
    (-I/2, 0)
    """

    def __init__(
        self, values: Mapping[Index, Scalar], uhat: Mapping[Index, Scalar], known: Known
    ) -> None:
        super().__init__("u", values)
        self.uhat = _LetterTable("uhat", uhat)
        self.known = known
        self.fallback = fallback_reason([*values.values(), *uhat.values()])

    def __getitem__(self, index: Index) -> Scalar:
        with suppress(TypeError, ValueError):
            i, j = index
            if (i, j) not in self._values and (-i, -j) in self._values:
                return self._values[-i, -j].conjugate()
        return super().__getitem__(index)

    def facts(self) -> dict[str, object]:
        return {"parameters": dict(self), "uhat": dict(self.uhat), "known": self.known}

    def blocks(self) -> list[Block]:
        return [*super().blocks(), *self.uhat.blocks(), *notices(self.fallback)]
