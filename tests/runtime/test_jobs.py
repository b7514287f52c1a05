import multiprocessing
import os
import signal
import socket
import subprocess
import sys
import time
from concurrent.futures import Future, ThreadPoolExecutor
from unittest.mock import Mock

import pytest

import exactop as xo
from exactop.runtime import executors, jobs, limits, progress
from exactop.toeplitz import levinson_fraction_free
from exactop.toeplitz.modular import chinese_remainders, lucky_primes
from exactop.toeplitz.parameters_modular import corners
from tests.integer_cases import Modular, autocorrelation

MOMENTS = autocorrelation((4, 3), gaussian=True, bits=40)


@pytest.fixture
def small_jobs(monkeypatch):
    monkeypatch.setattr(lucky_primes, "_ENTRIES_IN_A_JOB", 2000)
    monkeypatch.setattr(chinese_remainders, "_RESIDUES_IN_A_JOB", 2000)


class CountingPool(ThreadPoolExecutor):
    submitted = 0

    def submit(self, *arguments):
        self.submitted += 1
        return super().submit(*arguments)


def test_any_executor_is_used_and_changes_nothing(small_jobs):
    with CountingPool(2) as pool, xo.parallel(executor=pool):
        rows, found = Modular.orthogonal_rows(MOMENTS), corners(MOMENTS)
    assert pool.submitted > 10
    assert rows == levinson_fraction_free.orthogonal_rows(MOMENTS)
    assert found == corners(MOMENTS)


def test_processes_change_nothing_and_end_with_the_block(small_jobs):
    before = set(multiprocessing.active_children())
    with xo.parallel(jobs=2):
        rows = Modular.orthogonal_rows(MOMENTS)
        assert len(set(multiprocessing.active_children()) - before) == 2
    assert set(multiprocessing.active_children()) == before
    assert rows == levinson_fraction_free.orthogonal_rows(MOMENTS)


def test_jobs_keep_the_limits_and_run_their_own_jobs_themselves():
    def job(k):
        return jobs.run(lambda j: limits.current().level + j, [k, k + 1])

    with ThreadPoolExecutor(1) as pool, xo.parallel(executor=pool), xo.limits(level=70):
        assert jobs.run(job, [0, 5]) == [[70, 71], [75, 76]]


def test_progress_is_reported():
    heard = []
    with progress.listening(lambda *report: heard.append(report)):
        jobs.run(abs, [1, 2], "Signs")
    assert heard == [("Signs", 0, 2), ("Signs", 1, 2)]


@pytest.mark.parametrize(("count", "largest", "pieces"), [(5, 9, 1), (10, 3, 6), (4, 0, 4)])
def test_shares_cover_everything_once(count, largest, pieces):
    with ThreadPoolExecutor(1) as pool, xo.parallel(3, executor=pool):
        shares = jobs.shares(count, largest)
    assert len(shares) == pieces
    assert [k for share in shares for k in range(count)[share]] == list(range(count))


def test_a_dead_process_is_a_clear_error():
    with pytest.raises(xo.ExactopError, match="A worker died"), xo.parallel(jobs=2):
        jobs.run(os._exit, [1, 1])


@pytest.mark.parametrize(
    "options", [{"jobs": 0}, {"jobs": "2"}, {"executor": 4}, {"executor": 4, "scheduler": "x"}]
)
def test_bad_options_are_refused(options):
    with pytest.raises(xo.InputError), xo.parallel(**options):
        pass


@pytest.mark.skipif(os.name != "posix", reason="sends POSIX signals")
def test_ctrl_c_waits_for_no_job():
    script = (
        "import signal, time, exactop as xo\n"
        "from exactop.runtime import jobs, progress\n"
        "signal.signal(signal.SIGINT, signal.default_int_handler)\n"
        "with xo.parallel(2), progress.listening(lambda _, done, __: print(done, flush=True)):\n"
        "    jobs.run(time.sleep, [0, 3600, 3600, 3600])"
    )
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE}
    with subprocess.Popen([sys.executable, "-c", script], text=True, **pipes) as process:
        try:
            assert [process.stdout.readline() for _ in range(2)] == ["0\n", "1\n"]
            process.send_signal(signal.SIGINT)
            # The pipes close only when the workers, which share them, are gone too.
            assert "KeyboardInterrupt" in process.communicate(timeout=300)[1]
        finally:
            process.kill()


