"""Moments c[i,j] = L(z^-i w^-j), and the inner product that they define."""

from __future__ import annotations

from collections.abc import Callable, Collection, Iterator, Mapping, Sequence
from functools import cached_property, wraps
from inspect import signature
from numbers import Integral
from typing import Any, TypeVar, cast

from exactop.errors import InputError, NoSuchEntryError
from exactop.expressions.tree import Symbol, indexed_name
from exactop.fields.fallback import fallback_reason, notices
from exactop.linalg.matrix import Matrix
from exactop.moments.from_floats import notes_on
from exactop.polynomials.laurent import Exponents, Polynomial, monomials
from exactop.printing.blocks import Block, Equation
from exactop.results import Known, Result
from exactop.runtime.limits import check_level
from exactop.scalars.named_root import definitions
from exactop.scalars.reading import RealSymbols, real_names
from exactop.scalars.scalar import Scalar

Index = tuple[int, int]
_Function = TypeVar("_Function", bound=Callable[..., Any])


def takes_n_m(function: _Function) -> _Function:
    """Let the argument `level`, or else `degree`, also be given as two integers in a row."""
    names = list(signature(function).parameters)
    place = names.index("level" if "level" in names else "degree")

    @wraps(function)
    def run(*arguments: Any, **options: Any) -> Any:
        pair = arguments[place : place + 2]
        if len(pair) == 2 and all(isinstance(each, Integral) for each in pair):
            arguments = (*arguments[:place], pair, *arguments[place + 2 :])
        return function(*arguments, **options)

    return cast("_Function", run)


def order_of(level: Index) -> int:
    """The order of the moment matrix."""
    return (level[0] + 1) * (level[1] + 1)


def is_within(level: Index, top: Index) -> bool:
    return level[0] <= top[0] and level[1] <= top[1]


def levels_up_to(level: Index) -> list[Index]:
    """All levels in the box, by n+m and then by n. The first that fails is meant in this order."""
    return sorted(monomials(level), key=lambda pair: (sum(pair), pair[0]))


def levels_below(level: Index) -> list[Index]:
    """(n-1,m) and (n,m-1), where they exist."""
    n, m = level
    return [lower for lower in ((n - 1, m), (n, m - 1)) if min(lower) >= 0]


def level_within(level: object, top: Index, owner: str) -> Index:
    """A user's level, checked against the top level of a functional or a derivation."""
    n, m = check_level(level)
    if n > top[0] or m > top[1]:
        raise InputError(f"There is no level ({n},{m}): the {owner} ends at ({top[0]},{top[1]}).")
    return n, m


def new_indices(level: Index) -> list[Index]:
    """What a level adds to those below it, one of each conjugate pair."""
    n, m = level
    return [(-n, m), (n, m)] if n and m else [level]


def indices_up_to(level: Index) -> list[Index]:
    return [index for lower in levels_up_to(level) for index in new_indices(lower)]


def known_from(values: Collection[Scalar]) -> Known:
    """How a result is known that is computed from these values."""
    if not all(value.field.exact for value in values):
        return Known.CERTIFIED
    return Known.PROVED if any(value.symbols for value in values) else Known.EXACT


