"""Constraints such as u[-1,1]=0, u[0,1]=u[1,0] or t=1/2, imposed one after another."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from dataclasses import replace
from typing import NamedTuple

from exactop.errors import InputError, located
from exactop.expressions.reading import as_expression
from exactop.expressions.symbols import free_symbols
from exactop.expressions.tree import Expression, Symbol, require_same, substituted, walk
from exactop.moments.given import MOMENT, PARAMETER, Entry, Given, Place, is_real
from exactop.moments.reading import differ
from exactop.moments.table import Index
from exactop.notes import note
from exactop.printing.formula_text import text
from exactop.regions.assumptions import Assumptions, made_real, rewritten, with_ordered
from exactop.regions.domain import Domain
from exactop.scalars.reading import RealSymbols, scalar
from exactop.scalars.scalar import Scalar
from exactop.scalars.substitution import admitted, in_common_symbols, means

Constraints = str | Iterable[str] | Mapping[object, object]


class Constraint(NamedTuple):
    symbol: Symbol
    value: Expression
    typed: str

    @property
    def name(self) -> str:
        return self.symbol.name


def read_constraints(constraints: Constraints) -> list[Constraint]:
    """From texts NAME=VALUE, or from a mapping of names to values."""
    if isinstance(constraints, Mapping):
        return [_read(name, value, f"{name}={value}") for name, value in constraints.items()]
    if not isinstance(constraints, Iterable):
        raise InputError("Give constraints as texts such as 'u[-1,1]=0', or as a mapping.")
    read = []
    for typed in [constraints] if isinstance(constraints, str) else constraints:
        sides = str(typed).replace("==", "=").split("=")
        if len(sides) != 2:
            raise InputError(f"The constraint {typed!r} must be NAME=VALUE, as in 'u[-1,1]=0'.")
        read.append(_read(sides[0], sides[1], typed))
    return read


def _read(name: object, value: object, typed: str) -> Constraint:
    with located(f"In the constraint {typed!r}"):
        left, right = as_expression(name), as_expression(value)
    if not isinstance(left, Symbol):
        raise InputError(
            f"The left side of the constraint {typed!r} must be one symbol or entry, "
            f"such as u[-1,1], not {text(left)}."
        )
    return Constraint(left, right, typed)


def generic_for(
    level: Index, constraints: list[Constraint], letter: str, real: RealSymbols = False
) -> Given:
    """Generic entries of this letter, unless the constraints speak of the other kind alone."""
    places = [Place.named(constraint.name) for constraint in constraints]
    kinds = {MOMENT if place.letter == MOMENT else PARAMETER for place in places if place}
    return Given.generic(level, kinds.pop() if len(kinds) == 1 else letter, real)


def constrained(
    given: Given, constraints: list[Constraint], real: RealSymbols = False, stated: Assumptions = ()
) -> Given:
    """The entries under the constraints, which the assumptions, old and `stated`, must allow.

    >>> generic = Given.generic((1, 1), "u")
    >>> found = constrained(generic, read_constraints(["u[0,1]=u[1,0]", "u[1,0]=a/2"]))
    >>> found.entries[0, 1]
    Entry(letter='u', value=a/2)
    """
    ordered = with_ordered(False, stated)
    entries = {
        key: Entry(x.letter, made_real(x.value, ordered)) for key, x in given.entries.items()
    }
    state = _State(Given(given.level, entries), real)
    for constraint in constraints:
        state.impose(constraint)
    assumed = rewritten((*given.domain.assumed, *stated), state.value)
    values = in_common_symbols({key: entry.value for key, entry in state.entries.items()})
    entries = {key: entry._replace(value=values[key]) for key, entry in state.entries.items()}
    found = Given(given.level, entries, assumed)
    if (p := given.reciprocal_of) is None or constraints or found.symbols != given.symbols:
        return found.without_bars()
    return replace(found, reciprocal_of=p).on(Domain.of(p.stacked.entries(), assumed))


def with_symbols_set(
    values: Mapping[Index, Scalar],
    constraints: list[Constraint],
    real: RealSymbols,
    stated: Assumptions,
) -> tuple[dict[Index, Scalar], Assumptions, list[Constraint]]:
    """Values that are no entries, and the assumptions, under the constraints on their symbols.

    The other constraints are returned, with what was set put into their right sides.
    """
    state = _State(Given((0, 0), {key: Entry(MOMENT, x) for key, x in values.items()}), real)
    others = []
    for each in constraints:
        names = [symbol.name for symbol in (each.symbol, *free_symbols(each.value))]
        if each.name in state.symbols and not any(map(Place.named, names)):
            state.impose(each)
        else:
            others.append(each)
    change = {name: as_expression(value) for name, value in state.eliminated.items()}

    def updated(each: Constraint) -> Constraint:
        if (value := substituted(each.value, change)) == each.value:
            return each
        return each._replace(value=value, typed=f"{each.typed.partition('=')[0]}={text(value)}")

    found = in_common_symbols({key: entry.value for key, entry in state.entries.items()})
    return found, rewritten(stated, state.value), list(map(updated, others))


class _State:
    def __init__(self, given: Given, real: RealSymbols) -> None:
        self.level = given.level
        self.entries = dict(given.entries)
        self.real = real
        self.eliminated: dict[str, Scalar] = {}
        self.settled: set[Index] = set()

    @property
    def symbols(self) -> dict[str, Symbol]:
        return {symbol.name: symbol for symbol in Given(self.level, self.entries).symbols}

    def impose(self, constraint: Constraint) -> None:
        try:
            self._impose(constraint)
        except ZeroDivisionError:
            raise InputError(f"The constraint {constraint.typed!r} divides by zero.") from None
        except InputError as error:
            raise type(error)(f"In the constraint {constraint.typed!r}: {error}") from None

    def _impose(self, constraint: Constraint) -> None:
        name, place = constraint.name, Place.named(constraint.name)
        value = self.value(constraint.value)
        if place and place.key == (0, 0) and differ(value, value.conjugate()):
            loose = {symbol.name for symbol in value.symbols if not symbol.real} - {*self.symbols}
            value = self.value(constraint.value, all_real=True)
            if loose and not isinstance(constraint.value, Symbol):
                names = ", ".join(sorted(loose))
                note(f"So that {place} is real, these symbols are taken as real: {names}.")
        if name in self.symbols:
            if not means(constraint.symbol, self.symbols[name]):
                raise InputError(f"this {name} is not the SymPy symbol {name} of the input.")
            self._eliminate(self.symbols[name], value)
        elif place:
            place.require_within(self.level)
            self._set(place, place.oriented(value))
        elif name in self.eliminated:
            raise InputError(f"{name} is set already.")
        else:
            known = ", ".join(sorted(self.symbols)) or "none"
            raise InputError(f"there is no symbol {name}. The symbols are: {known}.")
        if place:
            self.settled.add(place.key)

    def value(self, expression: Expression, all_real: bool = False) -> Scalar:
        symbols = self.symbols
        names = {node.name for node in walk(expression) if isinstance(node, Symbol)}
        for symbol in free_symbols(expression):
            require_same(symbols.get(symbol.name, symbol), symbol)
        new = names - symbols.keys()
        real = {name for name in new if all_real or is_real(name, self.real)}
        real |= {name for name, symbol in symbols.items() if symbol.real}
        values = {name: value for name in new if (value := self._meaning(name)) is not None}
        value = scalar(expression, real)
        return value.substitute(values) if values else value

    def _meaning(self, name: str) -> Scalar | None:
        if name in self.eliminated:
            return self.eliminated[name]
        if not (place := Place.named(name)):
            return None
        place.require_within(self.level)
        letter, value = self.entries[place.key]
        if letter != place.letter:
            raise InputError(
                f"{place} cannot stand on the right, since it is "
                f"{place._replace(letter=letter)} that is given."
            )
        oriented: Scalar = place.oriented(value)
        return oriented

    def _set(self, place: Place, value: Scalar) -> None:
        letter, old = self.entries[place.key]
        if place.key == (0, 0) and differ(value, value.conjugate()):
            raise InputError(f"{place} must be real.")
        if letter == place.letter:
            if not differ(old, value):
                return
            for symbol in old.symbols:
                lone = Scalar.symbol(symbol)
                if old == lone or old == lone.conjugate():
                    self._eliminate(symbol, value if old == lone else value.conjugate())
                    return
        if place.key in self.settled:
            raise InputError(f"{place._replace(letter=letter)} is set already.")
        self.entries[place.key] = Entry(place.letter, value)
        if tied := old.symbols & set(self.symbols.values()):
            raise InputError(
                f"{place._replace(letter=letter)} is tied to other entries by "
                f"{min(symbol.name for symbol in tied)}. Set that symbol instead."
            )

    def _eliminate(self, symbol: Symbol, value: Scalar) -> None:
        if symbol in value.symbols and value != Scalar.symbol(symbol):
            raise InputError(f"{symbol.name} stands on both sides. Solve for it first.")
        if symbol.real and differ(value, value.conjugate()):
            raise InputError(f"{symbol.name} is real, and {value} is not.")
        change = {symbol.name: admitted(symbol, value)}
        for key, (letter, old) in self.entries.items():
            if symbol in old.symbols:
                self.entries[key] = Entry(letter, old.substitute(change))
        self.eliminated = {name: x.substitute(change) for name, x in self.eliminated.items()}
        self.eliminated |= change
