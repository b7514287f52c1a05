"""The values of the symbols that an answer is about."""

from __future__ import annotations

from collections.abc import Collection, Iterable, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property
from itertools import takewhile
from typing import Any

from exactop.errors import ExactopError, InputError, UndecidedError
from exactop.expressions.tree import ZERO, Expression, Number, Power, Relation, Symbol, walk
from exactop.regions.assumptions import Assumptions, names_in, require_known, rewritten, spelled
from exactop.regions.boundaries import is_radial, quotients_in
from exactop.regions.implication import satisfiable
from exactop.regions.real_form import RealForm
from exactop.scalars.provisos import provisos
from exactop.scalars.reading import scalar, substitution
from exactop.scalars.scalar import Scalar
from exactop.scalars.substitution import Keys
from exactop.scalars.symbol_signs import possible_signs, signs_of_symbol
from exactop.scalars.writing import scalar_expression

_SHORT_TERMS = 100
_FEW_SYMBOLS = 3


@dataclass(frozen=True, eq=False)
class Domain:
    """Where the given `values` exist, their square roots are real, and all that is assumed holds.

    >>> from exactop.regions.assumptions import read_assumptions
    >>> t = scalar("t", real=True)
    >>> domain = Domain.of([t], read_assumptions("0 < t < 1"))
    >>> domain.implies((1 - t * t).expression()), domain.excludes([(t - 1).expression()])
    (True, True)
    """

    values: tuple[Scalar, ...]
    stated: Assumptions = ()

    @staticmethod
    def of(values: Iterable[Scalar], stated: Assumptions, others: Iterable[Scalar] = ()) -> Domain:
        """Check a user's assumptions. Those on symbols that only the `others` have are dropped."""
        domain = Domain(tuple(value for value in values if value.symbols))
        if not stated:
            return domain._checked()
        require_known(stated, Domain((*domain.values, *others)).symbols)
        relevant = tuple(each for each in stated if names_in(each) <= domain.symbols.keys())
        return Domain(domain.values, rewritten(relevant, domain._own))._checked()

    def _checked(self) -> Domain:
        if not (self.stated or self.provided) or self.has_sample(()):
            return self
        if self.refutes([]):
            if not self.assumed:
                raise InputError("No values of the symbols make the input's square roots real.")
            roots = ", with real square roots in the input" * bool(self.provided)
            listed = ", ".join(map(spelled, self.assumed))
            raise InputError(f"No values of the symbols meet the assumptions {listed}{roots}.")
        return self

    @cached_property
    def symbols(self) -> dict[str, Symbol]:
        found = {symbol.name: symbol for value in self.values for symbol in value.symbols}
        return dict(sorted(found.items()))

    @property
    def has_few_real_symbols(self) -> bool:
        """Whether they are all real, and so few that regions in them can be made irreducible."""
        return len(self.symbols) <= _FEW_SYMBOLS and len(self._real) == len(self.symbols)

    @cached_property
    def provided(self) -> tuple[Scalar, ...]:
        return provisos(self.values)

    @cached_property
    def assumed(self) -> Assumptions:
        """The signs that the symbols came with, and what was stated."""
        signs = [Relation(s, s.sign, ZERO) for s in self.symbols.values() if s.sign]
        return tuple({spelled(each): each for each in (*signs, *self.stated)}.values())

    @cached_property
    def _real(self) -> set[str]:
        return {name for name, symbol in self.symbols.items() if symbol.real}

    @cached_property
    def margins(self) -> tuple[Scalar, ...]:
        """The values whose signs say whether a point is here, poles aside."""
        found = list(self.provided)
        for each in self.assumed:
            left, right = self._own(each.left), self._own(each.right)
            # A ball cannot be taken from a symbol, and stands for itself.
            found += [left - right] if left.field.exact and right.field.exact else [left, right]
        return tuple(found)

    def real_form(self, real: Collection[str], poles: bool = True) -> RealForm:
        """What holds here, with these symbols real. Without `poles`, the values may have some."""
        form = RealForm(real)
        for each in self.assumed:
            form.require(each)
            form.require_value(each.left)
            form.require_value(each.right)
        for value in self._restricting if poles else ():
            form.require_value(value)
        for radicand in () if poles else self.provided:
            form.require(Relation(radicand.expression(), ">=", ZERO))
        return form

    def real_but_for_phase(self, others: Iterable[Scalar]) -> dict[Symbol, bool]:
        """For each symbol, whether it may be taken to be real, beside these other values.

        The phase of one that enters by its modulus alone may be taken to be 0.
        """
        values = [*others, *self.margins]
        symbols = sorted({s for value in values for s in value.symbols}, key=lambda s: s.name)
        return {s: s.real or all(is_radial(value, s) for value in values) for s in symbols}

    def has_sample(self, conditions: Sequence[Scalar]) -> bool:
        """Whether one of a few simple points is here and makes them all > 0. False says nothing."""
        for number in ("0", "1/7", "1", "-1/7", "3"):
            point = dict.fromkeys(self.symbols, number)
            with suppress(ExactopError, ZeroDivisionError):
                if self.contains(point) and not self.has_pole_at(point):
                    put = substitution(point, self.values)
                    if all(put(condition).real.sign() > 0 for condition in conditions):
                        return True
        return False

    def refutes(self, relations: Iterable[Relation], real: Iterable[str] = ()) -> bool:
        """Whether it is proved that no point here meets them all, with these symbols `real` too."""
        form = self.real_form({*self._real, *real})
        for each in relations:
            form.require(each)
        return satisfiable(form.system) is False

    @cached_property
    def _restricting(self) -> list[Expression]:
        """The values with a root or a denominator, which need not exist everywhere."""
        written = dict.fromkeys(value.expression() for value in self.values)
        return [each for each in written if any(map(_is_root_or_inverse, walk(each)))]

    def implies(self, condition: Expression) -> bool:
        """Whether the condition is proved to be > 0 here, wherever its square roots are real."""
        return self.refutes([Relation(condition, "<=", ZERO)])

    def excludes(self, conditions: Sequence[Expression]) -> bool:
        """Whether it is proved that they are nowhere all > 0 here."""
        positive = [Relation(condition, ">", ZERO) for condition in conditions]
        # A short contradiction is found sooner without the long conditions that follow it.
        sizes = {min(2**k, len(positive)) for k in range(len(positive).bit_length() + 1)}
        return any(self.refutes(positive[:size]) for size in sorted(sizes))

    def plainly_excludes(self, conditions: Sequence[Scalar]) -> bool:
        """As `excludes`, by the short ones, and with no prover if a simple point meets them."""
        short = list(takewhile(_is_short, (each for each in conditions if each.symbols)))
        return not self.has_sample(short) and self.excludes(
            [scalar_expression(x, factor=False) for x in short]
        )

    def excludes_zero(self, values: Iterable[Expression]) -> bool:
        """Whether it is proved that they are nowhere all zero here."""
        return self.refutes(Relation(value, "==", ZERO) for value in values)

    def at(self, values: Mapping[Any, object]) -> Assumptions:
        """What is still assumed with values in place of symbols. InputError if they break it."""
        put = substitution(values, self.values)
        return rewritten(self.assumed, lambda side: put(self._own(side)))

    def _own(self, side: Expression) -> Scalar:
        """The value in the very symbols of the input, whatever was written for them."""
        own = {name: scalar(self.symbols[name]) for name in names_in(side) if name in self.symbols}
        value = scalar(side, self._real)
        return value.substitute(own) if own else value

    def contains(self, point: Mapping[Any, object]) -> bool:
        """Whether these numbers keep the roots real and the assumptions true."""
        if not (self.provided or self.assumed):
            return True
        if self._breaks_a_sign(point):
            return False
        put = substitution(point, self.values)
        try:
            if any(not x.symbols and x.real.sign() < 0 for x in map(put, self.provided)):
                return False
            left = self.at(point)
        except (InputError, ZeroDivisionError):
            return False
        if left:
            raise InputError(f"The symbol {min(names_in(left[0]))} has no value.")
        return True

    def _breaks_a_sign(self, point: Mapping[Any, object]) -> bool:
        keys = Keys(point)
        for symbol in self.symbols.values():
            if symbol.sign and (key := keys.of(symbol)) is not None:
                signs = possible_signs(scalar(point[key]))
                if signs and not signs & signs_of_symbol(symbol):
                    return True
        return False

    def has_pole_at(self, point: Mapping[Any, object]) -> bool:
        put = substitution(point, self.values)
        try:
            for value in self.values:
                put(value)
        except ZeroDivisionError:
            return True
        return False


def _is_short(value: Scalar) -> bool:
    with suppress(UndecidedError):
        return sum(len(quotient.numerator) for quotient in quotients_in(value)) <= _SHORT_TERMS
    return True


def _is_root_or_inverse(node: Expression) -> bool:
    match node:
        case Power(exponent=Number(value=order)):
            return order.q != 1 or order < 0
    return False
