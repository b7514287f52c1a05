"""The benchmark's contenders still run and agree. Nothing is timed."""

import shutil

import pytest
from click.testing import CliRunner

pytest.importorskip("resource", reason="the benchmarks need a POSIX system")

from benchmarks import __main__ as command_line
from benchmarks import digits, ours, peers, rows, tables
from benchmarks.cases import Case
from benchmarks.commands import Invocation
from benchmarks.measuring import DisagreementError, Measurement, check_agreement
from benchmarks.stable_regions import OurRegion, QepcadRegion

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
        (ours.one_column, peers.flint_one_column, Case(4, 3)),
        (ours.positivity, peers.flint_nullspace, Case(4, 3, periodic=True)),
        (ours.positivity, peers.flint_fflu, Case(4, 3)),
        (ours.parameters, peers.flint_fflu_for_each_m, Case(4, 3)),
        pytest.param(ours.polynomials, peers.pari_matsolve, Case(2, 1), marks=NEEDS_GP),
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


@pytest.mark.skipif(not shutil.which("qepcad"), reason="QEPCAD B is not installed")
def test_qepcad_agrees_on_the_same_polynomial_only():
    answer = answered(QepcadRegion("1+a*z+w^2/2+z*w/4", 60), Case(1, 2))
    check_agreement(answered(OurRegion("1+a*z+w^2/2+z*w/4"), Case(1, 2)), answer)
    with pytest.raises(DisagreementError):
        check_agreement(answered(OurRegion("1+a*z+w^2/2"), Case(1, 2)), answer)


def test_a_command_with_another_exit_status_is_not_timed():
    with pytest.raises(RuntimeError, match="status 1"):
        answered(Invocation("stable 1-2*z"), Case(0, 0))


def test_one_group_of_the_page_is_rewritten_with_each_time_once(monkeypatch, tmp_path):
    seconds = {ours.polynomials: 0.5, peers.flint_solve: 1.25, peers.flint_fflu: 20}
    monkeypatch.setattr(rows, "measure", lambda who, _: Measurement(seconds[who], 9, {"x": 1}))
    rivals = rows.Rival("solve", peers.flint_solve), rows.Rival("fflu", peers.flint_fflu)
    races = tuple(rows.Race("Φ {}", ours.polynomials, Case(2, 1), rival) for rival in rivals)
    monkeypatch.setitem(tables.GROUPS, "growth", races)
    monkeypatch.setattr(command_line.os, "environ", {})
    monkeypatch.setattr(command_line.compileall, "compile_dir", lambda *_, **__: None)
    page, other = tmp_path / "page.md", "<!-- digits -->\nkept\n<!-- end -->\n"
    page.write_text("<!-- growth -->\nstale\n<!-- end -->\n" + other)
    monkeypatch.setattr(command_line, "_PAGE", page)
    assert CliRunner().invoke(command_line.main, ["growth", "--update-docs"]).exit_code == 0
    text = page.read_text(encoding="utf-8")
    assert text.splitlines()[3:5] == [
        "| Φ (2,1) | 0.50 s | 9 | solve | 1.2 s | 9 | 2.5× |",
        "|  |  |  | fflu | 20 s | 9 | 40× |",
    ]
    assert "stale" not in text
    assert text.endswith(other)


def test_every_group_has_its_place_on_the_page():
    page = command_line._PAGE.read_text(encoding="utf-8")
    assert [group for group in tables.GROUPS if f"<!-- {group} -->" not in page] == []
