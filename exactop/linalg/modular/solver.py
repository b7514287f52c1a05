"""The quickest exact route to each answer about integer moments."""

from flint import fmpz

from exactop.linalg.modular import lattice
from exactop.linalg.modular.table import IntegerMoments, OrthogonalRows, ZeroMinorError

# Below this much lattice work, loading NumPy or even calling it costs more than it saves.
_SMALL_WORK = 6_000
# The primes below 2^21 that are 1 mod 4 multiply to over this many bits.
_MOST_BITS = 1_000_000


def orthogonal_rows(moments: IntegerMoments) -> OrthogonalRows:
    """Φ[n,m]. Raises `ZeroMinorError` if a principal minor that it divides by is zero."""
    if prefers_lattice(moments):
        return lattice.orthogonal_rows(moments)
    from exactop.linalg.modular import multimodular

    return multimodular.orthogonal_rows(moments)


def leading_minors(moments: IntegerMoments) -> list[fmpz]:
    """The leading principal minors of every order from 1 up. May raise `ZeroMinorError`."""
    if prefers_lattice(moments):
        return [run.minor for run in lattice.leading_runs(moments)]
    from exactop.linalg.modular import multimodular

    return multimodular.leading_minors(moments)


def is_positive_definite(moments: IntegerMoments) -> bool:
    """The exact verdict: by a certificate if one is found, else by Sylvester's criterion."""
    if _work(moments) > _SMALL_WORK:
        from exactop.linalg import congruence

        if congruence.proves_definite(moments):
            return True
        if congruence.negative_vector(moments):
            return False
    try:
        return all(minor > 0 for minor in leading_minors(moments))
    except ZeroMinorError:
        return False


def prefers_lattice(moments: IntegerMoments) -> bool:
    return _work(moments) <= _SMALL_WORK or moments.size * moments.bits > _MOST_BITS


def _work(moments: IntegerMoments) -> int:
    return moments.size**2 * moments.block * len(moments.parts)
