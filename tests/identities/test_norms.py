"""Powers, traces and norms, against NumPy."""

import numpy as np
import pytest

import exactop as xo
from exactop.identities.language.evaluation import IdentityEvaluator
from exactop.identities.statement import Statement

L = xo.random_functional((4, 3), seed=2)
SCOPE = {"n": 4, "m": 3}


def value(typed):
    return xo.to_numpy(IdentityEvaluator(L).value(Statement.typed(typed).claims[0], SCOPE))


@pytest.mark.parametrize("name", ["K[n,m]", "K1[n,2]", "E[n,0]", "A[1,m]"])
def test_the_norm_and_its_exact_comparisons(name):
    expected = np.linalg.norm(value(name), 2)
    assert value(f"norm({name})")[0, 0] == pytest.approx(expected, rel=1e-12)
    low, high = (f"{expected + step:.12f}" for step in (-1e-10, 1e-10))
    claims = [f"{low} < norm({name})", f"norm({name}) <= {high}", f"norm({name}) > {high}"]
    assert [outcome.holds for outcome in xo.verify(claims, L)] == [True, True, False]


def test_a_norm_without_an_exact_form_is_still_compared():
    expected = np.linalg.norm(value("E[1,2] + A[1,2]"), 2)
    claims = [f"norm(E[1,2] + A[1,2]) < {expected + step:.9f}" for step in (1e-7, -1e-7)]
    claims.append("2 * norm(E[1,2] + A[1,2]) > 0")
    assert [outcome.holds for outcome in xo.verify(claims, L)] == [True, False, None]


def test_a_norm_that_is_attained_and_an_empty_one():
    claims = ["norm(I[n,m]) == 1", "norm(I[n,m]) < 1", "norm(K[n,0]) == 0", "norm(K[n,m]) < -2"]
    assert [outcome.holds for outcome in xo.verify(claims, L)] == [True, False, True, False]


def test_powers_and_traces():
    A = value("A[n,m]")
    assert value("A[n,m]**-2") == pytest.approx(np.linalg.matrix_power(A, -2))
    assert value("trace(A[n,m]**m)")[0, 0] == pytest.approx(np.trace(A @ A @ A))
    claims = ["trace(L[1,1]**2) == trace(L[1,1].T @ L[1,1].T)", "E[n,m]**0 == eye(m+1)"]
    assert xo.verify(claims, L).holds
    assert r"\frac" not in xo.latex(xo.verify("A[n,m]**-2 @ A[n,m]**2 == eye(m+1)", L))
    for wrong in ("K[n,m]**2 == 0", "trace(K[n,m]) == 0"):
        with pytest.raises(xo.InputError, match="3×4"):
            xo.verify(wrong, L)


def test_the_search_reaches_a_norm():
    assert xo.verify("norm(K[n,m]) < 99/100", level=(2, 1)).holds is False


def test_a_proof_in_symbols_says_what_it_takes_for_granted():
    moments = {(0, 0): 1, (1, 0): "sqrt(t)", (2, 0): "s"}
    M = xo.Functional.from_moments(moments, assume=["t < 1/2", "s > 0"])
    for found in (xo.verify("E[1,0] == c[1,0]", M), xo.verify(functional=M, only="3.30")):
        assert "real values of the symbols with t < 1/2, s > 0 and t >= 0" in repr(found)
        assert [str(x) for x in found.facts()["provided"]] == ["t"]
        assert len(found[0].facts()["assumed"]) == 2
    assert "for all real values" in repr(xo.verify("E[n,m] == E[n,m].H", real=True))
