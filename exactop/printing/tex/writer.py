"""Blocks as LaTeX: in text mode for a paper, and in math mode for a notebook."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import groupby
from typing import cast

from exactop.errors import InputError
from exactop.expressions.parser import parse_identity
from exactop.expressions.tree import Expression, Symbol
from exactop.printing.blocks import (
    Block,
    Chain,
    Equation,
    Heading,
    Paragraph,
    RunIn,
    Table,
    shown_with,
)
from exactop.printing.tex.equations import Aligner, EquationSides, Row, joined, pages
from exactop.printing.tex.escaping import prose, words
from exactop.printing.tex.formulas import Formulas
from exactop.printing.tex.line_breaking import Cutter, Piece, fill, piece
from exactop.printing.tex.notation import OBJECTS
from exactop.printing.tex.tables import Cell, arrays, tabular
from exactop.printing.tex.widths import text_width, width
from exactop.printing.values import expression_of

_LINES_AN_ALIGNMENT = 300
_SECTIONS = (r"\section*", r"\subsection*", r"\subsubsection*")
_INDEX = r"(?:-?[0-9]{1,9}|-?[nmijkl](?:[-+][0-9])?)"
_MENTION = rf"\b((?:(?:{'|'.join(OBJECTS)})t?|u|c|uhat|û)\[{_INDEX}, ?{_INDEX}\])"


@dataclass(frozen=True)
class TexWriter:
    formulas: Formulas
    room: float
    digits: int | None = None

    def fragment(self, blocks: Sequence[Block]) -> str:
        """For text mode."""
        parts: list[str] = []
        after_chain = False
        for run in _runs(shown_with(self.digits, blocks)):
            match run:
                case Heading(text, depth):
                    parts.append(f"\n{_SECTIONS[min(depth, 2)]}{{{self._sentence([text])}}}")
                case RunIn((title, *rest)):
                    lead = (
                        r"\smallskip\noindent\textit"
                        if title == "Proof."
                        else r"\medskip\noindent\textbf"
                    )
                    parts.append(f"\n{lead}{{{self._sentence([title])}}} {self._sentence(rest)}")
                case Paragraph(items):
                    # After a chain the sentence goes on.
                    parts.append("\n" * (not after_chain) + self._sentence(items))
                case Table():
                    parts.append("\n" + self._table(run))
                case _:
                    parts += self._displays(self._rows(run))
            after_chain = isinstance(run, list) and isinstance(run[0], Chain)
        body = "\n".join(parts).strip()
        if len(blocks) == 1 and body.startswith(r"\["):
            return body + "\n"
        # Formulas in prose cannot be hyphenated, so justified lines would run over.
        return f"\\begingroup\\raggedright\\allowdisplaybreaks\n{body}\n\\par\\endgroup\n"

    def alignments(self, blocks: Sequence[Block]) -> Iterator[list[Row]]:
        """For math mode, where prose has to be broken into lines by us."""
        for run in _runs(shown_with(self.digits, blocks)):
            match run:
                case Heading(text):
                    yield self._wrapped([text], r"\textbf")
                case RunIn((title, *rest)):
                    yield self._wrapped([title], r"\textbf")
                    yield self._wrapped(rest)
                case Paragraph(items):
                    yield self._wrapped(items)
                case Table():
                    yield from self._table_in_math(run)
                case _:
                    yield from self._rows(run)

    def _rows(self, run: list[Equation] | list[Chain]) -> Iterable[list[Row]]:
        if equations := [block for block in run if isinstance(block, Equation)]:
            return self._aligned(map(self._statement, equations))
        aligner, rows = Aligner(self.formulas, self.room), []
        for chain in cast(list[Chain], run):
            links = [(reason, self._expression(value)) for reason, value in chain.links]
            rows += aligner.chain(self._expression(chain.first), links, chain.ending)
        return [rows]

    def _statement(self, equation: Equation) -> EquationSides:
        label = None if equation.label is None else self._expression(equation.label)
        return EquationSides(label, equation.relation, self._expression(equation.value))

    def _expression(self, value: object) -> Expression:
        try:
            return expression_of(value, self.digits)
        except InputError:
            if not isinstance(value, str):
                raise
            return Symbol(value)

    def _aligned(self, statements: Iterable[EquationSides]) -> Iterator[list[Row]]:
        return Aligner(self.formulas, self.room).alignments(list(statements))

    def _displays(self, alignments: Iterable[list[Row]]) -> Iterator[str]:
        for rows in alignments:
            if len(rows) == 1:
                yield "\\[\n" + " ".join(rows[0]).strip() + "\n\\]"
                continue
            for run in pages(rows, _LINES_AN_ALIGNMENT):
                yield f"\\begin{{align*}}\n{joined(run)}\n\\end{{align*}}"

    def _split(self, parts: Iterable[object]) -> Iterator[str | Expression]:
        """Prose and expressions. A mention such as c[1,0] in prose is an expression."""
        for is_prose, run in groupby(parts, key=lambda part: isinstance(part, str)):
            if not is_prose:
                yield from (expression_of(part, self.digits) for part in run)
                continue
            for k, text in enumerate(re.split(_MENTION, "".join(map(str, run)))):
                yield parse_identity(text.replace("û", "uhat")) if k % 2 else text

    def _sentence(self, parts: Iterable[object]) -> str:
        """A value that is too long for running text is displayed."""
        written: list[str] = []
        displayed = False
        for part in self._split(parts):
            if isinstance(part, str):
                written.append(prose(part.lstrip(".,; ") if displayed else part))
                displayed = False
                continue
            source = self.formulas.inline(part)
            displayed = width(source) > 0.6 * self.room or r"\begin" in source
            if displayed:
                rows = self._aligned([EquationSides(None, "", part)])
                written += ["\n", "\n".join(self._displays(rows)), "\n"]
            else:
                written.append(rf"\({source}\)")
        return "".join(written).strip()

    def _wrapped(self, parts: Iterable[object], font: str = r"\text") -> list[Row]:
        cutter = Cutter(self.formulas, self.room)
        pieces: list[Piece] = []
        for part in self._split(parts):
            if isinstance(part, str):
                found = re.findall(r"\S{1,24}\s*|\s+", part)
                pieces += [piece(words(word, font), gap="") for word in found]
            else:
                pieces += cutter.pieces(part)
        lines = fill(pieces, self.room)
        return [Row("", _merged(line, font)) for line in lines]

    def _cell(self, cell: object, in_math: bool) -> Cell:
        sources, total = [], 0.0
        for part in self._split([cell]):
            if isinstance(part, str):
                sources.append(words(part) if in_math else prose(part))
                total += text_width(part)
            else:
                formula = self.formulas.inline(part)
                sources.append(formula if in_math else rf"\({formula}\)")
                total += width(formula)
        return Cell("".join(sources), total, wraps=isinstance(cell, str))

    def _cells(self, table: Table, in_math: bool) -> tuple[list[Cell], list[list[Cell]]]:
        header, *rows = (
            [self._cell(cell, in_math) for cell in row] for row in (table.header, *table.rows)
        )
        return header, rows

    def _table(self, table: Table) -> str:
        """If it is too wide, each row is a sentence."""
        source = tabular(*self._cells(table, in_math=False), self.room)
        return source or "\n\n".join(map(self._sentence, _sentences(table)))

    def _table_in_math(self, table: Table) -> list[list[Row]]:
        sources = arrays(*self._cells(table, in_math=True), self.room)
        if sources is None:
            return [self._wrapped(sentence) for sentence in _sentences(table)]
        return [[Row("", source)] for source in sources]


def _runs(
    blocks: Iterable[Block],
) -> Iterator[Heading | Paragraph | Table | list[Equation] | list[Chain]]:
    for kinds, run in groupby(
        blocks, key=lambda x: (isinstance(x, Equation), isinstance(x, Chain))
    ):
        if any(kinds):
            yield cast(list[Equation] | list[Chain], list(run))
        else:
            yield from cast(Iterator[Heading | Paragraph | Table], run)


def _sentences(table: Table) -> Iterator[list[object]]:
    """Each row as "heading: cell; heading: cell"."""
    for row in table.rows:
        parts: list[object] = []
        for heading, cell in zip(table.header or [""] * len(row), row, strict=True):
            if not (isinstance(cell, str) and not cell):
                parts += ["; "] * bool(parts) + [heading, ": "] * (heading != "") + [cell]
        yield parts


def _merged(line: str, font: str) -> str:
    """Neighbouring words in one command, which keeps the source readable."""
    pattern = re.compile(rf"({re.escape(font)}\{{[^{{}}]*)\}}{re.escape(font)}\{{")
    while (shorter := pattern.sub(r"\1", line)) != line:
        line = shorter
    return line
