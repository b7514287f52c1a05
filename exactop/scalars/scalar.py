"""Scalar: an element of a ground field, or a sum of such times products of square roots.

Roots stay formal, so √d·√d is d at no cost. A radicand may hold earlier roots, which gives the
towers of Section 5. Roots need not be independent: see `decisions`.
"""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from numbers import Number
from typing import Any, TypeAlias

from flint import acb, fmpq, fmpz

from exactop.errors import InputError, TooLargeError, UndecidedError
from exactop.expressions.symbols import distinct
from exactop.expressions.tree import Expression, Symbol
from exactop.fields.balls import fall_back
from exactop.fields.base import AnyField, join
from exactop.fields.gaussian import GAUSSIAN, Pair
from exactop.fields.rational_functions import rational_functions
from exactop.fields.rationals import RATIONALS
from exactop.fields.working_precision import working_precision
from exactop.printing.rounded import as_rounded
from exactop.results import Displayable
from exactop.runtime import limits
from exactop.scalars import zero_tests as decisions
from exactop.scalars.square_roots import (
    NO_ROOTS,
    Monomial,
    Root,
    enclosed_root,
    inverse_radicand,
    merged,
    radicand_of,
)

# A pair of terms with roots costs as much as this many terms of a FLINT polynomial.
_COST_OF_A_PAIR = 50
Operand: TypeAlias = "Scalar | int | fmpz | fmpq"


