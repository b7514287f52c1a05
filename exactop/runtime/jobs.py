"""Independent jobs, run here or on whatever executor is in force."""

from __future__ import annotations

import os
from collections.abc import Callable, Iterable, Iterator
from contextlib import ExitStack, contextmanager
from contextvars import Context, ContextVar
from dataclasses import asdict, dataclass
from operator import methodcaller
from typing import TYPE_CHECKING, Any, TypeVar

from exactop.errors import ExactopError, InputError, WrongTypeError
from exactop.runtime import limits, progress, wording

if TYPE_CHECKING:
    from concurrent.futures import Executor, Future

Task = TypeVar("Task")
Returned = TypeVar("Returned")


@dataclass(frozen=True)
class _Workers:
    executor: Executor
    count: int
    result: Callable[[Future[Any]], Any]


_in_force: ContextVar[_Workers | None] = ContextVar("workers", default=None)


@contextmanager
def parallel(
    jobs: int | None = None, *, executor: Executor | None = None, scheduler: str | None = None
) -> Iterator[None]:
    """Spread the long computations inside a `with` block over workers. No answer changes.

    A script that starts processes must do so under `if __name__ == "__main__":`.

    Parameters
    ----------
    jobs : int, optional
        Alone, the number of processes to start, and to end afterwards. The default is one for each
        core, and Windows allows 61 at most. With an executor or a scheduler, it only says how many
        workers to plan for.
    executor : concurrent.futures.Executor, optional
        Workers of your own, which stay yours to shut down.
    scheduler : str, optional
        The address of a Dask scheduler. It needs the extra `dask`.

    Raises
    ------
    InputError
        If `jobs` is no positive integer, or both an executor and a scheduler are given.
    ExactopError
        If a worker dies, or the cluster does not answer.

    Examples
    --------
    >>> import exactop as xo
    >>> from concurrent.futures import ThreadPoolExecutor
    >>> with ThreadPoolExecutor(2) as pool, xo.parallel(executor=pool):
    ...     xo.verify(["1 + 1 == 2", "2 * 2 == 4"]).holds
    True
    """
    from exactop.runtime import executors

    if jobs is not None and (not isinstance(jobs, int) or jobs < 1):
        raise InputError(f"The number of jobs must be a positive integer, not {jobs!r}.")
    if executor is not None and scheduler is not None:
        raise InputError("Give an executor or a scheduler, not both.")
    if executor is not None and not callable(getattr(executor, "submit", None)):
        raise InputError(f"The executor must be a concurrent.futures.Executor, not {executor!r}.")
    if not isinstance(scheduler, str | None):
        raise WrongTypeError(f"The scheduler is given by its address, as text, not {scheduler!r}.")
    count = jobs or os.cpu_count() or 1
    result: Callable[[Future[Any]], Any] = methodcaller("result")
    with ExitStack() as stack:
        if scheduler is not None:
            executor = cluster = stack.enter_context(executors.dask_cluster(scheduler))
            count, result = jobs or cluster.threads() or count, cluster.result
        elif executor is None and count > 1:
            count = executors.most_processes(count)
            executor = stack.enter_context(executors.processes(count))
        token = _in_force.set(None if executor is None else _Workers(executor, count, result))
        stack.callback(_in_force.reset, token)
        yield


def run(
    function: Callable[[Task], Returned], tasks: Iterable[Task], label: str = "Jobs"
) -> list[Returned]:
    """`function(task)` for each task, in order. All three must pickle.

    A job runs under the limits and the wording in force here, and runs any jobs of its own itself.
    """
    tasks, workers = list(tasks), _in_force.get()
    if len(tasks) < 2:
        return [function(task) for task in tasks]
    if workers is None:
        return [function(task) for task in progress.track(tasks, label)]

    from concurrent.futures import BrokenExecutor

    futures, in_force, flags = [], limits.current(), wording.command_flags()
    try:
        for task in tasks:
            futures.append(workers.executor.submit(_run_alone, in_force, flags, function, task))
        return [workers.result(future) for future in progress.track(futures, label)]
    except BrokenExecutor as error:
        raise ExactopError(
            "A worker died, perhaps for lack of memory: try fewer jobs. "
            'A script that starts workers must do so under `if __name__ == "__main__":`.'
        ) from error
    finally:
        for future in futures:
            future.cancel()


def worker_count() -> int:
    workers = _in_force.get()
    return workers.count if workers else 1


def shares(count: int, largest: int) -> list[slice]:
    """Cut `count` items into even shares of at most `largest`, as many for every worker."""
    pieces = -(-count // max(largest, 1))
    workers = _in_force.get()
    if workers and pieces > 1:
        pieces = min(count, pieces + -pieces % workers.count)
    return [slice(count * k // pieces, count * (k + 1) // pieces) for k in range(pieces)]


def _run_alone(
    in_force: limits.Limits,
    flags: frozenset[str] | None,
    function: Callable[[Task], Returned],
    task: Task,
) -> Returned:
    def limited() -> Returned:
        with limits.raised(**asdict(in_force)), wording.in_command(flags):
            return function(task)

    # A forked worker inherits the executor in force, and would wait on its dead copy for ever.
    return Context().run(limited)
