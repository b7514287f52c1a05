import pytest

from exactop.toeplitz.integer_moments import IntegerMoments
from exactop.toeplitz.parameters_modular import corners
from tests.integer_cases import (
    autocorrelation,
    box,
    conjugate,
    gaussian,
    gram_schmidt,
    inner,
    residual,
)


@pytest.mark.parametrize("complex_data", [False, True])
@pytest.mark.parametrize("level", [(0, 0), (3, 0), (0, 2), (3, 2), (2, 3)])
def test_corners_follow_their_definitions(complex_data, level):
    moments = autocorrelation(level, gaussian=complex_data)
    bases = {key: gram_schmidt(moments, box(*key)) for key in box(*level)}
    found = corners(moments)
    assert set(found) == set(bases)
    for (n, m), corner in found.items():
        top, norm = bases[n, m][-1]
        assert gaussian(corner.norm) == norm
        assert gaussian(*corner.constant) == top[0, 0]
        if n and m:
            ends = (residual(moments, end, bases[n - 1, m - 1]) for end in [(n, 0), (0, m)])
            assert gaussian(*corner.cross) == inner(moments, *ends)
            shifted = {(i, j + 1): x for (i, j), x in bases[n, m - 1][-1][0].items()}
            left = bases[n - 1, m][-1][0]
            reverse = {(n - 1 - i, m - j): conjugate(x) for (i, j), x in left.items()}
            assert gaussian(*corner.overlap) == inner(moments, shifted, reverse)


def test_strongly_correlated_moments_stay_within_the_bound():
    """Their pivots are far below c[0,0], and a product of AR(1) moments attains the bound."""
    n, m, q = 5, 4, 10**6

    def moment(i, j):
        lag = abs(i) + abs(j)
        return (q - 1) ** lag * q ** (n + m - lag), 0

    corner = corners(IntegerMoments.build((n, m), moment))[n, m]
    assert corner.norm == (2 * q - 1) ** 2 * q ** (n + m - 4)
    assert corner.constant == corner.overlap == (0, 0)
