"""Expressions as one line of text, in SymPy's syntax unless a subclass says otherwise."""

from __future__ import annotations

from exactop.expressions.tidying import HALF, split_fraction, split_sign, terms_of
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
from exactop.expressions.vocabulary import is_plain_symbol

_MOST_POWERS_KEPT = 20_000


def quoted(name: str) -> str:
    """A symbol of any name, as both `parse` and `sympify` read it."""
    escaped = name.encode("unicode_escape").decode("ascii").replace("'", r"\'")
    return f"Symbol('{escaped}')"


class Printer:
    power_sign = "**"

    def __init__(self) -> None:
        self.seen: dict[str, Symbol] = {}
        # By identity, which is quicker than a hash. The node is kept so that its id stays its own.
        self._powers: dict[int, tuple[Expression, str]] = {}

    def print(self, expression: Expression) -> str:
        match expression:
            case Symbol(name):
                if expression.original is not None:
                    require_same(self.seen.setdefault(name, expression), expression)
                return self.symbol(name)
            case Number(value):
                return str(value)
            case Decimal(digits):
                return self.decimal(digits)
            case Constant(name):
                return self.constant(name)
            case Sum() | Product() | Power():
                return self.sum(terms_of(expression))
            case Call("entry", (matrix, *indices)) if indices:
                return f"{self.atom(matrix)}[{self.indices(tuple(indices))}]"
            case Call(function, arguments):
                return self.call(function, arguments)
            case Indexed(name, indices):
                return f"{name}[{self.indices(indices)}]"
            case Attribute(value, name):
                return f"{self.atom(value)}.{name}"
            case MatrixProduct(factors):
                return " @ ".join(map(self.atom, factors))
            case Relation(left, operator, right):
                return f"{self.print(left)} {operator} {self.print(right)}"
            case Array(rows, columns):
                return self.matrix([[self.print(x) for x in row] for row in rows], columns)
            case Enclosure(centre, radius):
                return self.enclosure(self.print(centre), self.print(radius))
        raise TypeError(f"No text for {type(expression).__name__}")

    def sum(self, terms: tuple[Expression, ...]) -> str:
        pieces: list[str] = []
        for term in terms:
            if (monomial := self.monomial(term)) is not None:
                negative, written = monomial.startswith("-"), monomial.removeprefix("-")
            else:
                negative, rest = split_sign(term)
                written = self.fraction(rest)
            pieces += [" - " if negative else " + ", written]
        pieces[0] = pieces[0].strip(" +")
        return "".join(pieces)

    def monomial(self, term: Expression) -> str | None:
        """A short cut for a plain number times powers of names, of which large results are made."""
        if not isinstance(term, Product):
            return None
        first, *factors = term.factors
        powers = [self._plain_power(factor) for factor in factors]
        if not powers or not all(powers):
            return None
        if isinstance(first, Decimal):
            written = self.decimal(first.text)
        elif isinstance(first, Sum):
            written = f"({self.print(first)})"
        elif isinstance(first, Number) and first.value.q == 1 and first.value.height_bits() > 1:
            written = str(first.value)
        else:
            return None
        return "*".join([written, *powers])

    def _plain_power(self, factor: Expression) -> str:
        """The text of a name or of a natural power of a symbol, and no text for anything else."""
        if known := self._powers.get(id(factor)):
            return known[1]
        match factor:
            case Symbol() | Constant():
                written = self.print(factor)
            case Power(Symbol() as base, Number(exponent)) if str(exponent).isdigit():
                written = f"{self.print(base)}{self.power_sign}{exponent}"
            case _:
                return ""
        if len(self._powers) < _MOST_POWERS_KEPT:
            self._powers[id(factor)] = factor, written
        return written

    def fraction(self, expression: Expression) -> str:
        if isinstance(expression, MatrixProduct):
            return self.print(expression)
        above, below = split_fraction(expression)
        numerator = "*".join(map(self.factor, above)) or "1"
        if not below:
            return numerator
        denominator = "*".join(map(self.factor, below))
        return f"{numerator}/({denominator})" if len(below) > 1 else f"{numerator}/{denominator}"

    def factor(self, expression: Expression) -> str:
        if not isinstance(expression, Power) or split_fraction(expression)[1]:
            return self.atom(expression)
        if expression.exponent == HALF:
            return self.call("sqrt", (expression.base,))
        return self.atom(expression.base) + self.power_sign + self.atom(expression.exponent)

    def atom(self, expression: Expression) -> str:
        """The expression, in brackets unless nothing can pull it apart."""
        match expression:
            case Number(value):
                bare = value.q == 1 and value >= 0
            case Decimal(digits):
                bare = not digits.startswith("-")
            case Power(_, exponent):
                bare = exponent == HALF
            case _:
                bare = not isinstance(expression, Sum | Product | MatrixProduct | Enclosure)
        return self.print(expression) if bare else f"({self.print(expression)})"

    def indices(self, indices: tuple[Expression, ...]) -> str:
        return ",".join(self.print(index).replace(" ", "") for index in indices)

    def decimal(self, digits: str) -> str:
        return digits

    def constant(self, name: str) -> str:
        return name

    def symbol(self, name: str) -> str:
        return name if is_plain_symbol(name) else quoted(name)

    def call(self, function: str, arguments: tuple[Expression, ...]) -> str:
        return f"{function}({', '.join(map(self.print, arguments))})"

    def matrix(self, rows: list[list[str]], columns: int) -> str:
        if not (rows and columns):
            return f"zeros({len(rows)}, {columns})"
        return "Matrix([" + ", ".join(f"[{', '.join(row)}]" for row in rows) + "])"

    def enclosure(self, centre: str, radius: str) -> str:
        return f"{centre} +/- {radius}"
