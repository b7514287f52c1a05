"""Algebraic numbers beyond square roots: real number fields, and the numbers that live there."""
