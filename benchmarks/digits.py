"""Whole commands at 15 digits, against Arb's dense solver. The moments must be real."""

from __future__ import annotations

import json
import subprocess
from collections.abc import Callable
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

from flint import arb_mat

from benchmarks.cases import Case
from benchmarks.commands import PROGRAM, children_time
from benchmarks.measuring import Answer, Decimals, Trial
from exactop.fields.working_precision import working_precision

_BITS = 128


def _command(name: str, case: Case, read: Callable[[Any], Answer]) -> Trial:
    """From the start of Python and a CSV file to a JSON file."""
    folder = TemporaryDirectory()
    rows = (f"{i},{j},{x}\n" for (i, j), (x, _) in case.moments().items() if (i, j) >= (0, 0))
    Path(folder.name, "moments.csv").write_text("i,j,value\n" + "".join(rows))
    command = [*PROGRAM, name]
    command += [f"{folder.name}/moments.csv", "--digits=15", f"--output={folder.name}/answer.json"]

    def read_file(_: object) -> Answer:
        with folder:
            return read(json.loads(Path(folder.name, "answer.json").read_text()))

    return Trial(lambda: subprocess.run(command, check=True), read_file, children_time)


def polynomials(case: Case) -> Trial:
    def read(found: Any) -> Answer:
        terms = (term for row in found["Phi"] for term in row.replace("- ", "+ -").split(" + "))
        return {"Phi": Decimals(float(term.partition("*")[0]) for term in terms)}

    return _command("polynomials", case, read)


def parameters(case: Case) -> Trial:
    key = f"{case.n},{case.m}"
    return _command("parameters", case, lambda x: {"uhat": Decimals([float(x["uhat"][key])])})


def coefficients(case: Case) -> Trial:
    return _command("coefficients", case, lambda x: {"I1": Decimals(float(y[0]) for y in x["I1"])})


def arb_solve(case: Case) -> Trial:
    """The first m+1 columns of C⁻¹. Φ, and what it determines, are read off outside the timing."""
    gram = arb_mat(case.gram())
    columns = arb_mat([[int(i == j) for j in range(case.block)] for i in range(gram.nrows())])

    def work() -> arb_mat:
        with working_precision(_BITS):
            return gram.solve(columns)

    def read(solution: arb_mat) -> Answer:
        import numpy as np

        inverse = np.array([float(x) for x in solution.entries()]).reshape(-1, case.block)
        phi = np.linalg.solve(np.linalg.cholesky(inverse[: case.block]), inverse.T)
        constants = phi[:, -1] / phi[0, 0]
        return {
            "Phi": Decimals(float(x) for k, row in enumerate(phi) for x in row[k:]),
            "uhat": Decimals([-float(constants[0])]),
            "I1": Decimals(map(float, constants)),
        }

    return Trial(work, read)
