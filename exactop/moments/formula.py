"""Moments from a formula in the integers k and l."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping
from typing import Any

from flint import fmpq, fmpz

from exactop.errors import InputError, located
from exactop.expressions.parser import parse_formula
from exactop.expressions.reading import as_expression, is_sympy
from exactop.expressions.tree import (
    ONE,
    ZERO,
    Call,
    Expression,
    Number,
    Power,
    Product,
    Sum,
    Symbol,
    add,
    has_symbols,
    power,
    walk,
    with_children,
)
from exactop.expressions.vocabulary import FORMULA_FUNCTIONS
from exactop.moments.angles import Angles
from exactop.moments.from_floats import given_value
from exactop.moments.table import Index
from exactop.printing.formula_text import text
from exactop.runtime import limits
from exactop.runtime.progress import track
from exactop.scalars.reading import RealSymbols, sized_value
from exactop.scalars.scalar import Scalar

_INDICES = ("k", "l")
Bindings = Mapping[str, int]


def formula_moments(
    formula: object, indices: Iterable[Index], real: RealSymbols = False
) -> dict[Index, Scalar]:
    """c[k,l] at these indices, from a text, a SymPy expression, a function of k and l, or a value.

    >>> formula_moments("a^k/factorial(k)", [(0, 0), (3, 0)])
    {(0, 0): 1, (3, 0): a**3/6}
    """
    at, angles = _as_function(formula), Angles()
    known: dict[Expression, Scalar] = {}
    values = {}
    for k, l in track(list(indices), "Moments"):
        try:
            value = angles.rewritten(at(k, l))
            if not isinstance(value, Expression):
                values[k, l] = given_value(value, real)
                continue
            if value not in known:
                known[value] = sized_value(value, real)
            values[k, l] = known[value]
        except ZeroDivisionError:
            raise InputError(f"The formula at k = {k}, l = {l}: It divides by zero.") from None
        except InputError as error:
            raise type(error)(f"The formula at k = {k}, l = {l}: {error}") from None
    return values


def _as_function(formula: Any) -> Callable[[int, int], object]:
    if is_sympy(formula):
        own = [symbol for symbol in formula.free_symbols if str(symbol) in _INDICES]
        return lambda k, l: formula.subs({s: k if str(s) == "k" else l for s in own}).doit()
    if callable(formula):
        function: Callable[[int, int], object] = formula
        return function
    if not isinstance(formula, str):
        as_expression(formula)
        return lambda _k, _l: formula
    with located("In the formula"):
        tree, unrolled = parse_formula(formula), _Unrolling()
    return lambda k, l: unrolled(tree, {"k": k, "l": l})


class _Unrolling:
    """Writes a formula out at given integers, as the tree of a plain value."""

    def __init__(self) -> None:
        self._turns = 0

    def __call__(self, node: Expression, bound: Bindings, repeats: int = 1) -> Expression:
        """`repeats` is the number of turns of the sums and products around the node."""

        def inner(child: Expression) -> Expression:
            return self(child, bound, repeats)

        match node:
            case Symbol(name) if name in bound:
                return _number(bound[name])
            case Symbol("i" | "j" as name):
                raise InputError(
                    f"{name} has no value. The indices are k and l, and the imaginary unit is I."
                )
            case Power(base, exponent):
                # The size of a power is told from its exponent, so that is worked out first.
                return Power(inner(base), _folded(inner(exponent)))
            case Product(factors) if any(_folded(inner(f)) == ZERO for f in _switches(factors)):
                return ZERO
            case Call("sum" | "prod" as loop, (body, variable, first, last)):
                if not isinstance(variable, Symbol):
                    raise InputError(f"The form is {loop}(X, r, first, last), with a name for r.")
                start, stop = (_integer(inner(end), f"An end of {loop}") for end in (first, last))
                turns = self._range(start, stop + 1, repeats)
                parts = tuple(
                    self(body, {**bound, variable.name: r}, repeats * len(turns)) for r in turns
                )
                return _product(parts) if loop == "prod" else Sum(parts) if parts else ZERO
            case Call(function, arguments) if function in FORMULA_FUNCTIONS:
                return self._function(function, tuple(map(inner, arguments)), repeats)
        return with_children(node, inner)

    def _function(self, name: str, given: tuple[Expression, ...], repeats: int) -> Expression:
        match name, given:
            case "factorial", (x,):
                return _factorial(_integer(x, "The argument of factorial"))
            case "rf", (x, count):
                return self._rising(x, _integer(count, "The second argument of rf"), repeats)
            case "binomial", (x, count):
                if (r := _integer(count, "The second argument of binomial")) < 0:
                    return ZERO
                falling = self._rising(add(x, _number(1 - r)), r, repeats)
                return Product((falling, power(_factorial(r), -1)))
            case "delta", _:
                first, second = (_integer(x, "An argument of delta") for x in (*given, ZERO)[:2])
                return ONE if first == second else ZERO
        integers = [_integer(x, f"An argument of {name}") for x in given]
        return _number(min(integers) if name == "min" else max(integers))

    def _rising(self, x: Expression, count: int, repeats: int) -> Expression:
        """Γ(x + count)/Γ(x)."""
        steps = self._range(min(count, 0), max(count, 0), repeats)
        return power(_product(tuple(add(x, _number(r)) for r in steps)), -1 if count < 0 else 1)

    def _range(self, start: int, stop: int, repeats: int) -> range:
        length = max(stop - start, 0)
        limits.check("order", repeats * length, "The length of a sum or a product")
        self._turns += length
        limits.check("terms", self._turns, "The length of all sums and products together")
        return range(start, stop)


def _switches(factors: Iterable[Expression]) -> Iterable[Expression]:
    """Factors such as 1 - delta(k). Where one is 0 the others need no value."""
    return (
        factor
        for factor in factors
        if isinstance(factor, Sum | Call)
        and {node.function for node in walk(factor) if isinstance(node, Call)} == {"delta"}
    )


def _number(value: int | fmpz) -> Number:
    return Number(fmpq(value))


def _product(factors: tuple[Expression, ...]) -> Expression:
    return Product(factors) if factors else ONE


def _folded(node: Expression) -> Expression:
    """The node as one number, if it is a rational one."""
    if isinstance(node, Number) or has_symbols(node):
        return node
    value = sized_value(node).as_rational()
    return node if value is None else Number(value)


def _integer(node: Expression, subject: str) -> int:
    if not isinstance(value := _folded(node), Number) or value.value.q != 1:
        raise InputError(f"{subject} must be an integer, not {text(value)}.")
    return int(value.value.p)


def _factorial(count: int) -> Number:
    if count < 0:
        raise InputError(f"There is no factorial of {count}.")
    limits.check("exponent", count, "The argument of a factorial")
    return _number(fmpz.fac_ui(fmpz(count)))
