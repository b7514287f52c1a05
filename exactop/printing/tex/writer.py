"""Blocks as LaTeX: in text mode for a paper, and in math mode for a notebook."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from itertools import groupby, pairwise
from typing import cast

from exactop.errors import InputError
from exactop.expressions.parser import parse_identity
from exactop.expressions.tree import Array, Expression, Symbol
from exactop.printing.blocks import (
    Block,
    Chain,
    Cited,
    Equation,
    Heading,
    Paragraph,
    RunIn,
    Table,
    shown_with,
)
from exactop.printing.tex.displays import (
    ROOM_FOR_A_COMMA,
    ROOM_FOR_A_NUMBER,
    Labels,
    Row,
    displays,
    packed,
    punctuated,
)
from exactop.printing.tex.equations import Aligner, EquationSides
from exactop.printing.tex.escaping import prose, words
from exactop.printing.tex.formulas import Formulas
from exactop.printing.tex.line_breaking import Cutter
from exactop.printing.tex.names import Names
from exactop.printing.tex.notation import OBJECTS
from exactop.printing.tex.parts import PartNamer
from exactop.printing.tex.pieces import Piece, fill, piece
from exactop.printing.tex.punctuation import (
    END_OF_PROOF,
    ending_before,
    flattened,
    goes_on,
    opening_mark,
)
from exactop.printing.tex.tables import Cell, arrays, tabular
from exactop.printing.tex.widths import text_width, width
from exactop.printing.values import expression_of
from exactop.runtime.progress import track

_REFERENCE = (
    "[GW] J. S. Geronimo and H. Woerdeman, Two variable orthogonal polynomials on the bi-circle "
    "and structured matrices, preprint, March 2006."
)
_CITATION = 3.5  # em
_WITH = [Row("", r"\text{with}")]
_SECTIONS = (r"\section*", r"\subsection*", r"\subsubsection*")
_INDEX = r"(?:-?[0-9]{1,9}|-?[nmijkl](?:[-+][0-9])?)"
_MENTION = rf"\b((?:(?:{'|'.join(OBJECTS)})t?|u|c|uhat|û)\[{_INDEX}, ?{_INDEX}\])"


class TexWriter:
    """Writes one output. With `labels` its equations are numbered; `cite` is the paper's key."""

    def __init__(
        self,
        names: Names,
        room: float,
        digits: int | None = None,
        labels: Labels | None = None,
        cite: str | None = None,
    ) -> None:
        self.formulas = Formulas(names)
        self.room, self.digits, self.labels, self.cite = room, digits, labels, cite
        beside = ROOM_FOR_A_COMMA + ROOM_FOR_A_NUMBER * (labels is not None)
        self._aligner = Aligner(self.formulas, PartNamer(self.formulas), room - beside)
        self._owes_reference = False

    def fragment(self, blocks: Sequence[Block]) -> str:
        """For text mode."""
        parts: list[str] = []
        runs = list(_runs(shown_with(self.digits, blocks)))
        for before, run, following in zip([None, *runs], runs, [*runs[1:], None], strict=False):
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
                    joins = bool(parts) and goes_on(before, parts[-1], run)
                    parts.append("\n" * (not joins) + self._sentence(items))
                case Table():
                    parts.append("\n" + self._table(run))
                case [Chain(), *_]:
                    parts += self._displays(self._rows(run), None)
                case _:
                    # Equations without any prose go into a sentence of the author's.
                    ending = ending_before(following) if len(runs) > 1 else ""
                    parts += self._displays(self._rows(run), ending)
        if self._owes_reference:
            parts.append(f"\n\\medskip\\noindent{{\\small {prose(_REFERENCE)}\\par}}")
        body = "\n".join(parts).strip()
        if len(parts) == 1 and body.startswith((r"\[", r"\begin{equation}")):
            return body + "\n"
        # Formulas in prose cannot be hyphenated, so a line may have to be loose.
        settings = r"\allowdisplaybreaks\emergencystretch=.6\hsize\relax"
        return f"\\begingroup{settings}\n{body}\n\\par\\endgroup\n"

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
        if self._owes_reference:
            yield self._wrapped([_REFERENCE])

    def _rows(self, run: list[Equation] | list[Chain]) -> list[list[Row]]:
        if equations := [block for block in run if isinstance(block, Equation)]:
            return self._aligned(map(self._statement, track(equations, "Writing")))
        chains, aligner = cast(list[Chain], run), self._aligner
        if all(chain.links for chain in chains):  # The steps of a proof have no numbers.
            aligner = replace(aligner, room=self.room)
        rows = []
        for chain in chains:
            links = [(reason, self._expression(value)) for reason, value in chain.links]
            rows += aligner.chain(self._expression(chain.first), links, chain.ending)
        return self._with_definitions(rows)

    def _statement(self, equation: Equation) -> EquationSides:
        label = None if equation.label is None else self._expression(equation.label)
        return EquationSides(label, equation.relation, self._expression(equation.value))

    def _expression(self, value: object) -> Expression:
        try:
            return self._formula(next(flattened([value])))
        except InputError:
            if not isinstance(value, str):
                raise
            return Symbol(value)

    def _formula(self, value: object) -> Expression:
        """A matrix of one entry is that entry."""
        match expression := expression_of(value, self.digits):
            case Array(((entry,),)):
                return entry
        return expression

    def _aligned(self, statements: Iterable[EquationSides]) -> list[list[Row]]:
        return self._with_definitions(self._aligner.aligned(list(statements)))

    def _with_definitions(self, rows: list[Row]) -> list[list[Row]]:
        definitions = self._aligner.definitions()
        return [rows, _WITH, definitions] if definitions else [rows]

    def _displays(self, alignments: list[list[Row]], ending: str | None) -> Iterator[str]:
        """Chains have no `ending` here, as they bring their own punctuation."""
        for rows in alignments:
            if rows is _WITH:
                yield "with"
                continue
            if ending is not None:
                rows = punctuated(rows, ending if rows is alignments[-1] else ",")
                rows = rows if self.labels else packed(rows, self.room)
            yield from displays(rows, self.labels)

    def _split(self, parts: Iterable[object]) -> Iterator[str | Expression]:
        """Prose, citations and expressions. A mention such as c[1,0] in prose is an expression."""
        for is_prose, run in groupby(flattened(parts), key=_is_prose):
            if not is_prose:
                yield from (x if isinstance(x, Cited) else self._formula(x) for x in run)
                continue
            for k, text in enumerate(re.split(_MENTION, "".join(map(str, run)))):
                yield parse_identity(text.replace("û", "uhat"), in_indices=True) if k % 2 else text

    def _words(self, part: str) -> str:
        """As they are read."""
        if not isinstance(part, Cited):
            return part
        self._owes_reference = True
        return f"[GW, {part}]" if part else "[GW]"

    def _prose(self, part: str) -> str:
        if not isinstance(part, Cited):
            return prose(part).replace("cf. ", "cf.~")
        if self.cite is None:
            return prose(self._words(part)).replace(" ", "~", 1)
        return rf"\cite{f'[{prose(part)}]' * bool(part)}{{{self.cite}}}"

    def _sentence(self, parts: Iterable[object]) -> str:
        """A value that is too long for running text is displayed."""
        written: list[str] = []
        displayed = False
        mark = ""
        for part, following in pairwise([*self._split(parts), ""]):
            if isinstance(part, str):
                written.append(self._prose(part.lstrip(".,; ") if displayed and mark else part))
                displayed = False
                continue
            source = self.formulas.inline(part)
            displayed = width(source) > 0.6 * self.room or r"\begin" in source
            if displayed:
                rows = self._aligned([EquationSides(None, "", part)])
                mark = opening_mark(following)
                written += ["\n", "\n".join(self._displays(rows, mark)), "\n"]
            else:
                written.append(rf"\({source}\)")
        sentence = "".join(written).strip()
        return re.sub(r" \\\(\\square\\\)$", lambda _: END_OF_PROOF, sentence)

    def _wrapped(self, parts: Iterable[object], font: str = r"\text") -> list[Row]:
        cutter = Cutter(self.formulas, self.room)
        pieces: list[Piece] = []
        for part in self._split(parts):
            if isinstance(part, str):
                found = re.findall(r"\S{1,24}\s*|\s+", self._words(part))
                pieces += [piece(words(word, font), gap="") for word in found]
            else:
                pieces += cutter.pieces(self._aligner.parts.shortened(part, self.room / 1.2))
        rows = [Row("", _merged(line, font)) for line in fill(pieces, self.room)]
        return [Row("", row.unaligned) for run in self._with_definitions(rows) for row in run]

    def _cell(self, cell: object, in_math: bool) -> Cell:
        sources, total = [], 0.0
        for part in self._split([cell]):
            if isinstance(part, str):
                sources.append(words(self._words(part)) if in_math else self._prose(part))
                total += text_width(part) + _CITATION * isinstance(part, Cited)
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


def _is_prose(part: object) -> bool:
    return isinstance(part, str) and not isinstance(part, Cited)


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
