"""Any text as LaTeX that prints it and does nothing else."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Iterator
from itertools import groupby

from exactop.expressions.tokens import GREEK

# These are set in math mode, where pdflatex, MathJax and KaTeX agree on them.
_MATH = (
    {letter: "\\" + name for letter, name in GREEK.items()}
    | {special: "\\" + special for special in "#$%&_{}"}
    | {sign: sign for sign in "<>|"}
    | {"\\": r"\backslash", "^": r"\wedge", "~": r"\sim", '"': "''", "−": "-", "±": r"\pm"}
    | {"≤": r"\le", "≥": r"\ge", "≠": r"\ne", "≈": r"\approx", "∈": r"\in", "∞": r"\infty"}
    | {"×": r"\times", "·": r"\cdot", "√": r"\surd", "‖": r"\|", "…": r"\dots", "ℒ": r"\mathcal{L}"}
    | {"→": r"\to", "←": r"\leftarrow", "⟨": r"\langle", "⟩": r"\rangle", "†": r"{}^\dagger"}
    | {"û": r"\hat u", "Ê": r"\hat E", "𝒦": r"\mathcal{K}", "ᵀ": "{}^T", "□": r"\square"}
    | {raised: f"{{}}^{digit}" for digit, raised in enumerate("⁰¹²³⁴⁵⁶⁷⁸⁹")}
    | {lowered: f"{{}}_{digit}" for digit, lowered in enumerate("₀₁₂₃₄₅₆₇₈₉")}
)
_PUNCTUATION = {"–": "--", "—": "---", "’": "'", "‘": "`", "“": "``", "”": "''"}
_ACCENTS = dict(
    zip("\u0300\u0301\u0302\u0303\u0304\u0308\u030b\u030c\u0327", "`'^~=\"Hvc", strict=True)
)
_LONGEST_WORD = 20


def prose(text: str) -> str:
    r"""For text mode. A long word may break anywhere.

    >>> print(prose("Szegő: 100% of |û|"))
    Szeg\H{o}: 100\(\%\) of \(| \hat u |\)
    """
    return "".join(
        r"\allowbreak{}".join(map(_prose, re.findall(r"(?s).{1,8}", word)))
        if len(word) > _LONGEST_WORD
        else _prose(word)
        for word in re.split(r"(\s+)", text)
    )


def _prose(text: str) -> str:
    if "--" in text:  # An option's two hyphens would become one dash.
        return "-{}".join(map(_prose, text.split("-")))
    runs = _runs(text, accents=True)
    return "".join(rf"\({run}\)" if is_math else run for is_math, run in runs)


def words(text: str, font: str = r"\text") -> str:
    r"""For math mode.

    >>> print(words("a_b"))
    \text{a}\_ \text{b}
    """
    runs = _runs(text, accents=False)
    return "".join(f"{run} " if is_math else f"{font}{{{run}}}" for is_math, run in runs).strip()


def _runs(text: str, accents: bool) -> Iterator[tuple[bool, str]]:
    for is_math, run in groupby(text, key=_MATH.__contains__):
        if is_math:
            yield True, " ".join(_MATH[character] for character in run)
        else:
            yield False, "".join(_letter(character, accents) for character in run)


def _letter(character: str, accents: bool) -> str:
    if character.isspace():
        return " "
    if character.isascii() and character.isprintable():
        return character
    if character in _PUNCTUATION:
        return _PUNCTUATION[character]
    decomposed = unicodedata.normalize("NFD", character)
    base, mark = decomposed[0], decomposed[1:]
    if base.isascii() and base.isalpha() and mark in _ACCENTS:
        if accents:
            return f"\\{_ACCENTS[mark]}{{{base}}}"
        if ord(character) < 0x100 or character in "őŐ":  # MathJax has no accent commands in text
            return character
    return f"[U+{ord(character):04X}]"
