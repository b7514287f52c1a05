"""Whatever a user gives as a value, as a Scalar."""

from __future__ import annotations

import decimal
import re
from collections.abc import Collection
from dataclasses import dataclass, field, replace
from functools import partial
from numbers import Complex, Integral, Rational, Real

from flint import acb, arb, fmpq, fmpz

from exactop.errors import InputError
from exactop.expressions import tree
from exactop.expressions.floats import float_value, is_float, numeral_value, verbatim
from exactop.expressions.parser import parse
from exactop.expressions.reading import check_assumptions, from_sympy, is_sympy
from exactop.expressions.size_bound import check_size
from exactop.expressions.symbols import distinct, free_symbols, usual_spelling
from exactop.expressions.term_count import TermCount
from exactop.expressions.tree import Expression
from exactop.fields.algebraic.number_field import too_large
from exactop.fields.fallback import fallback_reason
from exactop.printing.formula_text import text
from exactop.scalars import transcendental
from exactop.scalars.algebraic_numbers import cos_pi, principal_root, root_of_unity
from exactop.scalars.indexed_root import indexed_root
from exactop.scalars.scalar import ONE, ZERO, I, Scalar

# The names of the real symbols, or True if all are real.
RealSymbols = Collection[str] | bool
_LONGEST_QUOTE = 60
_PLAIN_DECIMAL = re.compile(r"-?([0-9]{1,30})(?:\.([0-9]{1,30}))?([eE][-+]?[0-9]{1,2})?")


@dataclass(frozen=True)
class _Ball(tree.Decimal):
    """A ball on its way through a tree. It prints as digits, but is never read back as exact."""

    value: Scalar = field(compare=False)


def scalar(value: object, real: RealSymbols = False) -> Scalar:
    """Read a number, a text, or a SymPy expression.

    >>> scalar(0.1), scalar("(1 + 2i)^2")
    (1/10, -3 + 4*I)
    """
    return _read(value, real, squared=False)


def table_value(value: object, real: RealSymbols) -> Scalar:
    """Read a moment, a parameter or a sample. All work on one starts with its squared modulus."""
    return _read(value, real, squared=True)


def real_names(real: object) -> frozenset[str] | bool:
    """The names of the symbols that a user calls real, however they were spelled.

    >>> sorted(real_names(["λ", "u[-1,1]"]) & {"lambda", "u_m1_1"})
    ['lambda', 'u_m1_1']
    """
    if real is None or isinstance(real, bool):
        return bool(real)
    names: set[str] = set()
    for symbol in real if isinstance(real, Collection) and not isinstance(real, str) else [real]:
        if is_sympy(symbol):
            symbol = from_sympy(symbol)
        if isinstance(symbol, tree.Symbol):
            names.add(_ExactName(symbol.name))
        elif isinstance(symbol, _ExactName):
            names.add(symbol)
        elif isinstance(symbol, str):
            quoted = symbol.startswith("Symbol('")
            names |= {_ExactName(usual_spelling(symbol)), *([] if quoted else [symbol])}
        else:
            raise InputError("Give real as True, or as the names of the real symbols.")
    return frozenset(names)


class _ExactName(str):
    """A symbol's own name, which is not respelled: a real α says nothing of alpha."""

    __slots__ = ()


def _is_real(real: RealSymbols, symbol: tree.Symbol) -> bool:
    return symbol.real or (real if isinstance(real, bool) else symbol.name in real)


