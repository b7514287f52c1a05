"""Every example in the README, the docs and the notebooks runs, and shows what it says."""

import doctest
import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

import nbformat
import pytest
from nbclient import NotebookClient

import exactop as xo
from tests.reference import ROOT

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
NOTEBOOKS = sorted((ROOT / "notebooks").glob("*.ipynb"))
FLAGS = doctest.ELLIPSIS | doctest.NORMALIZE_WHITESPACE


def blocks(page, language):
    return re.findall(rf"^```{language}\n(.*?)^```$", page.read_text("utf-8"), re.M | re.S)


def pages_with(language):
    return [pytest.param(page, id=page.name) for page in PAGES if blocks(page, language)]


@pytest.fixture
def folder(tmp_path, monkeypatch):
    """A place like the checkout, where the examples may write files."""
    shutil.copytree(ROOT / "examples", tmp_path / "examples")
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("PATH", f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}")
    monkeypatch.setenv("PYTHONUTF8", "1")
    return tmp_path


@pytest.mark.parametrize("page", pages_with("pycon"))
def test_python_examples(page, folder):
    text = "\n".join(blocks(page, "pycon"))
    examples = doctest.DocTestParser().get_doctest(text, {}, page.name, str(page), 0)
    failed, attempted = doctest.DocTestRunner(optionflags=FLAGS).run(examples)
    assert attempted and not failed


@pytest.mark.skipif(not shutil.which("bash"), reason="the command examples need bash")
@pytest.mark.parametrize("page", pages_with("console"))
def test_command_examples(page, folder):
    sessions = re.split(r"^\$ ", "".join(blocks(page, "console")), flags=re.M)[1:]
    for session in sessions:
        command, shown = re.split(r"(?<!\\)\n", session, maxsplit=1)
        result = subprocess.run(
            ["bash", "-c", command], stdout=subprocess.PIPE, stderr=subprocess.STDOUT, check=False
        )
        output = result.stdout.decode()
        if shown.strip():
            assert doctest.OutputChecker().check_output(shown, output, FLAGS), (command, output)
        else:
            assert result.returncode in (0, 3), (command, output)


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_no_example_escapes(page):
    assert not blocks(page, "python"), "write it as pycon, so that it is run"


def test_the_api_page_lists_exactly_the_public_names():
    listed = set(re.findall(r"`xo\.(\w+)", (ROOT / "docs" / "api.md").read_text("utf-8")))
    assert listed == {*xo.__all__, "__version__"}
    assert all(getattr(xo, name).__doc__ for name in listed)


@pytest.mark.parametrize("path", NOTEBOOKS, ids=lambda path: path.name)
def test_notebooks_are_stored_with_outputs_and_run(path, folder):
    notebook = nbformat.read(path, as_version=4)
    code = [cell for cell in notebook.cells if cell.cell_type == "code"]
    assert all(cell.execution_count for cell in code)
    (folder / "notebooks").mkdir()
    place = {"metadata": {"path": str(folder / "notebooks")}}
    NotebookClient(notebook, timeout=600, resources=place).execute()
    assert any(cell.outputs for cell in code)