class Scalar(Displayable):
    """An exact number or expression in symbols, or a ball.

    >>> two, three = Scalar.rational(2).sqrt(), Scalar.rational(3).sqrt()
    >>> (two + three) ** 2 == 5 + Scalar.rational(24).sqrt()
    True
    """

    __slots__ = ("_inverse", "field", "terms")

    def __init__(self, field: AnyField, terms: Mapping[Monomial, Any]) -> None:
        self.field = field
        self.terms = terms
        self._inverse: Scalar | None = None

    @staticmethod
    def of(field: AnyField, element: Any) -> Scalar:
        return Scalar(field, {} if field.is_zero(element) else {NO_ROOTS: element})

    @staticmethod
    def rational(value: int | fmpz | fmpq) -> Scalar:
        return Scalar(RATIONALS, {NO_ROOTS: fmpq(value)} if value else {})

    @staticmethod
    def gaussian(re: int | fmpz | fmpq, im: int | fmpz | fmpq) -> Scalar:
        return Scalar.of(GAUSSIAN, Pair(fmpq(re), fmpq(im))) if im else Scalar.rational(re)

    @staticmethod
    def symbol(name: str | Symbol, real: bool = False) -> Scalar:
        symbol = name if isinstance(name, Symbol) else Symbol(name, real)
        field = rational_functions([symbol])
        return Scalar.of(field, field.generator(symbol))

    @staticmethod
    def of_roots(roots: Iterable[Root]) -> Scalar:
        return Scalar(RATIONALS, {frozenset(roots): fmpq(1)})

    # What it is made of

    @property
    def roots(self) -> Monomial:
        return NO_ROOTS.union(*self.terms)

    @property
    def is_ground(self) -> bool:
        """Whether it is written without roots."""
        return len(self.terms) == (NO_ROOTS in self.terms)

    @property
    def symbols(self) -> frozenset[Symbol]:
        if not self.field.symbols and self.is_ground:
            return frozenset()
        own = self.narrowed().field.symbols if self.field.symbols else ()
        under_roots = [symbol for root in self.roots for symbol in root.radicand.symbols]
        return frozenset(distinct([*own, *under_roots]) if under_roots else own)

    def element_of(self, field: AnyField) -> Any:
        """The raw element of a Scalar without roots, in a field that holds its own."""
        if not self.terms:
            return field.from_rational(fmpq(0))
        return self._terms_in(field)[NO_ROOTS]

    def as_rational(self) -> fmpq | None:
        parts = self.as_gaussian()
        return parts[0] if parts and not parts[1] else None

    def as_gaussian(self) -> tuple[fmpq, fmpq] | None:
        narrow = self if self.field is RATIONALS or self.field is GAUSSIAN else self.narrowed()
        if not narrow.is_ground:
            return None
        if narrow.field is RATIONALS:
            return narrow.element_of(RATIONALS), fmpq(0)
        if narrow.field == GAUSSIAN:
            pair = narrow.element_of(GAUSSIAN)
            return pair.re, pair.im
        return None

    def narrowed(self) -> Scalar:
        """The same value over the smallest ground field."""
        if self.field is RATIONALS:
            return self
        parts = {monomial: self.field.narrow(c) for monomial, c in self.terms.items()}
        field = common_field(source for source, _ in parts.values())
        return Scalar(
            field, {m: c if s == field else field.lift(c, s) for m, (s, c) in parts.items()}
        )

    def _terms_in(self, field: AnyField) -> Mapping[Monomial, Any]:
        if field is self.field or field == self.field:
            return self.terms
        if field.exact or self.is_ground:
            return {monomial: field.lift(c, self.field) for monomial, c in self.terms.items()}
        # A field of balls holds every root, so none is kept formal beside it.
        total = field.from_rational(fmpq(0))
        for monomial, coefficient in self.terms.items():
            term = field.lift(coefficient, self.field)
            for root in monomial:
                term = term * field.square_root(root.radicand.element_of(field))
            total = total + term
        return {NO_ROOTS: total}

    # Arithmetic

    def __add__(self, other: Operand) -> Scalar:
        addend = _operand(other)
        if addend is None:
            return NotImplemented
        if not self.terms or not addend.terms:
            return self if self.terms else addend
        field = join(self.field, addend.field)
        terms = dict(self._terms_in(field))
        for monomial, coefficient in addend._terms_in(field).items():
            terms[monomial] = terms[monomial] + coefficient if monomial in terms else coefficient
        return _collected(field, terms)

    __radd__ = __add__

    def __neg__(self) -> Scalar:
        return Scalar(self.field, {monomial: -c for monomial, c in self.terms.items()})

    def __pos__(self) -> Scalar:
        return self

    def __abs__(self) -> Scalar:
        return self.abs2().sqrt()

    def __sub__(self, other: Operand) -> Scalar:
        subtrahend = _operand(other)
        return NotImplemented if subtrahend is None else self + -subtrahend

    def __rsub__(self, other: Operand) -> Scalar:
        return -self + other

    def __mul__(self, other: Operand) -> Scalar:
        factor = _operand(other)
        if factor is None:
            return NotImplemented
        if not self.terms or not factor.terms:
            return ZERO
        if self is ONE or factor is ONE:
            return factor if self is ONE else self
        field = join(self.field, factor.field)
        mine, theirs = self._terms_in(field), factor._terms_in(field)
        if len(mine) == len(theirs) == 1 and NO_ROOTS in mine and NO_ROOTS in theirs:
            return Scalar(field, {NO_ROOTS: mine[NO_ROOTS] * theirs[NO_ROOTS]})
        if len(mine) * len(theirs) * _COST_OF_A_PAIR > limits.current().terms:
            return self._as_ball_beside(factor) * factor
        # Sums of integers need no gcd, which is most of the cost in a tower.
        denominator = fmpz(1)
        if min(len(mine), len(theirs)) > 2:
            (mine, p), (theirs, q) = field.cleared(mine), field.cleared(theirs)
            denominator = p * q
        # Terms are grouped by the roots that meet, so each radicand is multiplied in once.
        groups: dict[Monomial, dict[Monomial, Any]] = {}
        for first, a in mine.items():
            for second, b in theirs.items():
                group = groups.setdefault(first & second, {})
                monomial = first ^ second
                group[monomial] = group[monomial] + a * b if monomial in group else a * b
        total = ZERO
        for squared, group in groups.items():
            part = _collected(field, group)
            total += part * radicand_of(squared) if squared else part
        return total if denominator == 1 else total * fmpq(1, denominator)

    __rmul__ = __mul__

    def _as_ball_beside(self, factor: Scalar) -> Scalar:
        finding = "product of sums of square roots has too many terms"
        if self.symbols or factor.symbols:
            raise limits.refusal("terms", f"A {finding}")
        field = fall_back(f"a {finding} for the limit terms={limits.current().terms}")
        return Scalar.of(field, self.element_of(field))

    def inverse(self) -> Scalar:
        if self.is_ground:
            return self._inverted()
        # Clearing roots from a denominator is dear, and dearer still the second time.
        if self._inverse is None:
            self._inverse = self._inverted()
            self._inverse._inverse = self
        return self._inverse

    def _inverted(self) -> Scalar:
        if not self.terms:
            raise ZeroDivisionError("division by zero")
        if len(self.terms) == 1:
            ((monomial, coefficient),) = self.terms.items()
            one = self.field.from_rational(fmpq(1))
            flipped = Scalar(self.field, {monomial: one / coefficient})
            return flipped * inverse_radicand(monomial) if monomial else flipped
        plain, rooted = self.split()
        norm = plain * plain - rooted * rooted
        if not norm.is_zero():
            return (plain - rooted) * norm.inverse()
        if self.is_zero():
            raise ZeroDivisionError("division by zero")
        return (2 * plain).inverse()

    def __truediv__(self, other: Operand) -> Scalar:
        divisor = _operand(other)
        return NotImplemented if divisor is None else self * divisor.inverse()

    def __rtruediv__(self, other: Operand) -> Scalar:
        return self.inverse() * other

    def __pow__(self, exponent: Operand) -> Scalar:
        if not isinstance(exponent, int):
            from exactop.scalars.reading import power

            value = _operand(exponent)
            return NotImplemented if value is None else power(self, value)
        if exponent < 0:
            return self.inverse() ** -exponent
        if exponent < 2:
            return self if exponent else ONE
        half = self ** (exponent // 2)
        return half * half * self if exponent % 2 else half * half

    def conjugate(self) -> Scalar:
        if self.field is RATIONALS:
            return self
        return Scalar(self.field, {m: self.field.conjugate(c) for m, c in self.terms.items()})

    def abs2(self) -> Scalar:
        return (self * self.conjugate()).real

    @property
    def real(self) -> Scalar:
        if self.field is RATIONALS:
            return self
        parts = {m: self.field.real_part(c) for m, c in self.terms.items()}
        return _collected(self.field, parts).narrowed()

    @property
    def imag(self) -> Scalar:
        return (self * -I).real

    def sqrt(self) -> Scalar:
        """The root of a value that is not negative. Over symbols, `Roots` can be told more."""
        from exactop.scalars.root_extraction import Roots

        if self.field.exact and not self.symbols and not self.imag.is_zero():
            raise InputError(f"{self} is not real. For its principal root, raise it to 1/2.")
        return Roots().sqrt(self)

    def split(self) -> tuple[Scalar, Scalar]:
        """The terms without an outermost root, and those with it."""
        top = max(self.roots, key=lambda root: (root.depth, hash(root)))
        return (
            Scalar(self.field, {m: c for m, c in self.terms.items() if top not in m}),
            Scalar(self.field, {m: c for m, c in self.terms.items() if top in m}),
        )

    def substitute(self, values: Mapping[Any, object]) -> Scalar:
        """With values for symbols, by name. ZeroDivisionError at a pole."""
        from exactop.scalars.substitution import substitution

        return substitution(values, [self])(self)

    def _unified(self) -> Scalar:
        """With one symbol for each name, under the roots as outside them."""
        from exactop.scalars.root_extraction import in_symbols

        return in_symbols(self, self.symbols)

    # Decisions

    def is_zero(self) -> bool:
        """Exact, and over symbols "identically". UndecidedError for a ball around zero."""
        return decisions.is_zero(self)

    def may_be_zero(self) -> bool:
        """False only for what is surely not zero. It is `is_zero` where that has an answer."""
        try:
            return self.is_zero()
        except UndecidedError:
            return True

    def sign(self) -> int:
        """The sign of a real value. UndecidedError unless its symbols' signs plainly fix it."""
        if self.field is RATIONALS and self.is_ground:
            return 0 if not self.terms else 1 if self.terms[NO_ROOTS] > 0 else -1
        return decisions.sign(self)

    def enclose(self, bits: int) -> acb:
        """A ball around a number, computed with this many bits."""
        with working_precision(bits):
            total = acb(0)
            for monomial, coefficient in self.terms.items():
                term = self.field.enclose(coefficient)
                for root in monomial:
                    term *= enclosed_root(root, bits)
                total += term
            return total

    def __bool__(self) -> bool:
        return not self.is_zero()

    def __eq__(self, other: object) -> bool:
        is_foreign = not isinstance(other, Scalar | int) and isinstance(other, Number)
        value = as_number(other) if is_foreign else _operand(other)
        return NotImplemented if value is None else (self - value).is_zero()

    def __lt__(self, other: Operand) -> bool:
        return self._compared_with(other) < 0

    def __le__(self, other: Operand) -> bool:
        return self._compared_with(other) <= 0

    def __gt__(self, other: Operand) -> bool:
        return self._compared_with(other) > 0

    def __ge__(self, other: Operand) -> bool:
        return self._compared_with(other) >= 0

    def _compared_with(self, other: Operand) -> int:
        difference = self - other
        if not (self.imag.may_be_zero() and difference.imag.may_be_zero()):
            raise InputError(f"{self} and {other} have no order, as they are not both real.")
        return difference.real.sign()

    def __hash__(self) -> int:
        # Equal values may be written with different roots, so no part of the writing can be used.
        raise TypeError("A Scalar has no canonical form, so it has no hash.")

    def __complex__(self) -> complex:
        from exactop.scalars.rounding import accurate_ball

        return complex(accurate_ball(self, 17))

    def __float__(self) -> float:
        if not self.imag.may_be_zero():
            raise TypeError(f"{self} is not real.")
        return complex(self).real

    def __reduce__(self) -> tuple[Any, ...]:
        return Scalar, (self.field, self.terms)

    # Printing

    def expression(self) -> Expression:
        from exactop.scalars.writing import scalar_expression

        return scalar_expression(self if self.is_ground else self._unified())

    def rounded(self, digits: int) -> Expression:
        from exactop.scalars.rounding import rounded_expression

        return as_rounded(self.expression() if self.symbols else rounded_expression(self, digits))


ZERO = Scalar.rational(0)
ONE = Scalar.rational(1)
I = Scalar.gaussian(0, 1)


def common_field(fields: Iterable[AnyField]) -> AnyField:
    common: AnyField = RATIONALS
    for field in fields:
        if field is not common:
            common = join(field, common)
    return common


def as_number(value: object) -> Scalar | None:
    """A Scalar or a finite number of any library, to compare with. None for anything else."""
    from exactop.scalars.reading import scalar

    try:
        return scalar(value) if isinstance(value, Scalar | Number | fmpz | fmpq) else None
    except TooLargeError:
        raise
    except InputError:
        return None


def symbol_names(values: Iterable[Scalar]) -> set[str]:
    return {symbol.name for value in values for symbol in value.symbols}


def _operand(value: object) -> Scalar | None:
    if isinstance(value, Scalar):
        return value
    if isinstance(value, int | fmpz | fmpq):
        return Scalar.rational(value)
    from exactop.scalars.reading import foreign_number

    return foreign_number(value)


def _collected(field: AnyField, terms: dict[Monomial, Any]) -> Scalar:
    if len(terms) == 1 and NO_ROOTS in terms:
        return Scalar.of(field, terms[NO_ROOTS])
    return Scalar(field, merged(field, terms))
