"""exactop, through its public interface, from a Functional that has computed nothing yet."""

from __future__ import annotations

import subprocess
import sys
import time
from dataclasses import replace
from typing import Any

from flint import nmod_mat

import exactop as xo
from benchmarks.cases import EXAMPLES, Case
from benchmarks.measuring import MODULUS, Answer, Trial, residue, residues
from exactop.cli.output import Output
from exactop.documents.sections import LevelPart
from exactop.linalg.minors import Minors
from exactop.scalars.scalar import Scalar


def _functional(case: Case) -> xo.Functional:
    # Loading code is no part of any contender's time.

    moments = {key: Scalar.gaussian(*parts) for key, parts in case.moments().items()}
    return xo.Functional.from_moments(moments)


def polynomials(case: Case) -> Trial:
    """Positivity, then Φ and its pivots."""
    functional = _functional(case)

    def work() -> Any:
        level = functional.level(*case.level)
        return level.Phi.stacked, level.pivots

    return Trial(work, lambda result: _read_polynomials(*result))


def _read_polynomials(stacked: xo.Matrix, pivots: tuple[Scalar, ...]) -> Answer:
    """The first block column of C⁻¹ is Φ† times Φ's leading coefficient."""
    core: list[Any] = [entry.as_gaussian() for entry in stacked.core]
    answer: Answer = {
        "pivots": residues(pivot.as_rational() for pivot in pivots),
        "bytes": sum(part.p.bit_length() for parts in core for part in parts) // 8,
    }
    if not any(imaginary for _, imaginary in core):
        block, order = stacked.shape
        rows = residues(real for real, _ in core)
        squares = residues((scale * scale).as_rational() for scale in stacked.left)
        lead = [squares[k] * rows[k * order + j] for k in range(block) for j in range(block)]
        product = nmod_mat(block, order, rows, MODULUS).transpose()
        product *= nmod_mat(block, block, lead, MODULUS)
        answer["inverse"] = [int(entry) for entry in product.entries()]
    return answer


def polynomials_by_the_wall(case: Case) -> Trial:
    return replace(polynomials(case), clock=time.perf_counter)


def polynomials_on_two_processes(case: Case) -> Trial:
    """Starting and stopping the processes is counted."""
    trial = polynomials_by_the_wall(case)
    return replace(trial, work=xo.parallel(jobs=2)(trial.work))


def json_of_polynomials(case: Case) -> Trial:
    level = _functional(case).level(*case.level)
    result = LevelPart(level, {"Phi": level.Phi})
    output = Output("json", path=None, digits=None, document=False, names={}, width=None)
    return Trial(lambda: output.render(result), lambda text: {"characters": len(text)})


def positivity(case: Case) -> Trial:
    return Trial(_functional(case).positivity, lambda verdict: {"definite": verdict.status == 0})


def parameters(case: Case) -> Trial:
    def read(found: Any) -> Answer:
        return {"uhat": {key: residue(value.as_rational()) for key, value in found.uhat.items()}}

    return Trial(_functional(case).parameters, read)


def _at_the_moments(case: Case, formula: Any) -> Answer:
    """A formula in generic moments is compared by its value at the moments of the case."""
    moments = case.moments()
    generic = xo.Functional.generic(case.level).moments.halved()
    values = {str(symbol): xo.scalar(moments[key][0]) for key, symbol in generic.items()}
    return {"value": residue(formula(values).as_rational())}


def derived_uhat(case: Case) -> Trial:
    """As `exactop derive` gives it: nested, with named parts."""
    derive = xo.derive
    return Trial(
        lambda: derive(level=case.level, generic="moments").uhat[case.level],
        lambda formula: _at_the_moments(case, formula.at),
    )


def uhat_by_minors(case: Case) -> Trial:
    """Expanded, as a quotient of two minors in lowest terms."""
    gram = xo.Functional.generic(case.level).C
    order = gram.shape[0]

    def work() -> Any:
        minors = Minors(gram[1:, :])
        return (-1) ** order * minors.leading(order - 1) / minors.of_columns(range(1, order))

    return Trial(work, lambda value: _at_the_moments(case, value.substitute))


def whole_process(code: str, *arguments: str) -> Trial:
    command = [sys.executable, "-c", code, *arguments]
    return Trial(
        lambda: subprocess.run(command, check=True, capture_output=True),
        lambda _: {},
        time.perf_counter,
    )


def check_command(_: Case) -> Trial:
    path = str(EXAMPLES / "complex_2x3.json")
    return whole_process("from exactop.cli import main; main()", "check", path)


def importing_sympy(_: Case) -> Trial:
    return whole_process("import sympy")
