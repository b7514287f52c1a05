"""Integers under a root sign: splitting off squares, and telling unlike roots apart."""

from functools import cache
from math import prod

from flint import fmpq, fmpz

_FACTORED_IN_FULL_BITS = 60
_TRIAL_DIVISORS_BELOW = 200
_FINGERPRINT_PRIMES_BETWEEN = (1000, 1400)


@cache
def _primes(start: int, stop: int) -> tuple[int, ...]:
    return tuple(n for n in range(start, stop) if fmpz(n).is_prime())


def split_square(number: fmpz) -> tuple[fmpz, list[fmpz]]:
    """number = square² · Π rest. The rest are primes, but for one cofactor too large to factor."""
    powers: list[tuple[fmpz, int]] = []
    if number.bit_length() > _FACTORED_IN_FULL_BITS:
        smooth_part = int(number.gcd(prod(_primes(2, _TRIAL_DIVISORS_BELOW))))
        for prime in _primes(2, _TRIAL_DIVISORS_BELOW):
            if smooth_part % prime == 0:
                number, exponent = _remove(number, prime)
                powers.append((fmpz(prime), exponent))
    if number.bit_length() <= _FACTORED_IN_FULL_BITS:
        powers += number.factor()
    else:
        powers.append((number.isqrt(), 2) if number.is_square() else (number, 1))
    square = fmpz(1)
    for base, exponent in powers:
        square *= base ** (exponent // 2)
    return square, [base for base, exponent in powers if exponent % 2]


def square_class(value: fmpq) -> int:
    """Quadratic characters of |value|, as bits. Products go to XOR, and squares to 0.

    Different bits prove that two roots are unlike. Equal bits are only a hint.
    """
    number = abs(value.p * value.q)
    bits = 0
    for prime in _primes(*_FINGERPRINT_PRIMES_BETWEEN):
        unit, exponent = _remove(number, prime)
        residue = pow(int(unit % prime), prime // 2, prime) == 1
        bits = bits << 2 | (exponent % 2) << 1 | (not residue)
    return bits


def _remove(number: fmpz, prime: int) -> tuple[fmpz, int]:
    """Divide out a prime. Squaring the divisor keeps 10^100000 quick."""
    if number % prime:
        return number, 0
    number, pairs = _remove(number, prime * prime)
    return (number, 2 * pairs) if number % prime else (number // prime, 2 * pairs + 1)
