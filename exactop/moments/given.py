"""What a functional is given by: at each index a moment, a parameter or a û."""

from __future__ import annotations

import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property, partial
from typing import Any, NamedTuple

from exactop.errors import InputError
from exactop.expressions.tree import Symbol, indexed_name
from exactop.fields.fallback import fallback_reason
from exactop.moments.reading import level_of, read_index, read_moments, read_table, with_real_origin
from exactop.moments.table import Index, Moments, indices_up_to, known_from, stable_polynomial
from exactop.polynomials.laurent import Polynomial
from exactop.regions.assumptions import Assumptions, made_real, names_in, with_ordered
from exactop.regions.domain import Domain
from exactop.regions.fixed_signs import fixed_sign, not_yet_assumed
from exactop.results import Known
from exactop.scalars.provisos import has_bars
from exactop.scalars.reading import RealSymbols
from exactop.scalars.root_extraction import Roots
from exactop.scalars.scalar import ONE, ZERO, Scalar

MOMENT, PARAMETER, UHAT = "c", "u", "uhat"

ValuesByIndex = Mapping[Index, Scalar]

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
    # The tables of u and û that the entries come from. They may overlap, and pass the level.
    written: tuple[ValuesByIndex, ValuesByIndex] | None = None
    # The stable p, if the entries are the moments of 1/|p|².
    reciprocal_of: Polynomial | None = field(default=None, compare=False)

    @staticmethod
    def of(moments: Moments) -> Given:
        entries = {key: Entry(MOMENT, c) for key, c in moments.halved().items()}
        given = Given(moments.level, entries, reciprocal_of=stable_polynomial(moments))
        vars(given)["moments"] = moments
        return given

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
        return Given.of(read_moments(moments, level, real))

    @staticmethod
    def of_parameters(
        parameters: Mapping[Any, object],
        uhat: Mapping[Any, object] | None = None,
        level: Index | None = None,
        real: RealSymbols = False,
    ) -> Given:
        """A missing parameter is 0, and u[0,0] is 1."""
        real = with_real_origin(parameters, PARAMETER, real)
        plain = read_table(parameters, PARAMETER, real)
        if not isinstance(uhat, Mapping | None):
            raise InputError("Give uhat as a mapping by (n, m), and a level as level=(n, m).")
        for n, m in (read_index(key, UHAT) for key in uhat or {}):
            if n < 1 or m < 1:
                raise InputError(f"There is no uhat[{n},{m}]: it needs n ≥ 1 and m ≥ 1.")
        hatted = {key: x for key, x in read_table(uhat or {}, UHAT, real).items() if key[0] > 0}
        return Given.of_tables(plain, hatted, level_of([*plain, *hatted], level))

    @staticmethod
    def of_tables(plain: ValuesByIndex, hatted: ValuesByIndex, level: Index) -> Given:
        """From u, with both of each conjugate pair, and û. Where both are, u is the entry."""
        entries = {
            key: Entry(UHAT, hatted[key])
            if key in hatted and key not in plain
            else Entry(PARAMETER, plain.get(key, ONE if key == (0, 0) else ZERO))
            for key in indices_up_to(level)
        }
        return Given(level, entries, written=(plain, hatted))

    def table(self, letter: str) -> dict[Index, Scalar]:
        return {key: value for key, (kind, value) in self.entries.items() if kind == letter}

    @cached_property
    def moments(self) -> Moments:
        """Those of the entries that are moments."""
        return Moments(self.level, self.table(MOMENT), self.reciprocal_of)

    @cached_property
    def parameters(self) -> tuple[ValuesByIndex, ValuesByIndex] | None:
        """u, with both of each conjugate pair, and û. None if there is a moment among them."""
        if self.written or self.table(MOMENT):
            return self.written
        plain = self.table(PARAMETER)
        return {(-i, -j): u.conjugate() for (i, j), u in plain.items()} | plain, self.table(UHAT)

    @property
    def tables(self) -> tuple[ValuesByIndex, ...]:
        """u and û, or else the moments."""
        return self.parameters or (self.moments,)

    def with_tables(self, *tables: ValuesByIndex) -> Given:
        """With other values in place of `tables`, and nothing assumed."""
        if self.parameters:
            return Given.of_tables(tables[0], tables[1], self.level)
        return Given.of(Moments(self.level, tables[0]))

    def assuming(self, stated: Assumptions, others: Iterable[Scalar] = ()) -> Given:
        """With a user's inequalities, checked. Those on symbols of `others` alone are dropped."""
        if not stated:
            return self
        real = with_ordered(False, stated)
        tables = ({key: made_real(x, real) for key, x in table.items()} for table in self.tables)
        given = self.with_tables(*tables)
        return given.on(Domain.of(given._values, stated, others)).without_bars()

    def on(self, domain: Domain) -> Given:
        """For the points of a domain, which may rest on other values than these."""
        given = replace(self, stated=domain.stated)
        vars(given).update(vars(self), stated=domain.stated, domain=domain)
        return given

    def up_to(self, level: Index, fill: bool = False) -> Given:
        """The entries of another level, with the assumptions that are about their symbols."""
        if self.reciprocal_of is not None and not fill:
            return Given.of(self.moments.restricted(level)).on(self.domain)
        if self.parameters:
            given = Given(level, Given.of_tables(*self.parameters, level).entries)
        else:
            given = Given.of_moments(self.table(MOMENT), level, fill=fill)
        names = {symbol.name for symbol in given.symbols}
        return replace(given, stated=tuple(x for x in self.domain.assumed if names_in(x) <= names))

    @property
    def _values(self) -> list[Scalar]:
        if self.written:
            return [value for table in self.written for value in table.values()]
        return [entry.value for entry in self.entries.values()]

    @property
    def symbols(self) -> frozenset[Symbol]:
        return frozenset().union(*(entry.value.symbols for entry in self.entries.values()))

    @property
    def known(self) -> Known:
        """How what is derived from these entries is known."""
        return known_from([entry.value for entry in self.entries.values()])

    @cached_property
    def domain(self) -> Domain:
        return Domain.of(self._values, self.stated)

    @cached_property
    def provided(self) -> tuple[Scalar, ...]:
        """The radicands in the entries that are taken to be ≥ 0, and not assumed so already."""
        return not_yet_assumed(self.domain.provided, self.domain.assumed)

    def without_bars(self) -> Given:
        """With f or -f in place of |f|, where the assumptions fix the sign of f."""
        if not self.stated or not any(map(has_bars, self._values)):
            return self
        prover = partial(fixed_sign, assumed=self.domain.assumed)

        def plain(x: Scalar) -> Scalar:
            return Roots(prover=prover).substitute(x, {}) if has_bars(x) else x

        entries = {key: Entry(x.letter, plain(x.value)) for key, x in self.entries.items()}
        u, uhat = ({key: plain(x) for key, x in xs.items()} for xs in self.written or ({}, {}))
        return Given(self.level, entries, written=self.written and (u, uhat)).on(self.domain)

    def require_exact_beside_symbols(self) -> None:
        """A form with balls in it could not be checked against the value it came from."""
        if self.symbols and (reason := fallback_reason(x for _, x in self.entries.values())):
            raise InputError(
                f"The symbol {min(s.name for s in self.symbols)} needs exact numbers beside it, "
                f"but {reason}. Give the symbols values, or put a symbol for that number too."
            )


def is_real(name: str, real: RealSymbols) -> bool:
    return real if isinstance(real, bool) else name in real
