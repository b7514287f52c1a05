"""Compiling LaTeX in the tests."""

import re
import shutil
import subprocess
from pathlib import Path

import pytest

needs_tex = pytest.mark.skipif(
    shutil.which("pdflatex") is None,
    reason="pdflatex is not installed (Debian: texlive-latex-base texlive-latex-recommended)",
)


def paper(body: str, size: str = "10pt") -> str:
    """Somebody's own paper, with the two packages that we ask for."""
    preamble = f"\\documentclass[{size}]{{article}}\n\\usepackage{{amsmath,amssymb}}\n"
    return f"{preamble}\\begin{{document}}\n{body}\n\\end{{document}}\n"


def complaints(source: str, folder: Path) -> list[str]:
    """pdflatex's errors, and its reports of overfull lines and pages and of missing characters."""
    (folder / "page.tex").write_text(source, encoding="utf-8")
    run = subprocess.run(
        ["pdflatex", "-interaction=nonstopmode", "-halt-on-error", "-no-shell-escape", "page.tex"],
        cwd=folder,
        capture_output=True,
        timeout=120,
    )
    log = (folder / "page.log").read_text(errors="replace")
    found = re.findall(r"^(?:!.*(?:\n.*){0,3}|Overfull.*|Missing character.*)", log, re.MULTILINE)
    return found or ([f"exit status {run.returncode}"] if run.returncode else [])
