"""Equations as the rows of an alignment."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import groupby
from typing import NamedTuple

from exactop.expressions.tidying import factors_of, pulled_out
from exactop.expressions.tree import ZERO, Array, Expression, Product, Sum, Symbol
from exactop.printing.tex.formulas import Formulas, MathStyle, bracketed, is_tall, relation
from exactop.printing.tex.line_breaking import Cutter, fill
from exactop.printing.tex.widths import width

_MOST_MATRIX_ROWS = 26
_MOST_DISPLAYED_ROWS = 6
_INDENT = 1.5  # a relation with its spaces, or a quad
_ENTRY_INDICES = 3.0


class EquationSides(NamedTuple):
    left: Expression | None
    operator: str
    right: Expression


class Row(NamedTuple):
    """The two sides of an alignment's `&`."""

    left: str
    right: str


@dataclass(frozen=True)
class Aligner:
    formulas: Formulas
    room: float

    def alignments(self, statements: Sequence[EquationSides]) -> Iterator[list[Row]]:
        """Neighbours with short left sides share one alignment, at their relations."""
        for short, run in groupby(statements, key=self._has_short_left):
            if not short:
                yield from (self._flowing(statement) for statement in run)
                continue
            labelled = [(self._label(statement), statement) for statement in run]
            matrices = any(isinstance(statement.right, Array) for _, statement in labelled)
            widest = max(width(label) for label, _ in labelled) + _ENTRY_INDICES * matrices
            cutter = Cutter(self.formulas, self.room - widest - _INDENT)
            yield [row for label, item in labelled for row in self._labelled(label, item, cutter)]

    def _label(self, statement: EquationSides) -> str:
        return "" if statement.left is None else self.formulas.inline(statement.left)

    def _has_short_left(self, statement: EquationSides) -> bool:
        return statement.left is not None and width(self._label(statement)) <= self.room / 4

    def _flowing(self, statement: EquationSides) -> list[Row]:
        """An equation that starts at the left margin."""
        left, operator, right = statement
        cutter = Cutter(self.formulas, self.room - _INDENT)
        if left is None and isinstance(right, Array):
            if source := self._matrix(right, self.room):
                return [Row("", source)]
            return next(self.alignments([EquationSides(Symbol("M"), "=", right)]))
        if left is None:
            lines = cutter.lines(self._scaled(right, cutter.room))
        else:
            rest = cutter.before(relation(operator), cutter.pieces(right))
            lines = fill(cutter.pieces(left) + rest, cutter.room)
        return [Row("", lines[0]), *_continued(lines)]

    def chain(
        self, first: Expression, links: Sequence[tuple[str, Expression]], ending: str
    ) -> list[Row]:
        """The value of each link follows an equals sign, with its reason above."""
        cutter = Cutter(self.formulas, self.room)
        pieces = cutter.pieces(first)
        for reason, value in links:
            sign = rf"\overset{{\mathrm{{{reason}}}}}{{=}}" if reason else "="
            pieces += cutter.before(sign, cutter.pieces(value))
        lines = fill(cutter.after(pieces, ending.replace("□", r"\qquad \square")), cutter.room)
        return [Row("", lines[0]), *_continued(lines)]

    def _labelled(self, label: str, statement: EquationSides, cutter: Cutter) -> list[Row]:
        sign, value = relation(statement.operator), statement.right
        if not isinstance(value, Array):
            lines = cutter.lines(self._scaled(value, cutter.room))
            return [Row(label, f"{sign} {lines[0]}"), *_continued(lines)]
        if source := self._matrix(value, cutter.room):
            return [Row(label, f"{sign} {source}")]
        rows: list[Row] = []
        for i, entries in enumerate(value.rows, start=1):
            for j, entry in enumerate(entries, start=1):
                if entry != ZERO:
                    place = f"{i},{j}" if value.columns > 1 else i
                    name = f"{bracketed(label)}_{{{place}}}"
                    rows += self._labelled(name, statement._replace(right=entry), cutter)
        if any(ZERO in entries for entries in value.rows):
            shape = rf"{len(value.rows)} \times {value.columns}"
            others = "other entries" if rows else "entries"
            rows.append(Row(label, rf"\text{{ is }} {shape} \text{{; its {others} are }} 0"))
        return rows

    def _matrix(self, matrix: Array, room: float) -> str | None:
        """The matrix as a grid, if one fits."""
        if len(matrix.rows) > _MOST_MATRIX_ROWS:
            return None
        *scale, grid = factors_of(self._scaled(matrix, 0))
        assert isinstance(grid, Array)
        front = f"{self.formulas.inline(Product(tuple(scale)))} " if scale else ""
        sizes: list[MathStyle] = ["text", "small"]
        if is_tall("".join(self.formulas.inline(entry) for row in grid.rows for entry in row)):
            # Fractions are hard to read in small type, and a long column of large ones is too tall.
            sizes = ["display", "text"] if len(grid.rows) <= _MOST_DISPLAYED_ROWS else ["text"]
        sources = (front + self.formulas.matrix(grid, size) for size in sizes)
        return next((source for source in sources if width(source) <= room), None)

    def _scaled(self, value: Expression, room: float) -> Expression:
        """With the common scaling in front, where that is much shorter or clears all fractions."""
        if not isinstance(value, Array | Sum):
            return value
        source = self.formulas.inline(value)
        before = width(source)
        if before <= room / 2 or (scaled := pulled_out(value)) is value:
            return value
        if isinstance(value, Array) and r"\frac" in source:
            grid = factors_of(scaled)[-1]
            assert isinstance(grid, Array)
            entries = [self.formulas.inline(entry) for row in grid.rows for entry in row]
            if (
                not any(map(is_tall, entries))
                and width(self.formulas.inline(scaled)) < 1.6 * before
            ):
                return scaled
        return scaled if width(self.formulas.inline(scaled)) < 0.85 * before else value


def _continued(lines: Sequence[str]) -> list[Row]:
    return [Row("", rf"\quad {line}") for line in lines[1:]]


def joined(rows: Sequence[Row]) -> str:
    return " \\\\\n".join(f"{row.left} &{row.right}".lstrip() for row in rows)


def height(row: Row) -> int:
    """Roughly, in lines."""
    return sum(1 + is_tall(line) for line in row.right.split("\\\\"))


def pages(rows: Sequence[Row], most_lines: int) -> Iterator[list[Row]]:
    """The rows in runs that TeX can hold in memory, or set on one page."""
    run: list[Row] = []
    used = 0
    for row in rows:
        if run and used + height(row) > most_lines:
            yield run
            run, used = [], 0
        run.append(row)
        used += height(row)
    if run:
        yield run
