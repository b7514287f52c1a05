"""Formal square roots and their products: which are alike, and what their squares are."""

from __future__ import annotations

from functools import cached_property, lru_cache, reduce
from itertools import combinations
from operator import mul
from typing import TYPE_CHECKING, Any, TypeAlias
from weakref import WeakValueDictionary

from flint import arb, fmpq

from exactop.fields.base import AnyField
from exactop.fields.rationals import RATIONALS
from exactop.scalars.squarefree import square_class

if TYPE_CHECKING:
    from exactop.scalars.scalar import Scalar


class Root:
    """The positive square root of a positive Scalar."""

    radicand: Scalar
    depth: int
    _hash: int

    def __new__(cls, radicand: Scalar) -> Root:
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
NO_ROOTS: Monomial = frozenset()
_MOST_ROOTS_SOUGHT_AT_ONCE = 3


def merged(field: AnyField, terms: dict[Monomial, Any]) -> dict[Monomial, Any]:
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
            if (root := field.square_root(radicand_of(part).element_of(field))) is not None:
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
    square = radicand_of(monomial ^ like).as_rational()
    shared = radicand_of(like - monomial).as_rational() if like - monomial else fmpq(1)
    root = RATIONALS.square_root(square) if square else None
    return root / shared if root and shared else None


@lru_cache(maxsize=1024)
def radicand_of(monomial: Monomial) -> Scalar:
    """The square of a product of one root or more."""
    return reduce(mul, (root.radicand for root in monomial))


@lru_cache(maxsize=1024)
def inverse_radicand(monomial: Monomial) -> Scalar:
    if len(monomial) == 1:
        return radicand_of(monomial).inverse()
    return reduce(mul, (inverse_radicand(frozenset([root])) for root in monomial))


@lru_cache(maxsize=1024)
def enclosed_root(root: Root, bits: int) -> arb:
    return root.radicand.enclose(bits).real.nonnegative_part().sqrt()
