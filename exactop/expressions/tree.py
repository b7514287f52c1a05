"""The expression tree: what the parser reads, and what every value is printed from."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, field
from typing import Any

from flint import fmpq

from exactop.errors import InputError
from exactop.pickling import Storable


@dataclass(frozen=True, repr=False)
class Expression(Storable):
    """A node. `position` is its offset in the typed text, for error messages."""

    position: int | None = field(default=None, compare=False, repr=False, kw_only=True)

    # A node writes itself, and its two writers tell nodes apart: the one circle of imports here.

    def __repr__(self) -> str:
        from exactop.expressions.text_form import Printer

        return Printer().print(self)

    def to_sympy(self) -> Any:
        """The same value as a SymPy object."""
        from exactop.expressions.sympy_objects import to_sympy

        return to_sympy(self)

    def _sympy_(self) -> Any:
        return self.to_sympy()


@dataclass(frozen=True, repr=False)
class Number(Expression):
    value: fmpq


@dataclass(frozen=True, repr=False)
class Decimal(Expression):
    """A rounded real number, as the digits to print."""

    text: str


@dataclass(frozen=True, repr=False)
class InexactNumber(Decimal):
    """A ball or an mpmath number on its way through a tree. Its `value` is read, not its text."""

    value: Any = field(compare=False)


@dataclass(frozen=True, repr=False)
class Constant(Expression):
    """`I`, `pi`, or `oo`, which only answers hold."""

    name: str


@dataclass(frozen=True, repr=False)
class Symbol(Expression):
    """A name. `u[-1,1]` and `c[-1,1]` are the symbols `u_m1_1` and `c_m1_1`.

    `sign` is its known relation to 0: ">", ">=", "<", "<=" or "!=". `original` is the SymPy object
    that it was read from. Within one problem a name has one meaning, so `==` leaves these two out.
    A cache, which outlives a problem, needs `identity`.
    """

    name: str
    real: bool = False
    sign: str | None = field(default=None, compare=False)
    original: Any = field(default=None, compare=False)

    @property
    def identity(self) -> tuple[object, ...]:
        return self.name, self.real, self.sign, self.original


@dataclass(frozen=True, repr=False)
class Sum(Expression):
    """a - b is the sum of a and the product of -1 and b."""

    terms: tuple[Expression, ...]


@dataclass(frozen=True, repr=False)
class Product(Expression):
    """a / b is the product of a and b to the power -1."""

    factors: tuple[Expression, ...]


@dataclass(frozen=True, repr=False)
class Power(Expression):
    """A square root is the power 1/2."""

    base: Expression
    exponent: Expression


@dataclass(frozen=True, repr=False)
class Call(Expression):
    """`conjugate`, `Abs`, `re`, `im`, `exp`, `sin`, `cos`, `CRootOf`, or one of an identity."""

    function: str
    arguments: tuple[Expression, ...]


@dataclass(frozen=True, repr=False)
class Indexed(Expression):
    """One of the paper's objects at a level, such as `Gamma[n,m-1]`."""

    name: str
    indices: tuple[Expression, ...]


@dataclass(frozen=True, repr=False)
class Attribute(Expression):
    """`X.H` or `X.T`."""

    value: Expression
    name: str


@dataclass(frozen=True, repr=False)
class MatrixProduct(Expression):
    factors: tuple[Expression, ...]


@dataclass(frozen=True, repr=False)
class Relation(Expression):
    """`==`, `<`, `<=`, `>` or `>=`."""

    left: Expression
    operator: str
    right: Expression


@dataclass(frozen=True, repr=False)
class Array(Expression):
    """A matrix. `columns` keeps the shape of one without rows."""

    rows: tuple[tuple[Expression, ...], ...]
    columns: int


@dataclass(frozen=True, repr=False)
class Enclosure(Expression):
    """A number known only to lie within `radius` of `centre`."""

    centre: Expression
    radius: Expression


ZERO = Number(fmpq(0))
ONE = Number(fmpq(1))
IMAGINARY_UNIT = Constant("I")
INFINITY = Constant("oo")


