"""Stable polynomials, Fejér–Riesz factors, and the integrals of their reciprocals: Section 7."""
