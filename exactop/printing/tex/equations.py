"""Equations as the rows of an alignment."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

from exactop.expressions.tidying import factors_of, pulled_out
from exactop.expressions.tree import (
    ZERO,
    Array,
    Expression,
    Indexed,
    Product,
    Relation,
    Sum,
    Symbol,
)
from exactop.printing.formula_text import text
from exactop.printing.tex.displays import Row
from exactop.printing.tex.formulas import (
    Formulas,
    MathStyle,
    NamedPart,
    bracketed,
    is_tall,
    relation,
)
from exactop.printing.tex.line_breaking import Cutter
from exactop.printing.tex.parts import PartNamer
from exactop.printing.tex.pieces import WANTED, Piece, fill
from exactop.printing.tex.widths import SIGN, width

_MOST_MATRIX_ROWS = 26
_MOST_DISPLAYED_ROWS = 6
_MOST_LISTED_ZEROS = 3
# In em: a relation with its spaces, or a quad; the indices of an entry; a sign and a bracket.
_INDENT = 1.5
_ENTRY_INDICES = 3.0
_BESIDE_A_PART = 2.6
_SHORT_SIDE = 3.0


class EquationSides(NamedTuple):
    left: Expression | None
    operator: str
    right: Expression


@dataclass(frozen=True)
class Aligner:
    formulas: Formulas
    parts: PartNamer
    room: float

    def aligned(self, statements: Sequence[EquationSides]) -> list[Row]:
        """At their relations if there is room for that, and otherwise all at the left margin."""
        statements = list(map(_with_two_sides, statements))
        if (widest := self._left_column(statements)) is None:
            return [row for statement in statements for row in self._flush_left(statement)]
        room = self.room - widest - _INDENT
        return [row for statement in statements for row in self._beside(statement, room)]

    def definitions(self) -> list[Row]:
        """Of the parts that were named since the last call, and of their own parts."""
        rows: list[Row] = []
        while self.parts.undefined:
            name, part = self.parts.undefined.pop(0)
            room = self.room - _ENTRY_INDICES - _INDENT
            rows += self._beside(EquationSides(name, "=", part), room)
        return rows

    def chain(
        self, first: Expression, links: Sequence[tuple[str, Expression]], ending: str
    ) -> list[Row]:
        """The value of each link follows an equals sign, with its reason above."""
        cutter = Cutter(self.formulas, self.room - _INDENT)
        ending = ending.replace("□", r"\qquad \square")
        is_claim = isinstance(first, Relation) and not links
        if links and links[-1][1] == ZERO:  # It does not stand alone on a line.
            links, ending = links[:-1], f"{_equals(links[-1][0])} 0{ending}"
        pieces = self._pieces(first, cutter.sparing(0.0 if links else width(ending)))
        after_a_cut = False
        for k, (reason, value) in enumerate(links, start=1):
            sign = _equals(reason)
            spared = width(sign) - SIGN + width(ending) * (k == len(links))
            link = cutter.before(sign, self._pieces(value, cutter.sparing(spared)))
            # What takes several lines shares none of them with another link.
            apart = after_a_cut or (len(link) > 1 and k > 1)
            pieces += [link[0]._replace(penalty=WANTED * apart), *link[1:]]
            after_a_cut = len(link) > 1 and sum(item.width for item in link) > cutter.room
        lines = fill(cutter.after(pieces, ending), cutter.room)
        return [Row("", lines[0], "" if is_claim else None), *_continued(lines)]

    def _left_column(self, statements: Sequence[EquationSides]) -> float | None:
        """Its width, if the left sides are short, or are alike and no line needs a break."""
        lefts = [left for left, _, _ in statements if left is not None]
        if len(lefts) < len(statements):
            return None
        widest = max(map(self.formulas.width, lefts))
        rights = [right for _, _, right in statements]
        if widest <= self.room / 4:
            return widest + _ENTRY_INDICES * any(isinstance(right, Array) for right in rights)
        room = self.room - widest - _INDENT
        fits = all(not isinstance(x, Array) and self.formulas.width(x) <= room for x in rights)
        alike = widest - min(map(self.formulas.width, lefts)) <= self.room / 4
        return widest if fits and alike else None

    def _flush_left(self, statement: EquationSides) -> list[Row]:
        left, operator, right = statement
        if isinstance(right, Array):
            if left is None and (source := self._matrix(right, self.room)):
                return [Row("", source, "")]
            named = statement._replace(left=left or Symbol("M"))
            if (widest := self._left_column([named])) is not None:
                rows = self._beside(named, self.room - widest - _INDENT)
                return [Row("", row.unaligned, row.name) for row in rows]
        cutter = Cutter(self.formulas, self.room - _INDENT)
        if left is None:
            lines = self._lines(right, cutter)
        elif (label := self.formulas.width(left)) <= self.room / 4:
            # A short left side does not stand alone, so the right one starts beside it.
            head = f"{self.formulas.inline(left)} {relation(operator)}"
            pieces = self._pieces(self._scaled(right, cutter.room), cutter.sparing(label))
            lines = fill(cutter.before(head, pieces), cutter.room)
        else:
            short = self.formulas.width(right)
            spared = short + _INDENT if short <= _SHORT_SIDE else 0.0
            sides = self._whole(left, cutter.sparing(spared)), self._whole(right, cutter)
            lines = fill(cutter.related(sides[0], operator, sides[1]), cutter.room)
        return [Row("", lines[0], _name_of(left, operator)), *_continued(lines)]

    def _beside(self, statement: EquationSides, room: float) -> list[Row]:
        """With the right side in `room`, beside the column of left sides."""
        left, operator, right = statement
        assert left is not None
        label, name = self.formulas.inline(left), _name_of(left, operator)
        rows = self._labelled(label, name, relation(operator), right, Cutter(self.formulas, room))
        self.formulas.forget()
        return rows

    def _labelled(
        self, label: str, name: str, sign: str, value: Expression, cutter: Cutter
    ) -> list[Row]:
        if not isinstance(value, Array):
            lines = self._lines(value, cutter)
            return [Row(label, f"{sign} {lines[0]}", name), *_continued(lines)]
        if source := self._matrix(value, cutter.room):
            return [Row(label, f"{sign} {source}", name)]
        rows: list[Row] = []
        lists_zeros = sum(entries.count(ZERO) for entries in value.rows) <= _MOST_LISTED_ZEROS
        for i, entries in enumerate(value.rows, start=1):
            for j, entry in enumerate(entries, start=1):
                if lists_zeros or entry != ZERO:
                    place = f"{i},{j}" if value.columns > 1 else i
                    own = f"{bracketed(label)}_{{{place}}}", name and f"{name} {place}"
                    rows += self._labelled(*own, sign, entry, cutter)
        if not lists_zeros:
            shape = rf"{len(value.rows)} \times {value.columns}"
            others = "other entries" if rows else "entries"
            told = rf"\text{{ is }} {shape} \text{{; its {others} are }} 0"
            rows.append(Row(label, told, name))
        return rows

    def _lines(self, value: Expression, cutter: Cutter) -> list[str]:
        value = self._scaled(value, cutter.room)
        if self.formulas.width(value) <= cutter.room:
            return [self.formulas.inline(value)]
        return fill(self._pieces(value, cutter), cutter.room)

    def _pieces(self, value: Expression, cutter: Cutter) -> list[Piece]:
        return cutter.pieces(self._whole(value, cutter))

    def _whole(self, value: Expression, cutter: Cutter) -> Expression:
        """With a name for each part that the cutter would have to break and cannot."""
        return self.parts.shortened(value, cutter.room - cutter.reserved - _BESIDE_A_PART)

    def _matrix(self, matrix: Array, room: float) -> str | None:
        """The matrix as a grid, if one fits."""
        if len(matrix.rows) > _MOST_MATRIX_ROWS:
            return None
        *scale, grid = factors_of(self._scaled(matrix, 0))
        assert isinstance(grid, Array)
        if any(self.formulas.width(entry) > 1.5 * room for row in grid.rows for entry in row):
            return None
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
        if isinstance(value, Sum) and self.formulas.width(value) <= room / 2:
            return value
        if (scaled := pulled_out(value)) is value:
            return value
        source = self.formulas.inline(value)
        before = width(source)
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


def _equals(reason: str) -> str:
    return rf"\overset{{\mathrm{{{reason}}}}}{{=}}" if reason else "="


def _continued(lines: Sequence[str]) -> list[Row]:
    return [Row("", rf"\quad {line}") for line in lines[1:]]


def _with_two_sides(statement: EquationSides) -> EquationSides:
    match statement:
        case None, _, Relation(left, operator, right):
            return EquationSides(left, operator, right)
    return statement


def _name_of(left: Expression | None, operator: str) -> str:
    """What the equation defines, if anything, for its label."""
    if isinstance(left, NamedPart) or not isinstance(left, Symbol | Indexed):
        return ""
    name = left.name if isinstance(left, Symbol) else text(left).replace(" ", "").replace("-", "m")
    return name if relation(operator) == "=" else ""
