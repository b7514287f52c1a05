"""Matrices and polynomials over every field, and the integer kernels behind large levels."""