def add(*terms: Expression) -> Expression:
    """A flat sum without zeros."""
    flat = [
        part
        for term in terms
        for part in (term.terms if isinstance(term, Sum) else (term,))
        if part != ZERO
    ]
    return Sum(tuple(flat)) if len(flat) > 1 else flat[0] if flat else ZERO


def multiply(*factors: Expression) -> Expression:
    """A flat product, its numbers gathered in front."""
    coefficient = fmpq(1)
    rest: list[Expression] = []
    for factor in factors:
        for part in factor.factors if isinstance(factor, Product) else (factor,):
            if isinstance(part, Number):
                coefficient = part.value if coefficient == 1 else coefficient * part.value
            else:
                rest.append(part)
    if coefficient == 0 or not rest:
        return Number(coefficient)
    if coefficient != 1:
        rest.insert(0, Number(coefficient))
    return Product(tuple(rest)) if len(rest) > 1 else rest[0]


def power(base: Expression, exponent: int | fmpq) -> Expression:
    if exponent == 0 or base == ONE:
        return ONE
    return base if exponent == 1 else Power(base, Number(fmpq(exponent)))


def indexed_name(letter: str, i: int, j: int) -> str:
    """The name of the generic symbol letter[i,j]."""
    return f"{letter}_{i}_{j}".replace("-", "m")


def require_same(first: Symbol, second: Symbol) -> None:
    """Refuse two symbols of one name that came from different SymPy objects."""
    if first.original is None or second.original is None or first.original is second.original:
        return
    if first.original != second.original:
        if first.real != second.real:
            raise real_and_complex(first)
        raise InputError(
            f"Two different SymPy symbols are both named {first.name} here. Rename one of them."
        )


def real_and_complex(symbol: Symbol) -> InputError:
    return InputError(f"{symbol.name} is used both as a real and as a complex symbol.")


def children(expression: Expression) -> tuple[Expression, ...]:
    """The nodes directly below this one."""
    match expression:
        case Sum(parts) | Product(parts) | MatrixProduct(parts):
            return parts
        case Call(_, parts) | Indexed(_, parts):
            return parts
        case Power(left, right) | Relation(left, _, right) | Enclosure(left, right):
            return left, right
        case Attribute(value, _):
            return (value,)
        case Array(rows, _):
            return tuple(entry for row in rows for entry in row)
    return ()


def with_children(node: Expression, change: Callable[[Expression], Expression]) -> Expression:
    """The node with each child changed. A CRootOf stays, since its variable is its own."""
    at = node.position
    match node:
        case Sum(parts) | Product(parts) | MatrixProduct(parts):
            return type(node)(tuple(map(change, parts)), position=at)
        case Call(name, parts) | Indexed(name, parts) if name != "CRootOf":
            return type(node)(name, tuple(map(change, parts)), position=at)
        case Power(left, right) | Enclosure(left, right):
            return type(node)(change(left), change(right), position=at)
        case Relation(left, operator, right):
            return Relation(change(left), operator, change(right), position=at)
        case Attribute(value, name):
            return Attribute(change(value), name, position=at)
        case Array(rows, columns):
            return Array(tuple(tuple(map(change, row)) for row in rows), columns, position=at)
    return node


def rebuilt(node: Expression, change: Callable[[Expression], Expression]) -> Expression:
    """`with_children`, after which a sum or a product is made flat again."""
    match node := with_children(node, change):
        case Sum(terms):
            return add(*terms)
        case Product(factors):
            return multiply(*factors)
    return node


def substituted(node: Expression, values: Mapping[str, Expression]) -> Expression:
    """The tree with `values` in place of the symbols of those names."""
    if isinstance(node, Symbol):
        return values.get(node.name, node)
    return with_children(node, lambda child: substituted(child, values))


def walk(expression: Expression) -> Iterator[Expression]:
    """Every node, parents first, from left to right."""
    pending = [expression]
    while pending:
        node = pending.pop()
        yield node
        pending.extend(reversed(children(node)))


def has_symbols(expression: Expression, *names: str) -> bool:
    """Whether it holds a symbol of one of these names or, if none is given, any symbol."""
    nodes = walk(expression)
    return any(isinstance(node, Symbol) and (not names or node.name in names) for node in nodes)
