"""Whatever a user gives as a value, as a Scalar."""

from __future__ import annotations

import decimal
import re
from collections.abc import Callable, Collection, Iterable, Mapping
from dataclasses import replace
from functools import partial
from numbers import Complex
from typing import Any

from flint import fmpq, fmpz

from exactop.errors import DivisionByZeroError, InputError, WrongTypeError
from exactop.expressions import tree
from exactop.expressions.evaluator import Evaluator
from exactop.expressions.floats import float_value, is_float, numeral_value, verbatim
from exactop.expressions.parser import parse
from exactop.expressions.reading import as_expression, check_assumptions, from_sympy, is_sympy
from exactop.expressions.size_bound import check_size
from exactop.expressions.symbols import distinct, usual_spelling
from exactop.expressions.term_count import TermCount
from exactop.expressions.tree import Expression
from exactop.fields.algebraic.number_field import too_large
from exactop.fields.fallback import fallback_reason
from exactop.printing.formula_text import text
from exactop.scalars import transcendental
from exactop.scalars.algebraic_numbers import cos_pi, indexed_root, principal_root, root_of_unity
from exactop.scalars.indexed_root import polynomial_and_place
from exactop.scalars.root_extraction import Roots
from exactop.scalars.scalar import ONE, ZERO, I, Scalar
from exactop.scalars.substitution import Keys, admitted

# The names of the real symbols, or True if all are real.
RealSymbols = Collection[str] | bool
_LONGEST_QUOTE = 60
_PLAIN_DECIMAL = re.compile(r"-?([0-9]{1,30})(?:\.([0-9]{1,30}))?([eE][-+]?[0-9]{1,2})?")


def scalar(value: object, real: RealSymbols = False) -> Scalar:
    """Read one value exactly.

    Parameters
    ----------
    value
        A text such as "1/2 + sqrt(3)*I", a SymPy expression, or a number of Python, NumPy, FLINT
        or mpmath. A float is its shortest decimal; see `floats`. A text is never run as code.
    real
        The names of the real symbols, or True if all are. Any other symbol is complex.

    Returns
    -------
    Scalar
        It is a certified ball if the value is transcendental, or was given as a ball or by mpmath.

    Raises
    ------
    InputError
        If the text is no formula, divides by zero, or uses z or w, the polynomials' variables.
    WrongTypeError
        If the value is not a number or an expression.

    Examples
    --------
    >>> import exactop as xo
    >>> xo.scalar(0.1), xo.scalar("(1 + 2i)^2"), xo.scalar("r*conjugate(r)", real=["r"])
    (1/10, -3 + 4*I, r**2)
    """
    return _read(value, real, squared=False)


def table_value(value: object, real: RealSymbols) -> Scalar:
    """Read a moment, a parameter or a sample. All work on one starts with its squared modulus."""
    return _read(value, real, squared=True)


def sized_value(expression: Expression, real: RealSymbols = False) -> Scalar:
    """The value of a tree that was built from a user's text, under the limits on a typed entry."""
    check_size(expression)
    count = TermCount(partial(_is_real, real_names(real)), lambda x: scalar(x).as_rational())
    count.check(expression, squared=True)
    return scalar(expression, real)


def substitution(
    values: Mapping[Any, object], into: Iterable[Scalar], *, every_name: bool = False
) -> Callable[[Scalar], Scalar]:
    """Read values for symbols once, to put into Scalars. `every_name` refuses an unused one."""
    symbols = distinct(symbol for value in into for symbol in value.symbols)
    keys = Keys(values)
    real = real_names([symbol for symbol in symbols if symbol.real])
    given = {}
    for symbol in symbols:
        if (key := keys.of(symbol)) is not None:
            given[symbol.name] = admitted(symbol, scalar(values[key], real))
    if every_name:
        for key in values:
            if not any(keys.closeness(key, symbol) for symbol in symbols):
                raise InputError(f"There is no symbol {key}.")
    roots = Roots()
    return lambda value: roots.substitute(value, given)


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
            raise WrongTypeError("Give real as True, or as the names of the real symbols.")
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
    if is_float(value):
        return Scalar.rational(float_value(value))
    if isinstance(value, str) and (plain := _PLAIN_DECIMAL.fullmatch(value)):
        # An array of data holds too many of these to send each through the parser.
        number = fmpq(*decimal.Decimal(value).as_integer_ratio())
        whole, decimals, exponent = plain.groups("")
        is_integer = not (decimals or exponent)
        return Scalar.rational(number if is_integer else numeral_value(whole + decimals, number))
    expression, real = as_expression(value), real_names(real)
    if isinstance(expression, tree.Number) and not (is_sympy(value) or isinstance(value, str)):
        return Scalar.rational(expression.value)
    if is_sympy(value):
        check_size(expression)
    evaluate = _AsScalar(real)
    if isinstance(expression, tree.InexactNumber):
        return transcendental.inexact_number(expression.value)
    try:
        # A tree may be our own, and the estimate is too coarse to overrule that.
        if expression is not value:
            count = TermCount(partial(_is_real, real), lambda x: evaluate(x).as_rational())
            count.check(expression, squared=squared)
        return evaluate(expression).narrowed()
    except ZeroDivisionError:
        raise InputError("The value divides by zero.") from None


