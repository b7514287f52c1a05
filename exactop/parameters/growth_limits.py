"""When the exact algorithm has grown too large: too many square roots, or too long numbers."""

from __future__ import annotations

from collections.abc import Iterable

from exactop.parameters.section5 import Stage
from exactop.runtime import limits
from exactop.scalars.scalar import Scalar
from exactop.scalars.square_roots import Monomial, Root

# Nested roots go by name. The others go by their square class, so √2·√3 and √6 count once.
_Vector = frozenset[Root | int]
_OUTGROWN = 10


class Tower:
    """The products of roots seen so far, as a vector space mod 2. Its size is their degree."""

    def __init__(self, parameters: Iterable[Scalar]) -> None:
        self._given_digits = max(map(_digits, parameters), default=0)
        self._echelon: dict[Root | int, _Vector] = {}
        self._seen: set[Monomial] = set()

    def excess(self, stage: Stage, to_come: int) -> str | None:
        """Take in a level, with so many still to come. The reason to fall back, if there is one."""
        allowed = limits.current()
        self._adjoin(stage.uhat)
        if 2 ** len(self._echelon) > allowed.tower:
            return f"the square roots adjoined pass the degree of the limit tower={allowed.tower}"
        # Generic parameters make the numbers several times longer at each level, even without
        # roots. Parameters that were computed from short moments are as long as the pivots.
        digits = _digits(stage.first_pivot) if to_come else 0
        if digits > _OUTGROWN * self._given_digits and digits * to_come > allowed.growth:
            return (
                f"the exact numbers have {digits} digits with {to_come} levels to come, "
                f"past the limit growth={allowed.growth}"
            )
        return None

    def _adjoin(self, value: Scalar) -> None:
        for monomial in value.terms.keys() - self._seen:
            self._seen.add(monomial)
            vector = _vector(monomial)
            for pivot, row in self._echelon.items():
                if pivot in vector:
                    vector ^= row
            if vector:
                self._echelon[next(iter(vector))] = vector
            for root in monomial:
                self._adjoin(root.radicand)


def _digits(value: Scalar) -> int:
    """Of its longest denominator."""
    bits = (value.field.denominator(c).bit_length() for c in value.terms.values())
    return 3 * max(bits, default=0) // 10


def _vector(monomial: Monomial) -> _Vector:
    bits = 0
    for root in monomial:
        bits ^= root.square_class or 0
    named = [root for root in monomial if root.square_class is None]
    return frozenset([*named, *(k for k in range(bits.bit_length()) if bits >> k & 1)])
