"""Whether a small change of the coefficients surely keeps a stable polynomial stable."""

from __future__ import annotations

from flint import fmpq

from exactop.polynomials.laurent import Polynomial, nonzero_terms

_SAMPLES = (64, 256, 1024)
# Of the sum of the moduli of the coefficients. The error of the FFT is under a thousandth of this.
_SLACK = 1e-9


def is_within_margin(p: Polynomial, q: Polynomial) -> bool:
    """True only if |p - q| < |p| on the torus. Then q is stable if p is, by Rouché's theorem.

    |p| is sampled on an N×N grid, from which it falls by at most π/N · Σ (i + j)|p[i,j]|.
    """
    import numpy as np

    terms, gaps = nonzero_terms(p), nonzero_terms(p - q)
    parts = {key: pair for key, c in terms.items() if (pair := c.as_gaussian())}
    gap_parts = [pair for c in gaps.values() if (pair := c.as_gaussian())]
    if not terms or len(parts) < len(terms) or len(gap_parts) < len(gaps):
        return False
    scale = max(abs(part) for pair in parts.values() for part in pair)
    distance = sum((abs(re) + abs(im) for re, im in gap_parts), fmpq(0)) / scale
    table = np.zeros([degree + 1 for degree in p.degree], complex)
    for key, (re, im) in parts.items():
        table[key] = complex(float(re / scale), float(im / scale))
    slope = (abs(table) * np.indices(table.shape).sum(axis=0)).sum()
    needed = float(min(distance, fmpq(10**9))) + _SLACK * abs(table).sum()
    return any(
        abs(np.fft.fft2(table, (count, count))).min() > needed + np.pi / count * slope
        for count in _SAMPLES
        if count >= max(table.shape)
    )
