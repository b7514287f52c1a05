"""Expressions to and from text and LaTeX. Nothing here computes."""
