import io
import os
import re
import shlex
import subprocess
import sys
import threading

import pytest
from click.testing import CliRunner

from exactop.cli import main, terminal
from exactop.cli.program import COMMANDS
from exactop.functional import Functional
from exactop.runtime import status_line
from tests.cli.running import EXAMPLES, ROOT, run

PROGRAM = [sys.executable, "-m", "exactop"]


@pytest.mark.parametrize("name", COMMANDS)
def test_each_help_has_examples_that_the_command_accepts(name):
    shown = CliRunner().invoke(main, [name, "--help"]).stdout
    assert shown.isascii()
    examples = shown.partition("Example:")[2].strip().splitlines()
    assert examples
    for example in examples:
        program, command, *words = shlex.split(example)
        assert (program, command) == ("exactop", name)
        assert all((ROOT / word).exists() for word in words if word.startswith("examples/"))
        main.get_command(None, name).make_context(name, words).close()


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        (["--level", "-2,0"], "0 or more"),
        (["--level", "two"], "two integers"),
        (["--level", "2,2"], "is missing"),
        (["--digits", "0"], "--digits"),
        (["--digits", "999999999"], "--limit digits="),
        (["--format", "pdf"], "latex"),
        (["--rename", "K"], "NAME=LATEX"),
        (["--format", "latex", "--width", "nan"], "width"),
        (["--width", "poster"], "amsart, IEEEtran, revtex, SIAM"),
        (["--label-prefix", "a b"], "label prefix"),
        (["--output", "no/such/folder.txt"], "Cannot write"),
    ],
)
def test_bad_options_get_a_sentence_and_status_2(options, cause):
    result = run("moments", "moments.json", *options)
    assert (result.exit_code, result.stdout) == (2, "")
    assert cause in result.stderr
    assert "Traceback" not in result.stderr


def test_the_options_of_latex_reach_it():
    options = "--format latex --width ieeetran --document --label-prefix mine --cite GW06"
    source = run("report", "moments.json", "--no-relations", *options.split()).stdout
    assert r"\setlength{\textwidth}{25.2em}" in source
    assert r"\label{mine:c-1-0}" in source
    assert r"Woerdeman \cite{GW06}" in source


def test_the_suffix_chooses_the_format_unless_one_is_named(tmp_path):
    target = tmp_path / "c.tex"
    assert run("moments", "moments.json", "--output", target, "--rename", r"c=\gamma").stdout == ""
    assert r"\gamma_{1,0} &= \frac{3}{5}" in target.read_text()
    run("moments", "moments.json", "--output", target, "--format", "text")
    assert "c[1,0] = 3/5" in target.read_text()


@pytest.mark.parametrize(
    ("failure", "status", "said"),
    [(KeyboardInterrupt, 130, "Interrupted"), (MemoryError, 2, "memory"), (KeyError, 70, "a bug")],
)
def test_a_failure_is_never_taken_for_no(failure, status, said, tmp_path, monkeypatch):
    def fail(self):
        raise failure

    monkeypatch.setattr(Functional, "positivity", fail)
    target = tmp_path / "old.txt"
    target.write_text("old")
    result = run("check", "moments.json", "--output", target)
    assert (result.exit_code, target.read_text()) == (status, "old")
    assert said in result.stderr


def test_a_closed_pipe_is_quiet():
    reader, writer = os.pipe()
    os.close(reader)
    command = [*PROGRAM, "moments", EXAMPLES / "moments.json"]
    ended = subprocess.run(command, stdout=writer, stderr=subprocess.PIPE, cwd=ROOT)
    os.close(writer)
    assert (ended.returncode, ended.stderr) == (141, b"")


def test_an_ascii_terminal_and_no_heavy_imports():
    ended = subprocess.run(
        [sys.executable, "-X", "importtime", *PROGRAM[1:], "check", "-"],
        input=b"0,0,1\n1,0,2\n",
        capture_output=True,
        cwd=ROOT,
        env=os.environ | {"PYTHONIOENCODING": "ascii"},
    )
    assert ended.returncode == 1
    assert b"L(|p|^2)" in ended.stdout
    assert b"exactop.functional" in ended.stderr
    assert not re.search(rb"\| +(sympy|numpy|mpmath|z3)\b", ended.stderr)


@pytest.mark.parametrize("is_terminal", [True, False])
def test_progress_shows_on_a_terminal_only_and_is_wiped(is_terminal, monkeypatch):
    screen = io.StringIO()
    monkeypatch.setattr(screen, "isatty", lambda: is_terminal)
    monkeypatch.setattr(sys, "stderr", screen)
    line, drawn = "[1 s] Primes: 0 of 1", threading.Semaphore(0)
    monkeypatch.setattr(screen, "flush", drawn.release)
    monkeypatch.setattr(status_line.StatusLine, "_text", lambda _: line)
    with terminal.showing_progress():
        assert drawn.acquire(timeout=60 if is_terminal else 0.5) == is_terminal
    assert screen.getvalue() == (f"\r{line}\r\r{' ' * len(line)}\r" if is_terminal else "")
