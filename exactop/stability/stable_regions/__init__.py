"""The values of its symbols for which a polynomial is stable."""
