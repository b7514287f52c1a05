"""Expressions and answers as text, JSON, SymPy objects, other systems' syntax and LaTeX."""
