"""Refuse a product of polynomials that would exhaust memory: FLINT would end the process.

How far a product collapses cannot be told beforehand. So a large one is formed in slices, each
small enough to fit even if nothing in it collapses, and is given up once it passes the limit.
"""

from math import comb, prod

from flint import fmpq_mpoly

from exactop.errors import TooLargeError
from exactop.runtime import limits
from exactop.runtime.wording import either

_ALWAYS_FITS = 64
# Past this many pairs of terms for each term allowed, a product takes too long even if it fits.
_PAIRS_A_TERM = 500
_PAIRS_A_SLICE = 2
# A term counts once more for each such length of its coefficient.
_BITS_A_TERM = 2048


def advice() -> str:
    """The ways to make work in symbols smaller."""
    setting, real = either(" or by --set", ""), either(" with --real", " with real=True")
    return (
        f"Give some symbols a value in the input{setting}, make them real{real}, "
        "or choose a lower level."
    )


def too_large(finding: str) -> TooLargeError:
    """The refusal of work in symbols, with the ways to make it smaller."""
    return TooLargeError(f"{limits.refusal('terms', finding)} {advice()}")


def bounded_product(first: fmpq_mpoly, second: fmpq_mpoly) -> fmpq_mpoly:
    pairs = len(first) * len(second)
    if pairs <= _ALWAYS_FITS:
        return first * second
    allowed = limits.current().terms // (1 + (_bits(first) + _bits(second)) // _BITS_A_TERM)
    if pairs <= allowed or _monomials(first, second) <= allowed:
        return first * second
    if pairs > _PAIRS_A_TERM * allowed:
        raise _refusal()
    shorter, longer = sorted((first, second), key=len)
    terms, step = list(shorter.terms()), max(_PAIRS_A_SLICE * allowed // len(longer), 1)
    product = first.context().constant(0)
    for start in range(0, len(terms), step):
        product += first.context().from_dict(dict(terms[start : start + step])) * longer
        if len(product) > allowed:
            raise _refusal()
    return product


def _refusal() -> TooLargeError:
    return too_large("A polynomial in the symbols would have too many terms")


def _bits(polynomial: fmpq_mpoly) -> int:
    """The length of a coefficient, judged by those at the ends and in the middle."""
    places = (0, len(polynomial) // 2, len(polynomial) - 1)
    return max(int(polynomial.coefficient(k).height_bits()) for k in places)


def _monomials(first: fmpq_mpoly, second: fmpq_mpoly) -> int:
    """How many the degrees allow in the product."""
    degrees = [int(a + b) for a, b in zip(first.degrees(), second.degrees(), strict=True) if a + b]
    total = int(first.total_degree() + second.total_degree())
    return min(prod(degree + 1 for degree in degrees), comb(total + len(degrees), total))
