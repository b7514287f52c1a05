"""The solvers for block Toeplitz moments, side by side. `solver` chooses among them."""
