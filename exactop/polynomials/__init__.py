"""Laurent polynomials in z and w, with scalar or matrix coefficients."""
