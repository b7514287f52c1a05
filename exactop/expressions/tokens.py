"""Text to tokens. The spellings of other tools end here."""

from __future__ import annotations

import re
import unicodedata
from typing import NamedTuple

from flint import fmpq, fmpz

from exactop.errors import InputError
from exactop.expressions.floats import numeral_value
from exactop.runtime import limits

# Regular expressions for the pieces of a number.
_EXPONENT = r"""
    (?: [eE] | \*\^                                  # 1e-3; Mathematica's 1*^-3
      | (?(point) (?: [ ][eE] | [dD](?=[+-][0-9]{2}) ) | (?!) )  # PARI's 1.0 E-3; Fortran's 1.0D-03
    ) (?P<exponent> [+\-−]?[0-9]+ )
"""
_NUMBER = rf"""
    (?=\.?[0-9]) (?P<whole>[0-9]*) (?P<point> \.(?![HT]\b) (?P<decimals>[0-9]*) )?
    (?: `+[0-9.]* )?                                 # Mathematica's mark of precision
    (?: {_EXPONENT} )?
"""
_RAISED = "⁰¹²³⁴⁵⁶⁷⁸⁹⁻⁺"
_TOKEN = rf"""
      (?P<blank> (?: [\s\u200b\ufeff$] | \\[,;!:\ ]
                   | \\(?:left|right|[bB]igg?[lr]?|q?quad)(?![a-z]) )+ )
    | (?P<number> {_NUMBER} )
    | (?P<raised> [{_RAISED}]+ )
    | Symbol\(' (?P<quoted> (?:[^'\\]|\\.)* ) '\)
    | (?P<command> \\[A-Za-z]+ )
    | (?P<name> [^\W\d_{_RAISED}¼-¾⅐-⅞] (?: _(?!\{{) | [^\W_{_RAISED}¼-¾⅐-⅞] )* )
    | (?P<fraction> [¼-¾⅐-⅞] )
    | (?P<operator> \*\* | // | [=<>]= | [-+*/^@()\[\]{{}},.<>=|_√−–×·⋅∗÷⁄≤≥] )
"""
_SPELLINGS = {
    **dict.fromkeys("−–", "-"),
    **dict.fromkeys(["×", "·", "⋅", "∗", r"\cdot", r"\times"], "*"),
    **dict.fromkeys(["÷", "⁄", "//"], "/"),
    **dict.fromkeys([r"\lvert", r"\rvert", r"\vert"], "|"),
    **dict.fromkeys([r"\frac", r"\dfrac", r"\tfrac"], r"\frac"),
    **dict.fromkeys([r"\overline", r"\bar"], r"\overline"),
    **dict.fromkeys(["≤", r"\le", r"\leq"], "<="),
    **dict.fromkeys(["≥", r"\ge", r"\geq"], ">="),
    r"\sqrt": r"\sqrt",
    "**": "^",
    "=": "==",
}
_DEPTH = dict.fromkeys("([{", 1) | dict.fromkeys(")]}", -1)
_GREEK_NAMES = (
    "alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi pi rho sigma tau "
    "upsilon phi chi psi omega Gamma Delta Theta Lambda Xi Pi Sigma Upsilon Phi Psi Omega"
)
GREEK = dict(zip("αβγδεζηθικλμνξπρστυφχψωΓΔΘΛΞΠΣΥΦΨΩ", _GREEK_NAMES.split(), strict=True))
_COMMANDS = {
    **{name: name for name in [*GREEK.values(), "exp", "sin", "cos"]},
    "varphi": "phi",
    "vartheta": "theta",
    "varepsilon": "epsilon",
    "Re": "re",
    "Im": "im",
}


class Token(NamedTuple):
    """`kind` is number, name, quoted (a name that is never reserved), end, or the operator."""

    kind: str
    text: str
    position: int
    after_blank: bool
    value: fmpq | None = None


