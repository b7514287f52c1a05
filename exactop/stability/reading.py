"""Polynomials as users give them: in z and w, or in the angles theta and phi; scalar or matrix."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from dataclasses import replace

from flint import fmpq

from exactop.errors import InputError
from exactop.fields.reading import as_expression
from exactop.fields.scalar import ZERO
from exactop.linalg.matrix import Matrix
from exactop.linalg.polynomial import Polynomial
from exactop.linalg.polynomial_reading import polynomial
from exactop.notation import expression as tree
from exactop.notation.expression import Call, Expression, Number, Symbol, add, multiply, power
from exactop.notation.text import text
from exactop.runtime.limits import check
from exactop.stability.grid import nonzero_terms

_VARIABLE_OF = {"theta": Symbol("z"), "phi": Symbol("w")}
_HALF = Number(fmpq(1, 2))
_MINUS_ONE = Number(fmpq(-1))
_MINUS_I = multiply(_MINUS_ONE, tree.IMAGINARY_UNIT)


def analytic(value: object) -> Polynomial:
    """A polynomial proper, or a square matrix of them."""
    p = _square(value, polynomial)
    for i, j in (exponents for entry in p for exponents in nonzero_terms(entry)):
        if i < 0 or j < 0:
            raise InputError(
                f"The polynomial has the power {f'z^{i}' if i < 0 else f'w^{j}'}. Negative powers "
                "and conjugates have no place here; for a filter in 1/z, write z in place of 1/z."
            )
    return p


def trigonometric(value: object) -> Polynomial:
    """A function on the torus, where z = exp(i·theta) and w = exp(i·phi), or a matrix of them.

    >>> trigonometric("2*cos(theta - 2*phi)") == trigonometric("z/w^2 + w^2/z")
    True
    """
    return _square(value, lambda entry: polynomial(_on_torus(as_expression(entry))))


def only_scalar(p: Polynomial, name: str) -> Polynomial:
    if p.shape != (1, 1):
        raise InputError(f"{name} must be one polynomial, not a matrix of them.")
    return p[0]


def checked_digits(digits: object) -> int:
    if not isinstance(digits, int) or digits < 1:
        raise InputError(f"digits must be a positive integer, not {digits!r}.")
    check("digits", digits, "The number of digits")
    return digits


def _square(value: object, read: Callable[[object], Polynomial]) -> Polynomial:
    p = _read(value, read)
    if p.shape[0] != p.shape[1] or not len(p):
        raise InputError("A matrix polynomial must be square, not {}×{}.".format(*p.shape))
    return p


def _read(value: object, read: Callable[[object], Polynomial]) -> Polynomial:
    if isinstance(value, Polynomial | Matrix | Mapping):
        return polynomial(value)
    if not isinstance(value, list | tuple):
        expression = as_expression(value)
        if not isinstance(expression, tree.Array):
            return read(expression)
        value = expression.rows
    if not all(isinstance(row, list | tuple) and len(row) == len(value) for row in value):
        raise InputError("A matrix polynomial must be square: a list of k rows of k entries.")
    column = polynomial([only_scalar(_read(x, read), "An entry") for row in value for x in row])
    return replace(column, shape=(len(value), len(value)))


def _on_torus(node: Expression) -> Expression:
    """The same function, written with z, w and conjugates alone."""
    if not _mentions(node, "z", "w", *_VARIABLE_OF):
        return node
    match node:
        case Symbol(name) if name in _VARIABLE_OF:
            raise InputError(f"The angle {name} may stand only inside cos, sin or exp.")
        case Call("exp", (argument,)):
            return _wave(multiply(_MINUS_I, argument), node)
        case Call("cos" | "sin" as function, (angle,)):
            forth, back = _wave(angle, node), _wave(multiply(_MINUS_ONE, angle), node)
            if function == "cos":
                return multiply(_HALF, add(forth, back))
            return multiply(_HALF, _MINUS_I, add(forth, multiply(_MINUS_ONE, back)))
        case Call("re", (argument,)):
            return _real_part(_on_torus(argument))
        case Call("im", (argument,)):
            return _real_part(multiply(_MINUS_I, _on_torus(argument)))
        case tree.Power(Call("Abs", (argument,)), Number(count)) if (count / 2).q == 1:
            inside = _on_torus(argument)
            return power(multiply(inside, Call("conjugate", (inside,))), count / 2)
    return rebuilt(node, _on_torus)


def _real_part(node: Expression) -> Expression:
    return multiply(_HALF, add(node, Call("conjugate", (node,))))


def _wave(angle: Expression, whole: Expression) -> Expression:
    """exp(i·angle), for an angle k·theta + l·phi + a constant."""
    refusal = InputError(
        f"{text(whole)} is not a trigonometric polynomial: an angle must be whole multiples of "
        "theta and phi, plus a constant."
    )
    if _mentions(angle, "z", "w"):
        raise refusal
    try:
        terms = nonzero_terms(polynomial(_with_variables(angle)))
    except InputError:
        raise refusal from None
    factors = []
    for exponents, variable in zip(((1, 0), (0, 1)), _VARIABLE_OF.values(), strict=True):
        count = terms.pop(exponents, ZERO).as_rational()
        if count is None or count.q != 1:
            raise refusal
        factors.append(power(variable, count))
    phase = terms.pop((0, 0), ZERO)
    if terms:
        raise refusal
    if phase.terms:
        factors.append(Call("exp", (multiply(tree.IMAGINARY_UNIT, _at_origin(angle)),)))
    return multiply(*factors)


def _with_variables(node: Expression) -> Expression:
    if isinstance(node, Symbol):
        return _VARIABLE_OF.get(node.name, node)
    return rebuilt(node, _with_variables)


def _at_origin(node: Expression) -> Expression:
    if isinstance(node, Symbol) and node.name in _VARIABLE_OF:
        return tree.ZERO
    return rebuilt(node, _at_origin)


def rebuilt(node: Expression, change: Callable[[Expression], Expression]) -> Expression:
    """The node with each of its children changed."""
    match node:
        case tree.Array(rows, columns):
            return tree.Array(tuple(tuple(map(change, row)) for row in rows), columns)
        case tree.Sum(terms):
            return add(*map(change, terms))
        case tree.Product(factors):
            return multiply(*map(change, factors))
        case tree.Power(base, exponent):
            return tree.Power(change(base), change(exponent))
        case Call(function, arguments) if function != "CRootOf":
            return Call(function, tuple(map(change, arguments)))
    return node


def _mentions(node: Expression, *names: str) -> bool:
    return any(isinstance(part, Symbol) and part.name in names for part in tree.walk(node))
