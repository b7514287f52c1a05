"""Φ, Φ~, their coefficient matrices and kernels: Sections 3 and 4."""
