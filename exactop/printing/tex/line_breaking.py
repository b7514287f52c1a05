"""A formula that is too wide, cut where a mathematician would cut it."""

from __future__ import annotations

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace

from exactop.expressions.tidying import product_of, terms_of
from exactop.expressions.tree import (
    ONE,
    Array,
    Attribute,
    Call,
    Constant,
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
    NamedPart,
    adjoint_mark,
    fenced,
    gap,
    is_tall,
    needs_brackets,
    relation,
    split_decimal,
)
from exactop.printing.tex.pieces import (
    BETWEEN_FACTORS,
    INSIDE_BRACKETS,
    MARK,
    UNSIGHTLY,
    Piece,
    piece,
)
from exactop.printing.tex.terms import split_term, without_sign
from exactop.printing.tex.widths import SIGN, width

_DIGITS_A_PIECE = 5
# In em: a pair of brackets; a term or a side that should not stand alone; what is never cut.
_BRACKETS = 1.2
_SHORT = 3.0
_UNCUT = 7.0


@dataclass(frozen=True)
class Cutter:
    """Cuts expressions into pieces that fit a line of width `room`, with `reserved` to spare.

    Fractions, roots and bars stay whole; `PartNamer` has seen to it that they fit.
    """

    formulas: Formulas
    room: float
    reserved: float = 0.0

    def pieces(self, expression: Expression) -> list[Piece]:
        if not self._fits(self.formulas.width(expression)) and (cut := self._cut(expression)):
            return cut
        return [piece(self.formulas.inline(expression))]

    def related(self, left: Expression, operator: str, right: Expression) -> list[Piece]:
        """A short right side, such as > 0, stays with the end of the left one."""
        rest = self.before(relation(operator), self.sparing(SIGN / 2).pieces(right))
        if len(rest) > 1 or rest[0].width > _SHORT + SIGN:
            return self.pieces(left) + rest
        return self.after(self.sparing(rest[0].width).pieces(left), rest[0].source)

    def sparing(self, more: float) -> Cutter:
        return replace(self, reserved=self.reserved + more)

    def _fits(self, needed: float) -> bool:
        spare = self.room - SIGN - MARK
        return needed <= max(spare - self.reserved, min(spare, _UNCUT))

    def _cut(self, expression: Expression) -> list[Piece]:
        match expression:
            case Number(value) if value.q == 1:
                return _digits(str(value))
            case Decimal(digits):
                mantissa, exponent = split_decimal(digits)
                return self.after(_digits(mantissa), exponent)
            case Symbol(name) if not isinstance(expression, NamedPart):
                letters = [piece(words(letter, r"\textit"), gap="") for letter in name]
                return [letter._replace(continues=True) for letter in letters]
            case Number() | Sum() | Product() | Power():
                return self._sum(expression)
            case MatrixProduct(factors):
                return self._factors(factors)
            case Relation(left, operator, right):
                return self.related(left, operator, right)
            case Enclosure(centre, radius):
                return self.pieces(centre) + self.before(r"{} \pm", self.pieces(radius))
            case Attribute(value, name):
                return self._bracketed(self._inner.pieces(value), f"^{{{adjoint_mark(name)}}}")
            case Call(_, arguments):
                return self._call(self.formulas.template(expression), arguments)
            case Array(rows):
                listed = [self._listed([self.pieces(entry) for entry in row], ",") for row in rows]
                return self._bracketed(self._listed(listed, ";"))
        return []

    @property
    def _inner(self) -> Cutter:
        return self.sparing(_BRACKETS)

    def _call(self, template: str, arguments: tuple[Expression, ...]) -> list[Piece]:
        pieces: list[Piece] = []
        start = 0
        size = _size(map(self.formulas.inline, arguments))
        for found in re.finditer(PLACEHOLDER, template):
            literal = template[start : found.start()]
            if literal.count("{") > literal.count("}"):
                continue
            chosen = arguments if found[2] == "*" else [arguments[int(found[2]) - 1]]
            # A short first argument, as in <X, …, stays with the start of the next.
            leans = len(pieces) == 1 and pieces[0].width <= _SHORT
            inner = self._inner.sparing(pieces[0].width if leans else 0.0)
            cut = inner._factor if found[1] == "f" else inner.pieces
            inside = self._listed([cut(argument) for argument in chosen], ",")
            inside = self._bracketed(inside) if found[1] == "b" else _deeper(inside)
            inside[0] = inside[0]._replace(penalty=UNSIGHTLY if leans else INSIDE_BRACKETS)
            source = self._literal(literal, arguments, size)
            pieces = self.after(pieces, source) + inside if pieces else self.before(source, inside)
            start = found.end()
        return pieces and self.after(pieces, self._literal(template[start:], arguments, size))

    def _literal(self, template: str, arguments: tuple[Expression, ...], size: str) -> str:
        """Delimiters of a fixed size need no partner on their line."""
        fixed = re.sub(r"\\(l)eft(?![a-z])|\\(r)ight(?![a-z])", rf"\\{size}\1\2", template)
        return self.formulas.filled(fixed, arguments)

    def _sum(self, expression: Expression) -> list[Piece]:
        pieces: list[Piece] = []
        for term in terms_of(expression):
            # A short first term, as in (1 - …, stays with the start of the next.
            leans = len(pieces) == 1 and pieces[0].width <= _SHORT
            cutter = self.sparing(pieces[0].width + SIGN) if leans else self
            negative, source = self.formulas.signed(term)
            parts = [piece(source)]
            if not cutter._fits(parts[0].width):
                parts = cutter._term(without_sign(term)[1])
            if negative or pieces:
                parts = self.before("-" if negative else "+", parts)
                # Without the braces, TeX takes the sign for a unary one.
                parts[0] = parts[0]._replace(lead="{}", penalty=UNSIGHTLY * leans)
            pieces += parts
        return pieces

    def _term(self, term: Expression) -> list[Piece]:
        above, below, beside = split_term(term)
        if not below:
            return self._factors(_letters_first(above) + beside)
        fraction, outside = self._fraction(above, below)
        return (
            _times([fraction], self._factors(outside + beside)) if outside + beside else [fraction]
        )

    def _fraction(
        self, above: list[Expression], below: list[Expression]
    ) -> tuple[Piece, list[Expression]]:
        """A fraction that fits, and the factors that had to leave its numerator."""
        inline = self.formulas.inline
        denominator = inline(product_of(below))

        def over(factors: list[Expression]) -> Piece:
            return piece(rf"\frac{{{inline(product_of(factors))}}}{{{denominator}}}")

        def fits(factors: list[Expression]) -> bool:
            needed = self.formulas.width(product_of(factors))
            return needed <= width(denominator) or self._fits(over(factors).width)

        if fits(above):
            return over(above), []
        kept: list[Expression] = []
        outside: list[Expression] = []
        for factor in _letters_first(above):
            stays = _is_letter(factor) or not outside
            (kept if stays and fits([*kept, factor]) else outside).append(factor)
        return over(kept), outside

    def _factors(self, factors: Sequence[Expression]) -> list[Piece]:
        pieces: list[Piece] = []
        for factor in fenced(factors) or [ONE]:
            # A short start stays with the factor that follows it.
            start = sum(item.width for item in pieces[:8])
            pieces = _times(pieces, self.sparing(start * (start <= _SHORT))._factor(factor))
        return pieces

    def _factor(self, factor: Expression) -> list[Piece]:
        whole = piece(self.formulas.factor(factor))
        if self._fits(whole.width):
            return [whole]
        match factor:
            case Power(_, Number(exponent)) if exponent.q != 1:
                return [whole]
            case Power(base, raised):
                return self._power(base, raised)
        if needs_brackets(factor):
            return self._bracketed(self._inner.pieces(factor))
        return self.pieces(factor)

    def _power(self, base: Expression, raised: Expression) -> list[Piece]:
        pieces, exponent = self._inner._inner.pieces(base), self.formulas.exponent(raised)
        if width(exponent) >= self.room / 2:
            above = self.before(r"\uparrow", self._bracketed(self._inner.pieces(raised)))
            return self._bracketed(pieces) + above
        if isinstance(base, Call) and base.function in ("Abs", "norm", "ip"):
            return self.after(pieces, f"^{{{exponent}}}")
        return self._bracketed(pieces, f"^{{{exponent}}}")

    def _listed(self, items: list[list[Piece]], comma: str) -> list[Piece]:
        return [part for item in items[:-1] for part in self.after(item, comma)] + items[-1]

    def _bracketed(self, pieces: list[Piece], script: str = "") -> list[Piece]:
        size = _size(item.source for item in pieces)
        return self.after(self.before(rf"\{size}l(", _deeper(pieces)), rf"\{size}r){script}")

    def before(self, source: str, pieces: list[Piece]) -> list[Piece]:
        """`source` in front of the pieces, and on one line with the first if there is room."""
        return [*self._glued(piece(source), pieces[0]), *pieces[1:]]

    def after(self, pieces: list[Piece], source: str) -> list[Piece]:
        return [*pieces[:-1], *self._glued(pieces[-1], piece(source))] if source else pieces

    def _glued(self, left: Piece, right: Piece) -> list[Piece]:
        total = left.width + right.width
        if total > self.room - MARK - width(left.lead) and not right.source.startswith("^"):
            return [left, right._replace(continues=False, penalty=UNSIGHTLY)]
        return [left._replace(source=f"{left.source} {right.source}", width=total)]


