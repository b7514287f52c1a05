"""How many square roots the algorithm has adjoined, and when that is too many."""

from __future__ import annotations

from exactop.fields.scalar import Monomial, Root, Scalar
from exactop.runtime import limits

# Nested roots go by name. The others go by their square class, so √2·√3 and √6 count once.
_Vector = frozenset[Root | int]


class Tower:
    """The products of roots seen so far, as a vector space mod 2. Its size is their degree."""

    def __init__(self) -> None:
        self._echelon: dict[Root | int, _Vector] = {}
        self._seen: set[Monomial] = set()

    def adjoin(self, value: Scalar) -> None:
        for monomial in value.terms.keys() - self._seen:
            self._seen.add(monomial)
            vector = _vector(monomial)
            for pivot, row in self._echelon.items():
                if pivot in vector:
                    vector ^= row
            if vector:
                self._echelon[next(iter(vector))] = vector
            for root in monomial:
                self.adjoin(root.radicand)

    @property
    def excess(self) -> str | None:
        """The reason to fall back, if there is one."""
        limit = limits.current().tower
        if 2 ** len(self._echelon) <= limit:
            return None
        return f"the tower of square roots passes degree {limit}, the limit named tower"


def _vector(monomial: Monomial) -> _Vector:
    bits = 0
    for root in monomial:
        bits ^= root.square_class or 0
    named = [root for root in monomial if root.square_class is None]
    return frozenset([*named, *(k for k in range(bits.bit_length()) if bits >> k & 1)])
