"""A formula that is too wide, cut where a mathematician would cut it."""

from __future__ import annotations

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

from exactop.expressions.tidying import product_of, split_sign, terms_of
from exactop.expressions.tree import (
    ONE,
    Array,
    Attribute,
    Call,
    Decimal,
    Enclosure,
    Expression,
    MatrixProduct,
    Number,
    Power,
    Product,
    Relation,
    Sum,
    Symbol,
)
from exactop.printing.tex.escaping import words
from exactop.printing.tex.formulas import (
    PLACEHOLDER,
    Formulas,
    adjoint_mark,
    gap,
    needs_brackets,
    relation,
    split_decimal,
)
from exactop.printing.tex.terms import split_term
from exactop.printing.tex.widths import width

_DIGITS_A_PIECE = 5
_MOST_ZEROS = 20
_MOST_LINES_IN_A_FRACTION = 12
# Room for a sign and a bracket beside a piece, and for the marks at the ends of a line.
_BESIDE = 2.2
_MARKS = 1.8
_TALL_BRACKETS = 1.8


class Piece(NamedTuple):
    """What is never cut. It follows `gap` within a line, and `lead` at the start of one.

    A piece that `continues` a number makes the line before it end in a backslash.
    """

    source: str
    width: float
    gap: str = " "
    lead: str = ""
    continues: bool = False


def piece(source: str, gap: str = " ") -> Piece:
    return Piece(source, width(source), gap)


def fill(pieces: Iterable[Piece], room: float) -> list[str]:
    """Lines of at most `room`, each as full as it can be."""
    lines: list[list[str]] = []
    used = 0.0
    for item in pieces:
        needed = item.width + (width(item.gap) if item.gap.strip() else 0.0)
        if lines and used + needed <= room - _MARKS / 3:
            lines[-1] += [item.gap, item.source]
            used += needed
            continue
        if lines and item.continues:
            lines[-1].append(r"\backslash")
        lead = item.lead if lines else ""
        lines.append([lead, item.source])
        used = width(lead) + item.width
    return ["".join(line) for line in lines]


def stacked(lines: Sequence[str]) -> str:
    if len(lines) == 1:
        return lines[0]
    return "\\begin{aligned}\n&" + " \\\\\n&".join(lines) + "\n\\end{aligned}"


