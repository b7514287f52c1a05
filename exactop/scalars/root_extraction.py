"""Taking square roots, in the simplest form that is provably right."""

from __future__ import annotations

from collections.abc import Callable, Collection, Iterable, Iterator, Mapping
from functools import lru_cache

from flint import fmpq, fmpz

from exactop.errors import InputError
from exactop.expressions.tree import Symbol
from exactop.scalars.factor_signs import Positives, SignProver
from exactop.scalars.square_roots import (
    NO_ROOTS,
    Root,
    RootSum,
    S,
)
from exactop.scalars.squarefree import split_square


class Roots:
    """The square roots of one problem.

    Over symbols √(r²) is |r|. Every radicand is taken to be positive, as is whatever was given to
    `assume`, and the bars are dropped where those facts fix the sign of r.
    """

    def __init__(self, positive: Iterable[RootSum] = (), prover: SignProver | None = None) -> None:
        self._positives = Positives(prover)
        self._unread = list(positive)

    def copy(self) -> Roots:
        twin = Roots(self._unread)
        twin._positives = self._positives.copy()
        return twin

    def assume(self, *positive: RootSum) -> None:
        self._unread += positive

    def sqrt(self, value: S) -> S:
        value = value.narrowed()
        if not value.terms:
            return value.rational(0)
        if not value.symbols:
            return _root_of_number(value)
        while self._unread:
            self._root_over_symbols(self._unread.pop(0).narrowed())
        return self._root_over_symbols(value)

    def _root_over_symbols(self, value: S) -> S:
        if not value.symbols:
            return value.rational(1)
        split = self._positives.root(value)
        if split is None:
            return value.of_roots([Root(value)])
        content, rest = split
        return _root_of_rational(content, type(value)) * rest

    def substitute(self, value: S, values: Mapping[str, S]) -> S:
        """Put values for symbols. DivisionByZeroError at a pole."""

        def value_of(symbol: Symbol) -> S:
            given = values.get(symbol.name)
            return value.symbol(symbol) if given is None else given

        roots = {root: self.sqrt(self.substitute(root.radicand, values)) for root in value.roots}
        total = value.rational(0)
        for monomial, coefficient in value.terms.items():
            term = value.field.evaluate(coefficient, value.of, value_of)
            for root in monomial:
                term *= roots[root]
            total += term
        return total.narrowed()


def in_symbols(value: S, symbols: Collection[Symbol]) -> S:
    """The value in these symbols, which may know more of themselves than its own of their names."""
    if not symbols:
        return value
    own = set(_identities(value))
    names = {identity[0] for identity in own}
    new = [symbol for symbol in symbols if symbol.name in names]
    if own == {symbol.identity for symbol in new}:
        return value
    return Roots().substitute(value, {symbol.name: value.symbol(symbol) for symbol in new})


def unified(value: S) -> S:
    """With one symbol for each name, under the roots as outside them."""
    return in_symbols(value, value.symbols)


def _identities(value: RootSum) -> Iterator[tuple[object, ...]]:
    yield from (symbol.identity for symbol in value.narrowed().field.symbols)
    for root in value.roots:
        yield from _identities(root.radicand)


def _root_of_number(value: S) -> S:
    sign = value.sign()
    if sign < 0:
        raise InputError(f"{value} is negative, so it has no real square root.")
    if sign == 0:
        return value.rational(0)
    if (rational := value.as_rational()) is not None:
        return _root_of_rational(rational, type(value))
    if value.is_ground:
        root = value.field.square_root(value.terms[NO_ROOTS])
        if root is not None:
            return value.of(value.field, root)
    elif (denested := _denested(value)) is not None:
        return denested
    return value.of_roots([Root(value)])


def _root_of_rational(value: fmpq, kind: type[S]) -> S:
    above, kept_above = split_square(value.p)
    below, kept_below = split_square(value.q)
    for factor in kept_below:
        below *= factor
    roots = [_root_of_integer(factor, kind.rational) for factor in kept_above + kept_below]
    return kind.of_roots(roots) * fmpq(above, below)


@lru_cache(maxsize=1024)
def _root_of_integer(factor: fmpz, rational: Callable[[fmpz], RootSum]) -> Root:
    return Root(rational(factor))


def _denested(value: S) -> S | None:
    """√(a + b) = s + b/2s with s² = (a + √(a² - b²))/2, where that inner root needs no new one."""
    plain, rooted = value.split()
    if not plain.terms:
        return None
    norm = plain * plain - rooted * rooted
    if norm.sign() < 0:
        return None
    inner = _root_of_number(norm.narrowed())
    if not inner.roots <= plain.roots | norm.roots:
        return None
    half = _root_of_number(((plain + inner) / 2).narrowed())
    return half + rooted / (2 * half)
