"""Blocks as text for a terminal."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field

from exactop.expressions.text_form import Printer
from exactop.expressions.tree import Array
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
from exactop.printing.values import expression_of
from exactop.runtime.progress import track

_WIDTH = 100


@dataclass(frozen=True)
class PlainWriter:
    digits: int | None = None
    printer: Printer = field(default_factory=Printer)

    def blocks(self, blocks: Iterable[Block]) -> str:
        lines: list[str] = []
        for block in track(shown_with(self.digits, blocks), "Writing"):
            if lines and isinstance(block, Heading):
                lines.append("")
            lines.append(self.block(block))
        return "\n".join(lines)

    def block(self, block: Block) -> str:
        match block:
            case Heading(text, depth):
                return f"{text}\n{('=' if depth == 0 else '-') * len(text)}" if depth < 2 else text
            case RunIn((title, *parts)):
                return f"{title} " + "".join(map(self.inline, parts))
            case Chain(first, links, ending):
                steps = (f"\n  = {self.inline(value)}   ({reason})" for reason, value in links)
                told = self.inline(first) + "".join(steps).replace("   ()", "")
                return told + ending.lstrip(".,")
            case Paragraph(parts):
                return "".join(map(self.inline, parts))
            case Equation(None, value):
                return self.value(value)
            case Equation(label, value, relation):
                return self.value(value, f"{self.inline(label)} {relation} ")
            case Table(header, rows):
                cells = [[self.inline(cell) for cell in row] for row in (header, *rows) if row]
                return "\n".join(line.rstrip() for line in _aligned(cells, "  "))

    def inline(self, part: object) -> str:
        if isinstance(part, str):
            return part
        return self.printer.print(expression_of(part, self.digits))

    def value(self, value: object, lead: str = "") -> str:
        """A matrix is a grid if that fits, and otherwise has one entry a line."""
        expression = expression_of(value, self.digits)
        if not isinstance(expression, Array) or not (expression.rows and expression.columns):
            return lead + self.printer.print(expression)
        cells = [[self.printer.print(entry) for entry in row] for row in expression.rows]
        grid = [f"[{line}]" for line in _aligned(cells, ", ")]
        if expression.columns == 1 and len(lead) + len(grid[0]) > _WIDTH:
            grid = [f"[{entry}]" for (entry,) in cells]
        elif len(lead) + len(grid[0]) > _WIDTH:
            grid = ["[" + f",\n{' ' * len(lead)}  ".join(row) + "]" for row in cells]
        return lead + "[" + f",\n{' ' * len(lead)} ".join(grid) + "]"


def _aligned(rows: Sequence[Sequence[str]], gap: str) -> list[str]:
    widths = [min(max(map(len, column)), _WIDTH) for column in zip(*rows, strict=True)]
    last = len(widths) - 1
    return [
        "".join(
            cell.ljust(width) if k == last else (cell + gap).ljust(width + len(gap))
            for k, (cell, width) in enumerate(zip(row, widths, strict=True))
        )
        for row in rows
    ]