def foreign_number(value: object) -> Scalar | None:
    """Another library's number or SymPy expression, for use as an operand."""
    is_number = isinstance(value, Complex) or (is_sympy(value) and not hasattr(value, "shape"))
    return scalar(value) if is_number else None


class _AsScalar(Evaluator[Scalar]):
    def __init__(self, real: RealSymbols) -> None:
        self._real = real

    def number(self, value: fmpq) -> Scalar:
        return Scalar.rational(value)

    def symbol(self, symbol: tree.Symbol) -> Scalar:
        if (name := symbol.name) in ("z", "w"):
            raise InputError(f"{name} is a variable of the polynomials, so it cannot be a symbol.")
        symbol = replace(symbol, real=_is_real(self._real, symbol), position=None)
        check_assumptions(symbol)
        return Scalar.symbol(symbol)

    def power(self, base: Expression, exponent: Expression) -> Scalar:
        return power(self(base), self(exponent))

    def conjugate(self, value: Scalar) -> Scalar:
        return value.conjugate()

    def real_part(self, value: Scalar) -> Scalar:
        return value.real

    def imaginary_part(self, value: Scalar) -> Scalar:
        return value.imag

    def modulus(self, value: Scalar) -> Scalar:
        return abs(value)

    def other(self, node: Expression) -> Scalar:
        match node:
            case tree.Constant(name):
                return I if name == "I" else transcendental.pi()
            case tree.InexactNumber(value=number):
                return transcendental.inexact_number(number)
            case tree.Decimal(digits):
                with verbatim():
                    return self(parse(digits))
            case tree.Call("exp" | "sin" | "cos" as function, (argument,)):
                return self._elementary(function, argument)
            case tree.Call("CRootOf", (polynomial, index)):
                return indexed_root(*polynomial_and_place(polynomial, self(index).as_rational()))
        raise InputError(f"{_brief(node)} cannot be read as a value.")

    def _elementary(self, function: str, argument: Expression) -> Scalar:
        """Exact at the rational multiples of π, and of iπ for exp. Elsewhere it is a ball."""
        multiple = self._multiple_of_pi(argument)
        value = self(argument) if multiple is None else multiple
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

    def _multiple_of_pi(self, expression: Expression) -> Scalar | None:
        """x, if the expression is plainly x·π."""
        match expression:
            case tree.Constant(name="pi"):
                return ONE
            case tree.Sum(terms=terms):
                parts = [x for term in terms if (x := self._multiple_of_pi(term)) is not None]
                return sum(parts, ZERO) if len(parts) == len(terms) else None
            case tree.Product(factors=factors):
                for k, factor in enumerate(factors):
                    if (part := self._multiple_of_pi(factor)) is not None:
                        return part * self(tree.Product(factors[:k] + factors[k + 1 :]))
        return None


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
            raise DivisionByZeroError("division by zero")
        return base ** int(rational.p)
    if base.symbols or exponent.symbols:
        if rational is None or rational.q != 2:
            raise InputError("Symbols take integer powers and square roots only.")
        if not base.imag.is_zero():
            raise InputError(f"The square root of {base} needs a real value under it.")
        return base.real.sqrt() ** int(rational.p)
    if base.field.exact and (base == 0 or base == 1):
        if base == 0 and exponent.real.sign() <= 0:
            raise DivisionByZeroError("division by zero")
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


def _transcendental(expression: Expression) -> str:
    # By Lindemann's theorem for exp, sin and cos, and by Gelfond and Schneider's for powers.
    return f"{_brief(expression)} is transcendental"


def _brief(expression: Expression) -> str:
    written = text(expression)
    return written if len(written) <= _LONGEST_QUOTE else written[:_LONGEST_QUOTE] + "..."
