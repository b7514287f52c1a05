"""Factored values at a point, on a grid of points, or multiplied out. Each atom is done once."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from functools import cache
from math import prod
from typing import Any
from zlib import crc32

from exactop.closed_forms.evaluation import AlgebraicEvaluator, Arithmetic, Exact
from exactop.closed_forms.products import Atom, AtomProduct
from exactop.errors import DivisionByZeroError, InputError, TooLargeError
from exactop.expressions.symbols import real_unknowns
from exactop.expressions.tree import Symbol
from exactop.scalars.reading import scalar
from exactop.scalars.scalar import ONE, Scalar
from exactop.scalars.substitution import Keys, admitted
from exactop.scalars.writing import scalar_expression

_SIZE_EXPANDED = 400
# Without roots, by the number of real unknowns.
_SIZE_BY_UNKNOWNS = {1: 20000, 2: 20000, 3: 2500}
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


def _atoms_in(terms: Sequence[AtomProduct]) -> Iterator[tuple[Atom, int]]:
    """With their exponents, down to those that are known as polynomials."""
    seen, pending = set(), list(terms)
    while pending:
        for atom, exponent in pending.pop().powers.items():
            yield atom, exponent
            if atom not in seen and (atom.square or atom.polynomial is None):
                seen.add(atom)
                pending += [atom.square] if atom.square else atom.terms


def has_unexpanded_part(terms: Sequence[AtomProduct]) -> bool:
    """Whether a sum in it was named, or was too large to be multiplied out as it arose."""
    return any(atom.polynomial is None and not atom.square for atom, _ in _atoms_in(terms))


def expanded_if_small(terms: Sequence[AtomProduct], expansion: Expansion) -> Scalar | None:
    """The sum as one Scalar, if it is in few symbols."""
    size = sum(term.size for term in terms)
    if not any(term.powers for term in terms) or size > max(_SIZE_BY_UNKNOWNS.values()):
        return None
    atoms = list(_atoms_in(terms))
    polynomials = [(atom.polynomial, e) for atom, e in atoms if atom.polynomial is not None]
    symbols = {symbol for polynomial, _ in polynomials for symbol in polynomial.symbols}
    has_roots = any(atom.square for atom, _ in atoms) or any(p.roots for p, _ in polynomials)
    unknowns = real_unknowns(symbols)
    if has_roots or size > _SIZE_BY_UNKNOWNS.get(unknowns, 0):
        most = _SYMBOLS_BESIDE_ROOTS if has_roots else _SYMBOLS_EXPANDED
        if size > _SIZE_EXPANDED or len(symbols) > most or has_unexpanded_part(terms):
            return None
    try:
        found: Scalar = expansion.sum(terms)
    except TooLargeError:
        return None
    # Clearing a root from a denominator only makes it longer, unless all the roots cancel.
    return None if found.roots and any(p.roots and e < 0 for p, e in polynomials) else found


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
