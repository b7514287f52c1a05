"""Sentences in which the letters for polynomials and variables are set as mathematics."""

import re

from exactop.notation.blocks import Paragraph
from exactop.notation.expression import Symbol


def prose(*parts: object) -> Paragraph:
    pieces: list[object] = []
    for part in parts:
        if isinstance(part, str):
            split = re.split(r"\b([fpzwPQ])\b", part)
            pieces += [Symbol(text) if k % 2 else text for k, text in enumerate(split) if text]
        else:
            pieces.append(part)
    return Paragraph(*pieces)
