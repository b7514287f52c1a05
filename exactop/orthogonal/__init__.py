"""Orthogonal polynomials, their coefficient matrices and kernels: Sections 2 to 4."""
