"""The benchmark's contenders still run and agree. Nothing is timed."""

import shutil

import pytest

pytest.importorskip("resource", reason="the benchmarks need a POSIX system")

from benchmarks import digits, ours, peers, tables
from benchmarks.cases import Case
from benchmarks.measuring import DisagreementError, Measurement, check_agreement

NEEDS_GP = pytest.mark.skipif(not shutil.which("gp"), reason="PARI/GP is not installed")


def answered(contender, case):
    trial = contender(case)
    return Measurement(1.0, 1.0, trial.read(trial.work()))


@pytest.mark.parametrize(
    ("mine", "theirs", "case"),
    [
        (ours.polynomials, peers.flint_fflu, Case(3, 2)),
        (ours.polynomials, peers.flint_solve, Case(2, 3, digits=2)),
        (ours.polynomials, peers.flint_solve, Case(40, 1)),
        (ours.polynomials, peers.sympy_ldl, Case(1, 2)),
        (ours.polynomials, peers.domain_matrix_solve, Case(1, 2)),
        (ours.positivity, peers.flint_fflu, Case(4, 3)),
        (ours.parameters, peers.flint_fflu_for_each_m, Case(4, 3)),
        (ours.uhat_by_minors, peers.domain_matrix_minors, Case(1, 1)),
        (ours.derived_uhat, peers.domain_matrix_minors, Case(1, 1)),
        pytest.param(ours.polynomials, peers.pari_matsolve, Case(2, 1), marks=NEEDS_GP),
        pytest.param(ours.polynomials, peers.pari_qfgaussred, Case(2, 1), marks=NEEDS_GP),
    ],
)
def test_peers_agree_on_the_same_input_only(mine, theirs, case):
    answer = answered(theirs, case)
    check_agreement(answered(mine, case), answer)
    if mine is not ours.positivity:
        with pytest.raises(DisagreementError):
            check_agreement(answered(mine, Case(case.n, case.m, digits=3)), answer)


@pytest.mark.parametrize("mine", [digits.polynomials, digits.parameters, digits.coefficients])
def test_arb_agrees_with_the_digits_on_the_same_input_only(mine):
    answer = answered(mine, Case(8, 5))
    check_agreement(answer, answered(digits.arb_solve, Case(8, 5)))
    with pytest.raises(DisagreementError):
        check_agreement(answer, answered(digits.arb_solve, Case(8, 5, seeded=True)))


def test_a_missed_target_is_shown_as_missed(monkeypatch):
    seconds = {ours.polynomials: 0.5, peers.flint_solve: 1.25}
    monkeypatch.setattr(tables, "measure", lambda who, *_: Measurement(seconds[who], 9, {"x": 1}))
    race = tables.Race("Φ {}", ours.polynomials, Case(2, 1), (peers.flint_solve,), 3)
    assert list(tables.markdown([race]))[-1] == (
        "| Φ (2,1) | 0.50 s | 9 | FLINT `solve` | 1.2 s | 9 | 2.5× | 3× | **no** |"
    )
