"""The script that `z3_process.py` runs. Its arguments are the paths to import z3 from.

It reads one question a line, as a count of steps and SMT-LIB text, and writes z3's verdict.
"""

from __future__ import annotations

import os
import signal
import sys
import threading
from queue import SimpleQueue


def _verdict(question: str) -> str:
    import z3

    steps, text = question.split(" ", 1)
    # A context of its own keeps earlier questions from changing the count of steps.
    solver = z3.Tactic("qfnra-nlsat", z3.Context()).solver()
    solver.set(rlimit=int(steps), ctrl_c=False)
    solver.from_string(text)
    found = str(solver.check())
    if found == "unknown":
        # Even freeing the solver may crash now.
        print(found, flush=True)
        os._exit(0)
    return found


def _listen(questions: SimpleQueue[str]) -> None:
    """The input ends when the parent does, which may be in the middle of a question."""
    for line in sys.stdin:
        questions.put(line)
    os._exit(0)


def _serve() -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    sys.path[:] = sys.argv[1:]
    questions: SimpleQueue[str] = SimpleQueue()
    threading.Thread(target=_listen, args=(questions,), daemon=True).start()
    while True:
        print(_verdict(questions.get()), flush=True)


if __name__ == "__main__":
    _serve()
