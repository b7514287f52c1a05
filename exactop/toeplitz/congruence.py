"""Quick exact proofs that a Gram matrix is positive definite, or that it is indefinite.

Floating point only guesses the certificate. Integer arithmetic checks it, and a failed check means
"don't know", never "no".

A doubly Toeplitz G = A + iB is congruent to the real symmetric A + JB: with Q = I - iJ, where J
reverses the order, Q G Q† = 2(A + JB). So complex moments cost no more than real ones.
"""

import numpy as np
from flint import fmpq, fmpz
from numpy.typing import NDArray

from exactop.toeplitz.integer_moments import IntegerMoments, Parts

Doubles = NDArray[np.float64]

# Moments are scaled to this many bits, which leaves room for exact sums in a double.
BITS = 49
# The guessed factor keeps this many bits after the point.
_FRACTION_BITS = 18


def real_form(moments: IntegerMoments) -> tuple[Doubles, int]:
    """A whole matrix within 2 of (A + JB) / 2^shift in every entry, and the shift."""
    shift = moments.bits - BITS
    offsets = np.array(moments.offsets)
    places = moments.centre + offsets - offsets[:, None]
    real, *imaginary = (
        np.array([x >> shift if shift > 0 else x << -shift for x in part], dtype=np.float64)
        for part in moments.parts
    )
    return real[places] + imaginary[0][places[::-1]] if imaginary else real[places], shift


def eigenvalue_bound(moments: IntegerMoments) -> fmpq | None:
    """A positive number that is proved to be at most the least eigenvalue; or None.

    One is found while that eigenvalue is over about 10⁻¹³ times the order times c[0,0].
    """
    gram, shift = real_form(moments)
    blocks = [gram]
    if len(moments.parts) == 1:
        # A real form splits between the even vectors (u, Ju) and the odd ones. With a middle entry
        # an even vector is (u, 2s, Ju), which may halve the bound.
        half, mirrored = len(gram) // 2, gram[:, ::-1]
        rest = len(gram) - half
        blocks = [gram[:rest, :rest] + mirrored[:rest, :rest]]
        blocks += [gram[:half, :half] - mirrored[:half, :half]] if half else []
        shift -= 1
    surplus = min(map(guessed_surplus, blocks))
    return surplus * fmpq(2) ** shift if surplus else None


def guessed_surplus(gram: Doubles) -> int:
    """`certified_surplus` of a whole symmetric matrix of `BITS` bits, from a guessed factor."""
    # Rounding L moves an entry of L Lᵀ by about 40, and in the worst row by about 70.
    margin = 128 * len(gram) + 1024
    try:
        factor = np.linalg.cholesky(gram - margin * np.eye(len(gram)))
    except np.linalg.LinAlgError:
        return 0
    whole = np.rint(factor)
    return certified_surplus(gram, whole, np.rint((factor - whole) * 2**_FRACTION_BITS))


def certified_surplus(gram: Doubles, whole: Doubles, fraction: Doubles) -> int:
    """At most the eigenvalues of all symmetric matrices within 2 of `gram`; or 0, for no answer.

    It is Gershgorin's bound for `gram` less L Lᵀ, where L = whole + fraction/2^18. All three hold
    whole numbers. By Cauchy–Schwarz, rows under 2^26 in length keep every partial sum of their
    products under 2^53, so that the products are exact.
    """
    if not all((np.square(part).sum(axis=1) < 2**52).all() for part in (whole, fraction)):
        return 0
    mixed = (whole @ fraction.T).astype(np.int64)
    remainder = gram.astype(np.int64) - (whole @ whole.T).astype(np.int64)
    remainder -= (mixed + mixed.T) >> _FRACTION_BITS
    remainder -= (fraction @ fraction.T).astype(np.int64) >> 2 * _FRACTION_BITS
    # Each shift lost under 1 in an entry, and `gram` is off by 2 at most.
    slack = 4 * len(gram)
    sizes = np.abs(remainder)
    if sizes.max() >= 2**62 // len(gram):
        return 0
    return max(0, int((2 * remainder.diagonal() - sizes.sum(axis=1)).min()) - slack)


def negative_vector(moments: IntegerMoments) -> Parts | None:
    """The descending coefficients of a p with ⟨p, p⟩ < 0, as short as found; or None."""
    values, vectors = np.linalg.eigh(real_form(moments)[0])
    if values[0] >= 0:
        return None
    guess = vectors[:, 0] / np.abs(vectors[:, 0]).max()
    for bits in (0, 1, 2, 3, 4, 6, 8, 12, 16, 24, 32, 48):
        x = [fmpz(int(entry)) for entry in np.rint(guess * 2**bits)]
        # The row x Q has the sign of x (A + JB) xᵀ, and where B = 0 so has x.
        vector = (x[::-1], [-entry for entry in x])[: len(moments.parts)]
        if moments.squared_norm(vector) < 0:
            return vector
    return None
