"""The other exact engines, each from a Gram matrix that is already built."""

from __future__ import annotations

import json
import subprocess
import time
from itertools import pairwise
from typing import Any

from flint import fmpq, fmpz_mat

from benchmarks.cases import Case
from benchmarks.measuring import MODULUS, Answer, Trial, residues


def _first_columns(case: Case, order: int) -> list[list[int]]:
    return [[int(i == j) for j in range(case.block)] for i in range(order)]


def _read_pivots(case: Case, pivots: list[Any]) -> Answer:
    """C is the same read backwards, so its last pivots are those of Φ."""
    return {
        "pivots": residues(pivots[::-1][: case.block]),
        "definite": all(pivot > 0 for pivot in pivots),
    }


def flint_fflu(case: Case) -> Trial:
    def read(factors: Any) -> Answer:
        upper = factors[3]
        minors = [1, *(upper[k, k] for k in range(upper.nrows()))]
        return _read_pivots(case, [fmpq(above, below) for below, above in pairwise(minors)])

    return Trial(fmpz_mat(case.gram()).fflu, read)


def flint_solve(case: Case) -> Trial:
    gram = fmpz_mat(case.gram())
    columns = fmpz_mat(_first_columns(case, gram.nrows()))
    return Trial(lambda: gram.solve(columns), lambda x: {"inverse": residues(x.entries())})


def flint_one_column(case: Case) -> Trial:
    gram, column = fmpz_mat(case.gram()), fmpz_mat(case.right_side())
    return Trial(lambda: gram.solve(column), lambda x: {"solution": residues(x.entries())})


def flint_nullspace(case: Case) -> Trial:
    """It gives the rank and the kernel, but does not say whether C is semidefinite."""
    gram = fmpz_mat(case.gram())
    return Trial(gram.nullspace, lambda found: {"rank": gram.nrows() - found[1]})


def flint_fflu_for_each_m(case: Case) -> Trial:
    """û is read off outside the timing, from the first column of L⁻¹."""
    grams = [fmpz_mat(Case(case.n, m).gram()) for m in range(case.block)]

    def read(uppers: list[fmpz_mat]) -> Answer:
        uhat = {}
        for m, upper in enumerate(uppers):
            shares: list[int] = []
            for k in range(upper.nrows()):
                constant = (k == 0) - sum(int(upper[t, k]) * x for t, x in enumerate(shares))
                shares.append(constant * pow(int(upper[k, k]), -1, MODULUS) % MODULUS)
                if m and k > m and k % (m + 1) == m:
                    uhat[k // (m + 1), m] = -constant % MODULUS
        return {"uhat": uhat}

    return Trial(lambda: [gram.fflu()[3] for gram in grams], read)


def sympy_ldl(case: Case) -> Trial:
    import sympy

    gram = sympy.Matrix(case.gram())
    return Trial(gram.LDLdecomposition, lambda ld: _read_pivots(case, list(ld[1].diagonal())))


def pari_matsolve(case: Case) -> Trial:
    """gp times itself in milliseconds, so quick work is repeated and averaged."""
    script = f"""
        C = [{";".join(",".join(map(str, row)) for row in case.gram())}];
        B = matid(#C)[, 1..{case.block}]; runs = 0; start = getabstime();
        until(getabstime() - start >= 200, X = matsolve(C, B); runs++);
        spent = getabstime() - start;
        print([spent, runs, lift(concat([X[k,] | k <- [1..#C]]) * Mod(1, {MODULUS}))])
    """
    settings = ["-D", "nbthreads=1", "-D", "parisize=256M", "-D", "parisizemax=4G"]
    command = ["gp", "-q", "-f", *settings]

    def read(output: str) -> Answer:
        milliseconds, runs, values = json.loads(output)
        return {"seconds": milliseconds / runs / 1000, "inverse": values}

    return Trial(
        lambda: subprocess.check_output(command, input=script, text=True), read, time.perf_counter
    )
