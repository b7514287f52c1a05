"""Exact tests for a zero in the closed bidisk, and for positivity on the torus."""
