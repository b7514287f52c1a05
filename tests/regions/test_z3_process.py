import os
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor

import pytest
from flint import fmpq_mpoly_ctx

import exactop as xo
from exactop.notes import collecting_notes
from exactop.regions import z3_process
from exactop.regions.implication import Inequality, _in_smtlib
from exactop.regions.z3_process import close_workers, z3_verdict

x, y = fmpq_mpoly_ctx.get(("x", "y")).gens()


def in_disc(radius_squared):
    return _in_smtlib([Inequality(radius_squared - x**2 - y**2, ">"), Inequality(x * y - 1, ">")])


def idle():
    return [worker.process for worker in z3_process._idle.get(os.getpid(), [])]


@pytest.fixture
def script(monkeypatch, tmp_path):
    """Puts another program in the place of the worker."""

    def use(code):
        close_workers()
        (tmp_path / "worker.py").write_text(code)
        monkeypatch.setattr(z3_process, "_SCRIPT", tmp_path / "worker.py")

    yield use
    close_workers()


def test_a_worker_serves_until_it_runs_out_of_steps_which_needs_no_note(monkeypatch):
    close_workers()
    assert z3_verdict(in_disc(3)) is True
    (first,) = idle()
    assert z3_verdict(in_disc(2)) is False and idle() == [first]
    monkeypatch.setattr(z3_process, "_STEPS", 1)
    with collecting_notes() as heard:
        assert z3_verdict(in_disc(2)) is None
    assert not heard and not idle() and first.poll() is not None


def test_a_worker_that_died_while_idle_is_replaced():
    z3_verdict(in_disc(3))
    for process in idle():
        process.kill()
        process.wait()
    assert z3_verdict(in_disc(2)) is False


def test_threads_get_their_own_verdicts():
    with ThreadPoolExecutor(3) as pool:
        assert list(pool.map(z3_verdict, [in_disc(3), in_disc(2)] * 10)) == [True, False] * 10


@pytest.mark.parametrize(
    ("code", "cause"),
    [
        ("import os; input(); os._exit(139)", "ended without a verdict"),
        ("input(); print('unsa')", "ended without a verdict"),
        ("input(); input()", "stopped by the clock"),
    ],
)
def test_a_crash_or_the_clock_leaves_a_right_answer_that_says_so(script, monkeypatch, code, cause):
    def region():
        moments = {(0, 0): 1, (1, 0): "a*b"}
        return xo.Functional.from_moments(moments, real=True, assume="a^2 + b^2 < 1").positivity()

    assert region().status == 0 and not region().notes
    script(code)
    if "clock" in cause:
        monkeypatch.setattr(z3_process, "_SECONDS", 0.05)
    found = region()
    assert found.status == 3 and cause in repr(found) and cause in found.noted_facts()["notes"][0]


def test_a_worker_that_cannot_start_is_noted(monkeypatch, tmp_path):
    close_workers()
    monkeypatch.setattr(sys, "executable", str(tmp_path / "missing"))
    with collecting_notes() as heard:
        assert z3_verdict(in_disc(2)) is None
    assert "could not be started" in heard[0]


def test_an_interrupt_ends_the_worker(monkeypatch):
    def interrupted(worker, question):
        raise KeyboardInterrupt

    close_workers()
    z3_verdict(in_disc(3))
    (process,) = idle()
    monkeypatch.setattr(z3_process._Worker, "reply", interrupted)
    with pytest.raises(KeyboardInterrupt):
        z3_verdict(in_disc(2))
    assert not idle() and process.poll() is not None


def test_z3_stays_out_of_the_users_process_which_ends_cleanly():
    code = (
        "import sys; from exactop.regions.z3_process import z3_verdict;"
        f"print(z3_verdict({in_disc(2)!r}), 'z3' in sys.modules)"
    )
    ended = subprocess.run([sys.executable, "-Xdev", "-c", code], capture_output=True, text=True)
    assert (ended.stdout, ended.stderr) == ("False False\n", "")
