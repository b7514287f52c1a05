"""Expressions as SymPy objects. SymPy is imported only when one is asked for."""

from __future__ import annotations

import decimal
from typing import Any

from exactop.expressions.tree import (
    Array,
    Attribute,
    Call,
    Constant,
    Decimal,
    Enclosure,
    Expression,
    Number,
    Power,
    Product,
    Relation,
    Sum,
    Symbol,
    walk,
)
from exactop.expressions.vocabulary import FUNCTIONS

# SymPy tries to factor what is under a root, which takes seconds on numbers longer than this.
_LONGEST_RADICAND_BITS = 600


def to_sympy(expression: Expression) -> Any:
    """The SymPy object. An enclosure becomes its centre.

    >>> from exactop.expressions.parser import parse
    >>> to_sympy(parse("(1 + 2i) conjugate(a) / 3"))
    (1 + 2*I)*conjugate(a)/3
    """
    import sympy

    match expression:
        case Number(value):
            return sympy.Rational.from_coprime_ints(int(value.p), int(value.q))
        case Decimal(digits):
            significant = digits.lower().partition("e")[0].replace(".", "").lstrip("-0")
            exact = sympy.Rational(*decimal.Decimal(digits).as_integer_ratio())
            return exact.evalf(max(len(significant), 1))
        case Constant(name):
            return {"I": sympy.I, "pi": sympy.pi, "oo": sympy.oo}[name]
        case Symbol(original=original) if original is not None:
            return original
        case Symbol(name, real):
            return sympy.Symbol(name, real=True) if real else sympy.Symbol(name)
        case Sum(terms):
            return sympy.Add(*map(to_sympy, terms), evaluate=not _has_long_root(expression))
        case Product(factors):
            return sympy.Mul(*map(to_sympy, factors), evaluate=not _has_long_root(expression))
        case Power(base, exponent):
            evaluate = not _has_long_root(expression)
            return sympy.Pow(to_sympy(base), to_sympy(exponent), evaluate=evaluate)
        case Call(function, arguments) if function in FUNCTIONS:
            return getattr(sympy, FUNCTIONS[function])(*map(to_sympy, arguments))
        case Relation(left, operator, right):
            return sympy.Rel(to_sympy(left), to_sympy(right), operator, evaluate=False)
        case Array(rows, columns):
            entries = [to_sympy(entry) for row in rows for entry in row]
            return sympy.ImmutableMatrix(len(rows), columns, entries)
        case Enclosure(centre, _):
            return to_sympy(centre)
        case Attribute(Array() as matrix, name):
            return getattr(to_sympy(matrix), name)
    # One of the paper's objects, such as K[n,m], which SymPy can only name.
    return sympy.Symbol(repr(expression), commutative=False)


def _has_long_root(expression: Expression) -> bool:
    for node in walk(expression):
        match node:
            case Power(Number(radicand), Number(exponent)) if exponent.q != 1:
                if radicand.height_bits() > _LONGEST_RADICAND_BITS:
                    return True
    return False


def is_only_a_name(symbol: Symbol) -> bool:
    """Whether it was typed, or is the SymPy symbol that a typed one comes back as."""
    original = symbol.original
    return original is None or any(
        original == to_sympy(Symbol(symbol.name, real)) for real in (False, True)
    )