def test_dask_gives_the_same_answer_when_a_worker_is_killed_midway(small_jobs):
    distributed = pytest.importorskip("distributed")
    loopback = {"host": "127.0.0.1", "dashboard_address": None, "scheduler_port": 0}
    with distributed.LocalCluster(
        n_workers=2,
        threads_per_worker=1,
        scheduler_kwargs={"dashboard": False, "dashboard_address": "127.0.0.1:0"},
        silence_logs=50,
        **loopback,
    ) as cluster:
        victims = [next(iter(cluster.workers.values())).pid]

        def kill_a_worker(_label, done, _total):
            if done == 1 and victims:
                os.kill(victims.pop(), getattr(signal, "SIGKILL", signal.SIGTERM))

        with xo.parallel(scheduler=cluster.scheduler_address), progress.listening(kill_a_worker):
            rows = Modular.orthogonal_rows(MOMENTS)
    assert not victims
    assert rows == levinson_fraction_free.orthogonal_rows(MOMENTS)


def test_an_absent_scheduler_is_a_clear_error(monkeypatch):
    pytest.importorskip("distributed")
    monkeypatch.setattr(executors, "_CONNECT_SECONDS", 0.2)
    with socket.socket() as reserved:
        reserved.bind(("127.0.0.1", 0))
        address = "tcp://{}:{}".format(*reserved.getsockname())
        with (
            pytest.raises(xo.InputError, match="No Dask scheduler"),
            xo.parallel(scheduler=address),
        ):
            pass


def test_a_missing_dask_says_what_to_install(monkeypatch):
    monkeypatch.setitem(sys.modules, "distributed", None)
    with pytest.raises(xo.InputError, match=r"exactop\[dask\]"), xo.parallel(scheduler="unused"):
        pass


@pytest.fixture
def empty_cluster(monkeypatch):
    """A scheduler without workers, in this process. Workers added to it are threads."""
    distributed = pytest.importorskip("distributed")
    monkeypatch.setattr(executors, "_POLL_SECONDS", 0.05)
    with distributed.LocalCluster(
        n_workers=0,
        processes=False,
        protocol="tcp",
        host="127.0.0.1",
        scheduler_port=0,
        dashboard_address=None,
        scheduler_kwargs={"dashboard": False, "dashboard_address": "127.0.0.1:0"},
        silence_logs=50,
    ) as cluster:
        yield cluster


def test_a_scheduler_without_workers_is_a_clear_error(empty_cluster):
    with (
        xo.parallel(scheduler=empty_cluster.scheduler_address),
        xo.limits(wait=1),
        pytest.raises(xo.ExactopError, match=r"no workers for 1 s.*xo.limits\(wait=N\)"),
    ):
        jobs.run(abs, [1, -2])


def test_a_late_worker_is_waited_for_and_a_job_keeps_its_own_error(empty_cluster):
    with xo.parallel(scheduler=empty_cluster.scheduler_address), xo.limits(wait=300):
        with progress.listening(lambda *_: empty_cluster.scale(1)):
            assert jobs.run(time.sleep, [0.2, 0]) == [None, None]
        with pytest.raises(xo.InputError, match="level"):
            jobs.run(limits.check_level, [(1, 1), (-1, 0)])


def test_a_scheduler_that_stops_is_a_clear_error(empty_cluster):
    with xo.parallel(scheduler=empty_cluster.scheduler_address):
        with (
            progress.listening(lambda *_: empty_cluster.close()),
            pytest.raises(xo.ExactopError, match="has stopped"),
        ):
            jobs.run(abs, [1, -2])
        with pytest.raises(xo.ExactopError, match="has stopped"):
            jobs.run(abs, [1, -2])


def test_a_job_that_kills_every_dask_worker_is_a_clear_error(empty_cluster, monkeypatch):
    distributed = pytest.importorskip("distributed")
    killed = Future()
    killed.set_exception(distributed.KilledWorker("job", Mock(address="worker"), 3))
    monkeypatch.setattr(executors.DaskCluster, "submit", lambda *_: killed)
    with (
        xo.parallel(scheduler=empty_cluster.scheduler_address),
        pytest.raises(xo.ExactopError, match="A worker died"),
    ):
        jobs.run(abs, [1, -2])


@pytest.mark.parametrize(("platform", "started"), [("win32", 61), ("linux", 100)])
@pytest.mark.parametrize("asked", [100, None])
def test_windows_gets_no_more_workers_than_it_allows(monkeypatch, platform, started, asked):
    monkeypatch.setattr(executors, "sys", Mock(platform=platform))
    monkeypatch.setattr(executors, "ProcessPoolExecutor", pool := Mock())
    monkeypatch.setattr(os, "cpu_count", lambda: 100)
    with xo.parallel(asked):
        assert len(jobs.shares(1000, 500)) == started
    assert pool.call_args.args == (started,)
