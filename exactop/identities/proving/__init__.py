"""Proofs for all n and m, by a calculus of projections. `translation.py` explains it."""