class Moments(Mapping[Index, Scalar], Result):
    """The moments c[i,j] for |i| ≤ n and |j| ≤ m, as a mapping by (i, j).

    Another key raises a KeyError. On the way to an extension, the corners c[±n,m] are absent.

    Attributes
    ----------
    level
        (n, m).

    Examples
    --------
    >>> import exactop as xo
    >>> c = xo.Functional.from_moments({(0, 0): 2, (1, 0): "I"}).moments
    >>> c[-1, 0], c.level
    (-I, (1, 0))
    """

    # The stable p, if these were computed as the moments of 1/|p|².
    _reciprocal_of: Polynomial | None = None

    def __init__(
        self, level: Index, values: Mapping[Index, Scalar], reciprocal_of: Polynomial | None = None
    ) -> None:
        """One of each conjugate pair is enough."""
        self.level = level
        self._reciprocal_of = reciprocal_of
        self._values = dict(values)
        for (i, j), value in values.items():
            if (-i, -j) not in values:
                self._values[-i, -j] = value.conjugate()
        if notes := notes_on(values.values()):
            self.notes = notes

    def __getitem__(self, index: Index) -> Scalar:
        if index not in self:
            raise NoSuchEntryError(f"There is no c at {index!r}. The level is {self.level}.")
        return self._values[index]

    def __contains__(self, index: object) -> bool:
        return isinstance(index, tuple) and index in self._values

    def __iter__(self) -> Iterator[Index]:
        return iter(self._values)

    def __len__(self) -> int:
        return len(self._values)

    @cached_property
    def symbols(self) -> frozenset[Symbol]:
        """The symbols in them."""
        return frozenset().union(*(value.symbols for value in self._values.values()))

    @cached_property
    def known(self) -> Known:
        """How they are known: `exact`, `proved` with symbols, or `certified` on balls."""
        return known_from(self._values.values())

    @cached_property
    def fallback(self) -> str | None:
        """Why they are balls, or None if they are exact."""
        return fallback_reason(self._values.values())

    def swapped(self) -> Moments:
        """With z and w exchanged."""
        values, p = {(j, i): c for (i, j), c in self._values.items()}, self._reciprocal_of
        return Moments(self.level[::-1], values, None if p is None else p.swapped())

    def restricted(self, level: Index) -> Moments:
        """Those of a lower level."""
        if level == self.level:
            return self
        n, m = level
        box = ((i, j) for i in range(-n, n + 1) for j in range(-m, m + 1))
        return Moments(level, {index: self._moment(index) for index in box}, self._reciprocal_of)

    def map(self, function: Callable[[Scalar], Scalar]) -> Moments:
        """With a function applied to one of each conjugate pair."""
        return Moments(self.level, {index: function(c) for index, c in self.halved().items()})

    def halved(self) -> dict[Index, Scalar]:
        """One of each conjugate pair, level by level."""
        return {index: self[index] for index in indices_up_to(self.level) if index in self}

    def gram(
        self, rows: Sequence[Exponents] | None = None, columns: Sequence[Exponents] | None = None
    ) -> Matrix:
        """The inner products of monomials. Those of the whole level give C[n,m]."""
        rows = monomials(self.level) if rows is None else rows
        columns = rows if columns is None else columns
        values = self._values
        try:
            core = [values[k - i, l - j] for i, j in rows for k, l in columns]
        except KeyError as missing:
            raise self._beyond(missing.args[0]) from None
        return Matrix((len(rows), len(columns)), core)

    def blocks_of_width(self, m: int) -> list[Matrix]:
        """C_0, …, C_n: the first block column of C[n,m]."""
        first = monomials((0, m))
        return [self.gram(first, [(k, j) for _, j in first]) for k in range(self.level[0] + 1)]

    def inner(self, first: Polynomial, second: Polynomial) -> Matrix:
        """<X, Y> = L(X Y†)."""
        if first.shape[1] != second.shape[1]:
            raise InputError(f"Shapes {first.shape} and {second.shape} have no inner product.")
        gram, width = self.gram(first.support, second.support), first.shape[1]
        parts = [
            first.stacked[k::width, :] @ gram @ second.stacked[k::width, :].H for k in range(width)
        ]
        return sum(parts[1:], parts[0]) if parts else Matrix.zeros(first.shape[0], second.shape[0])

    def _moment(self, index: Index) -> Scalar:
        if index not in self._values:
            raise self._beyond(index)
        return self._values[index]

    def _beyond(self, index: Index) -> InputError:
        return InputError(
            "This needs c[{},{}], but the moments end at level ({},{}).".format(*index, *self.level)
        )

    def facts(self) -> dict[str, object]:
        return {"moments": self.halved(), "known": self.known}

    def blocks(self) -> list[Block]:
        named = [(f"c[{i},{j}]", value) for (i, j), value in self.halved().items()]
        may_have_root = self._reciprocal_of is not None and not self.fallback
        table = definitions(named) if may_have_root else [Equation(*pair) for pair in named]
        return [*table, *notices(self.fallback)]


def stable_polynomial(moments: Moments, within: Index | None = None) -> Polynomial | None:
    """The p of moments that were computed as those of 1/|p|², if its degree is `within` a level.

    At such a level 𝒦 = 0 (Theorem 7.2), and Ê is 0 at the next (Lemma 7.6).
    """
    if (p := moments._reciprocal_of) is None or within is None:
        return p
    n, m = p.degree
    return p if n <= within[0] and m <= within[1] else None


def generic_moments(level: Index, real: RealSymbols = False) -> Moments:
    """A symbol for each moment. `real` is True, or names the real ones."""
    # A moment is real exactly when its conjugate is, so either name will do.
    pairs = {
        (i, j): (indexed_name("c", i, j), indexed_name("c", -i, -j))
        for i, j in indices_up_to(level)
    }
    known = {name for pair in pairs.values() for name in pair}
    names = real_names(real)
    if isinstance(names, bool):
        names = frozenset(known if names else ())
    for name in sorted(names):
        if known.isdisjoint(cast("frozenset[str]", real_names(name))):
            raise InputError(f"{name} is called real, but is no moment c[i,j] of this level.")
    return Moments(
        level,
        {
            index: Scalar.symbol(pair[0], index == (0, 0) or not names.isdisjoint(pair))
            for index, pair in pairs.items()
        },
    )
