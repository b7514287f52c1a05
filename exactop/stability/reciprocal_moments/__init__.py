"""Certified moments of the weights 1/|p|² and 1/f."""