def mistake(source: str, position: int, cause: str) -> InputError:
    """The error for a `cause` at an offset of `source`."""
    start, stop = max(position - 25, 0), position + 25
    excerpt = "..." * (start > 0) + source[start:stop] + "..." * (stop < len(source))
    place = f"character {position + 1}" if position < len(source) else "the end"
    return InputError(f"Cannot read {excerpt!r}, at {place}: {cause}.")


def tokenize(source: str) -> list[Token]:
    """The limits that can be checked on the way are, so that a huge text is refused early."""
    operations = max(sum(map(source.count, "+-−*/^(√|")), source.count(" ") // 2)
    limits.check("terms", operations, "The number of operations in a value")
    pattern = re.compile(_TOKEN, re.VERBOSE)
    tokens: list[Token] = []
    position, after_blank, bits, depth = 0, False, 0, 0
    while position < len(source):
        found = pattern.match(source, position)
        if found is None:
            raise mistake(source, position, f"{source[position]!r} has no meaning here")
        for kind, text, value in _meanings(found):
            tokens.append(Token(kind, text, position, after_blank, value))
            if value is not None:
                # A short text can spell out many long numbers, as 1e99999 + 1e99999 + ... does.
                bits += value.height_bits()
                limits.check("number_length", bits // 4 - len(source), "The length of the numbers")
            elif kind in _DEPTH:
                depth += _DEPTH[kind]
                limits.check("nesting", depth, "The depth of brackets")
                if depth < 0:
                    raise mistake(source, position, f"{text!r} closes no bracket")
        position, after_blank = found.end(), found.lastgroup == "blank"
    _check_variants(source)
    return [*tokens, Token("end", "", position, after_blank)]


def _check_variants(source: str) -> None:
    for found in re.finditer(r"\\var([a-z]+)", source):
        if f"\\{found[1]}" in source:
            cause = f"{found[0]} and \\{found[1]} would be one symbol; rename one of them"
            raise mistake(source, found.start(), cause)


def _meanings(found: re.Match[str]) -> list[tuple[str, str, fmpq | None]]:
    text = found[0]
    match found.lastgroup:
        case "blank":
            return []
        case "number":
            return [("number", text, _number(found))]
        case "fraction":
            above, below = unicodedata.normalize("NFKC", text).split("⁄")
            return [("number", text, fmpq(int(above), int(below)))]
        case "raised":
            lowered = unicodedata.normalize("NFKC", text).replace("−", "-").removeprefix("+")
            if not re.fullmatch("-?[0-9]+", lowered):
                raise mistake(found.string, found.start(), "this exponent is not an integer")
            return [("^", text, None), ("number", text, fmpq(lowered))]
        case "quoted":
            return [("quoted", _unescaped(found), None)]
        case "name":
            return [("name", _plain_name(text), None)]
        case "command" if text[1:] in _COMMANDS:
            return [("name", _COMMANDS[text[1:]], None)]
        case "command" if text not in _SPELLINGS:
            raise mistake(found.string, found.start(), f"the LaTeX command {text} is not known")
    return [(_SPELLINGS.get(text, text), text, None)]


def _number(found: re.Match[str]) -> fmpq:
    decimals = found["decimals"] or ""
    digits = found["whole"] + decimals
    limits.check("number_length", len(digits), "The number of digits of a number")
    written = (found["exponent"] or "0").replace("−", "-").removeprefix("+")
    exponent = int(fmpz(written))
    limits.check("exponent", abs(exponent), "The exponent of a number")
    shift = exponent - len(decimals)
    value = fmpz(digits) * fmpq(10) ** shift
    return numeral_value(digits, value) if found["point"] or found["exponent"] else value


def _plain_name(name: str) -> str:
    """α is alpha, and a₁ is a1."""
    if name.isascii():
        return name
    name = unicodedata.normalize("NFKC", name)
    if name[0] in GREEK and not name[1:2].isalpha():
        return GREEK[name[0]] + name[1:]
    return name


def _unescaped(found: re.Match[str]) -> str:
    try:
        return found["quoted"].encode("ascii", "backslashreplace").decode("unicode_escape")
    except (UnicodeError, DeprecationWarning):
        raise mistake(found.string, found.start(), "this name has a broken escape") from None
