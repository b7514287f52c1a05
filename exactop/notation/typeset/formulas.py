"""An expression as LaTeX on one line, however long."""

from __future__ import annotations

import re

from exactop.notation.expression import (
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
)
from exactop.notation.shapes import (
    factors_of,
    product_of,
    split_fraction,
    split_sign,
    terms_of,
)
from exactop.notation.typeset.escaping import words
from exactop.notation.typeset.names import Names

RELATIONS = {"==": "=", "=": "=", "<": "<", ">": ">", "<=": r"\le", ">=": r"\ge", "!=": r"\ne"}
_OPERATORS = {
    "re": r"\operatorname{Re}",
    "im": r"\operatorname{Im}",
    "conjugate": r"\operatorname{conj}",
    "trace": r"\operatorname{tr}",
    "CRootOf": r"\operatorname{root}",
    **{name: "\\" + name for name in ("exp", "sin", "cos", "det", "log")},
}
_SIZED_MATRICES = {"eye": "I", "J": "J", "U": "U", "U1": "U^{1}", "zeros": "0"}
_MOST_PMATRIX_COLUMNS = 10


class Formulas:
    def __init__(self, names: Names) -> None:
        self.names = names

    def inline(self, expression: Expression) -> str:
        match expression:
            case Number(value) if value.q == 1:
                return str(value)
            case Decimal(digits):
                mantissa, exponent = split_decimal(digits)
                return mantissa + exponent
            case Constant(name):
                return self.names.renamed.get("i", "i") if name == "I" else r"\pi"
            case Symbol(name):
                return self.names.symbol(name)
            case Number() | Sum() | Product() | Power():
                return self._sum(expression)
            case Call(function, arguments):
                return self._call(function, arguments)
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
            negative, rest = split_sign(term)
            pieces += [" - " if negative else " + ", self._term(rest)]
        pieces[0] = pieces[0].strip(" +")
        return "".join(pieces)

    def _term(self, term: Expression) -> str:
        above, below, beside = split_term(term)
        if not below:
            return self._juxtaposed(above + beside) or "1"
        fraction = rf"\frac{{{self._whole(above)}}}{{{self._whole(below)}}}"
        return f"{fraction} {self._juxtaposed(beside)}" if beside else fraction

    def _whole(self, factors: list[Expression]) -> str:
        return self.inline(product_of(factors))

    def _juxtaposed(self, factors: list[Expression]) -> str:
        joined: list[str] = []
        for factor in map(self.factor, factors):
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
        source = self.inline(base)
        match base:
            case Symbol() | Constant() | Array() | Call("Abs" | "ip" | "conjugate" | "norm"):
                bare = True
            case Indexed() | Call("rev" | "eye" | "J" | "U"):
                bare = "^" not in source
            case _:
                bare = source.replace(".", "").isdigit()
        return f"{source if bare else bracketed(source)}^{{{exponent}}}"

    def _indices(self, indices: tuple[Expression, ...]) -> str:
        return ",".join(re.sub(r" ([-+]) ", r"\1", self.inline(index)) for index in indices)

    def _call(self, function: str, arguments: tuple[Expression, ...]) -> str:
        match function, arguments:
            case "conjugate", (value,):
                return self._accented(value, r"\bar", r"\overline")
            case "rev", (value, *_):
                return self._accented(value, r"\overleftarrow", r"\overleftarrow")
            case "inv", (value,):
                return self._raised(value, "-1")
            case "entry", (value, *indices):
                return f"{bracketed(self.inline(value))}_{{{self._indices(tuple(indices))}}}"
            case "sum", (term, index, first, last):
                return f"{self.summation(index, first, last)} {self.factor(term)}"
            case _ if function in _SIZED_MATRICES:
                letter = self.names.renamed.get(function, _SIZED_MATRICES[function])
                return f"{letter}_{{{self._indices(arguments)}}}"
        name, opening, closing = self.call_signs(function)
        return name + bracketed(", ".join(map(self.inline, arguments)), opening, closing)

    def summation(self, index: Expression, first: Expression, last: Expression) -> str:
        return rf"\sum_{{{self.inline(index)}={self.inline(first)}}}^{{{self.inline(last)}}}"

    def call_signs(self, function: str) -> tuple[str, str, str]:
        """The name in front of a call's arguments, and the delimiters around them."""
        match function:
            case "Abs":
                return "", r"\lvert ", r"\rvert"
            case "norm":
                return "", r"\lVert ", r"\rVert"
            case "ip":
                return "", r"\langle ", r"\rangle"
        return _OPERATORS.get(function) or self.names.symbol(function), "(", ")"

    def _accented(self, value: Expression, narrow: str, wide: str) -> str:
        """The accent stands over the letter alone, as in the paper, when there is just one."""
        source = self.inline(value)
        lettered = re.fullmatch(r"(\\?[A-Za-z]+|\\tilde\{\\Phi\})(_\{[^{}]*\})?", source)
        if lettered and isinstance(value, Symbol | Indexed):
            return f"{narrow}{{{lettered[1]}}}{lettered[2] or ''}"
        return f"{wide}{{{source}}}"

    def matrix(self, matrix: Array, small: bool = False) -> str:
        if not (matrix.rows and matrix.columns):
            return rf"(\,)_{{{len(matrix.rows)} \times {matrix.columns}}}"
        rows = [" & ".join(map(self.inline, row)) for row in matrix.rows]
        tall = any(map(is_tall, rows))
        body = (" \\\\[4pt]\n" if tall else " \\\\\n").join(rows)
        if small:
            return f"\\left(\\begin{{smallmatrix}}\n{body}\n\\end{{smallmatrix}}\\right)"
        if matrix.columns > _MOST_PMATRIX_COLUMNS:
            columns = "c" * matrix.columns
            return f"\\left(\\begin{{array}}{{{columns}}}\n{body}\n\\end{{array}}\\right)"
        return f"\\begin{{pmatrix}}\n{body}\n\\end{{pmatrix}}"


