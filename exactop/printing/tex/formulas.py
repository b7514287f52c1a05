"""An expression as LaTeX on one line, however long."""

from __future__ import annotations

import re
from collections.abc import Sequence
from typing import Literal

from exactop.expressions.tidying import (
    product_of,
    terms_of,
)
from exactop.expressions.tree import (
    Array,
    Attribute,
    Call,
    Constant,
    Decimal,
    Enclosure,
    Expression,
    Indexed,
    MatrixProduct,
    Number,
    Power,
    Product,
    Relation,
    Sum,
    Symbol,
    require_same,
)
from exactop.printing.tex.escaping import words
from exactop.printing.tex.names import Names
from exactop.printing.tex.notation import ACCENTS, CALLS, CLOSED
from exactop.printing.tex.terms import split_term, without_sign
from exactop.printing.tex.widths import SIGN, width

RELATIONS = {"==": "=", "=": "=", "<": "<", ">": ">", "<=": r"\le", ">=": r"\ge", "!=": r"\ne"}
PLACEHOLDER = r"#([fb]?)([1-9*])"
_MOST_PMATRIX_COLUMNS = 10
_ONE_LETTER = r"(\\?[A-Za-z]+|\\tilde\{\\[Pp]hi\}|\\hat\{u\})(_\{[^{}]*\})?"

MathStyle = Literal["display", "text", "small"]


class NamedPart(Symbol):
    """A letter for a part that is too wide. Its `name` is its number."""


class Formulas:
    def __init__(self, names: Names) -> None:
        self.names = names
        self.seen: dict[str, Symbol] = {}
        # By identity, since a hash would walk the tree. The node is kept, so that its id is too.
        self._signed: dict[int, tuple[Expression, bool, str]] = {}

    def forget(self) -> None:
        """Drop what was kept of the terms written so far."""
        self._signed.clear()

    def width(self, expression: Expression) -> float:
        """In em. A sum is measured by its terms, of which most have a shape that was met before."""
        if not isinstance(expression, Sum):
            return width(self.inline(expression))
        terms = [self.signed(term) for term in terms_of(expression)]
        return sum(SIGN + width(source) for _, source in terms) - SIGN * (not terms[0][0])

    def signed(self, term: Expression) -> tuple[bool, str]:
        """Whether a minus sign stands before the term, and what follows it."""
        if id(term) not in self._signed:
            negative, rest = without_sign(term)
            self._signed[id(term)] = term, negative, self._term(rest)
        return self._signed[id(term)][1:]

    def inline(self, expression: Expression) -> str:
        match expression:
            case Number(value) if value.q == 1:
                return str(value)
            case Decimal(digits):
                mantissa, exponent = split_decimal(digits)
                return mantissa + exponent
            case Constant(name):
                return self.names.constant(name)
            case NamedPart(number):
                return self.names.part(number)
            case Symbol(name):
                if expression.original is not None:
                    require_same(self.seen.setdefault(name, expression), expression)
                return self.names.symbol(name)
            case Number() | Sum() | Product() | Power():
                return self._sum(expression)
            case Call(function, (value,)) if function in ACCENTS:
                return self._accented(value, *ACCENTS[function])
            case Call(_, arguments):
                return self.filled(self.template(expression), arguments)
            case Indexed(name, indices):
                return self.names.indexed(name, self._indices(indices))
            case Attribute(value, name):
                return self._raised(value, adjoint_mark(name))
            case MatrixProduct(factors):
                return self._juxtaposed(list(factors))
            case Relation(left, operator, right):
                return f"{self.inline(left)} {relation(operator)} {self.inline(right)}"
            case Array():
                return self.matrix(expression)
            case Enclosure(centre, radius):
                return rf"{self.inline(centre)} \pm {self.inline(radius)}"
        raise TypeError(f"No LaTeX for {type(expression).__name__}")

    def _sum(self, expression: Expression) -> str:
        pieces: list[str] = []
        for term in terms_of(expression):
            negative, source = self.signed(term)
            pieces += [" - " if negative else " + ", source]
        pieces[0] = pieces[0].strip(" +")
        return "".join(pieces)

    def _term(self, term: Expression) -> str:
        above, below, beside = split_term(term)
        if not below:
            return self._juxtaposed(above + beside) or "1"
        fraction = rf"\frac{{{self._whole(above)}}}{{{self._whole(below)}}}"
        return f"{fraction} {self._juxtaposed(beside)}" if beside else fraction

    def _whole(self, factors: list[Expression]) -> str:
        """One side of a fraction bar, where a lone sum needs no brackets."""
        return self.inline(product_of(factors)) if len(factors) < 2 else self._juxtaposed(factors)

    def _juxtaposed(self, factors: list[Expression]) -> str:
        joined: list[str] = []
        for factor in map(self.factor, fenced(factors)):
            joined += [gap(joined[-1], factor), factor] if joined else [factor]
        return "".join(joined)

    def factor(self, expression: Expression) -> str:
        if isinstance(expression, Power):
            return self._power(expression)
        source = self.inline(expression)
        return bracketed(source) if needs_brackets(expression) else source

    def _power(self, power: Power) -> str:
        match power.exponent:
            case Number(value) if value.p == 1 and value.q > 1:
                order = "" if value.q == 2 else f"[{value.q}]"
                return rf"\sqrt{order}{{{self.inline(power.base)}}}"
        return self._raised(power.base, self.exponent(power.exponent))

    def exponent(self, exponent: Expression) -> str:
        return str(exponent.value) if isinstance(exponent, Number) else self.inline(exponent)

    def _raised(self, base: Expression, exponent: str) -> str:
        return f"{self.base(base)}^{{{exponent}}}"

    def base(self, base: Expression) -> str:
        """Ready to take an exponent."""
        source = self.inline(base)
        match base:
            case Symbol(name):
                bare = "^" not in name or not source.endswith("}}")
            case Constant() | Array():
                bare = True
            case Indexed():
                bare = "^" not in source
            case Call(function):
                bare = function in CLOSED
            case _:
                bare = source.replace(".", "").isdigit()
        return source if bare else bracketed(source)

    def _indices(self, indices: tuple[Expression, ...]) -> str:
        return ",".join(re.sub(r" ([-+]) ", r"\1", self.inline(index)) for index in indices)

    def template(self, call: Call) -> str:
        """The call's entry in the table, if that has a place for each argument."""
        template = CALLS.get(call.function, "")
        if call.function == "at" and call.arguments and _has_factors(call.arguments[0]):
            template = template.replace("#f1", "#b1")  # The point is put into every factor.
        places = {place for _, place in re.findall(PLACEHOLDER, template)}
        if places == {"*"} or places == {str(k + 1) for k in range(len(call.arguments))}:
            if letter := self.names.renamed.get(call.function):
                return re.sub(r"^[A-Z](?=_)", lambda _: letter, template)
            return template
        name = "conj" if call.function == "conjugate" else call.function
        if name.isascii() and name.isalnum() and name not in self.names.renamed:
            return rf"\operatorname{{{name}}}\left(#*\right)"
        return rf"{self.names.symbol(name)}\left(#*\right)"

    def filled(self, template: str, arguments: tuple[Expression, ...]) -> str:
        def argument(found: re.Match[str]) -> str:
            chosen = arguments if found[2] == "*" else [arguments[int(found[2]) - 1]]
            return ", ".join(
                map({"": self.inline, "f": self.factor, "b": self.base}[found[1]], chosen)
            )

        source = re.sub(PLACEHOLDER, argument, template)
        # A tall argument has kept its own \left and \right, so these can only be the template's.
        return source if is_tall(source) else re.sub(r"\\(left|right)(?![a-z])", "", source)

    def _accented(self, value: Expression, narrow: str, wide: str) -> str:
        """The accent stands over the letter alone, as in the paper, when there is just one."""
        source = self.inline(value)
        lettered = re.fullmatch(_ONE_LETTER, source)
        if lettered and isinstance(value, Symbol | Indexed):
            return f"{narrow}{{{lettered[1]}}}{lettered[2] or ''}"
        return f"{wide}{{{source}}}"

    def matrix(self, matrix: Array, size: MathStyle = "text") -> str:
        if not (matrix.rows and matrix.columns):
            return rf"(\,)_{{{len(matrix.rows)} \times {matrix.columns}}}"
        style = r"\displaystyle " if size == "display" else ""
        cells = [[self.inline(entry) for entry in row] for row in matrix.rows]
        rows = [" & ".join(style * is_tall(cell) + cell for cell in row) for row in cells]
        space = "[12pt]" if style else "[4pt]"
        body = f" \\\\{space * any(map(is_tall, rows))}\n".join(rows)
        if size == "small":
            return f"\\left(\\begin{{smallmatrix}}\n{body}\n\\end{{smallmatrix}}\\right)"
        if matrix.columns > _MOST_PMATRIX_COLUMNS:
            columns = "c" * matrix.columns
            return f"\\left(\\begin{{array}}{{{columns}}}\n{body}\n\\end{{array}}\\right)"
        return f"\\begin{{pmatrix}}\n{body}\n\\end{{pmatrix}}"


