"""The options that spread a command over processes or a cluster."""

from __future__ import annotations

import functools
from collections.abc import Callable
from typing import Any

import click

from exactop.runtime.jobs import parallel


def job_options(command: Callable[..., Any]) -> Callable[..., Any]:
    """Add --jobs and --scheduler. The command runs under them and never sees them."""

    @click.option(
        "--jobs",
        type=click.IntRange(min=1, max=1024),
        metavar="N",
        help="Spread long computations over N processes. The answer is the same.",
    )
    @click.option(
        "--scheduler",
        metavar="ADDRESS",
        help="Spread them over the Dask cluster at ADDRESS, such as tcp://127.0.0.1:8786.",
    )
    @functools.wraps(command)
    def spread(*arguments: Any, jobs: int | None, scheduler: str | None, **options: Any) -> Any:
        if jobs is None and scheduler is None:
            return command(*arguments, **options)
        with parallel(jobs, scheduler=scheduler):
            return command(*arguments, **options)

    return spread
