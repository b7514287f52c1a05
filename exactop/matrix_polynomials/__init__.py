"""Matrix orthogonal polynomials on the circle: Section 2."""
