"""The executors that exactop starts itself: local processes, or a Dask cluster."""

from __future__ import annotations

import logging
import os
import signal
import sys
import threading
import time
from collections.abc import Callable, Iterator
from concurrent.futures import BrokenExecutor, Executor, Future, ProcessPoolExecutor
from contextlib import contextmanager, suppress
from multiprocessing import parent_process
from multiprocessing.context import SpawnContext, SpawnProcess
from typing import Any, TypeVar

from exactop.errors import ExactopError, InputError
from exactop.runtime import limits

Returned = TypeVar("Returned")

_CONNECT_SECONDS = 10
_MOST_ON_WINDOWS = 61
_POLL_SECONDS = 1.0
_BLAS_THREADS = ("OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS", "VECLIB_MAXIMUM_THREADS")


def most_processes(wanted: int) -> int:
    """Windows cannot wait on more than 61 workers, and its pool refuses to start with more."""
    return min(wanted, _MOST_ON_WINDOWS) if sys.platform == "win32" else wanted


@contextmanager
def processes(count: int) -> Iterator[Executor]:
    """A pool whose workers start on demand, and are killed on leaving: Ctrl-C waits for no job."""
    context = _RememberingContext()
    pool = ProcessPoolExecutor(count, mp_context=context, initializer=_prepare_worker)
    try:
        yield pool
    except BaseException:
        for process in context.made:
            if process.is_alive():
                process.kill()
        raise
    finally:
        pool.shutdown(cancel_futures=True)


@contextmanager
def dask_cluster(address: str) -> Iterator[DaskCluster]:
    """A connection to the scheduler at `address`."""
    try:
        from distributed import Client
    except ImportError:
        raise InputError("A scheduler needs Dask: pip install 'exactop[dask]'.") from None
    connect: Any = Client
    try:
        client = connect(address, timeout=_CONNECT_SECONDS, set_as_default=False)
    except (OSError, ValueError) as error:
        raise InputError(f"No Dask scheduler answers at {address!r}: {error}") from None
    try:
        yield DaskCluster(client, address)
    finally:
        _close(client)


def _close(client: Any) -> None:
    """Withdraw the jobs, without the traceback that Dask logs if its scheduler is gone."""

    def has_no_traceback(record: logging.LogRecord) -> bool:
        return not record.exc_info

    log = logging.getLogger("distributed.client")
    log.addFilter(has_no_traceback)
    try:
        with suppress(OSError):
            client.close(timeout=_CONNECT_SECONDS)
    finally:
        log.removeFilter(has_no_traceback)


class DaskCluster(Executor):
    """Dask itself would wait for ever on a cluster that has no workers, or has gone silent."""

    def __init__(self, client: Any, address: str) -> None:
        self._client, self._address = client, address
        self._executor: Executor = client.get_executor(pure=False)

    def submit(
        self, function: Callable[..., Returned], /, *arguments: Any, **options: Any
    ) -> Future[Returned]:
        try:
            return self._executor.submit(function, *arguments, **options)
        except Exception:
            self._require_connection()
            raise

    def threads(self) -> int:
        """How many its workers have now."""
        self._require_connection()
        try:
            return sum(self._client.nthreads(callback_timeout=limits.current().wait).values())
        except (OSError, RuntimeError) as error:
            raise self._stopped() from error

    def result(self, future: Future[Returned]) -> Returned:
        """Wait for a job for as long as there is a worker to do it."""
        from distributed import KilledWorker

        done, last_worker_seen = threading.Event(), time.monotonic()
        future.add_done_callback(lambda _: done.set())
        while not done.wait(_POLL_SECONDS):
            if self.threads():
                last_worker_seen = time.monotonic()
            elif time.monotonic() - last_worker_seen > limits.current().wait:
                raise ExactopError(
                    f"The Dask scheduler at {self._address!r} has had no workers for "
                    f"{limits.current().wait} s. Start one with `dask worker {self._address}`, or "
                    f"wait longer with {limits.setting('wait')}."
                )
        if future.cancelled():
            raise self._stopped()
        if isinstance(error := future.exception(), KilledWorker):
            raise BrokenExecutor from error
        return future.result()

    def _require_connection(self) -> None:
        if self._client.status != "running":
            raise self._stopped()

    def _stopped(self) -> ExactopError:
        return ExactopError(
            f"The Dask scheduler at {self._address!r} has stopped, or has dropped the jobs. "
            "Start it again, or run without it."
        )


class _RememberingContext(SpawnContext):
    """Spawns, since a fork can hang inside FLINT, and keeps hold of its processes."""

    def __init__(self) -> None:
        self.made: list[SpawnProcess] = []

    def Process(self, *arguments: Any, **options: Any) -> SpawnProcess:  # type: ignore[override]
        self.made.append(SpawnProcess(*arguments, **options))
        return self.made[-1]


def _prepare_worker() -> None:
    """Leave Ctrl-C to the parent, do not outlive it, and keep to one core."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    threading.Thread(target=_exit_with_parent, daemon=True).start()
    for name in _BLAS_THREADS:
        os.environ.setdefault(name, "1")


def _exit_with_parent() -> None:
    parent = parent_process()
    if parent is not None:
        parent.join()
        os._exit(1)
