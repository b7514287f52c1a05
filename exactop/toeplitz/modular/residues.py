"""Arithmetic modulo many primes at once, on NumPy arrays.

Residues are whole numbers within ±(p/2 + 2) held in doubles, so that BLAS multiplies their
matrices. The primes are so small that no sum of products reaches 2^53: nothing is ever rounded.

Modulo a prime ≡ 1 mod 4, a Gaussian integer has two images, one for each square root of -1, and
conjugation exchanges them. Arrays therefore carry an axis of images, of length 1 for real data.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from flint import nmod
from numpy.typing import NDArray

from exactop.toeplitz.modular.primes import square_root_of_minus_one

ResidueArray = NDArray[np.float64]

# From this many primes on, Fermat's powers in NumPy beat one inversion for each prime.
_FERMAT_FROM = 180
_LIMB_BITS = 29


@contextmanager
def tuned_numpy() -> Iterator[None]:
    """Two settings that together halve the time of the routines."""
    # After freeing one large block, glibc reuses memory for temporaries and maps no fresh pages.
    np.empty(4_000_000)
    # With the default size, NumPy copies every slice through its buffer.
    previous = np.setbufsize(64)
    try:
        yield
    finally:
        np.setbufsize(previous)


@dataclass(frozen=True)
class Moduli:
    """Primes, shaped to broadcast against the arrays that they reduce."""

    primes: ResidueArray
    reciprocals: ResidueArray

    @classmethod
    def of(cls, primes: Sequence[int]) -> Moduli:
        """For arrays whose last axis runs over the primes."""
        array = np.array(primes, dtype=np.float64)
        return cls(array, 1 / array)

    def leading(self, axes: int, part: slice = slice(None)) -> Moduli:
        """For arrays with so many axes, the first of which runs over this part of the primes."""
        shape = (-1,) + (1,) * (axes - 1)
        return Moduli(self.primes[part].reshape(shape), self.reciprocals[part].reshape(shape))

    def reduce(self, values: ResidueArray, out: ResidueArray | None = None) -> ResidueArray:
        """Reduce into `out`, by default in place."""
        multiples = values * self.reciprocals
        np.rint(multiples, multiples)
        multiples *= self.primes
        return np.subtract(values, multiples, values if out is None else out)

    def times(self, left: ResidueArray, right: ResidueArray) -> ResidueArray:
        return self.reduce(left * right)

    def inverse(self, values: ResidueArray) -> ResidueArray:
        """Of one value for each prime. Zero stays zero."""
        if len(values) < _FERMAT_FROM:
            pairs = zip(values.astype(np.int64).tolist(), self._integers, strict=True)
            inverses = [x and int(~nmod(x, prime)) for x, prime in pairs]
            return self.reduce(np.array(inverses, dtype=np.float64))
        # Fermat's power, three bits at a time.
        table = [np.ones_like(values), values]
        while len(table) < 8:
            table.append(self.times(table[-1], values))
        power, *factors = np.take_along_axis(np.array(table), self._fermat_digits, axis=0)
        for factor in factors:
            for _ in range(3):
                power = self.times(power, power)
            power = self.times(power, factor)
        result: ResidueArray = power
        return result

    def running_products(self, values: ResidueArray) -> ResidueArray:
        """Row k is the product of rows 0..k."""
        products, shift = values.copy(), 1
        while shift < len(values):
            products[shift:] = self.times(products[shift:], products[:-shift])
            shift *= 2
        return products

    def images(self, parts: Sequence[Sequence[int]]) -> ResidueArray:
        """The images of Gaussian integers, by (image, number, prime)."""
        real, *imaginary = (self._of_integers(part) for part in parts)
        if not imaginary:
            return real[None]
        turned = imaginary[0] * self._imaginary_unit
        return self.reduce(np.stack([real + turned, real - turned]))

    def parts(self, images: ResidueArray) -> ResidueArray:
        """Undo `images`: the residues of the real and imaginary parts."""
        if len(images) == 1:
            return images
        half = self.reduce((self.primes + 1) / 2)
        real = (images[0] + images[1]) * half
        imaginary = (images[1] - images[0]) * self.times(half, self._imaginary_unit)
        return self.reduce(np.stack([real, imaginary]))

    @cached_property
    def _integers(self) -> list[int]:
        return [int(prime) for prime in self.primes]

    @cached_property
    def _imaginary_unit(self) -> ResidueArray:
        roots = [square_root_of_minus_one(prime) for prime in self._integers]
        return self.reduce(np.array(roots, dtype=np.float64))

    @cached_property
    def _fermat_digits(self) -> NDArray[np.int64]:
        places = np.arange(21, -1, -3)[:, None]
        digits: NDArray[np.int64] = (np.array(self._integers) - 2) >> places & 7
        return digits

    def _of_integers(self, numbers: Sequence[int]) -> ResidueArray:
        """Horner's rule on limbs, of which the top one has the sign."""
        top = max(map(int.bit_length, numbers)) // _LIMB_BITS * _LIMB_BITS
        residues = np.zeros((len(numbers), len(self.primes)))
        for shift in range(top, -1, -_LIMB_BITS):
            mask = -1 if shift == top else 2**_LIMB_BITS - 1
            residues *= 2**_LIMB_BITS
            residues += np.array([x >> shift & mask for x in numbers], dtype=np.float64)[:, None]
            self.reduce(residues)
        return residues
