"""Mathematica's lists: {{3, 1}, {1, 5}}, a plain {3, 1}, or one such list to a line."""

from __future__ import annotations

import re

from exactop.formats.delimited_text import TextRow, split_outside_brackets
from exactop.formats.places import FilePlace
from exactop.runtime import limits

_START = re.compile(r'\s*(\(\*.{0,2000}?\*\)\s*){0,5}+\{(?!\s*\})[^":]*', re.DOTALL)
_PAIR = re.compile(r"\b(Complex|Rational)\[([^][,]*),([^][,]*)\]")


def is_mathematica(name: str, text: str) -> bool:
    """Every JSON object that holds anything has a colon."""
    return not name.lower().endswith(".json") and _START.fullmatch(text) is not None


def read_mathematica(name: str, text: str) -> list[TextRow]:
    limits.check("cells", text.count(",") + text.count("{"), f"The number of values in {name}")
    head, *commented = text.replace("\\\n", "").split("(*")
    body = " ".join([head, *(part.partition("*)")[2] for part in commented)]).strip("; \t\n")
    if re.match(r"\{\s*\{", body) and body.endswith("}"):
        body = body[1:-1].strip()
    lists = re.split(r"\}\s*+,?\s*+\{", body[1:-1])
    if body[:1] + body[-1:] != "{}" or any("{" in row or "}" in row for row in lists):
        raise FilePlace(name).error(
            "Its braces are not those of a Mathematica matrix, such as {{2, 1}, "
            "{1, 2}}. A list of blocks needs Flatten[blocks, 1]."
        )
    return [TextRow(number, _cells(row)) for number, row in enumerate(lists, 1)]


def _cells(row: str) -> list[str]:
    row = _PAIR.sub(_written_out, " ".join(row.split()))
    # In Mathematica, E is never a symbol.
    return split_outside_brackets(re.sub(r"\bE\b", "exp(1)", row), ",")


def _written_out(pair: re.Match[str]) -> str:
    return (
        f"(({pair[2]}) + ({pair[3]})*I)" if pair[1] == "Complex" else f"(({pair[2]})/({pair[3]}))"
    )
