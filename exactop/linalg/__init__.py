"""Matrices over every field: products, solutions, Cholesky factors, minors and inertia."""
