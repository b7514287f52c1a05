"""Names that are themselves LaTeX. Only what is listed here passes; nothing else is a command."""

from __future__ import annotations

import re

from exactop.expressions.tokens import GREEK

VARIANTS = ("varepsilon", "vartheta", "varpi", "varrho", "varsigma", "varphi", "varkappa", "ell")
_LETTERS = (*GREEK.values(), *VARIANTS)
_ACCENTS = "hat|widehat|tilde|widetilde|bar|overline|dot|ddot|check|breve|acute|grave|vec"
_FONTS = "mathrm|mathit|mathbf|mathsf|boldsymbol|text"
_LONGEST_NAME = 80

_LETTER = rf"(?:[A-Za-z]|\\(?:{'|'.join(_LETTERS)})(?![A-Za-z]))"
_STYLED = (
    rf"(?:\\(?:{_FONTS})\{{[A-Za-z]+\}}|\\(?:mathcal|mathbb)\{{[A-Z]\}}"
    rf"|\\boldsymbol\{{{_LETTER}\}})"
)
_ACCENTED = rf"\\(?:{_ACCENTS})(?:\{{(?:{_LETTER}|{_STYLED})\}}|(?: |(?=\\)){_LETTER})"
_MARK = rf"(?:{_LETTER}|{_STYLED}|[-+*0-9]|\\(?:ast|star|prime|pm|infty|max|min)(?![A-Za-z]))"
_SCRIPT = rf"\{{(?:{_MARK}|[,() ])+\}}|[A-Za-z0-9]+|{_MARK}"
_NAME = (
    rf"(?P<base>[A-Za-z]+|{_LETTER}|{_STYLED}|{_ACCENTED})(?P<primes>'*)"
    rf"(?:_(?P<indices>m?[0-9]+(?:_m?[0-9]+)*)|(?P<digits>[0-9]+)|_(?P<below>{_SCRIPT})"
    rf"|\[(?P<bracketed>[-+,A-Za-z0-9 ]+)\])?"
    rf"(?:\^(?P<above>{_SCRIPT})|(?P<late_primes>'+))?(?:_(?P<late_below>{_SCRIPT}))?"
    rf"(?P<arguments>\([-+,A-Za-z0-9 ]+\))?"
)


def parts_of(name: str) -> tuple[str, str, str, str] | None:
    r"""The letter, subscript, superscript and arguments. None if the name is not of that form.

    >>> parts_of("r^*_{xx}(0)")
    ('r', '{xx}', '*', '(0)')
    """
    if len(name) > _LONGEST_NAME:
        return None
    name = re.sub(f"[{''.join(GREEK)}](?![A-Za-z])", lambda greek: "\\" + GREEK[greek[0]], name)
    if not (found := re.fullmatch(_NAME, name)):
        return None
    indices = (found["indices"] or "").replace("_", ",").replace("m", "-")
    others = (found[part] for part in ("digits", "below", "bracketed", "late_below"))
    below = [script for script in (indices, *others) if script]
    primes = r"\prime" * len(found["primes"] + (found["late_primes"] or ""))
    if len(below) > 1 or (primes and found["above"]):
        return None
    return found["base"], "".join(below), found["above"] or primes, found["arguments"] or ""
