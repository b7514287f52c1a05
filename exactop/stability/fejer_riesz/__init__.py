"""Fejér–Riesz factorisation in two variables, f = |p|²: Theorem 7.3."""
