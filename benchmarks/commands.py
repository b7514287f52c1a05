"""Whole commands, from the start of Python to the last line of output."""

from __future__ import annotations

import resource
import shlex
import subprocess
import sys
from collections.abc import Callable
from dataclasses import dataclass

from benchmarks.cases import EXAMPLES, Case
from benchmarks.measuring import Trial

PROGRAM = (sys.executable, "-m", "exactop")


def children_time() -> float:
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


@dataclass(frozen=True)
class Invocation:
    """A command line, run in the checkout. It must end with this exit status.

    The made input is put for the word POLYNOMIAL, and is also what `-` reads.
    """

    line: str
    status: int = 0
    made_input: Callable[[], str] = str

    def __call__(self, _: Case) -> Trial:
        text = self.made_input()
        command = [*PROGRAM, *(text if x == "POLYNOMIAL" else x for x in shlex.split(self.line))]

        def work() -> None:
            done = subprocess.run(
                command, input=text, cwd=EXAMPLES.parent, capture_output=True, encoding="utf-8"
            )
            if done.returncode != self.status:
                raise RuntimeError(f"`{self.line}` had status {done.returncode}: {done.stderr}")

        return Trial(work, lambda _: {}, children_time)
