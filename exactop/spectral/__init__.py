"""Functionals of weights 1/|p|² and 1/f: the test of Theorem 7.2, and maximum entropy."""
