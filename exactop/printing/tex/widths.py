"""How wide TeX will set a formula, estimated from above without running TeX.

Widths are in em, for Computer Modern. Ten point type has 10 points to the em.
"""

from __future__ import annotations

import re
from functools import lru_cache

DIGIT = 0.5
SIGN = 1.23  # a plus or a minus, with its spaces
_ALL_ZEROS = str.maketrans("123456789", "0" * 9)
_LONGEST_KEPT = 400
_TOKEN = re.compile(r"\\(?:begin|end)\{\w+\}(?:\{c+\})?|\\\\(?:\[\w+\])?|\\[A-Za-z]+|\\.|[0-9]+|.")

# Display, text, script and scriptscript style. Small type is wider than its size suggests.
_SCALES = (1.0, 1.0, 0.83, 0.75)
_DISPLAY, _TEXT, _SCRIPT, _SMALLEST = range(4)

_BINARY = {"+", "-", r"\pm", r"\times", r"\cdot", r"\wedge", r"\vee"}
_RELATION = {"=", "<", ">", r"\le", r"\ge", r"\ne", r"\approx", r"\in", r"\sim", ":"}
_SPACING = dict.fromkeys(_BINARY, 0.45) | dict.fromkeys(_RELATION, 0.56) | {",": 0.17}
_GLYPHS = (
    dict.fromkeys(_BINARY | _RELATION, 0.78)
    | dict.fromkeys(["(", ")", r"\langle", r"\rangle", "i", "l", "t"], 0.39)
    | dict.fromkeys([".", "[", "]", "|", r"\lvert", r"\rvert", r"\cdot", "'"], 0.28)
    | dict.fromkeys(["/", "c", "e", "s", "j", "o", "r", "z", r"\backslash"], 0.51)
    | dict.fromkeys(["a", "b", "d"], 0.53)
    | {"u": 0.58, "k": 0.56, "v": 0.53}
    | dict.fromkeys([r"\left", r"\right"], 0.56)
    | dict.fromkeys([r"\bigl", r"\bigr", r"\Bigl", r"\Bigr", r"\Big"], 0.33)
    | dict.fromkeys([r"\biggl", r"\biggr"], 0.4)
    | dict.fromkeys([r"\exp", r"\sin", r"\cos", r"\det", r"\log", r"\sum"], 1.8)
    | dict.fromkeys(["M", "W", r"\quad", r"\to", r"\leftarrow"], 1.1)
    | {"m": 0.88, "w": 0.75, ",": 0.28, r"\,": 0.17, r"\qquad": 2.0, r"\dots": 1.4, " ": 0.0}
)
# Commands that set their argument: what they add to its width, and the least width.
_WRAPPERS = (
    dict.fromkeys([r"\bar", r"\hat", r"\tilde", r"\overline", r"\mathit", r"\mathrm"], (0.0, 0.0))
    | dict.fromkeys([r"\mathcal", r"\mathbf", r"\mathbb", r"\boldsymbol", r"\widehat"], (0.1, 0.0))
    | dict.fromkeys([r"\widetilde", r"\mathsf", r"\vec", r"\dot", r"\ddot"], (0.1, 0.0))
    | {r"\operatorname": (0.34, 0.0), r"\mathrel": (0.56, 0.0), r"\overleftarrow": (0.0, 1.0)}
)
_TEXT_COMMANDS = {r"\text", r"\textit", r"\textbf"}


def width(source: str) -> float:
    r"""The width of `source` in a display.

    >>> width(r"\frac{1}{1000}")
    2.24
    """
    if len(source) > _LONGEST_KEPT:
        return _Measure(source).row(_DISPLAY)
    return _width_of_shape(source.translate(_ALL_ZEROS))


@lru_cache(maxsize=4096)
def _width_of_shape(source: str) -> float:
    """All digits are of one width."""
    return _Measure(source).row(_DISPLAY)


def text_width(text: str) -> float:
    return sum(_text_glyph(character) for character in text)


def _text_glyph(character: str) -> float:
    if character in " ijlft.,:;'()[]r":
        return 0.39
    return (
        1.03 if character in "MW" else 0.84 if character.isupper() or character in "mw+=@" else 0.56
    )


class _Measure:
    def __init__(self, source: str) -> None:
        self.tokens = _TOKEN.findall(source)[::-1]

    def row(self, style: int) -> float:
        """Up to the end of the group, of the cell or of the source."""
        total = scripts = 0.0
        while self.tokens and not self.tokens[-1].startswith(("}", "&", "\\\\", r"\end")):
            if self.tokens[-1] == r"\displaystyle":
                self.tokens.pop()
                style = _DISPLAY
            elif self.tokens[-1] in ("^", "_"):
                self.tokens.pop()
                scripts = max(scripts, self.item(max(style + 1, _SCRIPT)) + 0.05)
            else:
                total, scripts = total + scripts + self.item(style), 0.0
        return total + scripts

    def item(self, style: int) -> float:
        style = min(style, _SMALLEST)
        token = self.tokens.pop() if self.tokens else " "
        scale = _SCALES[style]
        if token == "{":
            inside = self.row(style)
            del self.tokens[-1:]
            return inside
        if token[0].isdigit():
            return DIGIT * len(token) * scale
        if token == r"\frac":
            return max(self.item(style + 1), self.item(style + 1)) + 0.24
        if token == r"\overset":
            return max(self.item(_SCRIPT) + 0.56, self.item(style))
        if token == r"\sqrt":
            order = self.until("]") if self.tokens[-1:] == ["["] else ""
            return 1.06 * scale + 0.35 * len(order) + self.item(style)
        if token in _WRAPPERS:
            extra, least = _WRAPPERS[token]
            return max(self.item(style) + extra, least)
        if token in _TEXT_COMMANDS:
            return text_width(self.until("}")[1:]) * scale * (1.15 if token == r"\textbf" else 1)
        if token.startswith(r"\begin"):
            return self.grid(token)
        spacing = _SPACING.get(token, 0.0)
        glyph = _GLYPHS.get(token) or (0.0 if token == " " else _letter(token))
        return glyph * scale + (spacing if style < _SCRIPT else 0.0)

    def until(self, closing: str) -> str:
        passed = []
        while self.tokens and (token := self.tokens.pop()) != closing:
            passed.append(token)
        return "".join(passed)

    def grid(self, opening: str) -> float:
        if "smallmatrix" in opening:
            style, gap, edges = _SCRIPT, 0.28, 0.1
        elif "aligned" in opening:
            style, gap, edges = _DISPLAY, 0.0, 0.2
        else:
            style, gap, edges = _TEXT, 1.0, 0.8 if "pmatrix" in opening else 0.0
        columns: dict[int, float] = {}
        column = 0
        while self.tokens:
            cell = self.row(style)
            columns[column] = max(columns.get(column, 0.0), cell)
            ending = self.tokens.pop() if self.tokens else r"\end"
            if ending.startswith(r"\end"):
                break
            column = column + 1 if ending == "&" else 0
        return sum(columns.values()) + gap * len(columns) + edges


def _letter(token: str) -> float:
    return 0.92 if token.lstrip("\\")[:1].isupper() else 0.66 if len(token) > 1 else 0.61