def _read(value: object, real: RealSymbols, squared: bool) -> Scalar:
    if isinstance(value, Scalar):
        return value
    if isinstance(value, int | fmpz | fmpq):
        return Scalar.rational(value)
    if isinstance(value, arb | acb):
        return transcendental.from_arb(value)
    if is_mpmath(value):
        return transcendental.from_mpmath(value)
    if is_float(value):
        return Scalar.rational(float_value(value))
    if isinstance(value, str) and (plain := _PLAIN_DECIMAL.fullmatch(value)):
        # An array of data holds too many of these to send each through the parser.
        number = fmpq(*decimal.Decimal(value).as_integer_ratio())
        whole, decimals, exponent = plain.groups("")
        is_integer = not (decimals or exponent)
        return Scalar.rational(number if is_integer else numeral_value(whole + decimals, number))
    expression, real = as_expression(value), real_names(real)
    if is_sympy(value):
        check_size(expression)
    try:
        # A tree may be our own, and the estimate is too coarse to overrule that.
        if expression is not value:
            count = TermCount(partial(_is_real, real), lambda x: _evaluate(x, real).as_rational())
            count.check(expression, squared=squared)
        return _evaluate(expression, real).narrowed()
    except ZeroDivisionError:
        raise InputError("The value divides by zero.") from None


def is_mpmath(value: object) -> bool:
    """Whether it is an mpf or an mpc, of any context. This does not import mpmath."""
    return (hasattr(value, "_mpf_") or hasattr(value, "_mpc_")) and not is_sympy(value)


def as_expression(value: object) -> Expression:
    match value:
        case Expression():
            return value
        case Scalar() if value.field.exact:
            return value.expression()
        case _ if isinstance(value, Scalar | arb | acb) or is_mpmath(value):
            number = scalar(value)
            return _Ball(text(number.expression()), number)
        case str():
            return parse(value)
        case _ if is_sympy(value):
            expression = from_sympy(value)
            distinct(free_symbols(expression))
            return expression
        case fmpq() | fmpz():
            return tree.Number(fmpq(value))
        case Integral() | Rational():
            return tree.Number(fmpq(int(value.numerator), int(value.denominator)))
        case _ if is_float(value):
            return tree.Number(float_value(value))
        case Real() | decimal.Decimal():
            with verbatim():
                return parse(str(value))
        case Complex():
            imaginary = tree.multiply(as_expression(value.imag), tree.IMAGINARY_UNIT)
            return tree.add(as_expression(value.real), imaginary)
    raise InputError(f"A value of type {type(value).__name__} is not a number or an expression.")


def foreign_number(value: object) -> Scalar | None:
    """Another library's number or SymPy expression, for use as an operand."""
    is_number = isinstance(value, Complex) or (is_sympy(value) and not hasattr(value, "shape"))
    return scalar(value) if is_number else None


def _evaluate(expression: Expression, real: RealSymbols) -> Scalar:
    match expression:
        case tree.Number(value=value):
            return Scalar.rational(value)
        case tree.Constant(name="I"):
            return I
        case tree.Symbol(name="z" | "w" as name):
            raise InputError(f"{name} is a variable of the polynomials, so it cannot be a symbol.")
        case tree.Symbol():
            symbol = replace(expression, real=_is_real(real, expression), position=None)
            check_assumptions(symbol)
            return Scalar.symbol(symbol)
        case tree.Sum(terms=terms):
            return sum((_evaluate(term, real) for term in terms), ZERO)
        case tree.Product(factors=factors):
            product = ONE
            for factor in factors:
                product *= _evaluate(factor, real)
            return product
        case tree.Constant(name="pi"):
            return transcendental.pi()
        case _Ball(value=number):
            return number
        case tree.Decimal(text=digits):
            with verbatim():
                return _evaluate(parse(digits), real)
        case tree.Power(base=base, exponent=exponent):
            return power(_evaluate(base, real), _evaluate(exponent, real))
        case tree.Call(function="conjugate", arguments=(argument,)):
            return _evaluate(argument, real).conjugate()
        case tree.Call(function="re", arguments=(argument,)):
            return _evaluate(argument, real).real
        case tree.Call(function="im", arguments=(argument,)):
            return _evaluate(argument, real).imag
        case tree.Call(function="Abs", arguments=(argument,)):
            return _evaluate(argument, real).abs2().sqrt()
        case tree.Call(function="exp" | "sin" | "cos" as function, arguments=(argument,)):
            return _elementary(function, argument, real)
        case tree.Call(function="CRootOf", arguments=(polynomial, index)):
            return indexed_root(polynomial, _evaluate(index, real).as_rational())
    raise InputError(f"{_brief(expression)} cannot be read as a value.")


