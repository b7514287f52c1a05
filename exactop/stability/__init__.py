"""Stable polynomials, Fejér–Riesz factors and maximum entropy: Section 7 and the end of 2."""
