"""Sums of products of formal square roots over a ground field, and their arithmetic.

Roots stay formal, so √d·√d is d at no cost. A radicand may hold earlier roots, which gives the
towers of Section 5. Roots need not be independent: see `zero_tests`.
"""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from functools import cached_property, lru_cache, reduce
from itertools import combinations
from operator import mul
from typing import Any, ClassVar, Self, TypeAlias, TypeVar
from weakref import WeakValueDictionary

import flint
from flint import acb, arb, fmpq, fmpz

from exactop.errors import DivisionByZeroError, UndecidedError, WrongTypeError
from exactop.expressions.symbols import distinct
from exactop.expressions.tree import Symbol
from exactop.fields.balls import fall_back
from exactop.fields.base import AnyField, join
from exactop.fields.gaussian import GAUSSIAN, Pair
from exactop.fields.rational_functions import rational_functions
from exactop.fields.rationals import RATIONALS
from exactop.fields.working_precision import working_precision
from exactop.results import Displayable
from exactop.runtime import limits
from exactop.scalars.squarefree import square_class


class Root:
    """The positive square root of a positive value."""

    radicand: Any  # Of the same class as the sums that hold this root.
    depth: int
    _hash: int

    def __new__(cls, radicand: RootSum) -> Root:
        """Equal roots are one object, so that sets of them are compared at no cost."""
        root = super().__new__(cls)
        root.radicand = radicand.narrowed()
        root.depth = 1 + max((inner.depth for inner in radicand.roots), default=0)
        terms = frozenset(root.radicand.terms.items())
        root._hash = hash(terms)
        return _LIVING_ROOTS.setdefault((root.radicand.field, terms), root)

    def __hash__(self) -> int:
        return self._hash

    def __eq__(self, other: object) -> bool:
        return (
            isinstance(other, Root)
            and self.radicand.field == other.radicand.field
            and self.radicand.terms == other.radicand.terms
        )

    def __reduce__(self) -> tuple[Any, ...]:
        return Root, (self.radicand,)

    @cached_property
    def square_class(self) -> int | None:
        if self.depth > 1:
            return None
        sample = self.radicand.field.sample(self.radicand.terms[NO_ROOTS])
        return square_class(sample) if sample else None


_LIVING_ROOTS: WeakValueDictionary[object, Root] = WeakValueDictionary()
Monomial: TypeAlias = frozenset[Root]
_SumOrRational: TypeAlias = "RootSum | int | fmpz | fmpq"
NO_ROOTS: Monomial = frozenset()
_MOST_ROOTS_SOUGHT_AT_ONCE = 3
# A pair of terms with roots costs as much as this many terms of a FLINT polynomial.
_COST_OF_A_PAIR = 50


