"""The quickest exact route to each answer about integer moments."""

import os

from flint import fmpz

from exactop.errors import TooLargeError
from exactop.toeplitz import levinson_fraction_free as fraction_free
from exactop.toeplitz.integer_moments import IntegerMoments, IntegerRows, Parts, ZeroMinorError

# Up to this order, no answer is worth loading NumPy for.
_SMALL_ORDER = 12
# Up to about (6,6), NumPy spends longer on calls than FLINT does on whole integers.
_FRACTION_FREE_WORK = 18_000
# The primes below 2^21 that are 1 mod 4 multiply to over this many bits.
_MOST_BITS = 1_000_000


def orthogonal_rows(moments: IntegerMoments) -> IntegerRows:
    """Φ[n,m]. Raises `ZeroMinorError` if a leading minor is zero."""
    _check_memory(moments)
    if moments.n == 0 or _prefers_whole_integers(moments):
        return fraction_free.orthogonal_rows(moments)
    from exactop.toeplitz import multimodular

    return multimodular.orthogonal_rows(moments)


def leading_minors(moments: IntegerMoments) -> list[fmpz]:
    """The leading principal minors of every order from 1 up. `ZeroMinorError` if one is zero."""
    if moments.n == 0:
        moments = moments.swapped()
    if _prefers_whole_integers(moments):
        return fraction_free.leading_minors(moments)
    from exactop.toeplitz import multimodular

    return multimodular.leading_minors(moments)


def certified_verdict(moments: IntegerMoments) -> bool | None:
    """Whether the Gram matrix is positive definite, if a quick certificate shows it."""
    if _is_small(moments):
        return None
    from exactop.toeplitz import congruence

    if congruence.proves_definite(moments):
        return True
    return False if congruence.negative_vector(moments) else None


def negative_vector(moments: IntegerMoments) -> Parts | None:
    """The coefficients of a p with ⟨p, p⟩ < 0, if the level is large and one is quickly found."""
    if _is_small(moments):
        return None
    from exactop.toeplitz import congruence

    return congruence.negative_vector(moments)


def is_positive_definite(moments: IntegerMoments) -> bool:
    """The exact verdict: by a certificate if one is found, else by Sylvester's criterion."""
    if (verdict := certified_verdict(moments)) is not None:
        return verdict
    narrow = moments.swapped() if moments.m > moments.n else moments
    try:
        return all(minor > 0 for minor in leading_minors(narrow))
    except ZeroMinorError:
        return False


def has_quick_corners(moments: IntegerMoments) -> bool:
    """Whether `corners` beats computing each level's polynomials."""
    return not _is_small(moments) and not _is_too_long(moments)


def _check_memory(moments: IntegerMoments) -> None:
    """FLINT ends the process when memory runs out, so refuse what plainly cannot fit."""
    numbers = len(moments.parts) * moments.size * moments.block
    # The answer and its residues are held together.
    needed = 2 * numbers * moments.size * moments.bits // 8
    if hasattr(os, "sysconf") and needed > os.sysconf("SC_PAGE_SIZE") * os.sysconf("SC_PHYS_PAGES"):
        raise TooLargeError(
            f"The exact polynomials of level ({moments.n},{moments.m}) need about "
            f"{needed // 10**9} GB, more than this machine has. Try a lower level."
        )


def _prefers_whole_integers(moments: IntegerMoments) -> bool:
    return _work(moments) <= _FRACTION_FREE_WORK or _is_too_long(moments)


def _is_small(moments: IntegerMoments) -> bool:
    return moments.size <= _SMALL_ORDER


def _is_too_long(moments: IntegerMoments) -> bool:
    return moments.size * moments.bits > _MOST_BITS


def _work(moments: IntegerMoments) -> int:
    return moments.size**2 * max(moments.block, 6) * len(moments.parts)
