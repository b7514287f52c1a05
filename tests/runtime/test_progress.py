import queue
import re

import nbformat
import pytest
from nbclient import NotebookClient

import exactop as xo
from exactop.runtime import progress, status_line


@pytest.fixture
def frames(monkeypatch):
    monkeypatch.setattr(status_line, "_QUIET_SECONDS", 0)
    monkeypatch.setattr(status_line, "_SECONDS_A_FRAME", 0.01)
    return queue.Queue()


def wait_for(frames, pattern):
    """Raises Empty if no such line is drawn."""
    while not re.fullmatch(pattern, frames.get(timeout=30)):
        pass


def test_the_line_names_the_open_loops_and_moves_within_one_step(frames):
    with progress.showing(frames.put):
        for letter in progress.track("ab", "Letters"):
            for number in progress.track(iter(range(3)), "numbers"):
                if (letter, number) == ("b", 2):
                    wait_for(frames, r"\[\d+ s\] Letters: 1 of 2; numbers: 2")
                    wait_for(frames, r"\[[1-9]\d* s\] Letters: 1 of 2; numbers: 2")
        for _ in progress.track("ab", "Left early"):
            break
        wait_for(frames, r"\[\d+ s\] Working")
    assert frames.queue[-1] == ""


def test_it_tells_of_memory_that_this_work_took(frames, monkeypatch):
    monkeypatch.setattr(status_line, "_peak_megabytes", lambda: 900)
    with progress.showing(frames.put):
        assert "GB" not in frames.get(timeout=30)
        monkeypatch.setattr(status_line, "_peak_megabytes", lambda: 1234)
        wait_for(frames, r"\[\d+ s, 1.2 GB\] Working")


def test_coefficients_in_symbols_are_counted_as_they_are_found_and_written():
    L, heard = xo.Functional.from_formula("q^(k^2 + l^2)", (1, 1), real=True), set()
    with progress.listening(lambda *step: heard.add(step)):
        repr(L.level(1, 1).coefficients())
    assert {("Matrices", 15, 16), ("entries", 3, 4)} <= heard


def test_a_notebook_shows_progress_in_the_cell_that_works_and_wipes_it():
    cells = [
        "import time, exactop as xo; from exactop.runtime import status_line as line\n"
        "line._QUIET_SECONDS, line._SECONDS_A_FRAME = 1e9, 0.01\n"
        "_ = xo.Functional.from_formula(1, (1, 0))",
        "line._QUIET_SECONDS = 0\n"
        "def slow(k, l):\n"
        "    while not line._notebook(get_ipython())._output: time.sleep(0.01)\n"
        "    return time.sleep(0.2) or 1\n"
        "_ = xo.Functional.from_formula(slow, (1, 0))",
        "time.sleep(0.1)",
    ]
    notebook = nbformat.v4.new_notebook(cells=[*map(nbformat.v4.new_code_cell, cells)])
    shown = []

    class Watched(NotebookClient):
        def process_message(self, message, cell, index):
            if "display_data" in message["msg_type"]:
                shown.append((index, message["content"]["data"]["text/plain"]))
            return super().process_message(message, cell, index)

    Watched(notebook, timeout=120).execute()
    assert {index for index, _ in shown} == {1}
    assert any(re.fullmatch(r"\[\d+ s\] Moments: \d of 2", text) for _, text in shown)
    assert [output.data["text/plain"] for output in notebook.cells[1].outputs] == [""]
