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


def paper(body: str, options: str = "10pt", document_class: str = "article") -> str:
    """Somebody's own paper, with the two packages that we ask for."""
    preamble = f"\\documentclass[{options}]{{{document_class}}}\n\\usepackage{{amsmath,amssymb}}\n"
    return f"{preamble}\\begin{{document}}\n{body}\n\\end{{document}}\n"


def has_class(name: str) -> bool:
    return subprocess.run(["kpsewhich", f"{name}.cls"], capture_output=True).returncode == 0


def compiled(folder: Path) -> str:
    """The log that `complaints` left."""
    return (folder / "page.log").read_text(errors="replace")


def complaints(source: str, folder: Path) -> list[str]:
    """pdflatex's errors, and its reports of overfull lines and pages and of missing characters."""
    (folder / "page.tex").write_text(source, encoding="utf-8")
    run = subprocess.run(
        ["pdflatex", "-interaction=nonstopmode", "-halt-on-error", "-no-shell-escape", "page.tex"],
        cwd=folder,
        capture_output=True,
        timeout=120,
    )
    log = compiled(folder)
    found = re.findall(r"^(?:!.*(?:\n.*){0,3}|Overfull.*|Missing character.*)", log, re.MULTILINE)
    return found or ([f"exit status {run.returncode}"] if run.returncode else [])