def split_term(term: Expression) -> tuple[list[Expression], list[Expression], list[Expression]]:
    """The factors above the bar, below it, and beside it: powers of z and w, and matrices."""
    factors = list(factors_of(term))
    count = len(factors)
    while count and _stands_beside(factors[count - 1]):
        count -= 1
    above, below = split_fraction(product_of(factors[:count])) if count else ([], [])
    return above, below, factors[count:]


def _stands_beside(factor: Expression) -> bool:
    match factor:
        case Symbol("z" | "w") | Power(Symbol("z" | "w"), Number()):
            return True
        case Indexed(name):
            return name not in ("u", "c", "uhat")
    return isinstance(factor, Array | MatrixProduct | Attribute)


def needs_brackets(factor: Expression) -> bool:
    return isinstance(factor, Sum | Relation | Enclosure) or split_sign(factor)[0]


def split_decimal(digits: str) -> tuple[str, str]:
    """The mantissa, and the power of ten in LaTeX."""
    mantissa, _, exponent = digits.lower().partition("e")
    return mantissa, rf" \times 10^{{{int(exponent)}}}" if exponent else ""


def gap(left: str, right: str) -> str:
    """What stands between two factors. Two bars in a row would look like one."""
    if right[0].isdigit() or right.startswith(r"\frac"):
        return r" \cdot "
    apart = (r"\overline", r"\sqrt", r"\mathit", "{")
    if left.startswith(apart) or right.startswith((r"\mathit", "{")) or "10^" in left[-12:]:
        return r" \, "
    return " "


def relation(operator: str) -> str:
    return RELATIONS.get(operator) or rf"\mathrel{{{words(operator)}}}"


def adjoint_mark(name: str) -> str:
    return r"\dagger" if name == "H" else "T"


def is_tall(source: str) -> bool:
    return any(command in source for command in (r"\frac", r"\begin", r"\sum"))


def bracketed(source: str, opening: str = "(", closing: str = ")") -> str:
    if is_tall(source):
        return rf"\left{opening}{source}\right{closing}"
    if opening in source:
        return rf"\bigl{opening}{source}\bigr{closing}"
    return f"{opening}{source}{closing}"
