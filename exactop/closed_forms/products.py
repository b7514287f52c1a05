"""Values kept as products, so that what a formula is made of is never lost by expanding it."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from math import prod

from exactop.scalars import scalar
from exactop.scalars.scalar import Scalar


@dataclass(eq=False, repr=False)
class Atom:
    """A factor that depends on symbols. An Algebra makes each one once, so identity compares them.

    It is known in one or more of three ways: expanded as a `polynomial` in the symbols and roots,
    as the sum of `terms`, or as the root of `square`. `size` counts the symbols in it when it is
    written out in full.
    """

    order: int
    size: int
    polynomial: Scalar | None = None
    terms: tuple[AtomProduct, ...] = ()
    square: AtomProduct | None = None
    name: str | None = None
    mirror: Atom = field(init=False)

    def __post_init__(self) -> None:
        self.mirror = self

    @property
    def is_real(self) -> bool:
        return self.mirror is self

    @property
    def primary(self) -> Atom:
        """The one of a conjugate pair that was met first."""
        return self if self.order <= self.mirror.order else self.mirror

    def __pow__(self, exponent: int) -> AtomProduct:
        return AtomProduct.of(scalar.ONE, {self: exponent})


@dataclass(frozen=True, eq=False)
class AtomProduct:
    """constant · Π atom^exponent. A root stands in it to the first power only."""

    constant: Scalar
    powers: Mapping[Atom, int] = field(default_factory=dict)

    @staticmethod
    def of(constant: Scalar, powers: Mapping[Atom, int]) -> AtomProduct:
        if not constant.terms:
            return ZERO
        kept = {atom: e % 2 if atom.square else e for atom, e in powers.items()}
        value = AtomProduct(constant, {atom: e for atom, e in kept.items() if e})
        for atom, exponent in powers.items():
            if atom.square and exponent // 2:
                value *= atom.square ** (exponent // 2)
        return value

    @property
    def is_zero(self) -> bool:
        """Whether it is plainly zero. A sum too large to expand may be zero unseen."""
        return not self.constant.terms

    @property
    def size(self) -> int:
        return 1 + sum(atom.size for atom in self.powers)

    @property
    def shape(self) -> tuple[tuple[int, int], ...]:
        """The same for values that differ by a constant factor."""
        return tuple(sorted((atom.order, exponent) for atom, exponent in self.powers.items()))

    def __mul__(self, other: AtomProduct) -> AtomProduct:
        powers = dict(self.powers)
        for atom, exponent in other.powers.items():
            powers[atom] = powers.get(atom, 0) + exponent
        return AtomProduct.of(self.constant * other.constant, powers)

    def __pow__(self, exponent: int) -> AtomProduct:
        powers = {atom: e * exponent for atom, e in self.powers.items()}
        return AtomProduct.of(self.constant**exponent, powers)

    def __truediv__(self, other: AtomProduct) -> AtomProduct:
        return self * other**-1

    def __neg__(self) -> AtomProduct:
        return AtomProduct(-self.constant, self.powers)

    def conjugate(self) -> AtomProduct:
        return AtomProduct(self.constant.conjugate(), {a.mirror: e for a, e in self.powers.items()})

    def abs2(self) -> AtomProduct:
        return self * self.conjugate()


ZERO = AtomProduct(scalar.ZERO)
ONE = AtomProduct(scalar.ONE)


def product(factors: Iterable[AtomProduct]) -> AtomProduct:
    return prod(factors, start=ONE)


def common_factor(terms: Sequence[AtomProduct]) -> AtomProduct:
    """What stands in every term, above the bar in all or below it in all."""
    powers = {}
    for atom in terms[0].powers:
        exponents = [term.powers.get(atom, 0) for term in terms]
        if min(exponents) > 0 or max(exponents) < 0:
            powers[atom] = min(exponents, key=abs)
    return AtomProduct.of(scalar.ONE, powers)


def clearing_factor(terms: Sequence[AtomProduct]) -> AtomProduct:
    """The largest factor that leaves no denominator when the terms are divided by it."""
    atoms = {atom: None for term in terms for atom in term.powers}
    return AtomProduct.of(scalar.ONE, {a: min(t.powers.get(a, 0) for t in terms) for a in atoms})
