"""The manual's site, on a checkout of two pages. `.ci/run` builds the real one."""

import subprocess
import sys

import pytest

from tests.reference import ROOT

pytest.importorskip("myst_parser", reason="the site's tools are in the extra lint")

SOUND = ["../README.md#start", "#fejérriesz", "../examples/a.json", "../examples/"]
BROKEN = ["gone.md", "../README.md#lost", "#absent", "../examples/b.json", "../nowhere/"]


def test_each_broken_link_and_nothing_else_fails_the_build(tmp_path):
    """The page is in no table of contents, which is no fault."""
    links = "\n\n".join(f"[link]({target})" for target in SOUND + BROKEN)
    files = {
        "README.md": "# Start",
        "docs/new.md": f"# Fejér–Riesz\n{links}",
        "examples/a.json": "",
    }
    for name, text in files.items():
        (tmp_path / name).parent.mkdir(exist_ok=True)
        (tmp_path / name).write_text(text, "utf-8")
    command = [sys.executable, "-m", "sphinx", "-q", "-W", "-c", ROOT / "docs", ".", "build"]
    built = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, check=False)
    assert built.returncode == 1
    warnings = [line for line in built.stderr.splitlines() if "WARNING" in line]
    assert len(warnings) == len(BROKEN), built.stderr
    for target, warning in zip(BROKEN, warnings, strict=True):
        assert target.split("#")[-1] in warning
    assert "docs/new.html" in (tmp_path / "build/README.html").read_text("utf-8")
