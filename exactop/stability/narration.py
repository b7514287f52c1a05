"""How the answers here are told."""

import re

from exactop.expressions.tree import Symbol
from exactop.printing.blocks import Paragraph


def prose(*parts: object) -> Paragraph:
    """A sentence in which the letters for polynomials and variables are set as mathematics."""
    pieces: list[object] = []
    for part in parts:
        if isinstance(part, str):
            split = re.split(r"\b([fpzwPQ])\b", part)
            pieces += [Symbol(text) if k % 2 else text for k, text in enumerate(split) if text]
        else:
            pieces.append(part)
    return Paragraph(*pieces)
