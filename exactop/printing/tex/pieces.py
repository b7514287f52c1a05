"""The pieces of a formula, and the best way to fill lines with them."""

from __future__ import annotations

from collections.abc import Sequence
from math import inf
from typing import NamedTuple

from exactop.printing.tex.widths import width

# In em: the backslash at the end of a line.
MARK = 0.6

# What a break costs. One before a sign or a relation, outside all brackets, is free.
BETWEEN_FACTORS = 5.0
INSIDE_BRACKETS = 4.0
UNSIGHTLY = 100.0
WANTED = -20.0
_A_LINE = 10.0
_A_SHORT_LINE = 6.0


class Piece(NamedTuple):
    """What is never cut. It follows `gap` within a line, and `lead` at the start of one.

    A piece that `continues` a number makes the line before it end in a backslash. A break before
    it costs `penalty`.
    """

    source: str
    width: float
    gap: str = " "
    lead: str = ""
    continues: bool = False
    penalty: float = 0.0


def piece(source: str, gap: str = " ") -> Piece:
    return Piece(source, width(source), gap)


def fill(pieces: Sequence[Piece], room: float) -> list[str]:
    """Lines of at most `room`: few, none very short, and broken at the cheapest places."""
    ends = _line_ends(pieces, room)
    lines, start = [], 0
    while start < len(pieces):
        first, end = pieces[start], ends[start]
        rest = "".join(item.gap + item.source for item in pieces[start + 1 : end])
        mark = r"\backslash" * (end < len(pieces) and pieces[end].continues)
        lines.append(first.lead * bool(start) + first.source + rest + mark)
        start = end
    return lines


def _line_ends(pieces: Sequence[Piece], room: float) -> list[int]:
    """Where the line ends that starts at each piece. Of equal choices it takes the fullest."""
    count = len(pieces)
    needed = [item.width + width(item.gap) for item in pieces]
    costs, ends = [inf] * count + [0.0], [count] * count
    for start in reversed(range(count)):
        first = pieces[start]
        used = first.width + (width(first.lead) if start else 0.0)
        for end in range(start + 1, count + 1):
            cost = costs[end] + _A_LINE + first.penalty + _A_SHORT_LINE * (used < room / 4)
            if cost <= costs[start]:
                costs[start], ends[start] = cost, end
            if end == count or (used := used + needed[end]) > room - MARK * pieces[end].continues:
                break
    return ends
