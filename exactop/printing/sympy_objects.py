"""Expressions to and from SymPy, which is imported only when one of these is called."""

from __future__ import annotations

import sys
from typing import Any

from flint import fmpq, fmpz

from exactop.errors import InputError
from exactop.expressions.floats import float_value, verbatim
from exactop.expressions.parser import parse
from exactop.expressions.tree import (
    IMAGINARY_UNIT,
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
from exactop.printing.formula_text import text

# SymPy tries to factor what is under a root, which takes seconds on numbers longer than this.
_LONGEST_RADICAND_BITS = 600


def is_sympy(value: object) -> bool:
    """Whether `value` is a SymPy expression or matrix. This does not import SymPy."""
    sympy = sys.modules.get("sympy")
    return sympy is not None and isinstance(value, sympy.Basic | sympy.MatrixBase)


def to_sympy(expression: Expression) -> Any:
    """The SymPy object. An enclosure becomes its centre.

    >>> to_sympy(parse("(1 + 2i) conjugate(a) / 3"))
    (1 + 2*I)*conjugate(a)/3
    """
    import sympy

    match expression:
        case Number(value):
            return sympy.Rational.from_coprime_ints(int(value.p), int(value.q))
        case Decimal(digits):
            significant = digits.lower().partition("e")[0].replace(".", "").lstrip("-0")
            with verbatim():
                exact = to_sympy(parse(digits))
            return exact.evalf(max(len(significant), 1))
        case Constant(name):
            return {"I": sympy.I, "pi": sympy.pi}[name]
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
    return sympy.Symbol(text(expression), commutative=False)


def _has_long_root(expression: Expression) -> bool:
    for node in walk(expression):
        match node:
            case Power(Number(radicand), Number(exponent)) if exponent.q != 1:
                if radicand.height_bits() > _LONGEST_RADICAND_BITS:
                    return True
    return False


def from_sympy(value: Any) -> Expression:
    """The tree of a SymPy expression."""
    import sympy

    match value:
        case sympy.MatrixBase():
            rows = tuple(tuple(map(from_sympy, row)) for row in value.tolist())
            return Array(rows, value.cols)
        case sympy.Rational():
            return Number(fmpq(fmpz(int(value.p)), fmpz(int(value.q))))
        case sympy.Float():
            return Number(float_value(value))
        case sympy.Symbol() | sympy.Indexed() | sympy.core.function.AppliedUndef():
            return Symbol(_name(value), bool(value.is_real), _sign(value), value)
        case sympy.Add():
            return Sum(tuple(map(from_sympy, value.args)))
        case sympy.Mul():
            return Product(tuple(map(from_sympy, value.args)))
        case sympy.Pow():
            return Power(from_sympy(value.base), from_sympy(value.exp))
        case sympy.CRootOf():
            return Call("CRootOf", (from_sympy(value.expr), Number(fmpq(value.index))))
        case sympy.Poly() | sympy.AlgebraicNumber():
            return from_sympy(value.as_expr())
        case sympy.UnevaluatedExpr():
            return from_sympy(value.args[0])
        case sympy.Rel() if value.rel_op != "!=":
            return Relation(from_sympy(value.lhs), value.rel_op, from_sympy(value.rhs))
        case sympy.Function() if type(value).__name__ in FUNCTIONS.values():
            return Call(type(value).__name__, tuple(map(from_sympy, value.args)))
    constants = {
        sympy.I: IMAGINARY_UNIT,
        sympy.pi: Constant("pi"),
        sympy.E: Call("exp", (Number(fmpq(1)),)),
        sympy.GoldenRatio: parse("(1 + sqrt(5))/2"),
    }
    if isinstance(value, sympy.Basic) and value in constants:
        return constants[value]
    raise InputError(f"The SymPy object {type(value).__name__} cannot be read as a finite value.")


def _sign(symbol: Any) -> str | None:
    relations = {
        ">": symbol.is_positive,
        "<": symbol.is_negative,
        ">=": symbol.is_nonnegative,
        "<=": symbol.is_nonpositive,
        "!=": symbol.is_zero is False,
    }
    return next((relation for relation, holds in relations.items() if holds), None)


def _name(symbol: Any) -> str:
    """r[-1] has the name that it has when typed, r_m1. R(0) and r[k] are named as they print."""
    import sympy

    if isinstance(symbol, sympy.Symbol):
        return str(symbol.name)
    if any(part.name in ("z", "w") for part in sympy.Tuple(*symbol.args).atoms(sympy.Symbol)):
        raise InputError(f"{symbol} cannot be a symbol: z and w are the polynomials' variables.")
    if isinstance(symbol, sympy.Indexed) and all(index.is_Integer for index in symbol.indices):
        indices = "_".join(map(str, symbol.indices)).replace("-", "m")
        return f"{symbol.base}_{indices}"
    return str(symbol)


def is_only_a_name(symbol: Symbol) -> bool:
    """Whether it was typed, or is the SymPy symbol that a typed one comes back as."""
    original = symbol.original
    return original is None or any(
        original == to_sympy(Symbol(symbol.name, real)) for real in (False, True)
    )


def check_assumptions(symbol: Symbol) -> None:
    """Refuse a SymPy symbol that neither a real nor a complex symbol of ours can stand for."""
    original, name = symbol.original, symbol.name
    if original is None:
        return
    if original.is_imaginary:
        raise InputError(
            f"The symbol {name} is imaginary, and a symbol must be real or free to be any complex "
            "number. For an imaginary value, write I times a real symbol."
        )
    if not original.is_commutative or original.is_finite is False:
        raise InputError(f"The symbol {name} must stand for a finite number.")
    if symbol.real and original.is_real is False:
        raise InputError(f"The symbol {name} must be real here, but SymPy has it as not real.")
