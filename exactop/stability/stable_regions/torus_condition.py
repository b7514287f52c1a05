"""The resultant of p and its reverse, as real polynomials that must have no zero on a half-line.

For |z| = 1 it is the determinant of the Schur–Cohn matrix of p(z, ·), up to a unit. So it has no
zero if p is stable. If it has none and p(1, ·) is stable, then so is p(z, ·) all round the circle,
and with p(·, 1) stable, so is p. Where stability is lost, p and it get a zero on the torus.
"""

from __future__ import annotations

from flint import fmpq_mpoly, fmpq_mpoly_ctx

from exactop.regions.half_line import HalfLinePolynomial


def torus_polynomials(p: fmpq_mpoly, ring: fmpq_mpoly_ctx) -> list[HalfLinePolynomial]:
    """For a p in the generators of the ring and then z, w and i, with p(0, 0) other than 0.

    They are the factors at z = (1 + it)/(1 - it), in y = ±t, or in y = t² if they are even.
    """
    *_, z, _, i = p.context().gens()
    n, m = map(int, p.degrees()[-3:-1])
    reverse = p.context().from_dict(
        {(*e, n - j, m - k, l): c * (-1) ** int(l) for (*e, j, k, l), c in p.terms()}
    )
    resultant = p.resultant(reverse, "w") % (i * i + 1)
    # Horner's rule for the form of degree 2nm. The generator z now stands for t.
    total, power = p * 0, p**0
    for k in reversed(range(2 * n * m + 1)):
        coefficient, resultant = divmod(resultant, z**k)
        total = (total * (1 + i * z) + coefficient * power) % (i * i + 1)
        power = power * (1 - i * z) % (i * i + 1)
    if total.degrees()[-3] < 2 * n * m:
        return [HalfLinePolynomial((ring.constant(0),))]
    is_even = not any(exponents[-3] % 2 for exponents in total.monoms())
    if is_even:
        total = total.deflate([1] * ring.nvars() + [2, 1, 1])
    factors = [_coefficients(factor, ring) for factor, _ in total.factor()[1]]
    mirrored = [tuple(c * (-1) ** k for k, c in enumerate(f)) for f in factors if len(f) > 1]
    return [HalfLinePolynomial(f) for f in factors + mirrored * (not is_even)]


def transposed(p: fmpq_mpoly) -> fmpq_mpoly:
    """With z and w exchanged."""
    *parameters, z, w, i = p.context().gens()
    return p.compose(*parameters, w, z, i)


def _coefficients(factor: fmpq_mpoly, ring: fmpq_mpoly_ctx) -> tuple[fmpq_mpoly, ...]:
    terms = list(factor.terms())
    return tuple(
        ring.from_dict({e[:-3]: c for e, c in terms if e[-3] == k})
        for k in range(int(factor.degrees()[-3]) + 1)
    )
