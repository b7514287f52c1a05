"""Arrays of binary fractions of any length, whose sums and matrix products BLAS gets exactly.

A value is cut into limbs: whole numbers, held in doubles, whose real and imaginary parts are at
most 2^18. Fewer than 2^16 products of two limbs add up to less than 2^53 in any order, with room
for a limb and a carry. So nothing is ever rounded.
"""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, TypeAlias

import numpy as np
from flint import acb, arb
from numpy.typing import NDArray

BlasArray: TypeAlias = NDArray[Any]

WIDTH = 18
LONGEST_SUM = 2**16 - 1
_BASE = 2.0**WIDTH


@dataclass(frozen=True)
class Limbs:
    """The sum of `limbs[k]` · 2^(18k). There is at least one limb, and all have one shape."""

    limbs: Mapping[int, BlasArray]

    @staticmethod
    def of_integers(parts: Sequence[Sequence[int]]) -> Limbs:
        """A vector, from its real parts and perhaps its imaginary parts."""
        whole = np.array(parts, dtype=object)
        signs, sizes = np.sign(whole).astype(float), np.abs(whole)
        units = np.array([1, 1j][: len(parts)])
        return Limbs(
            {
                k: units @ (signs * (sizes >> WIDTH * k & 2**WIDTH - 1).astype(float))
                for k in range(max(1, -(-int(sizes.max()).bit_length() // WIDTH)))
            }
        )

    @staticmethod
    def near(values: BlasArray, exponent: int) -> Limbs:
        """Two limbs near values · 2^exponent. The values must be finite."""
        size = int(np.frexp(np.abs(values).max())[1])
        top = (size + exponent - 1) // WIDTH
        scaled = values * 2.0**-size * 2.0 ** (size + exponent - WIDTH * top)
        high = np.rint(scaled)
        return Limbs({top: high, top - 1: np.rint((scaled - high) * _BASE)})

    @property
    def shape(self) -> tuple[int, ...]:
        return next(iter(self.limbs.values())).shape

    def map(self, rearrange: Callable[[BlasArray], BlasArray]) -> Limbs:
        """With entries moved, dropped, negated or conjugated."""
        return Limbs({k: rearrange(limb) for k, limb in self.limbs.items()})

    def __add__(self, other: Limbs) -> Limbs:
        return self._plus(other.limbs)

    def plus_product(
        self, left: Limbs, right: Limbs, multiply: Callable[[BlasArray, BlasArray], BlasArray]
    ) -> Limbs:
        """self + left·right. An entry of `multiply` sums at most `LONGEST_SUM` products."""
        for k, limb in left.limbs.items():
            self = self._plus({k + l: multiply(limb, other) for l, other in right.limbs.items()})
        return self

    def times(self, other: Limbs, multiply: Callable[[BlasArray, BlasArray], BlasArray]) -> Limbs:
        return Limbs({}).plus_product(self, other, multiply)

    def _plus(self, addend: Mapping[int, BlasArray]) -> Limbs:
        place, last = min(addend), max((*addend, *self.limbs))
        limbs = {k: limb for k, limb in self.limbs.items() if k < place}
        carry = np.zeros_like(addend[place])
        while place <= last or carry.any():
            total = sum((part[place] for part in (self.limbs, addend) if place in part), carry)
            carry = np.rint(total * (1 / _BASE))
            if (limb := total - carry * _BASE).any():
                limbs[place] = limb
            place += 1
        return Limbs(limbs or {min(addend): carry})

    def doubles(self) -> tuple[BlasArray, int]:
        """Values and an exponent of 2, whose product is near this."""
        top = max(self.limbs)
        leading = [limb * _BASE ** (k - top) for k, limb in self.limbs.items() if k > top - 4]
        return sum(leading[1:], leading[0]), WIDTH * top

    def row_bound(self) -> arb:
        """At least the Euclidean length of each row."""
        top = max(self.limbs)
        # The lower limbs add less than 2 to the modulus of the top one, and 1 covers its rounding.
        entry = arb((int(np.abs(self.limbs[top]).max()) + 3, WIDTH * top))
        return entry * arb(self.limbs[top][0].size).sqrt()

    def balls(self, radius: arb, scale: arb) -> list[acb]:
        """(entry ± radius) · scale, for each entry in turn. Those of a real array stay real."""
        unit = arb((1, WIDTH * min(self.limbs)))
        noise, scale = arb(0, radius / unit), scale * unit
        is_complex = any(np.iscomplexobj(limb) for limb in self.limbs.values())
        parts = (
            [(noise + x) * scale for x in self.map(part)._integers()]
            for part in (np.real, np.imag)[: 1 + is_complex]
        )
        return list(map(acb, *parts))

    def _integers(self) -> list[int]:
        """The real entries, in units of the lowest limb. Three limbs fit a machine word."""
        low, total = min(self.limbs), np.zeros(self.shape, dtype=object)
        for start in reversed(range(low, max(self.limbs) + 1, 3)):
            word = np.zeros(self.shape, dtype=np.int64)
            for k in self.limbs.keys() & range(start, start + 3):
                word += self.limbs[k].astype(np.int64) << WIDTH * (k - start)
            total = (total << 3 * WIDTH) + word.astype(object)
        return list(total.ravel())
