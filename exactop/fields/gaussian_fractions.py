"""Lowest terms over Q(i), for a rational function kept with a denominator over Q.

Clearing i from a denominator g multiplies it by g with i turned to -i. That factor doubles the
length of a formula and adds false poles, so it is cancelled before printing and evaluating.
"""

from __future__ import annotations

from itertools import count

from flint import fmpq_mpoly, fmpz, fmpz_mod_mpoly_ctx

# A real and an imaginary part.
ComplexPolynomial = tuple[fmpq_mpoly, fmpq_mpoly]

# Past this, the search for a prime costs more than the shorter formula is worth.
_LARGEST_PRIME_BITS = 2048


def lowest_terms(
    numerator: ComplexPolynomial, denominator: fmpq_mpoly
) -> tuple[ComplexPolynomial, ComplexPolynomial] | None:
    """The fraction without its common factor, or None if none is found."""
    re, im = numerator
    split = denominator.gcd(re % denominator * re + im % denominator * im)
    if split.is_constant() or (shared := _guess_gcd(numerator, split)) is None:
        return None
    above, below = _divided(numerator, shared), _divided((denominator, 0 * re), shared)
    return (above, below) if above and below else None


def _guess_gcd(numerator: ComplexPolynomial, divisor: fmpq_mpoly) -> ComplexPolynomial | None:
    """Modulo a prime 1 mod 4, i has two images. The two gcds there give both parts."""
    (whole,) = _integral([divisor])
    bits = max(c.bit_length() for c in whole.values()) + int(sum(divisor.degrees())) + 64
    if bits > _LARGEST_PRIME_BITS:
        return None
    prime = next(p for p in count((1 << bits) + 1, 4) if fmpz(p).is_probable_prime())
    i = int(fmpz(prime - 1).sqrtmod(prime))
    ring = divisor.context()
    residues = fmpz_mod_mpoly_ctx.get(ring.names(), modulus=prime)
    re, im, modular = map(residues.from_dict, [*_integral(list(numerator)), whole])
    # By Gauss's lemma, the leading coefficient clears the denominators of a monic factor.
    plus, minus = (modular.gcd(re + im * root) * whole[max(whole)] for root in (i, prime - i))
    parts = (plus + minus) * pow(2, -1, prime), (plus - minus) * pow(2 * i, -1, prime)
    half = prime // 2
    real, imaginary = (
        ring.from_dict({key: (int(c) + half) % prime - half for key, c in part.to_dict().items()})
        for part in parts
    )
    return real, imaginary


def _integral(polynomials: list[fmpq_mpoly]) -> list[dict[tuple[int, ...], int]]:
    """The terms, over one denominator."""
    common = fmpz(1)
    for polynomial in polynomials:
        for coefficient in polynomial.coeffs():
            common = common.lcm(coefficient.q)
    return [{key: int(c * common) for key, c in p.to_dict().items()} for p in polynomials]


def _divided(dividend: ComplexPolynomial, divisor: ComplexPolynomial) -> ComplexPolynomial | None:
    """The exact quotient, if there is one. This is what proves the guess."""
    (a, b), (c, d) = dividend, divisor
    norm = c * c + d * d
    (re, re_left), (im, im_left) = divmod(a * c + b * d, norm), divmod(b * c - a * d, norm)
    return None if re_left or im_left else (re, im)