def needs_brackets(factor: Expression) -> bool:
    return isinstance(factor, Sum | Relation | Enclosure) or without_sign(factor)[0]


def fenced(factors: Sequence[Expression]) -> list[Expression]:
    """A ∑ or ∏ would take in the factors after it. As a sum of one term it gets brackets."""
    return [*(Sum((x,)) if _is_open(x) else x for x in factors[:-1]), *factors[-1:]]


def _is_open(factor: Expression) -> bool:
    match factor:
        case Product(parts) | MatrixProduct(parts):
            return any(map(_is_open, parts))
    return isinstance(factor, Call) and factor.function in ("sum", "prod")


def _has_factors(value: Expression) -> bool:
    return isinstance(value, Product | MatrixProduct | Power) or _is_open(value)


def split_decimal(digits: str) -> tuple[str, str]:
    """The mantissa, and the power of ten in LaTeX."""
    mantissa, _, exponent = digits.lower().partition("e")
    return mantissa, rf" \times 10^{{{int(exponent)}}}" if exponent else ""


def gap(left: str, right: str) -> str:
    """What stands between two factors. Two bars in a row would look like one."""
    if right[0].isdigit() or right.startswith(r"\frac"):
        return r" \cdot "
    word = (r"\mathit", r"\mathrm", "{")
    if (
        left.startswith((r"\overline", r"\sqrt", *word))
        or right.startswith(word)
        or "10^" in left[-12:]
    ):
        return r" \, "
    return " "


def relation(operator: str) -> str:
    return RELATIONS.get(operator) or rf"\mathrel{{{words(operator)}}}"


def adjoint_mark(name: str) -> str:
    return r"\dagger" if name == "H" else "T"


def is_tall(source: str) -> bool:
    return any(command in source for command in (r"\frac", r"\begin", r"\sum"))


def bracketed(source: str) -> str:
    if is_tall(source):
        return rf"\left({source}\right)"
    if "(" in source:
        return rf"\bigl({source}\bigr)"
    return f"({source})"
