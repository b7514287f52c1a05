"""One line that says what long work is doing, in a terminal or below a notebook's cell."""

from __future__ import annotations

import sys
import threading
import time
from collections.abc import Callable
from contextvars import copy_context
from dataclasses import dataclass, field
from functools import cache
from typing import Any

_QUIET_SECONDS = 1.0
_SECONDS_A_FRAME = 0.25
_MEGABYTES_WORTH_TELLING = 500


@dataclass(eq=False)
class RunningLoop:
    """Without a label it only says that work is going on."""

    label: str
    total: int | None
    done: int = 0
    started: float = field(default_factory=time.monotonic)

    def __str__(self) -> str:
        return f"{self.label}: {self.done}" + (f" of {self.total}" if self.total else "")


class StatusLine:
    """A thread draws the `loops` and a clock, so the line moves during one long step too."""

    def __init__(self, draw: Callable[[str], None]) -> None:
        self.loops: list[RunningLoop] = []
        self._draw = draw
        self._former_peak = _peak_megabytes()
        self._is_over = threading.Event()
        # Jupyter finds the cell that an output belongs to in the context.
        self._thread = threading.Thread(target=copy_context().run, args=[self._run], daemon=True)
        self._thread.start()

    def close(self) -> None:
        """Wipe the line, and draw no more."""
        self._is_over.set()
        self._thread.join()

    def _run(self) -> None:
        shown = ""
        while not self._is_over.wait(_SECONDS_A_FRAME):
            if (text := self._text()) != shown:
                self._draw(shown := text)
        if shown:
            self._draw("")

    def _text(self) -> str:
        loops = list(self.loops)
        if not loops or (seconds := time.monotonic() - loops[0].started) < _QUIET_SECONDS:
            return ""
        cost = f"{seconds:.0f} s"
        if (peak := _peak_megabytes()) > max(self._former_peak, _MEGABYTES_WORTH_TELLING):
            cost += f", {peak / 1000:.1f} GB"
        return f"[{cost}] " + ("; ".join(str(loop) for loop in loops if loop.label) or "Working")


def _peak_megabytes() -> float:
    if sys.platform == "win32":
        return 0
    import resource

    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    return peak / (1e6 if sys.platform == "darwin" else 1e3)


class _Notebook:
    """Gives each cell a line, which is an output of its own once there is something to show."""

    def __init__(self, shell: Any) -> None:
        self._line: StatusLine | None = None
        self._output: Any = None
        shell.events.register("post_run_cell", self._end_cell)

    def line(self) -> StatusLine:
        self._line = self._line or StatusLine(self._draw)
        return self._line

    def _draw(self, text: str) -> None:
        if self._output is None:
            display = sys.modules["IPython.display"].display
            self._output = display({"text/plain": text}, raw=True, display_id=True)
        else:
            self._output.update({"text/plain": text}, raw=True)

    def _end_cell(self, _: object) -> None:
        if self._line:
            self._line.close()
        self._line = self._output = None


@cache
def _notebook(shell: Any) -> _Notebook:
    return _Notebook(shell)


def line_of_the_cell() -> StatusLine | None:
    """The line of the running cell, if this is the main thread of a Jupyter kernel."""
    if "ipykernel" not in sys.modules or threading.current_thread() is not threading.main_thread():
        return None
    shell = sys.modules["IPython"].get_ipython()
    return _notebook(shell).line() if hasattr(shell, "kernel") else None