@dataclass(frozen=True)
class Cutter:
    """Cuts expressions into pieces that each fit a line of width `room`."""

    formulas: Formulas
    room: float
    may_stack: bool = True

    def lines(self, expression: Expression) -> list[str]:
        source = self.formulas.inline(expression)
        if width(source) <= self.room:
            return [source]
        return fill(self.pieces(expression), self.room)

    def pieces(self, expression: Expression) -> list[Piece]:
        whole = piece(self.formulas.inline(expression))
        return [whole] if self._fits(whole) else self._cut(expression) or [whole]

    def _fits(self, item: Piece) -> bool:
        return item.width <= self.room - _BESIDE - _MARKS

    def _cut(self, expression: Expression) -> list[Piece]:
        match expression:
            case Number(value) if value.q == 1:
                return self._integer(str(value))
            case Decimal(digits):
                mantissa, exponent = split_decimal(digits)
                return self.after(_digits(mantissa), exponent)
            case Symbol(name):
                letters = [piece(words(letter, r"\textit"), gap="") for letter in name]
                return [letter._replace(continues=True) for letter in letters]
            case Number() | Sum() | Product() | Power():
                return self._sum(expression)
            case MatrixProduct(factors):
                return self._factors(factors)
            case Relation(left, operator, right):
                return self.pieces(left) + self.before(relation(operator), self.pieces(right))
            case Enclosure(centre, radius):
                return self.pieces(centre) + self.before(r"{} \pm", self.pieces(radius))
            case Attribute(value, name):
                return self._bracketed(self.pieces(value), f"^{{{adjoint_mark(name)}}}")
            case Call(_, arguments):
                return self._call(self.formulas.template(expression), arguments)
            case Array(rows):
                listed = [self._listed([self.pieces(entry) for entry in row], ",") for row in rows]
                return self._bracketed(self._listed(listed, ";"))
        return []

    def _integer(self, digits: str) -> list[Piece]:
        mantissa = digits.rstrip("0")
        zeros = len(digits) - len(mantissa)
        if zeros < _MOST_ZEROS:
            return _digits(digits)
        power = [piece(f"10^{{{zeros}}}")]
        return power if mantissa == "1" else _times(_digits(mantissa), power)

    def _call(self, template: str, arguments: tuple[Expression, ...]) -> list[Piece]:
        pieces: list[Piece] = []
        start = 0
        for found in re.finditer(PLACEHOLDER, template):
            literal = template[start : found.start()]
            if literal.count("{") > literal.count("}"):
                continue
            chosen = arguments if found[2] == "*" else [arguments[int(found[2]) - 1]]
            cut = self._factor if found[1] == "f" else self.pieces
            inside = self._listed([cut(argument) for argument in chosen], ",")
            inside = self._bracketed(inside) if found[1] == "b" else inside
            source = self._literal(literal, arguments)
            pieces = self.after(pieces, source) + inside if pieces else self.before(source, inside)
            start = found.end()
        return self.after(pieces, self._literal(template[start:], arguments)) if pieces else []

    def _literal(self, template: str, arguments: tuple[Expression, ...]) -> str:
        """Delimiters of a fixed size need no partner on their line."""
        fixed = re.sub(r"\\(l)eft(?![a-z])|\\(r)ight(?![a-z])", r"\\Big\1\2", template)
        return self.formulas.filled(fixed, arguments)

    def _sum(self, expression: Expression) -> list[Piece]:
        pieces: list[Piece] = []
        for term in terms_of(expression):
            negative, rest = split_sign(term)
            whole = piece(
                self.formulas.factor(rest) if isinstance(rest, Sum) else self.formulas.inline(rest)
            )
            parts = [whole] if self._fits(whole) else self._term(rest)
            if negative or pieces:
                parts = self.before("-" if negative else "+", parts)
                parts[0] = parts[0]._replace(lead="{}")  # or TeX takes the sign for a unary one
            pieces += parts
        return pieces

    def _term(self, term: Expression) -> list[Piece]:
        above, below, beside = split_term(term)
        if not below:
            return self._factors(above + beside)
        fraction = self._fraction(above, below)
        return _times(fraction, self._factors(beside)) if beside else fraction

    def _fraction(self, above: list[Expression], below: list[Expression]) -> list[Piece]:
        inline = self.formulas.inline
        numerator, denominator = product_of(above), product_of(below)
        whole = piece(rf"\frac{{{inline(numerator)}}}{{{inline(denominator)}}}")
        if self._fits(whole):
            return [whole]
        match above, below:
            case [], [Power(base, Number(exponent))]:
                return self._bracketed(self.pieces(base), f"^{{{-exponent}}}")
        sums = [factor for factor in above if isinstance(factor, Sum)]
        others = product_of([factor for factor in above if not isinstance(factor, Sum)])
        scale = piece(rf"\frac{{{inline(others)}}}{{{inline(denominator)}}}")
        if sums and self._fits(scale):
            return _times([scale], self._factors(sums))
        if self.may_stack:
            inner = replace(self, room=self.room - _BESIDE - _MARKS - 0.5, may_stack=False)
            top, bottom = inner.lines(numerator), inner.lines(denominator)
            below_the_bar = stacked(bottom)
            if len(bottom) > 1:
                # Without brackets, a second line reads as a factor of the whole fraction.
                bottom = replace(inner, room=inner.room - _TALL_BRACKETS).lines(denominator)
                below_the_bar = rf"\left({stacked(bottom)}\right)"
            if len(top) + len(bottom) <= _MOST_LINES_IN_A_FRACTION:
                return [piece(rf"\frac{{{stacked(top)}}}{{{below_the_bar}}}")]
        divisor = self.before(r"\Big/", self._bracketed(self.pieces(denominator)))
        return self._factors(above) + divisor

    def _factors(self, factors: Sequence[Expression]) -> list[Piece]:
        pieces: list[Piece] = []
        for factor in factors or [ONE]:
            pieces = _times(pieces, self._factor(factor))
        return pieces

    def _factor(self, factor: Expression) -> list[Piece]:
        whole = piece(self.formulas.factor(factor))
        if self._fits(whole):
            return [whole]
        if isinstance(factor, Power):
            base, exponent = self.pieces(factor.base), self.formulas.exponent(factor.exponent)
            if width(exponent) < self.room / 2:
                return self._bracketed(base, f"^{{{exponent}}}")
            raised = self.before(r"\uparrow", self._bracketed(self.pieces(factor.exponent)))
            return self._bracketed(base) + raised
        pieces = self.pieces(factor)
        return self._bracketed(pieces) if needs_brackets(factor) else pieces

    def _listed(self, items: list[list[Piece]], comma: str) -> list[Piece]:
        return [part for item in items[:-1] for part in self.after(item, comma)] + items[-1]

    def _bracketed(self, pieces: list[Piece], script: str = "") -> list[Piece]:
        return self.after(self.before(r"\Bigl(", pieces), r"\Bigr)" + script)

    def before(self, source: str, pieces: list[Piece]) -> list[Piece]:
        """`source` in front of the pieces, and on one line with the first if there is room."""
        return [*self._glued(piece(source), pieces[0]), *pieces[1:]]

    def after(self, pieces: list[Piece], source: str) -> list[Piece]:
        return [*pieces[:-1], *self._glued(pieces[-1], piece(source))] if source else pieces

    def _glued(self, left: Piece, right: Piece) -> list[Piece]:
        total = left.width + right.width
        if total > self.room - _MARKS:
            return [left, right._replace(continues=False)]
        return [left._replace(source=f"{left.source} {right.source}", width=total)]


def _digits(digits: str) -> list[Piece]:
    runs = (digits[k : k + _DIGITS_A_PIECE] for k in range(0, len(digits), _DIGITS_A_PIECE))
    return [Piece(run, width(run), gap="", continues=k > 0) for k, run in enumerate(runs)]


def _times(left: list[Piece], right: list[Piece]) -> list[Piece]:
    if not left:
        return right
    between = gap(left[-1].source, right[0].source)
    first = right[0]._replace(gap=between, lead=r"{} \times ", continues=False)
    return [*left, first, *right[1:]]
