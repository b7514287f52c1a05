"""Values and results as LaTeX: a formula, a fragment for \\input, or a whole document."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from typing import Any, Literal, TypeVar, get_args

from exactop.errors import InputError, WrongTypeError
from exactop.printing.blocks import Block, Equation
from exactop.printing.tex.equations import Row, joined, pages
from exactop.printing.tex.formulas import Formulas
from exactop.printing.tex.names import Names
from exactop.printing.tex.writer import TexWriter
from exactop.printing.values import check_digits

Form = Literal["formula", "fragment", "document"]
_Written = TypeVar("_Written")

# In em. The first fits the standard classes at 10, 11 and 12 points.
PAPER_WIDTH = 32.5
DOCUMENT_WIDTH = 45.0
NARROWEST = 18.0

_LINES_A_NOTEBOOK_DISPLAY = 24
_LONGEST_FOR_A_NOTEBOOK = 200_000

_DOCUMENT = r"""\documentclass{article}
\usepackage{amsmath,amssymb}
\setlength{\textwidth}{%sem}
\setlength{\oddsidemargin}{\dimexpr(\paperwidth-\textwidth)/2-1in\relax}
\setlength{\topmargin}{-0.5in}
\setlength{\textheight}{9in}
\setlength{\parskip}{0.5ex}
\begin{document}
%s\end{document}
"""


def latex(
    value: Any,
    *,
    form: Form | None = None,
    label: str | None = None,
    digits: int | None = None,
    names: Mapping[str, str] | None = None,
    width: float | None = None,
) -> str:
    r"""LaTeX in the paper's notation, broken to fit the line. It needs amsmath and amssymb only.

    Parameters
    ----------
    value
        A number, matrix, polynomial or result, a SymPy expression, or a typed formula. A list is a
        column, and a list of rows is a matrix.
    form
        A "formula" goes in math mode, a "fragment" in text mode, and a "document" compiles alone.
        By default a value is a formula, and a result is a fragment.
    label
        The left side of an equation for a value, typed as in an identity: "Phi[1,1]".
    digits
        Round numbers to this many significant digits. By default they are exact.
    names
        Your own LaTeX for the names of symbols and of the paper's objects.
    width
        The length of a line in em, from 18 to 1000. By default 32.5, or 45 for a document.

    Returns
    -------
    str
        The source. The notation is that of Geronimo and Woerdeman, "Two variable orthogonal
        polynomials on the bi-circle and structured matrices" (2007).

    Raises
    ------
    InputError
        If the value is no formula or result, or an option is wrong.

    See Also
    --------
    report : A whole document on one functional.
    to_text : Text for another system to read.

    Examples
    --------
    >>> import exactop as xo
    >>> print(xo.latex("K1t[n,m] @ rev(Phi[n-1,m]).T"))
    \tilde{\mathcal{K}}_{n,m}^{1} \overleftarrow{\Phi}_{n-1,m}^{T}
    >>> print(xo.latex("u[1,0]/2", label="uhat[1,1]", names={"u": r"\alpha"}))
    \hat{\alpha}_{1,1} = \frac{\alpha_{1,0}}{2}
    """
    if form is None:
        form = "fragment" if hasattr(type(value), "facts") else "formula"
    if not (isinstance(form, str) and form in get_args(Form)):
        raise InputError(f"The form must be 'formula', 'fragment' or 'document', not {form!r}.")
    if width is None:
        width = DOCUMENT_WIDTH if form == "document" else PAPER_WIDTH
    if not (isinstance(width, int | float) and NARROWEST <= width <= 1000):
        raise InputError(f"The width is in em, from {NARROWEST:g} to 1000; {width!r} is not.")
    if names is not None and not (
        isinstance(names, Mapping) and all(isinstance(x, str) for x in (*names, *names.values()))
    ):
        raise WrongTypeError("Give names as a mapping from a name to its LaTeX, both as texts.")
    digits = check_digits(digits)
    writer = TexWriter(Formulas(Names(names)), width, digits)
    blocks = _blocks(value, label)
    if form == "formula":
        return _formula(_told_apart(writer, lambda: _rows(writer, blocks)))
    body = _told_apart(writer, lambda: writer.fragment(blocks))
    return body if form == "fragment" else _DOCUMENT % (f"{width:g}", body)


def for_notebook(value: object) -> str | None:
    """Math mode only, which browsers and pdflatex both set. None if it would stall a browser."""
    writer = TexWriter(Formulas(Names()), DOCUMENT_WIDTH)
    blocks = _blocks(value, None)
    rows = _told_apart(writer, lambda: _rows(writer, blocks))
    runs = list(pages(rows, _LINES_A_NOTEBOOK_DISPLAY))
    if len(runs) == 1:
        source = rf"$\displaystyle {_formula(runs[0])}$"
    else:
        source = "\n".join(f"$${_formula(run)}$$" for run in runs)
    return source if 0 < len(source) <= _LONGEST_FOR_A_NOTEBOOK else None


def _told_apart(writer: TexWriter, write: Callable[[], _Written]) -> _Written:
    """Write a second time if two names came out alike, which is known only after the first."""
    written = write()
    return write() if writer.formulas.names.tell_apart() else written


def _blocks(value: Any, label: str | None) -> list[Block]:
    if hasattr(type(value), "facts"):
        return list(value.noted_blocks(typeset=True))
    return [Equation(label, value)]


def _rows(writer: TexWriter, blocks: list[Block]) -> list[Row]:
    """The rows of a single alignment. If there are several, each starts at the left margin."""
    alignments = list(writer.alignments(blocks))
    if len(alignments) == 1:
        return alignments[0]
    return [
        Row("", _formula(run))
        for rows in alignments
        for run in pages(rows, _LINES_A_NOTEBOOK_DISPLAY)
    ]


def _formula(rows: list[Row]) -> str:
    if len(rows) == 1:
        return " ".join(rows[0]).strip()
    return f"\\begin{{aligned}}\n{joined(rows)}\n\\end{{aligned}}"