def power(base: Scalar, exponent: Scalar) -> Scalar:
    """The principal value, as SymPy takes it."""
    rational = exponent.as_rational()
    if rational is not None and abs(rational) > 1:
        # The parser's bound does not see through an exponent such as 1/(√2·√2 - 2 + 1e-12).
        check_size(
            tree.Power(base.expression() if base.field.exact else tree.ONE, tree.Number(rational))
        )
    if rational is not None and rational.q == 1:
        if rational < 0 and not base.field.exact and base.is_zero():
            raise ZeroDivisionError
        return base ** int(rational.p)
    if base.symbols or exponent.symbols:
        if rational is None or rational.q != 2:
            raise InputError("Symbols take integer powers and square roots only.")
        if not base.imag.is_zero():
            raise InputError(f"The square root of {base} needs a real value under it.")
        return base.real.sqrt() ** int(rational.p)
    if base.field.exact and (base == 0 or base == 1):
        if base == 0 and exponent.real.sign() <= 0:
            raise ZeroDivisionError
        return base
    if rational is None or not base.field.exact:
        reason = fallback_reason([base, exponent]) or _transcendental(
            tree.Power(base.expression(), exponent.expression())
        )
        return transcendental.general_power(base, exponent, reason)
    if rational.q > 2 and (excess := too_large(int(rational.q))):
        return transcendental.general_power(base, exponent, excess)
    whole_part, rest = divmod(int(rational.p), int(rational.q))
    return base**whole_part * principal_root(base, int(rational.q)) ** rest


def _elementary(function: str, argument: Expression, real: RealSymbols) -> Scalar:
    """Exact at the rational multiples of π, and of iπ for exp. Elsewhere it is a ball."""
    multiple = _multiple_of_pi(argument, real)
    value = _evaluate(argument, real) if multiple is None else multiple
    whole = tree.Call(function, (argument,))
    if value.symbols:
        raise InputError(f"{_brief(whole)} holds a symbol. Put a new symbol for all of it.")
    if value.field.exact and (multiple is not None or value.is_zero()):
        angle = (value / I if function == "exp" else value).as_rational()
        if angle is not None and function == "exp":
            return root_of_unity(angle / 2)
        if angle is not None:
            return cos_pi(angle if function == "cos" else fmpq(1, 2) - angle)
    if multiple is not None:
        value = multiple * transcendental.pi()
    reason = value.field.fallback or _transcendental(whole)
    return transcendental.elementary(function, value, reason)


def _multiple_of_pi(expression: Expression, real: RealSymbols) -> Scalar | None:
    """x, if the expression is plainly x·π."""
    match expression:
        case tree.Constant(name="pi"):
            return ONE
        case tree.Sum(terms=terms):
            parts = [x for term in terms if (x := _multiple_of_pi(term, real)) is not None]
            return sum(parts, ZERO) if len(parts) == len(terms) else None
        case tree.Product(factors=factors):
            for k, factor in enumerate(factors):
                if (part := _multiple_of_pi(factor, real)) is not None:
                    return part * _evaluate(tree.Product(factors[:k] + factors[k + 1 :]), real)
    return None


def _transcendental(expression: Expression) -> str:
    # By Lindemann's theorem for exp, sin and cos, and by Gelfond and Schneider's for powers.
    return f"{_brief(expression)} is transcendental"


def _brief(expression: Expression) -> str:
    written = text(expression)
    return written if len(written) <= _LONGEST_QUOTE else written[:_LONGEST_QUOTE] + "..."
