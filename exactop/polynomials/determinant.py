"""The exact determinant of a matrix polynomial."""

from exactop.polynomials.laurent import Polynomial

determinant = Polynomial.det
