"""The other exact engines, each from a Gram matrix that is already built."""

from __future__ import annotations

import json
import subprocess
import time
from itertools import pairwise
from typing import Any

from flint import fmpq, fmpz_mat

from benchmarks.cases import Case
from benchmarks.measuring import MODULUS, Answer, Trial, residue, residues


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


def domain_matrix_solve(case: Case) -> Trial:
    from sympy import ZZ
    from sympy.polys.matrices import DM

    gram = DM(case.gram(), ZZ)
    columns = DM(_first_columns(case, gram.shape[0]), ZZ)

    def read(solution: Any) -> Answer:
        above, below = solution
        return {"inverse": residues(fmpq(x, below) for x in above.to_list_flat())}

    return Trial(lambda: gram.solve_den(columns), read)


def domain_matrix_minors(case: Case) -> Trial:
    from sympy import ZZ, ring
    from sympy.polys.matrices import DomainMatrix

    moments = case.moments()
    polynomials, *generators = ring([f"c{k}" for k in range(len(moments))], ZZ)
    symbols = dict(zip(moments, generators, strict=True))
    order = [(i, j) for i in range(case.n + 1) for j in range(case.block)]
    rows = [[symbols[i - k, j - l] for k, l in order] for i, j in order[1:]]
    below = DomainMatrix(rows, (len(rows), len(order)), polynomials.to_domain())

    def read(minors: list[Any]) -> Answer:
        first, last = (minor(*(real for real, _ in moments.values())) for minor in minors)
        return {"value": residue((-1) ** len(order) * fmpq(first, last))}

    return Trial(lambda: [below[:, :-1].det(), below[:, 1:].det()], read)


def _pari(case: Case, work: str, reading: str, question: str) -> Trial:
    """gp times itself in milliseconds, so quick work is repeated and averaged."""
    gram = case.gram()
    script = f"""
        C = [{";".join(",".join(map(str, row)) for row in gram)}];
        b = {case.block}; B = matid(#C)[, 1..b]; runs = 0; start = getabstime();
        until(getabstime() - start >= 200, X = {work}; runs++);
        print([getabstime() - start, runs, lift({reading} * Mod(1, {MODULUS}))])
    """
    settings = ["-D", "nbthreads=1", "-D", "parisize=256M", "-D", "parisizemax=4G"]
    command = ["gp", "-q", "-f", *settings]

    def read(output: str) -> Answer:
        milliseconds, runs, values = json.loads(output)
        return {"seconds": milliseconds / runs / 1000, question: values}

    return Trial(
        lambda: subprocess.check_output(command, input=script, text=True), read, time.perf_counter
    )


def pari_matsolve(case: Case) -> Trial:
    return _pari(case, "matsolve(C, B)", "concat([X[k,] | k <- [1..#C]])", "inverse")


def pari_qfgaussred(case: Case) -> Trial:
    return _pari(case, "qfgaussred(C)", "vector(b, k, X[#C + 1 - k, #C + 1 - k])", "pivots")
