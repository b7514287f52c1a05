"""Factored values at a point, on a grid of points, or multiplied out. Each atom is done once."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping, Sequence
from functools import cache
from math import prod
from typing import Any
from zlib import crc32

from exactop.closed_forms.evaluation import AlgebraicEvaluator, Arithmetic, Exact
from exactop.closed_forms.products import Atom, AtomProduct
from exactop.errors import DivisionByZeroError, InputError
from exactop.expressions.tree import Symbol
from exactop.scalars.reading import scalar
from exactop.scalars.scalar import ONE, Scalar
from exactop.scalars.substitution import Keys, admitted
from exactop.scalars.writing import scalar_expression

_SIZE_EXPANDED = 400
_SYMBOLS_EXPANDED = 4
_SYMBOLS_BESIDE_ROOTS = 2


class Valuation:
    """`symbols` gives the value of each symbol in this arithmetic."""

    def __init__(self, arithmetic: Arithmetic, symbols: Callable[[Symbol], Any]) -> None:
        self.arithmetic = arithmetic
        self._evaluate = AlgebraicEvaluator(arithmetic, symbols)
        self._atoms: dict[Atom, Any] = {}

    def sum(self, terms: Iterable[AtomProduct]) -> Any:
        try:
            return self.arithmetic.sum([self._product(term) for term in terms])
        except ZeroDivisionError:
            raise DivisionByZeroError("At these values the formula divides by zero.") from None

    def scalar(self, value: Scalar) -> Any:
        if not value.symbols:
            return self.arithmetic.number(value)
        return self._evaluate(scalar_expression(value, factor=False))

    def _product(self, value: AtomProduct) -> Any:
        factors = (self._atom(atom) ** exponent for atom, exponent in value.powers.items())
        return prod(factors, start=self.arithmetic.number(value.constant))

    def _atom(self, atom: Atom) -> Any:
        if atom not in self._atoms:
            self._atoms[atom] = self._computed(atom)
        return self._atoms[atom]

    def _computed(self, atom: Atom) -> Any:
        if atom is not atom.primary:
            return self._atom(atom.primary).conjugate()
        if atom.square:
            return self.arithmetic.sqrt(self._product(atom.square))
        if atom.terms or atom.polynomial is None:
            return self.sum(atom.terms)
        return self.scalar(atom.polynomial)


class Expansion(Valuation):
    """As Scalars in the symbols. These can be very large."""

    def __init__(self) -> None:
        super().__init__(Exact(), Scalar.symbol)

    def _computed(self, atom: Atom) -> Any:
        return super()._computed(atom) if atom.polynomial is None else atom.polynomial


def expanded_if_small(terms: Sequence[AtomProduct]) -> Scalar | None:
    """The sum as one Scalar, if it is in few symbols and holds no named part."""
    if not any(term.powers for term in terms) or sum(t.size for t in terms) > _SIZE_EXPANDED:
        return None
    symbols: set[Symbol] = set()
    roots, divides_by_root = 0, False
    seen, pending = set(), list(terms)
    while pending:
        for atom, exponent in pending.pop().powers.items():
            polynomial = atom.polynomial
            if atom.name or not (atom.square or polynomial is not None):
                return None
            divides_by_root |= bool(polynomial is not None and polynomial.roots and exponent < 0)
            if atom not in seen:
                seen.add(atom)
                roots += bool(atom.square or (polynomial is not None and polynomial.roots))
                symbols |= set() if polynomial is None else polynomial.symbols
                pending += [atom.square] if atom.square else []
    if len(symbols) > (_SYMBOLS_BESIDE_ROOTS if roots else _SYMBOLS_EXPANDED):
        return None
    found: Scalar = Expansion().sum(terms)
    # Clearing a root from a denominator only makes it longer, unless all the roots cancel.
    return None if divides_by_root and found.roots else found


def substituted(values: Mapping[Any, object]) -> Valuation:
    """Exact, with values for some of the symbols."""
    return Valuation(Exact(), cache(lambda symbol: Scalar.symbol(symbol).substitute(values)))


def at_point(values: Mapping[Any, object]) -> Valuation:
    """Exact, at numbers by the name of a symbol: u[1,0], u_1_0 or a SymPy symbol."""
    keys, point = Keys(values), {}
    for key, value in values.items():
        point[key] = scalar(value)
        if not (isinstance(key, str) or key in keys.symbols) or point[key].symbols:
            raise InputError(f"Give a number for each symbol, not {value} for {key}.")

    @cache
    def value_of(symbol: Symbol) -> Scalar:
        if (key := keys.of(symbol)) is None:
            raise InputError(f"The symbol {symbol.name} has no value.")
        return admitted(symbol, point[key])

    return Valuation(Exact(), value_of)


def at_a_sample() -> Valuation:
    """Exact, at small positive numbers that the names fix. It can show only that values differ."""
    return Valuation(Exact(), lambda s: admitted(s, ONE / (10 + crc32(s.name.encode()) % 89)))
