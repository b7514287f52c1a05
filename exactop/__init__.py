"""An exact engine for orthogonal polynomials on the bi-circle."""
