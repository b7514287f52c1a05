"""Whatever a user gives as a value, as a tree. This imports neither NumPy nor SymPy to tell."""

from __future__ import annotations

import decimal
import sys
from numbers import Complex, Rational, Real
from typing import Any

from flint import acb, arb, fmpq, fmpz

from exactop.errors import InputError, WrongTypeError
from exactop.expressions.floats import float_value, is_float, verbatim
from exactop.expressions.parser import parse
from exactop.expressions.symbols import distinct, free_symbols
from exactop.expressions.tree import (
    IMAGINARY_UNIT,
    Array,
    Call,
    Constant,
    Expression,
    InexactNumber,
    Number,
    Power,
    Product,
    Relation,
    Sum,
    Symbol,
    add,
    multiply,
)
from exactop.expressions.vocabulary import FUNCTIONS


def as_expression(value: Any) -> Expression:
    """The tree of a text, a Scalar, a SymPy object, or a number of Python, NumPy, FLINT or mpmath.

    >>> as_expression(0.5 + 2j), as_expression(decimal.Decimal("1.25"))
    (1/2 + 2*I, 5/4)
    """
    match value:
        case Expression():
            return value
        case int() | fmpz() | fmpq():
            return Number(fmpq(value))
        case str():
            return parse(value)
        case _ if hasattr(type(value), "as_gaussian"):  # A Scalar: its class lies above.
            return value.expression() if value.field.exact else InexactNumber(str(value), value)
        case _ if isinstance(value, arb | acb) or is_mpmath(value):
            return InexactNumber(str(value), value)
        case _ if is_sympy(value):
            expression = from_sympy(value)
            distinct(free_symbols(expression))
            return expression
        case Rational():
            return Number(fmpq(int(value.numerator), int(value.denominator)))
        case _ if is_float(value):
            return Number(float_value(value))
        case Real() | decimal.Decimal():
            with verbatim():
                return parse(str(value))
        case Complex():
            imaginary = multiply(as_expression(value.imag), IMAGINARY_UNIT)
            return add(as_expression(value.real), imaginary)
    kind = type(value).__name__
    raise WrongTypeError(f"A value of type {kind} is not a number or an expression.")


def is_mpmath(value: object) -> bool:
    """Whether it is an mpf or an mpc, of any context."""
    return (hasattr(value, "_mpf_") or hasattr(value, "_mpc_")) and not is_sympy(value)


def is_sympy(value: object) -> bool:
    """Whether `value` is a SymPy expression or matrix."""
    sympy = sys.modules.get("sympy")
    return sympy is not None and isinstance(value, sympy.Basic | sympy.MatrixBase)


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
