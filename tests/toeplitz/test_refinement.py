"""The error bounds of refinement, where they are nearly sharp."""

import numpy as np
import pytest
from flint import arb, fmpq

import exactop as xo
from exactop.fields.working_precision import working_precision
from exactop.toeplitz import refinement
from exactop.toeplitz.cleared_moments import ClearedMoments


@pytest.mark.parametrize(("overstated", "encloses"), [(1, True), (2**50, False)])
def test_an_error_along_the_least_eigenvector_is_bounded_by_a_true_eigenvalue_bound_only(
    monkeypatch, overstated, encloses
):
    L = xo.random_functional((1, 2), 1, margin="1/100")
    cleared = ClearedMoments.of(L.moments, L.degree)
    values, vectors = np.linalg.eigh(np.array(L.C, dtype=complex)[::-1, ::-1])
    bound = fmpq(*(0.99 * values[0]).as_integer_ratio()) * cleared.denominator

    def biased(*arguments, right=refinement.correction):
        found = right(*arguments)
        return found + np.abs(found).max() * vectors[:, 0].conj() / 2**10

    monkeypatch.setattr(refinement, "correction", biased)
    solver, level = refinement.Refinement(cleared, bound * overstated, 40), L.level(1, 2)
    with working_precision(200):
        rows = solver.rows(1, 2)
        scale = 1 / (rows.norms[0] * arb(solver.unit).sqrt())
        pairs = [
            (rows.coefficients(0, scale)[::-1], level.Phi.stacked[0, :]),
            (solver.inner(rows.reversed(), solver.tilde.rows(2, 1).swapped()), level.I1),
        ]
        for balls, exact in pairs:
            held = map(lambda ball, x: ball.contains(x.enclose(300)), balls, exact.entries())
            assert all(held) == encloses
