"""z3, in a process of its own.

When z3 runs out of steps it can corrupt its heap, and crash in some later call. So it is kept out
of the user's process, and a worker that has once given up is never asked again.
"""

from __future__ import annotations

import atexit
import os
import subprocess
import sys
import threading
from contextlib import suppress
from pathlib import Path

from exactop.notes import note

# z3 counts its own steps, so the answer is the same on every machine.
# Later steps cost more: ten times as many can take a hundred times as long.
_STEPS = 200_000
# Rarely the last steps take hours. Only then does the clock end the work.
_SECONDS = 10.0
_SCRIPT = Path(__file__).with_name("z3_worker.py")
_VERDICTS = {b"sat": True, b"unsat": False, b"unknown": None}
_CONSEQUENCE = "The answer is right, but another run may shorten it or settle more."


class _Worker:
    def __init__(self) -> None:
        command = [sys.executable, "-P", str(_SCRIPT), *map(str, sys.path)]
        pipe = subprocess.PIPE
        self.process = subprocess.Popen(command, stdin=pipe, stdout=pipe, stderr=subprocess.DEVNULL)
        self.is_late = False

    def reply(self, question: str) -> bytes:
        """Empty, if the process ends without one."""
        assert self.process.stdin and self.process.stdout
        clock = threading.Timer(_SECONDS, self._interrupt)
        clock.daemon = True
        clock.start()
        try:
            self.process.stdin.write(f"{question}\n".encode())
            self.process.stdin.flush()
            return bytes(self.process.stdout.readline().strip())
        except OSError:
            return b""
        finally:
            clock.cancel()

    def _interrupt(self) -> None:
        self.is_late = True
        self.process.kill()

    def close(self) -> None:
        with suppress(OSError), self.process:
            self.process.kill()


# By the id of the process that started them, since a fork must not use its parent's.
# A worker is taken out while it is asked, so that no two threads share one.
_idle: dict[int, list[_Worker]] = {}


def z3_verdict(smtlib: str) -> bool | None:
    """Whether one line of assertions can hold. None if that was not settled.

    If anything but the count of steps ended the work, a note says so.
    """
    try:
        worker = _idle_worker() or _Worker()
    except OSError as error:
        note(f"The solver z3 could not be started ({error.strerror}). {_CONSEQUENCE}")
        return None
    reply = b""
    try:
        reply = worker.reply(f"{_STEPS} {smtlib}")
    finally:
        if _VERDICTS.get(reply) is None:
            worker.close()
        else:
            _idle.setdefault(os.getpid(), []).append(worker)
    if reply not in _VERDICTS:
        late = f"was stopped by the clock, after {_SECONDS:g} s on one question"
        cause = late if worker.is_late else "ended without a verdict on one question"
        note(f"The solver z3 {cause}. {_CONSEQUENCE}")
    return _VERDICTS.get(reply)


def _idle_worker() -> _Worker | None:
    with suppress(LookupError):
        while (worker := _idle[os.getpid()].pop()).process.poll() is not None:
            worker.close()
        return worker
    return None


@atexit.register
def close_workers() -> None:
    while worker := _idle_worker():
        worker.close()
