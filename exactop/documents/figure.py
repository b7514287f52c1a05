"""Making and saving figures. Matplotlib is an extra, and pyplot's global state is never touched."""

from __future__ import annotations

import io
import os
from pathlib import Path
from typing import TYPE_CHECKING

from exactop.errors import InputError, WrongTypeError
from exactop.formats.atomic_writing import write_atomically

if TYPE_CHECKING:
    from matplotlib.figure import Figure

PlotPath = str | os.PathLike[str]

_FORMATS = ("pdf", "png", "svg")
_DOTS_AN_INCH = 150


def new_figure(width: float = 5.0, height: float = 4.5) -> Figure:
    """An empty figure of this size in inches, which shows itself in a notebook."""
    _require_matplotlib()
    from exactop.documents.shown_figure import ShownFigure

    return ShownFigure(figsize=(width, height), layout="constrained")


def check_plot_path(path: PlotPath) -> str:
    """The format that the path asks for. Call it before long work, to fail early."""
    _require_matplotlib()
    if not isinstance(path, str | os.PathLike):
        raise WrongTypeError(f"path must be the name of a file, not {path!r}.")
    suffix = Path(path).suffix.lower().lstrip(".")
    if suffix not in _FORMATS:
        raise InputError(f"Cannot plot to {path}: the name must end in .pdf, .png or .svg.")
    return suffix


def saved(figure: Figure, path: PlotPath | None) -> Figure:
    """The figure, after it is written to `path` if there is one."""
    if path is not None:
        content = io.BytesIO()
        figure.savefig(content, format=check_plot_path(path), dpi=_DOTS_AN_INCH)
        write_atomically(path, content.getvalue())
    return figure


def _require_matplotlib() -> None:
    try:
        import matplotlib  # noqa: F401
    except ImportError:
        raise InputError("Plots need matplotlib: pip install 'exactop[plots]'.") from None