class RootSum(Displayable):
    """The arithmetic of Scalar.

    Zero tests, signs, roots and printing are functions of any such sum, in the files beside this
    one. Scalar binds them as its methods.
    """

    __slots__ = ("_inverse", "field", "terms")

    # The class of all results: the one right below this, so that a Scalar which remembers where it
    # came from gives plain ones. A product with `_one` is known by identity, and costs nothing.
    _kind: ClassVar[type[Self]]
    _zero: ClassVar[Self]
    _one: ClassVar[Self]
    _minus_i: ClassVar[Self]

    def __init_subclass__(cls: Any) -> None:
        if RootSum in cls.__bases__:
            cls._kind = cls
            cls._zero, cls._one = cls.rational(0), cls.rational(1)
            cls._minus_i = cls.gaussian(0, -1)

    def __init__(self, field: AnyField, terms: Mapping[Monomial, Any] | None = None) -> None:
        if terms is None:
            raise WrongTypeError("Make a Scalar with xo.scalar(value).")
        self.field = field
        self.terms = terms
        self._inverse: Self | None = None

    @classmethod
    def of(cls, field: AnyField, element: Any) -> Self:
        """An element of a ground field."""
        return cls._kind(field, {} if field.is_zero(element) else {NO_ROOTS: element})

    @classmethod
    def rational(cls, value: int | fmpz | fmpq) -> Self:
        """An integer, or a rational of FLINT. `xo.scalar` reads any other value."""
        return cls._kind(RATIONALS, {NO_ROOTS: fmpq(value)} if value else {})

    @classmethod
    def gaussian(cls, re: int | fmpz | fmpq, im: int | fmpz | fmpq) -> Self:
        """re + im·i, for integers or rationals of FLINT."""
        return cls.of(GAUSSIAN, Pair(fmpq(re), fmpq(im))) if im else cls.rational(re)

    @classmethod
    def symbol(cls, name: str | Symbol, real: bool = False) -> Self:
        """A symbol, which is complex unless `real` is true."""
        symbol = name if isinstance(name, Symbol) else Symbol(name, real)
        field = rational_functions([symbol])
        return cls.of(field, field.generator(symbol))

    @classmethod
    def of_roots(cls, roots: Iterable[Root]) -> Self:
        """The product of distinct roots."""
        return cls._kind(RATIONALS, {frozenset(roots): fmpq(1)})

    # What it is made of

    @property
    def roots(self) -> Monomial:
        """The formal square roots in its terms, without those inside their radicands."""
        return NO_ROOTS.union(*self.terms)

    @property
    def is_ground(self) -> bool:
        """Whether it is written without roots."""
        return len(self.terms) == (NO_ROOTS in self.terms)

    @property
    def symbols(self) -> frozenset[Symbol]:
        """The symbols that it depends on.

        Examples
        --------
        >>> import exactop as xo
        >>> sorted(s.name for s in xo.scalar("a + b - a").symbols)
        ['b']
        """
        if not self.field.symbols and self.is_ground:
            return frozenset()
        own = self.narrowed().field.symbols if self.field.symbols else ()
        under_roots = [symbol for root in self.roots for symbol in root.radicand.symbols]
        return frozenset(distinct([*own, *under_roots]) if under_roots else own)

    def element_of(self, field: AnyField) -> Any:
        """The raw element of a value without roots, in a field that holds its own."""
        if not self.terms:
            return field.from_rational(fmpq(0))
        return self._terms_in(field)[NO_ROOTS]

    def as_rational(self) -> fmpq | None:
        """The value as FLINT's `fmpq`, or None unless it is written as a rational.

        Examples
        --------
        >>> import exactop as xo
        >>> xo.scalar("0.75").as_rational(), xo.scalar("sqrt(2)").as_rational()
        (3/4, None)
        """
        parts = self.as_gaussian()
        return parts[0] if parts and not parts[1] else None

    def as_gaussian(self) -> tuple[fmpq, fmpq] | None:
        """The real and imaginary parts as FLINT's `fmpq`, or None unless both are rational.

        Examples
        --------
        >>> import exactop as xo
        >>> xo.scalar("1/(1 + I)").as_gaussian()
        (1/2, -1/2)
        """
        narrow = self if self.field is RATIONALS or self.field is GAUSSIAN else self.narrowed()
        if not narrow.is_ground:
            return None
        if narrow.field is RATIONALS:
            return narrow.element_of(RATIONALS), fmpq(0)
        if narrow.field == GAUSSIAN:
            pair = narrow.element_of(GAUSSIAN)
            return pair.re, pair.im
        return None

    def narrowed(self) -> Self:
        """The same value over the smallest ground field."""
        if self.field is RATIONALS:
            return self
        parts = {monomial: self.field.narrow(c) for monomial, c in self.terms.items()}
        field = common_field(source for source, _ in parts.values())
        return self._kind(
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

    def _operand(self, value: object) -> Self | None:
        return self.rational(value) if isinstance(value, int | fmpz | fmpq) else None

    def _collected(self, field: AnyField, terms: dict[Monomial, Any]) -> Self:
        if len(terms) == 1 and NO_ROOTS in terms:
            return self.of(field, terms[NO_ROOTS])
        return self._kind(field, _merged(field, terms))

    def __add__(self, other: _SumOrRational) -> Self:
        addend = other if type(other) is type(self) else self._operand(other)
        if addend is None:
            return NotImplemented
        if not self.terms or not addend.terms:
            return self if self.terms else addend
        field, mine, theirs = self.field, self.terms, addend.terms
        if field is not addend.field:
            field = join(field, addend.field)
            mine, theirs = self._terms_in(field), addend._terms_in(field)
        if len(mine) == len(theirs) == 1 and NO_ROOTS in mine and NO_ROOTS in theirs:
            return self.of(field, mine[NO_ROOTS] + theirs[NO_ROOTS])
        terms = dict(mine)
        for monomial, coefficient in theirs.items():
            terms[monomial] = terms[monomial] + coefficient if monomial in terms else coefficient
        return self._collected(field, terms)

    __radd__ = __add__

    def __neg__(self) -> Self:
        return self._kind(self.field, {monomial: -c for monomial, c in self.terms.items()})

    def __pos__(self) -> Self:
        return self

    def __sub__(self, other: _SumOrRational) -> Self:
        subtrahend = other if type(other) is type(self) else self._operand(other)
        return NotImplemented if subtrahend is None else self + -subtrahend

    def __rsub__(self, other: _SumOrRational) -> Self:
        return -self + other

    def __mul__(self, other: _SumOrRational) -> Self:
        factor = other if type(other) is type(self) else self._operand(other)
        if factor is None:
            return NotImplemented
        if not self.terms or not factor.terms:
            return self._zero
        if self is self._one or factor is self._one:
            return factor if self is self._one else self
        field, mine, theirs = self.field, self.terms, factor.terms
        if field is not factor.field:
            field = join(field, factor.field)
            mine, theirs = self._terms_in(field), factor._terms_in(field)
        if len(mine) == len(theirs) == 1 and NO_ROOTS in theirs:
            ((monomial, coefficient),) = mine.items()
            if not (monomial and field.without_i.finds_roots):
                return self._kind(field, {monomial: coefficient * theirs[NO_ROOTS]})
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
        total = self._zero
        for squared, group in groups.items():
            part = self._collected(field, group)
            total += part * _radicand_of(squared) if squared else part
        return total if denominator == 1 else total * fmpq(1, denominator)

    __rmul__ = __mul__

    def _as_ball_beside(self, factor: Self) -> Self:
        finding = "product of sums of square roots has too many terms"
        if self.symbols or factor.symbols:
            raise limits.refusal("terms", f"A {finding}")
        field = fall_back(f"a {finding} for the limit terms={limits.current().terms}")
        return self.of(field, self.element_of(field))

    def inverse(self) -> Self:
        """1/x, with no root left in the denominator.

        Raises
        ------
        DivisionByZeroError
            If the value is zero.

        Examples
        --------
        >>> import exactop as xo
        >>> xo.scalar("1 + sqrt(2)").inverse()
        -1 + sqrt(2)
        """
        if self.is_ground:
            return self._inverted()
        # Clearing roots from a denominator is dear, and dearer still the second time.
        if self._inverse is None:
            self._inverse = self._inverted()
            self._inverse._inverse = self
        return self._inverse

    def _inverted(self) -> Self:
        if not self.terms:
            raise DivisionByZeroError("division by zero")
        if len(self.terms) == 1:
            ((monomial, coefficient),) = self.terms.items()
            one = self.field.from_rational(fmpq(1))
            flipped = self._kind(self.field, {monomial: one / coefficient})
            return flipped * _inverse_radicand(monomial) if monomial else flipped
        plain, rooted = self.split()
        norm = plain * plain - rooted * rooted
        if not norm.is_zero():
            return (plain - rooted) * norm.inverse()
        if self.is_zero():
            raise DivisionByZeroError("division by zero")
        return (2 * plain).inverse()

    def __truediv__(self, other: _SumOrRational) -> Self:
        divisor = other if type(other) is type(self) else self._operand(other)
        return NotImplemented if divisor is None else self * divisor.inverse()

    def __rtruediv__(self, other: _SumOrRational) -> Self:
        return self.inverse() * other

    def __pow__(self, exponent: int) -> Self:
        if exponent < 0:
            return self.inverse() ** -exponent
        if exponent < 2:
            return self if exponent else self._one
        half = self ** (exponent // 2)
        return half * half * self if exponent % 2 else half * half

    def conjugate(self) -> Self:
        """The complex conjugate. `conj` is the same.

        Examples
        --------
        >>> import exactop as xo
        >>> xo.scalar("a + I").conjugate()
        conjugate(a) - I
        """
        if self.field is RATIONALS:
            return self
        return self._kind(self.field, {m: self.field.conjugate(c) for m, c in self.terms.items()})

    def abs2(self) -> Self:
        """The squared modulus, which unlike `abs` needs no root.

        Examples
        --------
        >>> import exactop as xo
        >>> xo.scalar("1 + 2*I").abs2()
        5
        """
        return (self * self.conjugate()).real

    @property
    def real(self) -> Self:
        """The real part.

        Examples
        --------
        >>> import exactop as xo
        >>> xo.scalar("1 + 2*I").real
        1
        """
        if self.field is RATIONALS:
            return self
        parts = {m: self.field.real_part(c) for m, c in self.terms.items()}
        return self._collected(self.field, parts).narrowed()

    @property
    def imag(self) -> Self:
        """The imaginary part.

        Examples
        --------
        >>> import exactop as xo
        >>> xo.scalar("1 + 2*I").imag
        2
        """
        return (self * self._minus_i).real

    def split(self) -> tuple[Self, Self]:
        """The terms without an outermost root, and those with it."""
        top = max(self.roots, key=lambda root: (root.depth, hash(root)))
        return (
            self._kind(self.field, {m: c for m, c in self.terms.items() if top not in m}),
            self._kind(self.field, {m: c for m, c in self.terms.items() if top in m}),
        )

    # Decisions

    def is_zero(self) -> bool:
        raise NotImplementedError

    def may_be_zero(self) -> bool:
        """False only for what is surely not zero. It is `is_zero` where that has an answer."""
        try:
            return self.is_zero()
        except UndecidedError:
            return True

    def sign(self) -> int:
        raise NotImplementedError

    def enclose(self, bits: int) -> acb:
        """An Arb ball around a number, computed with `bits` bits.

        Raises
        ------
        UndecidedError
            If the value holds a symbol.

        Examples
        --------
        >>> import exactop as xo
        >>> xo.scalar("sqrt(2)").enclose(64).real > 1.414
        True
        """
        with working_precision(bits):
            total = acb(0)
            for monomial, coefficient in self.terms.items():
                term = self.field.enclose(coefficient)
                for root in monomial:
                    term *= _enclosed_root(root, bits)
                total += term
            return total

    def __reduce__(self) -> tuple[Any, ...]:
        return getattr(self, "_kind", RootSum), (self.field, self.terms)


S = TypeVar("S", bound=RootSum)


def common_field(fields: Iterable[AnyField]) -> AnyField:
    common: AnyField = RATIONALS
    for field in fields:
        if field is not common:
            common = join(field, common)
    return common


def symbol_names(values: Iterable[RootSum]) -> set[str]:
    return {symbol.name for value in values for symbol in value.symbols}


def all_roots(values: Iterable[RootSum]) -> set[Root]:
    """Those in the values, and those inside their radicands."""
    found: set[Root] = set()
    pending = [root for value in values for root in value.roots]
    while pending:
        if (root := pending.pop()) not in found:
            found.add(root)
            pending += root.radicand.roots
    return found


def enclosed(value: RootSum) -> acb:
    """A ball around the value, at the working precision."""
    return value.enclose(flint.ctx.prec)


def _merged(field: AnyField, terms: dict[Monomial, Any]) -> dict[Monomial, Any]:
    """Merge the like roots of integers, and drop the zeros."""
    if field.without_i.finds_roots:
        terms = _without_held_roots(field, terms)
    if len(terms) > 1:
        first_of_class: dict[int | None, Monomial] = {}
        for monomial in sorted(terms, key=len):
            kind = square_class_of(monomial)
            like = first_of_class.setdefault(kind, monomial)
            if kind is not None and like is not monomial and (ratio := _ratio(monomial, like)):
                terms[like] = terms[like] + terms.pop(monomial) * field.from_rational(ratio)
    return {m: c for m, c in terms.items() if not field.is_zero(c)}


def _without_held_roots(field: AnyField, terms: dict[Monomial, Any]) -> dict[Monomial, Any]:
    """Turn the roots that lie in the field into elements of it, as √5 beside cos(π/10)."""
    kept: dict[Monomial, Any] = {}
    for monomial, coefficient in terms.items():
        if monomial and (held := _held_roots(field.without_i, monomial)):
            part, value = held
            factor = value if field is field.without_i else field.lift(value, field.without_i)
            monomial, coefficient = monomial - part, coefficient * factor
        kept[monomial] = kept[monomial] + coefficient if monomial in kept else coefficient
    return kept


@lru_cache(maxsize=4096)
def _held_roots(field: AnyField, monomial: Monomial) -> tuple[Monomial, Any] | None:
    """As many of the roots as have a product in the field, and that product."""
    plain = [r for r in monomial if r.depth == 1 and r.radicand.field in (RATIONALS, field)]
    for size in range(min(len(plain), _MOST_ROOTS_SOUGHT_AT_ONCE), 0, -1):
        for part in map(frozenset, combinations(plain, size)):
            if (root := field.square_root(_radicand_of(part).element_of(field))) is not None:
                return part, root
    return None


@lru_cache(maxsize=4096)
def square_class_of(monomial: Monomial) -> int | None:
    bits = 0
    for root in monomial:
        if root.square_class is None:
            return None
        bits ^= root.square_class
    return bits


@lru_cache(maxsize=4096)
def _ratio(monomial: Monomial, like: Monomial) -> fmpq | None:
    square = _radicand_of(monomial ^ like).as_rational()
    shared = _radicand_of(like - monomial).as_rational() if like - monomial else fmpq(1)
    root = RATIONALS.square_root(square) if square else None
    return root / shared if root and shared else None


@lru_cache(maxsize=1024)
def _radicand_of(monomial: Monomial) -> Any:
    """The square of a product of one root or more."""
    return reduce(mul, (root.radicand for root in monomial))


@lru_cache(maxsize=1024)
def _inverse_radicand(monomial: Monomial) -> Any:
    if len(monomial) == 1:
        return _radicand_of(monomial).inverse()
    return reduce(mul, (_inverse_radicand(frozenset([root])) for root in monomial))


@lru_cache(maxsize=1024)
def _enclosed_root(root: Root, bits: int) -> arb:
    radicand: RootSum = root.radicand
    return radicand.enclose(bits).real.nonnegative_part().sqrt()
