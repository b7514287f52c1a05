"""exactop, through its public interface, from a Functional that has computed nothing yet."""

from __future__ import annotations

import time
from dataclasses import replace
from typing import Any

from flint import fmpq, nmod_mat

import exactop as xo
from benchmarks.cases import Case
from benchmarks.measuring import MODULUS, Answer, Trial, residue, residues
from exactop.scalars.scalar import Scalar


def _functional(case: Case) -> xo.Functional:
    moments = {key: Scalar.gaussian(*parts) for key, parts in case.moments().items()}
    return xo.Functional.from_moments(moments)


def polynomials(case: Case) -> Trial:
    """Positivity, then the pivots, and each coefficient of Φ: a reduced fraction times a root."""
    functional = _functional(case)

    def work() -> Any:
        level = functional.level(*case.level)
        return level.Phi.stacked.rows(), level.pivots

    return Trial(work, lambda result: _read_polynomials(*result))


def _read_polynomials(rows: list[list[Scalar]], pivots: tuple[Scalar, ...]) -> Answer:
    """The first block column of C⁻¹ is Φ† times Φ's leading coefficient."""
    fractions: list[Any] = [
        Scalar.of(x.field, *x.terms.values()).as_gaussian() if x.terms else (fmpq(0), fmpq(0))
        for row in rows
        for x in row
    ]
    bits = sum(x.p.bit_length() + x.q.bit_length() for parts in fractions for x in parts if x)
    answer: Answer = {**_read_pivots(pivots), "bytes": bits // 8}
    if not any(imaginary for _, imaginary in fractions):
        block, order = len(rows), len(rows[0])
        values = residues(real for real, _ in fractions)
        roots = (Scalar.of_roots(row[k].roots) for k, row in enumerate(rows))
        squares = residues((root * root).as_rational() for root in roots)
        lead = [squares[k] * values[k * order + j] for k in range(block) for j in range(block)]
        product = nmod_mat(block, order, values, MODULUS).transpose()
        product *= nmod_mat(block, block, lead, MODULUS)
        answer["inverse"] = [int(entry) for entry in product.entries()]
    return answer


def _read_pivots(pivots: tuple[Scalar, ...]) -> Answer:
    return {"pivots": residues(pivot.as_rational() for pivot in pivots)}


def pivots_by_the_wall(case: Case) -> Trial:
    """Asking for them computes Φ too, over common denominators."""
    functional = _functional(case)
    return Trial(lambda: functional.level(*case.level).pivots, _read_pivots, time.perf_counter)


def pivots_on_two_processes(case: Case) -> Trial:
    """Starting and stopping the processes is counted."""
    trial = pivots_by_the_wall(case)
    return replace(trial, work=xo.parallel(jobs=2)(trial.work))


def positivity(case: Case) -> Trial:
    return Trial(_functional(case).positivity, lambda x: {"definite": bool(x), "rank": x.rank})


def one_column(case: Case) -> Trial:
    """With the proof that C is positive definite."""
    family = xo.MatrixPolynomials.from_matrix(case.gram(), case.block)
    column = xo.Matrix(case.right_side())
    return Trial(
        lambda: family.solve(column).entries(),
        lambda entries: {"solution": residues(x.as_rational() for x in entries)},
    )


def parameters(case: Case) -> Trial:
    def read(found: Any) -> Answer:
        return {"uhat": {key: residue(value.as_rational()) for key, value in found.uhat.items()}}

    return Trial(_functional(case).parameters, read)


def spectrum(case: Case) -> Trial:
    """Of the autoregressive model of the moments. Its stability is decided too."""
    p = _functional(case).level(*case.level).monic[0].reversed(case.level)
    return Trial(lambda: xo.spectral_moments(case.level, p=p, digits=8), lambda _: {})
