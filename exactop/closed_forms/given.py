"""What a derivation starts from: at each index a moment, a parameter or a û."""

from __future__ import annotations

import re
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple

from exactop.errors import InputError
from exactop.expressions.tree import Symbol, indexed_name
from exactop.fields.fallback import fallback_reason
from exactop.known import Known
from exactop.moments.reading import level_of, read_moments, read_table, with_real_origin
from exactop.moments.table import Index, indices_up_to, known_from
from exactop.regions.assumptions import Assumptions
from exactop.regions.domain import Domain
from exactop.scalars.reading import RealSymbols
from exactop.scalars.scalar import ONE, ZERO, Scalar

MOMENT, PARAMETER, UHAT = "c", "u", "uhat"

_ENTRY_NAME = re.compile(r"(c|u|uhat)_(m?[0-9]{1,9})_(m?[0-9]{1,9})")


class Entry(NamedTuple):
    """`letter` says which of c[i,j], u[i,j] and û[i,j] has this value."""

    letter: str
    value: Scalar


class Place(NamedTuple):
    """An entry's name. `conjugated` if it was named by the other index of its pair."""

    letter: str
    key: Index
    conjugated: bool = False

    def __str__(self) -> str:
        i, j = self.key
        return f"{self.letter}[{-i},{-j}]" if self.conjugated else f"{self.letter}[{i},{j}]"

    @staticmethod
    def named(name: str) -> Place | None:
        """The place that a symbol such as u_m1_1 stands for."""
        if not (found := _ENTRY_NAME.fullmatch(name)):
            return None
        i, j = (int(part.replace("m", "-")) for part in found.groups()[1:])
        conjugated = (j, i) < (0, 0)
        return Place(found[1], (-i, -j) if conjugated else (i, j), conjugated)

    def oriented(self, value: Any) -> Any:
        return value.conjugate() if self.conjugated else value

    def require_within(self, level: Index) -> None:
        (i, j), (n, m) = self.key, level
        if abs(i) > n or j > m:
            raise InputError(f"{self} lies beyond level ({n},{m}).")
        if self.letter == UHAT and (min(i, j) < 1 or self.conjugated):
            raise InputError(f"There is no {self}: uhat[n,m] needs n and m of 1 or more.")


@dataclass(frozen=True)
class Given:
    """One entry for each of `indices_up_to(level)`, and the inequalities `stated` of them."""

    level: Index
    entries: Mapping[Index, Entry]
    stated: Assumptions = ()

    @staticmethod
    def generic(level: Index, letter: str, real: RealSymbols = False) -> Given:
        """A symbol at every index, but for u[0,0], which is 1."""
        level = level_of([], level)
        entries = {}
        for key in indices_up_to(level):
            name = indexed_name(letter, *key)
            entries[key] = Entry(letter, Scalar.symbol(name, key == (0, 0) or is_real(name, real)))
        return Given(level, entries | ({(0, 0): Entry(letter, ONE)} if letter == PARAMETER else {}))

    @staticmethod
    def of_moments(
        moments: Mapping[Any, object],
        level: Index | None = None,
        real: RealSymbols = False,
        fill: bool = False,
    ) -> Given:
        """With `fill`, a missing moment is a generic symbol."""
        if fill:
            present = read_table(moments, MOMENT, with_real_origin(moments, MOMENT, real))
            level = level_of(present, level)
            generic = Given.generic(level, MOMENT, real).entries
            own = {s.name for x in present.values() for s in x.symbols if s.original is not None}
            for key in generic.keys() - present.keys():
                if (name := indexed_name(MOMENT, *key)) in own:
                    raise InputError(
                        f"The symbol {name} has the name that the missing {Place(MOMENT, key)} "
                        "would get. Rename it, or give that moment."
                    )
            moments = {key: present.get(key, entry.value) for key, entry in generic.items()}
        read = read_moments(moments, level, real)
        return Given(read.level, {key: Entry(MOMENT, c) for key, c in read.halved().items()})

    @staticmethod
    def of_parameters(
        parameters: Mapping[Any, object],
        uhat: Mapping[Any, object] | None = None,
        level: Index | None = None,
        real: RealSymbols = False,
    ) -> Given:
        """A missing parameter is 0, and u[0,0] is 1. A parameter governs its û."""
        real = with_real_origin(parameters, PARAMETER, real)
        plain = {(0, 0): ONE} | read_table(parameters, PARAMETER, real)
        hatted = read_table(uhat or {}, UHAT, real)
        level = level_of([*plain, *hatted], level)
        for i, j in hatted:
            if i * j < 1:
                raise InputError("uhat[n,m] needs n and m of 1 or more.")
        entries = {
            key: Entry(UHAT, hatted[key])
            if key in hatted and key not in plain
            else Entry(PARAMETER, plain.get(key, ZERO))
            for key in indices_up_to(level)
        }
        return Given(level, entries)

    @property
    def symbols(self) -> frozenset[Symbol]:
        return frozenset().union(*(entry.value.symbols for entry in self.entries.values()))

    @property
    def known(self) -> Known:
        """How what is derived from these entries is known."""
        return known_from([entry.value for entry in self.entries.values()])

    @cached_property
    def domain(self) -> Domain:
        return Domain.of((entry.value for entry in self.entries.values()), self.stated)

    @property
    def provided(self) -> tuple[Scalar, ...]:
        """The radicands in the entries, which are taken to be ≥ 0."""
        return self.domain.provided

    def require_exact_beside_symbols(self) -> None:
        """A form with balls in it could not be checked against the value it came from."""
        if self.symbols and (reason := fallback_reason(x for _, x in self.entries.values())):
            raise InputError(
                f"The symbol {min(s.name for s in self.symbols)} needs exact numbers beside it, "
                f"but {reason}. Give the symbols values, or put a symbol for that number too."
            )


def is_real(name: str, real: RealSymbols) -> bool:
    return real if isinstance(real, bool) else name in real
