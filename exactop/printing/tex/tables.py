"""Tables that fit the line and break across pages."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import NamedTuple

_ROWS_A_RUN = 12
_COLUMN_GAP = 1.2
_NARROWEST_COLUMN = 9.0


class Cell(NamedTuple):
    """`wraps` is true of prose, and false of a formula."""

    source: str
    width: float
    wraps: bool


Cells = Sequence[Cell]


def tabular(header: Cells, rows: Sequence[Cells], room: float) -> str | None:
    """For text mode. The widest column of prose wraps; None if that is not enough."""
    widths = _widths(header, rows)
    excess = _total(widths) - room
    if excess > 0:
        k = widths.index(max(widths))
        widths[k] -= excess
        if widths[k] < _NARROWEST_COLUMN or any(
            row[k].width > widths[k] and not row[k].wraps for row in rows
        ):
            return None
    fixed = excess > 0 or len(rows) > _ROWS_A_RUN
    columns = "".join(f"p{{{width:.2f}em}}" if fixed else "l" for width in widths)

    def line(row: Cells) -> str:
        # \raggedright takes over \\. The braces keep a leading [ from being read as an option.
        cells = (r"\raggedright " * fixed + f"{{{cell.source}}}" for cell in row)
        return " & ".join(cells) + r" \tabularnewline"

    head = [line(header) + r" \hline\noalign{\smallskip}"] if header else []
    tables = "\\par\\nointerlineskip\n".join(
        "\n".join(
            [
                rf"\noindent\begin{{tabular}}{{@{{}}{columns}@{{}}}}",
                *(head if k == 0 else []),
                *map(line, run),
                r"\end{tabular}",
            ]
        )
        for k, run in enumerate(_runs(rows))
    )
    return f"\\smallskip\n{tables}\n\\par\\smallskip"


def arrays(header: Cells, rows: Sequence[Cells], room: float) -> list[str] | None:
    """For math mode, where nothing wraps. None if the table is too wide."""
    widths = _widths(header, rows)
    if _total(widths) > room:
        return None

    def line(row: Cells) -> str:
        return " & ".join(cell.source for cell in row)

    head = line(header) + " \\\\ \\hline\n" if header else ""
    opening = f"\\begin{{array}}{{{'l' * len(widths)}}}\n{head}"
    return [opening + " \\\\\n".join(map(line, run)) + "\n\\end{array}" for run in _runs(rows)]


def _widths(header: Cells, rows: Sequence[Cells]) -> list[float]:
    columns = zip(*(row for row in (header, *rows) if row), strict=True)
    return [max(cell.width for cell in column) for column in columns]


def _total(widths: Sequence[float]) -> float:
    return sum(widths) + _COLUMN_GAP * len(widths)


def _runs(rows: Sequence[Cells]) -> Iterator[Sequence[Cells]]:
    """TeX keeps a table on one page, so a long one is set as several."""
    return (rows[k : k + _ROWS_A_RUN] for k in range(0, max(len(rows), 1), _ROWS_A_RUN))