def _digits(digits: str) -> list[Piece]:
    runs = (digits[k : k + _DIGITS_A_PIECE] for k in range(0, len(digits), _DIGITS_A_PIECE))
    return [Piece(run, width(run), gap="", continues=k > 0) for k, run in enumerate(runs)]


def _times(left: list[Piece], right: list[Piece]) -> list[Piece]:
    if not left:
        return right
    between = gap(left[-1].source, right[0].source)
    first = right[0]._replace(gap=between, lead=r"{} \times ", continues=False)
    short = sum(item.width for item in left[-8:]) <= _SHORT
    return [*left, first._replace(penalty=UNSIGHTLY if short else BETWEEN_FACTORS), *right[1:]]


def _deeper(pieces: list[Piece]) -> list[Piece]:
    inside = (item._replace(penalty=item.penalty + INSIDE_BRACKETS) for item in pieces[1:])
    return [*pieces[:1], *inside]


def _size(sources: Iterable[str]) -> str:
    """Of the brackets around them."""
    return "bigg" if any(map(is_tall, sources)) else "Big"


def _letters_first(factors: list[Expression]) -> list[Expression]:
    """Letters commute with everything, and in front they are not left over at the end."""
    return sorted(factors, key=lambda factor: not _is_letter(factor))


def _is_letter(factor: Expression) -> bool:
    """Whether it is a number or a symbol, perhaps raised or conjugated, and so no matrix."""
    match factor:
        case Power(inside, _) | Call("conjugate", (inside,)):
            return _is_letter(inside)
    return isinstance(factor, Number | Decimal | Constant) or type(factor) is Symbol
