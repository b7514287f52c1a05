"""Values and results as LaTeX: a formula, a fragment for \\input, or a whole document."""

from __future__ import annotations

import re
from collections.abc import Callable, Mapping
from typing import Any, Literal, TypeVar, get_args

from exactop.errors import InputError, WrongTypeError
from exactop.printing.blocks import Block, Equation
from exactop.printing.long_output import readable
from exactop.printing.tex.displays import Labels, Row, as_formula, pages
from exactop.printing.tex.names import Names
from exactop.printing.tex.writer import TexWriter
from exactop.printing.values import check_digits
from exactop.runtime.progress import working

Form = Literal["formula", "fragment", "document"]
_Written = TypeVar("_Written")

# In em. The first fits the standard classes at 10, 11 and 12 points.
PAPER_WIDTH = 32.5
DOCUMENT_WIDTH = 45.0
NARROWEST = 18.0
# The \columnwidth of each class at ten points, in two columns for IEEEtran and revtex.
# SIAM's is the 5.125 inches of siamart190516.cls.
CLASS_WIDTHS = {"amsart": 36.0, "IEEEtran": 25.2, "revtex": 24.6, "SIAM": 37.0}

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


@working()
def latex(
    value: Any,
    *,
    form: Form | None = None,
    label: str | None = None,
    digits: int | None = None,
    names: Mapping[str, str] | None = None,
    width: float | str | None = None,
    numbered: bool = False,
    label_prefix: str | None = None,
    cite: str | None = None,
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
        Round numbers to this many significant digits. By default they are exact, unless
        those of a result pass the limit `printed`: see `xo.limits` and `xo.exactly`.
    names
        Your own LaTeX for the names of symbols and of the paper's objects.
    width
        The length of a line: "amsart", "IEEEtran", "revtex", "SIAM", or a number of em from 18 to
        1000. By default 32.5, or 45 for a document.
    numbered
        Give each equation a number and a label. The default form is then a fragment.
    label_prefix
        What the labels start with, by default "eq". Giving one implies `numbered`.
    cite
        Your bibliography's key for the paper. By default it is cited as [GW], and named at the end.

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
    numbered = numbered or label_prefix is not None
    if form is None:
        form = "fragment" if numbered or hasattr(type(value), "facts") else "formula"
    if not (isinstance(form, str) and form in get_args(Form)):
        raise InputError(f"The form must be 'formula', 'fragment' or 'document', not {form!r}.")
    if numbered and form == "formula":
        raise InputError("A formula goes in your own equation, so it cannot be numbered here.")
    if width is None:
        width = DOCUMENT_WIDTH if form == "document" else PAPER_WIDTH
    room = line_width(width)
    prefix = "eq" if label_prefix is None else checked_key(label_prefix)
    cite = None if cite is None else checked_key(cite)
    if names is not None and not (
        isinstance(names, Mapping) and all(isinstance(x, str) for x in (*names, *names.values()))
    ):
        raise WrongTypeError("Give names as a mapping from a name to its LaTeX, both as texts.")
    digits = check_digits(digits)
    notation, blocks = Names(names), _blocks(value, label)
    if hasattr(type(value), "facts"):
        blocks, digits = readable(blocks, digits)

    def write() -> str:
        writer = TexWriter(notation, room, digits, Labels(prefix) if numbered else None, cite)
        return as_formula(_rows(writer, blocks)) if form == "formula" else writer.fragment(blocks)

    body = _told_apart(notation, write)
    return _DOCUMENT % (f"{room:g}", body) if form == "document" else body


def line_width(width: float | str) -> float:
    """In em, from a number or the name of a class."""
    for name, known in CLASS_WIDTHS.items():
        if isinstance(width, str) and width.casefold() == name.casefold():
            return known
    if not (isinstance(width, int | float) and NARROWEST <= width <= 1000):
        raise InputError(
            f"The width is {', '.join(CLASS_WIDTHS)}, or in em from {NARROWEST:g} to 1000; "
            f"{width!r} is not."
        )
    return width


def checked_key(key: str) -> str:
    r"""Safe within \label and \cite."""
    if not (isinstance(key, str) and re.fullmatch(r"[A-Za-z0-9][A-Za-z0-9:./+_-]*", key)):
        raise InputError(
            "A label prefix or a citation key starts with a letter or a digit, and has only those "
            f"and : . / + _ -, unlike {key!r}."
        )
    return key


@working()
def for_notebook(value: object) -> str | None:
    """Math mode only, which browsers and pdflatex both set. None if it would stall a browser."""
    notation, (blocks, digits) = Names(), readable(_blocks(value, None), in_notebook=True)
    rows = _told_apart(notation, lambda: _rows(TexWriter(notation, DOCUMENT_WIDTH, digits), blocks))
    runs = list(pages(rows, _LINES_A_NOTEBOOK_DISPLAY))
    if len(runs) == 1:
        source = rf"$\displaystyle {as_formula(runs[0])}$"
    else:
        source = "\n".join(f"$${as_formula(run)}$$" for run in runs)
    return source if 0 < len(source) <= _LONGEST_FOR_A_NOTEBOOK else None


def _told_apart(names: Names, write: Callable[[], _Written]) -> _Written:
    """Write a second time if two names came out alike, which is known only after the first."""
    written = write()
    return write() if names.tell_apart() else written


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
        Row("", as_formula(run))
        for rows in alignments
        for run in pages(rows, _LINES_A_NOTEBOOK_DISPLAY)
    ]
